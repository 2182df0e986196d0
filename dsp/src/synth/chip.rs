//! `superchip`: the three square channels of a home computer's sound chip.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, STEP, Wave, wrap};

pub(super) const CONTROLS: &[&str] = &["voice", "slide", "rate", "pitch2", "pitch3"];

pub(super) fn patch(note: &mut Note) -> Patch {
    // The first three binary digits of `voice` each mute a channel.
    let mut sounding = (note.control("voice", 0.0))
        .map(|voice| [voice, wrap(2.0 * voice), wrap(4.0 * voice)].map(|digit| digit < 0.5));
    let (second, third) = (note.control("pitch2", 2.0), note.control("pitch3", 3.0));
    let (slide, sweeps) = (note.control("slide", 0.0), note.control("rate", 1.0));
    let (reach, step) = (100.0 / note.rate, STEP as f32 / (note.rate * note.seconds));
    // A chip's counters run freely, so the channels' harmonics do not line up.
    let (mut squares, mut swept) = ([0.0, 0.15, 0.35].map(Wave::at), 0.0);
    Patch::mono(
        Contour::flat(0.01, 0.01, 1.0),
        #[inline(always)]
        move |now, out| {
            swept = wrap(swept + sweeps.at(now) * step);
            let pitch = now.pitch + now.glide * reach * slide.at(now) * (2.0 * swept - 1.0);
            let (ratios, sounding) = ([1.0, second.at(now), third.at(now)], sounding.at(now));
            for (i, square) in squares.iter_mut().enumerate() {
                if sounding[i] {
                    square.run(ratios[i] * pitch).add_pulse(0.5, 0.095, out);
                }
            }
        },
    )
}
