//! Which files a library has played, and a library that plays the same ones under the same numbers.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::bank::Bank;
use super::lazy_sound::{LazySound, Origin};
use super::{Library, Provider, Roots};
use crate::SoundError;

/// A file, and its place in its bank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BankFile {
    /// The name of the bank.
    pub bank: String,
    /// Its number there, from 0.
    pub n: usize,
    /// How many sounds the bank has.
    pub of: usize,
    /// Where it is.
    pub path: PathBuf,
}

/// A bank whose numbers are given, and do not follow from its folder.
#[derive(Clone, Debug, Default)]
pub struct PinnedBank {
    /// How many sounds it has.
    pub sounds: usize,
    /// The files of some of them.
    pub files: BTreeMap<usize, PathBuf>,
}

#[doc(hidden)]
impl Library {
    /// The files that have been loaded, or have failed to.
    pub fn loaded_files(&self) -> Vec<BankFile> {
        let mut files = Vec::new();
        for (name, bank) in &self.0.banks {
            let sounds = bank.numbered().map_or(&[][..], |it| &it.sounds);
            let loaded = (sounds.iter().enumerate()).filter(|(_, it)| it.loaded().is_some());
            files.extend(loaded.filter_map(|(n, sound)| {
                Some(BankFile {
                    path: sound.path()?.to_owned(),
                    bank: name.clone(),
                    n,
                    of: sounds.len(),
                })
            }));
        }
        files.sort_by(|a, b| (&a.bank, a.n).cmp(&(&b.bank, b.n)));
        files
    }

    /// The files of the bank `name`, without a look at their headers.
    pub fn files_of(&self, name: &str) -> impl Iterator<Item = &Path> {
        let listed = self.find(name).into_iter().flat_map(|bank| &bank.listed);
        listed.filter_map(|sound| sound.path())
    }

    /// The built-in sounds and `banks`. A number that has no file there plays what it does in this
    /// library. The files that an `earlier` such library has are not loaded again.
    pub fn pinned(&self, banks: &BTreeMap<String, PinnedBank>, earlier: Option<&Self>) -> Self {
        let roots = Roots {
            are_pinned: true,
            ..Roots::default()
        };
        let (mut library, memory) = (Self::list(roots, self.0.memory.clone()).0, &self.0.memory);
        let known = earlier.into_iter().flat_map(|it| it.0.banks.values());
        let known: HashMap<&Path, &Arc<LazySound>> = (known.flat_map(|bank| &bank.listed))
            .filter_map(|sound| Some((sound.path()?, sound)))
            .collect();
        let of_file = |path: &PathBuf| match known.get(path.as_path()) {
            Some(&sound) => sound.clone(),
            None => LazySound::new(Origin::File(path.clone()), memory),
        };
        let pin = |(name, bank): (&String, &PinnedBank)| {
            let unknown = SoundError::Unknown { name: name.clone() };
            let unknown = LazySound::new(Origin::Fault(unknown), memory);
            let sounds = (0..bank.sounds.max(1)).map(|n| match bank.files.get(&n) {
                Some(path) => of_file(path),
                None => self.entry(name, n as f64).unwrap_or(&unknown).clone(),
            });
            let folder = bank.files.values().find_map(|path| path.parent());
            let provider = Provider::Folder(folder.map(Path::to_owned).unwrap_or_default());
            (name.clone(), Bank::in_order(provider, sounds.collect()))
        };
        if let Some(catalogue) = Arc::get_mut(&mut library.0) {
            catalogue.banks.extend(banks.iter().map(pin));
        }
        library
    }
}
