//! `superpiano`: a key's tone, played like a sample through a damper, a muffler and a widener.
//!
//! The laws by which velocity and length shape it are those of Paul Kellett's mda Piano, which
//! SuperDirt plays.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

mod tones;

use super::{Note, Patch};
use crate::unit::{Contour, Line, STEP, semitones};
use tones::Tone;

pub(super) const CONTROLS: &[&str] = &["velocity", "detune", "muffle", "stereo"];

/// Seconds by which the sound that widens the sides is late.
const WIDENER_SECONDS: f32 = 127.0 / 48e3;

pub(super) fn patch(note: &mut Note) -> Patch {
    // It keeps the pitch that it starts at.
    let key = (note.key() + 12.0 * note.speed.max(1e-4).log2()).clamp(0.0, 140.0);
    let velocity = note.control("velocity", 1.0).clamp(0.0, 2.0);
    let blow = (100.0 * velocity).floor();
    // A harder blow takes the tone of a lower key, which is brighter when it is played faster.
    let hardness = (9.6 * velocity - 6.0).trunc() + (0.096 * (blow - 40.0)).max(0.0).trunc();
    let tone = Tone::of(key.round() - hardness);
    let stretch = 4.34e-4 * (note.control("detune", 0.1) - 0.5) * (key - 60.0).max(0.0).powi(2);
    let speed = semitones(key + stretch.clamp(-12.0, 12.0) - tone.key) * tones::RATE / note.rate;

    let held = 0.1 * note.seconds;
    let held = (2.0 * held).max(0.25 + 1.5 * held);
    let loss = (0.033 * key.clamp(44.0, 108.0) - 0.6 - held).exp() / note.rate;
    let kept = (-loss * STEP as f32).exp();

    let openness = 50.0 + 102.4 * note.control("muffle", 1.0).powi(2) + 3.2 * (blow - 64.0);
    let through = (openness.clamp(55.0 + 0.25 * key, 210.0).powi(2) / note.rate).min(1.0);

    let stereo = note.control("stereo", 0.2).clamp(-1.0, 1.0);
    let (widening, lean) = (
        2.0 * stereo * stereo,
        (0.04 * stereo).clamp(-0.03, 0.03) * (key.clamp(12.0, 108.0) - 60.0),
    );
    let late = ((WIDENER_SECONDS * note.rate) as usize).max(1);
    let mut widener = Line::reaching((late + STEP) as f32);

    let mut level = 0.62 * (0.0078 * blow).powf(2.6) * (1.5 - 0.395 * widening);
    let (mut head, mut last, mut muffled) = (tone.play(speed), 0.0, 0.0);
    Patch::stereo(Contour::flat(0.002, 0.002, 3.0), move |_, [left, right]| {
        let (mut sound, mut echo) = ([0.0; STEP], [0.0; STEP]);
        head.read(&mut sound);
        // Two frames at a time, so that each waits half as long for the last.
        let (gain, pole) = (level * through, 1.0 - through);
        for pair in sound.as_chunks_mut::<2>().0 {
            let [first, second] = [gain * (pair[0] + last), gain * (pair[1] + pair[0])];
            last = pair[1];
            *pair = [
                first + pole * muffled,
                (second + pole * first) + pole * pole * muffled,
            ];
            muffled = pair[1];
        }
        level *= kept;
        widener.write_all(&sound);
        widener.read_all(late + STEP, &mut echo);
        for i in 0..STEP {
            let side = lean * sound[i] - widening * echo[i];
            (left[i], right[i]) = (sound[i] - side, sound[i] + side);
        }
    })
}
