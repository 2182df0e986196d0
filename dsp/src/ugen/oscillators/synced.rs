//! Waves that start again with each period of another.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::phase::{phase_of, sine_at};
use crate::ugen::numbers::Edge;
use crate::ugen::{Ports, Setup, Ugen};

#[derive(Clone)]
pub(super) struct SyncSaw {
    /// Each goes from −1 to 1.
    leader: f64,
    saw: f64,
    per_hz: f32,
}

impl SyncSaw {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            leader: 0.0,
            saw: 0.0,
            per_hz: (2.0 / setup.rate) as f32,
        }
    }
}

impl Ugen<2, 1> for SyncSaw {
    fn tick(&mut self, hz: [f32; 2]) -> [f32; 1] {
        let (value, [leader_step, step]) = (self.saw, hz.map(|hz| f64::from(hz * self.per_hz)));
        self.leader += leader_step;
        self.saw += step;
        if self.leader >= 1.0 {
            self.leader -= 2.0;
            self.saw = (self.leader + 1.0) * step / leader_step - 1.0;
        } else if self.saw >= 1.0 {
            self.saw -= 2.0;
        }
        [value as f32]
    }

    fn first(&mut self, input: [f32; 2]) -> [f32; 1] {
        self.tick(input)
    }
}

/// In each period, a sine under one raised cosine.
#[derive(Clone)]
pub(super) struct Formant {
    per_hz: f32,
    /// In turns: of the period, the sine and the raised cosine.
    phases: [f32; 3],
    steps: [f32; 3],
}

impl Formant {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            per_hz: setup.rate.recip() as f32,
            phases: [0.0; 3],
            steps: [0.0; 3],
        }
    }
}

impl Ugen<0, 1> for Formant {
    fn tune(&mut self, ports: &Ports) {
        self.steps = ports.from(0).map(|hz| hz * self.per_hz);
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let ([period, sine, window], steps) = (self.phases, self.steps);
        self.phases = [
            period + steps[0],
            sine + steps[1],
            window + steps[2].max(steps[0]),
        ];
        if self.phases[0] > 1.0 {
            self.phases = [self.phases[0] - 1.0, 0.0, 0.0];
        }
        if window >= 1.0 {
            return [0.0];
        }
        [(1.0 + sine_at(phase_of(window - 0.25))) * sine_at(phase_of(sine))]
    }
}

/// `VOSIM`. It does not hear a trigger until its humps are over.
#[derive(Clone, Default)]
pub(super) struct Humps {
    per_hz: f32,
    trigger: Edge,
    /// The share of this hump that has passed, and how many are left with it.
    phase: f32,
    left: i32,
    level: f32,
    decay: f32,
}

impl Humps {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            per_hz: (2.0 / setup.rate) as f32,
            ..Self::default()
        }
    }
}

impl Ugen<4, 1> for Humps {
    fn tick(&mut self, [trigger, hz, count, decay]: [f32; 4]) -> [f32; 1] {
        let has_risen = self.trigger.rises(trigger);
        if self.left <= 0 {
            if has_risen {
                (self.phase, self.left, self.level, self.decay) = (0.0, count as i32, decay, decay);
            }
            return [0.0];
        }
        let value = self.level * sine_at(phase_of(self.phase / 2.0)).powi(2);
        self.phase += hz * self.per_hz;
        if self.phase >= 1.0 {
            (self.phase, self.left, self.level) =
                (self.phase.fract(), self.left - 1, self.level * self.decay);
        }
        [value]
    }
}
