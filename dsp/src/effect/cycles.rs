//! Effects on the cycles of the wave, between upward zero crossings: `waveloss`, `squiz`, `octer`.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::f64::consts::FRAC_1_SQRT_2;
use std::mem;

use super::{Effect, Setting, Stage, share};
use crate::filter::Coefficients;
use crate::unit::{DcBlocker, dry_wet, random};
use crate::{Param, Params};

/// Counts the upward zero crossings of a signal.
#[derive(Clone, Default)]
struct Crossings {
    above: bool,
    count: u64,
}

impl Crossings {
    /// Whether a cycle begins with `x`.
    fn tick(&mut self, x: f32) -> bool {
        let begins = !mem::replace(&mut self.above, x > 0.0) && self.above;
        self.count += u64::from(begins);
        begins
    }
}

#[derive(Clone, Default)]
struct Waveloss {
    crossings: Crossings,
    chance: f64,
    seed: u64,
    passing: bool,
}

pub(super) fn waveloss(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Waveloss)?;
    Some(Stage::effect(Waveloss::default(), params, setting))
}

impl Effect for Waveloss {
    fn tune(&mut self, params: &Params, _: Setting) {
        (self.chance, self.seed) = (params.or(Param::Waveloss, 0.0) / 100.0, params.seed());
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            if self.crossings.tick(*x) || self.crossings.count == 0 {
                self.passing = random(self.seed, self.crossings.count) >= self.chance;
            }
            if !self.passing {
                *x = 0.0;
            }
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

/// Seconds after which `squiz` takes a cycle to have ended.
const LONGEST_CYCLE: f64 = 0.1;

/// Writes each cycle over the last from the start of a buffer, and reads that faster. So it runs ahead into
/// what older cycles have left there.
#[derive(Clone)]
struct Squiz {
    buffer: Vec<f32>,
    ratio: f32,
    /// In frames.
    written: usize,
    played: f32,
}

pub(super) fn squiz(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Squiz)?;
    let squiz = Squiz {
        buffer: vec![0.0; (LONGEST_CYCLE * setting.rate).ceil() as usize],
        ratio: 1.0,
        written: 0,
        played: 0.0,
    };
    Some(Stage::effect(squiz, params, setting))
}

impl Effect for Squiz {
    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.buffer)
    }

    fn tune(&mut self, params: &Params, _: Setting) {
        self.ratio = params
            .or(Param::Squiz, 1.0)
            .clamp(1.0, self.buffer.len() as f64) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            let squeezed = self.buffer.get(self.played as usize).copied();
            let begins = self.buffer[self.written] < 0.0 && *x >= 0.0;
            (self.written, self.played) = match begins || self.written + 1 == self.buffer.len() {
                true => (0, 0.0),
                false => (self.written + 1, self.played + self.ratio),
            };
            self.buffer[self.written] = *x;
            // At 1 it would only be a frame late.
            if self.ratio > 1.0 {
                *x = squeezed.unwrap_or(0.0);
            }
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

/// The most that `octer` and its like amplify.
const LOUDEST_OCTAVE: f64 = 100.0;

/// Rectifies for the octave above, and leaves out cycles for those below.
#[derive(Clone, Default)]
struct Octer {
    /// The gains of the input, the octave above, and one and two octaves below.
    gains: [f32; 4],
    dc: DcBlocker,
    filter: Coefficients,
    state: [f32; 2],
    crossings: Crossings,
}

pub(super) fn octer(params: &Params, setting: Setting) -> Option<Stage> {
    [Param::Octer, Param::OcterSub, Param::OcterSubSub]
        .into_iter()
        .find_map(|param| params.get(param))?;
    let filter = Coefficients::low_pass(440.0, FRAC_1_SQRT_2, setting.rate);
    Some(Stage::effect(
        Octer {
            filter,
            ..Octer::default()
        },
        params,
        setting,
    ))
}

impl Effect for Octer {
    fn tune(&mut self, params: &Params, _: Setting) {
        let gain = |param| params.or(param, 0.0).clamp(-LOUDEST_OCTAVE, LOUDEST_OCTAVE) as f32;
        let up = share(params, Param::Octer);
        let [dry, wet] = dry_wet(up);
        self.gains = [
            dry,
            wet * 2.0 * up as f32,
            gain(Param::OcterSub),
            gain(Param::OcterSubSub),
        ];
    }

    fn process(&mut self, signal: &mut [f32]) {
        let [dry, up, sub, subsub] = self.gains;
        for x in signal {
            let low = self.filter.tick(&mut self.state, *x);
            self.crossings.tick(low);
            let below = [0.0, sub + subsub, subsub, sub][self.crossings.count as usize % 4];
            *x = dry * *x + up * self.dc.tick(x.abs()) + below * low;
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}
