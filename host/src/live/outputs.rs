//! Keeps one output running at all times: a sound card if there is one, else a silent timer.
//!
//! This has a thread of its own, because opening and closing a card may take any time.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tidal_transport::Notice;

use super::callback::{self, Callback, Connection, Status, USUAL_RATE};
use super::card::{Card, CardError, Playing};
use super::control::Message;
use super::watchdog::{Reading, Watchdog};

const WATCH_INTERVAL: Duration = Duration::from_millis(20);
/// A card first fills its buffers, and only then shows how its clock stands to the wall clock.
const WARM_UP: Duration = Duration::from_millis(60);
const SEARCH_INTERVAL: Duration = Duration::from_secs(1);
/// A card that turns up must play silence well for this many readings before it gets the music.
const TRIAL_READINGS: usize = 25;

pub(super) struct Outputs {
    /// Otherwise only the timer runs.
    pub(super) wants_card: bool,
    pub(super) device: Option<String>,
    pub(super) buffer: u32,
    pub(super) pairs: u8,
    pub(super) recording: bool,
    pub(super) control: Sender<Message>,
    pub(super) notices: Sender<Notice>,
    /// Its sender is dropped to end the thread.
    pub(super) alive: Receiver<()>,
}

impl Outputs {
    pub(super) fn run(self) {
        if let Err(error) = self.keep_one_running() {
            let _ = self.control.send(Message::Failed(error));
        }
    }

    fn keep_one_running(&self) -> io::Result<()> {
        if !self.wants_card {
            let (timer, connection) = self.open_timer(USUAL_RATE)?;
            self.hand_over(&timer, connection, 0.0);
            let _ = self.alive.recv();
            return Ok(());
        }
        let (mut output, connection) = match self.open_card(USUAL_RATE) {
            Ok(opened) => opened,
            Err(error) => {
                self.tell(Notice::NoCard(error.to_string()));
                self.open_timer(USUAL_RATE)?
            }
        };
        self.sleep(WARM_UP);
        self.hand_over(&output, connection, 0.0);
        // Seconds from the first output's first frame to the present one's.
        let mut epoch = 0.0;
        loop {
            let on_card = matches!(output.driver, Driver::Card { .. });
            if !self.sleep(if on_card {
                WATCH_INTERVAL
            } else {
                SEARCH_INTERVAL
            }) {
                return Ok(());
            }
            let (next, connection) = if !on_card {
                let Some(found) = self.try_card(output.rate) else {
                    continue;
                };
                found
            } else if output.watchdog.accepts(output.reading()) {
                continue;
            } else {
                self.tell(Notice::CardLost);
                self.open_timer(output.rate)?
            };
            epoch += output.position() - next.reading().played;
            self.hand_over(&next, connection, epoch);
            output = next;
        }
    }

    fn try_card(&self, rate: u32) -> Option<(Output, Connection)> {
        let (mut output, connection) = self.open_card(rate).ok()?;
        let mut good = 0;
        while good < TRIAL_READINGS {
            if !self.sleep(WATCH_INTERVAL) || !output.watchdog.accepts(output.reading()) {
                return None;
            }
            good += usize::from(output.watchdog.is_content());
        }
        Some((output, connection))
    }

    fn open_card(&self, rate: u32) -> Result<(Output, Connection), CardError> {
        let card = Card::find(self.device.as_deref(), rate)?;
        if self.pairs < 2 {
            return self.start_card(&card, 0);
        }
        // The mix on two channels is better than no sound.
        (card.with_channels(2 * u16::from(self.pairs)))
            .and_then(|wide| self.start_card(&wide, self.pairs).ok())
            .map_or_else(|| self.start_card(&card, 0), Ok)
    }

    fn start_card(&self, card: &Card, pairs: u8) -> Result<(Output, Connection), CardError> {
        let start = |buffer: Option<u32>| {
            let (callback, connection) =
                callback::connect(card.rate(), pairs.into(), self.recording);
            let driver = Driver::Card {
                _playing: card.play(buffer, callback)?,
                name: card.name(),
                pairs,
            };
            Ok((Output::new(driver, &connection), connection))
        };
        // Some cards take no fixed size. Those that do must get one: their own may be seconds long.
        start(Some(self.buffer)).or_else(|_: CardError| start(None))
    }

    fn open_timer(&self, rate: u32) -> io::Result<(Output, Connection)> {
        let (callback, connection) = callback::connect(rate, 0, self.recording);
        let driver = Driver::Silent {
            _timer: Timer::start(callback, rate)?,
        };
        Ok((Output::new(driver, &connection), connection))
    }

    fn hand_over(&self, output: &Output, connection: Connection, epoch: f64) {
        let _ = self
            .control
            .send(Message::Output(Box::new(connection), epoch));
        if let Driver::Card { name, pairs, .. } = &output.driver {
            self.tell(Notice::Card {
                name: name.clone(),
                rate: output.rate,
            });
            if self.pairs > (*pairs).max(1) {
                self.tell(Notice::TooFewChannels(2 * u16::from(self.pairs)));
            }
        }
    }

    fn tell(&self, notice: Notice) {
        let _ = self.notices.send(notice);
    }

    /// Gives false, at once, when it is time to end.
    fn sleep(&self, time: Duration) -> bool {
        self.alive.recv_timeout(time) == Err(RecvTimeoutError::Timeout)
    }
}

/// What calls the callback, until it is dropped.
enum Driver {
    Card {
        _playing: Playing,
        name: String,
        pairs: u8,
    },
    Silent {
        _timer: Timer,
    },
}

struct Output {
    driver: Driver,
    status: Arc<Status>,
    rate: u32,
    started: Instant,
    watchdog: Watchdog,
}

impl Output {
    fn new(driver: Driver, connection: &Connection) -> Self {
        let (status, rate) = (connection.status.clone(), connection.engine.rate());
        Self {
            driver,
            status,
            rate,
            started: Instant::now(),
            watchdog: Watchdog::default(),
        }
    }

    fn reading(&self) -> Reading {
        Reading {
            wall: self.started.elapsed().as_secs_f64(),
            played: self.status.frames() as f64 / f64::from(self.rate),
            errors: self.status.errors(),
        }
    }

    /// Seconds since its first frame, by the wall clock from where a card went wrong.
    fn position(&self) -> f64 {
        match self.driver {
            Driver::Card { .. } => self.watchdog.expected(self.reading().wall),
            Driver::Silent { .. } => self.reading().played,
        }
    }
}

/// Stands in for a card, so that time and the recording go on.
struct Timer {
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Timer {
    const PERIOD: Duration = Duration::from_millis(5);

    fn start(mut callback: Callback, rate: u32) -> io::Result<Self> {
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = stop.clone();
        let frames = (Self::PERIOD.as_secs_f64() * f64::from(rate)).ceil();
        let period = Duration::from_secs_f64(frames / f64::from(rate));
        let thread = thread::Builder::new().name("timer".into()).spawn(move || {
            let mut due = Instant::now();
            while !stopped.load(Ordering::Relaxed) {
                callback.note_delay(Duration::ZERO);
                callback.play(frames as usize, &mut |_| {});
                // After a stall it loses the time: catching up would outrun the scheduler.
                let now = Instant::now();
                due = (due + period).max(now.checked_sub(10 * period).unwrap_or(now));
                thread::sleep(due.saturating_duration_since(now));
            }
        })?;
        Ok(Self {
            stop,
            thread: Some(thread),
        })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
