//! `superwavemechanics`: a swell of noise, ringing on a chord that differs each time.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::GVerb;
use crate::unit::{BandPass, Contour, STEP, fallen, slide, spread};

pub(super) const CONTROLS: &[&str] = &["detune", "voice", "resonance", "span"];

const CHORD: [f32; 4] = [0.375, 0.625, 1.0, 1.125];

/// Half of full scale, made 55 times as loud, and shared at equal power among eight bands.
const LEVEL: f32 = 27.5 * 0.353_553;

pub(super) fn patch(note: &mut Note) -> Patch {
    let mut noise = note.noise();
    let scatter = note.control("detune", 0.0).clamp(-1.5, 1.5);
    let bandwidth = 0.01 + slide(0.001, 1.0, note.control("voice", 0.0).clamp(0.0, 1.0));
    let metres = slide(99.0, 0.1, note.control("resonance", 0.0).clamp(0.0, 1.0));
    let place = note.spacing();
    let mut bands: [_; 8] = std::array::from_fn(|i| {
        // A band in the lowest of the four registers is at 0 Hz, and so is left out.
        let register = (4.0 * noise.share()).floor() * (1.6 + 0.1 * noise.share());
        let ratio = CHORD[i % 4] * (4.0 * (register + scatter * noise.white())).round() / 4.0;
        (ratio.abs(), BandPass::default())
    });
    // SuperDirt has a room and a limiter for each band. One for each side takes a quarter of the memory.
    let mut sides = [(); 2].map(|()| (GVerb::room(note.rate, metres, 10.0), 1.0_f32));
    let (bytes, kept) = (2 * sides[0].0.bytes(), fallen(20.0 / note.rate));
    Patch::stereo(Contour::bell(), move |now, out| {
        let (mut signals, mut dry) = ([[0.0; STEP]; 8], [[0.0; STEP]; 2]);
        for (ratio, filter) in &mut bands {
            filter.tune(*ratio * now.pitch, bandwidth.recip());
        }
        // All bands in one loop, so that no filter waits for its own last result.
        for i in 0..STEP {
            let x = LEVEL * noise.white();
            for ((_, filter), signal) in bands.iter_mut().zip(&mut signals) {
                signal[i] = filter.tick(x);
            }
        }
        for (i, signal) in signals
            .iter()
            .enumerate()
            .filter(|(i, _)| bands[*i].0 > 0.0)
        {
            spread(signal, i as f32 / 7.0, &mut dry);
        }
        for (side, (signal, (room, peak))) in dry.iter_mut().zip(&mut sides).enumerate() {
            for x in signal.iter_mut() {
                let heard = room.hear(*x)[side];
                *peak = (*peak * kept).max(heard.abs()).max(1.0);
                *x = heard / *peak;
            }
            spread(signal, place(side as f32), out);
        }
    })
    .holding(bytes)
}
