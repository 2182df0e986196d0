//! The parts that generators are built from.

use std::f32::consts::TAU;

use fundsp::math::rnd1;
use fundsp::prelude32::{An, AudioNode, U1, bandpass_hz, highpass_hz, lowpass_hz};

/// Frames a second. The commonest device rate, at which playback needs no interpolation.
pub(super) const RATE: f32 = 48_000.0;

pub(super) fn frames(seconds: f32) -> usize {
    (seconds * RATE).round() as usize
}

/// Calls `frame` with the time in seconds of each frame.
pub(super) fn record(seconds: f32, mut frame: impl FnMut(f32) -> f32) -> Vec<f32> {
    (0..frames(seconds))
        .map(|i| frame(i as f32 / RATE))
        .collect()
}

/// From 1 at time 0, falling by a factor of e every `seconds`.
pub(super) fn decay(t: f32, seconds: f32) -> f32 {
    (-t / seconds).exp()
}

/// From 0 at time 0 to 1 after `seconds`, so that a sound does not begin with a step.
pub(super) fn attack(t: f32, seconds: f32) -> f32 {
    (t / seconds).min(1.0)
}

/// A sine at `cycles` turns.
pub(super) fn sine(cycles: f32) -> f32 {
    (TAU * cycles.fract()).sin()
}

/// The turns made by time `t` at 1 Hz, for a pitch that starts `bend` times higher and settles
/// with the time constant `seconds`.
pub(super) fn glide(t: f32, bend: f32, seconds: f32) -> f32 {
    t + (bend - 1.0) * seconds * (1.0 - decay(t, seconds))
}

/// White noise in ±1.
pub(super) fn noise(seed: u64) -> impl FnMut() -> f32 {
    let mut counter = seed.rotate_left(24);
    move || {
        counter = counter.wrapping_add(1);
        2.0 * rnd1(counter) as f32 - 1.0
    }
}

pub(super) fn low_pass(hz: f32, q: f32) -> impl FnMut(f32) -> f32 {
    filter(lowpass_hz(hz.min(0.45 * RATE), q))
}

pub(super) fn high_pass(hz: f32, q: f32) -> impl FnMut(f32) -> f32 {
    filter(highpass_hz(hz.min(0.45 * RATE), q))
}

/// Its peak gain is `q`.
pub(super) fn band_pass(hz: f32, q: f32) -> impl FnMut(f32) -> f32 {
    filter(bandpass_hz(hz.min(0.45 * RATE), q))
}

fn filter(mut node: An<impl AudioNode<Inputs = U1, Outputs = U1>>) -> impl FnMut(f32) -> f32 {
    node.set_sample_rate(RATE.into());
    move |x| node.filter_mono(x)
}
