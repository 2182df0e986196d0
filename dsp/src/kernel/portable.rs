//! The inner loops in `wide`'s vectors, which become SSE2 or NEON.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array::from_fn;

use wide::{f32x4, f32x8, i32x4};

use super::scalar::{cubic, taps};
use super::{Bank, LANES};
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

pub(super) fn mix_resampled<const N: usize>(
    sides: [&[f32]; N],
    position: i64,
    step: i64,
    gains: [f32; 2],
    bus: &mut Stereo,
) {
    let mut blocks = [Block::SILENT; N];
    for (data, block) in sides.into_iter().zip(&mut blocks) {
        resample(data, position, step, block.as_chunks_mut().0);
    }
    mix([&blocks[0], &blocks[N - 1]], gains, bus);
}

pub(super) fn mix(sides: [&[f32; BLOCK]; 2], gains: [f32; 2], bus: &mut Stereo) {
    for side in 0..2 {
        let gain = f32x8::splat(gains[side]);
        let signal = sides[side].as_chunks::<8>().0;
        for (sum, x) in bus[side].as_chunks_mut::<8>().0.iter_mut().zip(signal) {
            *sum = (f32x8::from(*sum) + f32x8::from(*x) * gain).to_array();
        }
    }
}

/// Takes tiles of four frames from each lane, and turns them so that a vector is one frame.
pub(super) fn filter(bank: &mut Bank<'_>) {
    let four = |lanes: &[f32; LANES], v: usize| f32x4::from(lanes.as_chunks::<4>().0[v]);
    let filters: [Coefficients<f32x4>; LANES / 4] = from_fn(|v| Coefficients {
        feedback: from_fn(|c| four(&bank.filters.feedback[c], v)),
        output: from_fn(|c| four(&bank.filters.output[c], v)),
    });
    let mut states: [[f32x4; 2]; LANES / 4] = from_fn(|v| from_fn(|k| four(&bank.state[k], v)));
    let vectors = &mut bank.lanes.as_chunks_mut::<4>().0[..bank.filled.div_ceil(4)];
    for tile in 0..BLOCK / 4 {
        for (v, lanes) in vectors.iter_mut().enumerate() {
            let mut rows = [f32x4::ZERO; 4];
            for (row, lane) in rows.iter_mut().zip(lanes.iter()) {
                if let Some(lane) = lane {
                    *row = lane.signal.as_chunks::<4>().0[tile].into();
                }
            }
            let mut frames = f32x4::transpose(rows);
            for frame in &mut frames {
                *frame = filters[v].tick(&mut states[v], *frame);
            }
            for (row, lane) in f32x4::transpose(frames).iter().zip(lanes) {
                if let Some(lane) = lane {
                    lane.signal.as_chunks_mut::<4>().0[tile] = row.to_array();
                }
            }
        }
    }
    bank.state = from_fn(|k| from_fn(|lane| states[lane / 4][k].to_array()[lane % 4]));
}
