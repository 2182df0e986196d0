//! A soft clip at a multiple of the sample rate.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f32::consts::PI;

use crate::ugen::{Ports, Ugen};

/// Frames that the filter on the way up spans, and the one on the way down.
const UP: usize = 8;
const DOWN: usize = 10;

/// Each filter is a windowed sinc, laid out as the `N` finer frames of each frame.
#[derive(Clone)]
pub(super) struct SoftClip<const N: usize> {
    gain: f32,
    up: [[f32; N]; UP],
    down: [[f32; N]; DOWN],
    /// Newest first.
    input: [f32; UP],
    clipped: [[f32; N]; DOWN],
}

/// A low-pass at half the sample rate that spans so many `frames`, at `time` frames from its middle.
fn low_pass(time: f32, frames: usize) -> f32 {
    let sinc = |x: f32| {
        if x == 0.0 {
            1.0
        } else {
            (PI * x).sin() / (PI * x)
        }
    };
    sinc(time) * sinc(2.0 * time / frames as f32)
}

impl<const N: usize> SoftClip<N> {
    pub(super) fn new() -> Self {
        let share = |fine: usize| fine as f32 / N as f32;
        let up = |age: usize, fine| low_pass(age as f32 + share(fine) - (UP / 2) as f32, UP);
        let down = |age: usize, fine| {
            low_pass(age as f32 - share(fine) - (DOWN / 2 - 1) as f32, DOWN) / N as f32
        };
        Self {
            gain: 1.0,
            up: array::from_fn(|age| array::from_fn(|fine| up(age, fine))),
            down: array::from_fn(|age| array::from_fn(|fine| down(age, fine))),
            input: [0.0; UP],
            clipped: [[0.0; N]; DOWN],
        }
    }
}

impl<const N: usize> Ugen<1, 1> for SoftClip<N> {
    fn tune(&mut self, ports: &Ports) {
        self.gain = ports.get(1);
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        self.input.copy_within(..UP - 1, 1);
        self.input[0] = x * self.gain;
        let (mut fine, mut sums) = ([0.0; N], [0.0; N]);
        for (weights, x) in self.up.iter().zip(self.input) {
            fine = array::from_fn(|it| fine[it] + weights[it] * x);
        }
        self.clipped.copy_within(..DOWN - 1, 1);
        self.clipped[0] = fine.map(|x| {
            let size = x.abs().max(0.5);
            x * (size - 0.25) / (size * size)
        });
        for (weights, fine) in self.down.iter().zip(&self.clipped) {
            sums = array::from_fn(|it| sums[it] + weights[it] * fine[it]);
        }
        [sums.iter().sum()]
    }
}
