//! `soskick`: a sine that drops an octave, with a wobble and a beater to taste.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, HighPass, LowPass, fallen, quick_sine, slide, wrap};

pub(super) const CONTROLS: &[&str] = &["pitch1", "pitch2", "voice"];

pub(super) fn patch(note: &mut Note) -> Patch {
    note.default_to(65.0);
    let (pitch, rate) = (note.hz / note.rate, note.rate);
    let (wobble_hz, depth) = (note.control("pitch1", 0.0), note.control("voice", 1.0));
    let beater = note.control("pitch2", 0.0);
    let (mut phase, mut wobble, mut noise) = (0.0, 0.0, note.noise());
    let mut shell = LowPass::new(1000.0 / rate, FLAT);
    let mut floor = HighPass::new(500.0 / rate, FLAT);
    let (mut felt, blow) = (LowPass::default(), Contour::struck(0.01, 1.0, 4.0));
    // It drops its octave in 20 ms.
    let (mut height, drop) = (2.0_f32, 1.0 / (0.02 * rate));
    Patch::mono(Contour::drum(note.seconds, 4.0), move |now, out| {
        // Here `speed` is how long the beater stays bright.
        let bright = (now.glide / now.retuning).min(1.0);
        felt.tune(
            slide(6000.0, 500.0, 10.0 * now.seconds / bright) / rate,
            FLAT,
        );
        let beater = beater.at(now).clamp(0.0, 1.0) * blow.at(now.seconds);
        let (pitch, depth) = (pitch * now.retuning, depth.at(now) / TAU);
        let wobble_pitch = wobble_hz.at(now) / rate;
        out.fill_with(|| {
            let skin = quick_sine(phase + depth * quick_sine(wobble));
            (phase, wobble) = (wrap(phase + height * pitch), wrap(wobble + wobble_pitch));
            height = (height - drop).max(1.0);
            let slap = felt.tick(floor.tick(beater * noise.white()));
            (shell.tick(skin) + slap) / fallen(3.0)
        });
    })
}
