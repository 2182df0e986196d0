//! `superclap`: four hands, not quite together.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, FLAT, LowPass};

pub(super) const CONTROLS: &[&str] = &["delay", "rate", "pitch1"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let gap = 0.005 * note.control("delay", 1.0).max(0.0);
    let scatter = 1.0 + note.n.unwrap_or(0.0).clamp(0.0, 5.0);
    let starts = [0.0, 1.0, 2.0, 3.0].map(|hand: f32| gap * hand.powf(scatter));
    let pace = 25.0 * note.control("rate", 1.0).abs();
    let centre = 1500.0 * note.control("pitch1", 1.0) * note.transposition / note.rate;
    let mut noise = note.noise();
    let (mut ceiling, mut palms) = (LowPass::default(), BandPass::default());
    Patch::mono(Contour::struck(0.01, 0.6, 3.0), move |now, out| {
        let begun = starts.iter().filter(|&&start| start <= now.seconds);
        let level: f32 = begun
            .map(|start| 0.5 * (1.0 - pace * (now.seconds - start)).max(0.0))
            .sum();
        ceiling.tune(5.0 * centre * now.glide, FLAT);
        palms.tune(centre * now.glide, 1.0);
        out.fill_with(|| level * palms.tick(ceiling.tick(noise.white())));
    })
}
