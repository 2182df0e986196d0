//! Finding a sound by its name and `n`.

mod decode;
mod error;
mod folder;
mod loader;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use crate::{Sound, kit};
pub use error::{FolderError, SoundError};
pub use loader::{Loader, Lookup};

/// The banks in some folders, and behind them the built-in kit.
///
/// Folders are listed once, when it is made. A sound is decoded or synthesised the first time it
/// is asked for, and kept. Clones share everything.
#[derive(Clone)]
pub struct Library {
    /// No bank is empty.
    banks: Arc<HashMap<String, Vec<Arc<Entry>>>>,
}

/// One sound of a bank.
struct Entry {
    origin: Origin,
    loaded: OnceLock<Result<Sound, SoundError>>,
    /// Whether a loader has been asked for it.
    requested: AtomicBool,
}

enum Origin {
    File(PathBuf),
    Kit(&'static kit::Bank, usize),
    Fault(SoundError),
}

impl Library {
    /// The built-in kit alone.
    pub fn built_in() -> Self {
        Self::with_kit(HashMap::new())
    }

    /// The banks in `folders`, and the built-in kit. Where two have a name, the earlier one wins.
    ///
    /// Each folder inside one of `folders` is a bank. So is that folder itself, if it holds audio
    /// files.
    ///
    /// # Errors
    /// If one of `folders` cannot be listed.
    pub fn new(folders: &[impl AsRef<Path>]) -> Result<Self, FolderError> {
        let mut banks = HashMap::new();
        for folder in folders {
            for (name, origins) in folder::banks(folder.as_ref())? {
                banks
                    .entry(name)
                    .or_insert_with(|| entries(origins.into_iter()));
            }
        }
        Ok(Self::with_kit(banks))
    }

    fn with_kit(mut banks: HashMap<String, Vec<Arc<Entry>>>) -> Self {
        for bank in kit::BANKS {
            let origins = (0..bank.sounds).map(|n| Origin::Kit(bank, n));
            banks
                .entry(bank.name.to_owned())
                .or_insert_with(|| entries(origins));
        }
        Self {
            banks: Arc::new(banks),
        }
    }

    /// The name of every bank, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.banks.keys().map(String::as_str)
    }

    /// Sound `n` of the bank `name`, waiting for it to load if this is its first use.
    /// `n` is truncated, and wraps both ways.
    ///
    /// # Errors
    /// If there is no such bank, or the file is not usable audio.
    pub fn load(&self, name: &str, n: f64) -> Result<&Sound, SoundError> {
        self.entry(name, n)?.load().as_ref().map_err(Clone::clone)
    }

    fn entry(&self, name: &str, n: f64) -> Result<&Arc<Entry>, SoundError> {
        let bank = self
            .banks
            .get(name)
            .ok_or_else(|| SoundError::Unknown { name: name.into() })?;
        Ok(&bank[(n as i64).rem_euclid(bank.len() as i64) as usize])
    }
}

fn entries(origins: impl Iterator<Item = Origin>) -> Vec<Arc<Entry>> {
    let entry = |origin| Entry {
        origin,
        loaded: OnceLock::new(),
        requested: AtomicBool::new(false),
    };
    origins.map(entry).map(Arc::new).collect()
}

impl Entry {
    fn load(&self) -> &Result<Sound, SoundError> {
        self.loaded.get_or_init(|| match &self.origin {
            Origin::Kit(bank, n) => Ok(bank.synthesise(*n)),
            Origin::Fault(error) => Err(error.clone()),
            Origin::File(path) => decode::file(path).map_err(|cause| SoundError::Unreadable {
                path: path.clone(),
                cause: cause.to_string(),
            }),
        })
    }
}
