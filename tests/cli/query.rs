//! `query`, and how files are read.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::studio::{PROGRAM, Studio};

fn query(arguments: &[&str]) -> String {
    Studio::new()
        .run(&[&["query"], arguments].concat())
        .succeeded()
        .out
}

fn events(out: &str) -> Vec<Value> {
    out.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn a_file_gives_json_with_stream_and_orbit() {
    let outcome = Studio::new()
        .run_on("d2 $ s \"bd:1 sn\"", "query", &["--json", "--to", "1/3"])
        .succeeded();
    let event = r#"{"stream":"2","whole":["0","1/2"],"part":["0","1/3"],"value":{"n":1,"orbit":1,"s":"bd"}}"#;
    assert_eq!(outcome.out.trim_end(), event);
    assert_eq!(outcome.err, "stream 2 plays line 1\n");
}

#[test]
fn what_plays_can_be_queried_though_it_is_too_much_at_once() {
    let code = r#"s "bd" # lpfbus 1 (segment 512 sine) # distortbus 2 (segment 512 sine)"#;
    assert_eq!(query(&["--expr", code]).lines().count(), 512);
    let outcome = Studio::new().run_on(&format!("d1 $ {code}"), "query", &[]);
    assert_eq!(outcome.succeeded().out.lines().count(), 512);
}

#[test]
fn a_continuous_value_has_no_whole() {
    let out = query(&[
        "--expr", "0 * sine", "--from", "-1", "--to", "-1/2", "--json",
    ]);
    assert_eq!(
        events(&out),
        [json!({"whole": null, "part": ["-1", "-1/2"], "value": 0})]
    );
}

#[test]
fn plain_events_come_in_order_of_time() {
    assert_eq!(
        query(&["--expr", "rev $ s \"bd sn\"", "--to", "3/4"]),
        "0>1/2       s: \"sn\"\n1/2>3/4 of 1/2>1  s: \"bd\"\n"
    );
}

#[test]
fn a_step_cuts_events_and_changes_no_count() {
    let parts = events(&query(&["--expr", "s \"bd\"", "--step", "0.4", "--json"]));
    let parts: Vec<&Value> = parts.iter().map(|event| &event["part"]).collect();
    assert_eq!(
        json!(parts),
        json!([["0", "2/5"], ["2/5", "4/5"], ["4/5", "1"]])
    );
    for code in ["s \"bd(3,8) sn\"", "\"1(3,8) 2\" :: Pattern Int"] {
        assert_eq!(query(&["--expr", code, "--to", "10", "--count"]), "40\n");
        assert_eq!(
            query(&["--expr", code, "--to", "10", "--count", "--step", "1/32"]),
            "40\n"
        );
    }
}

#[test]
fn a_broken_statement_costs_only_itself() {
    let outcome = Studio::new()
        .run_on("d1 $ s \"bd [\"\n\nd2 $ s \"hh*3\"", "query", &["--count"])
        .succeeded();
    assert_eq!(outcome.out, "3\n");
    assert!(outcome.err.contains("piece.tidal:1:"), "{outcome:#?}");
}

#[test]
fn literal_and_lines_choose_the_statements() {
    let studio = Studio::new();
    let code = "d1 $ s \"bd\"\n\nd2 $ s \"hh*2\"\n\nd2 silence\n";
    let count = |options: &[&str]| {
        studio
            .run_on(code, "query", &[&["--count"], options].concat())
            .succeeded()
            .out
    };
    assert_eq!(count(&[]), "3\n");
    assert_eq!(count(&["--literal"]), "1\n");
    assert_eq!(count(&["--lines", "2-3"]), "2\n");
}

#[test]
fn a_file_saved_as_utf_16_with_crlf_plays() {
    let studio = Studio::new();
    let text = "\u{feff}-- café\r\nd1 $ s \"bd\"\r\n\r\nd2 $ s \"sn*2\"\r\n";
    studio.write(
        "wide.tidal",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    assert_eq!(
        studio
            .run(&["query", "wide.tidal", "--count"])
            .succeeded()
            .out,
        "3\n"
    );
}

#[test]
fn faulty_input_exits_1_and_bad_usage_2() {
    let studio = Studio::new();
    studio
        .run(&["query", "--expr", "s \"bd [\""])
        .assert_fails(1, "<expr>:1:");
    studio
        .run(&["query", "--expr", "s \"hh*99999999\"", "--count"])
        .assert_fails(1, "too much work");
    studio
        .run(&["query", "banks"])
        .assert_fails(1, "cannot read banks");
    studio
        .run_on("-- nothing", "query", &[])
        .assert_fails(1, "nothing in piece.tidal can play");
    studio.run(&["query"]).assert_fails(2, "--expr");
    for option in ["--step=0", "--to=-1", "--to=1/0", "--lines=3-2"] {
        studio
            .run_on("d1 $ s \"bd\"", "query", &[option])
            .assert_fails(2, &option[..4]);
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let studio = Studio::new();
    let code = "p \"\x1b[2J\" $ s (pure \"\x1b[1m\u{9b}\")\n\nd1 $ \x1b[31m";
    // Windows has no escape in the name of a file.
    let out = if cfg!(windows) {
        "\u{9b}5m.wav"
    } else {
        "\x1b[5m.wav"
    };
    let outcomes = [
        studio.run_on(code, "query", &[]).succeeded(),
        studio.run_on(code, "query", &["--json"]).succeeded(),
        studio
            .run_on(code, "render", &["--cycles", "1", "-o", out])
            .succeeded(),
        studio.run(&["check", "piece.tidal", "\x1b]0;title\x07"]),
        studio.run(&["query", "piece.tidal", "--to", "\u{9b}2J\x07"]),
    ];
    for outcome in outcomes {
        let raw = |character: char| character.is_control() && character != '\n';
        assert!(
            !outcome.out.contains(raw) && !outcome.err.contains(raw),
            "{outcome:#?}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let studio = Studio::new();
    let mut command = studio.command(PROGRAM);
    command.args([
        "query",
        "--expr",
        "s \"bd*8\"",
        "--to",
        "100000",
        "--step",
        "1",
    ]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
