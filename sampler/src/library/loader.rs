//! Loading sounds on a thread of their own, so that the control thread never waits.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::{LazySound, Library, SoundError};
use crate::Sound;

/// How often the folders are looked at for new and changed files.
const SCAN_INTERVAL: Duration = Duration::from_secs(1);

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
    /// What the thread last found in the folders.
    latest: Arc<Mutex<Library>>,
    requests: mpsc::Sender<Arc<LazySound>>,
    unfinished: Arc<AtomicUsize>,
}

impl Loader {
    /// Starts the thread.
    ///
    /// # Errors
    /// If the system cannot start one.
    pub fn spawn(library: Library) -> io::Result<Self> {
        let (requests, inbox) = mpsc::channel::<Arc<LazySound>>();
        let unfinished = Arc::new(AtomicUsize::new(0));
        let remaining = Arc::clone(&unfinished);
        let latest = Arc::new(Mutex::new(library.clone()));
        let published = Arc::clone(&latest);
        let serve = move || {
            let mut next_scan = Instant::now() + SCAN_INTERVAL;
            loop {
                match inbox.recv_timeout(next_scan.saturating_duration_since(Instant::now())) {
                    Ok(entry) => {
                        entry.load();
                        remaining.fetch_sub(1, Release);
                    }
                    Err(RecvTimeoutError::Timeout) => {
                        let lock = || published.lock().unwrap_or_else(PoisonError::into_inner);
                        let known = lock().clone();
                        if let Some(changed) = known.rescan() {
                            *lock() = changed;
                        }
                        next_scan = Instant::now() + SCAN_INTERVAL;
                    }
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        };
        thread::Builder::new().name("loader".into()).spawn(serve)?;
        Ok(Self {
            library,
            latest,
            requests,
            unfinished,
        })
    }

    /// Takes up any change that the thread has found in the folders. It never waits.
    pub fn refresh(&mut self) {
        if let Ok(latest) = self.latest.try_lock() {
            self.library = latest.clone();
        }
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
                Some((Ok(sound), _)) => Lookup::Ready(sound),
                Some((Err(error), _)) => Lookup::Failed(error.clone()),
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

    fn request(&self, entry: &Arc<LazySound>) {
        if !entry.requested.swap(true, Relaxed) {
            self.unfinished.fetch_add(1, Relaxed);
            if self.requests.send(Arc::clone(entry)).is_err() {
                self.unfinished.fetch_sub(1, Relaxed);
            }
        }
    }
}
