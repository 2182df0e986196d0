//! Appends to the file. What does not fit on the disk waits, so the file never has a gap.

use std::io::{self, ErrorKind, Write};
use std::sync::Arc as Shared;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::scribe::Scribe;
use super::{Backlog, Note, Trouble};

/// Notes are gathered for this long, so that a flood of them takes few writes.
const GATHERING: Duration = Duration::from_millis(10);
/// This often it looks for new samples, and tries a write again that has failed.
const INTERVAL: Duration = Duration::from_millis(250);
/// The longest that samples are read between two writes, and before the last.
const READING: Duration = Duration::from_millis(20);
const LAST_READING: Duration = Duration::from_secs(2);
/// The most notes that go into one write.
const MAX_NOTES: usize = 16_384;

pub(super) struct Appender<W> {
    file: W,
    unwritten: Vec<u8>,
    is_failing: bool,
    backlog: Shared<Backlog>,
    troubles: Sender<Trouble>,
}

impl<W: Write> Appender<W> {
    pub(super) fn new(file: W, backlog: Shared<Backlog>, troubles: Sender<Trouble>) -> Self {
        Self {
            file,
            unwritten: Vec::new(),
            is_failing: false,
            backlog,
            troubles,
        }
    }

    pub(super) fn run(mut self, mut scribe: Scribe, notes: &Receiver<Note>) {
        let mut looked_at = Instant::now();
        loop {
            let is_busy = scribe.fingerprints.is_busy();
            let first = match notes.recv_timeout(if is_busy { Duration::ZERO } else { INTERVAL }) {
                Err(RecvTimeoutError::Disconnected) => Some(Note::End),
                first => first.ok(),
            };
            let mut has_ended = false;
            for note in first.into_iter().chain(notes.try_iter().take(MAX_NOTES)) {
                match note {
                    Note::End => has_ended = true,
                    note => {
                        self.backlog.bytes.fetch_sub(note.bytes(), Relaxed);
                        scribe.add(note);
                    }
                }
            }
            self.append(&scribe.take());
            if has_ended || looked_at.elapsed() >= INTERVAL {
                scribe.fingerprints.look();
                looked_at = Instant::now();
            }
            scribe.add_samples(Instant::now() + if has_ended { LAST_READING } else { READING });
            self.append(&scribe.take());
            if has_ended {
                let _ = self.is_failing.then(|| self.troubles.send(Trouble::Ended));
                return;
            }
            thread::sleep(GATHERING);
        }
    }

    fn append(&mut self, lines: &str) {
        self.backlog.bytes.fetch_add(lines.len(), Relaxed);
        self.unwritten.extend(lines.as_bytes());
        let result = self.write();
        if std::mem::replace(&mut self.is_failing, result.is_err()) != result.is_err() {
            let _ =
                (self.troubles).send(result.map_or_else(Trouble::Unwritable, |()| Trouble::Mended));
        }
    }

    fn write(&mut self) -> io::Result<()> {
        while !self.unwritten.is_empty() {
            match self.file.write(&self.unwritten) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(bytes) => {
                    self.unwritten.drain(..bytes);
                    self.backlog.bytes.fetch_sub(bytes, Relaxed);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.unwritten = Vec::new();
        Ok(())
    }
}
