//! `sossnare`: a low tone under grainy noise.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, fallen, sine, wrap};

pub(super) const CONTROLS: &[&str] = &["voice", "semitone", "pitch1", "resonance"];

pub(super) fn patch(note: &mut Note) -> Patch {
    note.default_to(405.0);
    let (index, ratio) = (
        note.control("voice", 0.385) / TAU,
        note.control("semitone", 0.452),
    );
    let centre = note.control("pitch1", 2000.0) / note.rate;
    let q = note.control("resonance", 0.1).clamp(0.01, 1.0).recip();
    let mut notches = [1.0, 1.8, 2.5, 4.0].map(|ratio| BandPass::new(ratio * centre, q));
    let mut wires = BandPass::new(centre, 1.0);
    let grain = 3400.0 / note.rate;
    let (mut phase, mut clock, mut held, mut noise) = (0.0, 1.0, 0.0, note.noise());
    Patch::mono(Contour::drum(note.seconds, 4.0), move |now, out| {
        let rattle = 0.9 * fallen(35.0 * now.progress);
        out.fill_with(|| {
            (phase, clock) = (wrap(phase + ratio * now.pitch), clock + grain);
            if clock >= 1.0 {
                (clock, held) = (wrap(clock), noise.white());
            }
            let hollow = notches.iter_mut().fold(held, |x, notch| x - notch.tick(x));
            sine(index * sine(phase)) + rattle * wires.tick(hollow)
        });
    })
}
