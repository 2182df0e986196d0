//! What the thread that reads input tells the prompt.

use std::sync::mpsc::Sender;

pub(super) enum Event {
    /// The lines that have arrived. Several that were pasted together count as one.
    Lines(Vec<String>),
    /// Ctrl-C.
    Interrupt,
    /// The line editor wants the names that are defined.
    Names(Sender<Vec<String>>),
    End,
}
