//! The terms of each filter of the second order, from its settings.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::{LN_2, PI, SQRT_2, TAU};

use crate::ugen::glide::kept_over;

/// `[g, b1, b2, a0, a1, a2]` of g (a0 + a1 z⁻¹ + a2 z⁻²) / (1 − b1 z⁻¹ − b2 z⁻²).
pub(super) type Terms = [f64; 6];

/// It is given the unit's settings, 0 for any that it lacks, and the sample rate.
pub(super) type Design<const S: usize> = fn([f64; S], f64) -> Terms;

/// Where the two zeros of a low-pass and of a high-pass are.
pub(super) const LOW: i8 = -1;
pub(super) const HIGH: i8 = 1;

/// From the numerator and the denominator of a transfer function, in rising powers of z⁻¹.
fn quotient(above: [f64; 3], below: [f64; 3]) -> Terms {
    let scale = below[0].recip();
    let [a0, a1, a2] = above.map(|it| it * scale);
    [1.0, -below[1] * scale, -below[2] * scale, a0, a1, a2]
}

pub(super) fn butterworth<const ZERO: i8>([hz, ..]: [f64; 3], rate: f64) -> Terms {
    let tan = (PI * hz / rate).tan();
    let (square, gain) = (tan * tan, if ZERO == LOW { tan * tan } else { 1.0 });
    quotient(
        [gain, -2.0 * f64::from(ZERO) * gain, gain],
        [
            square + SQRT_2 * tan + 1.0,
            2.0 * (square - 1.0),
            square - SQRT_2 * tan + 1.0,
        ],
    )
}

/// `[b1, b2]` for a band around `hz` that is `rq` times that wide.
fn band(hz: f64, rq: f64, rate: f64) -> [f64; 2] {
    let angle = TAU * hz / rate;
    let tan = (angle * rq / 2.0).tan();
    let square_radius = (1.0 - tan) / (1.0 + tan);
    [(1.0 + square_radius) * angle.cos(), -square_radius]
}

pub(super) fn resonant<const ZERO: i8>([hz, rq, _]: [f64; 3], rate: f64) -> Terms {
    let ([b1, b2], zero) = (band(hz, rq.max(0.001), rate), f64::from(ZERO));
    [(1.0 - b2 + zero * b1) / 4.0, b1, b2, 1.0, -2.0 * zero, 1.0]
}

pub(super) fn band_pass([hz, rq, _]: [f64; 3], rate: f64) -> Terms {
    let [b1, b2] = band(hz, rq, rate);
    [1.0, b1, b2, (1.0 + b2) / 2.0, 0.0, -(1.0 + b2) / 2.0]
}

/// The input, and `gain` times its band.
fn with_band(gain: f64, settings: [f64; 3], rate: f64) -> Terms {
    let [_, b1, b2, a0, _, a2] = band_pass(settings, rate);
    [1.0, b1, b2, 1.0 + gain * a0, -b1, gain * a2 - b2]
}

pub(super) fn band_reject(settings: [f64; 3], rate: f64) -> Terms {
    with_band(-1.0, settings, rate)
}

pub(super) fn mid_eq(settings: [f64; 3], rate: f64) -> Terms {
    with_band(10_f64.powf(settings[2] / 20.0) - 1.0, settings, rate)
}

/// Poles at `radius`, moved so that the peak is at `angle` with zeros at 1 and −1.
fn resonance(angle: f64, radius: f64, gain: f64) -> Terms {
    let square = radius * radius;
    [
        1.0,
        4.0 * square * angle.cos() / (1.0 + square),
        -square,
        gain,
        0.0,
        -gain,
    ]
}

pub(super) fn ringing([hz, seconds, _]: [f64; 3], rate: f64) -> Terms {
    resonance(TAU * hz / rate, kept_over(seconds * rate), 0.5)
}

pub(super) fn level_resonance([hz, rq, _]: [f64; 3], rate: f64) -> Terms {
    let angle = TAU * hz / rate;
    let radius = 1.0 - angle * rq / 2.0;
    resonance(angle, radius, (1.0 - radius * radius) / 2.0)
}

fn pair([hz, radius, _]: [f64; 3], rate: f64) -> [f64; 3] {
    [
        1.0,
        -2.0 * radius * (TAU * hz / rate).cos(),
        radius * radius,
    ]
}

pub(super) fn poles(settings: [f64; 3], rate: f64) -> Terms {
    quotient([1.0, 0.0, 0.0], pair(settings, rate))
}

pub(super) fn zeros(settings: [f64; 3], rate: f64) -> Terms {
    quotient(pair(settings, rate), [1.0, 0.0, 0.0])
}

/// Those of Robert Bristow-Johnson's Audio EQ Cookbook.
pub(super) mod cookbook {
    use super::{LN_2, TAU, Terms, quotient};

    /// The cosine of the frequency, and the book's α.
    fn by_q(hz: f64, rq: f64, rate: f64) -> (f64, f64) {
        let (sin, cos) = (TAU * hz / rate).sin_cos();
        (cos, sin * rq / 2.0)
    }

    fn by_octaves(hz: f64, octaves: f64, rate: f64) -> (f64, f64) {
        let angle = TAU * hz / rate;
        by_q(
            hz,
            2.0 * (LN_2 / 2.0 * octaves * angle / angle.sin()).sinh(),
            rate,
        )
    }

    fn around(cos: f64, alpha: f64) -> [f64; 3] {
        [1.0 + alpha, -2.0 * cos, 1.0 - alpha]
    }

    pub(in super::super) fn pass<const ZERO: i8>([hz, rq, _]: [f64; 3], rate: f64) -> Terms {
        let ((cos, alpha), zero) = (by_q(hz, rq, rate), f64::from(ZERO));
        let outer = (1.0 + zero * cos) / 2.0;
        quotient([outer, -2.0 * zero * outer, outer], around(cos, alpha))
    }

    pub(in super::super) fn band_pass([hz, octaves, _]: [f64; 3], rate: f64) -> Terms {
        let (cos, alpha) = by_octaves(hz, octaves, rate);
        quotient([alpha, 0.0, -alpha], around(cos, alpha))
    }

    pub(in super::super) fn band_stop([hz, octaves, _]: [f64; 3], rate: f64) -> Terms {
        let (cos, alpha) = by_octaves(hz, octaves, rate);
        quotient(around(cos, 0.0), around(cos, alpha))
    }

    pub(in super::super) fn all_pass([hz, rq, _]: [f64; 3], rate: f64) -> Terms {
        let (cos, alpha) = by_q(hz, rq, rate);
        quotient(around(cos, -alpha), around(cos, alpha))
    }

    pub(in super::super) fn peak([hz, rq, db]: [f64; 3], rate: f64) -> Terms {
        let ((cos, alpha), a) = (by_q(hz, rq, rate), 10_f64.powf(db / 40.0));
        quotient(around(cos, alpha * a), around(cos, alpha / a))
    }

    /// `SIDE` is `LOW` or `HIGH`.
    pub(in super::super) fn shelf<const SIDE: i8>([hz, rs, db]: [f64; 3], rate: f64) -> Terms {
        let a = 10_f64.powf(db / 40.0);
        let (cos, alpha) = by_q(hz, ((a + a.recip()) * (rs - 1.0) + 2.0).sqrt(), rate);
        let half = |side: f64| {
            let (outer, width) = (a + 1.0 + side * (a - 1.0) * cos, 2.0 * a.sqrt() * alpha);
            [
                outer + width,
                -2.0 * (side * (a - 1.0) + (a + 1.0) * cos),
                outer - width,
            ]
        };
        quotient(half(SIDE.into()).map(|it| a * it), half((-SIDE).into()))
    }
}
