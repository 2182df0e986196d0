//! `supermandolin`: a burst of noise that rings in a pair of strings.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Line, STEP, fallen};

pub(super) const CONTROLS: &[&str] = &["detune"];

/// The share by which a string can be longer or shorter.
const MOST_APART: f32 = 0.9;

pub(super) fn patch(note: &mut Note) -> Patch {
    let (detune, longest) = (note.control("detune", 0.2), note.longest_period());
    let apart = |detune: f32| (detune / 100.0).clamp(-MOST_APART, MOST_APART);
    let widest = match detune.moves() {
        true => MOST_APART,
        false => apart(detune.given()).abs(),
    };
    let mut strings = [-1.0, 1.0].map(|side| (side, Line::reaching((1.0 + widest) * longest)));
    let frames = note.seconds * note.rate;
    // The pluck is 60 dB down after 0.1 s at A 440, and sooner on lower notes.
    let pluck_kept = fallen(60.0 / (0.1 * note.key().max(7.0) / 69.0 * note.rate));
    let mut pluck_level = 0.2;
    let mut noise = note.noise();
    Patch::mono(
        Contour::flat(0.002, 0.002, 3.0),
        #[inline(always)]
        move |now, out| {
            let mut pluck = [0.0; STEP];
            if pluck_level > 1e-6 {
                pluck.fill_with(|| {
                    pluck_level *= pluck_kept;
                    pluck_level * noise.white()
                });
            }
            for (side, string) in &mut strings {
                let period = (1.0 + *side * apart(detune.at(now))) * now.pitch.recip().min(longest);
                let kept = fallen(60.0 * period / frames);
                // Nothing that goes into a long string comes back within the step.
                if period > (STEP + 1) as f32 {
                    let mut round = string.step_between(period, period);
                    for i in 0..STEP {
                        out[i] += round[i];
                        round[i] = pluck[i] + kept * round[i];
                    }
                    string.write_all(&round);
                    continue;
                }
                for (out, pluck) in out.iter_mut().zip(pluck) {
                    let returning = string.between(period);
                    string.write(pluck + kept * returning);
                    *out += returning;
                }
            }
        },
    )
}
