//! The inner loops: resampling, filtering and mixing.
//!
//! Each has a portable vector form and, for x86-64, forms in AVX2 and AVX-512 that are chosen at run
//! time. All are tested against plain scalar code. They agree to rounding, not to the bit.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bank;
mod portable;
mod scalar;
#[cfg(test)]
mod tests;

use crate::{BLOCK, Block, Stereo};
pub(crate) use bank::Bank;
use bank::LANES;

/// Positions in a sample are fixed-point numbers with 32 bits of fraction. This is 1.
pub const ONE_FRAME: i64 = 1 << 32;

/// Frames that must exist on either side of a position given to [`Kernel::resample`].
pub const READ_MARGIN: usize = 32;

/// The left and the right of a signal, and the gain of each.
pub(crate) type Scaled<'a> = ([&'a Block; 2], [f32; 2]);

/// A choice of instructions for the inner loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Instructions);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    Portable,
    /// Made only once the processor is known to have AVX2 and FMA.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// Made only once it is known to have AVX-512F as well.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Kernel {
    /// Vector code that runs on any processor.
    const PORTABLE: Self = Self(Instructions::Portable);

    /// The fastest that this processor can run.
    pub fn fastest() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// All that this processor can run, slowest first.
    fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let faster = {
            let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
            // Processors from before VBMI slow their clock for 512-bit arithmetic.
            let avx512 =
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vbmi");
            [
                avx2.then_some(Instructions::Avx2),
                (avx2 && avx512).then_some(Instructions::Avx512),
            ]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let faster: [Option<Instructions>; 0] = [];
        std::iter::once(Self::PORTABLE).chain(faster.into_iter().flatten().map(Self))
    }

    /// Fills `out` from `data` with cubic interpolation, from `position` on in steps of `step`.
    ///
    /// Both count in [`ONE_FRAME`], and `step` may be negative. If any position is within
    /// [`READ_MARGIN`] of an end of `data`, the result is silence.
    #[inline(always)]
    pub fn resample(self, data: &[f32], position: i64, step: i64, out: &mut [f32]) {
        if !is_inside(data.len(), position, step, out.len()) {
            return out.fill(0.0);
        }
        if is_on_frames(position, step) {
            return out.copy_from_slice(&data[(position >> 32) as usize..][..out.len()]);
        }
        #[cfg(target_arch = "x86_64")]
        if self.0 == Instructions::Avx512 && step.unsigned_abs() <= avx512::LONGEST_STEP {
            // SAFETY: the processor has the features, and the margins were checked above.
            return unsafe { avx512::resample(data, position, step, out) };
        }
        // SAFETY: the margins were checked above.
        unsafe { self.resample_in_eights(data, position, step, out) }
    }

    /// # Safety
    /// Every position must lie at least [`READ_MARGIN`] frames inside `data`.
    unsafe fn resample_in_eights(self, data: &[f32], position: i64, step: i64, out: &mut [f32]) {
        let vectors = |position: i64, out: &mut [f32]| {
            let out = out.as_chunks_mut::<8>().0;
            match self.0 {
                Instructions::Portable => portable::resample(data, position, step, out),
                // SAFETY: the processor has the features, and the caller vouches for the margins.
                #[cfg(target_arch = "x86_64")]
                _ => unsafe { avx2::resample(data, position, step, out) },
            }
        };
        let Some(last_vector) = out.len().checked_sub(8) else {
            return scalar::resample(data, position, step, out);
        };
        vectors(position, out);
        // Frames that do not fill a vector are made by one that overlaps the one before.
        if !out.len().is_multiple_of(8) {
            vectors(
                position + step * last_vector as i64,
                &mut out[last_vector..],
            );
        }
    }

    /// Does [`resample`](Self::resample) for a block of one side or two, and [`mix`](Self::mix),
    /// in one pass.
    #[inline]
    pub fn mix_resampled<const N: usize>(
        self,
        sides: [&[f32]; N],
        position: i64,
        step: i64,
        gains: [f32; 2],
        bus: &mut Stereo,
    ) {
        const { assert!(N == 1 || N == 2) };
        let (left, right) = (sides[0], sides[N - 1]);
        if !is_inside(left.len().min(right.len()), position, step, BLOCK) {
            return;
        }
        if is_on_frames(position, step)
            && let Some(left) = left[(position >> 32) as usize..].first_chunk()
            && let Some(right) = right[(position >> 32) as usize..].first_chunk()
        {
            return self.mix_frames([left, right], gains, bus);
        }
        match self.0 {
            Instructions::Portable => portable::mix_resampled(sides, position, step, gains, bus),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 if step.unsigned_abs() <= avx512::LONGEST_STEP => {
                // SAFETY: the processor has the features, and the margins were checked above.
                unsafe { avx512::mix_resampled(sides, position, step, gains, bus) }
            }
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            _ => unsafe { avx2::mix_resampled(sides, position, step, gains, bus) },
        }
    }

    /// Adds `sides`, scaled by `gains`, to `bus`.
    #[inline]
    pub fn mix(self, [left, right]: [&Block; 2], gains: [f32; 2], bus: &mut Stereo) {
        self.mix_frames([left, right], gains, bus);
    }

    /// Does [`mix`](Self::mix) for each of `signals` in turn.
    #[doc(hidden)]
    #[inline]
    pub fn mix_all(self, signals: &[Scaled<'_>], bus: &mut Stereo) {
        #[cfg(target_arch = "x86_64")]
        if self.0 != Instructions::Portable {
            // SAFETY: the processor has the features.
            return unsafe { avx2::mix_all(signals, bus) };
        }
        for &(sides, gains) in signals {
            self.mix(sides, gains, bus);
        }
    }

    #[inline]
    fn mix_frames(self, sides: [&[f32; BLOCK]; 2], gains: [f32; 2], bus: &mut Stereo) {
        match self.0 {
            Instructions::Portable => portable::mix(sides, gains, bus),
            // SAFETY: the processor has the features.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::mix(sides, gains, bus) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { avx512::mix(sides, gains, bus) },
        }
    }

    fn filter(self, bank: &mut Bank<'_>) {
        match self.0 {
            Instructions::Portable => portable::filter(bank),
            // SAFETY: the processor has the features.
            #[cfg(target_arch = "x86_64")]
            _ if bank.filled <= 8 => unsafe { avx2::filter::<1>(bank) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::filter::<2>(bank) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { avx512::filter(bank) },
        }
    }
}

/// Whether so many `frames` from `position` on keep the margin within data of this `length`.
#[inline]
fn is_inside(length: usize, position: i64, step: i64, frames: usize) -> bool {
    let last = position.saturating_add(step.saturating_mul(frames as i64 - 1));
    let (lowest, highest) = (position.min(last) >> 32, position.max(last) >> 32);
    let margin = READ_MARGIN as i64;
    lowest >= margin && highest + margin < length.min(i32::MAX as usize) as i64
}

/// Whether every position is a frame of the data, so that nothing need be interpolated.
#[inline]
fn is_on_frames(position: i64, step: i64) -> bool {
    step == ONE_FRAME && position % ONE_FRAME == 0
}
