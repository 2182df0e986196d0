//! The inner loops in `wide`'s vectors, which become SSE2 or NEON.

use std::array::from_fn;

use wide::{f32x4, f32x8, i32x4};

use super::LANES;
use super::scalar::{cubic, taps};
use crate::filter::Coefficients;
use crate::{BLOCK, Block, Stereo};

/// Fractions keep their top 24 bits, which an `f32` holds exactly.
const FRACTION_MASK: i32 = (1 << 24) - 1;

pub(super) fn resample(data: &[f32], mut position: i64, step: i64, out: &mut [[f32; 8]]) {
    // Only the fractions are kept in a vector. They wrap where the whole part would carry.
    let mut fractions = i32x4::from(from_fn(|i| (position + step * i as i64) as i32));
    let advance = i32x4::splat(step.wrapping_mul(4) as i32);
    for out in out.as_flattened_mut().as_chunks_mut::<4>().0 {
        let row = |i: i64| f32x4::from(taps(data, position + step * i));
        let columns = f32x4::transpose([row(0), row(1), row(2), row(3)]);
        let top: i32x4 = (fractions >> 8) & i32x4::splat(FRACTION_MASK);
        let t = top.round_float() * f32x4::splat(1.0 / (1 << 24) as f32);
        *out = cubic(columns, t).to_array();
        position += step * 4;
        fractions += advance;
    }
}

pub(super) fn mix(sides: [&Block; 2], gains: [f32; 2], bus: &mut Stereo) {
    for side in 0..2 {
        let gain = f32x8::splat(gains[side]);
        let signal = sides[side].as_chunks::<8>().0;
        for (sum, x) in bus[side].as_chunks_mut::<8>().0.iter_mut().zip(signal) {
            *sum = (f32x8::from(*sum) + f32x8::from(*x) * gain).to_array();
        }
    }
}

/// Takes tiles of four frames from each lane, and turns them so that a vector is one frame.
pub(super) fn filter(
    filters: &Coefficients<[f32; LANES]>,
    state: &mut [[f32; LANES]; 2],
    signals: &mut [Option<&mut Block>; LANES],
) {
    let half = |lanes: &[f32; LANES], half: usize| f32x4::from(lanes.as_chunks::<4>().0[half]);
    let filters: [Coefficients<f32x4>; 2] = from_fn(|h| Coefficients {
        feedback: from_fn(|c| half(&filters.feedback[c], h)),
        output: from_fn(|c| half(&filters.output[c], h)),
    });
    let mut states: [[f32x4; 2]; 2] = from_fn(|h| from_fn(|k| half(&state[k], h)));
    for tile in 0..BLOCK / 4 {
        for (h, signals) in signals.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let mut rows = [f32x4::ZERO; 4];
            for (row, signal) in rows.iter_mut().zip(signals.iter()) {
                if let Some(signal) = signal {
                    *row = signal.as_chunks::<4>().0[tile].into();
                }
            }
            let mut frames = f32x4::transpose(rows);
            for frame in &mut frames {
                *frame = filters[h].tick(&mut states[h], *frame);
            }
            for (row, signal) in f32x4::transpose(frames).iter().zip(signals) {
                if let Some(signal) = signal {
                    signal.as_chunks_mut::<4>().0[tile] = row.to_array();
                }
            }
        }
    }
    *state = from_fn(|k| from_fn(|lane| states[lane / 4][k].to_array()[lane % 4]));
}
