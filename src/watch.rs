//! Follows the saves of one file.
//!
//! It looks at the path many times a second. Unlike the system's notifications, that works alike
//! for saves in place, saves by renaming, links and network drives.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io, mem};

use crate::text;

/// How often [`Watcher::poll`] should be called.
pub(crate) const INTERVAL: Duration = Duration::from_millis(10);
/// New contents count once they have stayed for this long, so that half a save is not played.
const SETTLED: Duration = Duration::from_millis(15);
/// A file may be gone, empty or half-written on the way to a save, so those states must last longer.
const SETTLED_IN_DOUBT: Duration = Duration::from_secs(1);
/// A slow disk or network delivers a file in multiples of this many bytes.
const SECTOR: usize = 512;
/// The coarsest file times (FAT's). A younger file may change and keep its time.
const TIME_GRAIN: Duration = Duration::from_secs(2);

/// What became of the file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    Saved(Vec<u8>),
    /// Holds the reason.
    Unreadable(String),
}

pub(crate) struct Watcher {
    path: PathBuf,
    reported: Change,
    /// A state that differs from the reported one, and when it was first seen.
    pending: Option<(Change, Instant)>,
    /// The time and length of a file that has been at rest, which need not be read again.
    at_rest: Option<(SystemTime, u64)>,
}

impl Watcher {
    pub(crate) fn new(path: &Path, contents: Vec<u8>) -> Self {
        Self {
            path: path.to_owned(),
            reported: Change::Saved(contents),
            pending: None,
            at_rest: None,
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn poll(&mut self, now: Instant) -> Option<Change> {
        let state = match self.read() {
            Ok(None) => return None,
            Ok(Some(bytes)) => Change::Saved(bytes),
            Err(error) => Change::Unreadable(crate::failure::reason(&error)),
        };
        if state == self.reported {
            self.pending = None;
            return None;
        }
        let since = match self.pending.take() {
            Some((pending, since)) if pending == state => since,
            _ => now,
        };
        let wait = match &state {
            Change::Saved(bytes) if !self.looks_unfinished(bytes) => SETTLED,
            _ => SETTLED_IN_DOUBT,
        };
        if now.duration_since(since) < wait {
            self.pending = Some((state, since));
            return None;
        }
        self.reported = state.clone();
        Some(state)
    }

    /// Whether the file has shrunk, and ends where a writer may pause but a person seldom does.
    fn looks_unfinished(&self, bytes: &[u8]) -> bool {
        // The zero is UTF-16's.
        let ends_line = |bytes: &[u8]| matches!(bytes, [.., b'\n' | b'\r'] | [.., b'\n', 0]);
        let Change::Saved(old) = &self.reported else {
            return bytes.is_empty();
        };
        bytes.len() < old.len()
            && (bytes.len().is_multiple_of(SECTOR) || ends_line(old) && !ends_line(bytes))
    }

    /// The file's bytes, unless they cannot have changed.
    fn read(&mut self) -> io::Result<Option<Vec<u8>>> {
        let before = mem::take(&mut self.at_rest);
        let about = fs::metadata(&self.path)?;
        // Reading a pipe again would wait for ever.
        if !about.is_file() {
            return Ok(None);
        }
        let time = about.modified().ok();
        let old = time.filter(|time| time.elapsed().is_ok_and(|age| age > TIME_GRAIN));
        let stamp = old.map(|time| (time, about.len()));
        let unchanged = stamp.is_some() && stamp == before && self.pending.is_none();
        let bytes = if unchanged {
            None
        } else {
            Some(text::read(&self.path)?)
        };
        self.at_rest = stamp;
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Bench {
        folder: tempfile::TempDir,
        path: PathBuf,
        watcher: Watcher,
        now: Instant,
    }

    impl Bench {
        fn new() -> Self {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("piece.tidal");
            fs::write(&path, "one").unwrap();
            let watcher = Watcher::new(&path, b"one".to_vec());
            Self {
                folder,
                path,
                watcher,
                now: Instant::now(),
            }
        }

        fn changes(&mut self, polls: usize) -> Vec<Change> {
            let poll = |_| {
                self.now += INTERVAL;
                self.watcher.poll(self.now)
            };
            (0..polls).filter_map(poll).collect()
        }
    }

    fn saved(text: &str) -> [Change; 1] {
        [Change::Saved(text.into())]
    }

    #[test]
    fn saves_in_place_and_by_renaming_are_each_reported_once() {
        let mut bench = Bench::new();
        assert_eq!(bench.changes(5), []);
        fs::write(&bench.path, "two").unwrap();
        assert_eq!(bench.changes(9), saved("two"));
        let draft = bench.folder.path().join("draft");
        fs::write(&draft, "six").unwrap();
        fs::rename(&draft, &bench.path).unwrap();
        assert_eq!(bench.changes(9), saved("six"));
    }

    #[test]
    fn the_stages_of_a_save_are_not_reported() {
        let mut bench = Bench::new();
        fs::remove_file(&bench.path).unwrap();
        assert_eq!(bench.changes(30), []);
        fs::write(&bench.path, "").unwrap();
        assert_eq!(bench.changes(30), []);
        fs::write(&bench.path, "tw").unwrap();
        assert_eq!(bench.changes(1), []);
        fs::write(&bench.path, "two").unwrap();
        assert_eq!(bench.changes(3), saved("two"));
    }

    #[test]
    fn a_save_that_pauses_half_way_is_waited_for_but_a_deleted_line_is_not() {
        let mut bench = Bench::new();
        let whole = "d1 $ s \"bd sn\"\n\n".repeat(99);
        fs::write(&bench.path, &whole).unwrap();
        assert_eq!(bench.changes(3), saved(&whole));
        for length in [7, 512] {
            fs::write(&bench.path, &whole[..length]).unwrap();
            assert_eq!(bench.changes(50), []);
        }
        fs::write(&bench.path, &whole[..32]).unwrap();
        assert_eq!(bench.changes(3), saved(&whole[..32]));
    }

    #[test]
    fn a_file_that_stays_away_or_empty_is_reported_once() {
        let mut bench = Bench::new();
        fs::remove_file(&bench.path).unwrap();
        assert!(matches!(bench.changes(300)[..], [Change::Unreadable(_)]));
        fs::write(&bench.path, "").unwrap();
        assert_eq!(bench.changes(300), saved(""));
    }
}
