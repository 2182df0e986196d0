//! `superprimes`: nine partials, each struck again at the pace of its own prime.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::GVerb;
use crate::unit::{
    Contour, FLAT, LowPass, Partial, STEP, fallen, saturate, slide, soft_clip, spread, wrap,
};

pub(super) const CONTROLS: &[&str] = &["rate", "detune", "voice", "span"];

const PRIMES: [f32; 9] = [2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0, 23.0];

/// Eighteen sides are shared among nine places, and those among two, all at equal power.
const LEVEL: f32 = 1.0 / 10.0;

/// A partial, which rings in a room of its own until it is overdriven.
struct Bell {
    partial: Partial,
    /// How far it is to the next blow, up to 1.
    wait: f32,
    level: f32,
    felt: LowPass,
    room: GVerb,
}

pub(super) fn patch(note: &mut Note) -> Patch {
    let step = STEP as f32 / (note.rate * note.seconds);
    let (strikes, detune) = (note.control("rate", 1.0), note.control("detune", 0.0));
    let (voice, rate) = (note.control("voice", 0.0), note.rate);
    let mut felt = voice.map(move |voice| slide(30.0, 18_000.0, voice / 2.0) / rate);
    // A room that changed its size would click.
    let metres = slide(10.0, 0.1, voice.given() / 5.0);
    let (place, first) = (note.spacing(), note.noise().share());
    let mut bells = PRIMES.map(|_| Bell {
        partial: Partial::at(0.0),
        wait: 1.0,
        // The first blow counts twice.
        level: 1.0,
        felt: LowPass::default(),
        room: GVerb::room(rate, metres, None, 10.0),
    });
    let bytes = bells.iter().map(|bell| bell.room.bytes()).sum();
    Patch::stereo(Contour::flat(0.1, 0.3, 0.0), move |now, out| {
        let (strikes, apart) = (30.0 * strikes.at(now).abs() * step, detune.at(now) / 12.0);
        let felt = *felt.at(now);
        for (i, (bell, prime)) in bells.iter_mut().zip(PRIMES).enumerate() {
            bell.level =
                bell.level * fallen(600.0 * step / (prime + 3.0)) + f32::from(bell.wait >= 1.0);
            bell.wait = wrap(bell.wait) + strikes / prime;
            let side = if i % 2 == 0 { 1.0 } else { -1.0 };
            let frequency = (i + 1) as f32 / 2.0 * (1.0 + side * apart) * now.pitch;
            let (mut tone, mut sides) = ([0.0; STEP], [[0.0; STEP]; 2]);
            bell.felt.tune(felt, FLAT);
            bell.partial.add(frequency, 1.0, &mut tone);
            for (frame, x) in tone.into_iter().enumerate() {
                let heard = bell.room.hear(soft_clip(x * bell.felt.tick(bell.level)));
                [sides[0][frame], sides[1][frame]] = heard.map(|x| LEVEL * saturate(x));
            }
            for (number, side) in (2 * i..).zip(&sides) {
                spread(side, place(now, wrap(first + number as f32 / 18.0)), out);
            }
        }
    })
    .holding(bytes)
}
