//! Loading sounds on a thread of their own, so that the control thread never waits.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, mpsc};
use std::{io, thread};

use super::{Entry, Library, SoundError};
use crate::Sound;

/// The answer of a [`Loader`].
#[derive(Debug)]
pub enum Lookup<'a> {
    /// It can play now.
    Ready(&'a Sound),
    /// It is on its way: ask again.
    Loading,
    /// It will never play.
    Failed(SoundError),
}

/// A [`Library`] whose lookups never wait. Its thread ends once the last clone is dropped.
#[derive(Clone)]
pub struct Loader {
    library: Library,
    requests: mpsc::Sender<Arc<Entry>>,
    unfinished: Arc<AtomicUsize>,
}

impl Loader {
    /// Starts the thread.
    ///
    /// # Errors
    /// If the system cannot start one.
    pub fn spawn(library: Library) -> io::Result<Self> {
        let (requests, inbox) = mpsc::channel::<Arc<Entry>>();
        let unfinished = Arc::new(AtomicUsize::new(0));
        let remaining = Arc::clone(&unfinished);
        thread::Builder::new()
            .name("loader".into())
            .spawn(move || {
                for entry in inbox {
                    entry.load();
                    remaining.fetch_sub(1, Release);
                }
            })?;
        Ok(Self {
            library,
            requests,
            unfinished,
        })
    }

    /// The library that it loads from.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Sound `n` of the bank `name` if it is loaded. If not, it starts to load.
    pub fn get(&self, name: &str, n: f64) -> Lookup<'_> {
        match self.library.entry(name, n) {
            Err(unknown) => Lookup::Failed(unknown),
            Ok(entry) => match entry.loaded.get() {
                Some(Ok(sound)) => Lookup::Ready(sound),
                Some(Err(error)) => Lookup::Failed(error.clone()),
                None => {
                    self.request(entry);
                    Lookup::Loading
                }
            },
        }
    }

    /// Starts to load a sound that will be wanted soon. Any error waits for [`get`](Self::get).
    pub fn prefetch(&self, name: &str, n: f64) {
        self.get(name, n);
    }

    /// Whether everything asked for so far has loaded or failed.
    pub fn is_idle(&self) -> bool {
        self.unfinished.load(Acquire) == 0
    }

    fn request(&self, entry: &Arc<Entry>) {
        if !entry.requested.swap(true, Relaxed) {
            self.unfinished.fetch_add(1, Relaxed);
            if self.requests.send(Arc::clone(entry)).is_err() {
                self.unfinished.fetch_sub(1, Relaxed);
            }
        }
    }
}
