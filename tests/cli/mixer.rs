//! The options of the mixer: speakers, an input from a file, and saved loops.

use std::fs;

use crate::audio::{Audio, RATE, clicks};
use crate::studio::{Outcome, Studio};

/// The channels of a WAV file, and the bytes of its samples.
fn parts(bytes: &[u8]) -> (usize, &[u8]) {
    let after = |name: &[u8]| &bytes[bytes.windows(4).position(|it| it == name).unwrap() + 4..];
    let size = |bytes: &[u8]| u32::from_le_bytes(bytes[..4].try_into().unwrap()) as usize;
    assert_eq!(size(after(b"RIFF")) + 8, bytes.len());
    (
        after(b"fmt ")[6].into(),
        &after(b"data")[4..][..size(after(b"data"))],
    )
}

#[test]
fn a_render_has_a_channel_for_each_speaker() {
    let studio = Studio::new();
    let code = "setcps 1\n\nd1 $ s \"click*5\" # pan (segment 5 saw) # panspan 0";
    let options = [
        "--samples=banks",
        "--speakers=5",
        "--seconds=1",
        "-o",
        "out.wav",
    ];
    studio.run_on(code, "render", &options).succeeded();
    let bytes = studio.read("out.wav");
    let (channels, data) = parts(&bytes);
    let samples = Vec::from_iter(data.as_chunks().0.iter().copied().map(f32::from_le_bytes));
    let heard = Vec::from_iter(clicks(&samples).iter().map(|at| (at / 5, at % 5)));
    assert_eq!((channels, samples.len()), (5, 5 * RATE));
    assert_eq!(heard, [0, 1, 2, 3, 4].map(|it| (it * RATE / 5, it)));

    let odd = [
        "--speakers=3",
        "--bits=24",
        "--rate=8001",
        "--seconds=1",
        "-o",
        "odd.wav",
    ];
    studio.run_on("d1 $ s \"bd\"", "render", &odd).succeeded();
    assert_eq!(parts(&studio.read("odd.wav")).1.len(), 9 * 8001);
}

#[test]
fn options_that_cannot_work_are_refused_and_spare_every_file() {
    let studio = Studio::new();
    studio.write("out.wav", studio.read("banks/stairs/0.wav"));
    for (options, status, words) in [
        (
            &["--speakers=9", "-o", "out.flac"][..],
            2,
            "FLAC holds up to 8 channels",
        ),
        (&["--speakers=1", "-o", "out.wav"], 2, "1 is not in 2..=24"),
        (
            &["--speakers=4", "--stems=x", "-o", "out.wav"],
            2,
            "cannot be used with",
        ),
        (
            &["--input=out.wav", "-o", "out.wav"],
            2,
            "out.wav is the input itself",
        ),
        (&["--input=none.wav", "-o", "out.wav"], 1, "none.wav"),
        (&["--input=piece.tidal", "-o", "out.wav"], 1, "piece.tidal"),
        (
            &["--input=out.wav", "-o", "out.mid"],
            2,
            "--input is for sound",
        ),
    ] {
        (studio.run_on("d1 $ s \"in\"", "render", options)).assert_fails(status, words);
    }
    assert_eq!(studio.read("out.wav"), studio.read("banks/stairs/0.wav"));
    for (map, words) in [
        ("cc128=volume", "must be a controller"),
        ("cc7=fader", "it can work volume"),
    ] {
        (studio.run(&["piece.tidal", "--midi-map", map])).assert_fails(2, words);
    }
}

#[test]
fn a_file_stands_in_for_the_input_at_any_rate() {
    let studio = Studio::new();
    for rate in [48_000, 44_100] {
        let options = [
            "--input=banks/stairs/0.wav",
            "--cycles=2",
            &format!("--rate={rate}"),
        ];
        let heard = studio
            .render("d1 $ slow 2 $ s \"in\" # amp 1 # pan 0", &options)
            .left;
        let levels = [1, 3, 5, 7, 9].map(|eighth| (100.0 * heard[eighth * rate / 8]).round());
        assert_eq!(levels, [20.0, 40.0, 60.0, 80.0, 0.0]);
    }
}

#[test]
fn saved_loops_are_a_bank_that_plays_and_replace_nothing() {
    let studio = Studio::new();
    let code = "d1 $ s \"<looper persistLoops>\" # lname \"sung\" # n 1";
    let options = ["--input=banks/stairs/0.wav", "--loops=kept", "--cycles=2"];
    for _ in 0..2 {
        studio.render(code, &options);
    }
    assert_eq!(
        studio.read("kept/sung/1.wav"),
        studio.read("kept/sung-2/1.wav")
    );
    assert_eq!(fs::read_dir(studio.path("kept/sung")).unwrap().count(), 2);
    let played = |sound: &str| -> Audio {
        studio.render(
            &format!("d1 $ s \"{sound}\""),
            &["--samples=kept", "--seconds=0.99"],
        )
    };
    assert!(played("sung:1").left[RATE / 100..] == played("stairs").left[RATE / 100..]);

    let unsaved = studio.run_on(code, "render", &[options[0], "--cycles=6", "-o", "out.wav"]);
    assert_eq!(
        unsaved
            .err
            .matches("until `--loops` names a folder")
            .count(),
        1
    );
    let options = [
        options[0],
        "--loops=piece.tidal",
        "--cycles=2",
        "-o",
        "out.wav",
    ];
    assert!(
        (studio.run_on(code, "render", &options).err)
            .contains("cannot save the loops in piece.tidal")
    );
}

#[test]
fn a_project_can_open_no_input_and_save_no_loops() {
    let studio = Studio::new();
    studio.write("tidal-synth.toml", "input = \"default\"\nloops = \"kept\"\n\n[midi-map]\ncc7 = \"volume\"\n\"ch9.key36\" = \"mute:d1\"\n");
    let Outcome { out, err, .. } = studio.run(&["settings"]);
    assert!(
        err.contains("a project cannot set `input`")
            && err.contains("a project cannot set `loops`")
    );
    assert!(
        out.contains("cc7=volume") && out.contains("ch9.key36=mute:d1"),
        "{out}"
    );
}

#[test]
fn vetting_knows_of_loops_and_sections() {
    let code =
        "d1 $ s \"looper\" # lname \"sung\"\n\nd2 $ s \"sung in\"\n\nmaster $ amp sine # room 1";
    let Outcome { out, err, .. } = Studio::new().run_on(code, "check", &["--sounds"]);
    let said = out + &err;
    assert!(said.contains("`room` does nothing on `master`"), "{said}");
    assert!(!said.contains("sung") && !said.contains("looper"), "{said}");
}
