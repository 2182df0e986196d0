//! Effects on the cycles of the wave, between upward zero crossings: `waveloss`, `squiz`, `octer`.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::f64::consts::FRAC_1_SQRT_2;
use std::mem;

use super::{Effect, Setting, Stage, share};
use crate::filter::Coefficients;
use crate::unit::{DcBlocker, Line, dry_wet, random};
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

/// Plays the last whole cycle faster, while the next one comes in.
#[derive(Clone)]
struct Squiz {
    crossings: Crossings,
    history: Line,
    ratio: f32,
    /// In frames, like the rest.
    longest: f32,
    /// The length of the last cycle, and of the next one so far.
    lengths: [f32; 2],
    played: f32,
}

pub(super) fn squiz(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Squiz)?;
    let longest = (LONGEST_CYCLE * setting.rate).ceil();
    let squiz = Squiz {
        crossings: Crossings::default(),
        history: Line::reaching(longest as f32),
        ratio: 1.0,
        longest: longest as f32,
        lengths: [0.0; 2],
        played: 0.0,
    };
    Some(Stage::effect(squiz, params, setting))
}

impl Effect for Squiz {
    fn heap_bytes(&self) -> usize {
        self.history.bytes()
    }

    fn tune(&mut self, params: &Params, _: Setting) {
        self.ratio = params.or(Param::Squiz, 1.0).max(1.0) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            self.history.write(*x);
            if self.crossings.tick(*x) || self.lengths[1] >= self.longest {
                (self.lengths, self.played) = ([self.lengths[1], 0.0], 0.0);
            }
            let [last, next] = self.lengths;
            // At 1 there is nothing to squeeze, and unequal cycles would only leave gaps.
            if self.ratio > 1.0 {
                *x = match self.played < last {
                    true => self.history.between(1.0 + last + next - self.played),
                    false => 0.0,
                };
            }
            self.played += self.ratio;
            self.lengths[1] += 1.0;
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
