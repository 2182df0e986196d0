//! The waveshapers: `shape`, `triode` and `krush`.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use super::{Effect, Setting, Stage};
use crate::filter::Coefficients;
use crate::unit::{DcBlocker, dry_wet};
use crate::{Param, Params};

/// At 1 the curve of `shape` would be a step, and silence would divide by zero.
const HARDEST: f64 = 0.9999;

/// `triode` and `krush` change no further above this.
const MOST_DRIVE: f64 = 1e4;

/// A soft clipper that keeps full scale where it is.
#[derive(Clone, Default)]
struct Waveshaper {
    drive: f32,
}

pub(super) fn shape(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Shape)?;
    Some(Stage::effect(Waveshaper::default(), params, setting))
}

impl Effect for Waveshaper {
    fn tune(&mut self, params: &Params, _: Setting) {
        let shape = params.or(Param::Shape, 0.0).clamp(0.0, HARDEST);
        self.drive = (2.0 * shape / (1.0 - shape)) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            *x = (1.0 + self.drive) * *x / (1.0 + self.drive * x.abs());
        }
    }
}

/// Squashes the negative half of the wave.
#[derive(Clone, Default)]
struct Triode {
    drive: f32,
    dc: DcBlocker,
}

pub(super) fn triode(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Triode)?;
    Some(Stage::effect(Triode::default(), params, setting))
}

impl Effect for Triode {
    fn tune(&mut self, params: &Params, _: Setting) {
        self.drive = (10.0 * params.or(Param::Triode, 0.0).clamp(0.0, MOST_DRIVE) + 0.001) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            if *x < 0.0 {
                *x = (*x * self.drive).tanh() / self.drive;
            }
            *x = self.dc.tick(*x);
        }
    }
}

/// A lopsided clipper and a low-pass.
#[derive(Clone, Default)]
struct Krush {
    drive: f32,
    mix: [f32; 2],
    filter: Coefficients,
    state: [f32; 2],
}

pub(super) fn krush(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Krush)?;
    Some(Stage::effect(Krush::default(), params, setting))
}

impl Effect for Krush {
    fn tune(&mut self, params: &Params, setting: Setting) {
        let drive = params.or(Param::Krush, 0.0).clamp(0.0, MOST_DRIVE);
        let hz = params.get(Param::Kcutoff).filter(|&hz| hz > 0.0);
        self.filter = Coefficients::low_pass(hz.unwrap_or(4000.0).min(10_000.0), 1.0, setting.rate);
        (self.drive, self.mix) = (drive as f32, dry_wet(2.0 * drive));
    }

    fn process(&mut self, signal: &mut [f32]) {
        let (drive, [dry, wet]) = (self.drive, self.mix);
        for x in signal {
            let size = x.abs();
            let bent = *x * (*x + drive) / (size * (size + drive - 1.0) + 1.0);
            *x = dry * *x + wet * self.filter.tick(&mut self.state, bent);
        }
    }
}
