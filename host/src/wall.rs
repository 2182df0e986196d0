//! The wall clock, and its one mapping to the sound card's clock, which OSC, MIDI and Link share.
//!
//! Wall times are seconds on the system's monotonic clock, from an instant early in this process.

use std::sync::LazyLock;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

/// The least reading is taken from the last one to two spans of this many seconds.
const WINDOW: f64 = 1.0;
/// Seconds a second by which the mapping follows a card that drifts. Crystals differ by far less.
const MAX_SLEW: f64 = 0.001;
/// A difference of more seconds than this is a gap in the sound, and is followed at once.
const MAX_DRIFT: f64 = 0.02;
/// The same for the audio input, whose loops must not stay off the beat for long.
pub(crate) const MAX_INPUT_DRIFT: f64 = 0.003;

static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);

/// After its first call, the audio callback may call it.
pub(crate) fn now() -> f64 {
    EPOCH.elapsed().as_secs_f64()
}

/// What to add to a wall time to get Unix time. It changes when the system's time is set.
pub(crate) fn unix_offset() -> f64 {
    offset_of(|| (SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()).as_secs_f64())
}

/// What to add to a wall time to get the seconds of another clock.
pub(crate) fn offset_of(clock: impl Fn() -> f64) -> f64 {
    let measure = |_| {
        let (before, theirs, after) = (now(), clock(), now());
        (after - before, theirs - before.midpoint(after))
    };
    // The thread may be made to wait between two readings.
    let quickest = (0..3).map(measure).min_by(|a, b| a.0.total_cmp(&b.0));
    quickest.map_or(0.0, |(_, offset)| offset)
}

/// Waits until `done` holds, but no longer than `patience`.
pub(crate) fn wait_until(patience: Duration, done: impl Fn() -> bool) {
    let started = Instant::now();
    while !done() && started.elapsed() < patience {
        thread::sleep(Duration::from_millis(1));
    }
}

/// Waits for a message for `time`, and no longer.
pub(crate) fn receive<T>(messages: &Receiver<T>, time: Duration) -> Result<T, RecvTimeoutError> {
    match cfg!(windows) {
        true => receive_by_sleeping(messages, time),
        false => messages.recv_timeout(time),
    }
}

/// On Windows a wait on a channel ends on a tick of 15.6 ms, and only a sleep is exact.
fn receive_by_sleeping<T>(messages: &Receiver<T>, time: Duration) -> Result<T, RecvTimeoutError> {
    const COARSENESS: Duration = Duration::from_millis(16);
    const STEP: Duration = Duration::from_millis(1);
    let end = Instant::now() + time;
    match messages.recv_timeout(time.saturating_sub(COARSENESS)) {
        Err(RecvTimeoutError::Timeout) => {}
        received => return received,
    }
    while let Some(left) = end.checked_duration_since(Instant::now()) {
        thread::sleep(left.min(STEP));
        match messages.try_recv() {
            Ok(message) => return Ok(message),
            Err(TryRecvError::Disconnected) => return Err(RecvTimeoutError::Disconnected),
            Err(TryRecvError::Empty) => {}
        }
    }
    Err(RecvTimeoutError::Timeout)
}

/// Estimates the wall time at which an output's first frame was heard.
///
/// Each callback gives a reading. One that is kept waiting reads too late and none reads too early,
/// so the least recent reading is the best.
#[derive(Debug)]
pub(crate) struct Mapping {
    origin: f64,
    /// The least readings of the last window and of this one.
    least: [f64; 2],
    max_drift: f64,
    started: f64,
    window_started: f64,
    read_at: f64,
}

impl Mapping {
    pub(crate) fn new(reading: f64, now: f64) -> Self {
        Self {
            origin: reading,
            least: [reading; 2],
            max_drift: MAX_DRIFT,
            started: now,
            window_started: now,
            read_at: now,
        }
    }

    /// Gives `reading` to a mapping for the audio input, and gives the origin. In its first window it
    /// takes a better reading at once.
    pub(crate) fn follow(mapping: &mut Option<Self>, reading: f64, now: f64) -> f64 {
        let mapping = mapping.get_or_insert(Self {
            max_drift: MAX_INPUT_DRIFT,
            ..Self::new(reading, now)
        });
        if now - mapping.started < WINDOW {
            mapping.origin = mapping.origin.min(reading);
        }
        mapping.observe(reading, now);
        mapping.origin
    }

    pub(crate) fn origin(&self) -> f64 {
        self.origin
    }

    pub(crate) fn observe(&mut self, reading: f64, now: f64) {
        if now - self.window_started >= WINDOW {
            (self.least, self.window_started) = ([self.least[1], reading], now);
        }
        self.least[1] = self.least[1].min(reading);
        let error = self.least[0].min(self.least[1]) - self.origin;
        let most = MAX_SLEW * (now - self.read_at);
        self.origin += match error.abs() > self.max_drift {
            true => error,
            false => error.clamp(-most, most),
        };
        self.read_at = now;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The largest error in the last of 60 s, with callbacks every 10 ms that are up to 8 ms late.
    fn error(truth: impl Fn(f64) -> f64) -> f64 {
        let mut random = fastrand::Rng::with_seed(1);
        let mut mapping = Mapping::new(truth(0.0) + 0.005, 0.0);
        let errors = (1..6000).map(|tick| {
            let now = f64::from(tick) / 100.0;
            mapping.observe(truth(now) + 0.008 * random.f64().powi(2), now);
            (mapping.origin() - truth(now)).abs()
        });
        errors.collect::<Vec<_>>()[5900..]
            .iter()
            .fold(0.0, |most, &error| error.max(most))
    }

    #[test]
    fn waiting_by_sleeping_takes_a_message_and_does_not_give_up_early() {
        let (sender, messages) = std::sync::mpsc::channel();
        let wait = |ms| receive_by_sleeping(&messages, Duration::from_millis(ms));
        sender.send(7).unwrap();
        assert_eq!(wait(0), Ok(7));
        let started = now();
        assert_eq!(wait(20), Err(RecvTimeoutError::Timeout));
        assert!(now() - started >= 0.02);
        drop(sender);
        assert_eq!(wait(60_000), Err(RecvTimeoutError::Disconnected));
    }

    #[test]
    fn late_callbacks_do_not_move_it() {
        assert!(error(|_| 3.0) < 2e-5);
    }

    #[test]
    fn it_follows_a_card_that_is_fast_or_slow() {
        for drift in [-1e-4, 1e-4] {
            assert!(error(|now| 3.0 + drift * now) < 3e-4);
        }
    }

    #[test]
    fn it_follows_a_gap_in_the_sound_within_two_seconds() {
        assert!(error(|now| if now < 56.9 { 3.0 } else { 3.25 }) < 1e-4);
    }
}
