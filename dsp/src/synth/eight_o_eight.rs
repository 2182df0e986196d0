//! `super808`: a long sine kick that starts with a chirp.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, LowPass, STEP, midi_hz, quick_sine, slide, wrap};

pub(super) const CONTROLS: &[&str] = &["rate", "voice"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let n = note.n.unwrap_or(0.0).max(0.0);
    let hz = midi_hz(10.0 * if n < 1.0 { n + 3.0 } else { n }) * note.transposition;
    let chirp_hz = slide(1000.0, 8000.0, (hz / 10.0).ln() / 200f32.ln());
    let (chirps, rate) = (40.0 * note.control("rate", 1.0).abs(), note.rate);
    // More feedback than 1.5 radians turns a sine to noise.
    let feedback = note.control("voice", 0.0).clamp(-1.5, 1.5) / TAU;
    let (mut phase, mut recent) = (0.0, [0.0; 2]);
    let mut tone = LowPass::new(9000.0 / rate, FLAT);
    Patch::mono(Contour::struck(0.01, 1.0, 3.0), move |now, out| {
        let frequency = (slide(chirp_hz, hz * now.glide, chirps * now.seconds) / rate).min(0.49);
        for (frame, x) in out.iter_mut().enumerate() {
            *x = phase + frequency * (frame as i32 + 1) as f32;
        }
        phase = wrap(out[STEP - 1]);
        if feedback == 0.0 {
            out.iter_mut().for_each(|x| *x = quick_sine(*x));
        } else {
            for x in out.iter_mut() {
                *x = quick_sine(*x + 0.5 * feedback * (recent[0] + recent[1]));
                recent = [*x, recent[0]];
            }
        }
        out.iter_mut().for_each(|x| *x = tone.tick(*x));
    })
}
