//! The README and the manual: every code block runs, and every link leads somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::studio::{Outcome, PROGRAM, Studio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PROMPT: &str = "tidal> ";

/// Commands with these words would reach other programs, so their options are only parsed.
const OUTGOING: [&str; 8] = [
    "serve",
    " send ",
    "--input",
    "--superdirt",
    "--link",
    "--midi",
    "add dirt",
    "://",
];
/// The warnings that a piece gets when it is rendered in place of being played.
const FOR_PLAYING: [&str; 4] = [
    "no sound named `synth`",
    "no audio input",
    "no loop has been recorded",
    "over OSC only",
];
/// The SynthDef that the manual's module starts, and all of its start-up file.
const CHOP: &str = "SynthDef(\\chop2, { |out, rate, width| ReplaceOut.ar(out, In.ar(out, 2) * LFPulse.ar(rate, 0, width)) }).add;\n";

/// The set that the manual speaks of. Its 400 cycles pass in a moment.
const GIG: &str = r#"tidal-synth journal 1
start {"program":"tidal-synth","time":"2026-10-03 21:30:00 +02:00","piece":"piece.tidal","dialect":"today"}
text {"name":"piece.tidal","lines":1}
| setcps 500 >> d1 (slow 50 $ s "bd sn")
edit 1 {"does":{"save":"piece.tidal"},"now":"0","cps":0.575}
at 0 {"edit":1}
at 400 {"seconds":0.8}
"#;

fn pages() -> Vec<(PathBuf, String)> {
    let manual = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let paths = manual.map(|entry| entry.unwrap().path());
    (paths.chain([Path::new(ROOT).join("README.md")]))
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// Every fenced block, with its language.
fn all_blocks() -> Vec<(String, String)> {
    let pages = pages().into_iter().map(|(_, text)| text);
    let of_page = |text: String| {
        let fenced = text.split("\n```").skip(1).step_by(2);
        let parts = fenced.map(|block| block.split_once('\n').unwrap());
        Vec::from_iter(parts.map(|(language, code)| (language.into(), format!("{code}\n"))))
    };
    pages.flat_map(of_page).collect()
}

fn blocks(wanted: &str) -> Vec<String> {
    let found = all_blocks()
        .into_iter()
        .filter(|(language, _)| language == wanted);
    let found: Vec<String> = found.map(|(_, code)| code).collect();
    assert!(!found.is_empty());
    found
}

/// Runs a line in a shell, among the files that the manual speaks of.
fn shell(line: &str) -> Outcome {
    let studio = Studio::new();
    studio.write("piece.tidal", "d1 $ s \"bd:1 sn\"\n");
    studio.write("gig.journal", GIG);
    fs::create_dir_all(studio.path("docs/pictures")).unwrap();
    if line.contains(" import") {
        fs::create_dir_all(studio.path("home/.config/SuperCollider")).unwrap();
        studio.write("home/.config/SuperCollider/startup.scd", CHOP);
    }
    for folder in ["home/Dirt-Samples/bd", "home/Downloads/breaks"] {
        fs::create_dir_all(studio.path(folder)).unwrap();
        fs::copy(
            studio.path("banks/click/0.wav"),
            studio.path(folder).join("0.wav"),
        )
        .unwrap();
    }
    let line =
        (line.replacen("tidal-synth", "\"$0\"", 1)).replace(" examples/", " \"$1\"/examples/");
    let mut command = studio.command("sh");
    command
        .env_remove("XDG_DATA_HOME")
        .args(["-c", &line, PROGRAM, ROOT]);
    let mut outcome = Outcome::of(&mut command);
    outcome.out = (outcome.out).replace(studio.path("home").to_str().unwrap(), "/home/you");
    outcome
}

#[test]
fn every_block_is_of_a_kind_that_is_tested_or_is_no_code() {
    for (language, code) in all_blocks() {
        assert!(
            [
                "haskell",
                "sh",
                "console",
                "rust",
                "",
                "text",
                "toml",
                "supercollider"
            ]
            .contains(&&*language),
            "{code}"
        );
    }
}

#[test]
fn every_piece_is_free_of_errors_and_plays_what_it_names() {
    let studio = Studio::new();
    for code in blocks("haskell") {
        let checked = studio.run_on(&code, "check", &[]);
        assert_eq!(checked.status, 0, "{code}{}", checked.err);
        let played = studio.run(&[
            "render",
            "piece.tidal",
            "--seconds=1",
            "--rate=8000",
            "-o",
            "out.wav",
        ]);
        let mut warnings = played
            .err
            .lines()
            .filter(|line| line.starts_with("warning"));
        let is_expected = |line: &str| FOR_PLAYING.iter().any(|words| line.contains(words));
        assert!(warnings.all(is_expected), "{code}{}", played.err);
    }
}

#[test]
fn every_settings_file_is_free_of_mistakes() {
    for settings in blocks("toml") {
        let studio = Studio::new();
        for folder in ["home/Dirt-Samples", "breaks", "set"] {
            fs::create_dir_all(studio.path(folder)).unwrap();
        }
        studio.write("set/tidal-synth.toml", &settings);
        studio.run(&["settings", "set"]).succeeded();
    }
}

#[test]
fn every_block_of_sclang_is_carried_over() {
    for code in blocks("supercollider") {
        let studio = Studio::new();
        studio.write(
            "startup.scd",
            format!("~dirt = SuperDirt(2, s);\n{CHOP}{code}"),
        );
        let imported = studio.run(&["import", "startup.scd"]);
        assert_eq!(imported.status, 0, "{code}{}", imported.err);
        assert!(
            imported.out.contains("chop") && imported.out.contains("Not carried over: nothing"),
            "{}",
            imported.out
        );
    }
}

#[test]
fn every_command_works() {
    for line in blocks("sh").concat().lines() {
        let line = line.split(" # ").next().unwrap().trim();
        let words: Vec<&str> = line
            .split(' ')
            .skip_while(|word| word.contains('='))
            .collect();
        let line = match words[..] {
            ["cargo" | "git" | "cd" | "tar", ..] => continue,
            [script, ..] if Path::new(ROOT).join(script).is_file() => continue,
            _ if OUTGOING.iter().any(|words| line.contains(words)) => format!("{line} --help"),
            [_, file, ..] if file.ends_with(".tidal") => {
                format!("{line} --cycles=1/8 --listen=off")
            }
            [_, "play", ..] => format!("{line} --listen=off"),
            _ => line.into(),
        };
        let outcome = shell(&line);
        assert_eq!(outcome.status, 0, "{line}\n{}", outcome.err);
    }
}

#[test]
fn every_transcript_is_what_the_program_prints() {
    for block in blocks("console") {
        if block.starts_with(PROMPT) {
            let (typed, expected): (Vec<_>, Vec<_>) =
                block.lines().partition(|line| line.starts_with(PROMPT));
            let options = typed.iter().flat_map(|line| ["-e", &line[PROMPT.len()..]]);
            let outcome = Studio::new().run(&Vec::from_iter(["repl"].into_iter().chain(options)));
            assert_eq!(
                Vec::from_iter((outcome.out + &outcome.err).lines()),
                expected
            );
            continue;
        }
        for exchange in format!("\n{block}").split("\n$ ").skip(1) {
            let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let Outcome { out, err, .. } = shell(line);
            // A page may leave the messages out.
            let both = err + &out;
            assert!(
                [&out, &both]
                    .iter()
                    .any(|it| it.trim_end() == expected.trim_end()),
                "{line}\n{both}"
            );
        }
    }
}

#[test]
fn the_journal_that_shows_the_format_is_whole_and_plays() {
    let mut journals = blocks("text");
    journals.retain(|block| block.starts_with("tidal-synth journal "));
    let studio = Studio::new();
    studio.write("gig.journal", &journals[0]);
    let changes = studio.run(&["journals", "gig.journal"]).succeeded();
    assert!(
        changes.err.is_empty() && changes.out.contains("4.25"),
        "{changes:?}"
    );
}

#[test]
fn every_block_of_rust_is_quoted_from_the_source() {
    let files = walkdir::WalkDir::new(ROOT).into_iter();
    let files =
        files.filter_entry(|entry| !["target", ".git"].iter().any(|it| entry.file_name() == *it));
    let rust =
        (files.flatten()).filter(|file| file.path().extension().is_some_and(|it| it == "rs"));
    let bare = |text: &str| {
        text.replace("///", "")
            .replace("//!", "")
            .split_whitespace()
            .collect::<String>()
    };
    let source: String = rust
        .map(|file| bare(&fs::read_to_string(file.path()).unwrap()))
        .collect();
    for code in blocks("rust") {
        assert!(source.contains(&bare(&code)), "{code}");
    }
}

#[test]
fn each_form_of_mini_notation_is_the_same_as_what_its_row_says() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/mini-notation.md")).unwrap();
    let rows = page
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.strip_suffix("` |"));
    let pairs: Vec<_> = rows
        .map(|row| [row.split('`').next(), row.rsplit('`').next()])
        .collect();
    assert!(pairs.len() > 10);
    let studio = Studio::new();
    for pair in pairs {
        let [written, same] = pair.map(|code| {
            let code = format!("filterOnsets $ s $ {}", code.unwrap());
            studio
                .run(&["query", "--to=4", "--step=1", "--expr", &code])
                .succeeded()
                .out
        });
        assert_eq!(written, same, "{pair:?}");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| -> String {
        let kept = heading
            .chars()
            .filter(|&c| c.is_alphanumeric() || c == ' ' || c == '-');
        kept.collect::<String>()
            .trim()
            .to_lowercase()
            .replace(' ', "-")
    };
    for (path, text) in pages() {
        let prose = text.split('`').step_by(2).collect::<String>();
        let links = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let has_heading = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                target.exists() && (heading.is_empty() || has_heading()),
                "{path:?}: {link}"
            );
        }
    }
}

#[test]
fn the_help_of_every_command_ends_with_examples_that_parse() {
    let studio = Studio::new();
    let help = studio.run(&["--help"]).out;
    let listed = help.split("Commands:\n").nth(1).unwrap().lines();
    let commands = listed.map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help").chain([""]) {
        let help = shell(&format!("tidal-synth {command} --help")).out;
        let examples = help.split_once("Examples:\n").expect(command).1;
        for line in examples.lines().take_while(|line| !line.is_empty()) {
            let line = line.split(" > ").next().unwrap();
            assert_eq!(shell(&format!("{line} --help")).status, 0, "{line}");
        }
    }
}
