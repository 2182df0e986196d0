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

const LARGEST_METRES: f32 = 99.0;
const RINGING_SECONDS: f32 = 10.0;

pub(super) fn patch(note: &mut Note) -> Patch {
    let mut noise = note.noise();
    let scatter = note.control("detune", 0.0);
    let mut bandwidth = (note.control("voice", 0.0)).map(|voice| 0.01 + slide(0.001, 1.0, voice));
    let resonance = note.control("resonance", 0.0);
    let size = |resonance| slide(LARGEST_METRES, 0.1, resonance);
    let place = note.spacing();
    // The register of each band, and how far `detune` takes it from there.
    let draws: [_; 8] = std::array::from_fn(|_| {
        (
            (4.0 * noise.share()).floor() * (1.6 + 0.1 * noise.share()),
            noise.white(),
        )
    });
    let mut bands = <[(f32, BandPass); 8]>::default();
    // SuperDirt has a room and a limiter for each band. One for each side takes a quarter of the memory.
    let (metres, largest) = (
        size(resonance.given()),
        resonance.moves().then_some(LARGEST_METRES),
    );
    let room = || GVerb::room(note.rate, metres, largest, RINGING_SECONDS);
    let mut sides = [(); 2].map(|()| (room(), 1.0_f32));
    let (bytes, kept) = (2 * sides[0].0.bytes(), fallen(20.0 / note.rate));
    Patch::stereo(Contour::bell(), move |now, out| {
        let (mut signals, mut dry) = ([[0.0; STEP]; 8], [[0.0; STEP]; 2]);
        let (scatter, q) = (scatter.at(now).clamp(-1.5, 1.5), bandwidth.at(now).recip());
        for (i, ((ratio, filter), (register, way))) in bands.iter_mut().zip(draws).enumerate() {
            // A band in the lowest of the four registers is at 0 Hz, and so is left out.
            *ratio = (CHORD[i % 4] * (4.0 * (register + scatter * way)).round() / 4.0).abs();
            filter.tune(*ratio * now.pitch, q);
        }
        if now.has_moved && resonance.moves() {
            let room = [size(resonance.at(now)), RINGING_SECONDS].map(f64::from);
            sides.iter_mut().for_each(|side| side.0.build_room(room));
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
            spread(signal, place(now, side as f32), out);
        }
    })
    .holding(bytes)
}
