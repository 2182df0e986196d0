//! `superpwm`: products of squares that drift apart, through two ladders.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::{PAD_CONTROLS, Pad, Sweep};
use super::{Note, Patch};
use crate::unit::{Contour, StepFilter, Wave, saturate_all, semitones, swell, zigzag};

pub(super) const CONTROLS: &[&str] = PAD_CONTROLS;

pub(super) fn patch(note: &mut Note) -> Patch {
    let drift = note.control("voice", 0.5);
    let mut interval = note.control("semitone", 12.0).map(|down| semitones(-down));
    let opening = Contour::new(&[(0.0, 0.1), (0.1, 1.0), (0.4, 0.5), (0.9, 0.2)], 3.0);
    let [mut main, mut lower] = [Wave::at(0.0); 2];
    let mut sweep = Sweep::new(note, 32.0, swell);
    let mut wah = StepFilter::default();
    Patch::mono(
        Pad::envelope(note, 0.05, 3.0),
        #[inline(always)]
        move |now, out| {
            let (lag, interval) = (drift.at(now) * now.progress, *interval.at(now));
            let widths = [zigzag(lag), zigzag((0.1 + lag) * interval)];
            // Two squares that disagree for `width` of the time multiply to a pulse at twice their pitch.
            let pitch = 2.0 * now.pitch;
            out.fill(1.0 - 1.4 * widths[0] - 0.6 * widths[1]);
            main.run(pitch).add_pulse(widths[0], -0.7, out);
            lower.run(interval * pitch).add_pulse(widths[1], -0.3, out);
            if sweep.filter(now, out) {
                let open = opening.at(sweep.rate.at(now).abs() * now.progress);
                wah.tune_ladder(1.1 * sweep.ends(now)[1] * open, 0.75);
            }
            wah.filter(out);
            saturate_all(out, 0.25, 5.0);
        },
    )
}
