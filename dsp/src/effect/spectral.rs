//! Taking a signal apart into spectra and putting it together again, for the effects on bins.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array::from_fn;
use std::f32::consts::PI;
use std::sync::LazyLock;

use fundsp::fft::real_fft;
use num_complex::Complex32;

use super::{Effect, Setting, Stage, TAIL_SECONDS};
use crate::{BLOCK, Params};

/// Frames in a window. The output is this much later than the input.
const SIZE: usize = 2048;
const HOP: usize = SIZE / 2;
/// Frames by which it is later than SuperCollider's, which starts to give a window out in the block that completes it.
pub(crate) const LATENESS: u64 = 64;
pub(crate) const DELAY: u64 = SIZE as u64;
/// From 0 Hz to just under half the sample rate.
pub(super) const BINS: usize = SIZE / 2;

/// The input is limited to this, so that the square of a bin stays finite.
const LOUDEST: f32 = 1e4;

static SINE_WINDOW: LazyLock<[f32; SIZE]> =
    LazyLock::new(|| from_fn(|i| (PI * i as f32 / SIZE as f32).sin()));

/// Unnormalised.
pub(super) type Spectrum = [Complex32; BINS];

/// What an effect does to each spectrum. The rules of [`Effect`] hold for it.
pub(super) trait Transform: Clone + Send + 'static {
    /// Whether the output goes through tanh, since its level cannot be foreseen.
    const SATURATES: bool = false;
    /// Seconds for which the output may outlast the input.
    const TAIL: f64 = TAIL_SECONDS;

    fn tune(&mut self, params: &Params);

    fn apply(&mut self, bins: &mut Spectrum);
}

#[derive(Clone)]
struct Spectral<T> {
    transform: T,
    window: &'static [f32; SIZE],
    /// The last hop, and the one that is coming in.
    input: [f32; SIZE],
    /// The hop that is going out, and the first half of the sum for the next.
    output: [f32; SIZE],
    filled: usize,
    has_started: bool,
}

pub(super) fn stage(transform: impl Transform, params: &Params, setting: Setting) -> Stage {
    let spectral = Spectral {
        transform,
        window: &SINE_WINDOW,
        input: [0.0; SIZE],
        output: [0.0; SIZE],
        filled: 0,
        has_started: false,
    };
    Stage::effect(spectral, params, setting)
}

impl<T: Transform> Effect for Spectral<T> {
    fn tune(&mut self, params: &Params, _: Setting) {
        self.transform.tune(params);
    }

    fn process(&mut self, mut signal: &mut [f32]) {
        // SuperDirt's players start on their second frame, so that is where its first hop begins.
        if !self.has_started
            && let Some(first) = signal.split_off_first_mut()
        {
            self.input[HOP + self.filled - 1] = std::mem::take(first).clamp(-LOUDEST, LOUDEST);
            self.has_started = true;
        }
        for x in signal {
            self.input[HOP + self.filled] = x.clamp(-LOUDEST, LOUDEST);
            let y = self.output[self.filled];
            *x = if T::SATURATES { y.tanh() } else { y };
            self.filled += 1;
            if self.filled == HOP {
                let mut bins = analyse(&self.input, self.window);
                self.transform.apply(&mut bins);
                overlap(&bins, self.window, &mut self.output);
                self.input.copy_within(HOP.., 0);
                self.filled = 0;
            }
        }
    }

    fn is_spectral(&self) -> bool {
        true
    }

    /// A shorter first hop moves all the later ones, and leaves the delay as it is.
    fn set_turn(&mut self, turn: u32) {
        self.filled = turn as usize * BLOCK % HOP;
    }

    fn is_linear(&self) -> bool {
        !T::SATURATES
    }

    fn silent_after(&self, input: f64) -> f64 {
        input + T::TAIL
    }
}

fn analyse(input: &[f32; SIZE], window: &[f32; SIZE]) -> Spectrum {
    let mut frame: [f32; SIZE] = from_fn(|i| input[i] * window[i]);
    let bins = real_fft(&mut frame);
    // The bin at half the sample rate is packed in here. It is dropped.
    bins[0].im = 0.0;
    from_fn(|k| bins[k])
}

/// Moves `output` on by a hop, and adds the signal that has these bins.
///
/// The Hartley transform, re − im of the Fourier transform, is its own inverse. So a real FFT
/// serves in this direction too, at half the cost of a complex one.
fn overlap(bins: &Spectrum, window: &[f32; SIZE], output: &mut [f32; SIZE]) {
    let mut hartley = [0.0; SIZE];
    hartley[0] = bins[0].re;
    for (k, bin) in bins.iter().enumerate().skip(1) {
        (hartley[k], hartley[SIZE - k]) = (bin.re - bin.im, bin.re + bin.im);
    }
    let frame = real_fft(&mut hartley);
    output.copy_within(HOP.., 0);
    output[HOP] = frame[0].im / SIZE as f32;
    for (i, z) in frame.iter().enumerate().skip(1) {
        let weight = window[i] / SIZE as f32;
        output[i] += (z.re - z.im) * weight;
        output[SIZE - i] = (z.re + z.im) * weight;
    }
}
