//! The dip that an event with `duckorbit` makes in an orbit.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::unit::quick_sine;
use crate::{BLOCK, Block, Stereo};

/// A dip takes this long to reach its depth, or a quarter of its whole time if that is less.
const FALL_SECONDS: f64 = 0.003;

/// It falls and comes back in half cosines. Its depths are the shares of the level that are taken away.
pub struct Duck {
    longest_fall: u32,
    /// The depth at which the present dip began, and its lowest.
    from: f32,
    depth: f32,
    /// In frames since it began.
    age: u32,
    bottom: u32,
    end: u32,
    /// Those of the coming block, of which so many are `filled`.
    gains: Block,
    filled: usize,
}

impl Duck {
    /// One that is at rest, at `rate` frames a second.
    pub fn new(rate: f64) -> Self {
        Self {
            longest_fall: (FALL_SECONDS * rate) as u32,
            from: 0.0,
            depth: 0.0,
            age: 0,
            bottom: 0,
            end: 0,
            gains: Block::SILENT,
            filled: 0,
        }
    }

    /// Dips from this `frame` of the coming block on, and is back so many `frames` later. A dip that is
    /// under way is made neither shallower nor shorter.
    pub fn start(&mut self, frame: usize, depth: f32, frames: u32) {
        self.fill_to(frame);
        let (from, is_falling) = (self.present_depth(), self.age < self.bottom);
        self.depth = depth.max(if is_falling { self.depth } else { from });
        self.end = frames.max(self.end - self.age);
        (self.from, self.age) = (from, 0);
        self.bottom = self.longest_fall.min(self.end / 4);
    }

    /// Moves on by a block, and applies it to the `lanes`.
    #[inline]
    pub fn process(&mut self, lanes: &mut [Stereo]) {
        if self.age < self.end || self.filled > 0 {
            self.fill_to(BLOCK);
            self.filled = 0;
            (lanes.as_flattened_mut().iter_mut()).for_each(|side| super::scale(side, &self.gains));
        }
    }

    fn present_depth(&self) -> f32 {
        // From 0 to 1, as `done` goes from 0 to `whole`.
        let risen = |done: u32, whole: u32| quick_sine(done as f32 / whole as f32 / 4.0).powi(2);
        match self.age {
            age if age >= self.end => 0.0,
            age if age < self.bottom => {
                self.from + (self.depth - self.from) * risen(age, self.bottom)
            }
            age => self.depth * risen(self.end - age, self.end - self.bottom).min(1.0),
        }
    }

    fn fill_to(&mut self, frame: usize) {
        while self.filled < frame.min(BLOCK) {
            self.gains[self.filled] = 1.0 - self.present_depth();
            (self.filled, self.age) = (self.filled + 1, (self.age + 1).min(self.end));
        }
    }
}
