//! Two models of filters with two stages.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::PI;

use fastrand::Rng;

use super::model::Model;
use crate::ugen::Setup;

/// `SVF`: Chamberlin's, at twice the sample rate. It holds its low-pass and its band-pass.
#[derive(Clone, Default)]
pub(super) struct StateVariable([f64; 2]);

impl Model<7, 5> for StateVariable {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = true;

    fn design([hz, shares @ ..]: [f64; 7], rate: f64) -> [f64; 5] {
        let [resonance, low, band, high, notch, peak] = shares.map(|it| it.clamp(0.0, 1.0));
        let pace = 2.0 * (PI * (hz.max(20.0) / rate / 2.0).min(0.25)).sin();
        let damping = (2.0 - 2.0 * resonance.sqrt().sqrt()).min(2.0 / pace - pace / 2.0);
        // The notch is the sum of the low-pass and the high-pass, and the peak is their difference.
        [pace, damping, low + notch + peak, band, high + notch - peak]
    }

    #[inline(always)]
    fn next(&mut self, [pace, damping, of_low, of_band, of_high]: [f64; 5], x: f64) -> f64 {
        let [low, band] = &mut self.0;
        let mut half = || {
            *low += pace * *band;
            let high = x - damping * *band - *low;
            *band += pace * high;
            of_low * *low + of_band * *band + of_high * high
        };
        (half() + half()) / 2.0
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// `DFM1`, after Hardie-Bick: two low-passes and a soft clip, in a loop that feeds back their slope.
#[derive(Clone)]
pub(super) struct Hissing {
    /// The two stages, the last input, and the last two outputs.
    held: [f64; 5],
    random: Rng,
}

impl Hissing {
    /// The second pole is this power of the first.
    const SPREAD: f64 = 3.3;
    /// In turns a frame. Above about this, no such pair of poles can ring at the frequency.
    const HIGHEST_RING: f64 = 0.164;
    const GAIN_IN: f64 = 1.5 / 0.95;
    const GAIN_OUT: f64 = 1.5 * 0.95;

    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            held: [0.0; 5],
            random: setup.random(),
        }
    }

    /// The loop rings at `turns` a frame if its poles have (1 − a)(1 − b) = 4 sin² π`turns`. This solves that
    /// for −ln a, by Newton's method.
    fn decay(turns: f64) -> f64 {
        let wanted = 4.0 * (PI * turns).sin().powi(2);
        (0..6).fold((wanted / Self::SPREAD).sqrt(), |decay, _| {
            let [a, b] = [1.0, Self::SPREAD].map(|power| (-power * decay).exp());
            decay
                - ((1.0 - a) * (1.0 - b) - wanted) / (a * (1.0 - b) + Self::SPREAD * b * (1.0 - a))
        })
    }
}

impl Model<5, 6> for Hissing {
    const GLIDES: bool = true;
    const IS_AHEAD: bool = false;

    fn design([hz, resonance, gain, kind, hiss]: [f64; 5], rate: f64) -> [f64; 6] {
        let turns = (hz.max(1.0) / rate).min(0.49);
        let ringing = turns.min(Self::HIGHEST_RING);
        let decay = Self::decay(ringing) * turns / ringing;
        let [a, b] = [1.0, Self::SPREAD].map(|power| (-power * decay).exp());
        let [low, high] = if kind < 0.5 {
            [1.0 - a, 0.0]
        } else {
            [0.0, 1.0]
        }
        .map(|it| it * gain * Self::GAIN_IN);
        let feedback = resonance.clamp(0.0, 10.0) * (1.0 - a * b) / (1.0 - b);
        [
            a,
            b,
            low,
            high,
            feedback,
            if hiss < 1e-5 { 1e-5 } else { hiss / 20.0 },
        ]
    }

    fn starting(terms: [f64; 6], share: f64) -> [f64; 6] {
        terms.map(|it| it * share)
    }

    #[inline(always)]
    fn next(&mut self, [a, b, low, high, feedback, hiss]: [f64; 6], x: f64) -> f64 {
        let [first, second, last_in, last, before] = self.held;
        // Three noises, each with a deviation of `hiss`.
        let bits = self.random.u64(..);
        let noise = [0, 16, 32]
            .map(|shift| f64::from((bits >> shift) as i16) * (hiss * 3_f64.sqrt() / 32_768.0));
        let first = (low * x + a * first + noise[0]) + feedback * (last - before);
        let second =
            ((1.0 - b) * first + (b * second + high * (x - last_in) + noise[1])).clamp(-1.0, 1.0);
        let y = second + noise[2] - second * second * (second * (1.0 / 3.0));
        self.held = [first, second, x, y, last];
        y * Self::GAIN_OUT
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.held
    }
}
