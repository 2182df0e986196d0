//! Effects that multiply by a sine: `tremolorate`, `ring` and `fshift`.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::f64::consts::TAU;

use super::{Effect, Setting, Stage};
use crate::unit::Rotor;
use crate::{Param, Params};

#[derive(Clone, Default)]
struct Tremolo {
    wave: Rotor,
    depth: f32,
}

pub(super) fn tremolo(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::TremoloRate)?;
    Some(Stage::effect(Tremolo::default(), params, setting))
}

impl Effect for Tremolo {
    fn tune(&mut self, params: &Params, setting: Setting) {
        self.wave
            .set_hz(params.or(Param::TremoloRate, 0.0), setting.rate);
        self.depth = params.or(Param::TremoloDepth, 0.5).clamp(0.0, 1.0) as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            *x *= 1.0 - self.depth * (1.0 - self.wave.tick().0) / 2.0;
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

/// The most that `ring` amplifies.
const DEEPEST_RING: f64 = 100.0;

#[derive(Clone, Default)]
struct Ring {
    wave: Rotor,
    depth: f32,
    /// Hertz at the start, and from one second on.
    glide: [f64; 2],
    age: f64,
    rate: f64,
}

pub(super) fn ring(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Ring)?;
    Some(Stage::effect(Ring::default(), params, setting))
}

impl Effect for Ring {
    fn tune(&mut self, params: &Params, setting: Setting) {
        let hz = params.or(Param::Ringf, 0.0);
        self.glide = [hz, hz + params.or(Param::Ringdf, 0.0)].map(|hz| hz.clamp(20.0, 20_000.0));
        self.depth = params
            .or(Param::Ring, 0.0)
            .clamp(-DEEPEST_RING, DEEPEST_RING) as f32;
        self.rate = setting.rate;
    }

    fn process(&mut self, signal: &mut [f32]) {
        let ([from, to], frames) = (self.glide, signal.len() as f64);
        let progress = ((self.age + frames / 2.0) / self.rate).min(1.0);
        self.wave
            .set_hz(from * (to / from).powf(progress), self.rate);
        self.age += frames;
        for x in signal {
            *x *= 1.0 + self.depth * self.wave.tick().1;
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

/// Two chains of all-passes in z⁻². With the second a frame later, it lags the first by 90° over
/// nearly the whole spectrum. The figures are Olli Niemitalo's.
const QUADRATURE: [[f32; 4]; 2] = [
    [0.402_192_1, 0.856_171_1, 0.972_290_9, 0.995_288_5],
    [0.692_387_8, 0.936_065_4, 0.988_229_5, 0.998_748_8],
];

/// Single-sideband modulation.
#[derive(Clone, Default)]
struct FrequencyShift {
    wave: Rotor,
    /// The sine and cosine of `fshiftphase`.
    phase: (f32, f32),
    /// For the last two frames, each chain's input and the outputs of its all-passes.
    past: [[[f32; 5]; 2]; 2],
}

pub(super) fn fshift(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Fshift)?;
    Some(Stage::effect(FrequencyShift::default(), params, setting))
}

impl Effect for FrequencyShift {
    fn tune(&mut self, params: &Params, setting: Setting) {
        let hz = params.or(Param::Fshift, 0.0) + params.or(Param::FshiftNote, 0.0) * setting.hz;
        self.wave.set_hz(hz, setting.rate);
        self.phase = ((params.or(Param::FshiftPhase, 0.0) % TAU) as f32).sin_cos();
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            let [last, older] = self.past;
            let mut now = [[*x; 5]; 2];
            for ((now, older), poles) in now.iter_mut().zip(older).zip(QUADRATURE) {
                for (i, pole) in poles.into_iter().enumerate() {
                    now[i + 1] = pole * pole * (now[i] + older[i + 1]) - older[i];
                }
            }
            self.past = [now, last];
            let (real, imaginary) = (now[0][4], last[1][4]);
            let ((cos, sin), (by_sin, by_cos)) = (self.wave.tick(), self.phase);
            *x = real * (cos * by_cos - sin * by_sin) - imaginary * (sin * by_cos + cos * by_sin);
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}
