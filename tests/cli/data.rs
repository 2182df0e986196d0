//! No take is lost, no file is left half written, and nothing is left lying about.

use std::fs::{self, File};
use std::os::unix::fs::symlink;

use crate::audio::{Audio, RATE, clicks};
use crate::running::Running;
use crate::studio::{Outcome, PROGRAM, Studio};

const CLICKS: &str = "setcps 1\n\nd1 $ s \"click*16\"\n";
const PACKS: &str = "home/data/tidal-synth/packs";

fn recording(studio: &Studio) -> Running {
    studio.write("piece.tidal", CLICKS);
    let mut running = Running::without_card(studio, &["piece.tidal", "--record", "gig.wav"]);
    running.wait_until("clicks", |_| recorded(studio, "gig.wav").len() > 8);
    running
}

fn recorded(studio: &Studio, name: &str) -> Vec<usize> {
    clicks(&Audio::so_far(&studio.path(name)).left)
}

fn hidden_in(studio: &Studio, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(studio.path(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut hidden: Vec<_> = names.filter(|name| name.starts_with('.')).collect();
    hidden.sort();
    hidden
}

/// Runs the program where no file can grow past so many blocks of 512 bytes.
fn with_room(studio: &Studio, blocks: u32, arguments: &[&str]) -> Outcome {
    let limit = format!("ulimit -f {blocks}; exec \"$@\"");
    Outcome::of((studio.command("sh").args(["-c", &limit, "sh", PROGRAM])).args(arguments))
}

#[test]
fn nothing_replaces_a_take_while_it_is_recorded() {
    let studio = Studio::new();
    let mut running = recording(&studio);
    fs::create_dir(studio.path("stems")).unwrap();
    for link in ["link.wav", "link.mid", "link.svg", "stems/orbit-00.wav"] {
        symlink(studio.path("gig.wav"), studio.path(link)).unwrap();
    }
    fs::hard_link(studio.path("gig.wav"), studio.path("hard.flac")).unwrap();
    for (command, output) in [
        ("render", &["-o", "gig.wav"][..]),
        ("render", &["-o", "banks/../link.wav"]),
        ("render", &["-o", "hard.flac"]),
        ("render", &["-o", "mix.wav", "--stems", "stems"]),
        ("render", &["-o", "link.mid"]),
        ("draw", &["-o", "link.svg"]),
    ] {
        let options = [&["--cycles", "1"], output].concat();
        studio.write("other.tidal", "d1 $ s \"bd\" # n 0");
        (studio.run(&[&[command, "other.tidal"], &options[..]].concat()))
            .assert_fails(1, "it is being recorded");
    }
    // Readers may lock it, as some players do.
    File::open(studio.path("gig.wav"))
        .unwrap()
        .try_lock_shared()
        .unwrap();
    assert_eq!(running.end_with("INT"), Some(0));
    assert!(!studio.path("mix.wav").exists() && !running.log().contains("goes on in"));
    assert!(recorded(&studio, "gig.wav").len() > 8);
    studio
        .run(&["render", "other.tidal", "--cycles=1", "-o", "gig.wav"])
        .succeeded();
}

#[test]
fn a_take_that_is_deleted_twice_lacks_nothing() {
    let studio = Studio::new();
    let mut running = recording(&studio);
    let start = Audio::so_far(&studio.path("gig.wav")).left;
    studio.write("gig.2.wav", "another take");
    for (old, new) in [("gig.wav", "gig.3.wav"), ("gig.3.wav", "gig.3.wav")] {
        let before = recorded(&studio, old).len();
        fs::remove_file(studio.path(old)).unwrap();
        running.wait_for(&format!(
            "goes on in {new}, which has the earlier sound too"
        ));
        running.wait_until("more clicks", |_| recorded(&studio, new).len() > before + 4);
    }
    assert_eq!(running.end_with("INT"), Some(0));
    let whole = Audio::read(&studio.path("gig.3.wav")).left;
    assert!(whole.starts_with(&start));
    let is_even = clicks(&whole)
        .windows(2)
        .all(|pair| pair[1] - pair[0] == RATE / 16);
    assert!(is_even || running.log().contains("late") || running.log().contains("behind"));
    assert_eq!(studio.read("gig.2.wav"), b"another take");
}

#[test]
fn a_render_clears_away_what_a_killed_one_left_and_nothing_else() {
    let studio = Studio::new();
    studio.write("piece.tidal", CLICKS);
    let others = [".tidal-synth-link00.part", ".tidal-synth-my notes.part"];
    symlink("piece.tidal", studio.path(others[0])).unwrap();
    studio.write(others[1], "mine");
    let long = [
        "render",
        "piece.tidal",
        "--seconds=86400",
        "-o",
        "long.flac",
    ];
    let mut running = Running::start(&studio, studio.command(PROGRAM).args(long));
    let is_written = |name: &String| {
        !others.contains(&&**name) && fs::metadata(studio.path(name)).is_ok_and(|it| it.len() > 0)
    };
    running.wait_until("its file", |_| {
        hidden_in(&studio, "").iter().any(is_written)
    });
    running.signal("STOP");
    let short = ["render", "piece.tidal", "--cycles=1", "-o", "short.wav"];
    let first = studio.run(&short);
    assert_eq!(running.end_with("KILL"), None);
    first.succeeded();
    assert_eq!(hidden_in(&studio, "").len(), 3);
    studio.run(&short).succeeded();
    assert_eq!(hidden_in(&studio, ""), others);
}

#[test]
fn an_install_clears_away_what_a_killed_one_left_and_nothing_else() {
    let studio = Studio::new();
    let theirs = studio.path(PACKS).join(".installing-theirs");
    fs::create_dir_all(theirs.join("kicks")).unwrap();
    // This git goes on until the program that started it has ended.
    fs::create_dir(studio.path("bin")).unwrap();
    symlink("/bin/sh", studio.path("bin/git")).unwrap();
    studio.write(
        "clone",
        "mkdir \"$5\"; touch \"$5/half\" started; while echo . >&2; do sleep 0.1; done",
    );
    let mut command = studio.command(PROGRAM);
    command.env(
        "PATH",
        format!("{}:/usr/bin:/bin", studio.path("bin").display()),
    );
    let mut running = Running::start(&studio, command.args(["samples", "add", "file:///slow"]));
    running.wait_until("git", |_| studio.path("started").exists());
    let first = studio.run(&["samples", "add", "banks"]);
    assert_eq!(running.end_with("KILL"), None);
    first.succeeded();
    assert_eq!(hidden_in(&studio, PACKS).len(), 2);
    studio
        .run(&["samples", "add", "banks", "--name=again"])
        .succeeded();
    assert_eq!(hidden_in(&studio, PACKS), [".installing-theirs"]);
}

#[test]
fn on_a_full_disk_a_file_is_whole_or_not_there() {
    let studio = Studio::new();
    let setup = ["setup", "vim", "--folder", "editors"];
    with_room(&studio, 0, &setup).assert_fails(1, "cannot write");
    assert!(!studio.path("editors/BootTidal.hs").exists());
    studio.write("editors/BootTidal.hs", "");
    studio.run(&setup).succeeded();
    assert_eq!(
        studio.read("editors/BootTidal.hs"),
        include_bytes!("../../src/setup/BootTidal.hs")
    );
    with_room(&studio, 0, &setup).succeeded();

    let man = ["generate", "man", "man"];
    studio.run(&man).succeeded();
    let page = studio.read("man/tidal-synth-play.1");
    with_room(&studio, 1, &man).assert_fails(1, "cannot write");
    assert_eq!(studio.read("man/tidal-synth-play.1"), page);

    with_room(&studio, 1, &["samples", "add", "banks"]).assert_fails(1, "cannot copy");
    assert_eq!(fs::read_dir(studio.path(PACKS)).unwrap().count(), 0);
    assert!(hidden_in(&studio, "editors").is_empty() && hidden_in(&studio, "man").is_empty());
}
