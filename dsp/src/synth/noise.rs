//! `supernoise`: tuned noise, from stepped to smooth, through a resonant low-pass.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::{ClippingLadder, Model};
use crate::unit::{Contour, FLAT, HighPass, STEP, dry_wet, wrap};

pub(super) const CONTROLS: &[&str] = &["voice", "slide", "pitch1", "rate", "resonance"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let mut levels =
        (note.control("voice", 0.0)).map(|voice| dry_wet(voice.into()).map(|level| 0.5 * level));
    let (pitch1, opening) = (note.control("pitch1", 1.0), note.control("slide", 0.0));
    let (resonance, sweeps) = (note.control("resonance", 0.0), note.control("rate", 1.0));
    let (centre, rate) = (8.0 * note.hz / note.rate, note.rate);
    let (mut swept, step) = (0.0, STEP as f32 / (rate * note.seconds));
    // Higher notes have more white noise in the smooth one, and never less than half.
    let [brown_level, white_level] =
        dry_wet((0.5 + (note.key() + 36.0) / 254.0).clamp(0.0, 1.0).into());
    let mut noise = note.noise();
    let (mut phase, mut held, mut brown) = (1.0, 0.0, noise.white());
    let mut tone = ClippingLadder::default();
    let mut rumble = HighPass::new(20.0 / rate, FLAT);
    Patch::mono(Contour::flat(0.01, 0.01, 1.0), move |now, out| {
        // Here `accelerate` sweeps from below the pitch to above it, `rate` times.
        swept = wrap(swept + sweeps.at(now) * step);
        let glide = now.speed * (1.0 + now.accelerate * (swept - 0.5));
        let pace = (centre * now.retuning * glide).abs();
        let hz = 5.0 * pitch1.at(now) * pace * (1.0 + opening.at(now) * now.progress) * rate;
        let resonance = resonance.at(now).clamp(0.0, 1.0);
        let settings = [hz.clamp(60.0, 20_000.0).min(0.46 * rate), resonance, 0.0];
        let [stepped_level, smooth_level] = *levels.at(now);
        let terms = ClippingLadder::design(settings.map(f64::from), rate.into());
        let pace = pace.clamp(1e-6, 0.5);
        out.fill_with(|| {
            phase += pace;
            if phase >= 1.0 {
                (phase, held) = (wrap(phase), noise.white());
            }
            // A random walk that turns back at full scale.
            brown += 0.125 * noise.white();
            brown = 2.0 * brown.clamp(-1.0, 1.0) - brown;
            let smooth = brown_level * brown + white_level * noise.white();
            let x = tone.next(terms, (stepped_level * held + smooth_level * smooth).into());
            0.3 * rumble.tick(x as f32).clamp(-1.0, 1.0)
        });
    })
}
