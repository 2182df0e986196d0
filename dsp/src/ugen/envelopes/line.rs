//! `Line` and `XLine`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::node::ends;
use crate::ugen::{Block, Setup, Ugen, vectorised};

/// Each frame is the last times `ratio`, plus `slope`.
#[derive(Clone)]
pub(super) struct Line {
    level: f64,
    ratio: f64,
    slope: f64,
    /// Frames until it stays at `end`.
    left: u64,
    end: f32,
    ends_note: bool,
    has_arrived: bool,
}

impl Line {
    pub(super) fn straight(setup: &Setup) -> Self {
        let line = Self::still(setup);
        let slope = (f64::from(line.end) - line.level) / line.left.max(1) as f64;
        Self { slope, ..line }
    }

    pub(super) fn exponential(setup: &Setup) -> Self {
        let line = Self::still(setup);
        let ratio = (f64::from(line.end) / line.level).powf((line.left.max(1) as f64).recip());
        Self { ratio, ..line }
    }

    fn still(setup: &Setup) -> Self {
        let [start, end, seconds, done_action] = setup.ports.from(0);
        Self {
            level: start.into(),
            ratio: 1.0,
            slope: 0.0,
            left: (f64::from(seconds) * setup.rate).round() as u64,
            end,
            ends_note: ends(done_action),
            has_arrived: false,
        }
    }
}

impl Ugen<0, 1> for Line {
    #[inline]
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        if self.left == 0 {
            self.has_arrived = true;
            return [self.end];
        }
        let level = self.level;
        (self.level, self.left) = (level * self.ratio + self.slope, self.left - 1);
        [level as f32]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        if self.left == 0 {
            out.fill(self.tick([])[0]);
        } else if self.left < out.len() as u64 || frames < out.len() {
            out[..frames].fill_with(|| self.tick([])[0]);
        } else {
            vectorised(
                #[inline(always)]
                || self.whole_block(out),
            );
        }
    }

    fn take_end(&mut self) -> bool {
        self.has_arrived && self.ends_note
    }
}

impl Line {
    /// Eight frames go on side by side. One of `ratio` and `slope` does nothing.
    #[inline(always)]
    fn whole_block(&mut self, out: &mut Block) {
        let (ratio, slope) = (self.ratio.powi(8), 8.0 * self.slope);
        let mut level = self.level;
        let mut levels: [f64; 8] = array::from_fn(|_| {
            let now = level;
            level = level * self.ratio + self.slope;
            now
        });
        for out in out.as_chunks_mut::<8>().0 {
            for (out, level) in out.iter_mut().zip(&mut levels) {
                (*out, *level) = (*level as f32, *level * ratio + slope);
            }
        }
        (self.level, self.left) = (levels[0], self.left - out.len() as u64);
    }
}
