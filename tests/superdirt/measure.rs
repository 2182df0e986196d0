//! The measures that a case holds. Levels are RMS, in dB.

use std::cell::RefCell;
use std::f64::consts::TAU;

use realfft::RealFftPlanner;

use crate::audio::RATE;

pub(crate) fn frames(seconds: f64) -> usize {
    (seconds * RATE as f64).round() as usize
}

fn decibels(power: f64) -> f64 {
    10.0 * power.max(1e-10).log10()
}

fn energy(signal: &[f32]) -> f64 {
    signal.iter().map(|&x| f64::from(x).powi(2)).sum()
}

/// The power of each bin, after padding `signal` to `size`.
fn spectrum(signal: impl Iterator<Item = f64>, size: usize) -> Vec<f64> {
    // Most cases share a few sizes, and planning takes longer than transforming.
    thread_local!(static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::default());
    let transform = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size));
    let mut input: Vec<f64> = signal.collect();
    input.resize(size, 0.0);
    let mut bins = transform.make_output_vec();
    transform.process(&mut input, &mut bins).unwrap();
    bins.iter().map(|bin| bin.norm_sqr()).collect()
}

pub(crate) fn level(side: &[f32]) -> f64 {
    decibels(energy(side) / side.len() as f64)
}

/// The levels of consecutive windows, moved later by `shift`. Both are in seconds.
pub(crate) fn envelope(side: &[f32], window: f64, shift: f64) -> Vec<f64> {
    let size = frames(window);
    let edge = |i: usize| frames(i as f64 * size as f64 / RATE as f64 + shift).min(side.len());
    (0..side.len() / size)
        .map(|i| decibels(energy(&side[edge(i)..edge(i + 1)]) / size as f64))
        .collect()
}

/// The levels of half octaves from 44 Hz to 16 kHz. Each is a bell, 12 dB down at the next centre.
pub(crate) fn bands(side: &[f32]) -> Vec<f64> {
    let size = 2 * side.len();
    let bins = spectrum(side.iter().map(|&x| f64::from(x)), size);
    let bin_of = |hz: f64| hz * size as f64 / RATE as f64;
    let octaves: Vec<f64> = (0..bins.len()).map(|bin| (bin as f64).log2()).collect();
    let band = |half_octaves: i32| {
        let centre = bin_of(1000.0 * (f64::from(half_octaves) / 2.0).exp2());
        // Two octaves out, the bell is below −190 dB.
        let near = (centre / 4.0).ceil() as usize..((centre * 4.0) as usize).min(bins.len());
        let middle = centre.log2();
        let power: f64 = near
            .map(|bin| bins[bin] * (-16.0 * (octaves[bin] - middle).powi(2)).exp2())
            .sum();
        decibels(power * 4.0 / (size as f64).powi(2))
    };
    (-9..9).map(band).collect()
}

/// The frequencies of the peaks from 20 Hz up that are within `margin` dB of the strongest,
/// strongest first.
pub(crate) fn peaks(sides: [&[f32]; 2], margin: f64) -> Vec<f64> {
    const BINS_A_HERTZ: usize = 4;
    let [left, right] = both(sides, |side| {
        let hann = |i: usize| 0.5 - 0.5 * (TAU * i as f64 / (side.len() - 1) as f64).cos();
        let windowed = side
            .iter()
            .enumerate()
            .map(|(i, &x)| f64::from(x) * hann(i));
        spectrum(windowed, BINS_A_HERTZ * RATE)
    });
    let power: Vec<f64> = left.iter().zip(right).map(|(a, b)| a + b).collect();
    let mut bins: Vec<usize> = (20 * BINS_A_HERTZ..power.len() - 1)
        .filter(|&bin| power[bin] > power[bin - 1] && power[bin] >= power[bin + 1])
        .collect();
    let strongest = bins.iter().map(|&bin| power[bin]).fold(0.0, f64::max);
    let least = strongest / 10.0_f64.powf(margin / 10.0);
    bins.retain(|&bin| power[bin] >= least);
    bins.sort_by(|&a, &b| power[b].total_cmp(&power[a]));
    (bins.iter())
        .map(|&bin| bin as f64 / BINS_A_HERTZ as f64)
        .collect()
}

/// Measures both sides, but only once if they are the same, as they are in most cases.
pub(crate) fn both(sides: [&[f32]; 2], measure: impl Fn(&[f32]) -> Vec<f64>) -> [Vec<f64>; 2] {
    let left = measure(sides[0]);
    let right = if sides[0] == sides[1] {
        left.clone()
    } else {
        measure(sides[1])
    };
    [left, right]
}
