//! `supernoise`: tuned noise, from stepped to smooth, through a resonant low-pass.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, HighPass, LowPass, sine, wrap};

pub(super) const CONTROLS: &[&str] = &["voice", "slide", "pitch1", "rate", "resonance"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let smoothness = note.control("voice", 0.0).clamp(0.0, 1.0);
    let [stepped_level, smooth_level] =
        [1.0 - smoothness, smoothness].map(|share| 0.5 * sine(share / 4.0));
    let (cutoff, opening) = (
        6.0 * note.control("pitch1", 1.0),
        note.control("slide", 0.0),
    );
    let resonance = note.control("resonance", 0.0).clamp(0.0, 1.0);
    let (sweeps, reach) = (note.control("rate", 1.0), note.accelerate / 2.0);
    let (centre, rate) = (8.0 * note.hz * note.speed / note.rate, note.rate);
    let whiteness = ((note.key() + 36.0) / 127.0).clamp(0.0, 1.0);
    let mut noise = note.noise();
    let (mut phase, mut held, mut brown) = (1.0, 0.0, 0.0);
    let mut tone = LowPass::default();
    let mut rumble = HighPass::new(20.0 / rate, FLAT);
    Patch::mono(Contour::flat(0.01, 0.01, 1.0), move |now, out| {
        // Here `accelerate` sweeps from below the pitch to above it, `rate` times.
        let pace = (centre * (1.0 + reach * (2.0 * wrap(sweeps * now.progress) - 1.0))).abs();
        tone.tune(
            (cutoff * pace * (1.0 + opening * now.progress)).max(60.0 / rate),
            FLAT + 8.0 * resonance,
        );
        let pace = pace.clamp(1e-6, 0.5);
        out.fill_with(|| {
            let mut stepped = held;
            phase += pace;
            if phase >= 1.0 {
                phase = wrap(phase);
                held = noise.white();
                // A step falls between frames.
                stepped += (held - stepped) * (phase / pace).min(1.0);
            }
            let white = noise.white();
            brown = 0.992 * brown + 0.125 * white;
            let x = stepped_level * stepped + smooth_level * (brown + whiteness * (white - brown));
            let x = tone.tick(x);
            0.76 * rumble.tick(x).clamp(-1.0, 1.0)
        });
    })
}
