//! The inner loops: resampling, filtering and mixing.
//!
//! Each has a portable vector form and, for x86-64, an AVX2 form that is chosen at run time. Both
//! are tested against plain scalar code. They agree to rounding, not to the bit.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
mod scalar;
#[cfg(test)]
mod tests;

use std::array::from_fn;

use crate::filter::{Coefficients, Lane};
use crate::{Block, Stereo};

/// Positions in a sample are fixed-point numbers with 32 bits of fraction. This is 1.
pub const ONE_FRAME: i64 = 1 << 32;

/// Frames that must exist on either side of a position given to [`Kernel::resample`].
pub const READ_MARGIN: usize = 12;

/// Filters that run side by side.
pub(crate) const LANES: usize = 8;

/// A choice of instructions for the inner loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Instructions);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    Portable,
    /// Made only once the processor is known to have AVX2 and FMA.
    #[cfg(target_arch = "x86_64")]
    Avx2,
}

impl Kernel {
    /// Vector code that runs on any processor.
    pub const PORTABLE: Self = Self(Instructions::Portable);

    /// The fastest that this processor can run.
    pub fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            return Self(Instructions::Avx2);
        }
        Self::PORTABLE
    }

    /// Fills `out` from `data` with cubic interpolation, from `position` on in steps of `step`.
    ///
    /// Both count in [`ONE_FRAME`], and `step` may be negative. If any position is within
    /// [`READ_MARGIN`] of an end of `data`, the result is silence.
    #[inline]
    pub fn resample(self, data: &[f32], position: i64, step: i64, out: &mut [f32]) {
        let last = position.saturating_add(step.saturating_mul(out.len() as i64 - 1));
        let (lowest, highest) = (position.min(last) >> 32, position.max(last) >> 32);
        let margin = READ_MARGIN as i64;
        if lowest < margin || highest + margin >= data.len().min(i32::MAX as usize) as i64 {
            return out.fill(0.0);
        }
        if step == ONE_FRAME && position % ONE_FRAME == 0 {
            return out.copy_from_slice(&data[(position >> 32) as usize..][..out.len()]);
        }
        let vectors = |position: i64, out: &mut [f32]| {
            let out = out.as_chunks_mut::<8>().0;
            match self.0 {
                Instructions::Portable => portable::resample(data, position, step, out),
                // SAFETY: the processor has the features, and the margins were checked above.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe { avx2::resample(data, position, step, out) },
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

    /// Adds `sides`, scaled by `gains`, to `bus`.
    #[inline]
    pub fn mix(self, sides: [&Block; 2], gains: [f32; 2], bus: &mut Stereo) {
        match self.0 {
            Instructions::Portable => portable::mix(sides, gains, bus),
            // SAFETY: the processor has the features.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::mix(sides, gains, bus) },
        }
    }

    /// Filters each lane that is present, in place.
    pub(crate) fn filter(self, lanes: &mut [Option<Lane<'_>>; LANES]) {
        let mut filters = [Coefficients::default(); LANES];
        let mut state = [[0.0; LANES]; 2];
        for (i, lane) in lanes.iter().enumerate() {
            if let Some(lane) = lane {
                filters[i] = lane.coefficients;
                [state[0][i], state[1][i]] = *lane.state;
            }
        }
        let filters = Coefficients::in_lanes(&filters);
        let mut signals = lanes
            .each_mut()
            .map(|lane| lane.as_mut().map(|lane| &mut *lane.signal));
        match self.0 {
            Instructions::Portable => portable::filter(&filters, &mut state, &mut signals),
            // SAFETY: the processor has the features.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::filter(&filters, &mut state, &mut signals) },
        }
        for (i, lane) in lanes.iter_mut().enumerate() {
            if let Some(lane) = lane {
                *lane.state = from_fn(|k| state[k][i]);
            }
        }
    }
}
