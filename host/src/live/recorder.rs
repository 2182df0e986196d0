//! Writes what is played to a file, on a thread of its own.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use ringbuf::HeapCons;
use ringbuf::traits::Consumer;
use tidal_transport::Notice;

use super::callback::USUAL_RATE;
use crate::sound_file::wav::WavWriter;

/// The header is brought up to date this often, so that the file opens whatever ends the program.
const INTERVAL: Duration = Duration::from_millis(100);

/// The sound of one output, from its first frame on.
pub(super) struct Feed {
    pub(super) frames: HeapCons<[f32; 2]>,
    pub(super) rate: u32,
    /// Frames from before the music reached this output.
    pub(super) skip: usize,
}

pub(super) struct Recorder {
    feeds: Sender<Feed>,
    thread: JoinHandle<()>,
}

impl Recorder {
    /// Creates the file, which must be new: an old recording is never overwritten.
    pub(super) fn start(path: &Path, notices: Sender<Notice>) -> io::Result<Self> {
        let file = File::create_new(path)?;
        let (feeds, incoming) = mpsc::channel();
        let mut recording = RecordingFile {
            path: path.to_owned(),
            blank: Some(file),
            wav: None,
            notices,
        };
        let thread = thread::Builder::new()
            .name("recorder".into())
            .spawn(move || {
                if let Err(error) = recording.run(&incoming) {
                    let _ = recording.notices.send(Notice::RecordingStopped {
                        path: recording.path,
                        error,
                    });
                }
            })?;
        Ok(Self { feeds, thread })
    }

    /// Goes on from `feed` when the present one has been written.
    pub(super) fn follow(&self, feed: Feed) {
        let _ = self.feeds.send(feed);
    }

    /// Writes what is left, and closes the file.
    pub(super) fn finish(self) {
        drop(self.feeds);
        let _ = self.thread.join();
    }
}

struct RecordingFile {
    path: PathBuf,
    /// The file, until the first feed tells its rate.
    blank: Option<File>,
    wav: Option<WavWriter<File>>,
    notices: Sender<Notice>,
}

impl RecordingFile {
    fn run(&mut self, feeds: &mpsc::Receiver<Feed>) -> io::Result<()> {
        let mut current: Option<Feed> = None;
        loop {
            let next = feeds.recv_timeout(INTERVAL);
            if let (Some(feed), Some(wav)) = (&mut current, &mut self.wav) {
                drain(feed, wav)?;
            }
            match next {
                Ok(feed) => {
                    self.set_rate(feed.rate)?;
                    current = Some(feed);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) if self.wav.is_some() => return Ok(()),
                // Even a recording of nothing should open.
                Err(RecvTimeoutError::Disconnected) => return self.set_rate(USUAL_RATE),
            }
        }
    }

    /// A WAV file has one rate, so a card with another one starts a second file.
    fn set_rate(&mut self, rate: u32) -> io::Result<()> {
        if self.wav.as_ref().is_some_and(|wav| wav.rate() == rate) {
            return Ok(());
        }
        let file = match self.blank.take() {
            Some(file) => file,
            None => {
                self.path.set_extension(format!("{rate}.wav"));
                let file = File::create_new(&self.path)?;
                let _ = self.notices.send(Notice::RecordingMoved(self.path.clone()));
                file
            }
        };
        self.wav = Some(WavWriter::new(file, rate)?);
        Ok(())
    }
}

fn drain(feed: &mut Feed, wav: &mut WavWriter<File>) -> io::Result<()> {
    feed.skip -= feed.frames.skip(feed.skip);
    if feed.skip > 0 {
        return Ok(());
    }
    let (first, second) = feed.frames.as_slices();
    let written = wav.write(first).and_then(|()| wav.write(second));
    let count = first.len() + second.len();
    feed.frames.skip(count);
    // Even on a full disk, the header should tell of all that did fit.
    written.and(wav.commit())
}

#[cfg(test)]
mod tests {
    use ringbuf::HeapRb;
    use ringbuf::traits::{Producer, Split};

    use super::*;

    fn feed(rate: u32, skip: usize, levels: &[f32]) -> Feed {
        let (mut producer, frames) = HeapRb::new(16).split();
        producer.push_iter(levels.iter().map(|&level| [level; 2]));
        Feed { frames, rate, skip }
    }

    fn holds(path: &Path, levels: &[f32]) -> bool {
        let mut ending = b"data".to_vec();
        ending.extend((levels.len() as u32 * 8).to_le_bytes());
        ending.extend(
            levels
                .iter()
                .flat_map(|level| level.to_le_bytes().repeat(2)),
        );
        std::fs::read(path).unwrap().ends_with(&ending)
    }

    #[test]
    fn feeds_follow_one_another_and_a_new_rate_starts_a_new_file() {
        let folder = tempfile::tempdir().unwrap();
        let (notices, heard) = mpsc::channel();
        let recorder = Recorder::start(&folder.path().join("set.wav"), notices).unwrap();
        recorder.follow(feed(48_000, 1, &[0.9, 0.1]));
        recorder.follow(feed(48_000, 0, &[0.2]));
        recorder.follow(feed(44_100, 0, &[0.3]));
        recorder.finish();
        let second = folder.path().join("set.44100.wav");
        assert!(holds(&folder.path().join("set.wav"), &[0.1, 0.2]));
        assert!(holds(&second, &[0.3]));
        assert!(matches!(heard.try_recv(), Ok(Notice::RecordingMoved(path)) if path == second));
    }
}
