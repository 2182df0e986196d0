//! Writes the audio input to files, on a thread of its own.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use ringbuf::HeapCons;
use ringbuf::traits::{Consumer, Observer};
use tidal_sampler::BLOCK;
use tidal_transport::{Fact, Notice};

use super::control::Message;
use crate::audio::Heard;
use crate::kept_input::KeptInput;
use crate::sound_file::wav::WavWriter;

/// The headers are brought up to date this often, so that the files open whatever ends the program.
const INTERVAL: Duration = Duration::from_millis(100);

/// The input of one output.
pub(super) struct InputFeed {
    pub(super) blocks: HeapCons<Heard>,
    pub(super) rate: u32,
    /// The engine's frame on which cycle 0 starts.
    pub(super) zero: i64,
}

pub(super) struct Keeper {
    feeds: Sender<InputFeed>,
    thread: JoinHandle<()>,
}

impl Keeper {
    /// The files lie `beside` this one. They start with cycle 0, and replace no others.
    pub(super) fn start(
        beside: PathBuf,
        control: Sender<Message>,
        notices: Sender<Notice>,
    ) -> io::Result<Self> {
        let (feeds, incoming) = mpsc::channel();
        let mut files = Files {
            path: KeptInput::file(&beside, 0),
            beside,
            open: BTreeMap::new(),
            delay: None,
            control,
            notices,
        };
        let keep = move || {
            if let Err(error) = files.run(&incoming) {
                let path = files.path;
                let _ = files.notices.send(Notice::RecordingStopped { path, error });
            }
        };
        let thread = thread::Builder::new().name("keeper".into()).spawn(keep)?;
        Ok(Self { feeds, thread })
    }

    pub(super) fn follow(&self, feed: InputFeed) {
        let _ = self.feeds.send(feed);
    }

    pub(super) fn finish(self) {
        drop(self.feeds);
        let _ = self.thread.join();
    }
}

struct Files {
    beside: PathBuf,
    /// The one that was last written.
    path: PathBuf,
    /// By their pairs, each with its length in frames.
    open: BTreeMap<usize, (WavWriter<File>, u64)>,
    /// The delay that the transport has been told, in frames. The first tells that there are files.
    delay: Option<u64>,
    control: Sender<Message>,
    notices: Sender<Notice>,
}

impl Files {
    fn run(&mut self, feeds: &Receiver<InputFeed>) -> io::Result<()> {
        let mut current = None;
        loop {
            let next = feeds.recv_timeout(INTERVAL);
            let written = current.as_mut().map_or(Ok(()), |feed| self.drain(feed));
            written.and((self.open.values_mut()).try_for_each(|(wav, _)| wav.commit()))?;
            match next {
                Ok(feed) => current = Some(feed),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }

    fn drain(&mut self, feed: &mut InputFeed) -> io::Result<()> {
        if feed.blocks.is_full() {
            let _ = self.notices.send(Notice::KeptInputGap);
        }
        while let Some(heard) = feed.blocks.try_pop() {
            let Ok(frame) = u64::try_from(heard.frame as i64 - feed.zero) else {
                continue;
            };
            self.write(&heard, frame, feed.rate)?;
            if self.delay.replace(heard.delay) != Some(heard.delay) {
                let [from, seconds] =
                    [frame, heard.delay].map(|it| it as f64 / f64::from(feed.rate));
                let _ = (self.control).send(Message::Fact(Fact::InputDelay { from, seconds }));
            }
        }
        Ok(())
    }

    fn write(&mut self, heard: &Heard, frame: u64, rate: u32) -> io::Result<()> {
        self.path = KeptInput::file(&self.beside, heard.pair);
        let (wav, length) = match self.open.entry(heard.pair) {
            Entry::Occupied(open) => open.into_mut(),
            Entry::Vacant(new) => {
                new.insert((WavWriter::new(File::create_new(&self.path)?, rate)?, 0))
            }
        };
        if wav.rate() != rate {
            return Err(io::Error::other("the new sound card has another rate"));
        }
        // A new output may start a little before the old one ended.
        if frame < *length {
            return Ok(());
        } else if frame > *length {
            wav.leave_room(frame - *length)?;
        }
        *length = frame + BLOCK as u64;
        let [left, right] = &heard.sides;
        wav.write(&std::array::from_fn::<_, BLOCK, _>(|at| {
            [left[at], right[at]]
        }))
    }
}
