//! `supertron`: two beating pulses whose width follows their own sum.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, LowPass, Oscillator};

pub(super) const CONTROLS: &[&str] = &["voice", "detune"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let apart = (1.0 + note.control("detune", 0.0)) / note.rate;
    let middle = 0.5 - note.control("voice", 0.0) / 3.0;
    let [mut sharp, mut flat] = [Oscillator::at(0.0); 2];
    let (mut follower, mut width) = (LowPass::default(), middle);
    Patch::mono(Contour::flat(0.05, 0.1, 0.0), move |now, out| {
        sharp.tune(now.pitch + apart);
        flat.tune(now.pitch - apart);
        follower.tune(now.pitch / 6.1, 0.67);
        out.fill_with(|| {
            let x = 0.5 * (sharp.tick().pulse(width) + flat.tick().pulse(width));
            width = middle * (1.0 + follower.tick(x));
            0.95 * x
        });
    })
}
