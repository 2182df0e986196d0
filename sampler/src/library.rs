//! Finding a sound by its name and `n`.

mod bank;
mod decode;
mod folder;
mod lazy_sound;
mod loader;
mod memory;
mod pinned;
mod stamp;
mod turns;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use unicode_normalization::UnicodeNormalization;

use tidal_dsp::unit::Sample;
use tidal_graph::Buffer;

use crate::limits::MAX_SAMPLE_MEGABYTES;
use crate::sound::Feed;
use crate::{FolderError, Sound, SoundError, Synth, kit};
use bank::Bank;
use lazy_sound::{LazySound, Origin};
pub use loader::{Loader, Lookup};
use memory::Memory;
pub use pinned::{BankFile, PinnedBank};
use stamp::Stamp;

/// The banks in some folders as they were at one moment, and behind them the built-in sounds.
///
/// A sound is decoded or synthesised the first time it is asked for, and kept. Clones share
/// everything.
#[derive(Clone)]
pub struct Library(Arc<Catalogue>);

struct Catalogue {
    roots: Roots,
    banks: HashMap<String, Arc<Bank>>,
    /// Whether any bank has been found to have a file that cannot be read.
    any_left_out: Arc<AtomicBool>,
    /// Every folder that was looked at, as it was just before.
    listed: Vec<(PathBuf, Stamp)>,
    /// The roots with no bank in them.
    barren: Vec<PathBuf>,
    memory: Memory,
}

/// Where the banks are looked for, in order.
#[derive(Clone, Default)]
struct Roots {
    required: Vec<PathBuf>,
    named: Vec<NamedBank>,
    optional: Vec<PathBuf>,
    /// Whether the banks are to stay as they are, whatever happens to their files.
    are_pinned: bool,
}

/// A bank that is not called after its folder.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedBank {
    /// What a piece calls it.
    pub name: String,
    /// Audio files, and folders of them.
    pub paths: Vec<PathBuf>,
}

/// Where the sounds of a name come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Provider {
    /// The audio files in this folder.
    Folder(PathBuf),
    /// A built-in synth.
    Synth,
    /// The built-in kit.
    Kit,
}

/// What a sound is, as far as that is known without loading it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Listing {
    /// A file, or the kit's sound for a stock bank.
    Sample,
    /// The kit's sound for a name that is not stock.
    StandIn,
    /// A built-in synth.
    Synth(Synth),
    /// The sound `from`, or one that plays the audio input.
    Feed,
}

impl Library {
    /// The built-in sounds alone.
    pub fn built_in() -> Self {
        Self::list(Roots::default(), all_memory()).0
    }

    /// The banks in `folders`, and the built-in sounds. Where two have a name, the earlier one wins.
    ///
    /// Each folder inside one of `folders` is a bank. So is that folder itself, if it holds audio
    /// files.
    ///
    /// # Errors
    /// If one of `folders` cannot be listed.
    pub fn new(folders: &[impl AsRef<Path>]) -> Result<Self, FolderError> {
        Self::with_optional(folders, &[])
    }

    /// Like [`new`](Self::new), and after `folders` come some that need not exist.
    ///
    /// # Errors
    /// If one of `folders` cannot be listed.
    pub fn with_optional(
        folders: &[impl AsRef<Path>],
        optional: &[PathBuf],
    ) -> Result<Self, FolderError> {
        Self::with_named(folders, &[], optional)
    }

    /// Like [`with_optional`](Self::with_optional), with some `named` banks between the two.
    #[doc(hidden)]
    pub fn with_named(
        folders: &[impl AsRef<Path>],
        named: &[NamedBank],
        optional: &[PathBuf],
    ) -> Result<Self, FolderError> {
        let required: Vec<PathBuf> = folders
            .iter()
            .map(|folder| folder.as_ref().to_owned())
            .collect();
        let (library, errors) = Self::list(
            Roots {
                required: required.clone(),
                named: named.into(),
                optional: optional.into(),
                are_pinned: false,
            },
            all_memory(),
        );
        errors
            .into_iter()
            .find(|error| required.contains(&error.path))
            .map_or(Ok(library), Err)
    }

    fn list(roots: Roots, memory: Memory) -> (Self, Vec<FolderError>) {
        let (mut banks, mut listed, mut barren, mut errors) =
            (HashMap::new(), Vec::new(), Vec::new(), Vec::new());
        let any_left_out = Arc::default();
        let mut add = |name: String, provider, origins: Vec<Origin>| {
            banks.entry(name).or_insert_with(|| {
                let sounds = origins.into_iter().map(|it| LazySound::new(it, &memory));
                Bank::new(provider, sounds.collect(), &any_left_out)
            });
        };
        let mut in_folders = |folders: &[PathBuf]| {
            let each = folders.iter().flat_map(|root| {
                let found = folder::banks(root, &mut listed).unwrap_or_else(|error| {
                    errors.push(error);
                    Vec::new()
                });
                barren.extend(found.is_empty().then(|| root.clone()));
                found
            });
            Vec::from_iter(each)
        };
        let (required, optional) = (in_folders(&roots.required), in_folders(&roots.optional));
        let named = roots
            .named
            .iter()
            .filter_map(|bank| folder::named(bank, &mut listed));
        for bank in required.into_iter().chain(named).chain(optional) {
            add(bank.name, Provider::Folder(bank.folder), bank.sounds);
        }
        for &synth in Synth::ALL {
            add(
                synth.name().to_owned(),
                Provider::Synth,
                vec![Origin::Synth(synth)],
            );
        }
        for (name, feed) in Feed::ALL {
            add(name.to_owned(), Provider::Synth, vec![Origin::Feed(feed)]);
        }
        for bank in kit::BANKS {
            add(
                bank.name.to_owned(),
                Provider::Kit,
                (0..bank.sounds).map(|n| Origin::Kit(bank, n)).collect(),
            );
        }
        (
            Self(Arc::new(Catalogue {
                roots,
                banks,
                any_left_out,
                listed,
                barren,
                memory,
            })),
            errors,
        )
    }

    /// The library as the folders are now, if they have changed. It keeps what is loaded and still good.
    fn rescan(&self) -> Option<Self> {
        let entries = || self.0.banks.values().flat_map(|bank| &bank.listed);
        let is_current = || {
            (self.0.listed.iter()).all(|(folder, stamp)| Stamp::of(folder) == *stamp)
                && entries().all(|entry| entry.is_current())
        };
        if self.0.roots.are_pinned || is_current() {
            return None;
        }
        let (mut library, _) = Self::list(self.0.roots.clone(), self.0.memory.clone());
        let good: HashMap<&Path, &Arc<LazySound>> = entries()
            .filter(|entry| entry.is_current() && !entry.lacked_memory())
            .filter_map(|entry| Some((entry.path()?, entry)))
            .collect();
        let Catalogue {
            banks,
            any_left_out,
            ..
        } = Arc::get_mut(&mut library.0)?;
        for (name, bank) in banks {
            let old = self.0.banks.get(name);
            if !matches!(bank.provider, Provider::Folder(_)) {
                let same = old.filter(|old| old.provider == bank.provider);
                same.into_iter().for_each(|old| *bank = old.clone());
                continue;
            }
            let kept = |entry: &Arc<LazySound>| {
                Arc::clone(
                    entry
                        .path()
                        .and_then(|path| good.get(path))
                        .map_or(entry, |it| it),
                )
            };
            *bank = Bank::new(
                bank.provider.clone(),
                bank.listed.iter().map(kept).collect(),
                any_left_out,
            );
            // What is playing must not have to wait for the loader again.
            if old.is_some_and(|old| old.listed.iter().any(|it| it.loaded().is_some())) {
                bank.number();
            }
        }
        Some(library)
    }

    /// Whether the two are clones of one value.
    #[doc(hidden)]
    pub fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// Whether a file with this name would be taken for audio.
    pub fn reads(file: &Path) -> bool {
        folder::rank(file).is_some()
    }

    /// The name of the bank that has this file, by whatever path or link.
    pub fn bank_of(&self, file: &Path) -> Option<&str> {
        let file = file.canonicalize().ok()?;
        let is_it = |path: &Path| path.canonicalize().is_ok_and(|path| path == file);
        let has_it =
            |bank: &Bank| (bank.listed.iter()).any(|entry| entry.path().is_some_and(is_it));
        let (name, _) = self.0.banks.iter().find(|(_, bank)| has_it(bank))?;
        Some(name)
    }

    /// Whether any bank was found in one of the folders that it was made with.
    pub fn has_banks_in(&self, folder: &Path) -> bool {
        !self.0.barren.iter().any(|barren| barren == folder)
    }

    /// Every name in order, with how many sounds it has and where they come from. This reads the header
    /// of every file.
    pub fn banks(&self) -> Vec<(&str, usize, &Provider)> {
        let mut banks: Vec<_> = self
            .0
            .banks
            .iter()
            .map(|(name, bank)| (name.as_str(), bank.number().sounds.len(), &bank.provider))
            .collect();
        banks.sort_by_key(|&(name, ..)| name);
        banks
    }

    /// Where the sounds of `name` come from.
    pub fn provider(&self, name: &str) -> Option<&Provider> {
        self.bank(name).ok().map(|bank| &bank.provider)
    }

    /// The frames of one file, for SuperCollider's units. More than two channels are mixed down.
    #[doc(hidden)]
    pub fn buffer(file: &Path) -> Result<Buffer, SoundError> {
        let sound = LazySound::new(Origin::File(file.to_owned()), &all_memory());
        let sound = sound.load().as_ref().map_err(Clone::clone)?;
        let Some(Sample::Frames(frames)) = sound.for_unit() else {
            return Err(SoundError::NotInMemory {
                name: file.to_string_lossy().into(),
            });
        };
        let sides = &frames.sides()[..sound.channels()];
        let values =
            (0..sides[0].len()).flat_map(|frame| sides.iter().map(move |side| side[frame]));
        Ok(Buffer::new(sides.len(), Some(frames.rate().into()), values))
    }

    /// The name of every bank, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.banks.keys().map(String::as_str)
    }

    /// The known name that `name` is most likely a misspelling of. There is none unless one is near:
    /// apart from case, at most a third of the characters may differ, or one in a short name.
    pub fn nearest_name(&self, name: &str) -> Option<&str> {
        /// No more characters than this are compared, however long a name a pattern makes up.
        const COMPARED: usize = 64;
        let typed = String::from_iter(name.chars().take(COMPARED)).to_lowercase();
        let length = typed.chars().count();
        let allowed = (length / 3).max(1).min(length.saturating_sub(1));
        let near = self.names().filter_map(|known| {
            let lower = known.to_lowercase();
            let distance = strsim::osa_distance(&typed, &lower);
            let unlikeness = || ((1.0 - strsim::jaro_winkler(&typed, &lower)) * 1e6) as u32;
            (distance <= allowed).then(|| (distance, unlikeness(), known))
        });
        near.min().map(|(.., known)| known)
    }

    /// Whether it has a bank of this name.
    #[doc(hidden)]
    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Why some files of the bank `name` have no number, as far as is known without waiting.
    #[doc(hidden)]
    #[inline]
    pub fn left_out_of(&self, name: &str) -> &[SoundError] {
        let bank = (self.0.any_left_out.load(Relaxed))
            .then(|| self.find(name))
            .flatten();
        (bank.and_then(|bank| bank.numbered())).map_or(&[], |numbering| &numbering.left_out)
    }

    /// What sound `n` of the bank `name` is. Headers are read, and nothing is loaded.
    #[doc(hidden)]
    pub fn listing(&self, name: &str, n: f64) -> Result<Listing, SoundError> {
        let entry = self.entry(name, n)?;
        entry.examine();
        if let Some(Err(error)) = entry.loaded() {
            return Err(error.clone());
        }
        match entry.origin() {
            Origin::Fault(error) => Err(error.clone()),
            Origin::Synth(synth) => Ok(Listing::Synth(*synth)),
            Origin::Feed(_) => Ok(Listing::Feed),
            Origin::Kit(bank, _) if !bank.is_stock => Ok(Listing::StandIn),
            Origin::Kit(..) | Origin::File(_) | Origin::Wavetable(_) => Ok(Listing::Sample),
        }
    }

    /// Sound `n` of the bank `name`, waiting for it to load if this is its first use.
    /// `n` is truncated, and wraps both ways.
    ///
    /// # Errors
    /// If there is no such bank, or the file is not usable audio.
    pub fn load(&self, name: &str, n: f64) -> Result<&Sound, SoundError> {
        self.entry(name, n)?.load().as_ref().map_err(Clone::clone)
    }

    /// Like [`load`](Self::load), for the wavetable of which the sample is one period.
    #[doc(hidden)]
    pub fn load_wavetable(&self, name: &str, n: f64) -> Result<&Sound, SoundError> {
        let sound = self.load(name, n)?;
        match self.entry(name, n)?.wavetable() {
            Some(table) => table.load().as_ref().map_err(Clone::clone),
            None => Ok(sound),
        }
    }

    #[inline]
    fn find(&self, name: &str) -> Option<&Arc<Bank>> {
        let composed = || (!name.is_ascii()).then(|| String::from_iter(name.nfc()));
        (self.0.banks.get(name)).or_else(|| self.0.banks.get(&composed()?))
    }

    #[inline]
    fn bank(&self, name: &str) -> Result<&Arc<Bank>, SoundError> {
        (self.find(name)).ok_or_else(|| SoundError::Unknown { name: name.into() })
    }

    fn entry(&self, name: &str, n: f64) -> Result<&Arc<LazySound>, SoundError> {
        Ok(self.bank(name)?.number().get(n as i64))
    }
}

fn all_memory() -> Memory {
    Memory::new(MAX_SAMPLE_MEGABYTES.saturating_mul(1 << 20))
}
