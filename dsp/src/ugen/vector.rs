//! Work on whole blocks, in forms that the compiler turns into vector instructions.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use std::array;
use std::f32::consts::{LN_2, LOG2_E};

use crate::unit::ROUNDER;

/// Adds to each frame `kept` times the one before it, starting from `last`.
///
/// Frame by frame, each would wait for the last. So eight at a time are weighted sums of those before them.
/// The whole block must be finite.
#[inline(always)]
pub(super) fn accumulate<const N: usize>(block: &mut [f32; N], kept: f32, mut last: f32) {
    // The powers of `kept` from 0 to 8, after seven zeros.
    let mut powers = [0.0; 16];
    powers[7] = 1.0;
    for place in 8..16 {
        powers[place] = kept * powers[place - 1];
    }
    for eight in block.as_chunks_mut::<8>().0 {
        let mut sums = [0.0; 8];
        for (frame, x) in eight.iter().enumerate() {
            sums = array::from_fn(|it| sums[it] + x * powers[7 + it - frame]);
        }
        *eight = array::from_fn(|it| sums[it] + last * powers[8 + it]);
        last = sums[7] + last * powers[15];
    }
}

/// Within 5 parts in a million of `exp`, from −87 to 87. Past those it stays the same.
#[inline(always)]
pub(super) fn quick_exp(x: f32) -> f32 {
    let x = x.clamp(-87.0, 87.0);
    let octaves = x * LOG2_E + ROUNDER;
    let rest = x - (octaves - ROUNDER) * LN_2;
    let terms = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    let series = terms
        .iter()
        .fold(1.0 / 720.0, |sum, term| sum * rest + term);
    series * f32::from_bits(octaves.to_bits().wrapping_add(127) << 23)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ugen::Block;

    #[test]
    fn the_quick_exponential_is_close() {
        for x in (-870..=870).map(|tenths| tenths as f32 / 10.0) {
            assert!((quick_exp(x) / x.exp() - 1.0).abs() < 5e-6, "{x}");
        }
    }

    #[test]
    fn accumulating_in_eights_is_a_one_pole_filter() {
        let input: Block = array::from_fn(|frame| (frame as f32 * 1.7).sin());
        let (mut block, mut last) = (input, 0.3);
        accumulate(&mut block, 0.9, last);
        for (x, y) in input.iter().zip(block) {
            last = x + 0.9 * last;
            assert!((last - y).abs() < 1e-5);
        }
    }
}
