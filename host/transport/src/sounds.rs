//! Where the transport gets its sounds.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use tidal_action::StreamId;
use tidal_sampler::{Library, Loader, Lookup, Owner, SoundError};

/// A way to find sounds, which decides whether anyone waits for the disk.
pub enum Sounds {
    /// Each is loaded when it is first needed, however long that takes. This is for renders.
    Blocking(Library),
    /// Each is loaded in the background, and its cues wait. This is for playing in real time.
    Background(Loader),
}

impl Sounds {
    pub(crate) fn get(&self, stream: &StreamId, name: &str, n: f64) -> Lookup<'_> {
        match self {
            Self::Blocking(library) => {
                (library.load(name, n)).map_or_else(Lookup::Failed, Lookup::Ready)
            }
            Self::Background(loader) => loader.get_for(|| loader_owner(stream), name, n),
        }
    }

    pub(crate) fn library(&self) -> &Library {
        match self {
            Self::Blocking(library) => library,
            Self::Background(loader) => loader.library(),
        }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.library().has(name)
    }

    /// Why some files of the bank `name` have no number.
    #[inline]
    pub(crate) fn left_out_of(&self, name: &str) -> &[SoundError] {
        self.library().left_out_of(name)
    }

    pub(crate) fn is_live(&self) -> bool {
        matches!(self, Self::Background(_))
    }

    /// Like [`get`](Self::get), for the unit of a graph, which may want the sample as a wavetable.
    pub(crate) fn for_unit(
        &self,
        stream: &StreamId,
        name: &str,
        n: f64,
        is_wavetable: bool,
    ) -> Lookup<'_> {
        match self {
            _ if !is_wavetable => self.get(stream, name, n),
            Self::Blocking(library) => {
                (library.load_wavetable(name, n)).map_or_else(Lookup::Failed, Lookup::Ready)
            }
            Self::Background(loader) => loader.wavetable_for(|| loader_owner(stream), name, n),
        }
    }

    /// The known name that is most like `name`. That takes long, so a player looks for it itself, on
    /// another thread.
    pub(crate) fn nearest_name(&self, name: &str) -> Option<&str> {
        match self {
            Self::Blocking(library) => library.nearest_name(name),
            Self::Background(_) => None,
        }
    }

    /// A count that rises whenever a sound that was loading may have loaded.
    pub(crate) fn finished_loads(&self) -> u64 {
        match self {
            Self::Blocking(_) => 0,
            Self::Background(loader) => loader.finished(),
        }
    }

    pub(crate) fn replace(&mut self, library: Library) {
        match self {
            Self::Blocking(old) => *old = library,
            Self::Background(loader) => loader.replace(library),
        }
    }

    /// Takes up any change in the folders. A render keeps to the files that it began with.
    pub(crate) fn refresh(&mut self) {
        if let Self::Background(loader) = self {
            loader.refresh();
        }
    }
}

/// The owner in whose turns the sounds of `stream` are loaded. It depends on the name alone, so that
/// any thread can ask for them. Two streams may have the same, and then share their turns.
pub fn loader_owner(stream: &StreamId) -> Owner {
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(stream);
    Owner::new(hash as usize % Owner::COUNT)
}
