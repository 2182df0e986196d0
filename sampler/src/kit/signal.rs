//! The parts that generators are built from.

use std::f32::consts::TAU;

use fundsp::math::rnd1;
use fundsp::prelude32::{
    An, AudioNode, U1, bandpass_hz, highpass_hz, highshelf_hz, lowpass, lowpass_hz,
};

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

/// Calls `control` with the time only now and then, for a value that is dear and moves slowly.
pub(super) fn slow<T: Copy + Default>(mut control: impl FnMut(f32) -> T) -> impl FnMut(f32) -> T {
    let (mut value, mut due) = (T::default(), 0.0);
    move |t| {
        if t >= due {
            (value, due) = (control(t), t + 0.0005);
        }
        value
    }
}

/// An oscillator's place in its turn, from 0 to 1.
pub(super) struct Phase(pub(super) f32);

impl Phase {
    /// Moves on by a frame at `hz`.
    pub(super) fn turn(&mut self, hz: f32) -> f32 {
        self.0 += hz / RATE;
        if self.0 >= 1.0 {
            self.0 -= 1.0;
        }
        self.0
    }
}

/// A saw at `phase`, below 2, with its edge rounded (PolyBLEP) so that it hardly aliases.
pub(super) fn saw(phase: f32, hz: f32) -> f32 {
    let phase = if phase < 1.0 { phase } else { phase - 1.0 };
    let nearness = (1.0 - phase.min(1.0 - phase) * RATE / hz).max(0.0);
    1.0 - 2.0 * phase - (nearness * nearness).copysign(0.5 - phase)
}

/// A level that rises for the share `rise` of the length, holds until `hold`, and then dies away.
pub(super) fn swell(share: f32, rise: f32, hold: f32) -> f32 {
    let left = ((1.0 - share) / (1.0 - hold)).min(1.0);
    (share / rise.max(1e-4)).min(1.0) * left * left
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

pub(super) fn high_shelf(hz: f32, q: f32, gain: f32) -> impl FnMut(f32) -> f32 {
    filter(highshelf_hz(hz.min(0.45 * RATE), q, gain))
}

/// A low-pass that takes its corner and its Q with each frame.
pub(super) fn moving_low_pass() -> impl FnMut(f32, f32, f32) -> f32 {
    let mut node = lowpass();
    node.set_sample_rate(RATE.into());
    move |x, hz, q| node.tick(&[x, hz.min(0.45 * RATE), q].into())[0]
}

fn filter(mut node: An<impl AudioNode<Inputs = U1, Outputs = U1>>) -> impl FnMut(f32) -> f32 {
    node.set_sample_rate(RATE.into());
    move |x| node.filter_mono(x)
}
