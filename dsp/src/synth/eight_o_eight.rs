//! `super808`: a long sine kick that starts with a chirp.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, STEP, StepFilter, midi_hz, quick_sine, slide, wrap};

pub(super) const CONTROLS: &[&str] = &["rate", "voice"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let n = note.n.unwrap_or(0.0).max(0.0);
    let hz = midi_hz(10.0 * if n < 1.0 { n + 3.0 } else { n }) * note.transposition;
    let chirp_hz = slide(1000.0, 8000.0, (hz / 10.0).ln() / 200f32.ln());
    let (pace, voice) = (note.control("rate", 1.0), note.control("voice", 0.0));
    let (mut phase, mut chirped, mut recent, rate) = (0.0, 0.0, [0.0; 2], note.rate);
    let (mut frequency, mut is_due) = (0.0, false);
    let mut tone = StepFilter::low_pass(9000.0 / rate, FLAT);
    Patch::mono(
        Contour::struck(0.01, 1.0, 3.0),
        #[inline(always)]
        move |now, out| {
            // As SuperCollider's oscillator does, it keeps a frequency for two steps.
            is_due = !is_due;
            if is_due {
                frequency = (slide(chirp_hz, hz * now.glide, chirped) / rate).min(0.49);
                chirped += 2.0 * 40.0 * pace.at(now).abs() * STEP as f32 / rate;
            }
            for (frame, x) in out.iter_mut().enumerate() {
                *x = phase + frequency * (frame as i32 + 1) as f32;
            }
            phase = wrap(out[STEP - 1]);
            // More feedback than 1.5 radians turns a sine to noise.
            let feedback = voice.at(now).clamp(-1.5, 1.5) / TAU;
            if feedback == 0.0 {
                for x in out.iter_mut() {
                    *x = quick_sine(*x);
                }
                recent = [out[STEP - 1], out[STEP - 2]];
            } else {
                for x in out.iter_mut() {
                    *x = quick_sine(*x + 0.5 * feedback * (recent[0] + recent[1]));
                    recent = [*x, recent[0]];
                }
            }
            tone.filter(out);
        },
    )
}
