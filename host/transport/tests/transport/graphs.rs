//! Instruments and effects that a piece defines, measured on what the engine renders.

mod faults;
mod notes;
mod ugens;
mod units;

use crate::listener::*;

/// The left side of `seconds` of a piece, about which nothing is told.
#[track_caller]
fn heard(code: &str, seconds: f64) -> Vec<f64> {
    let mut listener = Listener::new(&format!("{code} # amp {AMP}"));
    let [left, _] = listener.play(seconds);
    assert_eq!(listener.told(), [""; 0], "{code}");
    left
}

/// The first `seconds` of a note of 4 s at 200 Hz, of an instrument that is `signal`.
fn stereo(signal: &str, seconds: f64) -> [Vec<f64>; 2] {
    let code =
        format!("instrument \"x\" $ {signal}\n\nd1 $ slow 4 $ s \"x\" # freq 200 # amp {AMP}");
    let mut listener = Listener::new(&code);
    let sides = listener.play(seconds);
    assert_eq!(listener.told(), [""; 0], "{signal}");
    sides
}

fn mono(signal: &str, seconds: f64) -> Vec<f64> {
    let [left, _] = stereo(signal, seconds);
    left
}
