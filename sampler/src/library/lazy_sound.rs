//! One sound of a bank, which is loaded when it is first wanted.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use tidal_dsp::unit::Wavetable;

use super::decode::Decoding;
use super::memory::{Claim, Memory};
use super::stamp::Stamp;
use crate::file::{AudioFile, FileError};
use crate::sound::Feed;
use crate::{Owner, Sound, SoundError, Synth, kit};

pub(super) enum Origin {
    File(PathBuf),
    Kit(&'static kit::Bank, usize),
    Synth(Synth),
    Feed(Feed),
    /// The wavetable of this sample.
    Wavetable(Sound),
    Fault(SoundError),
}

pub(super) struct LazySound {
    origin: Origin,
    loaded: OnceLock<Loaded>,
    /// Once its header has been read: why it is to have no number, if so.
    fault: OnceLock<Option<String>>,
    memory: Memory,
    /// Those for whom a loader has been asked for it.
    askers: Mutex<Vec<Owner>>,
    wavetable: OnceLock<Arc<LazySound>>,
}

struct Loaded {
    sound: Result<Sound, SoundError>,
    /// How its file looked just before it was read.
    stamp: Stamp,
    /// Only files count against the memory: the built-in sounds are few and short.
    _claim: Option<Claim>,
}

impl LazySound {
    pub(super) fn new(origin: Origin, memory: &Memory) -> Arc<Self> {
        Arc::new(Self {
            origin,
            loaded: OnceLock::new(),
            fault: OnceLock::new(),
            memory: memory.clone(),
            askers: Mutex::default(),
            wavetable: OnceLock::new(),
        })
    }

    /// Its wavetable, once it has loaded as a sample.
    pub(super) fn wavetable(&self) -> Option<&Arc<Self>> {
        let sound = self
            .loaded()?
            .as_ref()
            .ok()
            .filter(|sound| sound.is_sample() && sound.long_file().is_none())?;
        let new = || Self::new(Origin::Wavetable(sound.clone()), &self.memory);
        Some(self.wavetable.get_or_init(new))
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(super) fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            _ => None,
        }
    }

    /// Why it is to have no number in its bank, if so. The first time, this reads its header.
    pub(super) fn examine(&self) -> Option<&str> {
        let read = || {
            let (stamp, error) = (
                Stamp::of(self.path()?),
                AudioFile::open(self.path()?).err()?,
            );
            let fault = (!error.keeps_its_number()).then(|| error.to_string());
            self.fail(error, stamp);
            fault
        };
        self.fault.get_or_init(read).as_deref()
    }

    /// In bytes. What is no file has none.
    pub(super) fn file_size(&self) -> u64 {
        let metadata = self.path().and_then(|path| fs::metadata(path).ok());
        metadata.map_or(0, |metadata| metadata.len())
    }

    /// False once its file is no longer what was read, as when it was still being copied in.
    pub(super) fn is_current(&self) -> bool {
        let read = self.loaded.get().zip(self.path());
        read.is_none_or(|(loaded, path)| Stamp::of(path) == loaded.stamp)
    }

    pub(super) fn lacked_memory(&self) -> bool {
        matches!(self.loaded(), Some(Err(SoundError::MemoryFull)))
    }

    /// Takes note that `owner` has asked for it. Gives whether that is new.
    pub(super) fn is_newly_asked_by(&self, owner: Owner) -> bool {
        let mut askers = self.askers.lock().unwrap_or_else(PoisonError::into_inner);
        let is_new = !askers.contains(&owner);
        askers.extend(is_new.then_some(owner));
        is_new
    }

    pub(super) fn loaded(&self) -> Option<&Result<Sound, SoundError>> {
        self.loaded.get().map(|loaded| &loaded.sound)
    }

    /// Loads it on this thread, unless that has been done.
    pub(super) fn load(self: &Arc<Self>) -> &Result<Sound, SoundError> {
        let mut loading = Loading::start(self);
        while let Some(unfinished) = loading {
            loading = unfinished.step();
        }
        &self.loaded.wait().sound
    }

    fn settle(&self, sound: Result<Sound, SoundError>, stamp: Stamp, _claim: Option<Claim>) {
        // If another thread was quicker, its sound stays.
        let _ = self.loaded.set(Loaded {
            sound,
            stamp,
            _claim,
        });
    }

    fn fail(&self, error: FileError, stamp: Stamp) {
        let error = match error {
            FileError::MemoryFull => SoundError::MemoryFull,
            cause => SoundError::Unreadable {
                path: self.path().map(Path::to_owned).unwrap_or_default(),
                cause: cause.to_string(),
            },
        };
        self.settle(Err(error), stamp, None);
    }
}

/// A sound whose file is being decoded.
pub(super) struct Loading {
    sound: Arc<LazySound>,
    stamp: Stamp,
    decoding: Decoding,
}

impl Loading {
    /// Gives none if the sound has now loaded or failed, with no file to decode.
    pub(super) fn start(sound: &Arc<LazySound>) -> Option<Self> {
        let made = match &sound.origin {
            _ if sound.loaded().is_some() => return None,
            Origin::File(path) => return Self::open(sound, path),
            Origin::Kit(bank, n) => Ok(bank.synthesise(*n)),
            Origin::Synth(synth) => Ok(Sound::from(*synth)),
            Origin::Feed(feed) => Ok(Sound::of_feed(*feed)),
            Origin::Wavetable(period) => {
                let mut claim = sound.memory.empty_claim();
                let table = match claim.resize(Wavetable::BYTES) {
                    true => Ok(period.to_wavetable()),
                    false => Err(SoundError::MemoryFull),
                };
                sound.settle(table, Stamp::default(), Some(claim));
                return None;
            }
            Origin::Fault(error) => Err(error.clone()),
        };
        sound.settle(made, Stamp::default(), None);
        None
    }

    fn open(sound: &Arc<LazySound>, path: &Path) -> Option<Self> {
        let stamp = Stamp::of(path);
        match Decoding::start(path, &sound.memory) {
            Ok(decoding) => Some(Self {
                sound: sound.clone(),
                stamp,
                decoding,
            }),
            Err(error) => {
                sound.fail(error, stamp);
                None
            }
        }
    }

    pub(super) fn is_of(&self, sound: &Arc<LazySound>) -> bool {
        Arc::ptr_eq(&self.sound, sound)
    }

    /// Does about a millisecond of the work. Gives none once the sound has loaded or failed.
    pub(super) fn step(mut self) -> Option<Self> {
        let finished = match self.decoding.step() {
            Ok(true) => return Some(self),
            Ok(false) => self.decoding.finish(),
            Err(error) => Err(error),
        };
        match finished {
            Ok((sound, claim)) => self.sound.settle(Ok(sound), self.stamp, Some(claim)),
            Err(error) => self.sound.fail(error, self.stamp),
        }
        None
    }
}
