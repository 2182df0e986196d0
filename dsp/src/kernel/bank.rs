//! Filters that wait until there are enough of them to fill the vectors.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::Kernel;
use crate::Block;
use crate::filter::Coefficients;

/// Filters that run side by side.
pub(super) const LANES: usize = 16;

/// One channel that waits to be filtered.
pub(super) struct Lane<'a> {
    state: &'a mut [f32; 2],
    pub(super) signal: &'a mut Block,
}

/// Filters blocks in place, by the time that [`flush`](Self::flush) returns.
pub(crate) struct Bank<'a> {
    kernel: Kernel,
    pub(super) filters: Coefficients<[f32; LANES]>,
    pub(super) state: [[f32; LANES]; 2],
    /// The first `filled` are present. The numbers of the others mean nothing.
    pub(super) lanes: [Option<Lane<'a>>; LANES],
    pub(super) filled: usize,
}

impl<'a> Bank<'a> {
    #[inline]
    pub(crate) fn new(kernel: Kernel) -> Self {
        Self {
            kernel,
            filters: Coefficients::default(),
            state: [[0.0; LANES]; 2],
            lanes: [const { None }; LANES],
            filled: 0,
        }
    }

    #[inline]
    pub(crate) fn add(
        &mut self,
        filter: &Coefficients,
        state: &'a mut [f32; 2],
        signal: &'a mut Block,
    ) {
        let lane = self.filled;
        for c in 0..3 {
            self.filters.feedback[c][lane] = filter.feedback[c];
            self.filters.output[c][lane] = filter.output[c];
        }
        [self.state[0][lane], self.state[1][lane]] = *state;
        self.lanes[lane] = Some(Lane { state, signal });
        self.filled += 1;
        if self.filled == LANES {
            self.flush();
        }
    }

    /// Where each lane's block begins. Absent lanes share `spare`.
    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn rows(&mut self, spare: &mut Block) -> [*mut f32; LANES] {
        let mut rows = [spare.as_mut_ptr(); LANES];
        for (row, lane) in rows.iter_mut().zip(&mut self.lanes) {
            if let Some(lane) = lane {
                *row = lane.signal.as_mut_ptr();
            }
        }
        rows
    }

    pub(crate) fn flush(&mut self) {
        if self.filled == 0 {
            return;
        }
        self.kernel.filter(self);
        for (i, lane) in self.lanes.iter_mut().enumerate() {
            if let Some(lane) = lane.take() {
                *lane.state = [self.state[0][i], self.state[1][i]];
            }
        }
        self.filled = 0;
    }
}
