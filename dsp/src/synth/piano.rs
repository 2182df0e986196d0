//! `superpiano`: a piano, as the decaying partials of stiff strings and the knock of a hammer.
//!
//! Each low partial is two sines a hair apart, as a key has more than one string. One takes most
//! of the blow and dies fast; the other sings on. That gives the beating and the long tail.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::SQRT_2;

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, Partial, STEP, fallen, semitones, sine, spread};

pub(super) const CONTROLS: &[&str] = &["velocity", "detune", "muffle", "stereo"];

const LEVEL: f32 = 0.49;
const MOST_PARTIALS: u8 = 48;
/// Partials up to this one have a second string.
const DOUBLED: u8 = 8;
/// Where the hammer strikes, as a share of the string. Partials with a node near it are weak.
const STRIKE: f32 = 0.118;

struct Mode {
    partial: Partial,
    ratio: f32,
    level: f32,
    /// The share of the level that is left after a step.
    kept: f32,
}

pub(super) fn patch(note: &mut Note) -> Patch {
    let key = note.key().clamp(12.0, 120.0);
    let velocity = note.control("velocity", 1.0).clamp(0.0, 2.0);
    let level = LEVEL * velocity.powf(1.5);
    let mut strings = strings(note, key, velocity);
    let place = 0.5 + (0.025 * note.control("stereo", 0.2) * (key - 57.0)).clamp(-0.4, 0.4);

    let mut noise = note.noise();
    let mut board = BandPass::new((300.0 + 500.0 * velocity) / note.rate, 0.9);
    Patch::stereo(Contour::flat(0.002, 0.002, 3.0), move |now, out| {
        let mut signal = [0.0; STEP];
        if now.seconds < 0.2 {
            let knock = 0.35 * level * fallen(400.0 * now.seconds);
            signal.fill_with(|| board.tick(knock * noise.white()));
        }
        for mode in &mut strings {
            mode.level *= mode.kept;
            mode.partial
                .add(mode.ratio * now.pitch, level * mode.level, &mut signal);
        }
        spread(&signal, place, out);
        // A stereo source is not panned twice.
        *out = out.map(|side| side.map(|x| x * SQRT_2));
    })
}

fn strings(note: &mut Note, key: f32, velocity: f32) -> Vec<Mode> {
    let mut noise = note.noise();
    let detune = note.control("detune", 0.1).clamp(-10.0, 10.0);
    // A tuner stretches the octaves: by this many semitones, and more with `detune`.
    let tuning = semitones(4e-4 * (detune + 0.1) * (key - 60.0) * (key - 60.0).abs());
    let unison = 6e-4 + 3e-3 * detune;
    let stiffness = 3e-4 * semitones(1.3 * (key - 60.0).max(-12.0));
    // Felt is harder in a fast blow, and lets higher partials through.
    let muffle = note.control("muffle", 1.0).clamp(-1.0, 8.0);
    let felt_hz = (1200.0 + 5000.0 * velocity * velocity) * (1.0 - muffle).exp2();
    // Decibels a second. High strings die sooner, and so do short notes.
    let loss = 33.0 * semitones(0.25 * (key - 60.0)) * note.seconds.powf(-0.3).clamp(0.4, 1.2);
    let step_seconds = STEP as f32 / note.rate;

    let mut modes = Vec::new();
    for number in 1..=MOST_PARTIALS {
        let k = f32::from(number);
        let ratio = tuning * k * ((1.0 + stiffness * k * k) / (1.0 + stiffness)).sqrt();
        let hz = ratio * note.hz;
        if number > 1 && hz > 14_000.0 {
            break;
        }
        // The last partials taper, so that a bass note has no edge in its spectrum.
        let taper = (f32::from(MOST_PARTIALS + 1 - number) / 16.0).min(1.0);
        let level = taper * colour(k, hz, key) / (1.0 + (hz / felt_hz).powi(2));
        let loss = loss * (1.0 + hz / 9000.0);
        let phase = if number == 1 { 0.0 } else { noise.share() };
        let mut add = |ratio, level, loss: f32| {
            let (partial, kept) = (Partial::at(phase), fallen(loss * step_seconds));
            modes.push(Mode {
                partial,
                ratio,
                level,
                kept,
            });
        };
        if number <= DOUBLED {
            add(ratio, 0.78 * level, 1.25 * loss);
            add(ratio * (1.0 + unison), 0.22 * level, 0.45 * loss);
        } else {
            add(ratio, level, loss);
        }
    }
    modes
}

/// The level of partial `k`, which lies at `hz`, before the felt softens it.
fn colour(k: f32, hz: f32, key: f32) -> f32 {
    let strike = 0.6 + 0.4 * sine(k * STRIKE / 2.0).abs();
    // The soundboard radiates little bass, and most around 550 Hz.
    let octaves = (hz / 550.0).log2();
    let board = (0.55 + 1.1 * (-5.0 * octaves * octaves).exp()) * hz / hz.hypot(90.0);
    // Short strings have fewer partials to share the blow between.
    let slope = (0.8 + (key - 60.0) / 200.0).clamp(0.7, 1.2);
    strike * board / k.powf(slope)
}
