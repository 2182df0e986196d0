//! `crush` and `coarse`: fewer bits and fewer samples.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use super::{Effect, Setting, Stage};
use crate::{Param, Params};

#[derive(Clone, Default)]
struct Crush {
    /// Steps between 0 and full scale.
    steps: f32,
}

pub(super) fn crush(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Crush)?;
    Some(Stage::effect(Crush::default(), params, setting))
}

impl Effect for Crush {
    fn tune(&mut self, params: &Params, _: Setting) {
        self.steps = (params.or(Param::Crush, 0.0).clamp(-8.0, 32.0) - 1.0).exp2() as f32;
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            *x = (*x * self.steps + 0.5).floor() / self.steps;
        }
    }
}

#[derive(Clone, Default)]
struct Coarse {
    /// Frames from one sample to the next. It may be fractional.
    period: f64,
    /// Frames until the next one.
    wait: f64,
    held: f32,
}

pub(super) fn coarse(params: &Params, setting: Setting) -> Option<Stage> {
    (params.get(Param::Coarse)? > 1.0 || params.follows(Param::Coarse))
        .then(|| Stage::effect(Coarse::default(), params, setting))
}

impl Effect for Coarse {
    fn tune(&mut self, params: &Params, _: Setting) {
        self.period = params.or(Param::Coarse, 0.0).max(1.0);
        self.wait = self.wait.min(self.period);
    }

    fn process(&mut self, signal: &mut [f32]) {
        for x in signal {
            if self.wait <= 0.0 {
                self.held = *x;
                self.wait += self.period;
            }
            self.wait -= 1.0;
            *x = self.held;
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}
