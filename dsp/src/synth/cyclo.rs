//! `cyclo`: sixteen sines that rise with the cycle, and each fall back after its own number of cycles.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial};

pub(super) const CONTROLS: &[&str] = &["cycle", "ratio", "begin", "end"];

const SINES: usize = 16;

pub(super) fn patch(note: &mut Note) -> Patch {
    let (begin, end) = (note.control("begin", 0.0), note.control("end", 1.0));
    let (pitch, speed, accelerate) = (note.hz / note.rate, note.speed, note.accelerate);
    let (cycles, ratio) = (
        note.control("cycle", 0.0) * speed,
        note.control("ratio", 1.0),
    );
    let mut partials = [Partial::at(0.0); SINES];
    Patch::mono(Contour::struck(0.01, 0.99, 1.0), move |now, out| {
        let longer = begin + (1.0 - end - begin) * now.progress;
        let root = pitch * (1.0 + begin) * (speed + accelerate * now.seconds);
        for (i, partial) in partials.iter_mut().enumerate() {
            let period = ((i + 1) as f32 * ratio + longer).abs().max(1e-6);
            let risen = cycles.rem_euclid(period);
            partial.add(root * (1.0 + risen), 1.0 / SINES as f32, out);
        }
    })
}
