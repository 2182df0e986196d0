//! The level of each frequency in a sound as time goes by, as pixels.

use std::f32::consts::PI;

use fundsp::fft::real_fft;

use super::look::{Rgb, mix};

/// The frequencies at the bottom and at the top, in hertz.
const BAND: [f64; 2] = [20.0, 20_000.0];

/// The decibels below the loudest place that are told from silence.
const DEPTH: f32 = 80.0;

/// From silence to the loudest.
const SHADES: [Rgb; 5] = [
    [8, 8, 24],
    [70, 20, 110],
    [190, 55, 90],
    [250, 150, 40],
    [255, 250, 190],
];

/// The longest window shows the overtones of a bass note, and the shortest keeps a drum's attack sharp.
const WINDOWS: [usize; 2] = [512, 4096];

/// How far up the picture a frequency is, from 0 to 1. Octaves are equally far apart.
pub(super) fn height_of(hz: f64) -> f64 {
    (hz / BAND[0]).log(BAND[1] / BAND[0])
}

/// The rows of the picture, from the top. The power of both sides counts.
pub(super) fn pixels(frames: &[[f32; 2]], rate: u32, [width, height]: [usize; 2]) -> Vec<Rgb> {
    let window = (frames.len() / 16)
        .next_power_of_two()
        .clamp(WINDOWS[0], WINDOWS[1]);
    let shape = Vec::from_iter((0..window).map(|i| (PI * i as f32 / window as f32).sin().powi(2)));
    let bin_at = |row: usize| {
        let hz = BAND[1] * (BAND[0] / BAND[1]).powf(row as f64 / height as f64);
        hz * WINDOWS[1] as f64 / f64::from(rate)
    };
    let edges = Vec::from_iter((0..=height).map(bin_at));
    let mut powers = vec![0.0; width * height];
    for column in 0..width {
        let middle = (2 * column + 1) * frames.len() / (2 * width);
        let spectrum = spectrum(frames, middle, &shape);
        for (row, edges) in edges.windows(2).enumerate() {
            powers[row * width + column] = power_between(&spectrum, edges[1], edges[0]);
        }
    }
    let loudest = powers.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    let shade = |power: f32| {
        let share = (1.0 + 10.0 * (power / loudest).log10() / DEPTH).max(0.0);
        let place = f64::from(share) * (SHADES.len() - 1) as f64;
        let below = (place as usize).min(SHADES.len() - 2);
        mix(SHADES[below], SHADES[below + 1], place - below as f64)
    };
    powers.into_iter().map(shade).collect()
}

/// The power in each bin of the longest window, for the frames around `middle`.
fn spectrum(frames: &[[f32; 2]], middle: usize, shape: &[f32]) -> Vec<f32> {
    let mut powers = vec![0.0; WINDOWS[1] / 2];
    for side in 0..2 {
        let mut padded = vec![0.0; WINDOWS[1]];
        for (i, (x, weight)) in padded.iter_mut().zip(shape).enumerate() {
            let frame = (middle + i)
                .checked_sub(shape.len() / 2)
                .and_then(|at| frames.get(at));
            *x = frame.map_or(0.0, |frame| frame[side] * weight);
        }
        for (power, bin) in powers.iter_mut().zip(real_fft(&mut padded)) {
            *power += bin.norm_sqr();
        }
    }
    powers
}

/// The most in the bins from `low` to `high`, so that no overtone is missed; or what lies between two.
fn power_between(spectrum: &[f32], low: f64, high: f64) -> f32 {
    let middle = low.midpoint(high);
    let (below, above) = (spectrum[middle as usize], spectrum[middle as usize + 1]);
    let between = below + (above - below) * middle.fract() as f32;
    let inside = spectrum
        .get(low.ceil() as usize..=high as usize)
        .unwrap_or_default();
    inside.iter().copied().fold(between, f32::max)
}
