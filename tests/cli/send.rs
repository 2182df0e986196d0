//! `send`, and when a change is launched.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::Stdio;
use std::thread;

use crate::audio::{Audio, RATE, clicks};
use crate::running::{Running, undisturbed};
use crate::studio::{Outcome, PROGRAM, Studio};

fn play(studio: &Studio, code: &str, options: &[&str]) -> Running {
    studio.write("piece.tidal", code);
    let mut running = Running::without_card(studio, &[&["piece.tidal"], options].concat());
    running.wait_for("following");
    running
}

#[track_caller]
fn send(studio: &Studio, arguments: &[&str]) -> String {
    studio.run(&[&["send"], arguments].concat()).succeeded().out
}

fn socket(studio: &Studio) -> PathBuf {
    let mut entries = fs::read_dir(studio.path("tidal-synth")).unwrap();
    entries.next().unwrap().unwrap().path()
}

#[test]
fn code_runs_with_the_pieces_definitions_and_is_answered() {
    let studio = Studio::new();
    let mut running = play(&studio, "let beat = s \"bd\"\n\nd1 beat", &[]);
    assert_eq!(send(&studio, &["let two = 2 :: Int\ntwo + 1"]), "3\n");
    assert_eq!(
        send(&studio, &["d2 $ fast (fromIntegral two) beat"]),
        "stream 2 plays line 1\n"
    );
    assert_eq!(send(&studio, &[":t beat"]), "beat :: ControlPattern\n");
    assert_eq!(send(&studio, &["putStrLn \"\u{1b}[2J\""]), "\\u{1b}[2J\n");
    studio
        .run(&["send", "d3 $ baet"])
        .assert_fails(1, "Did you mean `beat`?");
    studio
        .run(&["send", ":quit"])
        .assert_fails(1, "only `:type` and `:script`");
    studio
        .run(&["send", "piece.tidal"])
        .assert_fails(2, "--lines");
    studio
        .run(&["send", "piece.tidal", "--lines=9"])
        .assert_fails(1, "ends at line 3");

    studio.write(
        "piece.tidal",
        "let beat = s \"bd\"\n\nd1 beat\n\nlet later = 7 :: Int",
    );
    running.wait_for("saved");
    studio.write("typed", "later\nlist");
    let piped = Outcome::of(
        studio
            .command(PROGRAM)
            .arg("send")
            .stdin(File::open(studio.path("typed")).unwrap()),
    );
    assert!(
        piped
            .out
            .starts_with("7\nstream 1 plays line 3\n  d1 beat\nstream 2"),
        "{}",
        piped.out
    );
    assert_eq!(running.end_with("INT"), Some(0));
    assert!(!studio.path("tidal-synth").exists());
}

#[test]
fn with_manual_a_save_plays_nothing_and_lines_are_sent_with_what_they_need() {
    let studio = Studio::new();
    let old = "instrument \"old\" $ S.sine 100\n\nd1 $ s \"old\"";
    let mut running = play(&studio, old, &["--manual"]);
    let new = "\n\nd2 drop\n\nd3 $ oops\n\nlet drop' = 1\n\ninstrument \"new\" $ S.saw 100\n\nhush";
    studio.write(
        "piece.tidal",
        old.replace("100", "200") + &new.replace("d2 drop", "d2 $ s \"new\" # n drop'"),
    );
    running.wait_for("`oops` is not defined");
    running.wait_for("with --manual, that plays nothing");
    assert_eq!(send(&studio, &["list"]).matches("stream").count(), 1);
    let lines = ["piece.tidal", "--lines=5"];
    assert_eq!(
        send(&studio, &lines),
        "stream 2 plays line 5\nthe instrument \"new\" comes from line 11\n"
    );
    assert_eq!(send(&studio, &lines), "stream 2 plays line 5\n");
    assert_eq!(
        send(&studio, &["piece.tidal", "--lines=13-99"]),
        "every stream stops\n"
    );
}

#[test]
fn a_quantised_change_starts_on_the_very_frame_of_its_multiple() {
    let onsets = undisturbed(|studio| {
        let mut running = play(
            studio,
            "setcps 4\n\nd1 $ s \"click\"",
            &["--quantise=3", "--record=take.wav"],
        );
        assert!(
            send(studio, &["d1 $ s \"click*2\""])
                .ends_with("that waits for a multiple of 3 cycles\n")
        );
        let heard = || clicks(&Audio::so_far(&studio.path("take.wav")).left);
        running.wait_until("the change", |_| {
            heard().iter().any(|it| it % (RATE / 4) > 0)
        });
        running.end_with("INT");
        (running, heard())
    });
    let first_new = onsets.iter().find(|it| *it % (RATE / 4) > 0).unwrap();
    assert_eq!(first_new % (3 * RATE / 4), RATE / 8, "{onsets:?}");
}

#[test]
fn among_several_one_is_chosen_and_an_idle_prompt_does_not_count() {
    let studio = Studio::new();
    let mut command = studio.command(PROGRAM);
    let quiet = command
        .args(["repl", "--listen=off"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null());
    let mut prompt = quiet.stderr(Stdio::null()).spawn().unwrap();
    let mut running = play(&studio, "d1 $ s \"bd\"", &[]);
    let number = format!("--program={}", prompt.id());
    running.wait_until("the prompt", |_| {
        studio.run(&["send", &number, "1"]).status == 0
    });
    assert!(send(&studio, &["list"]).contains("bd"));
    send(&studio, &[&number, "d7 $ s \"cp\""]);
    studio
        .run(&["send", "list"])
        .assert_fails(1, &format!("{} (a prompt in ", prompt.id()));
    assert!(send(&studio, &["--program=piece", "list"]).contains("bd"));
    studio
        .run(&["send", "--program=nobody", "list"])
        .assert_fails(1, "goes by `nobody`");
    running.end_with("KILL");
    running.wait_until("the stream", |_| send(&studio, &["list"]).contains("cp"));
    assert!(prompt.wait().unwrap().success());
}

#[test]
fn only_the_user_can_reach_it() {
    let studio = Studio::new();
    let mut running = play(&studio, "d1 $ s \"bd\"", &[]);
    let mode = |path: PathBuf| path.metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!(
        [mode(studio.path("tidal-synth")), mode(socket(&studio))],
        [0o700, 0o600]
    );
    fs::set_permissions(studio.path("tidal-synth"), PermissionsExt::from_mode(0o777)).unwrap();
    studio
        .run(&["send", "list"])
        .assert_fails(1, "nothing is running");
    running.end_with("KILL");
    let second = play(&studio, "d1 $ s \"bd\"", &[]);
    assert!(
        second
            .log()
            .contains("not a folder that only you can enter")
    );
}

#[test]
fn clients_that_hang_or_flood_hold_up_neither_saves_nor_others() {
    let studio = Studio::new();
    let mut running = play(&studio, "d1 $ s \"bd\"", &[]);
    let connect = |text: &str| {
        let mut client = UnixStream::connect(socket(&studio)).unwrap();
        let _ = client.write_all(text.as_bytes());
        client
    };
    let _hanging = Vec::from_iter((0..100).map(|_| connect("{\"Do\":")));
    let _deaf = connect("{\"Stage\":{\"has_colour\":true}}\n{\"Resize\":[65535,65535]}\n");
    let _nonsense = connect("\0[[[[\n");
    let mut flood = connect("{\"Stage\":{\"has_colour\":true}}\n");
    thread::spawn(move || while flood.write_all(b"{\"Press\":{\"Char\":\"j\"}}\n").is_ok() {});
    let _impatient =
        Vec::from_iter((0..30).map(|_| connect("{\"Do\":{\"Code\":\"d2 $ s \\\"cp\\\"\"}}\n")));
    studio.write("piece.tidal", "\nd1 $ s \"sn\"");
    running.wait_for("stream 1 plays line 2");
    assert_eq!(send(&studio, &["length \"ab\""]), "2\n");
    assert_eq!(running.end_with("INT"), Some(0));
}
