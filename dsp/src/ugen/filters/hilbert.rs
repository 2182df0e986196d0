//! `Hilbert`: two chains of all-passes whose phases are a quarter of a turn apart.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f64::consts::PI;

use crate::ugen::{Setup, Ugen};

/// The poles of both chains in units of 15 Hz, from Bernie Hutchins's Musical Engineer's Handbook.
const POLES: [[f64; 2]; 6] = [
    [0.3609, 1.2524],
    [2.7412, 5.5671],
    [11.1573, 22.3423],
    [44.7581, 89.6271],
    [179.6242, 364.7914],
    [798.4578, 2770.1114],
];

#[derive(Clone)]
pub(super) struct Hilbert {
    terms: [[f64; 2]; 6],
    held: [[f64; 2]; 6],
}

impl Hilbert {
    pub(super) fn new(setup: &Setup) -> Self {
        let term = |pole: f64| 1.0 - 2.0 / (1.0 + 15.0 * PI * pole / setup.rate);
        Self {
            terms: POLES.map(|pair| pair.map(term)),
            held: Default::default(),
        }
    }
}

impl Ugen<1, 2> for Hilbert {
    #[inline]
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 2] {
        let mut pair = [if x.is_finite() { x.into() } else { 0.0 }; 2];
        for (terms, held) in self.terms.iter().zip(&mut self.held) {
            let out: [f64; 2] = array::from_fn(|it| terms[it] * pair[it] + held[it]);
            *held = array::from_fn(|it| pair[it] - terms[it] * out[it]);
            pair = out;
        }
        pair.map(|y| y as f32)
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 2] {
        self.tick(input)
    }
}
