//! A file that is too long to hold in memory. A thread of its own reads it for the voices that play it.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::Duration;

use super::{AudioFile, FileError, Pages};

/// How often the thread looks for room in the voices' buffers, once they are full.
const INTERVAL: Duration = Duration::from_millis(20);

/// Makes the sound of one voice ahead of time, on the file's thread.
pub(crate) trait Feed: Send {
    /// Makes a little more.
    fn fill(&mut self, pages: &mut Pages) -> Filled;
}

#[derive(PartialEq)]
pub(crate) enum Filled {
    Partly,
    /// There is no room until the voice has played on.
    ForNow,
    /// The voice has all that it needs, or is gone.
    ForGood,
}

enum Request {
    Feed(Box<dyn Feed>),
    /// To be answered once every feed is full.
    Tell(SyncSender<()>),
}

/// Its thread ends once this and its feeds are gone.
pub(crate) struct LongFile(Sender<Request>);

impl LongFile {
    pub(crate) fn spawn(file: AudioFile, frames: u64) -> Result<Self, FileError> {
        let (requests, inbox) = mpsc::channel();
        let thread = thread::Builder::new().name("long file".into());
        thread.spawn(move || serve(Pages::new(file, frames), &inbox))?;
        Ok(Self(requests))
    }

    pub(crate) fn add(&self, feed: impl Feed + 'static) {
        let _ = self.0.send(Request::Feed(Box::new(feed)));
    }

    /// Waits until every feed is full.
    pub(crate) fn wait(&self) {
        let (answer, answered) = mpsc::sync_channel(1);
        let _ = self.0.send(Request::Tell(answer));
        let _ = answered.recv();
    }
}

fn serve(mut pages: Pages, inbox: &Receiver<Request>) {
    let (mut feeds, mut waiting) = (Vec::new(), Vec::new());
    let mut is_busy = false;
    loop {
        let first = match (is_busy, feeds.is_empty()) {
            (true, _) => None,
            (false, false) => match inbox.recv_timeout(INTERVAL) {
                Err(RecvTimeoutError::Disconnected) => return,
                request => request.ok(),
            },
            (false, true) => match next_after_rest(inbox, &mut pages) {
                None => return,
                request => request,
            },
        };
        for request in first.into_iter().chain(inbox.try_iter()) {
            match request {
                // A new voice has nothing yet, so it goes first.
                Request::Feed(feed) => feeds.insert(0, feed),
                Request::Tell(answer) => waiting.push(answer),
            }
        }
        is_busy = false;
        feeds.retain_mut(|feed: &mut Box<dyn Feed>| {
            let filled = feed.fill(&mut pages);
            is_busy |= filled == Filled::Partly;
            filled != Filled::ForGood
        });
        if !is_busy {
            waiting.drain(..).for_each(|answer| _ = answer.send(()));
        }
    }
}

/// Waits for a request, and frees the pages if none comes soon.
fn next_after_rest(inbox: &Receiver<Request>, pages: &mut Pages) -> Option<Request> {
    const REST: Duration = Duration::from_secs(10);
    inbox.recv_timeout(REST).ok().or_else(|| {
        pages.forget();
        inbox.recv().ok()
    })
}
