//! `lpf`, `hpf`, `bpf` and `djf`.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use super::{Setting, Stage, share};
use crate::filter::{Coefficients, HIGHEST};
use crate::{Param, Params};

/// The Q at full resonance, and the most that `bandq` gives.
const SHARPEST: f64 = 1000.0;

/// A cutoff at the top of the spectrum lets everything through, where SuperDirt falls silent.
pub(super) fn low(params: &Params, setting: Setting) -> Option<Stage> {
    let hz = params.get(Param::Cutoff)?;
    (hz.abs() < HIGHEST * setting.rate || params.follows(Param::Cutoff))
        .then(|| Stage::filter(design_low, params, setting))
}

fn design_low(params: &Params, rate: f64) -> Coefficients {
    let hz = params.or(Param::Cutoff, 0.0).abs();
    let mut filter = Coefficients::low_pass(hz, quality(params, Param::Resonance), rate);
    // A cutoff that a bus takes to the top fades the filter out.
    let open = ((hz / rate - HIGHEST) / (0.5 - HIGHEST)).clamp(0.0, 1.0) as f32;
    filter.output = filter.output.map(|weight| weight * (1.0 - open));
    filter.output[0] += open;
    filter
}

pub(super) fn high(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Hcutoff)?;
    let design = |params: &Params, rate| {
        let hz = params.or(Param::Hcutoff, 0.0);
        Coefficients::high_pass(hz, quality(params, Param::Hresonance), rate)
    };
    Some(Stage::filter(design, params, setting))
}

pub(super) fn band(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Bandf)?;
    let design = |params: &Params, rate| {
        let q = params.or(Param::Bandq, 0.0).clamp(1.0, SHARPEST);
        Coefficients::band_pass(params.or(Param::Bandf, 0.0).max(0.0), q, q, rate)
    };
    Some(Stage::filter(design, params, setting))
}

pub(super) fn dj_low(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Djf)?;
    let design = |params: &Params, rate| Coefficients::low_pass(dj_hz(params, 0.0), 1.0, rate);
    Some(Stage::filter(design, params, setting))
}

pub(super) fn dj_high(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Djf)?;
    let design = |params: &Params, rate| Coefficients::high_pass(dj_hz(params, 0.5), 1.0, rate);
    Some(Stage::filter(design, params, setting))
}

/// From 20 Hz to 10 kHz, over the half of `djf`'s range that begins at `from`.
fn dj_hz(params: &Params, from: f64) -> f64 {
    20.0 * 500_f64.powf((2.0 * (share(params, Param::Djf) - from)).clamp(0.0, 1.0))
}

fn quality(params: &Params, resonance: Param) -> f64 {
    SHARPEST.powf(share(params, resonance))
}
