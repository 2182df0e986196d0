//! The sounds of one name, and their numbers.
//!
//! As in SuperDirt, a file that cannot be read has no number. Only its header can tell, and there may
//! be a hundred thousand files, so a bank is numbered when it is first played.

use std::collections::HashSet;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Provider;
use super::lazy_sound::LazySound;
use crate::{Owner, SoundError};

/// The headers that are read in one step, which is about a millisecond of work.
const FILES_A_STEP: usize = 16;
/// The most files of one bank that are named for being left out.
const MOST_NAMED: usize = 8;

pub(super) struct Bank {
    pub(super) provider: Provider,
    /// All that were listed. Never empty.
    pub(super) listed: Vec<Arc<LazySound>>,
    /// How many of those have had their headers read.
    examined: AtomicUsize,
    numbering: OnceLock<Numbering>,
    /// The sounds that a loader has been asked for while there was no numbering.
    asked: Mutex<HashSet<(Owner, i64)>>,
    /// Shared by the banks of a library, so that an event seldom has to ask its own.
    any_left_out: Arc<AtomicBool>,
}

pub(super) struct Numbering {
    /// Never empty: if no file can be read, each keeps its number and says why when it is played.
    pub(super) sounds: Vec<Arc<LazySound>>,
    pub(super) left_out: Vec<SoundError>,
}

impl Numbering {
    /// `n` wraps both ways.
    #[inline]
    pub(super) fn get(&self, n: i64) -> &Arc<LazySound> {
        &self.sounds[n.rem_euclid(self.sounds.len() as i64) as usize]
    }
}

impl Bank {
    pub(super) fn new(
        provider: Provider,
        listed: Vec<Arc<LazySound>>,
        any_left_out: &Arc<AtomicBool>,
    ) -> Arc<Self> {
        let bank = Self {
            provider,
            listed,
            examined: AtomicUsize::new(0),
            numbering: OnceLock::new(),
            asked: Mutex::default(),
            any_left_out: any_left_out.clone(),
        };
        // Neither needs the disk: a single file keeps its number in any case.
        if bank.listed.len() == 1 || !matches!(bank.provider, Provider::Folder(_)) {
            let (sounds, left_out) = (bank.listed.clone(), Vec::new());
            let _ = bank.numbering.set(Numbering { sounds, left_out });
        }
        Arc::new(bank)
    }

    /// A bank in which each of `sounds` keeps its number, whether or not it can be read.
    pub(super) fn in_order(provider: Provider, sounds: Vec<Arc<LazySound>>) -> Arc<Self> {
        let (bank, left_out) = (
            Self::new(provider, sounds.clone(), &Arc::default()),
            Vec::new(),
        );
        let _ = bank.numbering.set(Numbering { sounds, left_out });
        bank
    }

    /// Its numbering, if that is known. This never waits.
    #[inline]
    pub(super) fn numbered(&self) -> Option<&Numbering> {
        self.numbering.get()
    }

    /// Its numbering, for which the headers are read on this thread if need be.
    #[inline]
    pub(super) fn number(&self) -> &Numbering {
        loop {
            if let Some(numbering) = self.numbered().or_else(|| self.number_some()) {
                return numbering;
            }
        }
    }

    /// Reads a few more headers. Gives the numbering once they have all been read.
    pub(super) fn number_some(&self) -> Option<&Numbering> {
        let first = self.examined.load(Relaxed);
        for sound in self.listed.iter().skip(first).take(FILES_A_STEP) {
            sound.examine();
        }
        self.examined.fetch_max(first + FILES_A_STEP, Relaxed);
        (first + FILES_A_STEP >= self.listed.len())
            .then(|| self.numbering.get_or_init(|| self.count()))
    }

    fn count(&self) -> Numbering {
        let readable = self.listed.iter().filter(|sound| sound.examine().is_none());
        let sounds = Vec::from_iter(readable.cloned());
        if sounds.is_empty() {
            let (sounds, left_out) = (self.listed.clone(), Vec::new());
            return Numbering { sounds, left_out };
        }
        let left_out = self.listed.iter().filter_map(|sound| {
            let (path, cause) = (sound.path()?.to_owned(), sound.examine()?.to_owned());
            Some(SoundError::LeftOut { path, cause })
        });
        let left_out = Vec::from_iter(left_out.take(MOST_NAMED));
        self.any_left_out.fetch_or(!left_out.is_empty(), Relaxed);
        Numbering { sounds, left_out }
    }

    /// Takes note that `owner` has asked for sound `n`. Gives whether that is new.
    pub(super) fn is_newly_asked_for(&self, owner: Owner, n: i64) -> bool {
        let mut asked = self.asked.lock().unwrap_or_else(PoisonError::into_inner);
        asked.insert((owner, n))
    }
}
