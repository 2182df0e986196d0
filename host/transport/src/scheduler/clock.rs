//! The mapping between cycles and seconds.

use tidal_action::Moment;
use tidal_pattern::Time;

use crate::limits::TEMPOS;

/// The fewest slices into which a second is cut; there are less than twice as many.
const SLICES_A_SECOND: f64 = 32.0;

/// The clock between two changes of tempo or of cycle.
#[derive(Clone, Copy, Debug)]
pub struct ClockSegment {
    /// When it begins, in seconds from the start.
    pub seconds: f64,
    /// The cycle at which it begins.
    pub cycle: f64,
    /// Its tempo, in cycles a second.
    pub cps: f64,
}

impl ClockSegment {
    /// The cycle that this clock shows at `seconds`.
    pub fn cycle_at(&self, seconds: f64) -> f64 {
        self.cycle + (seconds - self.seconds) * self.cps
    }
}

/// Changes that nobody takes are no longer kept after this many.
const MAX_CHANGES: usize = 4096;

/// Times are reckoned from the last change of tempo, never summed step by step, so they do not drift.
pub(crate) struct Clock {
    changed_at: Time,
    changed_at_seconds: f64,
    cps: f64,
    /// The changes since they were last taken.
    changes: Vec<ClockSegment>,
}

impl Clock {
    pub(super) fn new() -> Self {
        Self {
            changed_at: Time::ZERO,
            changed_at_seconds: 0.0,
            cps: Moment::default().cps,
            changes: Vec::new(),
        }
    }

    pub(super) fn cps(&self) -> f64 {
        self.cps
    }

    /// Changes the tempo from `cycle` on. Gives false for one outside [`TEMPOS`].
    pub(super) fn set_cps(&mut self, cycle: &Time, cps: f64) -> bool {
        let possible = TEMPOS.contains(&cps);
        if possible && cps != self.cps {
            self.change(cycle, cycle.clone(), cps);
        }
        possible
    }

    /// Gives the instant of cycle `from` the number `to`.
    pub(super) fn leap(&mut self, from: &Time, to: Time) {
        self.change(from, to, self.cps);
    }

    fn change(&mut self, from: &Time, to: Time, cps: f64) {
        (self.changed_at_seconds, self.changed_at, self.cps) = (self.seconds_at(from), to, cps);
        if self.changes.len() < MAX_CHANGES {
            self.changes.push(self.segment());
        }
    }

    pub(crate) fn segment(&self) -> ClockSegment {
        ClockSegment {
            seconds: self.changed_at_seconds,
            cycle: self.changed_at.to_f64(),
            cps: self.cps,
        }
    }

    pub(crate) fn take_changes(&mut self) -> Vec<ClockSegment> {
        std::mem::take(&mut self.changes)
    }

    pub(crate) fn delay(&mut self, seconds: f64) {
        self.changed_at_seconds += seconds;
    }

    pub(super) fn seconds_at(&self, cycle: &Time) -> f64 {
        self.changed_at_seconds + (cycle - &self.changed_at).to_f64() / self.cps
    }

    /// The end of the slice that `cycle` lies in.
    pub(super) fn slice_end(&self, cycle: &Time) -> Time {
        let slices = self.slices_a_cycle();
        ((cycle * Time::integer(slices)).floor() + Time::ONE) * Time::new(1, slices)
    }

    /// How long a whole slice lasts.
    pub(super) fn slice_seconds(&self) -> f64 {
        1.0 / (self.slices_a_cycle() as f64 * self.cps)
    }

    /// The first start of a slice that is not before `seconds`.
    pub(crate) fn slice_after(&self, seconds: f64) -> Time {
        let cycles = (seconds.max(0.0) - self.changed_at_seconds) * self.cps;
        let within = self.changed_at.cycle_pos().to_f64() + cycles;
        let slices = self.slices_a_cycle();
        self.changed_at.sam() + Time::new((within * slices as f64).ceil() as i64, slices)
    }

    /// A power of two, which keeps the fractions in a query small. It follows the tempo, so that an
    /// edit is heard equally soon at any.
    pub(super) fn slices_a_cycle(&self) -> i64 {
        ((SLICES_A_SECOND / self.cps).ceil() as u64).next_power_of_two() as i64
    }
}
