//! Finds the programs that are running, and talks to one.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fmt, fs, io};

use clap::Args;

use super::folder;
use crate::failure::{self, Failure};
use crate::protocol::{About, Answer, Ask, Line, Task, UnixStream};

/// The longest wait for a program to say what it is. One that is suspended never does.
const BRIEF: Duration = Duration::from_secs(1);
/// The longest wait for code to be run, which may be behind other code.
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub(crate) struct Program {
    socket: PathBuf,
    pub about: About,
}

#[derive(Args)]
pub(crate) struct Choice {
    /// Which one, if several are running: its number, or part of its file's name or its folder's
    #[arg(long, value_name = "WHICH")]
    program: Option<String>,
}

impl Choice {
    pub(crate) fn find(&self) -> Result<Program, Failure> {
        let running = Program::running();
        let Some(wanted) = &self.program else {
            return Program::only(running).map_err(Failure::Input);
        };
        let by_number = running
            .iter()
            .find(|it| it.about.process.to_string() == *wanted);
        let by_name = running.iter().filter(|it| it.place().contains(wanted));
        match by_number.map_or(Vec::from_iter(by_name.cloned()), |it| vec![it.clone()]) {
            none if none.is_empty() && !running.is_empty() => Err(Failure::Input(format!(
                "no program that is running goes by `{wanted}`; there are {}",
                listed(&running)
            ))),
            fitting => Program::only(fitting).map_err(Failure::Input),
        }
    }
}

impl Program {
    /// The sockets of programs that were killed are removed.
    pub(crate) fn running() -> Vec<Self> {
        let folder = folder::path();
        let reach = |socket: PathBuf| {
            let about = ask(&socket, &Ask::About, Some(BRIEF)).and_then(|mut line| line.receive());
            if about
                .as_ref()
                .is_err_and(|it| it.kind() == io::ErrorKind::ConnectionRefused)
                && is_old(&socket)
            {
                let _ = fs::remove_file(&socket);
            }
            Some(Self {
                about: about.ok()?,
                socket,
            })
        };
        let sockets = folder::check(&folder).map_or(Vec::new(), |()| folder::sockets_in(&folder));
        sockets.into_iter().filter_map(reach).collect()
    }

    /// The one that must be meant. Some editors keep a second prompt, which plays nothing.
    pub(crate) fn only(mut running: Vec<Self>) -> Result<Self, String> {
        if running.iter().any(|it| it.about.has_player) {
            running.retain(|it| it.about.has_player);
        }
        match running.len() {
            0 => Err(
                "nothing is running: start `tidal-synth FILE` or `tidal-synth repl` first".into(),
            ),
            1 => Ok(running.remove(0)),
            _ => Err(format!(
                "several are running, so choose with `--program`: {}",
                listed(&running)
            )),
        }
    }

    /// Its piece, or the folder of its prompt.
    pub(crate) fn place(&self) -> &str {
        self.about.file.as_ref().unwrap_or(&self.about.folder)
    }

    pub(crate) fn ask(&self, question: &Ask) -> io::Result<Line> {
        ask(&self.socket, question, None)
    }

    pub(crate) fn run(&self, task: Task) -> Result<Answer, String> {
        let answer =
            ask(&self.socket, &Ask::Do(task), Some(PATIENCE)).and_then(|mut line| line.receive());
        answer.map_err(|error| format!("{self} does not answer: {}", failure::reason(&error)))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let what = if self.about.file.is_some() {
            "playing"
        } else {
            "a prompt in"
        };
        write!(
            formatter,
            "{} ({what} {})",
            self.about.process,
            self.place()
        )
    }
}

fn ask(socket: &Path, question: &Ask, patience: Option<Duration>) -> io::Result<Line> {
    let mut line = Line::new(UnixStream::connect(socket)?);
    line.set_patience(patience, patience.unwrap_or(PATIENCE))?;
    line.send(question).map(|()| line)
}

/// A socket refuses for a moment while it is being made.
fn is_old(socket: &Path) -> bool {
    let age = socket
        .symlink_metadata()
        .and_then(|it| it.modified())
        .map(|it| it.elapsed());
    matches!(age, Ok(Ok(age)) if age > BRIEF)
}

fn listed(programs: &[Program]) -> String {
    Vec::from_iter(programs.iter().map(Program::to_string)).join(", ")
}
