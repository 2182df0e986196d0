//! Renders a piece with an engine that may not allocate, and measures the sound.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

use assert_no_alloc::assert_no_alloc;
use tidal_sampler::{Engine, Input, Layout, Library};
use tidal_transport::{Cue, Sounds, Transport};

use crate::steady;

pub(crate) const RATE: f64 = 48_000.0;

/// The `amp` of a note that is measured, which keeps it clear of the limiters.
pub(crate) const AMP: f64 = 0.01;

pub(crate) static LIBRARY: LazyLock<Library> = LazyLock::new(Library::built_in);

/// A transport at one cycle a second, whose engine may not allocate.
pub(crate) struct Listener {
    pub(crate) transport: Transport,
    pub(crate) engine: Engine,
    layout: Layout,
    input: Option<Box<dyn Input>>,
}

impl Listener {
    pub(crate) fn new(code: &str) -> Self {
        Self::at(RATE as u32, code)
    }

    pub(crate) fn at(rate: u32, code: &str) -> Self {
        Self::wired(rate, Layout::default(), None, code)
    }

    pub(crate) fn wired(
        rate: u32,
        layout: Layout,
        input: Option<Box<dyn Input>>,
        code: &str,
    ) -> Self {
        let layout = Layout {
            has_input: input.is_some(),
            ..layout
        };
        let (mut transport, (engine, handle)) = (steady(code), Engine::with_layout(rate, layout));
        transport.connect(handle, 0, Sounds::Blocking(LIBRARY.clone()));
        Self {
            transport,
            engine,
            layout,
            input,
        }
    }

    /// The next `seconds`, left and right, as the signal of a note in the centre at [`AMP`].
    pub(crate) fn play(&mut self, seconds: f64) -> [Vec<f64>; 2] {
        let mut channels = self.play_all(seconds).into_iter();
        [(); 2].map(|()| channels.next().unwrap())
    }

    /// The same, and after those any further channels.
    pub(crate) fn play_all(&mut self, seconds: f64) -> Vec<Vec<f64>> {
        let (rate, width) = (f64::from(self.engine.rate()), self.layout.all_pairs());
        let mut mix = vec![[0.0; 2]; (seconds * rate).round() as usize];
        let mut pairs = vec![[0.0; 2]; width * mix.len()];
        let mut rest = &mut pairs[..];
        for block in mix.chunks_mut(rate as usize / 100) {
            let now = self.engine.frame() as f64 / rate;
            self.transport.advance(now, now + 0.05, &mut |_: &Cue| {});
            let pairs = rest.split_off_mut(..width * block.len()).unwrap();
            assert_no_alloc(|| match &mut self.input {
                Some(input) => self.engine.render_with(&mut **input, block, pairs),
                None => self.engine.render_pairs(block, pairs),
            });
        }
        let channel = |frames: &[[f32; 2]], first: usize, step: usize| {
            let samples = frames.as_flattened().iter().skip(first).step_by(step);
            Vec::from_iter(samples.map(|&x| f64::from(x) / (AMP * FRAC_1_SQRT_2)))
        };
        let further = (0..2 * width).map(|first| channel(&pairs, first, 2 * width));
        (0..2)
            .map(|side| channel(&mix, side, 2))
            .chain(further)
            .collect()
    }

    /// All that there is to tell, with the causes.
    pub(crate) fn told(&mut self) -> Vec<String> {
        let mut notices = self.transport.report();
        notices.splice(..0, self.transport.notices());
        let words = notices.iter().map(|notice| match notice.cause() {
            Some(cause) => format!("line {}: {}", cause.line(), cause.message()),
            None => notice.to_string(),
        });
        words.collect()
    }
}

pub(crate) fn at(samples: &[f64], seconds: f64) -> f64 {
    samples[(seconds * RATE).round() as usize]
}

pub(crate) fn between(samples: &[f64], from: f64, to: f64) -> &[f64] {
    &samples[(from * RATE).round() as usize..(to * RATE).round() as usize]
}

pub(crate) fn sine(turns: f64) -> f64 {
    (TAU * turns).sin()
}

/// The size of the sine of `hz` in `samples`, which hold whole periods of everything in them.
pub(crate) fn level(samples: &[f64], hz: f64) -> f64 {
    let part = |phase: f64| -> f64 {
        let products = (0..)
            .zip(samples)
            .map(|(i, x)| x * sine(hz * f64::from(i) / RATE + phase));
        products.sum()
    };
    2.0 * part(0.0).hypot(part(0.25)) / samples.len() as f64
}

pub(crate) fn rms(samples: &[f64]) -> f64 {
    (samples.iter().map(|x| x * x).sum::<f64>() / samples.len() as f64).sqrt()
}

pub(crate) fn peak(samples: &[f64]) -> f64 {
    samples.iter().fold(0.0, |peak, x| x.abs().max(peak))
}

#[track_caller]
pub(crate) fn assert_near(got: f64, expected: f64, tolerance: f64) {
    assert!(
        (got - expected).abs() <= tolerance,
        "{got} is not {expected} ± {tolerance}"
    );
}

/// Each of `samples` is what `formula` gives for its time.
#[track_caller]
pub(crate) fn assert_follows(samples: &[f64], tolerance: f64, formula: impl Fn(f64) -> f64) {
    for (frame, got) in samples.iter().enumerate() {
        let expected = formula(frame as f64 / RATE);
        assert!(
            (got - expected).abs() <= tolerance,
            "frame {frame}: {got} is not {expected}"
        );
    }
}
