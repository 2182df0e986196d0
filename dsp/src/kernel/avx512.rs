//! The inner loops in AVX-512. Resampling is for speeds at which sixteen positions fall within two
//! vectors.
//!
//! They earn their `unsafe` by speed: on an AMD EPYC, a voice takes four fifths of the time of the
//! AVX2 code at speed 0.92, and two thirds at speed 1.5.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::arch::x86_64::*;

use super::{Bank, LANES, ONE_FRAME};
use crate::{BLOCK, Block, Stereo};

/// Up to this step, the taps of sixteen positions span at most 32 frames.
pub(super) const LONGEST_STEP: u64 = ONE_FRAME as u64 / 100 * 186;

/// Lanes count frames in fixed point, with this many bits of fraction.
const FRACTION_BITS: u32 = 27;

#[inline]
#[target_feature(enable = "avx512f")]
fn load(frames: &[f32; 16]) -> __m512 {
    // SAFETY: the reference is to sixteen readable floats.
    unsafe { _mm512_loadu_ps(frames.as_ptr()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(frames: &mut [f32; 16], vector: __m512) {
    // SAFETY: the reference is to sixteen writable floats.
    unsafe { _mm512_storeu_ps(frames.as_mut_ptr(), vector) }
}

/// # Safety
/// Every position read must lie at least `READ_MARGIN` frames inside `data`, and the step must be
/// at most [`LONGEST_STEP`] either way.
#[target_feature(enable = "avx512f")]
pub(super) unsafe fn resample(data: &[f32], position: i64, step: i64, out: &mut [f32]) {
    let frames = out.len();
    if frames == BLOCK {
        let put =
            |at: usize, [vector]: [__m512; 1]| store(&mut out.as_chunks_mut().0[at / 16], vector);
        // SAFETY: it has this function's contract.
        return unsafe { interpolate([data], position, step, BLOCK, put) };
    }
    let put = |at: usize, [vector]: [__m512; 1]| {
        let wanted = u16::MAX >> 16_usize.saturating_sub(frames - at);
        // SAFETY: `at` is within `out`, and the mask leaves out the lanes past its end.
        unsafe { _mm512_mask_storeu_ps(out.as_mut_ptr().add(at), wanted, vector) }
    };
    // SAFETY: it has this function's contract.
    unsafe { interpolate([data], position, step, frames, put) }
}

/// # Safety
/// As for [`resample`], for a block of positions in each of `sides`.
#[target_feature(enable = "avx512f")]
pub(super) unsafe fn mix_resampled<const N: usize>(
    sides: [&[f32]; N],
    position: i64,
    step: i64,
    gains: [f32; 2],
    bus: &mut Stereo,
) {
    let put =
        |at: usize, vectors: [__m512; N]| add([vectors[0], vectors[N - 1]], gains, bus, at / 16);
    // SAFETY: it has this function's contract.
    unsafe { interpolate(sides, position, step, BLOCK, put) }
}

/// Hands `put` each sixteen frames of every side, and their place. The last may pass `frames`.
///
/// # Safety
/// As for [`resample`].
#[inline]
#[target_feature(enable = "avx512f")]
unsafe fn interpolate<const N: usize>(
    sides: [&[f32]; N],
    position: i64,
    step: i64,
    frames: usize,
    mut put: impl FnMut(usize, [__m512; N]),
) {
    let rising = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    // Lanes count from the whole frame below the lowest position.
    let (mut lowest, order) = if step < 0 {
        let falling = _mm512_sub_epi32(_mm512_set1_epi32(15), rising);
        (position + 15 * step, falling)
    } else {
        (position, rising)
    };
    let coarse = |distance: u64| _mm512_set1_epi32((distance >> (32 - FRACTION_BITS)) as i32);
    let spread = _mm512_mullo_epi32(order, coarse(step.unsigned_abs()));
    let mut at = 0;
    while at < frames {
        let offsets = _mm512_add_epi32(spread, coarse(u64::from(lowest as u32)));
        let whole = _mm512_srli_epi32::<FRACTION_BITS>(offsets);
        let fraction = _mm512_and_si512(offsets, _mm512_set1_epi32((1 << FRACTION_BITS) - 1));
        let unit = _mm512_set1_ps(1.0 / (1 << FRACTION_BITS) as f32);
        let t = _mm512_mul_ps(_mm512_cvtepi32_ps(fraction), unit);
        let mut vectors = [t; N];
        for side in 0..N {
            // SAFETY: reads from 1 frame before `lowest` to 30 after it. That is a position, or
            // backwards at most 28 frames before one, so all are within the margin.
            let run = |k: usize| unsafe {
                _mm512_loadu_ps(sides[side].as_ptr().add((lowest >> 32) as usize - 1 + k))
            };
            let taps = if step.unsigned_abs() <= ONE_FRAME as u64 {
                let tap = |k| _mm512_permutexvar_ps(whole, run(k));
                [tap(0), tap(1), tap(2), tap(3)]
            } else {
                let places = |k| _mm512_add_epi32(whole, _mm512_set1_epi32(k));
                let tap = |k| _mm512_permutex2var_ps(run(0), places(k), run(16));
                [tap(0), tap(1), tap(2), tap(3)]
            };
            vectors[side] = cubic(taps, t);
        }
        put(at, vectors);
        lowest += 16 * step;
        at += 16;
    }
}

/// A straight line from `b` to `c`, and the spline's bend away from it.
#[inline]
#[target_feature(enable = "avx512f")]
fn cubic([a, b, c, d]: [__m512; 4], t: __m512) -> __m512 {
    let all = |x| _mm512_set1_ps(x);
    let rise = _mm512_sub_ps(c, b);
    let second = _mm512_fnmadd_ps(all(2.0), b, _mm512_add_ps(a, c));
    let third = _mm512_fnmadd_ps(all(3.0), rise, _mm512_sub_ps(d, a));
    let bend = _mm512_fmadd_ps(t, third, second);
    let slope = _mm512_fmadd_ps(_mm512_fmsub_ps(t, all(0.5), all(0.5)), bend, rise);
    _mm512_fmadd_ps(t, slope, b)
}

/// Adds to the vector of `bus` that has this `number`.
#[inline]
#[target_feature(enable = "avx512f")]
fn add(vectors: [__m512; 2], gains: [f32; 2], bus: &mut Stereo, number: usize) {
    for side in 0..2 {
        let (sum, gain) = (&mut bus[side].as_chunks_mut().0[number], gains[side]);
        store(
            sum,
            _mm512_fmadd_ps(vectors[side], _mm512_set1_ps(gain), load(sum)),
        );
    }
}

#[target_feature(enable = "avx512f")]
pub(super) fn mix([left, right]: [&[f32; BLOCK]; 2], gains: [f32; 2], bus: &mut Stereo) {
    for number in 0..BLOCK / 16 {
        let vectors = [
            load(&left.as_chunks().0[number]),
            load(&right.as_chunks().0[number]),
        ];
        add(vectors, gains, bus, number);
    }
}

/// Takes tiles of sixteen frames from each lane, and turns them so that a vector is one frame.
///
/// Its arithmetic is that of the AVX2 form to the bit, since a voice may move between the two.
#[target_feature(enable = "avx512f")]
pub(super) fn filter(bank: &mut Bank<'_>) {
    let ([f0, f1, f2], [o0, o1, o2]) = (&bank.filters.feedback, &bank.filters.output);
    let (f0, f1, f2) = (load(f0), load(f1), load(f2));
    let (o0, o1, o2) = (load(o0), load(o1), load(o2));
    let (mut band, mut low) = (load(&bank.state[0]), load(&bank.state[1]));
    let mut spare = Block::SILENT;
    let rows = bank.rows(&mut spare);
    for at in (0..BLOCK).step_by(16) {
        let mut tile = [band; LANES];
        for i in 0..LANES {
            // SAFETY: each row points to a whole block, and `at + 16` is at most its length.
            tile[i] = unsafe { _mm512_loadu_ps(rows[i].add(at)) };
        }
        // SAFETY: this function has the feature.
        unsafe { transpose(&mut tile) };
        for frame in &mut tile {
            let x = *frame;
            let high = _mm512_sub_ps(x, low);
            *frame = _mm512_fmadd_ps(o2, low, _mm512_fmadd_ps(o1, band, _mm512_mul_ps(o0, x)));
            low = _mm512_fmadd_ps(f2, high, _mm512_fmadd_ps(f1, band, low));
            band = _mm512_fmadd_ps(f1, high, _mm512_mul_ps(f0, band));
        }
        // SAFETY: this function has the feature.
        unsafe { transpose(&mut tile) };
        for i in 0..LANES {
            // SAFETY: as for the loads, and the blocks are borrowed mutably.
            unsafe { _mm512_storeu_ps(rows[i].add(at), tile[i]) };
        }
    }
    store(&mut bank.state[0], band);
    store(&mut bank.state[1], low);
}

/// Turns each 4 × 4 square of the matrix, and then moves the squares.
///
/// # Safety
/// The processor must have AVX-512F. A `target_feature` would forbid the inlining, without which
/// the tile does not stay in registers.
#[inline(always)]
unsafe fn transpose(tile: &mut [__m512; 16]) {
    // SAFETY: the caller vouches for the feature.
    unsafe {
        for rows in tile.as_chunks_mut::<4>().0 {
            let [a, b, c, d] = *rows;
            let (ab_low, ab_high) = (_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b));
            let (cd_low, cd_high) = (_mm512_unpacklo_ps(c, d), _mm512_unpackhi_ps(c, d));
            *rows = [
                _mm512_shuffle_ps::<0x44>(ab_low, cd_low),
                _mm512_shuffle_ps::<0xEE>(ab_low, cd_low),
                _mm512_shuffle_ps::<0x44>(ab_high, cd_high),
                _mm512_shuffle_ps::<0xEE>(ab_high, cd_high),
            ];
        }
        for i in 0..4 {
            let [a, b, c, d] = [tile[i], tile[i + 4], tile[i + 8], tile[i + 12]];
            let ab_even = _mm512_shuffle_f32x4::<0x88>(a, b);
            let ab_odd = _mm512_shuffle_f32x4::<0xDD>(a, b);
            let cd_even = _mm512_shuffle_f32x4::<0x88>(c, d);
            let cd_odd = _mm512_shuffle_f32x4::<0xDD>(c, d);
            tile[i] = _mm512_shuffle_f32x4::<0x88>(ab_even, cd_even);
            tile[i + 4] = _mm512_shuffle_f32x4::<0x88>(ab_odd, cd_odd);
            tile[i + 8] = _mm512_shuffle_f32x4::<0xDD>(ab_even, cd_even);
            tile[i + 12] = _mm512_shuffle_f32x4::<0xDD>(ab_odd, cd_odd);
        }
    }
}
