//! `sossnare`: a low tone under grainy noise.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, fallen, quick_sine, wrap};

pub(super) const CONTROLS: &[&str] = &["voice", "semitone", "pitch1", "resonance"];

pub(super) fn patch(note: &mut Note) -> Patch {
    note.default_to(405.0);
    let (index, ratio) = (
        note.control("voice", 0.385),
        note.control("semitone", 0.452),
    );
    let (centre, width) = (
        note.control("pitch1", 2000.0),
        note.control("resonance", 0.1),
    );
    let (mut notches, mut wires) = <([BandPass; 4], BandPass)>::default();
    let (strike, rate, mut is_tuned) = (Contour::drum(note.seconds, 4.0), note.rate, false);
    let grain = 3400.0 / note.rate;
    let (mut phase, mut clock, mut held, mut noise) = (0.0, 1.0, 0.0, note.noise());
    Patch::mono(Contour::drum(note.seconds, 4.0), move |now, out| {
        if now.has_moved || !std::mem::replace(&mut is_tuned, true) {
            let (centre, width) = (centre.at(now) / rate, width.at(now).clamp(0.001, 1.0));
            for (notch, ratio) in notches.iter_mut().zip([1.0, 1.8, 2.5, 4.0]) {
                notch.tune_by_width(ratio * centre, width);
            }
            tune_wires(&mut wires, centre);
        }
        let (index, ratio) = (index.at(now) / TAU, ratio.at(now));
        let rattle = 2.0 * strike.at(now.progress);
        out.fill_with(|| {
            (phase, clock) = (wrap(phase + ratio * now.pitch), clock + grain);
            if clock >= 1.0 {
                (clock, held) = (wrap(clock), noise.white());
            }
            let hollow = notches.iter_mut().fold(held, |x, notch| x - notch.tick(x));
            fallen(2.0) * (quick_sine(index * quick_sine(phase)) - rattle * wires.tick(hollow))
        });
    })
}

/// SuperCollider's `Resonz`, as wide as its `frequency`. So wide, it peaks somewhat above that.
fn tune_wires(wires: &mut BandPass, frequency: f32) {
    let angle = TAU * frequency.abs().clamp(1e-4, 0.3);
    let square = (1.0 - angle / 2.0).powi(2);
    let peak = (4.0 * square * angle.cos() / (1.0 + square).powi(2)).acos();
    wires.tune(
        peak / TAU,
        peak.sin() * (1.0 + square) / (2.0 * (1.0 - square)),
    );
}
