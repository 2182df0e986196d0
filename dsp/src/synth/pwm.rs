//! `superpwm`: products of squares that drift apart, through two ladders.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::{PAD_CONTROLS, Sweep};
use super::{Note, Patch};
use crate::unit::{Contour, Ladder, Oscillator, saturate_all, semitones, swell, zigzag};

pub(super) const CONTROLS: &[&str] = PAD_CONTROLS;

pub(super) fn patch(note: &mut Note) -> Patch {
    let drift = note.control("voice", 0.5);
    let interval = semitones(-note.control("semitone", 12.0));
    let pace = note.control("rate", 1.0).abs();
    let opening = Contour::new(&[(0.0, 0.1), (0.1, 1.0), (0.4, 0.5), (0.9, 0.2)], 3.0);
    let [mut main, mut lower] = [Oscillator::at(0.0); 2];
    let mut sweep = Sweep::new(note, 32.0, swell);
    let mut wah = Ladder::default();
    Patch::mono(Contour::pad(note, 0.05, 3.0), move |now, out| {
        let lag = drift * now.progress;
        let widths = [lag, (0.1 + lag) * interval].map(zigzag);
        main.tune(2.0 * now.pitch);
        lower.tune(2.0 * interval * now.pitch);
        // Two squares that disagree for `width` of the time multiply to a pulse at twice their pitch.
        out.fill(1.0 - 1.4 * widths[0] - 0.6 * widths[1]);
        main.run().add_pulse(widths[0], -0.7, out);
        lower.run().add_pulse(widths[1], -0.3, out);
        sweep.filter(now, out);
        wah.tune(
            1.1 * sweep.ends(now)[1] * opening.at(pace * now.progress),
            0.75,
        );
        wah.filter(out);
        saturate_all(out, 0.25, 5.0);
    })
}
