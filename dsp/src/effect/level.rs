//! `pan` and `amp`, where they follow a bus. Otherwise the voice applies them as it is mixed.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::f64::consts::FRAC_PI_2;

use super::{Effect, Setting, Stage};
use crate::{Param, Params};

/// The most that a bus can make `amp`.
const HIGHEST_AMP: f64 = 16.0;

/// The equal-power gains of left and right. A pan beyond either side folds back.
pub fn pan_gains(params: &Params) -> [f32; 2] {
    let pan = params.or(Param::Pan, 0.5) + params.or(Param::Channel, 0.0) / 2.0;
    let right = (pan - 2.0 * (pan / 2.0).round()).abs();
    // Two sines, since cos(π/2) is not exactly 0.
    [1.0 - right, right].map(|share| ((share * FRAC_PI_2) as f32).sin())
}

struct Level {
    law: fn(&Params) -> f32,
    gain: f32,
}

pub(super) fn pan(params: &Params, _: Setting) -> Option<Stage> {
    let laws: [fn(&Params) -> f32; 2] = [|p| pan_gains(p)[0], |p| pan_gains(p)[1]];
    (params.follows(Param::Pan) && params.ring.is_none()).then(|| stage(laws, params))
}

pub(super) fn amp(params: &Params, _: Setting) -> Option<Stage> {
    let law = |p: &Params| p.or(Param::Amp, 0.0).clamp(-HIGHEST_AMP, HIGHEST_AMP) as f32;
    params.follows(Param::Amp).then(|| stage([law; 2], params))
}

fn stage(laws: [fn(&Params) -> f32; 2], params: &Params) -> Stage {
    Stage::Effect(laws.map(|law| {
        Box::new(Level {
            law,
            gain: law(params),
        }) as _
    }))
}

impl Effect for Level {
    fn tune(&mut self, params: &Params, _: Setting) {
        self.gain = (self.law)(params);
    }

    fn process(&mut self, signal: &mut [f32]) {
        signal.iter_mut().for_each(|x| *x *= self.gain);
    }

    fn silent_after(&self, input: f64) -> f64 {
        input
    }
}
