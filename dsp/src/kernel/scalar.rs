//! Resampling one frame at a time: the reference, and runs that are shorter than a vector.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::{Add, Mul, Sub};

use super::ONE_FRAME;

pub(super) fn resample(data: &[f32], position: i64, step: i64, out: &mut [f32]) {
    for (i, y) in out.iter_mut().enumerate() {
        let position = position + step * i as i64;
        let fraction = position as u32 as f32 / ONE_FRAME as f32;
        *y = cubic(taps(data, position), fraction);
    }
}

/// The frame before `position`, the one at it and the two after.
#[inline(always)]
pub(super) fn taps(data: &[f32], position: i64) -> [f32; 4] {
    let before = (position >> 32) as usize - 1;
    let taps = &data[before..before + 4];
    [taps[0], taps[1], taps[2], taps[3]]
}

/// The Catmull-Rom spline at `t` of the way from `b` to `c`, as SuperCollider interpolates.
#[inline(always)]
pub(super) fn cubic<T>([a, b, c, d]: [T; 4], t: T) -> T
where
    T: Copy + From<f32> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let half = T::from(0.5);
    let (rise, slope, next_slope) = (c - b, half * (c - a), half * (d - b));
    let lag = slope - rise;
    let cubed = lag + (next_slope - rise);
    b + t * (slope + t * (t * cubed - (lag + cubed)))
}
