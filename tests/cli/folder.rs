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

#[test]
fn with_no_root_the_boot_file_and_samples_are_found_three_folders_up_in_any_case() {
    let studio = Studio::new();
    studio.write("set/bootTidal.HS", BOOT);
    studio.write("set/Samples/knock/0.wav", studio.read("banks/click/0.wav"));
    let code = "d1 $ twice $ s \"knock\"\n";
    studio.write("set/a/b/c/near.tidal", code);
    studio.write("set/a/b/c/d/far.tidal", code);
    let near = studio
        .run(&["check", "--sounds", "set/a/b/c/near.tidal"])
        .succeeded();
    assert!(
        near.err
            .to_lowercase()
            .replace('\\', "/")
            .contains("taking the boot file set/boottidal.hs"),
        "{near:?}"
    );
    studio
        .run(&["check", "set/a/b/c/d/far.tidal"])
        .assert_fails(1, "`twice` is not defined");

    studio.write("set/tidal-synth.toml", "");
    studio
        .run(&["check", "--sounds", "set/a/b/c/d/far.tidal"])
        .succeeded();
    studio.write("set/a/tidal-synth.toml", "");
    studio
        .run(&["check", "set/a/b/c/near.tidal"])
        .assert_fails(1, "`twice` is not defined");
}

#[test]
fn a_boot_file_that_is_named_takes_the_place_of_the_one_that_is_found() {
    let studio = Studio::new();
    studio.write("BootTidal.hs", "times = fast 2\nfound = id\n");
    studio.write("other.hs", "times = fast 3\n");
    studio.write("last.tidal", "let times = fast 4\n\nd2 $ s \"hh\"\n");
    let query =
        |code: &str, flags: &[&str]| studio.run_on(code, "query", &[&["--count"], flags].concat());
    let code = "d1 $ times $ s \"bd\"";
    let outcome = query(code, &["--boot", "other.hs"]).succeeded();
    assert_eq!(outcome.out, "3\n");
    assert!(
        outcome
            .err
            .starts_with("taking the boot file other.hs\nstream"),
        "{outcome:?}"
    );
    assert_eq!(
        query(code, &["--boot", "other.hs", "--boot", "last.tidal"]).out,
        "4\n"
    );
    query("d1 $ found $ s \"bd\"", &["--boot", "other.hs"])
        .assert_fails(1, "`found` is not defined");
    query(code, &["--boot", "gone.hs"]).assert_fails(1, "cannot read the boot file gone.hs");

    // The user's own comes before it.
    studio.write("home/.config/mine.hs", "times = fast 5\nmine = fast 3\n");
    studio.write("home/.config/tidal-synth.toml", "boot = \"mine.hs\"");
    assert_eq!(query("d1 $ mine $ times $ s \"bd\"", &[]).out, "6\n");
}

#[cfg(unix)]
#[test]
fn a_name_from_anywhere_in_the_project_comes_with_the_setting_that_loads_it() {
    let studio = Studio::new();
    studio.write("set/setup/helpers.hs", "thrice = fast 3\n");
    studio.write("set/2020/other.tidal", "let thrice = id\n");
    studio.write("set/2020/a.tidal", "d1 $ thrice $ s \"bd\"\n");
    let check = || studio.run(&["check", "set/2020/a.tidal"]);
    check().assert_fails(1, "It is in `../setup/helpers.hs`: to use that, put `boot = \"setup/helpers.hs\"` in set/tidal-synth.toml");
    studio.write("set/BootTidal.hs", BOOT);
    let setting = "boot = [\"BootTidal.hs\", \"setup/helpers.hs\"]";
    check().assert_fails(1, &format!("put `{setting}` in set/tidal-synth.toml"));
    studio.write("set/tidal-synth.toml", setting);
    assert_eq!(count(&studio, "set/2020/a.tidal"), "3\n");
}

#[test]
fn another_download_is_no_part_of_the_project() {
    let studio = Studio::new();
    studio.write("theirs-main/helpers.hs", "thrice = fast 3\n");
    studio.write("others/LICENSE", "");
    studio.write("others/helpers.hs", "thrice = fast 3\n");
    studio.write("mine/a.tidal", "d1 $ thrice $ s \"bd\"\n");
    let outcome = studio.run(&["check", "mine/a.tidal"]);
    assert!(
        outcome.status == 1 && !outcome.err.contains("helpers"),
        "{outcome:?}"
    );
}

#[test]
fn an_old_solo_plays_beside_a_boot_file_that_spells_out_the_new_one() {
    let studio = Studio::new();
    studio.write("BootTidal.hs", format!("{BOOT}\nsolo = streamSolo tidal\n"));
    studio.write("a.tidal", "solo $ d1 $ s \"bd*3\"\n");
    assert_eq!(count(&studio, "a.tidal"), "3\n");
}
