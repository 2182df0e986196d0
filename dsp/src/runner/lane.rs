//! One channel of a graph's block, and arithmetic on it.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use fundsp::{F32x, MAX_BUFFER_SIZE, SIMD_N};
use tidal_graph::{Function, Operator, Style};

pub(super) use crate::unit::Lane;
use crate::unit::within;

/// Frames in a graph's block. It is the most that a fundsp node takes, and SuperCollider's block too.
pub(super) const LANE: usize = MAX_BUFFER_SIZE;

#[inline]
pub(super) fn frames_mut(lane: &mut Lane, frames: usize) -> &mut [f32] {
    &mut bytemuck::cast_slice_mut(lane)[..frames]
}

#[inline(always)]
pub(super) fn steady(value: f32) -> Lane {
    bytemuck::cast([value; LANE])
}

/// A straight line over a block, from `first` frames into that.
#[inline(always)]
pub(super) fn ramp([from, to]: [f32; 2], first: usize) -> Lane {
    // From a value that is not finite, there is no line.
    if from == to || !from.is_finite() {
        return steady(to);
    }
    let (slope, mut line) = ((to - from) / LANE as f32, [0.0; LANE]);
    for (frame, x) in line.iter_mut().enumerate() {
        *x = from + slope * (first as i32 + frame as i32) as f32;
    }
    bytemuck::cast(line)
}

/// Whether all of `lane` is within `loudest` of 0. By their bits, infinities and NaNs are the largest values.
#[inline(always)]
pub(super) fn is_tame(lane: &Lane, loudest: f32) -> bool {
    let mut most = 0;
    for bits in bytemuck::cast_ref::<_, [i32; LANE]>(lane) {
        most = most.max(bits & i32::MAX);
    }
    most <= loudest.to_bits() as i32
}

/// Keeps `lane` within `loudest` of 0. Gives how many of the first `frames` were not finite, and are now 0.
#[cold]
pub(super) fn tame(lane: &mut Lane, frames: usize, loudest: f32) -> u32 {
    let mut not_finite = 0;
    for (frame, x) in bytemuck::cast_mut::<_, [f32; LANE]>(lane)
        .iter_mut()
        .enumerate()
    {
        let is_finite = x.abs() < f32::INFINITY;
        not_finite += u32::from(!is_finite & ((frame as i32) < frames as i32));
        *x = within(if is_finite { *x } else { 0.0 }, -loudest, loudest);
    }
    not_finite
}

/// Keeps the first `frames` within bounds. Gives false if any of them is not finite.
#[inline]
pub(super) fn limit(lane: &mut Lane, frames: usize, [least, most]: [f32; 2]) -> bool {
    let mut is_finite = true;
    for x in frames_mut(lane, frames) {
        is_finite &= x.is_finite();
        *x = within(*x, least, most);
    }
    is_finite
}

#[inline(always)]
pub(super) fn map(lane: &Lane, function: Function, style: Style, frames: usize, out: &mut Lane) {
    match function {
        Function::Negate => each(lane, lane, out, |x, _| -x),
        Function::Abs => each(lane, lane, out, |x, _| x.abs()),
        Function::Recip => each(lane, lane, out, |x, _| x.recip()),
        Function::Sqrt => each(lane, lane, out, |x, _| x.sqrt()),
        Function::Tanh if style != Style::Own => each(lane, lane, out, |x, _| quick_tanh(x)),
        _ => map_slowly(lane, function, frames, out),
    }
}

/// Within 1e-4 of tanh: the first seven terms of its continued fraction, up to where those reach 1.
#[inline(always)]
fn quick_tanh(x: f32) -> f32 {
    let x = within(x, -4.97, 4.97);
    let xx = x * x;
    x * (135_135.0 + xx * (17_325.0 + xx * (378.0 + xx)))
        / (135_135.0 + xx * (62_370.0 + xx * (3150.0 + xx * 28.0)))
}

#[inline(never)]
fn map_slowly(lane: &Lane, function: Function, frames: usize, out: &mut Lane) {
    macro_rules! each {
        ($function:expr) => {
            zip(lane, lane, frames, out, |x, _| $function(x))
        };
    }
    match function {
        Function::Floor => each!(F32x::floor),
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
        _ => {
            let function = function.on_numbers();
            each!(|x: F32x| F32x::from(x.to_array().map(|x| function(x.into()) as f32)));
        }
    }
}

#[inline(always)]
pub(super) fn combine(
    lane: &Lane,
    operator: Operator,
    other: &Lane,
    frames: usize,
    out: &mut Lane,
) {
    match operator {
        Operator::Subtract => each(lane, other, out, |a, b| a - b),
        Operator::Divide => each(lane, other, out, |a, b| a / b),
        Operator::Above => each(lane, other, out, |a, b| f32::from(a > b)),
        _ => combine_slowly(lane, operator, other, frames, out),
    }
}

#[inline(never)]
fn combine_slowly(lane: &Lane, operator: Operator, other: &Lane, frames: usize, out: &mut Lane) {
    match operator {
        Operator::Modulo => zip(lane, other, frames, out, |a, b| a - (a / b).floor() * b),
        Operator::Power => zip(lane, other, frames, out, F32x::powf_simd),
        Operator::Min => zip(lane, other, frames, out, F32x::min),
        Operator::Max => zip(lane, other, frames, out, F32x::max),
        _ => each(lane, other, out, |a, b| {
            operator.apply(a.into(), b.into()) as f32
        }),
    }
}

/// Works out a whole block of the lane `out`, which may be one of the `inputs`.
#[inline(always)]
pub(super) fn apply<const N: usize>(
    lanes: &mut [Lane],
    inputs: [usize; N],
    out: usize,
    f: impl Fn([f32; N]) -> f32,
) {
    let lanes: &mut [[f32; LANE]] = bytemuck::cast_slice_mut(lanes);
    let (mut made, mut read) = ([0.0; LANE], [&lanes[out]; N]);
    for (read, input) in read.iter_mut().zip(inputs) {
        *read = &lanes[input];
    }
    for (frame, made) in made.iter_mut().enumerate() {
        *made = f(std::array::from_fn(|input| read[input][frame]));
    }
    lanes[out] = made;
}

/// For what is so cheap that the whole block is done, in whatever vectors the caller has.
#[inline(always)]
fn each(lane: &Lane, other: &Lane, out: &mut Lane, f: impl Fn(f32, f32) -> f32) {
    let [lane, other] = [lane, other].map(bytemuck::cast_ref::<_, [f32; LANE]>);
    for (frame, out) in bytemuck::cast_mut::<_, [f32; LANE]>(out)
        .iter_mut()
        .enumerate()
    {
        *out = f(lane[frame], other[frame]);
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
