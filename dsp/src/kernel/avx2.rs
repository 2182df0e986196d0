//! The inner loops in AVX2 and FMA.
//!
//! They earn their `unsafe` by speed: on an AMD EPYC, resampling and mixing a voice at speed 0.92
//! takes under a third of the time of the portable code, and with a filter two fifths.

use std::arch::x86_64::*;

use super::{LANES, ONE_FRAME};
use crate::filter::Coefficients;
use crate::{BLOCK, Block, Stereo};

#[inline]
#[target_feature(enable = "avx2,fma")]
fn load(frames: &[f32; 8]) -> __m256 {
    // SAFETY: the reference is to eight readable floats.
    unsafe { _mm256_loadu_ps(frames.as_ptr()) }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn store(frames: &mut [f32; 8], vector: __m256) {
    // SAFETY: the reference is to eight writable floats.
    unsafe { _mm256_storeu_ps(frames.as_mut_ptr(), vector) }
}

/// # Safety
/// Every position read must lie at least `READ_MARGIN` frames inside `data`.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(super) unsafe fn resample(data: &[f32], position: i64, step: i64, out: &mut [[f32; 8]]) {
    // SAFETY: both have this function's contract.
    unsafe {
        if step.unsigned_abs() <= ONE_FRAME as u64 {
            resample_slow(data, position, step, out);
        } else {
            resample_fast(data, position, step, out);
        }
    }
}

/// For speeds up to 1, where eight positions fall within eight frames: each tap is one load and
/// one permutation.
///
/// # Safety
/// As for [`resample`].
#[target_feature(enable = "avx2,fma")]
unsafe fn resample_slow(data: &[f32], position: i64, step: i64, out: &mut [[f32; 8]]) {
    // Lanes count from the whole frame below the lowest position, with 28 bits of fraction.
    let (mut lowest, order) = if step < 0 {
        (
            position + 7 * step,
            _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0),
        )
    } else {
        (position, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7))
    };
    let spread = _mm256_mullo_epi32(order, _mm256_set1_epi32((step.abs() >> 4) as i32));
    for out in out {
        let offsets = _mm256_add_epi32(spread, _mm256_set1_epi32((lowest as u32 >> 4) as i32));
        let whole = _mm256_srli_epi32::<28>(offsets);
        let fraction = _mm256_and_si256(offsets, _mm256_set1_epi32((1 << 28) - 1));
        let t = _mm256_mul_ps(
            _mm256_cvtepi32_ps(fraction),
            _mm256_set1_ps(1.0 / (1 << 28) as f32),
        );
        let tap = |k: usize| {
            // SAFETY: reads from 1 frame before a position to 9 after it, within the margin.
            let run =
                unsafe { _mm256_loadu_ps(data.as_ptr().add((lowest >> 32) as usize - 1 + k)) };
            _mm256_permutevar8x32_ps(run, whole)
        };
        store(out, cubic([tap(0), tap(1), tap(2), tap(3)], t));
        lowest += 8 * step;
    }
}

/// For any speed: loads the four taps of each position, and transposes them.
///
/// # Safety
/// As for [`resample`].
#[target_feature(enable = "avx2,fma")]
unsafe fn resample_fast(data: &[f32], mut position: i64, step: i64, out: &mut [[f32; 8]]) {
    let order = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let spread = _mm256_mullo_epi32(order, _mm256_set1_epi32(step as i32));
    for out in out {
        let fraction = _mm256_add_epi32(spread, _mm256_set1_epi32(position as i32));
        let top = _mm256_cvtepi32_ps(_mm256_srli_epi32::<8>(fraction));
        let t = _mm256_mul_ps(top, _mm256_set1_ps(1.0 / (1 << 24) as f32));
        let pair = |i: i64| {
            let before = |i: i64| ((position + i * step) >> 32) as usize - 1;
            // SAFETY: reads from 1 frame before a position to 2 after it, within the margin.
            unsafe {
                _mm256_loadu2_m128(
                    data.as_ptr().add(before(i + 4)),
                    data.as_ptr().add(before(i)),
                )
            }
        };
        store(
            out,
            cubic(transpose_halves([pair(0), pair(1), pair(2), pair(3)]), t),
        );
        position += 8 * step;
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn cubic([a, b, c, d]: [__m256; 4], t: __m256) -> __m256 {
    let half = _mm256_set1_ps(0.5);
    let (rise, across) = (_mm256_sub_ps(c, b), _mm256_sub_ps(c, a));
    let lag = _mm256_fmsub_ps(half, across, rise);
    let cubed = _mm256_add_ps(lag, _mm256_fmsub_ps(half, _mm256_sub_ps(d, b), rise));
    // b + t·rise + t(t − 1)(t·cubed − lag): a straight line, and the spline's bend away from it.
    let bend = _mm256_fmsub_ps(t, cubed, lag);
    _mm256_fmadd_ps(_mm256_fmsub_ps(t, t, t), bend, _mm256_fmadd_ps(t, rise, b))
}

/// Transposes the 4 × 4 matrix in the low halves, and the one in the high halves.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn transpose_halves([a, b, c, d]: [__m256; 4]) -> [__m256; 4] {
    let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
    let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
    [
        _mm256_shuffle_ps::<0x44>(ab_low, cd_low),
        _mm256_shuffle_ps::<0xEE>(ab_low, cd_low),
        _mm256_shuffle_ps::<0x44>(ab_high, cd_high),
        _mm256_shuffle_ps::<0xEE>(ab_high, cd_high),
    ]
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn mix(sides: [&Block; 2], gains: [f32; 2], bus: &mut Stereo) {
    for side in 0..2 {
        let gain = _mm256_set1_ps(gains[side]);
        let signal = sides[side].as_chunks::<8>().0;
        for (sum, x) in bus[side].as_chunks_mut::<8>().0.iter_mut().zip(signal) {
            store(sum, _mm256_fmadd_ps(load(x), gain, load(sum)));
        }
    }
}

/// Takes tiles of four frames from each lane, and turns them so that a vector is one frame.
#[target_feature(enable = "avx2,fma")]
pub(super) fn filter(
    filters: &Coefficients<[f32; LANES]>,
    state: &mut [[f32; LANES]; 2],
    signals: &mut [Option<&mut Block>; LANES],
) {
    // Absent lanes share a block. Their coefficients are zero, so it stays silent.
    let mut spare = Block::SILENT;
    let mut rows = [spare.as_mut_ptr(); LANES];
    for (row, signal) in rows.iter_mut().zip(signals) {
        if let Some(signal) = signal {
            *row = signal.as_mut_ptr();
        }
    }
    let Coefficients {
        feedback: [f0, f1, f2],
        output: [o0, o1, o2],
    } = filters;
    let (f0, f1, f2) = (load(f0), load(f1), load(f2));
    let (o0, o1, o2) = (load(o0), load(o1), load(o2));
    let (mut band, mut low) = (load(&state[0]), load(&state[1]));
    for at in (0..BLOCK).step_by(4) {
        // SAFETY: each row points to a whole block, and `at + 4` is at most its length.
        let pair = |i: usize| unsafe { _mm256_loadu2_m128(rows[i + 4].add(at), rows[i].add(at)) };
        let mut frames = transpose_halves([pair(0), pair(1), pair(2), pair(3)]);
        for frame in &mut frames {
            let x = *frame;
            let high = _mm256_sub_ps(x, low);
            *frame = _mm256_fmadd_ps(o2, low, _mm256_fmadd_ps(o1, band, _mm256_mul_ps(o0, x)));
            low = _mm256_fmadd_ps(f2, high, _mm256_fmadd_ps(f1, band, low));
            band = _mm256_fmadd_ps(f1, high, _mm256_mul_ps(f0, band));
        }
        for (i, pair) in transpose_halves(frames).into_iter().enumerate() {
            // SAFETY: as for the loads, and the blocks are borrowed mutably.
            unsafe { _mm256_storeu2_m128(rows[i + 4].add(at), rows[i].add(at), pair) };
        }
    }
    store(&mut state[0], band);
    store(&mut state[1], low);
}
