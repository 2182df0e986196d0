//! `superclap`: four hands, not quite together.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, FLAT, LowPass};

pub(super) const CONTROLS: &[&str] = &["delay", "rate", "pitch1"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let scatter = 1.0 + note.n.unwrap_or(0.0).clamp(0.0, 5.0);
    let mut starts = note.control("delay", 1.0).map(move |delay| {
        [0.0, 1.0, 2.0, 3.0].map(|hand: f32| 0.005 * delay.max(0.0) * hand.powf(scatter))
    });
    let (pace, pitch1) = (note.control("rate", 1.0), note.control("pitch1", 1.0));
    let centre = 1500.0 * note.transposition / note.rate;
    let mut noise = note.noise();
    let (mut ceiling, mut palms) = (LowPass::default(), BandPass::default());
    Patch::mono(Contour::struck(0.01, 0.6, 3.0), move |now, out| {
        let (pace, centre) = (
            25.0 * pace.at(now).abs(),
            centre * pitch1.at(now) * now.glide,
        );
        let begun = starts.at(now).iter().filter(|&&start| start <= now.seconds);
        let level: f32 = begun
            .map(|start| 0.5 * (1.0 - pace * (now.seconds - start)).max(0.0))
            .sum();
        ceiling.tune(5.0 * centre, FLAT);
        palms.tune(centre, 1.0);
        out.fill_with(|| level * palms.tick(ceiling.tick(noise.white())));
    })
}
