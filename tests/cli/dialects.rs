//! `--dialect` on each command, and the pieces in the dialects of the papers.

use std::fs::File;

use crate::audio::{Audio, RATE, clicks, peak};
use crate::studio::{PROGRAM, Studio};

/// Two clicks a cycle in 0.4 and one today.
const OLD: &str = "d1 $ sound (cat [\"click\", \"click\"]) |+| pan 0\n";

fn clicks_in(studio: &Studio, name: &str) -> Vec<usize> {
    let frames = clicks(&Audio::read(&studio.path(name)).left);
    frames.iter().map(|frame| frame - frames[0]).collect()
}

#[test]
fn query_check_render_and_draw_take_a_dialect() {
    let studio = Studio::new();
    let run = |command, options: &[&str]| studio.run_on(OLD, command, options).succeeded();
    assert_eq!(run("query", &["--count"]).out, "1\n");
    assert_eq!(run("query", &["--count", "--dialect=0.4"]).out, "2\n");

    assert!(run("check", &[]).err.contains("`-- tidal 0.4`"));
    assert_eq!(
        run("check", &["--dialect=0.4"]).err,
        "piece.tidal: no errors\n"
    );

    let options = ["--dialect=0.4", "--samples=banks", "--cycles=1"];
    run("render", &[&options[..], &["-o", "out.wav"]].concat());
    assert_eq!(clicks_in(&studio, "out.wav"), [0, RATE / 2]);

    let expression = ["--dialect=0.4", "--expr", "cat [pure navy, pure gold]"];
    let listed = studio.run(&[&["query"], &expression[..]].concat());
    assert!(listed.out.contains("#ffd700"), "{listed:?}");
    (studio.run(&[&["draw", "-o", "out.svg"], &expression[..]].concat())).succeeded();
    let picture = String::from_utf8(studio.read("out.svg")).unwrap();
    assert!(picture.contains("#ffd700"));
}

#[test]
fn the_prompt_takes_one_and_a_comment_changes_it() {
    let studio = Studio::new();
    let ask = "cat [pure 'a', pure 'b']";
    studio.write("input", format!(":doc cat\n{ask}\n-- tidal today\n{ask}\n"));
    let output = (studio.command(PROGRAM))
        .args(["repl", "--quiet", "--dialect=0.4"])
        .stdin(File::open(studio.path("input")).unwrap())
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "cat :: [Pattern a] -> Pattern a\n(0>½)|'a'\n(½>1)|'b'\n(0>1)|'a'\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn play_takes_one() {
    use crate::running::{Running, undisturbed};
    let heard = undisturbed(|studio| {
        studio.write("piece.tidal", OLD);
        let arguments = [
            "piece.tidal",
            "--dialect=0.4",
            "--cycles=1",
            "--record=set.wav",
        ];
        let mut running = Running::without_card(studio, &arguments);
        assert_eq!(running.wait_for_exit(), Some(0));
        (running, clicks_in(studio, "set.wav"))
    });
    assert_eq!(heard, [0, RATE / 2]);
}

#[test]
fn an_unknown_one_is_refused_with_the_names_of_the_others() {
    let studio = Studio::new();
    let message = "`0.7` is not a dialect; the dialects are today, 2010, 0.4, 0.9, 2024, mixed";
    for command in ["play", "repl", "render", "query", "draw", "check"] {
        (studio.run(&[command, "--dialect=0.7"])).assert_fails(2, message);
    }
    let checked = studio.run_on("-- tidal 0.7\nd1 $ s \"bd\"", "check", &[]);
    checked.assert_fails(1, message);
    checked.assert_fails(1, "piece.tidal:1:10");
}

#[test]
fn a_tempo_pattern_and_onset_deltas_move_the_steps_of_2010() {
    let studio = Studio::new();
    let steps = |code: &str| {
        let options = ["--dialect=2010", "--samples=banks", "--cycles=1"];
        let options = [&options[..], &["-o", "out.wav"]].concat();
        let outcome = studio.run_on(code, "render", &options).succeeded();
        assert!(!outcome.err.contains("warning"), "{}", outcome.err);
        let frames = clicks_in(&studio, "out.wav");
        Vec::from_iter(frames.iter().map(|frame| (frame * 1000 + RATE / 2) / RATE))
    };
    // In milliseconds.
    assert_eq!(
        steps("tempo $ tween 120 300 4\n\nd1 $ sound \"click\""),
        [0, 500, 833, 1083]
    );
    assert_eq!(
        steps("tempo \"240\"\n\nd1 $ sound \"click\" ~~ onset \"0 0.02\""),
        [0, 270, 500, 770]
    );
}

#[test]
fn the_examples_play_every_stream_without_a_remark() {
    for (name, streams) in [("2010", 5), ("2014", 5)] {
        let studio = Studio::new();
        let path = format!(
            "{}/examples/papers/{name}.tidal",
            env!("CARGO_MANIFEST_DIR")
        );
        let outcome = (studio.run(&["render", &path, "--cycles=4", "-o", "out.wav"])).succeeded();
        let said = |words: &str| outcome.err.matches(words).count();
        assert_eq!(
            ["plays line", "error", "warning", "hint"].map(said),
            [streams, 0, 0, 0],
            "{}",
            outcome.err
        );
        assert!(peak(&Audio::read(&studio.path("out.wav")).left) > 0.1);
    }
}
