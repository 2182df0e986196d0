//! Finds the sample files of a set again, and gives them the numbers that they had.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{self, Path, PathBuf};
use std::sync::Arc as Shared;

use tidal_sampler::{Library, PinnedBank};

use crate::format::{Sample, SoundFile};

/// The most sounds that the libraries of one replay have together, which bounds its time and memory.
const MAX_SOUNDS: usize = 16 << 20;

/// A file whose checksum is being worked out.
pub(crate) struct Summing {
    reader: BufReader<File>,
    crc: crc32fast::Hasher,
    file: SoundFile,
}

impl Summing {
    pub(crate) fn start(path: &Path) -> io::Result<Self> {
        Ok(Self {
            reader: BufReader::with_capacity(1 << 16, File::open(path)?),
            crc: crc32fast::Hasher::new(),
            file: SoundFile::unread(path),
        })
    }

    /// Reads some more. Gives the file once all of it has been read.
    pub(crate) fn step(&mut self) -> io::Result<Option<SoundFile>> {
        let bytes = self.reader.fill_buf()?;
        let count = bytes.len();
        self.crc.update(bytes);
        self.reader.consume(count);
        self.file.bytes += count as u64;
        self.file.crc32 = self.crc.clone().finalize();
        Ok((count == 0).then(|| self.file.clone()))
    }
}

impl SoundFile {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let mut summing = Summing::start(path)?;
        loop {
            if let Some(file) = summing.step()? {
                return Ok(file);
            }
        }
    }

    pub(crate) fn unread(path: &Path) -> Self {
        // The path is not to lead through the piece's folder, which may go. A link keeps its own name.
        let whole = path::absolute(path).unwrap_or(path.to_owned());
        let direct = || {
            Some(
                whole
                    .parent()?
                    .canonicalize()
                    .ok()?
                    .join(whole.file_name()?),
            )
        };
        let whole = direct().unwrap_or(whole);
        Self {
            path: whole.to_string_lossy().into_owned(),
            bytes: 0,
            crc32: 0,
        }
    }

    /// Whether the file at `path` has the same bytes. A pipe or a device is not opened.
    fn is_at(&self, path: &Path) -> bool {
        let may_be = |it: std::fs::Metadata| it.is_file() && it.len() == self.bytes && it.len() > 0;
        path.metadata().is_ok_and(may_be) && Self::of(path).is_ok_and(|it| it.crc32 == self.crc32)
    }

    /// How the file at its own path differs, if it does.
    pub(crate) fn fault(&self, sound: Option<String>) -> Option<SampleFault> {
        let path = PathBuf::from(&self.path);
        (!self.is_at(&path)).then(|| SampleFault {
            is_missing: !path.is_file(),
            sound,
            path,
        })
    }
}

/// A file of a set that is no longer as it was played.
#[derive(Clone, Debug, PartialEq)]
pub struct SampleFault {
    /// Such as `bd:3`. A file that a SynthDef reads has none.
    pub sound: Option<String>,
    /// Where it was.
    pub path: PathBuf,
    /// Or else it has changed.
    pub is_missing: bool,
}

/// A sample, and the file that is to play for it if there is one.
type Placed = (Sample, Option<PathBuf>);

/// The samples of a set, as they are on this machine.
#[derive(Clone)]
pub(crate) struct Found {
    /// In the order of their listings. Without them, all the present sounds play.
    samples: Option<Shared<[Placed]>>,
    /// What this machine has now.
    present: Library,
}

impl Found {
    /// For a set whose samples are not known.
    pub(crate) fn all(present: Library) -> Self {
        let samples = None;
        Self { samples, present }
    }

    /// A file that is not where it was is looked for in the `present` bank of that name.
    pub(crate) fn among(
        samples: &[Sample],
        present: Library,
        faults: &mut Vec<SampleFault>,
    ) -> Self {
        let mut known: HashMap<&SoundFile, Option<PathBuf>> = HashMap::new();
        let mut found = Vec::new();
        for sample in samples {
            let mut look = |file: &SoundFile| {
                let Some(fault) = file.fault(Some(format!("{}:{}", sample.bank, sample.n))) else {
                    return Some(PathBuf::from(&file.path));
                };
                let moved = present.files_of(&sample.bank).find(|path| file.is_at(path));
                moved.map(Path::to_owned).or_else(|| {
                    faults.push(fault.clone());
                    (!fault.is_missing).then_some(fault.path)
                })
            };
            let path = (sample.file.as_ref())
                .and_then(|file| known.entry(file).or_insert_with(|| look(file)).clone());
            found.push((sample.clone(), path.filter(|path| Library::reads(path))));
        }
        found.sort_by_key(|(sample, _)| sample.listing);
        Self {
            samples: Some(found.into()),
            present,
        }
    }
}

/// The libraries of a replay, one listing after another.
pub(crate) struct Libraries {
    found: Found,
    /// How many of the samples are in the banks.
    taken: usize,
    banks: BTreeMap<String, PinnedBank>,
    latest: Option<Library>,
    sounds_left: usize,
}

impl Libraries {
    pub(crate) fn new(found: Found) -> Self {
        Self {
            found,
            taken: 0,
            banks: BTreeMap::new(),
            latest: None,
            sounds_left: MAX_SOUNDS,
        }
    }

    /// The library of this listing, or none if that would be as the one before.
    pub(crate) fn next(&mut self, listing: u64) -> Option<Library> {
        let Some(samples) = &self.found.samples else {
            return Some(self.found.present.clone());
        };
        let rest = &samples[self.taken..];
        let new = &rest[..rest.partition_point(|(sample, _)| sample.listing <= listing)];
        if new.is_empty() && self.latest.is_some() {
            return None;
        }
        self.taken += new.len();
        for (sample, path) in new {
            let bank = self.banks.entry(sample.bank.clone()).or_default();
            if std::mem::replace(&mut bank.sounds, sample.of) != sample.of {
                bank.files.clear();
            }
            match path {
                Some(path) => bank.files.insert(sample.n, path.clone()),
                None => bank.files.remove(&sample.n),
            };
        }
        self.banks.retain(|_, bank| bank.sounds > 0);
        let sounds = (self.banks.values()).fold(0, |sum: usize, it| sum.saturating_add(it.sounds));
        self.sounds_left = self.sounds_left.checked_sub(sounds)?;
        let library = self.found.present.pinned(&self.banks, self.latest.as_ref());
        Some(self.latest.insert(library).clone())
    }
}
