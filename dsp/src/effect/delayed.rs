//! Effects that read the signal's past: `phaserrate`, `psrate` and the spectral delay.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::array::from_fn;

use wide::f32x8;

use super::{Effect, Setting, Stage};
use crate::filter::Coefficients;
use crate::unit::{Line, Rotor, random};
use crate::{Param, Params};

/// The middle of the phaser's delay and its swing to either side, in seconds.
const SWEEP: [f64; 2] = [0.0094, 0.0006];

/// Really a flanger.
#[derive(Clone)]
struct Phaser {
    history: Line,
    wave: Rotor,
    depth: f32,
    /// In frames.
    sweep: [f32; 2],
}

pub(super) fn phaser(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::PhaserRate)?;
    let phaser = Phaser {
        history: Line::reaching(((SWEEP[0] + SWEEP[1]) * setting.rate) as f32),
        wave: Rotor::default(),
        depth: 0.0,
        sweep: SWEEP.map(|seconds| (seconds * setting.rate) as f32),
    };
    Some(Stage::effect(phaser, params, setting))
}

impl Effect for Phaser {
    fn heap_bytes(&self) -> usize {
        self.history.bytes()
    }

    fn tune(&mut self, params: &Params, setting: Setting) {
        self.wave
            .set_hz(params.or(Param::PhaserRate, 0.0), setting.rate);
        self.depth = params.or(Param::PhaserDepth, 0.5).clamp(0.0, 1.0) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        let [middle, swing] = self.sweep;
        for x in signal {
            self.history.write(*x);
            *x += self.depth
                * self
                    .history
                    .between(1.0 + middle + swing * self.wave.tick().0);
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

const HIGHEST_RATIO: f64 = 4.0;
const GRAINS: usize = 4;

/// Overlapping triangular grains, each of which reads the past at another speed.
#[derive(Clone)]
struct PitchShift {
    history: Line,
    ratio: f32,
    /// Frames between the starts of grains.
    hop: usize,
    age: usize,
    /// How far back each grain reads, and how much that grows with each frame.
    grains: [Option<(f32, f32)>; GRAINS],
    /// The most frames by which a grain starts further back, at random.
    scatter: f64,
    seed: u64,
}

pub(super) fn pitch_shift(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Psrate)?;
    let seconds = 0.01 + 0.17 * ((setting.seconds - 0.01) / 0.29).clamp(0.0, 1.0);
    let hop = ((seconds * setting.rate) as usize).div_ceil(GRAINS).max(1);
    let scatter = params.or(Param::Psdisp, 0.0).clamp(0.0, seconds) * setting.rate;
    let shift = PitchShift {
        history: Line::reaching(((HIGHEST_RATIO - 1.0) * (hop * GRAINS) as f64 + scatter) as f32),
        scatter,
        seed: params.seed(),
        ratio: 1.0,
        hop,
        age: 0,
        grains: [None; GRAINS],
    };
    Some(Stage::effect(shift, params, setting))
}

impl Effect for PitchShift {
    fn heap_bytes(&self) -> usize {
        self.history.bytes()
    }

    fn tune(&mut self, params: &Params, _: Setting) {
        self.ratio = params.or(Param::Psrate, 1.0).clamp(0.0, HIGHEST_RATIO) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        let length = (self.hop * GRAINS) as f32;
        for x in signal {
            self.history.write(*x);
            let into = self.age % self.hop;
            if into == 0 {
                // A grain that is to catch up with the present must start behind it.
                self.grains.rotate_right(1);
                let late = (self.scatter * random(self.seed, self.age as u64)) as f32;
                let start = (self.ratio - 1.0).max(0.0) * length + late;
                self.grains[0] = Some((start, 1.0 - self.ratio));
            }
            *x = 0.0;
            for (i, (start, drift)) in self.grains.iter().flatten().enumerate() {
                let age = (i * self.hop + into) as f32;
                let window = 0.5 - (age / length - 0.5).abs();
                *x += window * self.history.between(1.0 + start + drift * age);
            }
            self.age += 1;
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

const BANDS: usize = 16;
const LONGEST_DELAY: f64 = 0.2;
/// Seconds in which the lowest band, with its Q of 200, falls by 60 dB.
const RING_SECONDS: f64 = 11.0;

/// Narrow bands, each with its own delay.
#[derive(Clone)]
struct SpectralDelay {
    history: Line,
    filters: [Coefficients<f32x8>; 2],
    states: [[f32x8; 2]; 2],
    /// In frames.
    delays: [[usize; 8]; 2],
}

pub(super) fn spectral_delay(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Xsdelay).or(params.get(Param::Tsdelay))?;
    let band = |i: usize| {
        let hz = 40.0 * (17_000.0_f64 / 40.0).powf(i as f64 / (BANDS - 1) as f64);
        Coefficients::band_pass(hz, 200.0, 4.0, setting.rate)
    };
    let delay = SpectralDelay {
        history: Line::reaching((LONGEST_DELAY * setting.rate) as f32),
        filters: from_fn(|half| Coefficients::in_lanes(&from_fn(|i| band(8 * half + i)))),
        states: Default::default(),
        delays: Default::default(),
    };
    Some(Stage::effect(delay, params, setting))
}

impl Effect for SpectralDelay {
    fn heap_bytes(&self) -> usize {
        self.history.bytes()
    }

    fn tune(&mut self, params: &Params, setting: Setting) {
        let mask = params.or(Param::Xsdelay, 0.0) as i64;
        let unit = params.or(Param::Tsdelay, 0.0) / BANDS as f64;
        for (band, delay) in (1..).zip(self.delays.as_flattened_mut()) {
            let share = ((band & mask) as f64 * unit).clamp(0.0, 1.0);
            *delay = (share * LONGEST_DELAY * setting.rate) as usize;
        }
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            self.history.write(*x);
            *x *= 0.2;
            for ((filter, state), delays) in
                self.filters.iter().zip(&mut self.states).zip(self.delays)
            {
                let inputs = delays.map(|delay| self.history.read(1 + delay));
                *x += filter.tick(state, inputs.into()).reduce_add();
            }
        }
    }

    fn is_linear(&self) -> bool {
        true
    }

    fn silent_after(&self, input: f64) -> f64 {
        input + RING_SECONDS
    }
}
