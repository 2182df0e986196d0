//! `supersnare`: a square that is quickly muffled, and a rattle.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::Pulse;
use crate::unit::{BandPass, Contour, FLAT, HighPass, LowPass, STEP};

pub(super) const CONTROLS: &[&str] = &["decay"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let (hz, rate) = (100.0 * note.variation(), note.rate);
    let decay = note.control("decay", 1.0);
    let (mut skin, mut muffler) = (Pulse::at(rate, hz * note.speed), LowPass::default());
    let mut noise = note.noise();
    let mut floor = HighPass::new(500.0 / rate, FLAT);
    let mut wires = BandPass::new(1500.0 / rate, 1.0);
    Patch::mono(Contour::struck(0.01, 0.6, 3.0), move |now, out| {
        skin.aim(hz * now.glide, 0.5);
        skin.fill(STEP, out);
        muffler.tune((1030.0 - 5000.0 * now.progress).max(30.0) / rate, FLAT);
        let rattle = (1.0 - now.seconds / (0.2 * decay.at(now)).max(1e-6)).max(0.0);
        for x in out {
            *x = muffler.tick(*x) + rattle * wires.tick(floor.tick(noise.white()));
        }
    })
}
