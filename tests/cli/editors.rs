//! `setup`, and what each editor's plug-in then does, on the virtual sound card.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::symlink;

use crate::audio::{Audio, RATE, clicks};
use crate::running::{Running, WITH_SOUND_CARD, undisturbed};
use crate::studio::{Outcome, PROGRAM, Studio};

const FOLDER: &str = "home/data/tidal-synth/editors";

/// Runs its arguments on a terminal.
const TERMINAL: &str = "python3 -c 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))'";

/// Starts a shell command, in which `$GHCI` is the link. It writes to `out`, and reads what is
/// written to the file that is returned.
fn start(studio: &Studio, command: &str) -> (Running, File) {
    studio.run(&["setup", "vim"]).succeeded();
    studio.write("older-boot.hs", include_str!("transcripts/older-boot.hs"));
    studio.write("region.hs", "main = do\n  d1 $ s \"click*7\" # pan 0\n");
    studio.write("out", "");
    assert!(
        studio
            .command("mkfifo")
            .arg("in")
            .status()
            .unwrap()
            .success()
    );
    let command = format!("exec <in >out env {command} --samples banks --lookahead 0.3");
    let running = Running::start(
        studio,
        studio
            .command(WITH_SOUND_CARD)
            .env("GHCI", studio.path(FOLDER).join("ghci"))
            .env("TERM", "xterm")
            .args(["card.wav", "sh", "-c", &command]),
    );
    (running, File::create(studio.path("in")).unwrap())
}

fn out(studio: &Studio) -> String {
    String::from_utf8_lossy(&studio.read("out")).into_owned()
}

fn wait_for_clicks(running: &mut Running, count: usize) {
    let before = clicks(&running.heard().left).len();
    running.wait_until("clicks", |running| {
        clicks(&running.heard().left).len() >= before + count
    });
}

/// Up to `-- later` a transcript starts seven clicks a second, and after it stops them.
fn replay(command: &str, transcript: &str, line_end: &str) {
    let (starts, stops) = transcript.split_once("-- later\n").unwrap();
    let (audio, said) = undisturbed(|studio| {
        let (mut running, mut input) = start(studio, command);
        let mut send = |text: &str| {
            for piece in text.replace('\n', line_end).as_bytes().chunks(64) {
                input.write_all(piece).unwrap();
            }
        };
        send(starts);
        wait_for_clicks(&mut running, 10);
        send(stops);
        running.wait_until("a second of silence", |running| {
            let heard = running.heard().left;
            heard.len() > clicks(&heard).last().unwrap() + RATE
        });
        send(":quit\n");
        assert_eq!(running.wait_for_exit(), Some(0));
        let said = out(studio) + &running.log();
        (running, (Audio::read(&studio.path("card.wav")), said))
    });
    assert!(
        said.contains("pan :: Pattern Double -> ControlPattern"),
        "{said}"
    );
    assert!(!said.contains("error"), "{said}");
    assert!(clicks(&audio.right).is_empty());
    // The first click may come before the tempo has changed.
    for pair in clicks(&audio.left)[1..].windows(2) {
        assert!((pair[1] - pair[0]).abs_diff(RATE / 7) <= 1, "{pair:?}");
    }
}

#[test]
fn vs_code_writes_the_boot_file_and_wraps_everything() {
    let boot = include_str!("../../src/setup/BootTidal.hs");
    let transcript = format!("{boot}{}", include_str!("transcripts/vscode.txt"));
    replay("$GHCI", &transcript, "\r\n");
}

#[test]
fn pulsar_names_a_script() {
    replay("$GHCI", include_str!("transcripts/pulsar.txt"), "\n");
}

#[test]
fn vim_types_tabs_and_returns_into_a_terminal() {
    let command = format!("{TERMINAL} $GHCI -XOverloadedStrings -ghci-script=older-boot.hs -v0");
    replay(&command, include_str!("transcripts/vim.txt"), "\r");
}

#[test]
fn emacs_loads_a_region_on_a_dumb_terminal() {
    let command = format!("TERM=dumb {TERMINAL} $GHCI");
    replay(&command, include_str!("transcripts/emacs.txt"), "\n");
}

#[test]
fn flok_gives_the_boot_file_as_a_flag() {
    let command = format!("$GHCI -ghci-script {FOLDER}/BootTidal.hs");
    replay(&command, include_str!("transcripts/flok.txt"), "\n");
}

#[test]
fn the_music_outlasts_ctrl_c_and_errors_and_its_recording_is_completed() {
    let studio = Studio::new();
    let (mut running, mut input) = start(&studio, "$GHCI --record take.wav");
    writeln!(
        input,
        "d1 $ s \"click*7\"\nd1 $ s \"click [\"\nd2 $ s \"~ clack\""
    )
    .unwrap();
    running.wait_for("input:1:");
    // The player finds this out, and no more input comes.
    running.wait_for("clack");
    running.signal("INT");
    wait_for_clicks(&mut running, 7);
    assert_eq!(running.end_with("TERM"), Some(0));
    assert!(clicks(&Audio::read(&studio.path("take.wav")).left).len() >= 7);
    assert!(out(&studio).contains("SuperDirt"));
}

#[test]
fn instruments_and_effects_can_be_typed_before_and_after_the_music_starts() {
    let studio = Studio::new();
    let (mut running, mut input) = start(&studio, "$GHCI");
    let mut enter = |line: &str, level: f32| {
        writeln!(input, "{line}").unwrap();
        running.wait_until(line, |running| running.heard().left.contains(&level));
    };
    enter(
        "instrument \"dc\" 0.5\nd1 $ s \"dc*8\" # pF \"more\" 1 # pan 0 # amp 0.25",
        0.125,
    );
    enter("effect \"more\" (* 3)", 0.375);
}

#[test]
fn a_terminal_keeps_history() {
    let studio = Studio::new();
    for keys in ["length \"abc\" * 111\r", "\x1b[A\r"] {
        let (mut running, mut input) = start(&studio, &format!("{TERMINAL} $GHCI"));
        running.wait_until("the prompt", |_| out(&studio).contains("tidal> "));
        input.write_all(keys.as_bytes()).unwrap();
        running.wait_until("the answer", |_| {
            (out(&studio).split_once("333")).is_some_and(|(_, rest)| rest.contains("tidal> "))
        });
        input.write_all(b"\x04").unwrap();
        assert_eq!(running.wait_for_exit(), Some(0));
        fs::remove_file(studio.path("in")).unwrap();
    }
}

#[test]
fn the_links_answer_what_editors_ask_first() {
    let studio = Studio::new();
    let folder = studio.path(FOLDER).display().to_string();
    for editor in ["vscode", "pulsar", "vim", "neovim", "emacs", "flok"] {
        let setting = studio.run(&["setup", editor]).succeeded().out;
        assert!(setting.contains(&format!("{folder}/ghci")), "{setting}");
    }
    for (question, answer) in [
        (
            "ghc-pkg field tidal data-dir",
            format!("data-dir: {folder}\n"),
        ),
        ("ghci -e Paths_tidal.getDataDir", format!("\"{folder}\"\n")),
        ("ghci --numeric-version", "9.4.8\n".into()),
        (
            "ghci -package tidal -Wall +RTS -N -RTS -e even\\ 2",
            "True\n".into(),
        ),
    ] {
        let command = format!("{folder}/{question}");
        let output = studio
            .command("sh")
            .args(["-c", &command])
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        assert_eq!(String::from_utf8(output.stdout).unwrap(), answer);
    }
}

#[test]
fn setup_replaces_only_its_own_links() {
    let studio = Studio::new();
    let setup = || studio.run(&["setup", "vim", "--folder", "banks"]);
    studio.write("banks/BootTidal.hs", "mine");
    studio.write("banks/ghc-pkg", "theirs");
    setup().assert_fails(1, "ghc-pkg is not tidal-synth's");
    assert_eq!(studio.read("banks/ghc-pkg"), b"theirs");
    assert!(!studio.path("banks/ghci").exists());

    fs::remove_file(studio.path("banks/ghc-pkg")).unwrap();
    symlink("/moved/tidal-synth", studio.path("banks/ghci")).unwrap();
    setup().succeeded();
    assert!(same_file::is_same_file(studio.path("banks/ghci"), PROGRAM).unwrap());
    assert_eq!(studio.read("banks/BootTidal.hs"), b"mine");
}

#[test]
fn setup_avoids_folders_that_would_do_harm() {
    let studio = Studio::new();
    (studio.run(&["setup", "vscode", "--folder", "my $links"])).assert_fails(1, "has a sign");
    let setup = |name: &str, value: &str| {
        let mut command = studio.command(PROGRAM);
        command
            .env(name, studio.path(value))
            .args(["setup", "vscode"]);
        command.output().unwrap()
    };
    assert!(String::from_utf8_lossy(&setup("PATH", FOLDER).stderr).contains("is on your PATH"));
    assert_eq!(studio.files(), ["banks"]);
    assert!(
        setup("XDG_DATA_HOME", "Application Support")
            .status
            .success()
    );
    assert!(
        studio
            .path("home/.local/share/tidal-synth/editors/ghci")
            .exists()
    );
}

#[test]
fn in_a_home_with_a_space_the_settings_start_the_links() {
    let studio = Studio::new();
    let run = |program: &str, arguments: &[&str]| {
        let mut command = studio.command(program);
        let home = studio.path("First O'Last");
        command.env("HOME", home).env_remove("XDG_DATA_HOME");
        Outcome::of(command.args(arguments)).succeeded().out
    };
    let in_shell = |command: &str| run("sh", &["-c", command]);
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();

    let settings = json(&format!("{{{}}}", run(PROGRAM, &["setup", "vscode"])));
    let ghci = settings["tidalcycles.ghciPath"].as_str().unwrap();
    let folder = ghci.strip_suffix("ghci").unwrap();
    let answer = in_shell(&format!("{folder}ghc-pkg field tidal data-dir"));
    assert!(answer.ends_with("/First O'Last/.local/share/tidal-synth/editors\n"));

    let ghci = run(PROGRAM, &["setup", "pulsar"]);
    assert_eq!(run(ghci.trim_end(), &["--numeric-version"]), "9.4.8\n");

    let extra = run(PROGRAM, &["setup", "flok"]).replace("--extra", "printf %s");
    let options = json(&in_shell(&extra));
    let [ghci, boot] = ["ghci", "bootScript"].map(|key| options[key].as_str().unwrap());
    let command = format!("{ghci} --listen off -ghci-script {boot} -e 'oPort editorTarget'");
    assert!(in_shell(&command).contains("6013\n"));
}

#[test]
fn the_first_releases_boot_file_is_brought_up_to_date_unless_it_was_changed() {
    let (studio, first) = (Studio::new(), include_str!("../../src/setup/first-boot.hs"));
    for (old, is_replaced) in [(first, true), (&first.replace("6010", "6011"), false)] {
        studio.write("banks/BootTidal.hs", old);
        (studio.run(&["setup", "pulsar", "--folder", "banks"])).succeeded();
        let new = String::from_utf8(studio.read("banks/BootTidal.hs")).unwrap();
        assert_eq!(new.contains("/editor/highlights"), is_replaced);
    }
}
