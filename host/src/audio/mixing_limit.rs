//! Decides how much the machine can mix in time.
//!
//! The load is the time taken to make some sound, as a share of that sound's length. Each voice has an
//! expected load, so a limit on their sum holds before an overload has begun. The measured load
//! corrects that limit for the machine, and for whatever else the callback does.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

/// The load is judged over this many seconds, of sound or of work.
const WINDOW: f64 = 0.025;
/// The load that the voices may bring the callback to.
const TARGET: f64 = 0.7;
/// Below this load, too much of it is overhead to show how slow the voices are.
const TELLING: f64 = 0.3;
/// How many times longer than expected voices are taken to be at first, and at most.
const FIRST_SLOWNESS: f64 = 1.5;
const MOST_SLOWNESS: f64 = 32.0;
/// If so little is too slow, the cause lies elsewhere, and silence would be no cure. It is about two
/// dozen notes of a synth.
const LEAST_LIMIT: f64 = 0.05;

#[derive(Clone, Copy, Default)]
struct Window {
    load: f64,
    expected_load: f64,
}

pub(super) struct MixingLimit {
    /// The most expected load that may sound.
    limit: f64,
    slowness: f64,
    /// Seconds in the present window: of work, of expected work, and of sound.
    worked: f64,
    expected: f64,
    played: f64,
    last: Window,
    mean_load: f64,
}

impl MixingLimit {
    pub(super) fn new() -> Self {
        Self {
            limit: TARGET / FIRST_SLOWNESS,
            slowness: FIRST_SLOWNESS,
            worked: 0.0,
            expected: 0.0,
            played: 0.0,
            last: Window::default(),
            mean_load: 0.0,
        }
    }

    /// The load over about the last half second.
    pub(super) fn load(&self) -> f64 {
        self.mean_load
    }

    /// The most expected load that should sound now.
    pub(super) fn limit(&self) -> f64 {
        self.limit
    }

    /// Takes note that `played` seconds of sound took `worked` seconds, where so many were `expected`.
    pub(super) fn record(&mut self, worked: f64, expected: f64, played: f64) {
        self.worked += worked;
        self.expected += expected;
        self.played += played;
        if self.worked.max(self.played) < WINDOW || self.played == 0.0 {
            return;
        }
        let now = Window {
            load: self.worked / self.played,
            expected_load: self.expected / self.played,
        };
        (self.worked, self.expected, self.played) = (0.0, 0.0, 0.0);
        self.mean_load += (now.load.min(1.0) - self.mean_load) / 16.0;
        // One slow window is the system's doing: the thread was made to wait. So both must agree.
        let both = [std::mem::replace(&mut self.last, now), now];
        self.learn_slowness(both);
        let [a, b] = both.map(|it| it.expected_load + (TARGET - it.load) / self.slowness);
        self.limit = self.limit.clamp(a.min(b), a.max(b)).max(LEAST_LIMIT);
    }

    fn learn_slowness(&mut self, both: [Window; 2]) {
        // Voices are at most this slow, since the load has overheads in it too.
        let [a, b] = both.map(|it| it.load / it.expected_load.max(f64::MIN_POSITIVE));
        let is_telling = both.iter().all(|it| it.load > TELLING);
        // What was learnt while the system was busy with other things is forgotten within a minute.
        let faded = self.slowness + (FIRST_SLOWNESS.min(self.slowness) - self.slowness) / 512.0;
        self.slowness = match is_telling {
            true => a.min(b),
            false if both.iter().all(|it| it.expected_load > 0.0) => faded.min(a.max(b)),
            false => faded,
        }
        .clamp(1.0, MOST_SLOWNESS);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The loads of so many `buffers` of 10 ms, when a piece wants this expected load of a machine that
    /// is so many times slower than expected.
    fn loads(limit: &mut MixingLimit, buffers: usize, wanted: f64, slowness: f64) -> Vec<f64> {
        let buffer = |_| {
            let expected = wanted.min(limit.limit());
            let load = 0.02 + expected * slowness;
            limit.record(0.01 * load, 0.01 * expected, 0.01);
            load
        };
        (0..buffers).map(buffer).collect()
    }

    #[test]
    fn a_sudden_overload_never_takes_all_the_time() {
        for slowness in [0.4, 1.0, 2.0] {
            let mut limit = MixingLimit::new();
            loads(&mut limit, 100, 0.001, slowness);
            let during = loads(&mut limit, 200, 50.0, slowness);
            assert!(during.iter().all(|&load| load < 1.0), "{during:?}");
            assert!((during[199] - TARGET).abs() < 0.01, "{during:?}");
        }
    }

    #[test]
    fn a_slow_machine_is_soon_found_out_and_is_ready_the_next_time() {
        let mut limit = MixingLimit::new();
        assert!(
            loads(&mut limit, 100, 50.0, 6.0)[3..]
                .iter()
                .all(|&load| load < 0.8)
        );
        loads(&mut limit, 100, 0.01, 6.0);
        assert!(
            loads(&mut limit, 100, 50.0, 6.0)
                .iter()
                .all(|&load| load < 0.8)
        );
    }

    #[test]
    fn a_busy_machine_that_keeps_up_and_a_single_stall_cost_no_voice() {
        let mut limit = MixingLimit::new();
        loads(&mut limit, 99, 0.4, 1.0);
        assert!(
            loads(&mut limit, 99, 0.6, 1.0)
                .iter()
                .all(|&load| load == 0.62)
        );
        limit.record(0.5, 0.006, 0.01);
        assert!(
            loads(&mut limit, 99, 0.6, 1.0)
                .iter()
                .all(|&load| load == 0.62)
        );
    }

    #[test]
    fn some_voices_always_stay() {
        let mut limit = MixingLimit::new();
        loads(&mut limit, 50, 1.0, 1000.0);
        assert_eq!(limit.limit(), LEAST_LIMIT);
    }
}
