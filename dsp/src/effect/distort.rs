//! `distort`: a dead zone and four resonators, cubed and clipped.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use std::f64::consts::TAU;

use super::{Effect, Setting, Stage, share};
use crate::unit::{Rotor, dry_wet};
use crate::{Param, Params};

/// Hertz, and seconds to fall by 60 dB.
const RESONANCES: [(f64, f64); 4] = [(60.0, 0.1), (61.0, 0.1), (240.0, 0.05), (3000.0, 0.01)];
/// How far and how often the last resonator wavers, in hertz.
const WAVER: (f64, f64) = (100.0, 62.0);
/// Frames between its changes of frequency.
const WAVER_FRAMES: u32 = 32;
const DEAD_ZONE: f32 = 0.2;

#[derive(Clone, Default)]
struct Resonator {
    feedback: [f64; 2],
    past: [f64; 2],
}

impl Resonator {
    fn tune(&mut self, hz: f64, seconds: f64, rate: f64) {
        let radius = 0.001_f64.powf(1.0 / (seconds * rate));
        let square = radius * radius;
        // The angle that puts the peak, rather than the poles, at `hz`.
        let cos = 2.0 * radius * (TAU * hz / rate).cos() / (1.0 + square);
        self.feedback = [2.0 * radius * cos, -square];
    }

    fn tick(&mut self, x: f64) -> f64 {
        let [last, older] = self.past;
        let now = x + self.feedback[0] * last + self.feedback[1] * older;
        self.past = [now, last];
        (now - older) / 2.0
    }
}

#[derive(Clone, Default)]
struct Distort {
    resonators: [Resonator; 4],
    waver: Rotor,
    until_waver: u32,
    rate: f64,
    ringing: f64,
    mix: [f32; 2],
}

pub(super) fn build(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Distort)?;
    let mut distort = Distort {
        rate: setting.rate,
        ..Distort::default()
    };
    for (resonator, (hz, seconds)) in distort.resonators.iter_mut().zip(RESONANCES) {
        resonator.tune(hz, seconds, setting.rate);
    }
    distort
        .waver
        .set_hz(WAVER.1, setting.rate / f64::from(WAVER_FRAMES));
    Some(Stage::effect(distort, params, setting))
}

impl Effect for Distort {
    fn tune(&mut self, params: &Params, _: Setting) {
        let amount = share(params, Param::Distort);
        (self.ringing, self.mix) = (0.1 * amount, dry_wet(amount));
    }

    fn process(&mut self, signal: &mut [f32]) {
        let [dry, wet] = self.mix;
        for x in signal {
            if self.until_waver == 0 {
                let (hz, seconds) = RESONANCES[3];
                let hz = hz + WAVER.0 * f64::from(self.waver.tick().1);
                self.resonators[3].tune(hz, seconds, self.rate);
                self.until_waver = WAVER_FRAMES;
            }
            self.until_waver -= 1;
            let rung: f64 = self
                .resonators
                .iter_mut()
                .map(|r| r.tick(f64::from(*x)))
                .sum();
            let driven = f64::from(*x - x.clamp(-DEAD_ZONE, DEAD_ZONE)) + self.ringing * rung;
            *x = dry * *x + wet * soft_clip(8.0 * driven.powi(3)) as f32 / 2.0;
        }
    }
}

fn soft_clip(x: f64) -> f64 {
    if x.abs() <= 0.5 {
        x
    } else {
        (x.abs() - 0.25) / x
    }
}
