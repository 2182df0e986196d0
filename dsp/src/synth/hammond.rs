//! `superhammond`: a tonewheel organ with key click, percussion and a swept notch.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, FLAT, LowPass, Partial, fallen, zigzag};

pub(super) const CONTROLS: &[&str] = &["voice", "vibrato", "vrate", "perc", "percf", "decay"];

/// The drawbars from 16′ to 1′, as ratios to the pitch. The gears only come close to pure intervals.
const FOOTAGES: [f32; 9] = [0.5, 1.4988, 1.0, 2.0, 2.9976, 4.0, 5.0409, 5.9953, 8.0];

/// How far each drawbar is pulled out, as organists write it.
const REGISTRATIONS: [&[u8; 9]; 10] = [
    b"145431000",
    b"008040000",
    b"078120000",
    b"007888872",
    b"405545336",
    b"885324588",
    b"888000003",
    b"888888888",
    b"800000888",
    b"008800000",
];

pub(super) fn patch(note: &mut Note) -> Patch {
    let levels = drawbar_levels(note.control("voice", 0.0));
    let mut noise = note.noise();
    // The wheels never stop, so a key catches them anywhere.
    let mut wheels = FOOTAGES.map(|ratio| {
        (
            ratio * foldback(ratio * note.hz * note.speed),
            Partial::at(noise.share()),
        )
    });
    let (perc, perc_ratio) = (note.control("perc", 0.0), note.control("percf", 2.0));
    let perc_loss = 120.0 / (1.0 + 2.0 * note.control("decay", 0.0)).max(0.01);
    let mut percussion = Partial::at(0.0);
    let depth = note.control("vibrato", 0.5).clamp(-1.9, 1.9);
    let (vibrato_hz, rate) = (note.control("vrate", 7.0), note.rate);
    let mut contacts = LowPass::new(2500.0 / rate, FLAT);
    let mut notch = BandPass::default();
    let edge = (0.005 / note.seconds).min(0.5);
    Patch::mono(Contour::flat(edge, edge, 0.0), move |now, out| {
        if now.seconds < 0.05 {
            let click = 0.4 * fallen(1200.0 * now.seconds);
            out.fill_with(|| contacts.tick(click * noise.white()));
        }
        for ((ratio, wheel), level) in wheels.iter_mut().zip(levels) {
            wheel.add(*ratio * now.pitch, level, out);
        }
        percussion.add(
            perc_ratio * now.pitch,
            perc * fallen(perc_loss * now.seconds),
            out,
        );
        let swing = depth * (zigzag(vibrato_hz * now.seconds + 0.25) - 0.5);
        notch.tune(1000.0 * (1.0 + swing) / rate, 1.0);
        *out = out.map(|x| x - notch.tick(x));
    })
}

/// Levels that add up to 1. A `voice` between two registrations blends them.
fn drawbar_levels(voice: f32) -> [f32; 9] {
    let voice = voice.clamp(0.0, 9.0);
    let [from, to] = [voice.floor(), voice.ceil()].map(|i| REGISTRATIONS[i as usize]);
    let levels: [f32; 9] = std::array::from_fn(|bar| {
        let [from, to] = [from, to].map(|stops| f32::from(stops[bar] - b'0'));
        // Each stop is 6 dB, and the top three bars are a little softer.
        let softening = 0.5 * bar.saturating_sub(5) as f32;
        (from + (to - from) * voice.fract() - softening).exp2()
    });
    let total: f32 = levels.iter().sum();
    levels.map(|level| level / total)
}

/// Past the last wheel at either end, a drawbar borrows from another octave.
fn foldback(hz: f32) -> f32 {
    match hz {
        ..63.0 => 2.0,
        ..6000.0 => 1.0,
        ..12_000.0 => 0.5,
        _ => 0.25,
    }
}
