//! `superhammond`: a tonewheel organ with key click, percussion and a swept notch.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, Partial, STEP, StepFilter, fallen, wrap, zigzag};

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
    let mut levels = note.control("voice", 0.0).map(drawbar_levels);
    let mut noise = note.noise();
    // The wheels never stop, so a key catches them anywhere.
    let mut wheels = FOOTAGES.map(|ratio| {
        (
            ratio * foldback(ratio * note.hz * note.speed),
            Partial::at(noise.share()),
        )
    });
    let (perc, perc_ratio) = (note.control("perc", 0.0), note.control("percf", 2.0));
    let decay = note.control("decay", 0.0);
    let (mut percussion, mut lost) = (Partial::at(0.0), 0.0);
    let (vibrato, vibrato_hz) = (note.control("vibrato", 0.5), note.control("vrate", 7.0));
    let (rate, step_seconds) = (note.rate, STEP as f32 / note.rate);
    let mut contacts = StepFilter::low_pass(2500.0 / rate, FLAT);
    let (mut notch, mut swept) = (StepFilter::default(), 0.25);
    let edge = (0.005 / note.seconds).min(0.5);
    Patch::mono(
        Contour::flat(edge, edge, 0.0),
        #[inline(always)]
        move |now, out| {
            if now.seconds < 0.05 {
                let click = 0.4 * fallen(1200.0 * now.seconds);
                out.fill_with(|| click * noise.white());
                contacts.filter(out);
            }
            for ((ratio, wheel), level) in wheels.iter_mut().zip(levels.at(now)) {
                wheel.add(*ratio * now.pitch, *level, out);
            }
            lost += step_seconds * 120.0 / (1.0 + 2.0 * decay.at(now)).max(0.01);
            let struck = perc.at(now) * fallen(lost);
            percussion.add(perc_ratio.at(now) * now.pitch, struck, out);
            swept = wrap(swept + step_seconds * vibrato_hz.at(now));
            let swing = vibrato.at(now).clamp(-1.9, 1.9) * (zigzag(swept) - 0.5);
            notch.tune_band_added(1000.0 * (1.0 + swing) / rate, 1.0, -1.0);
            notch.filter(out);
        },
    )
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
