//! `supergrind`: a pair of overdriven strings, scraped at a wandering pace and struck, in a room.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::GVerb;
use crate::unit::{Contour, DcBlocker, Line, STEP, saturate, sine, wrap};

pub(super) const CONTROLS: &[&str] = &["detune", "voice", "rate"];

/// A blow dies away in a straight line, in so many frames.
const BLOW_FRAMES: f32 = 64.0;

pub(super) fn patch(note: &mut Note) -> Patch {
    let (detune, voice) = (note.control("detune", 0.0), note.control("voice", 0.0));
    let (strikes, rate) = (note.control("rate", 1.0), note.rate);
    let mut string = Line::reaching(2.0 * note.longest_period());
    let (mut wall, mut bridge) = (Line::reaching(0.11 * rate), DcBlocker::default());
    let mut room = GVerb::room(rate, 10.0, None, 3.0);
    let bytes = room.bytes();
    // Both begin with a stroke.
    let (mut bow, mut hammer, mut blow) = (1.0, 1.0, 0.0_f32);
    Patch::stereo(Contour::flat(0.1, 0.1, 0.0), move |now, [left, right]| {
        let (apart, scrape) = (detune.at(now) / rate, 1.0 + voice.at(now));
        let strikes = strikes.at(now).abs() * STEP as f32 / rate;
        let periods = [apart, -apart].map(|apart| (now.pitch + apart).abs().recip());
        let strokes = (now.pitch * (0.5 * scrape + 0.25 * sine(now.seconds / 4.0))).abs();
        let echo = (0.1 + 0.001 * sine(now.seconds)) * rate;
        if hammer >= 1.0 {
            (hammer, blow) = (wrap(hammer), 1.0);
        }
        // The blows come eight times as often in every fourth second.
        hammer += strikes * if now.seconds % 4.0 < 3.0 { 0.25 } else { 2.0 };
        for (left, right) in left.iter_mut().zip(right) {
            let ringing = (string.between(periods[0])).midpoint(string.between(periods[1]));
            string.write(saturate(bridge.tick(ringing)) + f32::from(bow >= 1.0) + blow);
            (bow, blow) = (wrap(bow) + strokes, (blow - 1.0 / BLOW_FRAMES).max(0.0));
            let x = ringing + wall.between(echo);
            wall.write(ringing);
            let heard = room.hear((4.0 * x + 32.0 * blow).sin());
            [*left, *right] = heard.map(|side| 0.3 * (side.sin() + x));
        }
    })
    .holding(bytes)
}
