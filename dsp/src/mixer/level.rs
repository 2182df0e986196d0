//! A gain that moves smoothly to each new value, from the very frame for which that is set.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::{BLOCK, Block};

/// Two low-passes in a row, so that neither the gain nor its slope jumps.
pub struct Level {
    target: f64,
    /// After the first low-pass, and after the second.
    stages: [f64; 2],
    /// The share of the way that each covers in a frame.
    pace: f64,
    /// Those of the coming block, of which so many are `filled`.
    gains: Block,
    filled: usize,
}

impl Level {
    /// A gain of 1, which takes about `seconds` to cover most of a change.
    pub fn new(seconds: f64, rate: f64) -> Self {
        Self {
            target: 1.0,
            stages: [1.0; 2],
            pace: -(-2.0 / (seconds * rate)).exp_m1(),
            gains: Block::SILENT,
            filled: 0,
        }
    }

    /// Goes to `gain` from this `frame` of the coming block on, or jumps there `at_once`.
    pub fn set(&mut self, frame: usize, gain: f32, at_once: bool) {
        self.fill_to(frame);
        self.target = gain.into();
        if at_once {
            self.stages = [self.target; 2];
        }
    }

    /// Moves on by a block, and gives its gains unless they are all 1.
    #[inline]
    pub fn next_block(&mut self) -> Option<&Block> {
        if self.filled == 0 && self.target == 1.0 && self.stages == [1.0; 2] {
            return None;
        }
        self.fill_to(BLOCK);
        self.filled = 0;
        if (self.stages.iter()).all(|stage| (stage - self.target).abs() < 1e-6) {
            self.stages = [self.target; 2];
        }
        Some(&self.gains)
    }

    fn fill_to(&mut self, frame: usize) {
        let frames = self.filled..frame.clamp(self.filled, BLOCK);
        self.filled = frames.end;
        if self.stages == [self.target; 2] {
            return self.gains[frames].fill(self.target as f32);
        }
        let [first, second] = &mut self.stages;
        for gain in &mut self.gains[frames] {
            *first += self.pace * (self.target - *first);
            *second += self.pace * (*first - *second);
            *gain = *second as f32;
        }
    }
}
