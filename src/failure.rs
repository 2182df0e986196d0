//! The ways in which a command ends badly, and their exit statuses.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::terminal;

/// The exit status that shells give a program ended by Ctrl-C.
pub(crate) const INTERRUPTED: u8 = 130;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The input was at fault.
    Input(String),
    /// The input was at fault, and the reason has been shown.
    Shown,
    /// The command line asks for something impossible.
    Usage(String),
    /// Ctrl-C came before the work was done.
    Interrupted,
    /// Whoever read standard output has all that they want.
    OutputClosed,
}

impl Failure {
    /// A file could not be read or written: `verb` says which.
    pub(crate) fn file(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::Input(format!(
            "cannot {verb} {}: {}",
            path.display(),
            reason(error)
        ))
    }

    /// Adds what to do next.
    pub(crate) fn advising(self, advice: &str) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{message}; {advice}")),
            other => other,
        }
    }

    /// Standard output could not be written.
    pub(crate) fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::Input(format!("cannot write the results: {}", reason(&error))),
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        if let Self::Input(message) | Self::Usage(message) = &self {
            terminal::error(message);
        }
        ExitCode::from(match self {
            Self::OutputClosed => 0,
            Self::Input(_) | Self::Shown => 1,
            Self::Usage(_) => 2,
            Self::Interrupted => INTERRUPTED,
        })
    }
}

/// The system's words for an error, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}
