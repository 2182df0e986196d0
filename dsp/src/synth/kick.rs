//! `superkick`: a sine and a click.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, LowPass, Partial, midi_hz};

pub(super) const CONTROLS: &[&str] = &["pitch1", "decay"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let frequency = midi_hz(note.n.unwrap_or(60.0) - 25.5) * note.transposition / note.rate;
    let (decay, pitch1) = (note.control("decay", 1.0), note.control("pitch1", 1.0));
    let cutoff = 1500.0 / note.rate;
    let (mut body, mut noise, mut tone) = (Partial::at(0.0), note.noise(), LowPass::default());
    Patch::mono(Contour::struck(0.01, 0.5, 3.0), move |now, out| {
        let spent = now.progress / (0.02 * decay.at(now)).max(1e-6);
        if spent < 1.0 {
            let glide = now.speed * (1.0 + now.accelerate * spent);
            tone.tune(cutoff * pitch1.at(now) * glide, FLAT);
            out.fill_with(|| (1.0 - spent) * tone.tick(noise.white()));
        }
        body.add(frequency * now.retuning, 1.0, out);
    })
}
