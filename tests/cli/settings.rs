//! `tidal-synth.toml`, the user's and the project's.

use crate::audio::Audio;
use crate::studio::Studio;

const OWN: &str = "home/.config/tidal-synth.toml";
const PROJECT: &str = "set/tidal-synth.toml";

/// A project with a piece a folder down, and a bank `knock` in `set/Drum Kits/new`.
fn project() -> Studio {
    let studio = Studio::new();
    studio.write("set/late/a.tidal", "setcps 1\nd1 $ s \"knock\"\n");
    studio.write(
        "set/Drum Kits/new/knock/0.wav",
        studio.read("banks/click/0.wav"),
    );
    studio
}

/// The rows that `settings` prints for what is set, with single spaces.
fn holding(studio: &Studio) -> Vec<String> {
    let out = studio.run(&["settings", "set/late/a.tidal"]).out;
    let rows = out.lines().skip(3).filter(|row| !row.ends_with("default"));
    rows.map(|row| Vec::from_iter(row.split_whitespace()).join(" "))
        .collect()
}

fn frames(studio: &Studio, flags: &[&str]) -> usize {
    let render = ["render", "set/late/a.tidal", "-o", "out.wav"];
    studio.run(&[&render, flags].concat()).succeeded();
    Audio::read(&studio.path("out.wav")).left.len()
}

#[test]
fn flags_beat_the_project_which_beats_the_user() {
    let studio = project();
    studio.write(OWN, "seconds = 0.5\n");
    assert_eq!(frames(&studio, &[]), 24_000);
    studio.write(PROJECT, "seconds = 0.25\n");
    assert_eq!(frames(&studio, &[]), 12_000);
    studio.write(PROJECT, "seconds = 0.25\n[render]\nseconds = 0.125\n");
    assert_eq!(frames(&studio, &[]), 6_000);
    assert_eq!(frames(&studio, &["--seconds", "0.75"]), 36_000);
    assert_eq!(frames(&studio, &["--no-settings", "--cycles", "1"]), 48_000);
}

#[test]
fn folders_add_up_and_the_strongest_has_a_name() {
    let studio = project();
    for folder in ["home/mine", "set/samples", "flag"] {
        for bank in ["knock", "tap"] {
            studio.write(
                &format!("{folder}/{bank}/0.wav"),
                studio.read("banks/click/0.wav"),
            );
        }
    }
    studio.write("home/mine/only/0.wav", studio.read("banks/click/0.wav"));
    studio.write(OWN, "samples = \"~/mine\"\n");
    studio.write(PROJECT, "samples = [\"Drum Kits/new\"]\n");
    let source = |name: &str, flags: &[&str]| {
        let listing = studio
            .run(&[&["samples", "set/late/a.tidal"], flags].concat())
            .out;
        let row = listing
            .lines()
            .find(|row| row.starts_with(&format!("{name} ")));
        row.unwrap()[27..].replace('\\', "/")
    };
    assert_eq!(source("knock", &[]), "set/Drum Kits/new/knock");
    assert_eq!(source("tap", &[]), "set/samples/tap");
    assert_eq!(source("knock", &["--samples", "flag"]), "flag/knock");
    if cfg!(unix) {
        assert_eq!(source("only", &["--samples", "flag"]), "home/mine/only");
    }
}

#[cfg(unix)]
#[test]
fn the_command_says_where_each_value_comes_from() {
    let studio = project();
    studio.write(
        OWN,
        "rate = 44100\nplain = true\n[midi]\nsynth = \"A\"\ndrums = \"B\"\n",
    );
    studio.write(
        PROJECT,
        "rate = 96000\nmidi = \"synth=C\"\nrender.bits = 16\n",
    );
    studio.write("set/boottidal.hs", "");
    let expected = [
        "boot set/boottidal.hs found in the project",
        "midi synth=C set/tidal-synth.toml:2",
        "midi drums=B home/.config/tidal-synth.toml:5",
        "plain true home/.config/tidal-synth.toml:2",
        "rate 96000 set/tidal-synth.toml:1",
        "render.bits 16 set/tidal-synth.toml:3",
    ];
    assert_eq!(holding(&studio), expected);
    let out = studio.run(&["settings"]).succeeded().out;
    assert!(
        out.lines()
            .any(|row| row.split_whitespace().eq(["lookahead", "0.15", "default"])),
        "{out}"
    );
}

#[test]
fn a_mistake_is_shown_with_its_place_and_costs_only_its_key() {
    let studio = project();
    for (mistake, message) in [
        (
            "smaples = \"x\"",
            "2:1: there is no setting `smaples`; did you mean `samples`?",
        ),
        (
            "midi_in = \"x\"",
            "2:1: there is no setting `midi_in`; did you mean `midi-in`?",
        ),
        (
            "rate = 12",
            "2:8: `rate` is passed over: 12 is not in 8000..=384000",
        ),
        (
            "rate = [1, 2]",
            "2:8: `rate` is passed over: it takes one value",
        ),
        (
            "bits = 8",
            "2:8: `bits` is passed over: it must be one of 16, 24, 32",
        ),
        (
            "plain = \"yes\"",
            "2:9: `plain` is passed over: it must be `true` or `false`",
        ),
        (
            "samples = \"gone\"",
            "2:11: `samples` is passed over: cannot read ",
        ),
        (
            "boot = \"late\"",
            "2:8: `boot` is passed over: cannot read ",
        ),
        ("dialect = mixed", "2:11: string values must be quoted"),
        ("device = “USB”", "2:10: curly quotes are not quotes here"),
        ("-- my settings", "a setting is written `key = value`"),
        ("samples = [\"late\"", "2:18: unclosed array"),
        ("cycles = 3", "2:1: `cycles` is already set at "),
        (
            "output = \"x.wav\"",
            "2:1: `--output` is only for the command line",
        ),
        (
            "rendr.bits = 16",
            "`rendr` is no command; did you mean `render`?",
        ),
        ("query.bits = 16", "`query` has no setting `bits`"),
    ] {
        studio.write(PROJECT, format!("cycles = 1\n{mistake}\nseconds = 0.25\n"));
        let outcome = studio
            .run(&["render", "set/late/a.tidal", "-o", "out.wav"])
            .succeeded();
        assert!(outcome.err.contains(message), "{mistake}: {}", outcome.err);
        assert!(
            outcome.err.contains("wrote 0.25 s"),
            "{mistake}: {}",
            outcome.err
        );
        studio.run(&["settings", "set"]).assert_fails(1, message);
    }
}

#[test]
fn one_missing_folder_leaves_the_others_of_its_list() {
    let studio = project();
    studio.write(PROJECT, "samples = [\"gone\", \"Drum Kits/new\"]\n");
    let outcome = studio
        .run(&["check", "--sounds", "set/late/a.tidal"])
        .succeeded();
    assert!(outcome.err.contains("1:11: cannot read "), "{outcome:?}");
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let studio = project();
    let with = |path: &str| format!("# café\nsamples = {path}\ndialect = 0.9\n");
    let plain = with("\"Drum Kits/new\"");
    studio.write(PROJECT, &plain);
    let expected = holding(&studio);
    assert_eq!(expected.len(), 2);
    let marked = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let paths = [
        r#""Drum Kits\new""#,
        r#""Drum Kits\\new""#,
        r#"'Drum Kits\new'"#,
        r#"".\drum kits\NEW\""#,
        r#""late\..\Drum Kits\new""#,
    ];
    let encodings = [
        marked.clone().into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ];
    for bytes in encodings
        .into_iter()
        .chain(paths.map(|path| Vec::from(with(path))))
    {
        studio.write(PROJECT, &bytes);
        assert_eq!(holding(&studio), expected, "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_project_cannot_write_files_or_reach_other_machines() {
    let studio = project();
    for key in [
        "record = \"take.wav\"",
        "stems = \"stems\"",
        "setup.folder = \"links\"",
        "link = true",
        "allow-remote = true",
        "listen = \"0.0.0.0:6010\"",
        "serve.listen = \"0.0.0.0:57120\"",
        "superdirt = \"192.0.2.1:57120\"",
        "superdirt = \"example.org:57120\"",
    ] {
        studio.write(PROJECT, key);
        studio
            .run(&["settings", "set"])
            .assert_fails(1, "a project cannot");
        assert!(holding(&studio).is_empty(), "{key}");
        studio.write(PROJECT, "");
        studio.write(OWN, key);
        assert_eq!(holding(&studio).len(), 1, "{key}");
        studio.write(OWN, "");
    }
    studio.write(
        PROJECT,
        "listen = 6011\nsuperdirt = \"localhost:57120\"\nlink = false\nstems = \"stems\"",
    );
    assert_eq!(holding(&studio).len(), 3);
    frames(&studio, &["--cycles", "1"]);
    assert!(!studio.path("set/stems").exists());
}

#[test]
fn a_key_that_has_no_bearing_on_a_run_is_no_fault() {
    let studio = project();
    studio.write(
        "tidal-synth.toml",
        "samples = \"banks\"\nrate = 44100\nbits = 16\nliteral = true\n",
    );
    studio.write("BootTidal.hs", "");
    for command in [
        &["render", "set/late/a.tidal", "-o", "out.mid"][..],
        &["draw", "set/late/a.tidal", "-o", "out.svg"],
        &["query", "--expr", "s \"bd\""],
        &["check", "set/late/a.tidal"],
        &["--no-settings", "check", "set/late/a.tidal"],
    ] {
        let outcome = studio.run(command).succeeded();
        assert!(!outcome.err.contains("toml"), "{outcome:?}");
    }
}

#[test]
fn keys_that_cannot_go_together_are_named() {
    let studio = project();
    studio.write(OWN, "device = \"USB\"\n");
    studio.write(PROJECT, "superdirt = \"127.0.0.1:57120\"\n");
    let outcome = studio.run(&["settings", "set"]).succeeded();
    assert!(
        outcome
            .err
            .contains("`device` is passed over, since it cannot go with `superdirt`"),
        "{outcome:?}"
    );
}

#[test]
fn each_piece_is_checked_with_its_own_project() {
    let studio = Studio::new();
    for (folder, name) in [("one", "twice"), ("two", "thrice")] {
        studio.write(
            &format!("{folder}/tidal-synth.toml"),
            "boot = \"mine.hs\"\nnonsense = 1\n",
        );
        studio.write(&format!("{folder}/mine.hs"), format!("{name} = fast 2\n"));
        studio.write(
            &format!("{folder}/a.tidal"),
            format!("d1 $ {name} $ s \"bd\"\n"),
        );
    }
    let outcome = studio
        .run(&["check", "one/a.tidal", "two/a.tidal", "one/a.tidal"])
        .succeeded();
    assert_eq!(outcome.err.matches("no setting `nonsense`").count(), 2);
}

#[test]
fn an_editor_gets_the_settings_of_the_folder_that_it_starts_in() {
    let studio = Studio::new();
    studio.write("tidal-synth.toml", "boot = \"setup/mine.hs\"\n");
    studio.write(
        "setup/mine.hs",
        "tidal <- mkTidal\n\nanswer = 42 :: Int\n\nbroken = nowhere\n",
    );
    let outcome = studio
        .run(&["repl", "-XOverloadedStrings", "-e", "answer"])
        .succeeded();
    assert_eq!((&*outcome.out, &*outcome.err), ("42\n", ""));
}
