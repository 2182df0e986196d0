//! The stage view on a pseudo-terminal: taking it, giving it back, and not waiting for it.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use nix::pty::{Winsize, openpty};
use nix::sys::termios::{FlowArg, LocalFlags, tcflow, tcgetattr};

use crate::running::Running;
use crate::studio::{PROGRAM, Studio};

const PATIENCE: Duration = Duration::from_secs(60);
const ENTER: &str = "\x1b[?1049h";
const LEAVE: &str = "\x1b[?1049l\x1b[?25h";
const PIECE: &str = "d1 $ s \"bd sn\"\n\nd2 $ nonsense\n";

struct OnTerminal {
    child: Child,
    keyboard: File,
    terminal: File,
    output: Receiver<Vec<u8>>,
    /// What has been written since the last thing that was waited for.
    unread: Vec<u8>,
}

impl OnTerminal {
    fn start(studio: &Studio, term: &str, options: &[&str]) -> Self {
        studio.write("a.tidal", PIECE);
        Self::run(studio, term, &[&["a.tidal"], options].concat())
    }

    fn run(studio: &Studio, term: &str, arguments: &[&str]) -> Self {
        let size = Winsize {
            ws_row: 24,
            ws_col: 80,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        let ends = openpty(&size, None).unwrap();
        let (keyboard, terminal) = (File::from(ends.master), File::from(ends.slave));
        let copy = || terminal.try_clone().unwrap();
        // In a session of its own, it cannot find the terminal that the tests run on.
        let mut command = studio.command("setsid");
        command.arg(PROGRAM).args(arguments).env("TERM", term);
        let child = command
            .stdin(copy())
            .stdout(copy())
            .stderr(copy())
            .spawn()
            .unwrap();
        let (sender, output) = mpsc::channel();
        let mut display = keyboard.try_clone().unwrap();
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = display.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        Self {
            child,
            keyboard,
            terminal,
            output,
            unread: Vec::new(),
        }
    }

    /// Returns what came before `text`.
    fn wait_for(&mut self, text: &str) -> String {
        let started = Instant::now();
        loop {
            let seen = String::from_utf8_lossy(&self.unread).into_owned();
            if let Some((before, after)) = seen.split_once(text) {
                self.unread = after.into();
                return before.into();
            }
            assert!(started.elapsed() < PATIENCE, "no {text:?} in {seen:?}");
            (self.unread).extend(self.output.recv_timeout(PATIENCE).unwrap_or_default());
        }
    }

    fn is_raw(&self) -> bool {
        let modes = tcgetattr(&self.terminal).unwrap().local_flags;
        !modes.contains(LocalFlags::ICANON | LocalFlags::ECHO)
    }

    fn signal(&self, signal: &str) {
        let id = self.child.id().to_string();
        let kill = Command::new("sh")
            .args(["-c", "kill $0 $1", signal, &id])
            .status();
        assert!(kill.unwrap().success());
    }

    fn status(&mut self) -> Option<i32> {
        wait_until(|| self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code()
    }
}

impl Drop for OnTerminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn wait_until(mut is_done: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_done() {
        assert!(started.elapsed() < PATIENCE, "waited in vain");
        thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn the_code_of_a_journal_changes_on_the_stage() {
    let studio = Studio::new();
    studio.write("a.tidal", "setcps 2\n\nd1 $ s \"alpha\"\n");
    let mut running = Running::without_card(&studio, &["a.tidal", "--journal=a.journal"]);
    let journal = || fs::read_to_string(studio.path("a.journal")).unwrap_or_default();
    running.wait_until("a second", |_| journal().contains("seconds"));
    studio.write("a.tidal", "setcps 2\n\nd7 $ n \"0 1\" # s \"omega\"\n");
    running.wait_until("another", |_| journal().matches("seconds").count() > 1);
    running.end_with("INT");
    let mut stage = OnTerminal::run(&studio, "xterm", &["a.journal", "--listen=off"]);
    assert!(!stage.wait_for("alpha").contains("omega"));
    stage.wait_for("omega");
    assert_eq!(stage.status(), Some(0));
}

#[test]
fn a_set_ends_by_saying_where_its_journal_is() {
    let studio = Studio::new();
    let mut stage = OnTerminal::start(&studio, "xterm", &["--cycles=1/8", "--journal=a.journal"]);
    stage.wait_for(LEAVE);
    stage.wait_for("the journal of this set is a.journal");
}

#[test]
fn every_way_out_restores_the_terminal_and_leaves_the_error() {
    for way in ["qy", "\x03", "-INT", "-TERM", "-HUP"] {
        let studio = Studio::new();
        let mut stage = OnTerminal::start(&studio, "xterm", &[]);
        stage.wait_for(ENTER);
        stage.wait_for("nonsense");
        assert!(stage.is_raw());
        match way.starts_with('-') {
            true => stage.signal(way),
            false => stage.keyboard.write_all(way.as_bytes()).unwrap(),
        }
        stage.wait_for(LEAVE);
        stage.wait_for("a.tidal:3:6");
        assert_eq!(stage.status(), Some(0), "{way:?}");
        assert!(!stage.is_raw(), "{way:?}");
    }
}

#[test]
fn a_second_interrupt_restores_the_terminal_too() {
    let studio = Studio::new();
    let mut stage = OnTerminal::start(&studio, "xterm", &[]);
    stage.wait_for(ENTER);
    stage.keyboard.write_all(b"\x03\x03").unwrap();
    stage.wait_for(LEAVE);
    assert_eq!(stage.status(), Some(130));
    assert!(!stage.is_raw());
}

#[test]
fn a_failure_to_start_is_printed_after_its_causes() {
    let studio = Studio::new();
    let mut stage = OnTerminal::start(&studio, "xterm", &["--record", "absent/out.wav"]);
    assert!(stage.wait_for("cannot record").contains("a.tidal:3:6"));
    assert_eq!(stage.status(), Some(1));
}

#[test]
fn plain_and_a_dumb_terminal_give_log_lines() {
    for (term, options) in [("xterm", &["--plain"][..]), ("dumb", &[])] {
        let studio = Studio::new();
        let mut log = OnTerminal::start(&studio, term, options);
        let before = log.wait_for("following a.tidal");
        assert!(before.contains("stream 1 plays line 1\r\n") && !before.contains(ENTER));
        assert!(!log.is_raw());
    }
}

#[test]
fn saves_are_followed_while_the_terminal_takes_no_output() {
    for (options, sign) in [(&[][..], ENTER), (&["--plain"], "following")] {
        let studio = Studio::new();
        let options = [options, &["--record", "out.wav", "--samples", "banks"]].concat();
        let mut stage = OnTerminal::start(&studio, "xterm", &options);
        stage.wait_for(sign);
        tcflow(&stage.terminal, FlowArg::TCOOFF).unwrap();
        let ends_in_silence = || {
            let recording = fs::read(studio.path("out.wav")).unwrap();
            // Over two seconds, which is more than a cycle.
            let mut end = recording.iter().rev().take(800_000);
            recording.len() > 800_000 && end.all(|&byte| byte == 0)
        };
        studio.write("a.tidal", "d1 $ silence\n");
        wait_until(ends_in_silence);
        studio.write("a.tidal", "d1 $ s \"stairs*4\"\n");
        wait_until(|| !ends_in_silence());
    }
}

#[test]
fn pasted_text_presses_no_keys() {
    let studio = Studio::new();
    let mut stage = OnTerminal::start(&studio, "xterm", &[]);
    stage.wait_for("\x1b[?2004h");
    let paste = b"\x1b[200~\x03\x03\x1b[201~";
    stage.keyboard.write_all(paste).unwrap();
    stage.keyboard.write_all(b"?").unwrap();
    assert!(!stage.wait_for("Ctrl-L").contains(LEAVE));
}

#[test]
fn another_terminal_can_watch_and_work_it_and_leave_it_playing() {
    let studio = Studio::new();
    studio.write("a.tidal", PIECE);
    let mut playing = Running::without_card(&studio, &["a.tidal"]);
    playing.wait_for("following");
    studio.run(&["stage"]).assert_fails(1, "needs a terminal");
    let list = || studio.run(&["send", "list"]).succeeded().out;
    for way in ["qy", "\x03", "-TERM", "the end"] {
        let mut stage = OnTerminal::run(&studio, "xterm", &["stage"]);
        stage.wait_for("nonsense");
        studio.run(&["send", "d1 $ s \"arpy\""]).succeeded();
        wait_until(|| list().contains("arpy"));
        stage.keyboard.write_all(b"[").unwrap();
        stage.wait_for("back:");
        wait_until(|| !list().contains("arpy") || way != "qy");
        match way {
            "-TERM" => stage.signal(way),
            "the end" => assert_eq!(playing.end_with("INT"), Some(0)),
            keys => stage.keyboard.write_all(keys.as_bytes()).unwrap(),
        }
        stage.wait_for(LEAVE);
        assert_eq!((stage.status(), stage.is_raw()), (Some(0), false), "{way}");
    }
}
