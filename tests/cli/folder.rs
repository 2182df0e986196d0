//! Boot files, scripts and neighbours.

use std::fs;

use crate::studio::Studio;

const BOOT: &str = r#":set prompt ""
import Sound.Tidal.Context
tidal <- startTidal (superdirtTarget {oLatency = 0.05}) defaultConfig
:{
let p = streamReplace tidal
    hush = streamHush tidal
    d1 = p 1 . (|< orbit 0)

    twice = quick 2
    quick = fast
    broken = nowhere
:}
"#;

fn count(studio: &Studio, piece: &str) -> String {
    studio.run(&["query", piece, "--count"]).succeeded().out
}

#[test]
fn a_boot_file_above_the_piece_lends_the_definitions_that_work() {
    let studio = Studio::new();
    fs::create_dir_all(studio.path("set/.git")).unwrap();
    fs::create_dir_all(studio.path("set/late")).unwrap();
    studio.write("set/BootTidal.hs", BOOT);
    studio.write("set/late/a.tidal", "d1 $ twice $ s \"bd\"\n\nd1 silence\n");
    assert_eq!(count(&studio, "set/late/a.tidal"), "2\n");
    assert_eq!(
        studio.run(&["check", "set/late/a.tidal"]).succeeded().err,
        "set/late/a.tidal: no errors\n"
    );

    studio.write("set/b.tidal", "d1 broken\n");
    studio.run(&["check", "set/b.tidal"]).assert_fails(
        1,
        "BootTidal.hs does not work. There, `nowhere` is not defined",
    );
}

#[test]
fn a_boot_file_outside_the_repository_is_not_read() {
    let studio = Studio::new();
    fs::create_dir_all(studio.path("set/.git")).unwrap();
    studio.write("BootTidal.hs", BOOT);
    studio.write("set/a.tidal", "d1 $ twice $ s \"bd\"\n");
    studio
        .run(&["check", "set/a.tidal"])
        .assert_fails(1, "`twice` is not defined");
}

#[test]
fn a_name_from_a_neighbour_is_pointed_out_and_a_script_brings_it_in() {
    let studio = Studio::new();
    studio.write("helpers.tidal", "let thrice = fast 3\n");
    studio.write("a.tidal", "d1 $ thrice $ s \"bd\"\n");
    studio
        .run(&["query", "a.tidal"])
        .assert_fails(1, "add the line `:script helpers.tidal`");
    studio.write("a.tidal", ":script helpers.tidal\nd1 $ thrice $ s \"bd\"\n");
    assert_eq!(count(&studio, "a.tidal"), "3\n");
}

#[test]
fn a_script_that_cannot_be_read_costs_only_its_line() {
    let studio = Studio::new();
    studio.write(
        "a.tidal",
        ":script absent.hs\n:script a.tidal\n:script .\nd1 $ s \"bd\"\n",
    );
    assert_eq!(count(&studio, "a.tidal"), "1\n");
    for message in [
        "Cannot read absent.hs",
        "leads back to itself",
        "it is not a file",
    ] {
        studio.run(&["check", "a.tidal"]).assert_fails(1, message);
    }
}
