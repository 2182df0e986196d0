//! `supersiren`: up two octaves and back, while a saw turns into its mirror image.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Wave};

pub(super) const CONTROLS: &[&str] = &[];

pub(super) fn patch(_: &mut Note) -> Patch {
    let wail = Contour::flat(0.25, 0.25, 0.0);
    let mut horn = Wave::at(0.0);
    Patch::mono(Contour::flat(0.05, 0.05, 2.0), move |now, out| {
        let run = horn.run(now.pitch * (1.0 + 3.0 * wail.at(now.progress)));
        run.add_triangle(0.05 + 0.95 * now.progress, 1.0, out);
    })
}
