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
    let (cycle, ratio) = (note.control("cycle", 0.0), note.control("ratio", 1.0));
    let (mut partials, pitch) = ([Partial::at(0.0); SINES], note.hz / note.rate);
    Patch::mono(
        Contour::struck(0.01, 0.99, 1.0),
        #[inline(always)]
        move |now, out| {
            let (begin, cycles) = (begin.at(now), cycle.at(now) * now.speed);
            let longer = begin + (1.0 - end.at(now) - begin) * now.progress;
            let height = (1.0 + begin) * (now.speed + now.accelerate * now.seconds);
            let root = pitch * now.retuning * height;
            for (i, partial) in partials.iter_mut().enumerate() {
                let period = ((i + 1) as f32 * ratio.at(now) + longer).abs().max(1e-6);
                let risen = cycles.rem_euclid(period);
                partial.add(root * (1.0 + risen), 1.0 / SINES as f32, out);
            }
        },
    )
}
