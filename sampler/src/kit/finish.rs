//! What is done to every sound once it is played: its tone, its ends and its level.

use std::f32::consts::{FRAC_1_SQRT_2, PI};

use fundsp::fft::real_fft;
use fundsp::math::db_amp;
use tidal_dsp::Fade;

use tidal_dsp::unit::HighShelf;

use super::timeline::{RATE, frames};

/// More than this would make an instrument into another one.
const MOST_SHELF_DB: f32 = 15.0;
const WINDOW: usize = 4096;
/// A long sound is judged by about this many windows.
const MOST_WINDOWS: usize = 48;

/// Moves the spectral centroid of `audio` towards `hz`, with a shelf there.
pub(super) fn set_centroid(audio: &mut [f32], hz: f32) {
    let spectrum = spectrum(audio);
    let is_too_bright = |gain: f32| {
        let moment = spectrum.iter().enumerate().map(|(bin, power)| {
            let ratio = bin as f32 * RATE / WINDOW as f32 / hz;
            let fourth = (ratio * ratio) * (ratio * ratio);
            (ratio - 1.0) * power * (1.0 + gain * fourth) / (1.0 + fourth / gain)
        });
        moment.sum::<f32>() > 0.0
    };
    let (mut db, mut step) = (0.0, MOST_SHELF_DB);
    while step > 0.5 {
        step /= 2.0;
        db += if is_too_bright(db_amp(db)) {
            -step
        } else {
            step
        };
    }
    let mut shelf = HighShelf::with_gain(hz / RATE, FRAC_1_SQRT_2, db_amp(db));
    for x in audio {
        *x = shelf.tick(*x);
    }
}

/// The power in each bin, summed over windows that overlap by half.
fn spectrum(audio: &[f32]) -> Vec<f32> {
    let shape: Vec<f32> = (0..WINDOW)
        .map(|i| (PI * i as f32 / WINDOW as f32).sin())
        .collect();
    let mut powers = vec![0.0; WINDOW / 2];
    let hop = (WINDOW / 2).max(audio.len() / MOST_WINDOWS);
    for middle in (0..audio.len() + WINDOW / 2).step_by(hop) {
        let frame = |i: usize| audio.get((middle + i).checked_sub(WINDOW / 2)?);
        let mut window: Vec<f32> = (shape.iter().enumerate())
            .map(|(i, weight)| frame(i).map_or(0.0, |x| x * weight))
            .collect();
        for (power, bin) in powers.iter_mut().zip(real_fft(&mut window)).skip(1) {
            *power += bin.norm_sqr();
        }
    }
    powers
}

/// Makes `audio` start and end at rest, leaving the edge of a drum sharp.
pub(super) fn fade_ends(audio: &mut [f32]) {
    let opening = frames(0.0002);
    for (i, x) in audio.iter_mut().take(opening).enumerate() {
        *x *= i as f32 / opening as f32;
    }
    let ending = frames(0.02).min(audio.len() / 4);
    Fade::fall((audio.len() - ending) as u64, ending as u32).apply(0, audio);
}

/// Scales `audio` so that its loudest 50 ms have the RMS `level`, rounding off any peaks that
/// would pass full scale.
pub(super) fn set_level(audio: &mut [f32], level: f32) {
    const KNEE: f32 = 0.7;
    let gain = level / loudest(audio).max(f32::MIN_POSITIVE);
    for x in audio {
        *x *= gain;
        if x.abs() > KNEE {
            let over = (x.abs() - KNEE) / (1.0 - KNEE);
            *x = (KNEE + (1.0 - KNEE) * over.tanh()).copysign(*x);
        }
    }
}

/// The RMS of the loudest 50 ms, looked for in steps of 5 ms.
pub(super) fn loudest(audio: &[f32]) -> f32 {
    let energies: Vec<f32> = (audio.chunks(frames(0.005)))
        .map(|chunk| chunk.iter().map(|x| x * x).sum())
        .collect();
    let windows = energies.windows(energies.len().clamp(1, 10));
    let most = windows
        .map(|window| window.iter().sum())
        .fold(0.0, f32::max);
    (most / frames(0.05) as f32).sqrt()
}
