//! What the thread that reads input tells the prompt.

use std::sync::mpsc::Sender;

pub(super) enum Event {
    /// A line, or several that were pasted together.
    Line(String),
    /// Ctrl-C.
    Interrupt,
    /// The line editor wants the names that are defined.
    Names(Sender<Vec<String>>),
    End,
}
