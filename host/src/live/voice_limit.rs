//! Decides how many voices the machine can play in time.
//!
//! The load is the time taken to make some sound, as a share of that sound's length.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_sampler::MAX_VOICES;

/// The load is judged over this many seconds, of sound or of work.
const WINDOW: f64 = 0.025;
/// Above this load, voices give way.
const HIGH: f64 = 0.8;
/// The load that is aimed for then, and below which the limit rises again.
const TARGET: f64 = 0.6;
/// If so few voices are too slow, the cause lies elsewhere, and silence would be no cure.
const FEWEST_VOICES: usize = 24;

pub(super) struct VoiceLimit {
    limit: usize,
    /// Seconds of work and of sound in the present window.
    worked: f64,
    played: f64,
    last_load: f64,
    mean_load: f64,
}

impl VoiceLimit {
    pub(super) fn new() -> Self {
        Self {
            limit: MAX_VOICES,
            worked: 0.0,
            played: 0.0,
            last_load: 0.0,
            mean_load: 0.0,
        }
    }

    /// The load over about the last half second.
    pub(super) fn load(&self) -> f64 {
        self.mean_load
    }

    /// Takes note that `played` seconds of so many `voices` took `worked` seconds to make.
    /// Gives the most voices that should sound now.
    pub(super) fn limit_after(&mut self, worked: f64, played: f64, voices: usize) -> usize {
        self.worked += worked;
        self.played += played;
        if self.worked.max(self.played) < WINDOW {
            return self.limit;
        }
        let load = self.worked / self.played;
        self.mean_load += (load.min(1.0) - self.mean_load) / 16.0;
        // One slow window is the system's doing: the thread was made to wait.
        let lasting = load.min(self.last_load);
        (self.worked, self.played, self.last_load) = (0.0, 0.0, load);
        if lasting > HIGH {
            let affordable = voices.min(self.limit) as f64 * TARGET / lasting;
            self.limit = (affordable as usize).max(FEWEST_VOICES);
            self.last_load = 0.0;
        } else if load < TARGET {
            self.limit = (self.limit + self.limit / 16).min(MAX_VOICES);
        }
        self.limit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limits over `buffers` of 10 ms, when a piece wants `voices` that each add `load`.
    fn limits(
        voice_limit: &mut VoiceLimit,
        buffers: usize,
        voices: usize,
        load: f64,
    ) -> Vec<usize> {
        let buffer = |_| {
            let voices = voices.min(voice_limit.limit);
            voice_limit.limit_after(0.01 * load * voices as f64, 0.01, voices)
        };
        (0..buffers).map(buffer).collect()
    }

    #[test]
    fn an_overload_settles_at_what_the_machine_can_play_and_then_passes() {
        let mut voice_limit = VoiceLimit::new();
        let during = limits(&mut voice_limit, 500, 2000, 0.001);
        assert!(during[4..].iter().all(|limit| (550..=800).contains(limit)));
        assert_eq!(limits(&mut voice_limit, 200, 100, 0.001)[199], MAX_VOICES);
    }

    #[test]
    fn a_busy_machine_that_keeps_up_and_a_single_stall_cost_no_voice() {
        let mut voice_limit = VoiceLimit::new();
        assert_eq!(limits(&mut voice_limit, 99, 750, 0.001), [MAX_VOICES; 99]);
        assert_eq!(voice_limit.limit_after(0.5, 0.01, 750), MAX_VOICES);
        assert_eq!(limits(&mut voice_limit, 99, 750, 0.001), [MAX_VOICES; 99]);
    }

    #[test]
    fn some_voices_always_stay() {
        let limits = limits(&mut VoiceLimit::new(), 50, 1000, 1.0);
        assert_eq!(limits[1..], [FEWEST_VOICES; 49]);
    }
}
