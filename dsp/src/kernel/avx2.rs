//! The inner loops in AVX2 and FMA.
//!
//! They earn their `unsafe` by speed: on an AMD EPYC, resampling and mixing a voice at speed 0.92
//! takes under a third of the time of the portable code, and with a filter two fifths.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::arch::x86_64::*;

use super::{Bank, LANES, ONE_FRAME, Scaled};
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
#[target_feature(enable = "avx2,fma")]
pub(super) unsafe fn resample(data: &[f32], position: i64, step: i64, out: &mut [[f32; 8]]) {
    let vectors = out.len();
    let put = |at: usize, [vector]: [__m256; 1]| store(&mut out[at], vector);
    // SAFETY: it has this function's contract.
    unsafe { interpolate([data], position, step, vectors, put) }
}

/// # Safety
/// As for [`resample`], for a block of positions in each of `sides`.
#[target_feature(enable = "avx2,fma")]
pub(super) unsafe fn mix_resampled<const N: usize>(
    sides: [&[f32]; N],
    position: i64,
    step: i64,
    gains: [f32; 2],
    bus: &mut Stereo,
) {
    let put = |at: usize, vectors: [__m256; N]| {
        for side in 0..2 {
            let sum = &mut bus[side].as_chunks_mut::<8>().0[at];
            let gain = _mm256_set1_ps(gains[side]);
            store(sum, _mm256_fmadd_ps(vectors[side % N], gain, load(sum)));
        }
    };
    // SAFETY: it has this function's contract.
    unsafe { interpolate(sides, position, step, BLOCK / 8, put) }
}

/// Hands `put` so many `vectors` of every side, each with its number.
///
/// # Safety
/// As for [`resample`].
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn interpolate<const N: usize>(
    sides: [&[f32]; N],
    position: i64,
    step: i64,
    vectors: usize,
    put: impl FnMut(usize, [__m256; N]),
) {
    // SAFETY: all have this function's contract.
    unsafe {
        if (ONE_FRAME / 8 * 7..=ONE_FRAME).contains(&step) {
            interpolate_near_one(sides, position, step, vectors, put);
        } else if step.unsigned_abs() <= ONE_FRAME as u64 {
            interpolate_slow(sides, position, step, vectors, put);
        } else {
            interpolate_fast(sides, position, step, vectors, put);
        }
    }
}

/// For speeds from 7/8 to 1, which 44.1 kHz samples have at 48 kHz. Eight positions then fall less
/// than a frame behind eight frames in a row, so each tap is a choice between two loads.
///
/// # Safety
/// As for [`resample`].
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn interpolate_near_one<const N: usize>(
    sides: [&[f32]; N],
    mut position: i64,
    step: i64,
    vectors: usize,
    mut put: impl FnMut(usize, [__m256; N]),
) {
    // Each lane's fraction, less a half so that it has a sign. It is high enough to be above its limit
    // only if it has wrapped, and so lost a frame.
    let order = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let gains = _mm256_mullo_epi32(order, _mm256_set1_epi32(step as i32));
    let limits = _mm256_add_epi32(gains, _mm256_set1_epi32(i32::MAX));
    let mut fractions = _mm256_add_epi32(gains, _mm256_set1_epi32(position as i32 ^ i32::MIN));
    for at in 0..vectors {
        let has_lost = _mm256_castsi256_ps(_mm256_cmpgt_epi32(fractions, limits));
        let t = _mm256_fmadd_ps(
            _mm256_cvtepi32_ps(fractions),
            _mm256_set1_ps(1.0 / ONE_FRAME as f32),
            _mm256_set1_ps(0.5),
        );
        let mut out = [t; N];
        for side in 0..N {
            let first = (position >> 32) as usize - 2;
            // SAFETY: reads from 2 frames before a position to 9 after it, within the margin.
            let run = |k: usize| unsafe { _mm256_loadu_ps(sides[side].as_ptr().add(first + k)) };
            let tap = |k| _mm256_blendv_ps(run(k + 1), run(k), has_lost);
            out[side] = cubic([tap(0), tap(1), tap(2), tap(3)], t);
        }
        put(at, out);
        position += 8 * step;
        fractions = _mm256_add_epi32(fractions, _mm256_set1_epi32((8 * step) as i32));
    }
}

/// For speeds up to 1, where eight positions fall within eight frames: each tap is one load and
/// one permutation.
///
/// # Safety
/// As for [`resample`].
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn interpolate_slow<const N: usize>(
    sides: [&[f32]; N],
    position: i64,
    step: i64,
    vectors: usize,
    mut put: impl FnMut(usize, [__m256; N]),
) {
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
    for at in 0..vectors {
        let offsets = _mm256_add_epi32(spread, _mm256_set1_epi32((lowest as u32 >> 4) as i32));
        let whole = _mm256_srli_epi32::<28>(offsets);
        let fraction = _mm256_and_si256(offsets, _mm256_set1_epi32((1 << 28) - 1));
        let t = _mm256_mul_ps(
            _mm256_cvtepi32_ps(fraction),
            _mm256_set1_ps(1.0 / (1 << 28) as f32),
        );
        let mut out = [t; N];
        for side in 0..N {
            let tap = |k: usize| {
                let first = (lowest >> 32) as usize - 1 + k;
                // SAFETY: reads from 1 frame before a position to 9 after it, within the margin.
                let run = unsafe { _mm256_loadu_ps(sides[side].as_ptr().add(first)) };
                _mm256_permutevar8x32_ps(run, whole)
            };
            out[side] = cubic([tap(0), tap(1), tap(2), tap(3)], t);
        }
        put(at, out);
        lowest += 8 * step;
    }
}

/// For any speed: loads the four taps of each position, and transposes them.
///
/// # Safety
/// As for [`resample`].
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn interpolate_fast<const N: usize>(
    sides: [&[f32]; N],
    mut position: i64,
    step: i64,
    vectors: usize,
    mut put: impl FnMut(usize, [__m256; N]),
) {
    let order = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let spread = _mm256_mullo_epi32(order, _mm256_set1_epi32(step as i32));
    let mut fraction = _mm256_add_epi32(spread, _mm256_set1_epi32(position as i32));
    for at in 0..vectors {
        let top = _mm256_cvtepi32_ps(_mm256_srli_epi32::<8>(fraction));
        let t = _mm256_mul_ps(top, _mm256_set1_ps(1.0 / (1 << 24) as f32));
        let before = |i: i64| ((position + i * step) >> 32) as usize - 1;
        let mut out = [t; N];
        for side in 0..N {
            let data = sides[side].as_ptr();
            // SAFETY: reads from 1 frame before a position to 2 after it, within the margin.
            let pair = |i: i64| unsafe {
                _mm256_loadu2_m128(data.add(before(i + 4)), data.add(before(i)))
            };
            out[side] = cubic(transpose_halves([pair(0), pair(1), pair(2), pair(3)]), t);
        }
        put(at, out);
        position += 8 * step;
        fraction = _mm256_add_epi32(fraction, _mm256_set1_epi32((8 * step) as i32));
    }
}

/// A straight line from `b` to `c`, and the spline's bend away from it.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn cubic([a, b, c, d]: [__m256; 4], t: __m256) -> __m256 {
    let all = |x| _mm256_set1_ps(x);
    let rise = _mm256_sub_ps(c, b);
    let second = _mm256_fnmadd_ps(all(2.0), b, _mm256_add_ps(a, c));
    let third = _mm256_fnmadd_ps(all(3.0), rise, _mm256_sub_ps(d, a));
    let bend = _mm256_fmadd_ps(t, third, second);
    let slope = _mm256_fmadd_ps(_mm256_fmsub_ps(t, all(0.5), all(0.5)), bend, rise);
    _mm256_fmadd_ps(t, slope, b)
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
pub(super) fn mix(sides: [&[f32; BLOCK]; 2], gains: [f32; 2], bus: &mut Stereo) {
    for side in 0..2 {
        let gain = _mm256_set1_ps(gains[side]);
        let signal = sides[side].as_chunks::<8>().0;
        for (sum, x) in bus[side].as_chunks_mut::<8>().0.iter_mut().zip(signal) {
            store(sum, _mm256_fmadd_ps(load(x), gain, load(sum)));
        }
    }
}

/// The sums stay in registers from one of `signals` to the next.
#[target_feature(enable = "avx2,fma")]
pub(super) fn mix_all(signals: &[Scaled<'_>], bus: &mut Stereo) {
    const VECTORS: usize = 8;
    for (side, bus) in bus.iter_mut().enumerate() {
        for (part, bus) in bus
            .as_chunks_mut::<8>()
            .0
            .chunks_exact_mut(VECTORS)
            .enumerate()
        {
            let mut sums = [_mm256_setzero_ps(); VECTORS];
            for i in 0..VECTORS {
                sums[i] = load(&bus[i]);
            }
            for (sides, gains) in signals {
                let signal = &sides[side].as_chunks::<8>().0[part * VECTORS..][..VECTORS];
                for i in 0..VECTORS {
                    sums[i] =
                        _mm256_fmadd_ps(load(&signal[i]), _mm256_set1_ps(gains[side]), sums[i]);
                }
            }
            for i in 0..VECTORS {
                store(&mut bus[i], sums[i]);
            }
        }
    }
}

/// Takes tiles of four frames from each lane, and turns them so that a vector is one frame.
///
/// Each frame waits for the one before, so a second vector of lanes runs almost for nothing.
#[target_feature(enable = "avx2,fma")]
pub(super) fn filter<const VECTORS: usize>(bank: &mut Bank<'_>) {
    let mut spare = Block::SILENT;
    let rows = bank.rows(&mut spare);
    let eight = |lanes: &[f32; LANES], v: usize| load(&lanes.as_chunks().0[v]);
    let mut states = [[_mm256_setzero_ps(); 2]; VECTORS];
    for (v, state) in states.iter_mut().enumerate() {
        *state = [eight(&bank.state[0], v), eight(&bank.state[1], v)];
    }
    let ([f0, f1, f2], [o0, o1, o2]) = (&bank.filters.feedback, &bank.filters.output);
    for tile in 0..BLOCK / 4 {
        for (v, [band, low]) in states.iter_mut().enumerate() {
            // SAFETY: each row points to a whole block, which the tile lies in.
            let place = |i: usize| unsafe { rows[8 * v + i].add(4 * tile) };
            // SAFETY: each place has four floats.
            let pair = |i: usize| unsafe { _mm256_loadu2_m128(place(i + 4), place(i)) };
            let mut frames = transpose_halves([pair(0), pair(1), pair(2), pair(3)]);
            let (f0, f1, f2) = (eight(f0, v), eight(f1, v), eight(f2, v));
            let (o0, o1, o2) = (eight(o0, v), eight(o1, v), eight(o2, v));
            for frame in &mut frames {
                let x = *frame;
                let high = _mm256_sub_ps(x, *low);
                *frame =
                    _mm256_fmadd_ps(o2, *low, _mm256_fmadd_ps(o1, *band, _mm256_mul_ps(o0, x)));
                *low = _mm256_fmadd_ps(f2, high, _mm256_fmadd_ps(f1, *band, *low));
                *band = _mm256_fmadd_ps(f1, high, _mm256_mul_ps(f0, *band));
            }
            let pairs = transpose_halves(frames);
            // SAFETY: as for the loads, and the blocks are borrowed mutably.
            let put = |i: usize| unsafe { _mm256_storeu2_m128(place(i + 4), place(i), pairs[i]) };
            for i in 0..4 {
                put(i);
            }
        }
    }
    for (v, state) in states.into_iter().enumerate() {
        for (lanes, vector) in bank.state.iter_mut().zip(state) {
            store(&mut lanes.as_chunks_mut().0[v], vector);
        }
    }
}
