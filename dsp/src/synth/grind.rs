//! `supergrind`: a pair of overdriven strings, scraped at a wandering pace and struck.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, HighPass, Line, Oscillator, fallen, saturate, sine, wrap};

pub(super) const CONTROLS: &[&str] = &["detune", "voice", "rate"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let apart = note.control("detune", 0.0) / note.rate;
    let scrape = 1.0 + note.control("voice", 0.0);
    let (strikes, rate) = (note.control("rate", 1.0).abs(), note.rate);
    let mut string = Line::reaching(2.0 * note.longest_period());
    let mut bow = Oscillator::at(0.0);
    let mut bridge = HighPass::new(15.0 / rate, 0.5);
    let mut noise = note.noise();
    Patch::mono(Contour::flat(0.1, 0.1, 0.0), move |now, out| {
        let periods = [apart, -apart].map(|apart| (now.pitch + apart).abs().recip());
        bow.tune(now.pitch * (0.5 * scrape + 0.25 * sine(now.seconds / 4.0)));
        let strike = fallen(150.0 * wrap(0.7 * strikes * now.seconds));
        out.fill_with(|| {
            let ringing = string
                .between(periods[0])
                .midpoint(string.between(periods[1]));
            let push = 0.4 * bow.tick().pulse(0.02) + 0.3 * strike * noise.white();
            let x = saturate(bridge.tick(ringing + push));
            string.write(x);
            0.34 * sine(0.9 * x)
        });
    })
}
