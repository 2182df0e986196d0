//! `superwavemechanics`: a swell of noise, ringing on a chord that differs each time.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, STEP, slide, spread};

pub(super) const CONTROLS: &[&str] = &["detune", "voice", "resonance", "span"];

const CHORD: [f32; 4] = [0.375, 0.625, 1.0, 1.125];

pub(super) fn patch(note: &mut Note) -> Patch {
    let mut noise = note.noise();
    let scatter = note.control("detune", 0.0).clamp(-1.5, 1.5);
    let bandwidth = 0.01 + slide(0.001, 1.0, note.control("voice", 0.0));
    let q = slide(1.0, 8.0, note.control("resonance", 0.0)) / bandwidth;
    let place = note.spacing();
    let mut bands: [_; 8] = std::array::from_fn(|i| {
        let register = 1.65 * (1.0 + (2.99 * noise.share()).floor()) + scatter * noise.white();
        let ratio = CHORD[i % 4] * (4.0 * register).round().max(1.0) / 4.0;
        (ratio, BandPass::default())
    });
    Patch::stereo(Contour::bell(), move |now, out| {
        let levels = bands.each_mut().map(|(ratio, filter)| {
            let centre = (*ratio * now.pitch).clamp(1e-4, 0.45);
            filter.tune(centre, q);
            // A band lets through power in proportion to its width.
            0.16 * (q / centre).sqrt()
        });
        let mut signals = [[0.0; STEP]; 8];
        for (signal, level) in signals.iter_mut().zip(levels) {
            signal.fill_with(|| level * noise.white());
        }
        // All bands in one loop, so that no filter waits for its own last result.
        for i in 0..STEP {
            for ((_, filter), signal) in bands.iter_mut().zip(&mut signals) {
                signal[i] = filter.tick(signal[i]);
            }
        }
        for (i, signal) in signals.iter().enumerate() {
            spread(signal, place(i as f32 / 7.0), out);
        }
    })
}
