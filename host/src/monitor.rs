//! The latest snapshot of the music, for other threads to show.

use std::sync::{Arc as Shared, Mutex, PoisonError};

use tidal_transport::Snapshot;

use crate::wall;

/// What is left of a meter's reading after a second.
const METER_FALL: f32 = 0.01;
/// Seconds for which the work of a limiter stays on show.
const LIMITING_HOLD: f64 = 0.5;

/// Gives the latest [`Snapshot`] of a [`Player`](crate::Player), on any thread.
#[derive(Clone, Default)]
pub struct Monitor(Shared<Mutex<Latest>>);

#[derive(Default)]
struct Latest {
    snapshot: Snapshot,
    /// The wall time at which it was taken.
    taken_at: f64,
    /// The same for its reading of the limiters.
    limited_at: f64,
}

impl Monitor {
    /// The music as it was a few milliseconds ago.
    pub fn snapshot(&self) -> Snapshot {
        let latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        latest.snapshot.clone()
    }

    /// Replaces the snapshot by the one that `take` gives, whose levels are the peaks since it was last
    /// called. It does not wait: while a reader holds the snapshot, that stays as it is.
    pub(crate) fn update(&self, take: impl FnOnce() -> Snapshot) {
        if let Ok(mut latest) = self.0.try_lock() {
            latest.replace(take(), wall::now());
        }
    }
}

impl Latest {
    fn replace(&mut self, mut new: Snapshot, now: f64) {
        let old = &self.snapshot;
        let peak = new.levels.into_iter().fold(new.mix_level, f32::max);
        new.limiting = 20.0 * peak.max(1.0).log10();
        if new.limiting < old.limiting && now - self.limited_at < LIMITING_HOLD {
            new.limiting = old.limiting;
        } else {
            self.limited_at = now;
        }
        let fall = METER_FALL.powf((now - self.taken_at) as f32);
        let fallen = |peak: f32, old: f32| peak.max(old * fall);
        new.levels = std::array::from_fn(|orbit| fallen(new.levels[orbit], old.levels[orbit]));
        new.mix_level = fallen(new.mix_level, old.mix_level);
        new.input_level =
            (new.input_level).map(|peak| fallen(peak, old.input_level.unwrap_or(0.0)));
        (self.snapshot, self.taken_at) = (new, now);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn meters_fall_and_the_limiters_work_stays_on_show_for_half_a_second() {
        let mut latest = Latest::default();
        let readings = [(2.0, 0.0), (0.0, 0.4), (0.0, 1.0)].map(|(peak, now)| {
            let mut snapshot = Snapshot::default();
            snapshot.mix_level = peak;
            latest.replace(snapshot, now);
            format!(
                "{:.2} {:.0}",
                latest.snapshot.mix_level, latest.snapshot.limiting
            )
        });
        assert_eq!(readings, ["2.00 6", "0.32 6", "0.02 0"]);
    }
}
