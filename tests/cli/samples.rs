//! Where sounds are found, and `samples`.

use std::fs;

use crate::audio::clicks;
use crate::running::Running;
use crate::studio::{PROGRAM, Studio};

const PACKS: &str = "home/data/tidal-synth/packs";

fn put_click(studio: &Studio, file: &str) {
    fs::create_dir_all(studio.path(file).parent().unwrap()).unwrap();
    fs::copy(studio.path("banks/click/0.wav"), studio.path(file)).unwrap();
}

fn listed(studio: &Studio, arguments: &[&str], bank: &str) -> String {
    let out = studio
        .run(&[&["samples"], arguments].concat())
        .succeeded()
        .out;
    let line = out
        .lines()
        .find(|line| line.split(' ').next() == Some(bank));
    line.unwrap_or_default()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn git(studio: &Studio, arguments: &[&str]) {
    let identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "-C",
        "remote",
    ];
    assert!(
        studio
            .command("git")
            .args(identity)
            .args(arguments)
            .output()
            .unwrap()
            .status
            .success()
    );
}

fn repository(studio: &Studio) -> String {
    put_click(studio, "remote/tick/a.wav");
    studio.write("remote/LICENSE", "terms");
    std::os::unix::fs::symlink("/dev/zero", studio.path("remote/tick/b.wav")).unwrap();
    for arguments in [
        &["init"][..],
        &["add", "."],
        &["commit", "-m", "Add a sound"],
    ] {
        git(studio, arguments);
    }
    format!("file://{}", studio.path("remote").display())
}

fn installed(studio: &Studio) -> usize {
    fs::read_dir(studio.path(PACKS)).map_or(0, Iterator::count)
}

#[test]
fn each_place_hides_those_after_it() {
    let studio = Studio::new();
    fs::create_dir(studio.path("given")).unwrap();
    let arguments = ["set/piece.tidal", "--samples", "given"];
    assert!(listed(&studio, &arguments, "bd").ends_with("built-in kit"));
    assert!(listed(&studio, &arguments, "supersaw").ends_with("built-in synth"));
    for place in [
        "home/data/SuperCollider/downloaded-quarks/Dirt-Samples",
        &format!("{PACKS}/mine"),
        "set/samples",
        "given",
    ] {
        put_click(&studio, &format!("{place}/bd/0.wav"));
        let line = listed(&studio, &arguments, "bd");
        assert!(
            line.starts_with("bd 1 ") && line.ends_with(&format!("{place}/bd")),
            "{line}"
        );
    }
}

#[test]
fn a_pack_from_a_folder_plays_in_any_piece() {
    let studio = Studio::new();
    for file in [
        "kit/loose.wav",
        "kit/drums/tick/a.wav",
        "kit/more/tick/a.wav",
    ] {
        put_click(&studio, file);
    }
    assert!(
        studio
            .run(&["samples", "add", "kit"])
            .succeeded()
            .err
            .contains("banks: 3, sounds: 3")
    );
    fs::remove_dir_all(studio.path("kit")).unwrap();
    assert_eq!(
        clicks(
            &studio
                .render(r#"d1 $ s "kit tick tick_2""#, &["--cycles", "1"])
                .left
        )
        .len(),
        3
    );
}

#[test]
fn what_cannot_be_installed_is_named_and_the_rest_is_installed() {
    use std::os::unix::fs::symlink;

    let studio = Studio::new();
    for file in [
        "kit/tick/a.wav",
        "kit/1/2/3/4/five/a.wav",
        "kit/1/2/3/4/5/six/a.wav",
    ] {
        put_click(&studio, file);
    }
    symlink("gone.wav", studio.path("kit/tick/b.wav")).unwrap();
    symlink("..", studio.path("kit/tick/round")).unwrap();
    let told = studio.run(&["samples", "add", "kit"]).succeeded().err;
    for message in [
        "tick/b.wav is left out: it is a link that leads nowhere",
        "tick/round is left out: it is a link to a folder above it",
        "5/six is left out: it is more than 5 folders deep",
        "banks: 2, sounds: 2",
    ] {
        assert_eq!(told.matches(message).count(), 1, "{message} in {told}");
    }
}

#[test]
fn bank_goes_in_front_of_the_name() {
    let studio = Studio::new();
    put_click(&studio, "banks/box_bd/0.wav");
    let [named, banked] = [r#"s "box_bd""#, r#"s "bd" # bank "box""#].map(|code| {
        studio
            .render(&format!("d1 $ {code}"), &["--cycles", "1"])
            .left
    });
    assert!(clicks(&named) == [0] && named == banked);
}

#[test]
fn a_pack_from_git_keeps_its_sounds_and_its_licence_and_no_links() {
    let studio = Studio::new();
    let address = repository(&studio);
    studio.run(&["samples", "add", &address]).succeeded();
    assert!(listed(&studio, &[], "tick").starts_with("tick 1 "));
    assert_eq!(studio.read(&format!("{PACKS}/remote/LICENSE")), b"terms");
    studio
        .run(&["samples", "add", &address])
        .assert_fails(1, "is there already");
    assert_eq!(installed(&studio), 1);
}

#[test]
fn dirt_means_the_stock_pack() {
    let studio = Studio::new();
    let address = repository(&studio);
    let stock = "https://github.com/tidalcycles/Dirt-Samples.git";
    // Git is told to go to the local repository in its place.
    let redirect = [
        ("GIT_CONFIG_COUNT", "1"),
        ("GIT_CONFIG_KEY_0", &format!("url.{address}.insteadOf")),
        ("GIT_CONFIG_VALUE_0", stock),
    ];
    let status = studio
        .command(PROGRAM)
        .envs(redirect)
        .args(["samples", "add", "dirt"])
        .output()
        .unwrap()
        .status;
    assert!(status.success() && studio.path(PACKS).join("Dirt-Samples/tick/a.wav").exists());
}

#[test]
fn a_failed_install_leaves_nothing() {
    let studio = Studio::new();
    fs::create_dir(studio.path("empty")).unwrap();
    let absent = format!("file://{}", studio.path("absent").display());
    for (source, message) in [
        ("empty", "no audio files"),
        ("absent", "is not a folder"),
        (&absent, "git could not fetch"),
    ] {
        studio
            .run(&["samples", "add", source])
            .assert_fails(1, message);
        assert_eq!(installed(&studio), 0);
    }
    studio
        .run(&["samples", "add", "banks", "--name", "../out"])
        .assert_fails(2, "plain name");
}

#[test]
fn an_empty_folder_and_an_unknown_name_are_each_told_once() {
    let studio = Studio::new();
    fs::create_dir(studio.path("empty")).unwrap();
    let told = studio
        .run_on(
            r#"d1 $ s "bd apry*4""#,
            "render",
            &["--samples", "empty", "--cycles", "2", "-o", "out.wav"],
        )
        .succeeded()
        .err;
    for message in [
        "no audio files in empty",
        "no sound named `apry`; the nearest is `arpy`",
    ] {
        assert_eq!(told.matches(message).count(), 1, "{told}");
    }
}

#[test]
fn a_file_that_is_dropped_in_while_it_plays_is_picked_up() {
    let studio = Studio::new();
    studio.write("piece.tidal", "setcps 1\n\nd1 $ s \"fresh*8\"");
    let mut running = Running::on_card(&studio, &["piece.tidal"]);
    running.wait_for("no sound named `fresh`");
    // As a slow copy does: first empty, then whole.
    fs::create_dir_all(studio.path("samples/fresh")).unwrap();
    studio.write("samples/fresh/0.wav", "");
    running.wait_for("cannot play");
    put_click(&studio, "samples/fresh/0.wav");
    running.wait_until("clicks", |running| clicks(&running.heard().left).len() > 2);
}
