//! The latest snapshot of the music, for other threads to show.

use std::sync::{Arc as Shared, Mutex, PoisonError};

use tidal_sampler::ORBITS;
use tidal_transport::Snapshot;

use crate::wall;

/// What is left of a meter's reading after a second.
const METER_FALL: f32 = 0.01;

/// Gives the latest [`Snapshot`] of a [`Player`](crate::Player), on any thread.
#[derive(Clone, Default)]
pub struct Monitor(Shared<Mutex<Latest>>);

#[derive(Default)]
struct Latest {
    snapshot: Snapshot,
    /// The wall time at which it was taken.
    taken_at: f64,
}

impl Monitor {
    /// The music as it was a few milliseconds ago.
    pub fn snapshot(&self) -> Snapshot {
        let latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        latest.snapshot.clone()
    }

    /// Replaces the snapshot by the one that `take` gives, along with each orbit's peak since it was
    /// last called. It does not wait: while a reader holds the snapshot, that stays as it is.
    pub(crate) fn update(&self, take: impl FnOnce() -> (Snapshot, [f32; ORBITS])) {
        let Ok(mut latest) = self.0.try_lock() else {
            return;
        };
        let ((mut snapshot, peaks), taken_at) = (take(), wall::now());
        let fall = METER_FALL.powf((taken_at - latest.taken_at) as f32);
        let fallen = latest.snapshot.levels.map(|level| level * fall);
        snapshot.levels = std::array::from_fn(|orbit| peaks[orbit].max(fallen[orbit]));
        *latest = Latest { snapshot, taken_at };
    }
}
