//! The thread that does for the control thread whatever may take long: freeing old patterns, looking
//! for the name that was meant, and starting or ending other threads.

use std::io;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

type Chore = Box<dyn FnOnce() + Send>;

/// The thread ends when it has done all that its last clone gave it.
#[derive(Clone)]
pub(super) struct Chores(Sender<Chore>);

impl Chores {
    pub(super) fn start() -> io::Result<Self> {
        Self::named("chores")
    }

    /// Another such thread, for what the usual chores must not wait behind.
    pub(super) fn named(name: &str) -> io::Result<Self> {
        let (sender, chores) = mpsc::channel::<Chore>();
        let thread = thread::Builder::new().name(name.into());
        thread.spawn(move || chores.into_iter().for_each(|chore| chore()))?;
        Ok(Self(sender))
    }

    /// Has `chore` done, after those that were given before it.
    pub(super) fn add(&self, chore: impl FnOnce() + Send + 'static) {
        let _ = self.0.send(Box::new(chore));
    }

    pub(super) fn free(&self, garbage: impl Send + 'static) {
        self.add(move || drop(garbage));
    }

    /// Waits until all that has been given is done, but no longer than `patience`.
    pub(super) fn wait(&self, patience: Duration) {
        let (sender, done) = mpsc::channel::<()>();
        self.free(sender);
        let _ = done.recv_timeout(patience);
    }
}
