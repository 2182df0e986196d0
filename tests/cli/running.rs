//! The program while it plays. Tests wait for what it says or sounds, never for a fixed time.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use crate::audio::Audio;
use crate::studio::{PROGRAM, Studio};

pub(crate) const WITH_SOUND_CARD: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/with-sound-card");
const PATIENCE: Duration = Duration::from_secs(60);
const OPTIONS: [&str; 3] = ["--lookahead=0.3", "--samples=banks", "--listen=off"];

pub(crate) struct Running {
    child: Child,
    log: PathBuf,
    card: PathBuf,
    /// How much of the log has been waited for.
    seen: usize,
}

impl Running {
    pub(crate) fn without_card(studio: &Studio, arguments: &[&str]) -> Self {
        Self::start(
            studio,
            studio.command(PROGRAM).args(with_options(arguments)),
        )
    }

    pub(crate) fn on_card(studio: &Studio, arguments: &[&str]) -> Self {
        Self::on_card_after(studio, "true", arguments)
    }

    /// First runs `prelude` in a shell that has the card's environment.
    pub(crate) fn on_card_after(studio: &Studio, prelude: &str, arguments: &[&str]) -> Self {
        let mut command = studio.command(WITH_SOUND_CARD);
        command.args([
            "card.wav",
            "sh",
            "-c",
            &format!("{prelude} && exec \"$@\""),
            "sh",
            PROGRAM,
        ]);
        Self::start(studio, command.args(with_options(arguments)))
    }

    pub(crate) fn start(studio: &Studio, command: &mut Command) -> Self {
        Self::spawn(studio, command.stdin(Stdio::null()))
    }

    /// Gives its standard input too.
    pub(crate) fn typed_to(studio: &Studio, command: &mut Command) -> (Self, ChildStdin) {
        let mut running = Self::spawn(studio, command.stdin(Stdio::piped()));
        let input = running.child.stdin.take().unwrap();
        (running, input)
    }

    fn spawn(studio: &Studio, command: &mut Command) -> Self {
        let log = studio.path("log");
        command.stderr(File::create(&log).unwrap());
        Self {
            child: command.spawn().unwrap(),
            log,
            card: studio.path("card.wav"),
            seen: 0,
        }
    }

    pub(crate) fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    /// What the virtual card has played so far.
    pub(crate) fn heard(&self) -> Audio {
        Audio::so_far(&self.card)
    }

    /// Waits for a message after the one last waited for.
    #[track_caller]
    pub(crate) fn wait_for(&mut self, message: &str) {
        self.wait_until(message, |this| this.log()[this.seen..].contains(message));
        self.seen += self.log()[self.seen..].find(message).unwrap() + message.len();
    }

    #[track_caller]
    pub(crate) fn wait_until(&mut self, what: &str, mut done: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        while !done(self) {
            assert!(
                started.elapsed() < PATIENCE,
                "waited in vain for: {what}\n{}",
                self.log()
            );
            thread::sleep(Duration::from_millis(30));
        }
    }

    /// The exit status, or `None` after a signal.
    pub(crate) fn wait_for_exit(&mut self) -> Option<i32> {
        self.wait_until("the exit", |this| this.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code()
    }

    pub(crate) fn signal(&self, name: &str) {
        signal(name, &self.child.id().to_string());
    }

    pub(crate) fn end_with(&mut self, name: &str) -> Option<i32> {
        self.signal(name);
        self.wait_for_exit()
    }
}

/// A test that listens says where.
fn with_options<'a>(arguments: &[&'a str]) -> Vec<&'a str> {
    let listens = arguments.iter().any(|it| it.starts_with("--listen="));
    [arguments, &OPTIONS[..OPTIONS.len() - usize::from(listens)]].concat()
}

impl Drop for Running {
    fn drop(&mut self) {
        // The card's script passes this signal on, which it could not do with KILL.
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            signal("TERM", &self.child.id().to_string());
        }
    }
}

/// Gives the outcome of the first of three tries in which the machine did not stall.
pub(crate) fn undisturbed<T>(attempt: impl Fn(&Studio) -> (Running, T)) -> T {
    unless(machine_stalled, attempt)
}

/// Gives the outcome of the first of three tries whose log does not show that the card `stalled`.
pub(crate) fn unless<T>(stalled: fn(&str) -> bool, attempt: impl Fn(&Studio) -> (Running, T)) -> T {
    let mut log = String::new();
    for _ in 0..3 {
        let studio = Studio::new();
        let (running, outcome) = attempt(&studio);
        log = running.log();
        if !stalled(&log) {
            return outcome;
        }
    }
    panic!("the card dropped out in every try:\n{log}");
}

/// Only the card can tell. The look-ahead is longer than the card's patience, so a program that is
/// late while the card keeps time is at fault, and this panics.
pub(crate) fn machine_stalled(log: &str) -> bool {
    let card_stalled = card_stalled(log);
    let was_late = log.contains("started late") || log.contains("fell behind");
    assert!(
        card_stalled || !was_late,
        "the program was late, and the card was not:\n{log}"
    );
    card_stalled
}

pub(crate) fn card_stalled(log: &str) -> bool {
    log.contains("with-sound-card: dropout")
}

pub(crate) fn signal(name: &str, process: &str) {
    Command::new("sh")
        .args(["-c", r#"kill -s "$0" "$1""#, name, process])
        .status()
        .unwrap();
}
