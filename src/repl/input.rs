//! Standard input, read on a thread of its own: from a pipe, a plain terminal or the line editor.

use std::io::{self, BufReader, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;
use std::{env, iter, thread};

use tidal_host::Notice;

use super::editor::Editor;
use super::event::Event;
use super::lines::Lines;
use super::screen;
use crate::terminal::printable;

/// The longest that a notice or a signal waits.
const INTERVAL: Duration = Duration::from_millis(20);

/// Lines are handed over in batches, since waking the other thread costs far more than a line.
const BATCH_BYTES: usize = 64 << 10;

pub(super) struct Input {
    events: Receiver<Event>,
    source: InputSource,
}

enum InputSource {
    /// It gets no prompts: no plug-in waits for one, and all try to delete them.
    Pipe,
    /// A terminal that cannot move its cursor, such as an Emacs buffer.
    Plain,
    Edited(Editor),
}

impl Input {
    pub(super) fn open(sounds: Vec<String>) -> io::Result<Self> {
        let (sender, events) = mpsc::sync_channel(0);
        let is_plain = env::var("TERM").is_ok_and(|name| name == "dumb" || name == "emacs");
        let source = if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            read_lines(sender)?;
            InputSource::Pipe
        } else if is_plain {
            read_lines(sender)?;
            InputSource::Plain
        } else {
            InputSource::Edited(Editor::start(sender, sounds)?)
        };
        Ok(Self { events, source })
    }

    pub(super) fn is_edited(&self) -> bool {
        matches!(self.source, InputSource::Edited(_))
    }

    /// Asks for the next line.
    pub(super) fn ask(&self, prompt: &str) {
        let lines: Vec<String> = prompt.split('\n').map(printable).collect();
        match &self.source {
            InputSource::Pipe => {}
            InputSource::Plain => screen::write(&lines.join("\n")),
            InputSource::Edited(editor) => editor.ask(lines.join("\n")),
        }
    }

    /// Waits a moment for something to happen.
    pub(super) fn poll(&self) -> Option<Event> {
        match self.events.recv_timeout(INTERVAL) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Event::End),
        }
    }

    /// Shows a notice without spoiling the line that is being typed.
    pub(super) fn show(&self, notice: &Notice) {
        match &self.source {
            InputSource::Edited(editor) if io::stderr().is_terminal() || !notice.is_warning() => {
                editor.print(screen::notice_text(notice));
            }
            _ => screen::notice(notice),
        }
    }
}

fn read_lines(events: SyncSender<Event>) -> io::Result<()> {
    let read = move || {
        let mut lines = Lines::new(BufReader::with_capacity(BATCH_BYTES, io::stdin()));
        iter::from_fn(|| lines.next_batch()).all(|batch| events.send(Event::Lines(batch)).is_ok())
    };
    thread::Builder::new().name("input".into()).spawn(read)?;
    Ok(())
}
