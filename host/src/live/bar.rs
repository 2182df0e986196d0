//! How cycles are counted in the beats of Ableton Link.

use tidal_action::Setup;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bar {
    /// The beats within which peers keep in phase.
    pub(super) quantum: f64,
    pub(super) beats_per_cycle: f64,
}

impl Bar {
    pub(super) fn of(setup: &Setup) -> Self {
        Self {
            quantum: setup.quantum,
            beats_per_cycle: setup.beats_per_cycle,
        }
    }

    #[cfg(feature = "link")]
    pub(super) fn bpm(self, cps: f64) -> f64 {
        cps * 60.0 * self.beats_per_cycle
    }
}

impl Default for Bar {
    fn default() -> Self {
        Self::of(&Setup::default())
    }
}
