//! Instruments and effects that a piece defines, measured on what the engine renders.

mod faults;
mod notes;
mod ugens;
mod units;

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

use assert_no_alloc::assert_no_alloc;
use tidal_sampler::{Engine, Library};
use tidal_transport::{Cue, Sounds, Transport};

use crate::steady;

const RATE: f64 = 48_000.0;

/// The `amp` of a note that is measured, which keeps it clear of the limiters.
const AMP: f64 = 0.01;

static LIBRARY: LazyLock<Library> = LazyLock::new(Library::built_in);

/// A transport at one cycle a second, whose engine may not allocate.
struct Listener {
    transport: Transport,
    engine: Engine,
}

impl Listener {
    fn new(code: &str) -> Self {
        Self::at(RATE as u32, code)
    }

    fn at(rate: u32, code: &str) -> Self {
        let (mut transport, (engine, handle)) = (steady(code), Engine::new(rate));
        transport.connect(handle, 0, Sounds::Blocking(LIBRARY.clone()));
        Self { transport, engine }
    }

    /// The next `seconds`, left and right, as the signal of a note in the centre at [`AMP`].
    fn play(&mut self, seconds: f64) -> [Vec<f64>; 2] {
        let rate = f64::from(self.engine.rate());
        let mut frames = vec![[0.0; 2]; (seconds * rate).round() as usize];
        for block in frames.chunks_mut(rate as usize / 100) {
            let now = self.engine.frame() as f64 / rate;
            self.transport.advance(now, now + 0.05, &mut |_: &Cue| {});
            assert_no_alloc(|| self.engine.render(block));
        }
        let signal = |x: f32| f64::from(x) / (AMP * FRAC_1_SQRT_2);
        [0, 1].map(|side| frames.iter().map(|frame| signal(frame[side])).collect())
    }

    /// All that there is to tell, with the causes.
    fn told(&mut self) -> Vec<String> {
        let mut notices = self.transport.report();
        notices.splice(..0, self.transport.notices());
        let words = notices.iter().map(|notice| match notice.cause() {
            Some(cause) => format!("line {}: {}", cause.line(), cause.message()),
            None => notice.to_string(),
        });
        words.collect()
    }
}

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

fn at(samples: &[f64], seconds: f64) -> f64 {
    samples[(seconds * RATE).round() as usize]
}

fn between(samples: &[f64], from: f64, to: f64) -> &[f64] {
    &samples[(from * RATE).round() as usize..(to * RATE).round() as usize]
}

fn sine(turns: f64) -> f64 {
    (TAU * turns).sin()
}

/// The size of the sine of `hz` in `samples`, which hold whole periods of everything in them.
fn level(samples: &[f64], hz: f64) -> f64 {
    let part = |phase: f64| -> f64 {
        let products = (0..)
            .zip(samples)
            .map(|(i, x)| x * sine(hz * f64::from(i) / RATE + phase));
        products.sum()
    };
    2.0 * part(0.0).hypot(part(0.25)) / samples.len() as f64
}

fn rms(samples: &[f64]) -> f64 {
    (samples.iter().map(|x| x * x).sum::<f64>() / samples.len() as f64).sqrt()
}

fn peak(samples: &[f64]) -> f64 {
    samples.iter().fold(0.0, |peak, x| x.abs().max(peak))
}

#[track_caller]
fn assert_near(got: f64, expected: f64, tolerance: f64) {
    assert!(
        (got - expected).abs() <= tolerance,
        "{got} is not {expected} ± {tolerance}"
    );
}

/// Each of `samples` is what `formula` gives for its time.
#[track_caller]
fn assert_follows(samples: &[f64], tolerance: f64, formula: impl Fn(f64) -> f64) {
    for (frame, got) in samples.iter().enumerate() {
        let expected = formula(frame as f64 / RATE);
        assert!(
            (got - expected).abs() <= tolerance,
            "frame {frame}: {got} is not {expected}"
        );
    }
}
