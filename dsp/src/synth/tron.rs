//! `supertron`: two beating pulses whose width follows their own sum.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::Pulse;
use crate::unit::{Contour, DcBlocker, LowPass, STEP};

pub(super) const CONTROLS: &[&str] = &["voice", "detune"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let (detune, voice) = (note.control("detune", 0.0), note.control("voice", 0.0));
    let (hz, apart, rate) = (note.hz * note.speed, 1.0 + detune.given(), note.rate);
    let mut pulses = [1.0, -1.0].map(|side| (side, Pulse::at(rate, hz + side * apart)));
    let (mut follower, mut dc) = (LowPass::default(), DcBlocker::default());
    // The sum comes round two steps late.
    let mut followed = [0.0; 2];
    Patch::mono(Contour::flat(0.05, 0.1, 0.0), move |now, out| {
        let (apart, middle) = (1.0 + detune.at(now), 0.5 - voice.at(now) / 3.0);
        for (side, pulse) in &mut pulses {
            let mut wave = [0.0; STEP];
            pulse.aim(
                now.pitch * rate + *side * apart,
                middle * (1.0 + followed[1]),
            );
            pulse.fill(STEP, &mut wave);
            out.iter_mut().zip(wave).for_each(|(out, x)| *out += x);
        }
        follower.tune(now.pitch / 6.1, 1.0 / 1.5);
        followed[1] = followed[0];
        for x in out {
            *x = dc.tick(*x);
            followed[0] = follower.tick(*x);
        }
    })
}
