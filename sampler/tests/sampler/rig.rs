//! Test signals, and playing and measuring them.

use std::f64::consts::TAU;

use assert_no_alloc::assert_no_alloc;
use fundsp::math::rnd1;
use tidal_sampler::{Engine, Onset, Param, Params, Sound, Voice};

pub(crate) const RATE: u32 = 48_000;

pub(crate) type Audio = Vec<[f32; 2]>;

/// A tenth of a second at full scale.
pub(crate) fn steady() -> Sound {
    Sound::mono(vec![1.0; 4800], RATE)
}

/// A tenth of a second in which each value is its own position in the file.
pub(crate) fn ramp() -> Sound {
    Sound::mono((0..4800).map(|i| i as f32 / 4800.0).collect(), RATE)
}

/// Half a second.
pub(crate) fn sine(hz: f64) -> Sound {
    let frames = (0..24_000).map(|i| (TAU * hz * f64::from(i) / 48e3).sin() as f32);
    Sound::mono(frames.collect(), RATE)
}

pub(crate) fn noise(seed: u64) -> Vec<f32> {
    (0..4800)
        .map(|i| rnd1(seed << 32 | i) as f32 - 0.5)
        .collect()
}

/// `values`, on top of what puts the sound on the left at its own level.
pub(crate) fn left(values: &[(Param, f64)]) -> Params {
    let plain = Params::new().with(Param::Pan, 0.0).with(Param::Amp, 1.0);
    values
        .iter()
        .fold(plain, |params, &(param, value)| params.with(param, value))
}

/// An event of 50 ms, at two cycles a second.
pub(crate) fn at(frame: u64) -> Onset {
    Onset {
        frame,
        delta: 0.05,
        cps: 2.0,
        rate: RATE,
    }
}

pub(crate) fn voice(sound: &Sound, values: &[(Param, f64)], frame: u64) -> Voice {
    Voice::new(sound, &left(values), at(frame)).unwrap()
}

pub(crate) fn render(engine: &mut Engine, frames: usize) -> Audio {
    let mut out = vec![[f32::NAN; 2]; frames];
    assert_no_alloc(|| engine.render(&mut out));
    out
}

pub(crate) fn play(voices: impl IntoIterator<Item = Voice>, frames: usize) -> Audio {
    let (mut engine, mut handle) = Engine::new(RATE);
    for voice in voices {
        assert!(handle.play(voice));
    }
    render(&mut engine, frames)
}

/// One voice from frame 0 to its end, as it is before the limiters.
pub(crate) fn solo(sound: &Sound, params: &Params) -> Audio {
    // A power of two, so that turning down and up again changes no bit.
    const HEADROOM: f32 = 1024.0;
    let amp = params.or(Param::Amp, 0.4) / f64::from(HEADROOM);
    let voice = Voice::new(sound, &params.clone().with(Param::Amp, amp), at(0)).unwrap();
    let frames = voice.frames() as usize;
    let quiet = play([voice], frames).into_iter();
    quiet.map(|frame| frame.map(|x| x * HEADROOM)).collect()
}

pub(crate) fn side(audio: &[[f32; 2]], side: usize) -> Vec<f32> {
    audio.iter().map(|frame| frame[side]).collect()
}

pub(crate) fn largest_step(signal: &[f32]) -> f32 {
    signal
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .fold(0.0, f32::max)
}

#[track_caller]
pub(crate) fn assert_near(got: f32, expected: f32, tolerance: f32) {
    assert!(
        (got - expected).abs() <= tolerance,
        "{got}, not {expected} ± {tolerance}"
    );
}
