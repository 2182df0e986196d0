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
/// Frame by frame, each would wait for the last. So eight at a time are weighted sums of those before them.
/// The whole block must be finite.
#[inline(always)]
pub(super) fn accumulate(block: &mut Block, kept: f32, mut last: f32) {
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

#[cfg(test)]
mod tests {
    use super::*;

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
