//! Keeps the audio input open, and opens it again whenever it is lost.
//!
//! This has a thread of its own, because opening and closing a device may take any time.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use tidal_transport::Notice;

use super::search::Search;
use crate::audio::{self, Line, Wishes};

const WATCH_INTERVAL: Duration = Duration::from_millis(100);
const SEARCH_INTERVAL: Duration = Duration::from_secs(1);
/// A device that gives no frames for this long is lost. An idle one may sleep for two seconds at first.
const STALL: Duration = Duration::from_secs(1);
const WAKING_TIME: Duration = Duration::from_secs(3);
/// Gaps are told at most this often.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);

pub(super) struct Inputs {
    pub(super) wishes: Wishes,
    pub(super) line: Arc<Line>,
    pub(super) notices: Sender<Notice>,
    /// Its sender is dropped to end the thread.
    pub(super) alive: Receiver<()>,
}

impl Inputs {
    pub(super) fn run(self) {
        let (mut search, mut since, mut is_told) = (Search::default(), Instant::now(), false);
        loop {
            let waited = since.elapsed().as_secs_f64();
            let fault =
                match audio::listen(&self.wishes, &self.line, |it| search.allows(it, waited)) {
                    Ok(listening) => {
                        let opened = Instant::now();
                        let Some(has_played) = self.watch(&listening.name) else {
                            return;
                        };
                        search.lose(listening.host, opened.elapsed().as_secs_f64());
                        (since, is_told) = (Instant::now(), is_told && !has_played);
                        match has_played {
                            true => Notice::InputLost,
                            false => Notice::NoInput(format!("{} gives no sound", listening.name)),
                        }
                    }
                    Err(error) => Notice::NoInput(error.to_string()),
                };
            if !std::mem::replace(&mut is_told, true) {
                self.tell(fault);
            }
            if !self.sleep(SEARCH_INTERVAL) {
                return;
            }
        }
    }

    /// Once the device is lost, gives whether it ever gave frames. Gives none when it is time to end.
    fn watch(&self, name: &str) -> Option<bool> {
        let (mut written, mut has_played) = (0, false);
        let (mut lost_at, mut report_at) = (Instant::now() + WAKING_TIME, Instant::now());
        while self.sleep(WATCH_INTERVAL) {
            let now = Instant::now();
            if std::mem::replace(&mut written, self.line.written()) == written {
                if now < lost_at {
                    continue;
                }
                self.line.take_gaps();
                return Some(has_played);
            }
            if !std::mem::replace(&mut has_played, true) {
                self.tell(Notice::Input(name.to_owned()));
            }
            lost_at = now + STALL;
            // A gap is told once the device has gone on after it: one that is lost says so itself.
            if now >= report_at
                && self.goes_on()
                && let gaps @ 1.. = self.line.take_gaps()
            {
                self.tell(Notice::InputGaps(gaps));
                report_at = now + REPORT_INTERVAL;
            }
        }
        None
    }

    fn goes_on(&self) -> bool {
        let written = self.line.written();
        self.sleep(WATCH_INTERVAL) && self.line.written() != written
    }

    fn tell(&self, notice: Notice) {
        let _ = self.notices.send(notice);
    }

    /// Gives false, at once, when it is time to end.
    fn sleep(&self, time: Duration) -> bool {
        self.alive.recv_timeout(time) == Err(RecvTimeoutError::Timeout)
    }
}
