//! `supermandolin`: a burst of noise that rings in a pair of strings.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Line, STEP, fallen};

pub(super) const CONTROLS: &[&str] = &["detune"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let detune = (note.control("detune", 0.2) / 100.0).clamp(-0.9, 0.9);
    let longest = note.longest_period();
    let mut strings =
        [1.0 - detune, 1.0 + detune].map(|length| (length, Line::reaching(length * longest)));
    let frames = note.seconds * note.rate;
    // The pluck is 60 dB down after 0.1 s at A 440, and sooner on lower notes.
    let pluck_kept = fallen(60.0 / (0.1 * note.key().max(7.0) / 69.0 * note.rate));
    let mut pluck_level = 0.2;
    let mut noise = note.noise();
    Patch::mono(Contour::flat(0.002, 0.002, 3.0), move |now, out| {
        let mut pluck = [0.0; STEP];
        if pluck_level > 1e-6 {
            pluck.fill_with(|| {
                pluck_level *= pluck_kept;
                pluck_level * noise.white()
            });
        }
        for (length, string) in &mut strings {
            let period = *length * now.pitch.recip().min(longest);
            let kept = fallen(60.0 * period / frames);
            for (out, pluck) in out.iter_mut().zip(pluck) {
                let returning = string.between(period);
                string.write(pluck + kept * returning);
                *out += returning;
            }
        }
    })
}
