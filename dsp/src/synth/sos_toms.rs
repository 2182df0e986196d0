//! `sostoms`: three close modes of a drum, and a little dirt.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{Contour, DcBlocker, Partial, fallen, quick_sine, wrap};

pub(super) const CONTROLS: &[&str] = &["voice"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let index = note.control("voice", 0.5);
    let mut heads = [1.0, 0.8].map(|ratio| (ratio, Partial::at(0.0)));
    let (mut phase, mut dc, level) = (0.0, DcBlocker::default(), fallen(7.0));
    // The dirt is a ball that bounces on a hard floor.
    let mut heights = [note.noise().share(), 0.0];
    Patch::mono(Contour::drum(note.seconds, 6.0), move |now, out| {
        let (frequency, index) = ((0.85 * now.pitch).min(0.5), index.at(now) / TAU);
        out.fill_with(|| {
            phase = wrap(phase + frequency);
            heights = [(2.0 * heights[0] - heights[1] - 0.05).abs(), heights[0]];
            level * dc.tick(4.0 * quick_sine(index * quick_sine(phase)) + heights[0])
        });
        for (ratio, head) in &mut heads {
            head.add(*ratio * now.pitch, level, out);
        }
    })
}
