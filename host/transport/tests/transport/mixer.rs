//! The mixer, measured on what the engine renders.

mod input;
mod levels;
mod looper;
mod ring;
mod sections;

use std::f64::consts::TAU;

use crate::actions;
use crate::listener::*;

/// `s "one"` is a steady 1 and `s "tone"` a sine of 200 Hz. The mixer is measured on notes of 16 s.
const SOURCES: &str = "instrument \"one\" $ S.line 1 1 1\n\ninstrument \"tone\" $ S.sine 200\n\n\
    let held name = slow 16 $ s name # amp 0.01\n\n";
/// The most that `tone` moves in a frame.
const SLOPE: f64 = TAU * 200.0 / RATE;

fn piece(code: &str) -> String {
    format!("{SOURCES}{}", code.replace("; ", "\n\n"))
}

fn listener(code: &str) -> Listener {
    Listener::new(&piece(code))
}

/// Left and right of `seconds` of a piece, about which nothing is told. `; ` parts its statements.
#[track_caller]
fn sides(code: &str, seconds: f64) -> [Vec<f64>; 2] {
    let mut listener = listener(code);
    let sides = listener.play(seconds);
    assert_eq!(listener.told(), [""; 0], "{code}");
    sides
}

#[track_caller]
fn left(code: &str, seconds: f64) -> Vec<f64> {
    let [left, _] = sides(code, seconds);
    left
}

fn told(code: &str) -> String {
    let mut listener = listener(code);
    listener.play(2.5);
    listener.told().join("\n")
}

fn steps(samples: &[f64]) -> Vec<f64> {
    samples.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

impl Listener {
    fn save(&mut self, code: &str) {
        self.transport.apply(actions(&piece(code)));
    }

    /// Adds the left side of the next `seconds` to `heard`.
    fn play_on(&mut self, seconds: f64, heard: &mut Vec<f64>) {
        heard.append(&mut self.play(seconds)[0]);
    }
}
