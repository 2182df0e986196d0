//! Notes each sample file once it has been loaded. A file may be long, so it is read a little at a time.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};

use tidal_sampler::{BankFile, Library, Provider};

use crate::format::{Sample, SoundFile};
use crate::samples::Summing;

#[derive(Default)]
pub(super) struct Fingerprints {
    /// The present listing of the folders, with its number.
    listing: Option<(u64, Library)>,
    /// The sounds that have been found loaded in it, and the banks that have been in any.
    seen: HashSet<(String, usize)>,
    banks: BTreeSet<String>,
    /// Each lacks its file, which is at this path unless the bank is gone.
    waiting: VecDeque<(Sample, Option<PathBuf>)>,
    /// The file of the first of those.
    summing: Option<Summing>,
    /// Each file as it was when it was last changed, so that a new listing does not read all again.
    files: HashMap<PathBuf, (SystemTime, SoundFile)>,
    /// Of each bank, how many sounds it has and the files of some, as the journal has them.
    told: HashMap<String, (usize, HashMap<usize, SoundFile>)>,
}

impl Fingerprints {
    /// Takes up a new listing, and gives its number.
    pub(super) fn follow(&mut self, library: Library) -> u64 {
        self.look();
        let listing = self.listing.as_ref().map_or(0, |(number, _)| number + 1);
        let is_gone = |bank: &String| !matches!(library.provider(bank), Some(Provider::Folder(_)));
        let gone = self.banks.extract_if(.., is_gone);
        (self.waiting).extend(gone.map(|bank| (without_file(bank, [0, 0], listing), None)));
        self.seen.clear();
        self.listing = Some((listing, library));
        listing
    }

    /// Looks for files that have been loaded since the last look.
    pub(super) fn look(&mut self) {
        let Some((listing, library)) = &self.listing else {
            return;
        };
        for BankFile { bank, n, of, path } in library.loaded_files() {
            if self.seen.insert((bank.clone(), n)) {
                self.banks.insert(bank.clone());
                (self.waiting).push_back((without_file(bank, [n, of], *listing), Some(path)));
            }
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Reads files `until` then at most, and gives the samples that are news to the journal.
    pub(super) fn work(&mut self, until: Instant) -> Vec<Sample> {
        let mut news = Vec::new();
        while Instant::now() < until
            && let Some((mut sample, path)) = self.waiting.pop_front()
        {
            if let Some(own) = &path {
                // A file that has gone already can still be named.
                sample.file = (self.step(own)).unwrap_or_else(|_| Some(SoundFile::unread(own)));
                if sample.file.is_none() {
                    self.waiting.push_front((sample, path));
                    continue;
                }
            }
            news.extend(self.is_news(&sample).then_some(sample));
        }
        news
    }

    /// Gives none while there is more to read.
    fn step(&mut self, path: &Path) -> io::Result<Option<SoundFile>> {
        let (summing, about) = (self.summing.take(), path.metadata()?);
        let changed = about.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        if let Some((time, file)) = self.files.get(path)
            && (*time, file.bytes) == (changed, about.len())
        {
            return Ok(Some(file.clone()));
        }
        let mut summing = summing.map_or_else(|| Summing::start(path), Ok)?;
        let file = summing.step()?;
        match &file {
            Some(file) => drop(self.files.insert(path.to_owned(), (changed, file.clone()))),
            None => self.summing = Some(summing),
        }
        Ok(file)
    }

    fn is_news(&mut self, sample: &Sample) -> bool {
        let (sounds, files) = self.told.entry(sample.bank.clone()).or_default();
        if std::mem::replace(sounds, sample.of) != sample.of {
            files.clear();
        }
        (sample.file.as_ref())
            .is_none_or(|file| files.insert(sample.n, file.clone()).as_ref() != Some(file))
    }
}

fn without_file(bank: String, [n, of]: [usize; 2], listing: u64) -> Sample {
    Sample {
        bank,
        n,
        of,
        file: None,
        listing,
    }
}
