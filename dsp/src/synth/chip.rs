//! `superchip`: the three square channels of a home computer's sound chip.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Oscillator, wrap};

pub(super) const CONTROLS: &[&str] = &["voice", "slide", "rate", "pitch2", "pitch3"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let voice = note.control("voice", 0.0);
    // The first three binary digits of `voice` each mute a channel.
    let channels = [
        (1.0, voice < 0.5),
        (note.control("pitch2", 2.0), wrap(2.0 * voice) < 0.5),
        (note.control("pitch3", 3.0), wrap(4.0 * voice) < 0.5),
    ];
    let reach = 100.0 * note.control("slide", 0.0) / note.rate;
    let sweeps = note.control("rate", 1.0);
    // A chip's counters run freely, so the channels' harmonics do not line up.
    let mut squares = [0.0, 0.15, 0.35].map(Oscillator::at);
    Patch::mono(Contour::flat(0.01, 0.01, 1.0), move |now, out| {
        let pitch = now.pitch + now.glide * reach * (2.0 * wrap(sweeps * now.progress) - 1.0);
        for (square, (ratio, sounds)) in squares.iter_mut().zip(channels) {
            if sounds {
                square.tune(ratio * pitch);
                square.run().add_pulse(0.5, 0.095, out);
            }
        }
    })
}
