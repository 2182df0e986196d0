//! A voice's gain and pan.

use std::f64::consts::FRAC_PI_2;

use tidal_dsp::{Param, Params, Stereo};

/// The most that a voice is amplified (48 dB), whatever `amp` and `overgain` ask for.
const HIGHEST_GAIN: f64 = 256.0;

pub(super) fn gain(params: &Params) -> f32 {
    let gain = params.or(Param::Gain, 1.0).min(2.0) + params.or(Param::Overgain, 0.0);
    (params.or(Param::Amp, 0.4) * gain.powi(4)).clamp(-HIGHEST_GAIN, HIGHEST_GAIN) as f32
}

/// The equal-power gains of left and right. A pan beyond either side folds back.
pub(super) fn pan(params: &Params) -> [f32; 2] {
    let pan = params.or(Param::Pan, 0.5) + params.or(Param::Channel, 0.0) / 2.0;
    let right = (pan - 2.0 * (pan / 2.0).round()).abs();
    // Two sines, since cos(π/2) is not exactly 0.
    [1.0 - right, right].map(|share| ((share * FRAC_PI_2) as f32).sin())
}

/// Pans a source of one or two `channels` in place.
pub(super) fn apply_pan(pan: [f32; 2], channels: usize, [left, right]: &mut Stereo) {
    if channels == 1 {
        right.clone_from(left);
    }
    for (side, gain) in [left, right].into_iter().zip(pan) {
        side.iter_mut().for_each(|x| *x *= gain);
    }
}
