//! `superhoover`: notched saws in three octaves over a deep bass, with a chorus.

use super::parts::{Contour, Line, Oscillator, Partial, STEP, TwoPole, sine};
use super::{Note, Patch};

pub(super) const CONTROLS: &[&str] = &["slide", "decay"];

/// The ratio to the pitch, and the hertz at which the pitch and the notches' width waver.
const LAYERS: [(f32, f32, f32); 3] = [(0.25, 2.94, 1.3), (0.5, 3.0, 2.9), (1.0, 3.07, 4.4)];

pub(super) fn patch(note: &mut Note) -> Patch {
    let scoop = Contour::struck(0.05, 0.3, 0.0);
    let (scoop_depth, rate) = (note.control("slide", 0.0) / 4.0, note.rate);
    let mut saws = [Oscillator::at(0.0); 3];
    let mut bass = Partial::at(0.25);
    let mut presence = TwoPole::new(4200.0 / rate, 0.9);
    let mut chorus = Line::new(0.005 * rate);
    Patch::stereo(Contour::pad(note, 0.03, 1.0), move |now, out| {
        let pitch = now.pitch * (1.0 - scoop_depth * scoop.at(now.progress));
        let mut dry = [0.0; STEP];
        bass.add(pitch / 4.0, 0.31, &mut dry);
        for (saw, (ratio, waver_hz, notch_hz)) in saws.iter_mut().zip(LAYERS) {
            saw.tune(ratio * pitch * (1.0 + 0.005 * sine(waver_hz * now.seconds + ratio)));
            let width = 0.5 + 0.375 * sine(notch_hz * now.seconds);
            dry.iter_mut()
                .for_each(|x| *x += 0.15 * notched(saw.tick(), width));
        }
        for (i, x) in dry.into_iter().enumerate() {
            let x = x + 1.3 * presence.tick(x).band;
            let swing = sine(3.0 * (now.seconds + i as f32 / rate) + 0.25) / 1200.0;
            for (side, swing) in out.iter_mut().zip([swing, -swing]) {
                side[i] = 1.4 * (x + chorus.read((1.0 / 240.0 + swing) * rate));
            }
            chorus.write(x);
        }
    })
}

/// A ramp from 0 to 1 that drops to 0 for the first `width` of each half turn.
fn notched(saw: &Oscillator, width: f32) -> f32 {
    let corners = [
        (width / 2.0, -0.5),
        (0.5, 0.5),
        (0.5 + width / 2.0, -0.5),
        (1.0, 0.5),
    ];
    let corner = |(at, sign): (f32, f32)| {
        let wave = saw.behind(at);
        sign * (at * wave.saw() + wave.parabola())
    };
    corners.into_iter().map(corner).sum()
}
