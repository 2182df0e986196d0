//! The present output, as the control thread sees it. Only [`Playback::play_out`] waits.

use std::time::{Duration, Instant};
use std::{mem, thread};

use tidal_sampler::{Counters, Loader, Lookup, ORBITS};

use super::callback::Connection;
use super::control::TICK;
use crate::notice::Notice;
use crate::scheduler::Cue;
use crate::voicer::Voicer;
use crate::wall::{self, Mapping};

/// The most seconds by which the music follows an output at once; the rest comes at double speed.
const MAX_LEAP: f64 = 0.4;
/// Seconds of sound that a card may hold, which must be played out before it is closed.
const CARD_SECONDS: f64 = 0.15;
/// The longest wait for the last sound, from a card that may be dead.
const CLOSING_TIME: Duration = Duration::from_secs(2);
/// What is left of a meter's reading after a second.
const METER_FALL: f32 = 0.01;

pub(super) struct Playback {
    pub(super) connection: Connection,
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
    pub(super) levels: [f32; ORBITS],
    /// Cues whose sounds are still loading.
    pub(super) waiting: Vec<Cue>,
    reported: Counters,
    pub(super) reported_at: Instant,
}

impl Playback {
    /// `epoch` is its first frame, and `start` the start of cycle 0, in seconds from the first output's
    /// first frame.
    pub(super) fn new(connection: Connection, epoch: f64, start: f64, now: f64) -> Self {
        let (rate, wall_now) = (f64::from(connection.engine.rate()), wall::now());
        let guess = wall_now - connection.status.frames() as f64 / rate;
        Self {
            wall: Mapping::new(connection.status.take_origin().unwrap_or(guess), wall_now),
            connection,
            start,
            zero: ((start - epoch) * rate).round() as i64,
            now,
            leap: MAX_LEAP,
            read_at: Instant::now(),
            levels: [0.0; ORBITS],
            waiting: Vec::new(),
            reported: Counters::default(),
            reported_at: Instant::now(),
        }
    }

    fn rate(&self) -> f64 {
        f64::from(self.connection.engine.rate())
    }

    /// The wall time at which the card plays the start of cycle 0.
    pub(super) fn wall_zero(&self) -> f64 {
        self.wall.origin() + self.zero as f64 / self.rate()
    }

    /// A failing card may take frames as fast as they can be made. The music must not race with it.
    pub(super) fn read_clock(&mut self) {
        let elapsed = mem::replace(&mut self.read_at, Instant::now())
            .elapsed()
            .as_secs_f64();
        let played = (self.connection.status.frames() as i64 - self.zero) as f64 / self.rate();
        let allowed = self.leap + 2.0 * elapsed;
        let now = played.min(self.now + allowed);
        self.leap = (allowed - (now - self.now)).min(MAX_LEAP);
        self.now = now;
        if let Some(origin) = self.connection.status.take_origin() {
            self.wall.observe(origin, wall::now());
        }
        let fall = METER_FALL.powf(elapsed as f32);
        let peaks = self.connection.engine.take_peaks();
        for (level, peak) in self.levels.iter_mut().zip(peaks) {
            *level = peak.max(*level * fall);
        }
    }

    /// With less look-ahead than this, in seconds, voices would be late as a rule.
    pub(super) fn least_lookahead(&self) -> f64 {
        let frames = 2 * self.connection.status.largest_buffer() + self.connection.engine_lookahead;
        frames as f64 / self.rate() + 2.0 * TICK.as_secs_f64()
    }

    pub(super) fn play(&mut self, cue: &Cue, loader: &Loader, voicer: &mut Voicer) {
        let Some((name, n)) = voicer.sound_of(cue) else {
            return;
        };
        match loader.get(name, n) {
            Lookup::Ready(sound) => voicer.play(cue, sound, &mut self.connection.engine, self.zero),
            Lookup::Loading => self.waiting.push(cue.clone()),
            Lookup::Failed(error) => voicer.cannot_play(error, loader.library()),
        }
    }

    /// Ends every sound that starts before `seconds`.
    pub(super) fn cut(&mut self, seconds: f64) {
        self.waiting.clear();
        let frame = self.zero + (seconds * self.rate()).round() as i64;
        self.connection.engine.cut(frame.max(0) as u64);
    }

    /// What has gone wrong since the last report.
    pub(super) fn report(&mut self) -> impl Iterator<Item = Notice> + use<> {
        let counters = self.connection.engine.counters();
        let before = mem::replace(&mut self.reported, counters);
        self.reported_at = Instant::now();
        let gap = self.connection.status.take_unrecorded() as f64 / self.rate();
        Notice::of_engine(before, counters).chain((gap > 0.0).then_some(Notice::RecordingGap(gap)))
    }

    /// Waits until the card has played whatever still sounds.
    pub(super) fn play_out(&mut self) {
        let deadline = Instant::now() + CLOSING_TIME;
        let wait = |done: &dyn Fn() -> bool| {
            while !done() && Instant::now() < deadline {
                thread::sleep(TICK);
            }
        };
        wait(&|| self.connection.engine.is_silent());
        let status = &self.connection.status;
        let heard = status.frames() + (CARD_SECONDS * self.rate()) as u64;
        wait(&|| status.frames() >= heard);
    }
}
