//! `psin`: five cosines at one pitch, whose phases are bent by the harmonics of a slow sine.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{Contour, EIGHT_FRAMES, Phase, STEP, sines};

pub(super) const CONTROLS: &[&str] = &["modfreq", "begin", "end"];

/// The turns by which the first phase is bent at the start: 10 radians.
const DEPTH: f32 = 10.0 / TAU;

pub(super) fn patch(note: &mut Note) -> Patch {
    bent(note, 0.0, 40.0)
}

/// The sound so many hertz higher, with the frequency that `modfreq` has if it is absent.
pub(super) fn bent(note: &mut Note, added_hz: f32, slow_hz: f32) -> Patch {
    let (hz, slow_hz) = (note.hz, note.control("modfreq", slow_hz));
    let (rate, seconds) = (note.rate, note.seconds);
    let contour = || Contour::struck(0.002 / seconds, 1.0, 1.0);
    let (level, sweep) = (contour(), note.sweep());
    let (mut carrier, mut slow) = (Phase::default(), Phase::default());
    let mut depth = 0.0;
    Patch::mono(contour(), move |now, out| {
        let pitches = [hz * now.retuning + added_hz, slow_hz.at(now)].map(|hz| hz / rate);
        let wanted = DEPTH * (1.0 - sweep(now, now.progress)) * level.at(now.progress);
        let slope = (wanted - depth) / STEP as f32;
        for out in out.as_chunks_mut::<8>().0 {
            let depths = EIGHT_FRAMES * slope + depth;
            depth += 8.0 * slope;
            let (carrier, slow) = (carrier.eight(pitches[0]), slow.eight(pitches[1]));
            let cosine = |k: f32| sines(carrier + 0.25 + sines(slow * k) * depths * k.recip());
            let all = [1.0, 2.0, 3.0, 4.0, 5.0].map(cosine);
            *out = (all[0] + all[1] + all[2] + all[3] + all[4]).to_array();
        }
    })
}
