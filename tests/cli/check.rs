//! `check`, and the pieces that come with the program.

use crate::studio::{EXAMPLE, Studio};

#[test]
fn every_error_of_every_file_is_reported() {
    let studio = Studio::new();
    studio.write(
        "a.tidal",
        "d1 $ evry 2 rev $ s \"bd\"\n\nd1 $ s \"bd\"\n\nd2 $ s \"[\"\n",
    );
    studio.write("b.tidal", "d1 $ s \"bd\"\n");
    let outcome = studio.run(&["check", "a.tidal", "absent.tidal", "b.tidal"]);
    for message in [
        "a.tidal:1:6",
        "a.tidal:5:",
        "a.tidal: 2 errors",
        "cannot read absent.tidal",
        "b.tidal: no errors",
    ] {
        outcome.assert_fails(1, message);
    }
    assert_eq!(outcome.out, "");
}

#[test]
fn the_example_and_the_starter_play_with_their_suggestions_taken() {
    let studio = Studio::new();
    for piece in [
        &std::fs::read_to_string(EXAMPLE).unwrap(),
        include_str!("../../src/starter.tidal"),
    ] {
        assert!(piece.contains("\n-- d"));
        let code = piece.replace("\n-- d", "\nd");
        assert_eq!(
            studio.run_on(&code, "check", &[]).succeeded().err,
            "piece.tidal: no errors\n"
        );
        let outcome = studio
            .run_on(&code, "render", &["--cycles", "4", "-o", "out.wav"])
            .succeeded();
        assert!(!outcome.err.contains("warning"), "{outcome:#?}");
    }
}

#[test]
fn a_first_mistake_on_the_command_line_says_what_to_do_next() {
    let studio = Studio::new();
    studio.write("empty.tidal", "");
    for (command, status, advice) in [
        (&["rendr", "empty.tidal"][..], 2, "'render'"),
        (&["query", "s \"bd\""], 1, "`--expr`"),
        (&["missing.tidal"], 1, "start a piece"),
        (&["query", "."], 1, "name a .tidal file"),
        (&["query", "empty.tidal"], 1, "a line such as `d1"),
    ] {
        studio.run(command).assert_fails(status, advice);
    }
}
