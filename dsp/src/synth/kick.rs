//! `superkick`: a sine and a click.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, LowPass, Partial, midi_hz};

pub(super) const CONTROLS: &[&str] = &["pitch1", "decay"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let frequency = midi_hz(note.n.unwrap_or(60.0) - 25.5) * note.transposition / note.rate;
    let click_share = (0.02 * note.control("decay", 1.0)).max(1e-6);
    let cutoff = 1500.0 * note.control("pitch1", 1.0) * note.speed / note.rate;
    let sweep = note.accelerate;
    let (mut body, mut noise, mut tone) = (Partial::at(0.0), note.noise(), LowPass::default());
    Patch::mono(Contour::struck(0.01, 0.5, 3.0), move |now, out| {
        let spent = now.progress / click_share;
        if spent < 1.0 {
            tone.tune(cutoff * (1.0 + sweep * spent), FLAT);
            out.fill_with(|| (1.0 - spent) * tone.tick(noise.white()));
        }
        body.add(frequency, 1.0, out);
    })
}
