//! Writes what is played to a file, on a thread of its own.

mod take;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use ringbuf::HeapCons;
use ringbuf::traits::Consumer;
use tidal_transport::Notice;

use crate::audio::USUAL_RATE;
use crate::sound_file::wav::WavWriter;
use take::{Blank, Take};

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
        let blank = Blank::create(path)?;
        let (feeds, incoming) = mpsc::channel();
        let mut recording = RecordingFile {
            path: path.to_owned(),
            blank: Some(blank),
            take: None,
            notices,
        };
        let thread = thread::Builder::new()
            .name("recorder".into())
            .spawn(move || {
                if let Err(error) = recording.run(&incoming).and(recording.finish_take()) {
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
    blank: Option<Blank>,
    take: Option<Take>,
    notices: Sender<Notice>,
}

impl RecordingFile {
    fn run(&mut self, feeds: &mpsc::Receiver<Feed>) -> io::Result<()> {
        let mut current: Option<Feed> = None;
        loop {
            let next = feeds.recv_timeout(INTERVAL);
            if let (Some(feed), Some(take)) = (&mut current, &mut self.take) {
                if let Some(notice) = take.rescue()? {
                    self.path.clone_from(&take.path);
                    let _ = self.notices.send(notice);
                }
                drain(feed, &mut take.wav)?;
            }
            match next {
                Ok(feed) => {
                    self.set_rate(feed.rate)?;
                    current = Some(feed);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) if self.take.is_some() => return Ok(()),
                // Even a recording of nothing should open.
                Err(RecvTimeoutError::Disconnected) => return self.set_rate(USUAL_RATE),
            }
        }
    }

    /// A WAV file has one rate, so a card with another one starts a second file.
    fn set_rate(&mut self, rate: u32) -> io::Result<()> {
        if (self.take.as_ref()).is_some_and(|take| take.wav.rate() == rate) {
            return Ok(());
        }
        self.finish_take()?;
        let blank = match self.blank.take() {
            Some(blank) => blank,
            None => {
                let path = self.path.with_extension(format!("{rate}.wav"));
                let blank = Blank::create(&path).or_else(|_| Blank::numbered(&path))?;
                self.path.clone_from(&blank.path);
                let _ = self.notices.send(Notice::RecordingMoved(self.path.clone()));
                blank
            }
        };
        self.take = Some(Take::start(blank, rate)?);
        Ok(())
    }

    fn finish_take(&mut self) -> io::Result<()> {
        self.take.as_mut().map_or(Ok(()), Take::finish)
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
    // A new header would hide that someone has just emptied the file.
    if !wav.has_header()? {
        return written;
    }
    // Even on a full disk, the header should tell of all that did fit.
    written.and(wav.commit())
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::fs;

    use ringbuf::HeapRb;
    use ringbuf::traits::{Producer, Split};

    use super::*;
    use crate::PendingFile;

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
        fs::read(path).unwrap().ends_with(&ending)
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

    /// Records `first`, lets `meddle` at the file, and records one more frame.
    fn meddled_with(path: &Path, first: &[f32], meddle: impl Fn()) -> Vec<Notice> {
        let (notices, heard) = mpsc::channel();
        let recorder = Recorder::start(path, notices).unwrap();
        recorder.follow(feed(48_000, 0, first));
        while !holds(path, first) {
            thread::sleep(INTERVAL / 10);
        }
        meddle();
        recorder.follow(feed(48_000, 0, &[0.9]));
        recorder.finish();
        heard.try_iter().collect()
    }

    #[test]
    fn a_take_outlives_whatever_is_done_to_its_file() {
        let cut = |path: &Path| {
            let file = File::options().write(true).open(path).unwrap();
            file.set_len(file.metadata().unwrap().len() - 5).unwrap();
        };
        let replace = |path: &Path| {
            fs::write(path.with_extension("new"), "theirs").unwrap();
            fs::rename(path.with_extension("new"), path).unwrap();
        };
        let long = "theirs ".repeat(50);
        type Case<'a> = (&'a dyn Fn(&Path), &'a [f32], Option<&'a str>);
        let all = [0.1, 0.2, 0.3, 0.9];
        let cases: [Case; 6] = [
            (&|path| fs::remove_file(path).unwrap(), &all, None),
            (
                &|path| fs::remove_dir_all(path.parent().unwrap()).unwrap(),
                &all,
                None,
            ),
            (&replace, &all, Some("theirs")),
            (&cut, &[0.1, 0.2, 0.9], None),
            (&|path| fs::write(path, "").unwrap(), &[0.9], Some("")),
            (&|path| fs::write(path, &long).unwrap(), &[0.9], Some(&long)),
        ];
        for (meddle, kept, left) in cases {
            let folder = tempfile::tempdir().unwrap();
            let [path, next] = ["set.wav", "set.2.wav"].map(|name| folder.path().join(name));
            let notices = meddled_with(&path, &all[..3], || meddle(&path));
            assert!(holds(&next, kept), "{kept:?}");
            let lost = (all.len() - kept.len()) as f64 / 48_000.0;
            assert!(
                matches!(&notices[..], [Notice::RecordingRescued { from, to, lost_seconds }]
                    if (from, to, *lost_seconds) == (&path, &next, lost)),
                "{notices:?}"
            );
            if let Some(left) = left {
                assert_eq!(fs::read_to_string(&path).unwrap(), left);
            }
        }
    }

    #[test]
    fn a_recording_that_begins_during_a_render_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("set.wav");
        let pending = RefCell::new(PendingFile::of(&path, b"render").ok());
        let notices = meddled_with(&path, &[0.1], || {
            let refusal = pending.take().unwrap().keep().unwrap_err();
            assert_eq!(refusal.kind(), io::ErrorKind::ResourceBusy);
        });
        assert!(notices.is_empty() && holds(&path, &[0.1, 0.9]));
        PendingFile::of(&path, b"render").unwrap().keep().unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"render");
    }
}
