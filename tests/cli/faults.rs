//! Files as people save them, broken samples, full disks and unusual sound cards.

use std::fs;

use crate::audio::{Audio, RATE, clicks, peak};
#[cfg(target_os = "linux")]
use crate::running::Running;
use crate::studio::Studio;

const TO_WAV: [&str; 6] = ["--samples", "banks", "--cycles", "2", "-o", "out.wav"];

#[test]
fn a_piece_saved_in_any_way_gives_the_events_of_the_clean_one() {
    let clean =
        "-- café\nd1 $ every 2 rev\n  $ s \"bd [sn cp]\"\n  # n \"1 2\"\n\nd2 $ s \"hh*3\"\n";
    let curly = clean.replace(" \"", " “").replace('"', "”");
    let windows = format!("My First Beat\n\n{curly}")
        .replace('\n', "\r\n")
        .replace(' ', "\u{a0}");
    let wide = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    let saves: [Vec<u8>; 11] = [
        format!("\u{feff}{clean}").into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace("  ", "\t").replace(" [", "\t[").into(),
        clean.replace(' ', "\u{a0}").into(),
        curly.into(),
        format!("My First Beat\n\n{clean}").into(),
        clean.replace("-- café", "My first beat, take 2").into(),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into(),
    ];
    let studio = Studio::new();
    let expected = studio.run_on(clean, "query", &[]).succeeded().out;
    assert!(expected.contains("cp") && expected.contains("hh"));
    for (index, bytes) in saves.iter().enumerate() {
        studio.write("piece.tidal", bytes);
        let outcome = studio.run(&["query", "piece.tidal"]);
        assert_eq!(outcome.out, expected, "save {index}: {}", outcome.err);
    }
}

#[test]
fn each_broken_sample_gives_one_message_and_the_rest_plays() {
    let studio = Studio::new();
    let whole = studio.read("banks/stairs/0.wav");
    fs::create_dir(studio.path("banks/bad")).unwrap();
    studio.write("banks/bad/cut.wav", &whole[..whole.len() / 2 + 500]);
    studio.write("banks/bad/empty.wav", "");
    studio.write("banks/bad/words.wav", "not audio at all");
    let huge = fs::File::create(studio.path("banks/bad/huge.wav")).unwrap();
    huge.set_len(513 << 20).unwrap();
    let code = "setcps 1\n\nd1 $ n \"0 1 2 3\" # s \"bad\" # pan 1\n\nd2 $ s \"click*2\" # pan 0";
    let err = studio.run_on(code, "render", &TO_WAV).succeeded().err;
    for message in [
        "cut.wav is cut off; the 50% that is there plays",
        "empty.wav: it holds no audio",
        "huge.wav: it is not WAV",
        "words.wav: it is not WAV",
    ] {
        assert_eq!(err.matches(message).count(), 1, "{message} in {err}");
    }
    assert_eq!(err.matches("warning").count(), 4, "{err}");
    let audio = Audio::read(&studio.path("out.wav"));
    assert_eq!(clicks(&audio.left).len(), 4);
    assert!(peak(&audio.right) > 0.1);
}

#[test]
fn every_hit_wakes_an_idle_orbit_with_its_reverb() {
    let code = "d1 $ slow 16 $ s \"click ~\" # room 0.4";
    let left = Studio::new().render(code, &["--cycles", "17"]).left;
    let [first, second] = [0, 16 * RATE].map(|hit| peak(&left[hit + 1000..hit + RATE / 2]));
    assert_eq!(peak(&left[15 * RATE..16 * RATE]), 0.0);
    assert!(first > 1e-4 && (second / first - 1.0).abs() < 0.2);
    assert_eq!(clicks(&left), [0, 16 * RATE]);
}

#[test]
fn a_render_replaces_no_sample() {
    let studio = Studio::new();
    let click = studio.read("banks/click/0.wav");
    studio.write("banks/click/orbit-00.wav", &click);
    for outputs in [
        &["-o", "banks/stairs/../click/0.wav"][..],
        &["-o", "out.wav", "--stems", "banks/click"],
    ] {
        let options = [&["--samples", "banks"], outputs].concat();
        (studio.run_on("d1 $ s \"click\"", "render", &options))
            .assert_fails(2, "is a sample of `click`");
    }
    assert_eq!(studio.read("banks/click/0.wav"), click);
    assert_eq!(studio.read("banks/click/orbit-00.wav"), click);
}

#[test]
fn a_render_tells_of_voices_that_gave_way() {
    let code = "setcps 1\n\nd1 $ s \"stairs*5000\" # speed 0.001";
    let options = [
        "--samples=banks",
        "--seconds=1",
        "--rate=8000",
        "-o",
        "out.wav",
    ];
    let err = Studio::new()
        .run_on(code, "render", &options)
        .succeeded()
        .err;
    assert_eq!(
        err.matches("quiet sounds faded out early").count(),
        1,
        "{err}"
    );
}

/// Runs the program with a limit on the size of its files, at which writes fail as on a full disk.
#[cfg(target_os = "linux")]
fn on_small_disk(studio: &Studio, arguments: &[&str]) -> Running {
    let mut command = studio.command("sh");
    command.args([
        "-c",
        "ulimit -f 400; exec \"$@\"",
        "sh",
        crate::studio::PROGRAM,
    ]);
    Running::start(studio, command.args(arguments).args(["--samples", "banks"]))
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_stops_the_recording_and_not_the_music() {
    let studio = Studio::new();
    studio.write("piece.tidal", "d1 $ s \"click*16\"\n");
    let mut running = on_small_disk(&studio, &["piece.tidal", "--record", "set.wav"]);
    running.wait_for("the recording to set.wav has stopped");
    studio.write(
        "piece.tidal",
        "d1 $ s \"click*16\"\n\nd2 $ s \"unheard*8\"\n",
    );
    running.wait_for("no sound named `unheard`");
    assert_eq!(running.end_with("INT"), Some(0));
    let (frames, audio) = Audio::parse(&studio.read("set.wav")).unwrap();
    assert!(frames <= audio.left.len() && !clicks(&audio.left[..frames]).is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_render_that_fills_the_disk_leaves_the_old_mix_and_stems() {
    let studio = Studio::new();
    studio.write("piece.tidal", "d1 $ s \"stairs\"");
    studio.write("out.wav", "old");
    studio.write("orbit-00.wav", "old");
    let mut running = on_small_disk(
        &studio,
        &["render", "piece.tidal", "-o", "out.wav", "--stems", "."],
    );
    assert_eq!(running.wait_for_exit(), Some(1));
    assert!(running.log().contains("cannot write"), "{}", running.log());
    assert_eq!(
        [studio.read("out.wav"), studio.read("orbit-00.wav")],
        [b"old"; 2]
    );
    assert_eq!(
        studio.files(),
        ["banks", "log", "orbit-00.wav", "out.wav", "piece.tidal"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_music_outlasts_its_file() {
    let studio = Studio::new();
    studio.write("piece.tidal", "d1 $ s \"click*16\"\n");
    let mut running = Running::without_card(&studio, &["piece.tidal", "--record", "set.wav"]);
    running.wait_for("following");
    fs::remove_file(studio.path("piece.tidal")).unwrap();
    running.wait_for("the music goes on as it was");
    let recorded = || clicks(&Audio::so_far(&studio.path("set.wav")).left).len();
    let before = recorded();
    running.wait_until("more clicks", |_| recorded() > before + 8);
    assert_eq!(running.end_with("INT"), Some(0));
    assert_eq!(running.log().matches("cannot read").count(), 1);
}

/// ALSA's `multi` takes one number of channels, and its `lfloat` only integers. Over the virtual
/// card `multi` loses frames, so this checks the level and not the timing.
#[cfg(target_os = "linux")]
#[test]
fn cards_with_one_or_six_channels_or_only_integers_play() {
    let multi = |channels: usize| {
        let bindings: String = (0..channels)
            .map(|i| format!("bindings.{i} {{ slave a channel {i} }} "))
            .collect();
        format!("type multi slaves.a {{ pcm inner channels {channels} }} {bindings}")
    };
    let top = 0.8 * 0.5_f32.sqrt();
    let integers = "type lfloat slave { pcm inner format FLOAT_LE }".to_owned();
    for (card, buffer) in [(multi(1), "64"), (multi(6), "1000"), (integers, "4096")] {
        let studio = Studio::new();
        studio.write("piece.tidal", "setcps 1\n\nd1 $ s \"stairs\" # amp 1");
        studio.write("outer.conf", format!("pcm.default {{ {card} }}\n"));
        let wrap = r#"sed s/pcm.default/pcm.inner/ "$ALSA_CONFIG_PATH" | cat - outer.conf >asound.conf &&
            export ALSA_CONFIG_PATH="$PWD/asound.conf""#;
        let mut running =
            Running::on_card_after(&studio, wrap, &["piece.tidal", "--buffer", buffer]);
        running.wait_until(&card, |running| {
            (peak(&running.heard().left) - top).abs() < 1e-3
        });
        assert_eq!(running.end_with("INT"), Some(0));
    }
}
