//! `render`, and what pieces sound like.

use crate::audio::{Audio, RATE, clicks, peak};
use crate::studio::{EXAMPLE, Studio};

const ONE_CYCLE: &[&str] = &["--cycles", "1"];
const BEAT: &str = "d1 $ s \"bd sn\"";

#[test]
fn the_example_gives_the_same_bytes_twice_and_does_not_clip() {
    let studio = Studio::new();
    for out in ["a.wav", "b.wav"] {
        let outcome = studio
            .run(&["render", EXAMPLE, "--cycles", "8", "-o", out])
            .succeeded();
        assert!(
            !outcome.err.contains("warning") && !outcome.err.contains("error"),
            "{outcome:#?}"
        );
    }
    assert!(studio.read("a.wav") == studio.read("b.wav"));
    let audio = Audio::read(&studio.path("a.wav"));
    for side in [&audio.left, &audio.right] {
        assert!(
            (0.2..1.0).contains(&peak(side)),
            "the peak is {}",
            peak(side)
        );
    }
}

#[test]
fn pan_moves_a_sound_across_at_equal_power() {
    let audio = Studio::new().render("d1 $ s \"click*4\" # pan \"0 0.25 0.5 1\"", ONE_CYCLE);
    for (step, pan) in [0.0_f32, 0.25, 0.5, 1.0].into_iter().enumerate() {
        let (right, left) = (pan * std::f32::consts::FRAC_PI_2).sin_cos();
        let frame = step * RATE / 4;
        assert!(
            (audio.left[frame] - 0.9 * 0.4 * left).abs() < 1e-4,
            "left at pan {pan}"
        );
        assert!(
            (audio.right[frame] - 0.9 * 0.4 * right).abs() < 1e-4,
            "right at pan {pan}"
        );
    }
}

#[test]
fn jux_plays_the_changed_pattern_on_the_right_only() {
    let audio = Studio::new().render("d1 $ jux rev $ s \"click click ~ ~\"", ONE_CYCLE);
    assert_eq!(clicks(&audio.left), [0, RATE / 4]);
    assert_eq!(clicks(&audio.right), [RATE / 2, 3 * RATE / 4]);
}

#[test]
fn striate_interleaves_the_grains_of_its_sounds() {
    let code = "d1 $ slow 4 $ striate 4 $ s \"stairs stairs\" # pan \"0 1\" # amp 1";
    let audio = Studio::new().render(code, &["--cycles", "4"]);
    // Every eighth of a second, which stair sounds. A grain lasts two eighths.
    let stairs = |side: &[f32]| -> String {
        (0..32)
            .map(|eighth| {
                (side[eighth * RATE / 8 + RATE / 16] * 5.0)
                    .round()
                    .to_string()
            })
            .collect()
    };
    assert_eq!(stairs(&audio.left), "11000000220000003300000044000000");
    assert_eq!(stairs(&audio.right), "00001100000022000000330000004400");
}

#[test]
fn cycles_and_seconds_decide_the_onsets_and_the_length() {
    let studio = Studio::new();
    let shape = |options: &[&str]| {
        let audio = studio.render("d1 $ s \"click*2\"", options);
        (clicks(&audio.left).len(), audio.left.len())
    };
    assert_eq!(shape(&[]), (32, 16 * RATE));
    assert_eq!(shape(&["--cycles", "3/2"]), (3, 3 * RATE / 2));
    assert_eq!(shape(&["--seconds", "20.25"]), (41, 81 * RATE / 4));
    assert_eq!(shape(&["--cycles", "1", "--seconds", "3"]), (2, 3 * RATE));
    assert_eq!(shape(&["--cycles", "1", "--rate", "44100"]).1, 44_100);
}

#[test]
fn a_tail_rings_out_but_not_for_ever() {
    let studio = Studio::new();
    let frames = studio.render("d1 $ s \"~ stairs\"", ONE_CYCLE).left.len();
    assert!(
        (3 * RATE / 2..3 * RATE / 2 + 512).contains(&frames),
        "{frames}"
    );
    let endless = studio.render(
        "d1 $ s \"stairs\" # speed 0.0001",
        &["--cycles", "1", "--rate", "8000"],
    );
    assert_eq!(endless.left.len() / 8000, 121);
}

#[test]
fn what_cannot_be_played_is_named_once() {
    let code =
        "d1 $ s \"bd nosuch\" # pF \"wobble\" 1 # vowel \"x\"\n\nd2 $ n \"0 1\"\n\nd3 $ cps 2";
    let err = Studio::new()
        .run_on(code, "render", &["-o", "out.wav"])
        .succeeded()
        .err;
    for name in [
        "`nosuch`",
        "`wobble`",
        "`vowel`",
        "stream 2 has events that name no sound",
    ] {
        assert_eq!(err.matches(name).count(), 1, "{name} in {err}");
    }
    assert_eq!(err.matches("warning").count(), 4, "{err}");
}

#[test]
fn a_render_that_fails_leaves_the_old_file_and_no_other() {
    let studio = Studio::new();
    studio.write("out.wav", "old");
    let render = |code: &str| studio.run_on(code, "render", &["-o", "out.wav"]);
    render("d1 $ s \"bd [\"").assert_fails(1, "nothing in piece.tidal can play");
    render(&format!("setcps 0.0001\n\n{BEAT}")).assert_fails(1, "44 hours");
    assert_eq!(studio.read("out.wav"), b"old");
    assert_eq!(studio.files(), ["banks", "out.wav", "piece.tidal"]);
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_render_leaves_the_old_file_and_no_other() {
    let studio = Studio::new();
    studio.write("out.wav", "old");
    studio.write("piece.tidal", "d1 $ s \"stairs*500\"");
    let mut command = studio.command(crate::studio::PROGRAM);
    command.args([
        "render",
        "piece.tidal",
        "--samples",
        "banks",
        "--seconds",
        "80000",
        "-o",
        "out.wav",
    ]);
    let mut running = crate::running::Running::start(&studio, &mut command);
    running.wait_until("the draft", |_| studio.files()[0].ends_with(".part"));
    assert_eq!(running.end_with("INT"), Some(130));
    assert_eq!(studio.read("out.wav"), b"old");
    assert_eq!(studio.files(), ["banks", "log", "out.wav", "piece.tidal"]);
}

#[test]
fn impossible_outputs_and_options_are_refused() {
    let studio = Studio::new();
    let render = |options: &[&str]| studio.run_on(BEAT, "render", options);
    render(&["-o", "out.mp3"]).assert_fails(2, "must end in .wav");
    render(&["-o", "out.wav", "--cycles", "0"]).assert_fails(2, "above 0");
    render(&["-o", "out.wav", "--rate", "0"]).assert_fails(2, "--rate");
    render(&["-o", "absent/out.wav"]).assert_fails(1, "cannot write absent/out.wav");
    render(&["-o", "out.wav", "--samples", "absent"]).assert_fails(1, "samples folder absent");
    std::fs::hard_link(studio.path("piece.tidal"), studio.path("link.wav")).unwrap();
    render(&["-o", "link.wav"]).assert_fails(2, "the piece itself");
    assert_eq!(studio.read("link.wav"), BEAT.as_bytes());
}

#[test]
fn a_bus_moves_a_sound_that_has_begun_from_its_own_stream_or_another() {
    let levels = |code: &str| {
        let studio = Studio::new();
        let code = format!("setcps 1\n\nd1 $ s \"click\" # end 0.01 # loop 1e5 # pan 0 {code}");
        let outcome = studio
            .run_on(
                &code,
                "render",
                &[
                    "--cycles",
                    "1",
                    "--seconds",
                    "1",
                    "--samples",
                    "banks",
                    "-o",
                    "out.wav",
                ],
            )
            .succeeded();
        assert!(!outcome.err.contains("warning"), "{outcome:#?}");
        let left = Audio::read(&studio.path("out.wav")).left;
        [0, 1, 2].map(|third| peak(&left[third * RATE / 3..][RATE / 10..RATE / 4]))
    };
    for code in [
        "# ampbus 1 \"0.5 0 0.25\"",
        "# amprecv 7\n\nd2 $ ampbus 7 \"0.5 0 0.25\"",
    ] {
        let [loud, silent, soft] = levels(code);
        assert!(
            loud > 0.1 && silent == 0.0 && (soft / loud - 0.5).abs() < 0.01,
            "{code}: {loud} {silent} {soft}"
        );
    }
}

#[test]
fn a_control_that_cannot_follow_a_bus_says_so_once() {
    let code = "d1 $ s \"click*4\" # releasebus 1 0.5";
    let outcome = Studio::new()
        .run_on(
            code,
            "render",
            &["--cycles", "2", "--samples", "banks", "-o", "out.wav"],
        )
        .succeeded();
    assert_eq!(
        outcome.err.matches("`release` cannot follow a bus").count(),
        1
    );
}
