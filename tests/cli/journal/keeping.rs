//! Where a journal goes, and what becomes of it when things go wrong.

use std::fs;
use std::net::UdpSocket;

use super::{KEPT, journal, perform, play_on, render};
use crate::audio::{Audio, RATE, assert_same, clicks};
use crate::running::Running;
use crate::studio::{Outcome, PROGRAM, Studio};

const PIECE: &str = "setcps 4\n\nd1 $ s \"click*2\"\n";

fn play(studio: &Studio, options: &[&str]) -> Outcome {
    studio.run_on(
        PIECE,
        "play",
        &[&["--cycles=1/2", "--listen=off"], options].concat(),
    )
}

fn names_in(studio: &Studio, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(studio.path(folder)).into_iter().flatten();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn each_set_gets_a_file_in_the_data_folder_unless_it_is_off_or_plays_nothing() {
    let (studio, folder) = (Studio::new(), "home/data/tidal-synth/journals");
    play(&studio, &["--journal=off"]).succeeded();
    studio.run(&["repl", "-e", "1 + 1"]).succeeded();
    studio.write("taken.wav", "");
    play(&studio, &["--record=taken.wav"]).assert_fails(1, "never replaces");
    assert_eq!(names_in(&studio, folder), [""; 0]);
    assert!(
        studio
            .run(&["journals"])
            .succeeded()
            .err
            .contains("there are no journals in")
    );

    studio.write("tidal-synth.toml", "journal = \"theirs.journal\"");
    assert!(
        play(&studio, &[])
            .succeeded()
            .err
            .contains("a project cannot set `journal`")
    );
    studio
        .run(&["repl", "--listen=off", "-e", "d1 $ s \"bd\""])
        .succeeded();
    let names = names_in(&studio, folder);
    let ends = Vec::from_iter(names.iter().map(|it| &it["2026-10-03-213000".len()..]));
    assert_eq!(ends, ["-piece.journal", "-repl.journal"]);
    let listing = studio.run(&["journals"]).succeeded().out;
    let lines = Vec::from_iter(listing.lines());
    assert!(
        lines.len() == 2 && lines[0].contains(" 1 changes ") && lines[0].ends_with(&names[0]),
        "{listing}"
    );

    studio.write("home/.config/tidal-synth.toml", "journal = \"off\"");
    play(&studio, &[]).succeeded();
    studio.write("home/.config/tidal-synth.toml", "journal = \"~/sets\"");
    play(&studio, &[]).succeeded();
    assert_eq!(
        [folder, "home/sets"].map(|it| names_in(&studio, it).len()),
        [2, 1]
    );
    assert_eq!(studio.run(&["journals"]).out.lines().count(), 1);
}

#[test]
fn no_file_is_replaced_and_only_a_place_that_was_asked_for_can_stop_the_set() {
    let studio = Studio::new();
    studio.write("gig.journal", "older");
    let told = play(&studio, &[KEPT[0]]).succeeded().err;
    assert!(
        told.contains("gig.journal exists, so the journal goes to gig-2.journal"),
        "{told}"
    );
    assert_eq!(journal(&studio), "older");
    play(&studio, &["--journal=nowhere/gig.journal"])
        .assert_fails(1, "cannot keep a journal in nowhere/gig.journal");
    studio.write("home/data", "no folder");
    assert!(
        play(&studio, &[])
            .succeeded()
            .err
            .contains("this set has no journal")
    );
    let told = play(&studio, &[KEPT[0], "--journal-input"]).err;
    assert!(
        told.contains("`--journal-input` does nothing without `--input`"),
        "{told}"
    );
    fs::hard_link(studio.path("gig-2.journal"), studio.path("same.wav")).unwrap();
    studio
        .run(&["render", "gig-2.journal", "-o", "same.wav"])
        .assert_fails(2, "is the journal itself");
}

#[test]
fn a_set_that_is_killed_renders_as_far_as_it_was_written() {
    let studio = Studio::new();
    studio.write("piece.tidal", PIECE);
    let mut running = Running::without_card(&studio, &["piece.tidal", KEPT[0], KEPT[1]]);
    running.wait_until("a second", |_| journal(&studio).contains("seconds"));
    perform(&studio, &mut running, "seconds", || {
        studio.write("piece.tidal", PIECE.replace("*2", "*3"))
    });
    play_on(&studio, &mut running, 0.5);
    assert_eq!(running.end_with("KILL"), None);
    let (recorded, rendered) = (
        Audio::so_far(&studio.path("gig.wav")),
        render(&studio, &[]).1,
    );
    let common = rendered.left.len() - RATE / 20;
    assert!(common > 19 * RATE / 10 && recorded.left[..common] == rendered.left[..common]);
    let longer = render(&studio, &["--cycles=100"]).1;
    assert!(longer.left.starts_with(&recorded.left));
}

#[test]
fn on_a_full_disk_the_music_goes_on_and_the_journal_opens() {
    let studio = Studio::new();
    studio.write("piece.tidal", PIECE);
    let mut command = studio.command("sh");
    // The log goes through a pipe, on which the limit has no effect.
    let script = "mkfifo pipe; cat pipe >&2 & ulimit -f 4; exec \"$0\" piece.tidal \"$@\" 2> pipe";
    command.args([
        "-c",
        script,
        PROGRAM,
        KEPT[0],
        "--listen=off",
        "--samples=banks",
    ]);
    let mut running = Running::start(&studio, &mut command);
    running.wait_until("a second", |_| journal(&studio).contains("seconds"));
    studio.write(
        "piece.tidal",
        format!("d2 $ s \"bd\"\n\n{}", "-- long\n".repeat(999)),
    );
    running.wait_for("the journal gig.journal cannot be written");
    studio.write("piece.tidal", "\nd3 $ s \"bd\"\n");
    running.wait_for("stream 3 plays line 2");
    assert_eq!(running.end_with("INT"), Some(0));
    running.wait_for("the journal gig.journal ends early");
    let (outcome, rendered) = render(&studio, &[]);
    assert!(outcome.err.contains("is cut off"), "{}", outcome.err);
    assert!(rendered.left.len() >= RATE && rendered.left[RATE / 8] > 0.1);
}

#[test]
fn a_set_that_superdirt_played_is_rendered_with_the_samples_that_are_there_now() {
    let (studio, superdirt) = (Studio::new(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let address = format!("--superdirt={}", superdirt.local_addr().unwrap());
    play(&studio, &[KEPT[0], &address]).succeeded();
    assert_eq!(clicks(&render(&studio, &["--samples=banks"]).1.left), [0]);
}

#[test]
fn a_script_that_may_be_no_code_is_neither_kept_nor_quoted() {
    let studio = Studio::new();
    studio.write(
        "notes.txt",
        "d2 $ s \"~ click\" -- hunter2\n\nmy password is hunter2\n",
    );
    let options = [
        &KEPT[..],
        &[
            "--cycles=2",
            "--listen=off",
            "--samples=banks",
            "--lookahead=0.5",
        ],
    ]
    .concat();
    studio
        .run_on("setcps 4\n\n:script notes.txt\n", "play", &options)
        .succeeded();
    let (outcome, rendered) = render(&studio, &[]);
    assert_same(
        &Audio::read(&studio.path("gig.wav")),
        &rendered,
        &outcome.err,
    );
    assert!(
        outcome.err.contains("notes.txt runs as it is now"),
        "{}",
        outcome.err
    );

    // As a stranger might write it, to have the file shown as the piece, and its errors as new.
    let theirs = journal(&studio)
        .replace(r#""save":"piece.tidal""#, r#""save":"./notes.txt""#)
        .replace("\"errors\":1", "\"errors\":0");
    studio.write("theirs.journal", &theirs);
    let mut told = theirs;
    for name in ["gig.journal", "theirs.journal"] {
        for command in [
            &["render", name, "-o", "out.wav"][..],
            &["journals", name],
            &["journals", name, "--at=1"],
        ] {
            let Outcome { out, err, .. } = studio.run(command).succeeded();
            told += &(out + &err);
        }
    }
    assert!(
        told.contains("error") && !told.contains("hunter2") && !told.contains("password"),
        "{told}"
    );
}
