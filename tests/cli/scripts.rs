//! `scripts/play`, with a cargo that builds nothing.

use std::os::unix::fs::PermissionsExt;
use std::{env, fs};

use crate::studio::{Outcome, Studio};

const PLAY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/play");

/// That cargo has this version, gives this status for a build, and prints what it is to run.
fn play(version: &str, build_status: i32) -> Outcome {
    let studio = Studio::new();
    let cargo = format!(
        "#!/bin/sh\ncase $1 in --version) echo cargo {version};; build) exit {build_status};; *) echo \"$@\";; esac"
    );
    studio.write("cargo", cargo);
    fs::set_permissions(studio.path("cargo"), fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!(
        "{}:{}",
        studio.path("").display(),
        env::var("PATH").unwrap()
    );
    Outcome::of(studio.command(PLAY).env("PATH", path).arg("piece.tidal"))
}

#[test]
fn it_plays_without_link_where_that_cannot_be_built() {
    let with = play("1.100.0", 0).succeeded();
    assert!(
        with.out.ends_with("--features link -- play piece.tidal\n"),
        "{with:?}"
    );
    let without = play("1.95.0", 101).succeeded();
    assert!(
        without.out.ends_with("Cargo.toml -- play piece.tidal\n"),
        "{without:?}"
    );
    assert!(without.err.contains("plays without it"), "{without:?}");
}

#[test]
fn it_refuses_a_rust_that_is_too_old() {
    play("1.63.0", 0).assert_fails(1, "Rust 1.63.0 is too old, since this needs 1.95");
}
