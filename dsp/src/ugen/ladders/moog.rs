//! Three models of Moog's ladder of four low-passes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::PI;

use super::model::Model;

/// `MoogFF`, after Fontana: its feedback is solved within the frame.
#[derive(Clone, Default)]
pub(super) struct Linear([f64; 4]);

impl Model<3, 4> for Linear {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = true;

    fn design([hz, feedback, reset]: [f64; 3], rate: f64) -> [f64; 4] {
        let (tan, feedback) = ((PI * hz / rate).tan().max(0.0), feedback.clamp(0.0, 4.0));
        let through = tan / (1.0 + tan);
        [
            through,
            feedback,
            (1.0 + feedback * through.powi(4)).recip(),
            reset,
        ]
    }

    #[inline(always)]
    fn next(&mut self, [g, feedback, scale, reset]: [f64; 4], x: f64) -> f64 {
        if reset > 0.0 {
            self.0 = [0.0; 4];
        }
        // What each stage gives if the ladder is fed nothing.
        let [a, b, c, d] = self.0;
        let unfed = [
            a,
            b + g * a,
            c + g * b + g * g * a,
            (d + g * c) + g * g * (b + g * a),
        ];
        let fed = (x - feedback * unfed[3]) * scale;
        let mut input = fed;
        for (stage, (held, unfed)) in (1..).zip(self.0.iter_mut().zip(unfed)) {
            let output = g.powi(stage) * fed + unfed;
            (*held, input) = (g * input + (1.0 - 2.0 * g) * output, output);
        }
        input
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// `MoogLadder`, after Huovilainen: each stage saturates, at twice the sample rate. It holds its last
/// input, and then the four stages.
#[derive(Clone, Default)]
pub(super) struct Saturating([f64; 5]);

impl Model<2, 2> for Saturating {
    const BENDS: bool = true;
    const GLIDES: bool = true;
    const IS_AHEAD: bool = false;

    fn design([hz, resonance]: [f64; 2], rate: f64) -> [f64; 2] {
        let f = hz / rate;
        let tuning = ((1.873 * f + 0.4955) * f - 0.649) * f + 0.9988;
        [1.25 * (1.0 - (-PI * tuning * f).exp()), 8.0 * resonance]
    }

    #[inline(always)]
    fn next(&mut self, [pace, feedback]: [f64; 2], x: f64) -> f64 {
        let bent = |x: f64| pace * x / (0.70466_f64.recip() + x.abs());
        for _ in 0..2 {
            let [last_fed, a, b, c, d] = self.0;
            let fed = x - feedback * d;
            // In SuperCollider the first stage goes on from the last input, so it hardly filters.
            let a = last_fed - bent(a) + bent(fed);
            let b = b - bent(b) + bent(a);
            let c = c - bent(c) + bent(b);
            self.0 = [fed, a, b, c, d + (bent(c) - bent(d)) / 2.0];
        }
        self.0[4]
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// `BMoog`, after Stilson, with a hard clip in each stage. It holds the four stages, and its last output.
#[derive(Clone, Default)]
pub(crate) struct Clipping([f64; 5]);

impl Model<3, 3> for Clipping {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = false;

    fn design([hz, resonance, mode]: [f64; 3], rate: f64) -> [f64; 3] {
        let f = 2.0 * hz / rate;
        let pole = ((-0.69346 * f - 0.59515) * f + 3.2937) * f - 1.0072;
        // A `resonance` of 1 is to be where it starts to ring by itself.
        [
            pole,
            resonance / (1.0 + 0.4925 * (pole + 1.0)).powi(2),
            mode,
        ]
    }

    fn starting([pole, _, mode]: [f64; 3], _: f64) -> [f64; 3] {
        [pole, 0.0, mode]
    }

    #[inline(always)]
    fn next(&mut self, [pole, feedback, mode]: [f64; 3], x: f64) -> f64 {
        let ([stages @ .., last], clip) = (&mut self.0, |x: f64| x.clamp(-0.95, 0.95));
        let low = stages.iter_mut().fold((x - *last) / 4.0, |input, held| {
            let before = *held;
            *held = clip((1.0 + pole) * input - pole * before);
            clip(*held + before)
        });
        *last = feedback * low;
        match mode {
            1.0..2.0 => x - low,
            2.0..3.0 => 3.0 * stages[2] - low,
            _ => low,
        }
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}
