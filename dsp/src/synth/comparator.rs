//! `supercomparator`: a row of pulses, each widening and narrowing at its own pace.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Ladder, Oscillator, STEP, sine, spread, wrap, zigzag};

pub(super) const CONTROLS: &[&str] = &["voice", "decay", "resonance", "pitch1", "lfo", "rate"];

/// Hertz at which the widths move at `voice 5`.
const PACES: [f32; 8] = [1.0, 5.1, 8.9, 13.7, 19.5, 26.0, 35.1, 46.5];

pub(super) fn patch(note: &mut Note) -> Patch {
    let breath = note.control("voice", 0.5).clamp(-10.0, 10.0) / 5.0;
    let paces = PACES.map(|hz| hz.powf(breath));
    let (cutoff, depth) = (4.0 * note.control("pitch1", 1.0), note.control("lfo", 1.0));
    let (pace, resonance) = (
        note.control("rate", 1.0) / 64.0,
        note.control("resonance", 0.5),
    );
    let (mut lfo, wander) = (0.0, note.noise().share());
    let mut wave = Oscillator::at(0.0);
    let mut ladders = [Ladder::default(); 2];
    Patch::stereo(Contour::pad(note, 0.05, 3.0), move |now, out| {
        wave.tune(now.pitch);
        let run = wave.run();
        for (i, hz) in paces.into_iter().enumerate() {
            // The part of a skewed triangle that lies above a moving threshold.
            let width = zigzag(hz * now.seconds + 0.75);
            let start = now.progress * (1.0 - width);
            let mut pulse = [0.0; STEP];
            run.add(start + width, 0.205, 0.0, &mut pulse);
            run.add(start, -0.205, 0.0, &mut pulse);
            spread(&pulse, i as f32 / (PACES.len() - 1) as f32, out);
        }
        lfo = wrap(lfo + pace * now.pitch * STEP as f32);
        let swing = 0.5 * sine(lfo) + 0.6 * sine(wander + 0.37 * now.seconds);
        for ladder in &mut ladders {
            ladder.tune((cutoff + depth * swing) * now.pitch, resonance);
        }
        // Both sides in one loop, so that neither filter waits for its own last result.
        for i in 0..STEP {
            for (ladder, out) in ladders.iter_mut().zip(&mut *out) {
                out[i] = ladder.tick(out[i]);
            }
        }
    })
}
