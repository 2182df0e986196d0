//! What a journal says of its set as a whole. Finding that out runs none of its code.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor};
use std::path::{Path, PathBuf};
use std::sync::Arc as Shared;

use tidal_action::Source;
use tidal_lang::Options;
use tidal_pattern::Time;
use tidal_sampler::Library;

use crate::format::entries::Entries;
use crate::format::{Entry, Happening, JournalError, Sample, SoundFile, Start};
use crate::reading::Answer;
use crate::replay::Replay;
use crate::samples::{Found, Libraries, SampleFault};

/// Reads a file of code, or says why it cannot.
pub type ReadFile = fn(&Path) -> Result<Source, String>;

pub(crate) type Lines = Box<dyn BufRead + Send>;

enum Place {
    File(PathBuf),
    Memory(Shared<[u8]>),
}

impl Place {
    fn entries(&self) -> Result<Entries<Lines>, JournalError> {
        Entries::open(match self {
            // Opening a pipe might wait for ever.
            Self::File(path) if !path.metadata()?.is_file() => {
                return Err(io::Error::other("it is not a file").into());
            }
            Self::File(path) => Box::new(BufReader::new(File::open(path)?)) as Lines,
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
        })
    }
}

/// A set that has been played, up to the last whole entry of its journal.
pub struct Set {
    /// The cycles that it lasted.
    pub cycles: Time,
    /// The second at which it began to fade out, if it was stopped and not killed.
    pub fade: Option<f64>,
    /// The frames a second and the speakers of its first output.
    pub output: Option<(u32, usize)>,
    /// From each of these seconds on, the seconds by which the audio input was older than the music.
    pub input_delays: Vec<(f64, f64)>,
    /// How many edits changed the music.
    pub changes: usize,
    /// Why the journal cannot be read further, if it goes on.
    pub flaw: Option<JournalError>,
    place: Place,
    start: Start,
    /// How many entries are whole. The journal of a set that is still playing grows meanwhile.
    entries: usize,
    /// Some cycles, each with its second.
    clock: Vec<(f64, f64)>,
    samples: Vec<Sample>,
    rig_sounds: Vec<SoundFile>,
    found: Option<Found>,
}

impl Set {
    /// Reads the journal at `path`.
    ///
    /// # Errors
    /// If not even its start can be read.
    pub fn open(path: &Path) -> Result<Self, JournalError> {
        Self::survey(Place::File(path.to_owned()))
    }

    /// The same, for a journal that is in memory.
    ///
    /// # Errors
    /// If not even its start can be read.
    pub fn of_bytes(bytes: &[u8]) -> Result<Self, JournalError> {
        Self::survey(Place::Memory(bytes.into()))
    }

    fn survey(place: Place) -> Result<Self, JournalError> {
        let mut entries = place.entries()?;
        let Some(Entry::Start(start)) = entries.next()? else {
            return Err(entries.damaged("the set has no start"));
        };
        let mut set = Self {
            cycles: Time::ZERO,
            fade: None,
            output: None,
            input_delays: Vec::new(),
            changes: 0,
            flaw: None,
            place,
            start,
            entries: 1,
            clock: vec![(0.0, 0.0)],
            samples: Vec::new(),
            rig_sounds: Vec::new(),
            found: None,
        };
        loop {
            match entries.next() {
                Ok(Some(entry)) => set.add(entry),
                end => {
                    set.flaw = end.err();
                    return Ok(set);
                }
            }
        }
    }

    fn add(&mut self, entry: Entry) {
        self.entries += 1;
        match entry {
            Entry::Sample(sample) => self.samples.push(sample),
            Entry::Rig(_, rig) => {
                (self.rig_sounds).extend(rig.sounds.iter().filter_map(Answer::found).cloned())
            }
            Entry::At(at, happening) => {
                match happening {
                    Happening::Edit(_) => self.changes += 1,
                    Happening::Output { rate, speakers } => {
                        _ = self.output.get_or_insert((rate, speakers))
                    }
                    Happening::InputDelay { from, seconds } => {
                        self.input_delays.push((from, seconds))
                    }
                    Happening::Seconds(seconds) => self.clock.push((at.0.to_f64(), seconds)),
                    Happening::Stop { seconds, fade } => {
                        self.clock.push((at.0.to_f64(), seconds));
                        self.fade = fade;
                    }
                    _ => {}
                }
                self.cycles = self.cycles.clone().max(at.0);
            }
            Entry::Start(_) | Entry::Text(..) | Entry::Edit(..) => {}
        }
    }

    /// When it began, as in `2026-10-03 21:30:00 +02:00`.
    pub fn time(&self) -> &str {
        &self.start.time
    }

    /// The file that was played. A prompt has none.
    pub fn piece(&self) -> Option<&str> {
        self.start.piece.as_deref()
    }

    /// About how many seconds had passed after so many `cycles`.
    pub fn seconds_at(&self, cycles: &Time) -> f64 {
        let cycles = cycles.to_f64();
        let after = self.clock.partition_point(|it| it.0 < cycles);
        let after = after.max(1).min(self.clock.len() - 1);
        let [(from, start), (to, end)] = [after.saturating_sub(1), after].map(|it| self.clock[it]);
        match to > from {
            true => start + (end - start) * (cycles - from) / (to - from),
            false => end,
        }
    }

    /// Has its replays play the files that it played. One that has moved is looked for among the
    /// `present` sounds, and one that is missing is replaced from them. Gives those that differ.
    pub fn find_samples(&mut self, present: Library) -> Vec<SampleFault> {
        self.rig_sounds.sort_by(|a, b| a.path.cmp(&b.path));
        self.rig_sounds.dedup();
        let mut faults = Vec::from_iter(self.rig_sounds.iter().filter_map(|it| it.fault(None)));
        self.found = Some(match self.start.superdirt {
            true => Found::all(present),
            false => Found::among(&self.samples, present, &mut faults),
        });
        faults
    }

    /// All the sounds that it played. A replay goes on to say which it had when.
    pub fn library(&self) -> Library {
        (self.libraries().next(u64::MAX)).unwrap_or_else(Library::built_in)
    }

    fn libraries(&self) -> Libraries {
        Libraries::new((self.found.clone()).unwrap_or_else(|| Found::all(Library::built_in())))
    }

    /// Its facts from the start. `read_file` is for the scripts that a journal does not keep.
    ///
    /// # Errors
    /// If the journal can no longer be opened.
    pub fn replay(&self, read_file: ReadFile) -> Result<Replay, JournalError> {
        let mut options = Options::default();
        options.dialect = self.start.dialect.parse().unwrap_or_default();
        options.literal = self.start.literal;
        options.lines = self.start.lines.map(|[first, last]| first..=last);
        let entries = (self.place.entries()?, self.entries);
        Ok(Replay::new(entries, options, self.libraries(), read_file))
    }
}
