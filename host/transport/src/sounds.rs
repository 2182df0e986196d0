//! Where the transport gets its sounds.

use tidal_sampler::{Library, Loader, Lookup};

/// A way to find sounds, which decides whether anyone waits for the disk.
pub enum Sounds {
    /// Each is loaded when it is first needed, however long that takes. This is for renders.
    Blocking(Library),
    /// Each is loaded in the background, and its cues wait. This is for playing in real time.
    Background(Loader),
}

impl Sounds {
    pub(crate) fn get(&self, name: &str, n: f64) -> Lookup<'_> {
        match self {
            Self::Blocking(library) => {
                (library.load(name, n)).map_or_else(Lookup::Failed, Lookup::Ready)
            }
            Self::Background(loader) => loader.get(name, n),
        }
    }

    pub(crate) fn library(&self) -> &Library {
        match self {
            Self::Blocking(library) => library,
            Self::Background(loader) => loader.library(),
        }
    }

    /// Takes up any change in the folders. A render keeps to the files that it began with.
    pub(crate) fn refresh(&mut self) {
        if let Self::Background(loader) = self {
            loader.refresh();
        }
    }
}
