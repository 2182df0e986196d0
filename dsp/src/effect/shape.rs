//! `shape`: a soft clipper that keeps full scale where it is.

use super::{Effect, Stage};
use crate::{Param, Params};

/// At 1 the curve would be a step, and silence would divide by zero.
const HARDEST: f64 = 0.9999;

struct Shape {
    drive: f32,
}

pub(super) fn build(params: &Params, _rate: f64) -> Option<Stage> {
    let shape = params.get(Param::Shape)?.clamp(0.0, HARDEST);
    let drive = (2.0 * shape / (1.0 - shape)) as f32;
    Some(Stage::Effect(Box::new(Shape { drive })))
}

impl Effect for Shape {
    fn process(&mut self, _side: usize, signal: &mut [f32]) {
        for x in signal {
            *x = (1.0 + self.drive) * *x / (1.0 + self.drive * x.abs());
        }
    }

    fn is_linear(&self) -> bool {
        false
    }
}
