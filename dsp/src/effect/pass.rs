//! `lpf` and `hpf`.

use super::Stage;
use crate::filter::{Coefficients, HIGHEST};
use crate::{Param, Params};

/// A cutoff at the top of the spectrum lets everything through, where SuperDirt falls silent.
pub(super) fn low(params: &Params, rate: f64) -> Option<Stage> {
    let hz = params
        .get(Param::Cutoff)
        .filter(|hz| hz.abs() < HIGHEST * rate)?;
    let q = quality(params.or(Param::Resonance, 0.0));
    Some(Stage::filter(Coefficients::low_pass(hz, q, rate)))
}

pub(super) fn high(params: &Params, rate: f64) -> Option<Stage> {
    let hz = params.get(Param::Hcutoff)?;
    let q = quality(params.or(Param::Hresonance, 0.0));
    Some(Stage::filter(Coefficients::high_pass(hz, q, rate)))
}

fn quality(resonance: f64) -> f64 {
    1000_f64.powf(resonance.clamp(0.0, 1.0))
}
