//! Work on whole blocks, in forms that the compiler turns into vector instructions.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use std::array;

use super::Block;

/// Does `work` with the widest vectors that the processor has. The results are the same on all. Only
/// what is inlined gains, so the closure and what it calls must be `#[inline(always)]`.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Adds to each frame `kept` times the one before it, starting from `last`.
///
/// Frame by frame, each would wait for the last. So each first gathers the seven before it, in three
/// passes, and then eight go on at a time.
#[inline(always)]
pub(super) fn accumulate(block: &mut Block, kept: f32, last: f32) {
    block[0] += kept * last;
    let (mut padded, mut share) = ([0.0; 72], kept);
    for back in [1, 2, 4] {
        padded[8..].copy_from_slice(block);
        *block = array::from_fn(|frame| padded[8 + frame] + share * padded[8 + frame - back]);
        share *= share;
    }
    for frame in 8..block.len() {
        block[frame] += share * block[frame - 8];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accumulating_in_passes_is_a_one_pole_filter() {
        let input: Block = array::from_fn(|frame| (frame as f32 * 1.7).sin());
        let (mut block, mut last) = (input, 0.3);
        accumulate(&mut block, 0.9, last);
        for (x, y) in input.iter().zip(block) {
            last = x + 0.9 * last;
            assert!((last - y).abs() < 1e-5);
        }
    }
}
