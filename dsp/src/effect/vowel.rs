//! `vowel`: five formants side by side, mixed with the input.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::f64::consts::FRAC_PI_2;

use fundsp::math::db_amp;
use wide::f32x8;

use super::{Effect, Setting, Stage, share};
use crate::filter::Coefficients;
use crate::{Param, Params};

/// Hertz, decibels and sharpness of the formants of a, e, i, o and u.
#[rustfmt::skip]
const FORMANTS: [[(u16, i8, u8); 5]; 5] = [
    [(660, 0, 80), (1120,  -6, 90), (2750, -23, 120), (3000, -24, 130), (3350, -38, 140)],
    [(440, 0, 70), (1800, -14, 80), (2700, -18, 100), (3000, -20, 120), (3300, -20, 120)],
    [(270, 0, 40), (1850, -24, 90), (2900, -24, 100), (3350, -36, 120), (3590, -36, 120)],
    [(430, 0, 40), ( 820, -10, 80), (2700, -26, 100), (3000, -22, 120), (3300, -34, 120)],
    [(370, 0, 40), ( 630, -20, 60), (2750, -23, 100), (3000, -30, 120), (3400, -34, 120)],
];

/// Five lanes hold the formants, and the last one the dry signal.
#[derive(Clone)]
struct Vowel {
    formants: &'static [(u16, i8, u8); 5],
    filters: Coefficients<f32x8>,
    state: [f32x8; 2],
}

pub(super) fn build(params: &Params, setting: Setting) -> Option<Stage> {
    let vowel = Vowel {
        formants: FORMANTS.get(params.get(Param::Vowel)? as usize)?,
        filters: Coefficients::default(),
        state: Default::default(),
    };
    Some(Stage::effect(vowel, params, setting))
}

impl Effect for Vowel {
    fn tune(&mut self, params: &Params, Setting { rate, .. }: Setting) {
        let resonance = share(params, Param::Resonance);
        let (wet, dry) = ((0.25 + 0.75 * resonance) * FRAC_PI_2).sin_cos();
        let boost = wet * (50.0 + 150.0 * resonance) / 4.0;

        let mut lanes = [Coefficients::default(); 8];
        for (lane, &(hz, db, sharpness)) in lanes.iter_mut().zip(self.formants) {
            let q = f64::from(sharpness) * (0.1 + 0.4 * resonance);
            *lane = Coefficients::band_pass(hz.into(), q, boost * db_amp(f64::from(db)), rate);
        }
        lanes[7].output[0] = dry as f32 / 4.0;
        self.filters = Coefficients::in_lanes(&lanes);
    }

    fn process(&mut self, signal: &mut [f32]) {
        let mut state = self.state;
        for x in signal {
            *x = self.filters.tick(&mut state, f32x8::splat(*x)).reduce_add();
        }
        self.state = state;
    }

    fn is_linear(&self) -> bool {
        true
    }
}
