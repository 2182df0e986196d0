//! `repl` on a pipe, with nothing playing.

use std::fs::File;

use crate::studio::{Outcome, PROGRAM, Studio};

/// It asks for a recording, which would show that a player had started.
fn converse(studio: &Studio, input: impl AsRef<[u8]>) -> Outcome {
    studio.write("input", input);
    let outcome = Outcome::of(
        (studio.command(PROGRAM))
            .args(["repl", "--quiet", "--record", "take.wav"])
            .stdin(File::open(studio.path("input")).unwrap()),
    );
    assert!(!studio.path("take.wav").exists());
    outcome.succeeded()
}

#[test]
fn results_come_in_order_with_any_line_ending() {
    let input = "let x = \"bd sn\"\ns x\n:{\n\nlength\n\n  \"abc\"\n:}\nhush\n:t rev\n:q\n1\n";
    for ending in ["\n", "\r\n", "\r"] {
        let outcome = converse(&Studio::new(), input.replace('\n', ending));
        assert_eq!(outcome.err, "");
        assert_eq!(
            outcome.out,
            "(0>½)|s: \"bd\"\n(½>1)|s: \"sn\"\n3\nrev :: Pattern a -> Pattern a\n"
        );
    }
}

#[test]
fn pulsar_can_read_every_line_of_a_listing() {
    let input = "let mine = True\n:browse Sound.Tidal.Context\n:browse Sound.Tidal.Boot\n";
    let outcome = converse(&Studio::new(), input);
    assert_eq!(outcome.err, "");
    let names: Vec<&str> = (outcome.out.lines())
        .map(|line| line.split_once(" :: ").expect(line).0)
        .collect();
    assert!(
        ["every", "(#)", "d1", "mine"]
            .iter()
            .all(|name| names.contains(name))
    );
}

#[test]
fn bad_input_costs_only_itself() {
    let huge = "x".repeat(9 << 20);
    for (input, message) in [
        (&b"evry 2"[..], "input:1:1"),
        (b"\xff\x00\x1b[2J", "error"),
        (b":frob", "no command `:frob`"),
        (b":! ls", "no command `:!`"),
        (b":script", "needs the name of a file"),
        (b":script banks", "it is not a file"),
        (b":load Missing", "cannot run Missing"),
        (b":set +m", "`:set +m` does nothing"),
        (huge.as_bytes(), "at most 8 MB"),
        (
            format!(":{{\n{huge}\nFalse\n:}}").as_bytes(),
            "at most 8 MB",
        ),
        (
            format!(":{{\n{}:}}", "not False\n".repeat(1_100_000)).as_bytes(),
            "at most 8 MB",
        ),
    ] {
        let outcome = converse(&Studio::new(), [input, b"\nTrue\n"].concat());
        assert!(
            outcome.err.contains(message) && !outcome.err.contains('\x1b'),
            "{outcome:?}"
        );
        assert_eq!(outcome.out, "True\n");
    }
    assert!(
        converse(&Studio::new(), ":{\nTrue\n")
            .err
            .contains("has no `:}`")
    );
}

#[test]
fn a_script_goes_on_after_errors_and_says_where_they_are() {
    let studio = Studio::new();
    studio.write(
        "my boot.hs",
        "a = True\n\n:{\nb = not\n  nope\n:}\n:script banks/more.hs\n",
    );
    studio.write("banks/more.hs", ":script last.hs\n:script my boot.hs\n");
    studio.write("banks/last.hs", "c = not a");
    let outcome = converse(&studio, ":script my boot.hs\nc\n");
    assert_eq!(outcome.out, "False\n");
    for message in [
        "my boot.hs:5:3",
        "more.hs:2: cannot run my boot.hs: it is already running",
    ] {
        assert!(outcome.err.contains(message), "{outcome:?}");
    }
}

#[test]
fn scripts_nest_only_so_deep() {
    let studio = Studio::new();
    for depth in 0..20 {
        studio.write(&format!("{depth}"), format!("True\n:script {}", depth + 1));
    }
    let outcome = converse(&studio, ":script 0");
    assert_eq!(outcome.out, "True\n".repeat(16));
    assert!(outcome.err.contains("only 16 deep"));
}

#[test]
fn a_loaded_file_has_its_definitions_in_any_order() {
    let studio = Studio::new();
    studio.write("Helpers.hs", "a = not b\nb = True\n");
    assert_eq!(
        converse(&studio, ":l Helpers\na\nb = 1\n:r\nb").out,
        "False\nTrue\n"
    );
}

#[test]
fn an_expression_that_fails_gives_status_1() {
    (Studio::new().run(&["repl", "-e", "nope"])).assert_fails(1, "`nope` is not defined");
}

#[test]
fn draw_shows_colours_as_a_picture_and_characters_as_tidal_does() {
    let drawn = |code: &str| {
        let outcome = converse(&Studio::new(), format!("{code}\n"));
        assert_eq!(outcome.err, "");
        outcome.out.replace("tidal> ", "")
    };
    let halves = format!("{:-<36}{}\n", "|#ff0000", ".".repeat(36));
    assert_eq!(drawn(r#"draw "red ~""#), halves);
    assert_eq!(drawn(r#"draw (rev p) where p = "~ red""#), halves);
    assert_eq!(
        drawn("draw (slow 2 (pure red))"),
        format!("{:-<71}>\n", "|#ff0000")
    );
    assert_eq!(drawn(r#"drawGray "0.5""#), format!("{:-<72}\n", "|#808080"));
    assert_eq!(drawn(r#"draw "a b*2""#), "[1 cycle]\n|a-bb\n");
    assert_eq!(
        drawn(r#"draw ("red" :: Pattern Char)"#),
        "[1 cycle]\n|red\n"
    );
}
