//! Messages for a person. They go to standard error, and control characters in them are escaped.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, PoisonError};

use tidal_host::Notice;
use tidal_lang::{Diagnostic, Section, StreamId};

use crate::spool::Channel;

/// Who else gets every message, and whether that is in place of standard error.
static LISTENER: Mutex<Option<(Sender<Message>, bool)>> = Mutex::new(None);

/// A message on its way. Its text is not escaped yet.
#[derive(Clone)]
pub(crate) enum Message {
    Remark(String),
    Warning(String),
    Error(String),
    Diagnostic(Diagnostic, Subject),
}

/// What a diagnostic is about: the text as it was read, or something that failed while it played.
#[derive(Clone, PartialEq)]
pub(crate) enum Subject {
    Text,
    Stream(StreamId),
    All,
    Section(Section),
    Once,
}

impl Message {
    pub(crate) fn print(&self) {
        match self {
            Self::Remark(text) => line(&printable(text)),
            Self::Warning(text) => labelled("warning", "1;33", text),
            Self::Error(text) => labelled("error", "1;31", text),
            Self::Diagnostic(diagnostic, _) => line(diagnostic.render(colour()).trim_end()),
        }
    }

    pub(crate) fn send(self) {
        let listener = LISTENER
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        if !listener
            .is_some_and(|(listener, is_alone)| listener.send(self.clone()).is_ok() && is_alone)
        {
            self.print();
        }
    }
}

/// While the receiver lives it gets every message, and nobody who sends one waits. If it is to have them
/// `alone`, they are not printed.
pub(crate) fn overhear(alone: bool) -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    *LISTENER.lock().unwrap_or_else(PoisonError::into_inner) = Some((sender, alone));
    receiver
}

pub(crate) fn say(message: impl Display) {
    Message::Remark(message.to_string()).send();
}

pub(crate) fn error(message: impl Display) {
    Message::Error(message.to_string()).send();
}

pub(crate) fn warning(message: impl Display) {
    Message::Warning(message.to_string()).send();
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) {
    Message::Diagnostic(diagnostic.clone(), Subject::Text).send();
}

pub(crate) fn notice(notice: &Notice) {
    messages_of(notice).into_iter().for_each(Message::send);
}

pub(crate) fn messages_of(notice: &Notice) -> Vec<Message> {
    let text = notice.to_string();
    match notice.cause() {
        _ if notice.is_total() => Vec::new(),
        Some(cause) => vec![
            Message::Diagnostic(cause.clone(), subject(notice)),
            Message::Remark(text),
        ],
        None if notice.is_warning() => vec![Message::Warning(text)],
        None => Vec::from_iter(text.lines().map(|line| Message::Remark(line.into()))),
    }
}

fn subject(notice: &Notice) -> Subject {
    match notice {
        Notice::StreamFailed { stream, .. } | Notice::TransitionFailed { stream, .. } => {
            Subject::Stream(stream.clone())
        }
        Notice::AllFailed(_) => Subject::All,
        Notice::SectionFailed { section, .. } => Subject::Section(*section),
        _ => Subject::Once,
    }
}

/// Asks a question whose usual answer is yes. Where nobody can answer, the answer is no.
pub(crate) fn confirm(question: &str) -> bool {
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return false;
    }
    let _ = write!(io::stderr(), "{} [Y/n] ", printable(question));
    let mut answer = String::new();
    let answered = io::stdin()
        .read_line(&mut answer)
        .is_ok_and(|length| length > 0);
    answered && matches!(answer.trim().to_lowercase().as_str(), "" | "y" | "yes")
}

/// Whether a terminal would act on a character instead of showing it.
pub(crate) fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_control(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The same for a text of whole lines, each of which gets its break.
pub(crate) fn printable_lines(text: &str) -> String {
    let lines = text.strip_suffix('\n').unwrap_or(text).split('\n');
    lines.map(|line| printable(line) + "\n").collect()
}

fn labelled(label: &str, style: &str, message: &str) {
    let message = printable(message);
    if colour() {
        line(&format!("\x1b[{style}m{label}\x1b[0m: {message}"));
    } else {
        line(&format!("{label}: {message}"));
    }
}

pub(crate) fn colour() -> bool {
    has_colour(&io::stderr())
}

pub(crate) fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|value| value != "dumb")
}

fn line(text: &str) {
    Channel::Error.write(&format!("{text}\n"));
}
