//! A voice's gain and pan.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{Param, Params, Stereo, pan_gains};

/// The most that a voice is amplified (48 dB), whatever `amp` and `overgain` ask for.
const HIGHEST_GAIN: f64 = 256.0;

/// An `amp` that follows a bus is left to the effects.
pub(super) fn gain(params: &Params) -> f32 {
    let gain = params.or(Param::Gain, 1.0).min(2.0) + params.or(Param::Overgain, 0.0);
    let amp = if params.follows(Param::Amp) {
        1.0
    } else {
        params.or(Param::Amp, 0.4)
    };
    (amp * gain.powi(4)).clamp(-HIGHEST_GAIN, HIGHEST_GAIN) as f32
}

/// The gains of left and right. A pan that follows a bus is left to the effects.
pub(super) fn pan(params: &Params) -> [f32; 2] {
    if params.follows(Param::Pan) {
        [1.0; 2]
    } else {
        pan_gains(params)
    }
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
