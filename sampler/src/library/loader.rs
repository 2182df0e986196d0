//! Loading sounds on a thread of their own, so that the control thread never waits.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{io, thread};

use super::Library;
use super::lazy_sound::LazySound;
use super::turns::{Request, Turns};
use crate::{Owner, Sound, SoundError};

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

/// A [`Library`] whose lookups never wait. Its threads end once the last clone is dropped.
///
/// It loads a little of one file at a time. The owners take turns, and each has its shortest file
/// loaded first.
#[derive(Clone)]
pub struct Loader {
    library: Library,
    /// What was last found in the folders.
    latest: Arc<Mutex<Library>>,
    requests: mpsc::Sender<(Owner, Request)>,
    counts: Arc<RequestCounts>,
    _scanner_alive: mpsc::Sender<()>,
}

#[derive(Default)]
struct RequestCounts {
    made: AtomicU64,
    finished: AtomicU64,
}

impl Loader {
    /// Starts the threads: one that loads, and one that looks for new files.
    ///
    /// # Errors
    /// If the system cannot start them.
    pub fn spawn(library: Library) -> io::Result<Self> {
        let ((requests, inbox), (scanner_alive, alive)) = (mpsc::channel(), mpsc::channel());
        let loader = Self {
            latest: Arc::new(Mutex::new(library.clone())),
            library,
            requests,
            counts: Arc::default(),
            _scanner_alive: scanner_alive,
        };
        let (counts, latest) = (loader.counts.clone(), loader.latest.clone());
        let thread = |name: &str| thread::Builder::new().name(name.into());
        thread("loader").spawn(move || load(&inbox, &counts))?;
        thread("scanner").spawn(move || scan(&latest, &alive))?;
        Ok(loader)
    }

    /// Takes up any change that the thread has found in the folders. It never waits.
    pub fn refresh(&mut self) {
        if let Ok(latest) = self.latest.try_lock() {
            self.library = latest.clone();
        }
    }

    /// Has it and its clones load from `library`, each after its next refresh.
    #[doc(hidden)]
    pub fn replace(&mut self, library: Library) {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = library.clone();
        self.library = library;
    }

    /// The library that it loads from.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Sound `n` of the bank `name` if it is loaded. If not, it starts to load.
    pub fn get(&self, name: &str, n: f64) -> Lookup<'_> {
        self.get_for(Owner::default, name, n)
    }

    /// Like [`get`](Self::get). If the sound has to be loaded, that is done in the turns of `owner`.
    pub fn get_for(&self, owner: impl FnOnce() -> Owner, name: &str, n: f64) -> Lookup<'_> {
        self.find(owner, name, n, |owner, sound| self.look_up(owner, sound))
    }

    /// Like [`get_for`](Self::get_for), for the wavetable of which the sample is one period.
    #[doc(hidden)]
    pub fn wavetable_for(&self, owner: impl FnOnce() -> Owner, name: &str, n: f64) -> Lookup<'_> {
        self.find(owner, name, n, |owner, sound| match sound.loaded() {
            Some(_) => self.look_up(owner, sound.wavetable().unwrap_or(sound)),
            // It may load at any moment, and must not then be taken for its table.
            None => {
                self.request(owner(), sound);
                Lookup::Loading
            }
        })
    }

    /// Hands sound `n` of the bank `name` to `then`, once it is known which that is.
    #[inline]
    fn find<'a, O: FnOnce() -> Owner>(
        &'a self,
        owner: O,
        name: &str,
        n: f64,
        then: impl FnOnce(O, &'a Arc<LazySound>) -> Lookup<'a>,
    ) -> Lookup<'a> {
        let (bank, n) = match self.library.bank(name) {
            Ok(bank) => (bank, n as i64),
            Err(unknown) => return Lookup::Failed(unknown),
        };
        if let Some(numbering) = bank.numbered() {
            return then(owner, numbering.get(n));
        }
        let owner = owner();
        if bank.is_newly_asked_for(owner, n) {
            self.send(owner, Request::InBank(bank.clone(), n));
        }
        Lookup::Loading
    }

    #[inline]
    fn look_up<'a>(&self, owner: impl FnOnce() -> Owner, sound: &'a Arc<LazySound>) -> Lookup<'a> {
        match sound.loaded() {
            Some(Ok(sound)) => Lookup::Ready(sound),
            Some(Err(error)) => Lookup::Failed(error.clone()),
            None => {
                self.request(owner(), sound);
                Lookup::Loading
            }
        }
    }

    /// Starts to load a sound that will be wanted soon. Any error waits for [`get`](Self::get).
    pub fn prefetch(&self, name: &str, n: f64) {
        self.get(name, n);
    }

    /// Whether everything asked for so far has loaded or failed.
    pub fn is_idle(&self) -> bool {
        self.finished() == self.counts.made.load(Relaxed)
    }

    /// A count that rises whenever something that was asked for has loaded or failed.
    pub fn finished(&self) -> u64 {
        self.counts.finished.load(Acquire)
    }

    fn request(&self, owner: Owner, sound: &Arc<LazySound>) {
        if sound.is_newly_asked_by(owner) {
            self.send(owner, Request::Sound(sound.clone()));
        }
    }

    fn send(&self, owner: Owner, request: Request) {
        self.counts.made.fetch_add(1, Relaxed);
        if self.requests.send((owner, request)).is_err() {
            self.counts.finished.fetch_add(1, Release);
        }
    }
}

fn load(requests: &Receiver<(Owner, Request)>, counts: &Arc<RequestCounts>) {
    let mut turns = Turns::default();
    // Each loader holds the counts, so with none left the rest of the work is for nobody.
    while Arc::strong_count(counts) > 1 {
        let awaited = turns.is_empty().then(|| requests.recv().ok()).flatten();
        for (owner, request) in awaited.into_iter().chain(requests.try_iter()) {
            turns.add(owner, request);
        }
        if turns.take_one() {
            counts.finished.fetch_add(1, Release);
        }
    }
}

fn scan(latest: &Mutex<Library>, alive: &Receiver<()>) {
    let lock = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    // Libraries that have been replaced are freed here, once no loader has them.
    let mut replaced: Vec<Library> = Vec::new();
    while alive.recv_timeout(SCAN_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        replaced.retain(Library::is_shared);
        let known = lock().clone();
        if let Some(changed) = known.rescan() {
            *lock() = changed;
            replaced.push(known);
        }
    }
}
