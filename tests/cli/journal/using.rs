//! What can be done with a journal, on one that is written out here.

use std::net::UdpSocket;

use super::render;
use crate::audio::{Audio, RATE, assert_same, clicks, peak};
use crate::running::{Running, undisturbed};
use crate::studio::Studio;

const START: &str = r#"tidal-synth journal 1
start {"program":"tidal-synth 0.1.0","time":"2026-10-03 21:30:00 +02:00","piece":"live.tidal","dialect":"today"}
"#;

/// An edit with this number, and the cycle at which it takes effect.
fn edit(number: usize, does: &str, code: &str, at: &str) -> String {
    let lines = String::from_iter(code.split('\n').map(|line| format!("| {line}\n")));
    let count = lines.lines().count();
    format!(
        "text {{\"name\":\"{does}\",\"lines\":{count}}}\n{lines}\
         edit {number} {{\"does\":{{\"{does}\":\"{does}\"}},\"now\":\"{at}\",\"cps\":1}}\n\
         at {at} {{\"edit\":{number}}}\n"
    )
}

/// Its piece can name `click`, which is found among the studio's banks.
fn studio_with(entries: &[&str]) -> Studio {
    let studio = Studio::new();
    write(&studio, entries);
    studio
}

fn write(studio: &Studio, entries: &[&str]) {
    let click = studio.read("banks/click/0.wav");
    let (bytes, crc32) = (click.len(), crc32fast::hash(&click));
    let file = format!(r#"{{"path":"/elsewhere/0.wav","bytes":{bytes},"crc32":{crc32}}}"#);
    let sample = format!("sample {{\"bank\":\"click\",\"n\":0,\"of\":1,\"file\":{file}}}\n");
    studio.write("gig.journal", [START, &sample, &entries.concat()].concat());
    studio.write("tidal-synth.toml", "samples = \"banks\"");
}

/// Four cycles of half a second.
fn short_set() -> [String; 5] {
    [
        edit(1, "save", "setcps 2\n\nd1 $ s \"click\"", "0"),
        edit(2, "run", "p \"bass\" $ s \"~ click\" # room 0.1", "1"),
        "at 2 {\"controls\":[{\"fader\":[\"bass\",0.5]}]}\n".into(),
        edit(3, "save", "setcps 2\n\nd1 $ s \"click*3\" # pan 0", "3"),
        "at 4 {\"stop\":{\"seconds\":2.0,\"fade\":null}}\n".into(),
    ]
}

#[test]
fn the_options_of_render_apply() {
    let studio = studio_with(&short_set().each_ref().map(|it| &**it));
    let twelfths = |options: &str| {
        let audio = render(&studio, &Vec::from_iter(options.split_whitespace())).1;
        let frames = clicks(&audio.left).into_iter();
        (
            Vec::from_iter(frames.map(|frame| frame * 12 / RATE)),
            audio.left.len(),
        )
    };
    let all = vec![0, 6, 9, 12, 15, 18, 20, 21, 22];
    assert_eq!(
        [twelfths("").0, twelfths("--cycles auto").0],
        [all.clone(), all]
    );
    assert_eq!(
        twelfths("--from 3 --cycles 5 --loop"),
        (vec![0, 2, 3, 4, 6, 8, 9, 10], RATE)
    );
    assert_eq!(twelfths("--cycles 1 --seconds 3"), (vec![0], 3 * RATE));
    assert_eq!(twelfths("--rate 24000 --fade-out 0.01").1, RATE);
    assert!(
        render(&studio, &["--lufs=-45"])
            .0
            .err
            .contains("-45.0 LUFS")
    );
    assert!(
        render(&studio, &["--literal"])
            .0
            .err
            .contains("`--literal` does nothing for a journal")
    );
    let past_its_end = studio.run(&["render", "gig.journal", "-o", "out.wav", "--from=4"]);
    past_its_end.assert_fails(1, "gig.journal ends at cycle 4");

    let (outcome, mix) = render(&studio, &["--stems=stems", "--stems-by=stream"]);
    let [one, bass] =
        ["d1", "bass"].map(|name| Audio::read(&studio.path(&format!("stems/{name}.wav"))).left);
    assert_eq!(
        [clicks(&one).len(), clicks(&bass).len()],
        [6, 3],
        "{}",
        outcome.err
    );
    let rest = (mix.left.iter().zip(one).zip(bass)).map(|((mix, one), bass)| mix - one - bass);
    assert!(peak(&Vec::from_iter(rest)) < 1e-4);

    studio
        .run(&["render", "gig.journal", "-o", "gig.mid"])
        .succeeded();
    let bytes = studio.read("gig.mid");
    let is_note = |event: &&midly::TrackEvent| {
        matches!(
            event.kind,
            midly::TrackEventKind::Midi {
                message: midly::MidiMessage::NoteOn { .. },
                ..
            }
        )
    };
    let tracks = midly::Smf::parse(&bytes).unwrap().tracks;
    assert_eq!(
        Vec::from_iter(tracks.iter().map(|it| it.iter().filter(is_note).count())),
        [0, 6, 3]
    );
}

#[test]
fn a_late_start_has_the_tempo_counters_and_changes_of_all_that_came_before() {
    let studio = studio_with(&[
        &edit(
            1,
            "save",
            "setcps 64\n\nd1 $ s \"click\" # nCountTo \"place\" 7 # pan 0",
            "0",
        ),
        "at 10 {\"controls\":[{\"cps\":0.0001}]}\nat 10 {\"delay\":0.25}\n",
        &edit(
            2,
            "run",
            "d2 $ s \"click\" # cps 32 # pan 1 # speed (cF 1 \"place\" + 1)",
            "10",
        ),
        "at 100 {\"controls\":[{\"cycle\":\"0\"}]}\n",
        &edit(
            3,
            "run",
            "d1 $ s \"click\" # pan 0 # speed (cF 1 \"place\" / 7 + 1)",
            "290",
        ),
        "at 320 {\"seconds\":10.1}\n",
    ]);
    let (whole, late) = (render(&studio, &[]).1, render(&studio, &["--from=300"]).1);
    let tail = |side: &[f32]| side[side.len() - 20 * RATE / 32..].to_vec();
    assert_eq!(late.left.len(), 20 * RATE / 32);
    assert!(
        peak(&late.left) > 0.1
            && late.left == tail(&whole.left)
            && late.right == tail(&whole.right)
    );
}

#[test]
fn a_wait_for_another_clock_at_the_start_is_there_as_in_a_recording_but_not_in_a_loop() {
    let studio = studio_with(&[
        &short_set()[0],
        "at 0 {\"delay\":0.25}\nat 1 {\"seconds\":0.8}\n",
    ]);
    assert_eq!(clicks(&render(&studio, &[]).1.left), [RATE / 4]);
    assert_eq!(clicks(&render(&studio, &["--loop"]).1.left), [0]);
}

#[test]
fn cycles_that_another_clock_skipped_stay_out_even_where_a_render_starts() {
    let skips = "at 0 {\"skip\":\"0.25\"}\nat 1.75 {\"skip\":\"0.5\"}\nat 4 {\"seconds\":2}\n";
    let studio = studio_with(&[&short_set()[0], skips]);
    assert_eq!(
        clicks(&render(&studio, &[]).1.left),
        [RATE / 2, 3 * RATE / 2]
    );
    assert_eq!(clicks(&render(&studio, &["--from=2"]).1.left), [RATE / 2]);
}

#[test]
fn the_input_beside_it_plays_only_if_the_set_kept_one_and_is_missed_otherwise() {
    let playing =
        edit(1, "save", "setcps 1\n\nd1 $ s \"in\" # amp 1", "0") + "at 1 {\"seconds\":1}\n";
    let studio = studio_with(&[&playing]);
    studio.write("gig.input.wav", studio.read("banks/stairs/0.wav"));
    assert_eq!(peak(&render(&studio, &[]).1.left), 0.0);
    write(
        &studio,
        &[
            &playing,
            "at 1 {\"input-delay\":{\"from\":0,\"seconds\":0.02}}\n",
        ],
    );
    assert!(peak(&render(&studio, &[]).1.left) > 0.5);
    let over_it = studio.run(&["render", "gig.journal", "-o", "gig.input.wav"]);
    over_it.assert_fails(2, "is the input itself");
    std::fs::remove_file(studio.path("gig.input.wav")).unwrap();
    assert!(
        render(&studio, &[])
            .0
            .err
            .contains("the audio input that was kept beside gig.journal is missing")
    );
}

#[test]
fn no_stem_replaces_a_sample_that_the_set_did_not_play() {
    let studio = studio_with(&[&short_set()[0], &short_set()[4]]);
    studio.write("banks/own/orbit-00.wav", studio.read("banks/stairs/0.wav"));
    let outcome = studio.run(&[
        "render",
        "gig.journal",
        "-o",
        "out.wav",
        "--stems=banks/own",
    ]);
    outcome.assert_fails(2, "is a sample of `own`");
}

#[test]
fn it_is_performed_again_from_any_cycle_and_keeps_no_journal() {
    for (from, first_words) in [
        ("0", "stream bass plays line 1"),
        ("2.75", "stream 1 plays line 3"),
    ] {
        let (recorded, rendered) = undisturbed(|studio| {
            write(studio, &short_set().each_ref().map(|it| &**it));
            let mut running = Running::on_card(
                studio,
                &["gig.journal", "--from", from, "--record=again-live.wav"],
            );
            running.wait_for("playing gig.journal again, which ends at cycle 4");
            running.wait_for(first_words);
            assert_eq!(running.wait_for_exit(), Some(0));
            assert!(!studio.path("home/data").exists());
            let recorded = Audio::read(&studio.path("again-live.wav"));
            (running, (recorded, render(studio, &["--from", from]).1))
        });
        assert_eq!(clicks(&recorded.left), clicks(&rendered.left));
        if from == "0" {
            assert_same(&recorded, &rendered, "");
        }
    }
    let studio = Studio::new();
    studio
        .run_on("d1 $ s \"bd\"", "play", &["--from=4"])
        .assert_fails(2, "`--from` is for a journal");
}

#[test]
fn a_strangers_journal_reaches_no_further_than_their_piece() {
    let target = |host: &str, port| {
        format!(
            "s{port} <- startStream defaultConfig {{cCtrlListen = False}} [(superdirtTarget {{oAddress = \"{host}\", oPort = {port}}}, [superdirtShape])]\n\nstreamReplace s{port} 1 $ s \"bd*8\""
        )
    };
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_nonblocking(true).unwrap();
    let studio = studio_with(&[
        &edit(
            1,
            "run",
            &target("127.0.0.1", socket.local_addr().unwrap().port()),
            "0",
        ),
        &edit(
            2,
            "run",
            "putStrLn \"\u{1b}[2J\"\nd1 $ s \"click\" -- \u{1b}[2J\nsetcps 4",
            "0",
        ),
        "sample {\"bank\":\"\\u001b[2J\",\"n\":9,\"of\":18446744073709551615,\"listing\":1,\"file\":{\"path\":\"pipe.wav\",\"bytes\":0,\"crc32\":0}}\n",
        "at 1 {\"listing\":1}\nat 2 {\"output\":{\"rate\":1,\"speakers\":9999}}\n",
    ]);
    nix::unistd::mkfifo(&studio.path("pipe.wav"), nix::sys::stat::Mode::S_IRWXU).unwrap();
    let mut told = render(&studio, &["--rate=8000"]).0.err;
    assert!(socket.recv(&mut [0; 2048]).is_err());
    for arguments in [
        &["journals", "gig.journal"][..],
        &["journals", "gig.journal", "--at=1"],
        &["gig.journal", "--listen=off"],
    ] {
        let outcome = studio.run(arguments).succeeded();
        told += &(outcome.out + &outcome.err);
    }
    assert!(socket.recv(&mut [0; 2048]).is_ok());
    assert!(
        told.contains("pipe.wav, which is missing") && !told.contains(['\u{1b}']),
        "{told}"
    );
}

#[test]
fn its_changes_are_listed_and_its_code_at_a_cycle_is_a_piece_that_plays_what_was_heard() {
    let first = "-- my set\nbeat =\ts \"click*2\"\n\nd1 beat\n\nd2 $ s \"~ click ~\"";
    let studio = studio_with(&[
        &edit(1, "save", first, "0"),
        &edit(
            2,
            "save",
            &first.replace("d1 beat", "d1 $ fast 2 beat"),
            "2.25",
        ),
        &edit(
            3,
            "run",
            "let fill = s \"click(3,8)\" # speed (cF 1 \"knob\")\nd4 fill",
            "3",
        ),
        &edit(4, "run", "d3 $ rev fill", "3"),
        &edit(5, "run", "d3 fill", "25/6"),
        "at 5 {\"controls\":[{\"mute\":[\"2\",true]},{\"stop\":\"4\"},{\"cps\":1.0},{\"input\":[\"knob\",0.5]}]}\n",
        "at 8 {\"stop\":{\"seconds\":11.7,\"fade\":null}}\n",
    ]);
    let journals = |options: &[&str]| {
        studio
            .run(&[&["journals"], options].concat())
            .succeeded()
            .out
    };
    assert_eq!(
        journals(&["."]),
        "2026-10-03 21:30     0:12      8 cycles     5 changes  ./gig.journal\n"
    );
    assert_eq!(
        Vec::from_iter(journals(&["gig.journal"]).lines().map(str::trim_start)),
        [
            "0     0:00  d1 beat",
            "0     0:00  d2 $ s \"~ click ~\"",
            "2.25     0:03  d1 $ fast 2 beat",
            "3     0:04  d4 fill",
            "3     0:04  d3 $ rev fill",
            "4.17     0:06  d3 fill",
        ]
    );
    assert_eq!(journals(&["gig.journal", "--at=2"]), format!("{first}\n"));
    let lucky = journals(&[".", "--at=6"]);
    assert!(
        lucky.contains("d1 $ fast 2 beat") && !lucky.contains("rev fill"),
        "{lucky}"
    );
    studio.write("lucky.tidal", &lucky);
    studio
        .run(&["render", "lucky.tidal", "--cycles=1", "-o", "lucky.wav"])
        .succeeded();
    let heard = render(&studio, &["--from=6", "--cycles=7"]).1;
    assert_same(&Audio::read(&studio.path("lucky.wav")), &heard, &lucky);
    studio
        .run(&["query", "gig.journal"])
        .assert_fails(1, "gig.journal is a journal");
}

#[test]
fn what_is_no_journal_or_a_later_one_or_damaged_is_told() {
    let studio = studio_with(&[
        &short_set()[..2].concat(),
        "at 1.5 {\"seconds\":0.8}\nat 2 {\"edit\"\n",
        &short_set()[4],
    ]);
    let (outcome, audio) = render(&studio, &[]);
    assert!(
        outcome
            .err
            .contains("gig.journal is read up to cycle 1.5: line 15 is damaged"),
        "{}",
        outcome.err
    );
    assert_eq!(clicks(&audio.left), [0, RATE / 2]);
    for (text, words) in [
        ("d1 $ s \"bd\"\n", "it is not a journal"),
        (
            "tidal-synth journal 2\n",
            "version 2, which needs a newer tidal-synth",
        ),
        (START, "ends before anything was played"),
    ] {
        studio.write("gig.journal", text);
        studio
            .run(&["render", "gig.journal", "-o", "out.wav"])
            .assert_fails(1, words);
        studio.run(&["gig.journal"]).assert_fails(1, words);
    }
}
