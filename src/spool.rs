//! Standard output and standard error, for commands that play and so must not wait for a reader.
//!
//! Once [`start`] has been called, text is queued and other threads write it.

mod backlog;

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use same_file::Handle;

use backlog::Backlog;

/// After a request to end, the longest that the program waits for its text to be read.
const PATIENCE: Duration = Duration::from_secs(2);
/// How often a wait looks whether such a request has come.
const INTERVAL: Duration = Duration::from_millis(20);

/// Those of standard output and standard error.
static QUEUES: OnceLock<[Option<Arc<Queue>>; 2]> = OnceLock::new();

/// Set when the system or the user asks the program to end.
pub(crate) static MUST_END: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

#[derive(Clone, Copy)]
pub(crate) enum Channel {
    Output,
    Error,
}

impl Channel {
    pub(crate) fn write(self, text: &str) {
        match self.queue() {
            Some(queue) => queue.push(text.as_bytes()),
            None => self.write_now(text.as_bytes()),
        }
    }

    /// Waits a moment for what is queued to be written, and says whether it is.
    pub(crate) fn is_written(self) -> bool {
        self.queue().is_none_or(Queue::is_written)
    }

    fn queue(self) -> Option<&'static Queue> {
        QUEUES.get()?[self as usize].as_deref()
    }

    /// A closed channel is no reason to stop the music, as `println!` would.
    fn write_now(self, bytes: &[u8]) {
        let _ = match self {
            Self::Output => (io::stdout().write_all(bytes)).and_then(|()| io::stdout().flush()),
            Self::Error => io::stderr().write_all(bytes),
        };
    }
}

/// Channels that lead to one place share a queue, which keeps their lines in order. Others do not, so
/// that an error is told while results go unread.
pub(crate) fn start() {
    QUEUES.get_or_init(|| {
        let are_one = io::stdout().is_terminal() && io::stderr().is_terminal()
            || matches!((Handle::stdout(), Handle::stderr()), (Ok(out), Ok(err)) if out == err);
        let error = Queue::start(Channel::Error);
        match are_one {
            true => [error.clone(), error],
            false => [Queue::start(Channel::Output), error],
        }
    });
}

/// Waits until all is written, or for a short while once the program has been asked to end.
pub(crate) fn finish() {
    let mut asked = None;
    while !(Channel::Output.is_written() && Channel::Error.is_written()) {
        if MUST_END.load(Ordering::Relaxed)
            && asked.get_or_insert_with(Instant::now).elapsed() > PATIENCE
        {
            return;
        }
    }
}

#[derive(Default)]
struct Queue {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    backlog: Backlog,
    is_writing: bool,
}

impl Queue {
    /// Without a thread there is no queue, and each caller writes for itself.
    fn start(channel: Channel) -> Option<Arc<Self>> {
        let queue = Arc::new(Self::default());
        let shared = Arc::clone(&queue);
        let write = move || {
            loop {
                channel.write_now(&shared.next());
            }
        };
        let thread = thread::Builder::new().name("printer".into()).spawn(write);
        thread.ok().map(|_| queue)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn push(&self, bytes: &[u8]) {
        self.lock().backlog.push(bytes);
        self.changed.notify_all();
    }

    /// Notes that the last bytes have been written, and waits for more.
    fn next(&self) -> Vec<u8> {
        let mut state = self.lock();
        state.is_writing = false;
        self.changed.notify_all();
        let waited = (self.changed).wait_while(state, |state| state.backlog.is_empty());
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        state.is_writing = true;
        state.backlog.pop()
    }

    fn is_written(&self) -> bool {
        let is_busy = |state: &mut State| state.is_writing || !state.backlog.is_empty();
        let waited = (self.changed).wait_timeout_while(self.lock(), INTERVAL, is_busy);
        !waited.unwrap_or_else(PoisonError::into_inner).1.timed_out()
    }
}
