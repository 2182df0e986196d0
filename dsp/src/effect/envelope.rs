//! `attack`, `hold` and `release`: straight lines up, along and down.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use super::{Effect, Setting, Stage};
use crate::{Param, Params};

/// Seconds that an open envelope takes to close at the least, so that it does not click.
const SHORTEST_RELEASE: f64 = 0.001;

/// Counts in frames.
#[derive(Clone, Default)]
struct Envelope {
    attack: f64,
    release: f64,
    /// Where the release ends. Infinite if there is none.
    end: f64,
    age: f64,
    rate: f64,
}

pub(super) fn build(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Attack).or(params.get(Param::Release))?;
    Some(Stage::effect(Envelope::default(), params, setting))
}

impl Effect for Envelope {
    fn tune(&mut self, params: &Params, Setting { rate, .. }: Setting) {
        let frames = |param| params.or(param, 0.0).max(0.0) * rate;
        let open = frames(Param::Attack) + frames(Param::Hold);
        self.rate = rate;
        self.attack = frames(Param::Attack);
        self.release = frames(Param::Release).max(open.min(SHORTEST_RELEASE * rate));
        self.end = params
            .get(Param::Release)
            .map_or(f64::INFINITY, |_| open + self.release);
    }

    fn process(&mut self, signal: &mut [f32]) {
        let [up, down] = [self.attack, self.release].map(|frames| 1.0 / frames.max(1.0) as f32);
        let risen = if self.attack < 1.0 {
            1.0
        } else {
            self.age as f32 * up
        };
        let left = (self.end - self.age) as f32 * down;
        for (i, x) in signal.iter_mut().enumerate() {
            let i = i as i32 as f32;
            *x *= (risen + i * up).min(left - i * down).clamp(0.0, 1.0);
        }
        self.age += signal.len() as f64;
    }

    fn is_linear(&self) -> bool {
        true
    }

    fn silent_after(&self, input: f64) -> f64 {
        input.min(self.end / self.rate)
    }
}
