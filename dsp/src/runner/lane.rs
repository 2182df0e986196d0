//! One channel of a graph's block, and arithmetic on it.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use fundsp::{F32x, MAX_BUFFER_SIZE, SIMD_LEN, SIMD_N};
use tidal_graph::{Function, Operator};

/// Frames in a graph's block. It is the most that a fundsp node takes, and SuperCollider's block too.
pub(super) const LANE: usize = MAX_BUFFER_SIZE;

/// Past the frames that are being made, it may hold anything.
pub(super) type Lane = [F32x; SIMD_LEN];

#[inline]
pub(super) fn frames_mut(lane: &mut Lane, frames: usize) -> &mut [f32] {
    &mut bytemuck::cast_slice_mut(lane)[..frames]
}

/// Fills `lane` with a straight line over a block, from `offset` frames into that.
#[inline]
pub(super) fn ramp(lane: &mut Lane, [from, to]: [f32; 2], offset: usize) {
    if from == to {
        *lane = [F32x::splat(to); SIMD_LEN];
    } else {
        let slope = (to - from) / LANE as f32;
        for (frame, x) in (offset as i32 + 1..).zip(frames_mut(lane, LANE)) {
            *x = from + slope * frame as f32;
        }
    }
}

/// Keeps the first `frames` within bounds. Gives false if any of them is not finite.
#[inline]
pub(super) fn limit(lane: &mut Lane, frames: usize, [least, most]: [f32; 2]) -> bool {
    let mut is_finite = true;
    for x in frames_mut(lane, frames) {
        is_finite &= x.is_finite();
        // Unlike `clamp`, these are one instruction each.
        *x = if *x > least { *x } else { least };
        *x = if *x < most { *x } else { most };
    }
    is_finite
}

pub(super) fn map(lane: &Lane, function: Function, frames: usize, out: &mut Lane) {
    macro_rules! each {
        ($function:expr) => {
            zip(lane, lane, frames, out, |x, _| $function(x))
        };
    }
    match function {
        Function::Negate => each!(|x: F32x| -x),
        Function::Abs => each!(F32x::abs),
        Function::Recip => each!(|x| F32x::ONE / x),
        Function::Floor => each!(F32x::floor),
        Function::Sqrt => each!(F32x::sqrt),
        Function::Exp => each!(F32x::exp),
        Function::Log => each!(F32x::ln),
        Function::Sin => each!(F32x::sin),
        Function::Cos => each!(F32x::cos),
        Function::Tan => each!(F32x::tan),
        Function::Asin => each!(F32x::asin),
        Function::Acos => each!(F32x::acos),
        Function::Atan => each!(F32x::atan),
        Function::Sinh => each!(F32x::sinh),
        Function::Cosh => each!(F32x::cosh),
        Function::Tanh => each!(F32x::tanh),
        Function::Signum => each!(|x: F32x| above(x, F32x::ZERO) - above(F32x::ZERO, x)),
        Function::Asinh | Function::Acosh | Function::Atanh => {
            let function = function.on_numbers();
            each!(|x: F32x| F32x::from(x.to_array().map(|x| function(x.into()) as f32)));
        }
    }
}

pub(super) fn combine(
    lane: &Lane,
    operator: Operator,
    other: &Lane,
    frames: usize,
    out: &mut Lane,
) {
    match operator {
        Operator::Add => zip(lane, other, frames, out, |a, b| a + b),
        Operator::Subtract => zip(lane, other, frames, out, |a, b| a - b),
        Operator::Multiply => zip(lane, other, frames, out, |a, b| a * b),
        Operator::Divide => zip(lane, other, frames, out, |a, b| a / b),
        Operator::Modulo => zip(lane, other, frames, out, |a, b| a - (a / b).floor() * b),
        Operator::Power => zip(lane, other, frames, out, F32x::powf_simd),
        Operator::Min => zip(lane, other, frames, out, F32x::min),
        Operator::Max => zip(lane, other, frames, out, F32x::max),
        Operator::Above => zip(lane, other, frames, out, above),
    }
}

#[inline(always)]
fn zip(lane: &Lane, other: &Lane, frames: usize, out: &mut Lane, f: impl Fn(F32x, F32x) -> F32x) {
    let pairs = lane.iter().zip(other).take(frames.div_ceil(SIMD_N));
    for (out, (&a, &b)) in out.iter_mut().zip(pairs) {
        *out = f(a, b);
    }
}

#[inline]
fn above(a: F32x, b: F32x) -> F32x {
    a.simd_gt(b) & F32x::ONE
}
