//! `PitchShift`: four grains at a time under triangles, each reading the past at its own speed.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fastrand::Rng;

use crate::ugen::{Ports, Setup, Ugen};
use crate::unit::Line;

const HIGHEST_RATIO: f32 = 4.0;

/// In frames. No grain reads what is newer.
const LEAST_AGE: f64 = 2.0;

#[derive(Clone)]
pub(super) struct PitchShift {
    line: Line,
    random: Rng,
    rate: f32,
    /// The ratio, how far it strays, and by how many frames a grain may be late.
    settings: [f32; 3],
    /// Frames from one grain to the next, which is a quarter of each, and since the newest began.
    hop: u32,
    since: u32,
    /// Newest first: the age of what it reads, and what each frame adds to that.
    grains: [(f64, f64); 4],
}

impl PitchShift {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let rate = setup.rate as f32;
        let hop = ((setup.ports.get(1) * rate + 2.0) as u32 / 4).max(1);
        Self {
            // The fastest grain starts three of its lengths back, and may be one more late.
            line: setup.line(hop as f32 * 4.0 * HIGHEST_RATIO + 4.0),
            random: setup.random(),
            rate,
            settings: [0.0; 3],
            hop,
            since: 0,
            grains: [(LEAST_AGE, 1.0); 4],
        }
    }

    fn start_grain(&mut self) {
        let [ratio, stray, late] = self.settings;
        let ratio = ratio + stray * (2.0 * self.random.f32() - 1.0);
        let gain = f64::from(if ratio.is_nan() {
            0.0
        } else {
            ratio.clamp(0.0, HIGHEST_RATIO) - 1.0
        });
        let age = LEAST_AGE
            + gain.max(0.0) * 4.0 * f64::from(self.hop)
            + f64::from(late * self.random.f32());
        self.grains.rotate_right(1);
        (self.grains[0], self.since) = ((age, -gain), 0);
    }
}

impl Ugen<1, 1> for PitchShift {
    fn tune(&mut self, ports: &Ports) {
        let [ratio, stray, late] = ports.from(2);
        self.settings = [
            ratio,
            stray,
            (late * self.rate).max(0.0).min(4.0 * self.hop as f32),
        ];
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        if self.since == self.hop {
            self.start_grain();
        }
        let rise = 0.25 * self.since as f32 / self.hop as f32;
        let mut sum = 0.0;
        for ((age, slope), level) in
            self.grains
                .iter_mut()
                .zip([rise, 0.25 + rise, 0.5 - rise, 0.25 - rise])
        {
            *age += *slope;
            sum += level * self.line.between(*age as f32);
        }
        self.since += 1;
        self.line.write(x);
        [sum]
    }

    fn first(&mut self, _: [f32; 1]) -> [f32; 1] {
        [0.0]
    }
}
