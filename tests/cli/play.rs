//! `play`, in real time, on the virtual sound card and with none.

use std::fs;

use crate::audio::{Audio, RATE, clicks, peak};
use crate::running::{Running, machine_stalled, signal, undisturbed};
use crate::studio::{EXAMPLE, Studio};

/// Seven clicks a second on the left, which is no whole number of frames.
const STEADY: &str = "setcps 1\n\nd1 $ s \"click*7\" # pan 0\n\n";
const STEP: f64 = RATE as f64 / 7.0;

/// Waits for `count` more clicks on the left, and gives the frame of the last.
fn wait_for_clicks(running: &mut Running, count: usize) -> usize {
    let before = clicks(&running.heard().left).len();
    running.wait_until("clicks", |running| {
        clicks(&running.heard().left).len() >= before + count
    });
    clicks(&running.heard().left)[before + count - 1]
}

#[track_caller]
fn assert_even(clicks: &[usize]) {
    for (index, &frame) in clicks.iter().enumerate() {
        let error = (frame - clicks[0]) as f64 - index as f64 * STEP;
        assert!(error.abs() <= 1.0, "click {index} is {error} frames out");
    }
}

#[test]
fn saves_start_keep_and_stop_a_stream_while_another_keeps_time() {
    let (audio, [added, broken, mended, stopped]) = undisturbed(|studio| {
        let save = |second: &str| studio.write("piece.tidal", format!("{STEADY}{second}\n"));
        save("");
        let mut running = Running::on_card(studio, &["piece.tidal"]);
        let added = wait_for_clicks(&mut running, 3);

        save("d2 $ s \"click*7\" # pan 1");
        running.wait_for("stream 2 plays line 5");
        let broken = wait_for_clicks(&mut running, 7);

        // As some editors save: by renaming another file.
        studio.write("draft", format!("{STEADY}d2 $ s \"click*7 [\" # pan 1\n"));
        fs::rename(studio.path("draft"), studio.path("piece.tidal")).unwrap();
        running.wait_for("piece.tidal:5:");
        let mended = wait_for_clicks(&mut running, 10);

        save("-- d2 $ s \"click*7 [\" # pan 1");
        running.wait_for("stream 2 stops");
        let stopped = wait_for_clicks(&mut running, 7);
        wait_for_clicks(&mut running, 7);
        assert_eq!(running.end_with("INT"), Some(0));
        (
            running,
            (
                Audio::read(&studio.path("card.wav")),
                [added, broken, mended, stopped],
            ),
        )
    });
    let (steady, second) = (clicks(&audio.left), clicks(&audio.right));
    assert_even(&steady);
    assert_even(&second);
    assert!(second.iter().all(|frame| steady.contains(frame)));
    assert!((added..broken).contains(&second[0]));
    assert!((mended..stopped).contains(second.last().unwrap()));
}

#[test]
fn the_example_sounds_with_no_warning() {
    let (audio, log) = undisturbed(|studio| {
        let mut running = Running::on_card(studio, &[EXAMPLE, "--cycles", "1"]);
        assert_eq!(running.wait_for_exit(), Some(0));
        let log = running.log();
        (running, (Audio::read(&studio.path("card.wav")), log))
    });
    assert!(peak(&audio.left) > 0.1 && peak(&audio.right) > 0.1);
    assert!(!log.contains("warning") && !log.contains("error"), "{log}");
}

#[test]
fn the_card_and_the_recording_get_the_samples_of_a_render() {
    let code = "d1 $ jux rev $ s \"click bd [sn stairs]\" # leslie 0.5 # delay 0.3 # delaytime 0.1 # room \"0 0.2\" # gain \"1 2\"";
    let rendered = Studio::new().render(code, &["--cycles", "1"]);
    let (card, recorded) = undisturbed(|studio| {
        studio.write("piece.tidal", format!("setcps 1\n\n{code}"));
        let arguments = [
            "piece.tidal",
            "--cycles",
            "1",
            "--buffer",
            "300",
            "--record",
            "set.wav",
        ];
        let mut running = Running::on_card(studio, &arguments);
        assert_eq!(running.wait_for_exit(), Some(0));
        (
            running,
            (
                Audio::read(&studio.path("card.wav")),
                Audio::read(&studio.path("set.wav")),
            ),
        )
    });
    assert!(
        recorded.left.starts_with(&rendered.left) && recorded.right.starts_with(&rendered.right)
    );
    // A card never gets exactly 1.
    let expected: Vec<f32> = (rendered.left.iter())
        .map(|x| x.min(1.0 - f32::EPSILON))
        .collect();
    assert!(card.left[clicks(&card.left)[0]..].starts_with(&expected));
}

#[test]
fn further_channels_take_an_orbit_to_a_pair_and_the_recording_keeps_the_mix() {
    let code = "setcps 1\n\nd1 $ s \"click\"\n\nd2 $ s \"~ click ~ ~\"\n\nd3 $ s \"~ click\"";
    let [card, recorded] = undisturbed(|studio| {
        studio.write("piece.tidal", code);
        let arguments = [
            "piece.tidal",
            "--cycles=1",
            "--channels=4",
            "--record=set.wav",
        ];
        let mut running = Running::on_card(studio, &arguments);
        assert_eq!(running.wait_for_exit(), Some(0));
        let heard =
            ["card.wav", "set.wav"].map(|name| clicks(&Audio::read(&studio.path(name)).left));
        (running, heard)
    });
    // The virtual card keeps only the first pair.
    assert_eq!(card, [card[0], card[0] + RATE / 2]);
    assert_eq!(recorded, [0, RATE / 4, RATE / 2]);
}

#[test]
fn each_orbit_can_be_given_its_channels_by_a_flag_or_a_start_up_file() {
    let code = "setcps 1\n\nd1 $ s \"~ click ~ ~\"\n\nd2 $ s \"click\"\n\nd3 $ s \"~ ~ ~ click\"";
    for flag in ["--orbit-channels=2,0,0", "--synthdefs=rig.scd"] {
        let card = undisturbed(|studio| {
            studio.write("piece.tidal", code);
            studio.write("rig.scd", "~dirt.start(57120, [2, 0, 0]);");
            let mut running = Running::on_card(studio, &["piece.tidal", "--cycles=1", flag]);
            assert_eq!(running.wait_for_exit(), Some(0));
            (running, clicks(&Audio::read(&studio.path("card.wav")).left))
        });
        assert_eq!(card, [card[0], card[0] + 3 * RATE / 4], "{flag}");
    }
}

#[test]
fn ctrl_c_fades_out() {
    let audio = undisturbed(|studio| {
        studio.write(
            "piece.tidal",
            "setcps 0.001\n\nd1 $ s \"stairs\" # speed 0.001 # pan 0 # amp 1",
        );
        let mut running = Running::on_card(studio, &["piece.tidal"]);
        running.wait_until("sound", |running| {
            clicks(&running.heard().left).len() > RATE / 2
        });
        assert_eq!(running.end_with("INT"), Some(0));
        (running, Audio::read(&studio.path("card.wav")))
    });
    let ending = &audio.left[clicks(&audio.left)[RATE / 4]..];
    assert!(
        ending
            .windows(2)
            .all(|pair| (pair[0] - pair[1]).abs() < 1e-3)
    );
    assert_eq!(ending.last(), Some(&0.0));
}

#[test]
fn with_no_card_it_says_so_in_one_line_and_keeps_time() {
    let (log, recorded) = undisturbed(|studio| {
        studio.write("piece.tidal", STEADY);
        let mut running = Running::without_card(
            studio,
            &["piece.tidal", "--cycles", "1", "--record", "set.wav"],
        );
        assert_eq!(running.wait_for_exit(), Some(0));
        let log = running.log();
        (running, (log, Audio::read(&studio.path("set.wav"))))
    });
    let others: Vec<&str> = log
        .lines()
        .filter(|line| !line.contains("plays line") && !line.contains("following"))
        .collect();
    assert!(
        matches!(others[..], [line] if line.contains("sound card") && line.contains("render")),
        "{log}"
    );
    assert_eq!(clicks(&recorded.left).len(), 7);
    assert_even(&clicks(&recorded.left));
}

#[test]
fn a_card_is_taken_when_it_appears_and_its_loss_stops_nothing() {
    let studio = Studio::new();
    studio.write("piece.tidal", STEADY);
    let hide_card = r#"echo $SOUND_CARD_PID >pid && cp "$ALSA_CONFIG_PATH" later.conf && : >asound.conf &&
        export ALSA_CONFIG_PATH="$PWD/asound.conf""#;
    let mut running = Running::on_card_after(&studio, hide_card, &["piece.tidal"]);
    running.wait_for("keeping time silently");

    fs::rename(studio.path("later.conf"), studio.path("asound.conf")).unwrap();
    running.wait_for("sound goes to");
    wait_for_clicks(&mut running, 3);

    signal(
        "TERM",
        String::from_utf8(studio.read("pid")).unwrap().trim(),
    );
    running.wait_for("the sound card is lost");
    studio.write("piece.tidal", format!("{STEADY}d2 $ s \"unheard*8\""));
    running.wait_for("no sound named `unheard`");
    assert_eq!(running.end_with("INT"), Some(0));
    assert!(!running.log().contains("ALSA"), "{}", running.log());
}

#[test]
fn a_piece_may_start_broken_and_its_recording_survives_a_kill() {
    let studio = Studio::new();
    studio.write("piece.tidal", "d1 $ evry 2 rev $ s \"bd\"");
    let mut running = Running::without_card(&studio, &["piece.tidal", "--record", "set.wav"]);
    running.wait_for("following");
    studio.write("piece.tidal", STEADY);
    running.wait_until("clicks", |_| {
        clicks(&Audio::so_far(&studio.path("set.wav")).left).len() > 7
    });
    assert_eq!(running.end_with("KILL"), None);
    let (frames, audio) = Audio::parse(&studio.read("set.wav")).unwrap();
    assert!(!clicks(&audio.left[..frames]).is_empty());
}

#[test]
fn bad_input_is_refused_and_nothing_is_overwritten() {
    let studio = Studio::new();
    studio
        .run(&["absent.tidal"])
        .assert_fails(1, "cannot read absent.tidal");
    assert_eq!(studio.files(), ["banks"]);
    studio
        .run_on("d1 $ nonsense", "play", &["--cycles", "1"])
        .assert_fails(1, "nothing in piece.tidal can play");
    studio
        .run_on(STEADY, "play", &["--lookahead", "NaN"])
        .assert_fails(2, "number of seconds");
    studio.write("set.wav", "last night");
    studio
        .run_on(STEADY, "play", &["--record", "set.wav"])
        .assert_fails(1, "cannot record to set.wav");
    assert_eq!(studio.read("set.wav"), b"last night");
}

#[test]
#[should_panic(expected = "the program was late, and the card was not")]
fn a_live_test_is_not_tried_again_for_lateness_that_only_the_program_reports() {
    machine_stalled(&tidal_host::Notice::Late(3).to_string());
}
