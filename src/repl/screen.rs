//! Plug-ins show all of standard error as errors, so only errors and warnings go there.

use tidal_host::Notice;
use tidal_lang::Diagnostic;

use crate::spool::Channel;
use crate::terminal::{self, printable_lines};

pub(super) fn print(text: &str) {
    write(&printable_lines(text));
}

pub(super) fn write(text: &str) {
    Channel::Output.write(text);
}

pub(super) fn diagnostic(diagnostic: &Diagnostic) {
    match diagnostic.is_error() {
        true => terminal::diagnostic(diagnostic),
        false => print(&diagnostic.render(false)),
    }
}

pub(super) fn notice(notice: &Notice) {
    match notice.is_warning() {
        true => terminal::notice(notice),
        false => print(&notice.to_string()),
    }
}

/// A notice as whole lines, for the line editor to put above its prompt.
pub(super) fn notice_text(notice: &Notice) -> String {
    printable_lines(&match notice.cause() {
        Some(cause) => format!("{}\n{notice}", cause.render(false).trim_end()),
        None if notice.is_warning() => format!("warning: {notice}"),
        None => notice.to_string(),
    })
}
