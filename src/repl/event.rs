//! What the thread that reads input tells the prompt.

use std::sync::mpsc::Sender;

pub(super) enum Event {
    /// The lines that have arrived. Several that were pasted together count as one.
    Lines(Vec<String>),
    /// Ctrl-C.
    Interrupt,
    /// The line editor wants the names that are defined.
    Names(Sender<Names>),
    End,
}

#[derive(Default)]
pub(super) struct Names {
    pub(super) of_values: Vec<String>,
    pub(super) of_instruments: Vec<String>,
}
