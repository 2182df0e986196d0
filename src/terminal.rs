//! Messages for a person. They go to standard error, and control characters in them are escaped.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use tidal_host::Notice;
use tidal_lang::Diagnostic;

pub(crate) fn say(message: impl Display) {
    line(&printable(&message.to_string()));
}

pub(crate) fn error(message: impl Display) {
    labelled("error", "1;31", message);
}

pub(crate) fn warning(message: impl Display) {
    labelled("warning", "1;33", message);
}

pub(crate) fn diagnostic(diagnostic: &Diagnostic) {
    line(diagnostic.render(colour()).trim_end());
}

pub(crate) fn notice(notice: &Notice) {
    notice.cause().into_iter().for_each(diagnostic);
    match notice {
        _ if notice.cause().is_some() => say(notice),
        _ if !notice.is_warning() => notice.to_string().lines().for_each(say),
        _ => warning(notice),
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

fn labelled(label: &str, style: &str, message: impl Display) {
    let message = printable(&message.to_string());
    if colour() {
        line(&format!("\x1b[{style}m{label}\x1b[0m: {message}"));
    } else {
        line(&format!("{label}: {message}"));
    }
}

fn colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|value| value != "dumb")
}

/// A closed standard error is no reason to stop the music, as `eprintln!` would.
fn line(text: &str) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}
