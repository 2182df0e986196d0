//! `supercomparator`: sixteen pulses, each the part of one skewed triangle that lies above a moving threshold.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::Pad;
use super::{Note, Patch};
use crate::unit::{STEP, StepFilter, dry_wet, sine, swell, wrap, zigzag};

pub(super) const CONTROLS: &[&str] = &["voice", "decay", "resonance", "pitch1", "lfo", "rate"];

/// Hertz at which the thresholds move at `voice 5`.
const PACES: [f32; 16] = [
    1.0, 2.188, 5.091, 8.529, 8.95, 9.305, 13.746, 14.653, 19.462, 22.003, 24.888, 25.991, 26.085,
    30.509, 33.608, 35.081,
];

pub(super) fn patch(note: &mut Note) -> Patch {
    let step_seconds = STEP as f32 / note.rate;
    let mut paces = (note.control("voice", 0.5))
        .map(move |voice| PACES.map(|hz| step_seconds * hz.powf(voice.clamp(-10.0, 10.0) / 5.0)));
    let (cutoff, depth) = (note.control("pitch1", 1.0), note.control("lfo", 1.0));
    let (pace, resonance) = (note.control("rate", 1.0), note.control("resonance", 0.5));
    let mut noise = note.noise();
    let (error, mut thresholds) = (0.025 * noise.white(), [0.25; PACES.len()]);
    // The cutoff wanders to a new place each second.
    let (mut places, mut second) = ([0.0, noise.white()], 0.0);
    let gains: [[f32; 2]; PACES.len()] =
        std::array::from_fn(|i| dry_wet(i as f64 / 15.0).map(|gain| gain / 8.0));
    let (mut lfo, mut phase) = (0.0, 0.0);
    let mut ladders = [StepFilter::default(); 2];
    Patch::stereo(
        Pad::envelope(note, 0.05, 3.0),
        #[inline(always)]
        move |now, out| {
            let skew = now.progress.clamp(0.001, 0.999);
            let wave = [(); STEP].map(|()| {
                phase = wrap(phase + now.pitch);
                (phase / skew).min((1.0 - phase) / (1.0 - skew))
            });
            for ((turns, pace), gains) in thresholds.iter_mut().zip(paces.at(now)).zip(gains) {
                *turns = wrap(*turns + pace);
                let threshold = zigzag(*turns);
                for (out, gain) in out.iter_mut().zip(gains) {
                    for (out, &x) in out.iter_mut().zip(&wave) {
                        *out += if x > threshold { gain } else { 0.0 };
                    }
                }
            }
            if now.seconds >= second + 1.0 {
                (places, second) = ([places[1], noise.white()], second + 1.0);
            }
            let moved = swell(0.5 * (now.seconds - second) - 0.25);
            lfo = wrap(lfo + pace.at(now) / 64.0 * now.pitch * STEP as f32);
            let swing = 0.5 * sine(lfo) + 0.75 * (places[0] + (places[1] - places[0]) * moved);
            let cutoff = (4.0 * cutoff.at(now) + depth.at(now) * swing) * now.pitch;
            for (ladder, out) in ladders.iter_mut().zip(out) {
                ladder.tune_ladder(cutoff, resonance.at(now) + error);
                ladder.filter(out);
            }
        },
    )
}
