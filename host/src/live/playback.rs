//! The clock of the present output, as the control thread sees it. Only [`Playback::play_out`] waits.

use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{mem, thread};

use tidal_transport::{Notice, Transport};

use crate::audio::{Connection, Status};
use crate::wall::{self, Mapping};

/// The control thread wakes this often.
pub(super) const TICK: Duration = Duration::from_millis(5);
/// The most seconds by which the music follows an output at once; the rest comes at double speed.
const MAX_LEAP: f64 = 0.4;
/// Seconds of sound that a card may hold, which must be played out before it is closed.
const CARD_SECONDS: f64 = 0.15;
/// The longest wait for the last sound, from a card that may be dead.
const CLOSING_TIME: Duration = Duration::from_secs(2);

pub(super) struct Playback {
    status: Arc<Status>,
    /// Frames a second.
    rate: f64,
    /// Frames by which the engine works ahead of its clock.
    engine_lookahead: u64,
    wall: Mapping,
    /// Seconds from the first output's first frame to the start of cycle 0.
    pub(super) start: f64,
    /// The frame of this output on which cycle 0 starts.
    pub(super) zero: i64,
    /// Seconds played since the start of cycle 0.
    pub(super) now: f64,
    /// Seconds by which `now` may still leap.
    leap: f64,
    read_at: Instant,
    told_dropouts: u64,
}

impl Playback {
    /// `epoch` is its first frame, and `start` the start of cycle 0, in seconds from the first output's
    /// first frame.
    pub(super) fn new(connection: &Connection, epoch: f64, start: f64, now: f64) -> Self {
        let (rate, wall_now) = (f64::from(connection.engine.rate()), wall::now());
        let guess = wall_now - connection.status.frames() as f64 / rate;
        Self {
            status: connection.status.clone(),
            rate,
            engine_lookahead: connection.engine_lookahead,
            wall: Mapping::new(connection.status.take_origin().unwrap_or(guess), wall_now),
            start,
            zero: ((start - epoch) * rate).round() as i64,
            now,
            leap: MAX_LEAP,
            read_at: Instant::now(),
            told_dropouts: connection.status.dropouts(),
        }
    }

    /// The wall time at which the card plays the start of cycle 0.
    pub(super) fn wall_zero(&self) -> f64 {
        self.wall.origin() + self.zero as f64 / self.rate
    }

    /// A failing card may take frames as fast as they can be made. The music must not race with it.
    pub(super) fn read_clock(&mut self) {
        let elapsed = mem::replace(&mut self.read_at, Instant::now())
            .elapsed()
            .as_secs_f64();
        let played = (self.status.frames() as i64 - self.zero) as f64 / self.rate;
        let allowed = self.leap + 2.0 * elapsed;
        let now = played.min(self.now + allowed);
        self.leap = (allowed - (now - self.now)).min(MAX_LEAP);
        self.now = now;
        if let Some(origin) = self.status.take_origin() {
            self.wall.observe(origin, wall::now());
        }
    }

    /// With less look-ahead than this, in seconds, voices would be late as a rule.
    pub(super) fn least_lookahead(&self) -> f64 {
        let frames = 2 * self.status.largest_buffer() + self.engine_lookahead;
        frames as f64 / self.rate + 2.0 * TICK.as_secs_f64()
    }

    /// The time taken to make the latest sound, as a share of its length.
    pub(super) fn load(&self) -> f64 {
        self.status.load()
    }

    pub(super) fn dropouts(&self) -> u64 {
        self.status.dropouts()
    }

    /// What the card and the recording have lost since the last report.
    pub(super) fn report(&mut self) -> impl Iterator<Item = Notice> {
        let gap = self.status.take_unrecorded() as f64 / self.rate;
        let all = self.dropouts();
        let new = all - mem::replace(&mut self.told_dropouts, all);
        let dropouts = (new > 0).then_some(Notice::Dropouts(new));
        (dropouts.into_iter()).chain((gap > 0.0).then_some(Notice::RecordingGap(gap)))
    }

    /// Waits until the card has played whatever still sounds.
    pub(super) fn play_out(&self, transport: &Transport) {
        let deadline = Instant::now() + CLOSING_TIME;
        let wait = |done: &dyn Fn() -> bool| {
            while !done() && Instant::now() < deadline {
                thread::sleep(TICK);
            }
        };
        wait(&|| transport.is_silent());
        let status = &self.status;
        let heard = status.frames() + (CARD_SECONDS * self.rate) as u64;
        wait(&|| status.frames() >= heard);
    }
}
