//! `superprimes`: nine partials, each struck again at the pace of its own prime.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial, STEP, fallen, slide, spread, wrap};

pub(super) const CONTROLS: &[&str] = &["rate", "detune", "voice", "span"];

const PRIMES: [f32; 9] = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0, 23.0];

pub(super) fn patch(note: &mut Note) -> Patch {
    let strikes = 30.0 * note.control("rate", 1.0).abs();
    let apart = note.control("detune", 0.0) / 12.0;
    // The share of the way to its new level that a partial moves in a step.
    let attack =
        (slide(120.0, 6000.0, note.control("voice", 0.0) / 2.0) * STEP as f32 / note.rate).min(1.0);
    let place = note.spacing();
    let mut partials = PRIMES.map(|prime| (Partial::at(prime.recip()), 0.0));
    Patch::stereo(Contour::flat(0.1, 0.3, 0.0), move |now, out| {
        for (i, ((partial, level), prime)) in partials.iter_mut().zip(PRIMES).enumerate() {
            let age = wrap(strikes * now.progress / prime);
            *level += attack * (0.37 * fallen((6.0 + prime) * age) - *level);
            let side = if i % 2 == 0 { 1.0 } else { -1.0 };
            let mut signal = [0.0; STEP];
            partial.add(
                (i + 1) as f32 / 2.0 * (1.0 + side * apart) * now.pitch,
                *level,
                &mut signal,
            );
            spread(&signal, place(0.5 + side * i as f32 / 18.0), out);
        }
    })
}
