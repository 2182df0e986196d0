//! Notes each sample file once it has been loaded. Reading one may take long, so this has a thread.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, SystemTime};

use tidal_sampler::{BankFile, Library, Provider};

use super::{Listing, Note, Pen};
use crate::format::{Sample, SoundFile};

const INTERVAL: Duration = Duration::from_millis(250);

/// What the journal has been told.
#[derive(Default)]
struct Told {
    /// Of each bank, how many sounds it has and the files of some.
    banks: BTreeMap<String, (usize, HashMap<usize, SoundFile>)>,
    /// The sounds that have been looked at in the present listing.
    seen: HashSet<(String, usize)>,
    /// Each file as it was when it was last changed, so that a new listing does not read all again.
    files: HashMap<PathBuf, (SystemTime, SoundFile)>,
}

pub(super) fn take(listings: &Receiver<Listing>, pen: &Pen) {
    let (mut told, mut present) = (Told::default(), None);
    loop {
        let next = listings.recv_timeout(INTERVAL);
        if let Some((number, library)) = &present {
            told.add_loaded(*number, library, pen);
        }
        match next {
            Ok(Some((number, library))) => {
                told.start_listing(number, &library, pen);
                present = Some((number, library));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Ok(None) | Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

impl Told {
    fn start_listing(&mut self, listing: u64, library: &Library, pen: &Pen) {
        self.seen.clear();
        let is_gone =
            |bank: &String, _: &mut _| !matches!(library.provider(bank), Some(Provider::Folder(_)));
        for (bank, _) in self.banks.extract_if(.., is_gone) {
            pen.write(Note::Sample(Sample {
                bank,
                n: 0,
                of: 0,
                file: None,
                listing,
            }));
        }
    }

    fn add_loaded(&mut self, listing: u64, library: &Library, pen: &Pen) {
        for BankFile { bank, n, of, path } in library.loaded_files() {
            if !self.seen.insert((bank.clone(), n)) {
                continue;
            }
            // A file that has gone already can still be named.
            let file = self
                .fingerprint(&path)
                .unwrap_or_else(|| SoundFile::unread(&path));
            let (sounds, files) = self.banks.entry(bank.clone()).or_default();
            if std::mem::replace(sounds, of) != of {
                files.clear();
            }
            if files.insert(n, file.clone()).as_ref() != Some(&file) {
                pen.write(Note::Sample(Sample {
                    bank,
                    n,
                    of,
                    file: Some(file),
                    listing,
                }));
            }
        }
    }

    fn fingerprint(&mut self, path: &Path) -> Option<SoundFile> {
        let about = path.metadata().ok()?;
        let changed = about.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        let known = self.files.get(path);
        if known.is_none_or(|(time, file)| (*time, file.bytes) != (changed, about.len())) {
            (self.files).insert(path.to_owned(), (changed, SoundFile::of(path).ok()?));
        }
        self.files.get(path).map(|(_, file)| file.clone())
    }
}
