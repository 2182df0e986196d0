//! Keeps a journal. Whoever tells it something only adds to a queue, and a thread of its own waits for the disk.

mod appender;
mod fingerprints;
mod scribe;

use std::io::{self, Write};
use std::sync::Arc as Shared;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use tidal_action::Moment;
use tidal_lang::Options;
use tidal_transport::{Dated, Log};

use crate::code::Edit;
use crate::format::Start;
use crate::reading::{Reading, RigReading};
use appender::Appender;
use scribe::Scribe;

/// The most bytes that wait for the disk. Past that the journal ends, so that memory does not run out.
const MAX_WAITING_BYTES: usize = 128 << 20;
/// About what a note takes besides its texts.
const NOTE_BYTES: usize = 512;
/// The longest wait for the thread at the end.
const CLOSE_PATIENCE: Duration = Duration::from_secs(4);
/// As much as the main thread has, since a control input may be a pattern of the user's.
const STACK_BYTES: usize = 8 << 20;

/// What the writing thread is told.
pub(crate) enum Note {
    Options(Options),
    Edit {
        number: u64,
        edit: Edit,
        moment: Moment,
        reading: Reading,
        errors: usize,
    },
    Rig(u64, RigReading),
    Fact(Dated),
    End,
}

impl Note {
    fn bytes(&self) -> usize {
        let Self::Edit { edit, moment, .. } = self else {
            return NOTE_BYTES;
        };
        NOTE_BYTES + 64 * moment.inputs.len() + edit.source().map_or(0, |it| it.text().len())
    }
}

/// What has gone wrong with a journal. The music goes on.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    /// A write has failed. It is tried again.
    #[error("cannot be written, and waits in memory until it can")]
    Unwritable(#[source] io::Error),
    /// Writing works again.
    #[error("is written again, with nothing lost")]
    Mended,
    /// Too much has waited for the disk, or the program is ending.
    #[error("ends early, since the rest could not be written")]
    Ended,
}

#[derive(Default)]
struct Backlog {
    bytes: AtomicUsize,
    /// Once a note has been left out, later ones would make no sense.
    has_overflowed: AtomicBool,
}

/// A way to add to a journal from any thread. It never waits.
#[derive(Clone)]
pub(crate) struct Pen {
    notes: Sender<Note>,
    backlog: Shared<Backlog>,
    troubles: Sender<Trouble>,
}

impl Pen {
    pub(crate) fn write(&self, note: Note) {
        let Backlog {
            bytes,
            has_overflowed,
        } = &*self.backlog;
        if has_overflowed.load(Relaxed) {
            return;
        }
        if bytes.fetch_add(note.bytes(), Relaxed) < MAX_WAITING_BYTES {
            let _ = self.notes.send(note);
        } else if !has_overflowed.swap(true, Relaxed) {
            let _ = self.troubles.send(Trouble::Ended);
        }
    }
}

/// What is known of a set when it begins to sound.
#[derive(Default)]
pub struct Opening {
    /// The date and the time of day.
    pub time: String,
    /// The file that is played. A prompt has none.
    pub piece: Option<String>,
    /// Whether SuperDirt plays in place of the engine.
    pub is_for_superdirt: bool,
}

/// The journal of a set that is being played. It holds what it is told until it is [opened](Self::open).
pub struct Journal {
    pen: Pen,
    troubles: Receiver<Trouble>,
    unopened: Option<Receiver<Note>>,
    /// It is cut off when the thread has ended.
    thread: Option<Receiver<()>>,
}

impl Default for Journal {
    fn default() -> Self {
        let (notes, unwritten) = mpsc::channel();
        let (teller, troubles) = mpsc::channel();
        Self {
            pen: Pen {
                notes,
                backlog: Shared::default(),
                troubles: teller,
            },
            troubles,
            unopened: Some(unwritten),
            thread: None,
        }
    }
}

impl Journal {
    /// For the scheduler of the set.
    pub fn log(&self) -> Log {
        let pen = self.pen();
        Shared::new(move |dated| pen.write(Note::Fact(dated)))
    }

    /// Starts to write to `file`.
    ///
    /// # Errors
    /// If the system refuses a thread.
    pub fn open(&mut self, file: impl Write + Send + 'static, opening: Opening) -> io::Result<()> {
        let Some(notes) = self.unopened.take() else {
            return Ok(());
        };
        let scribe = Scribe::new(Start {
            program: concat!("tidal-synth ", env!("CARGO_PKG_VERSION")).to_owned(),
            time: opening.time,
            piece: opening.piece,
            superdirt: opening.is_for_superdirt,
            ..Start::default()
        });
        let appender = Appender::new(file, self.pen.backlog.clone(), self.pen.troubles.clone());
        let (alive, ended) = mpsc::channel();
        let thread = thread::Builder::new().stack_size(STACK_BYTES);
        thread.name("journal".into()).spawn(move || {
            appender.run(scribe, &notes);
            drop(alive);
        })?;
        self.thread = Some(ended);
        Ok(())
    }

    /// Takes what there is to tell the user.
    pub fn troubles(&self) -> impl Iterator<Item = Trouble> {
        self.troubles.try_iter()
    }

    /// Writes all that it has been told. A disk that hangs is given a few seconds.
    pub fn close(&mut self) {
        if let Some(writer) = self.thread.take() {
            let _ = self.pen.notes.send(Note::End);
            if writer.recv_timeout(CLOSE_PATIENCE) == Err(mpsc::RecvTimeoutError::Timeout) {
                let _ = self.pen.troubles.send(Trouble::Ended);
            }
        }
    }

    pub(crate) fn pen(&self) -> Pen {
        self.pen.clone()
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.close();
    }
}
