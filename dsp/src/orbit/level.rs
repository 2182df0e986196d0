//! A setting that moves to each new value in a straight line, so that it does not click.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::BLOCK;

const GLIDE_SECONDS: f64 = 0.01;

pub(super) struct Level {
    value: f32,
    target: f32,
    blocks_left: u32,
    glide_blocks: u32,
}

impl Level {
    pub(super) fn new(rate: f64) -> Self {
        Self {
            value: 0.0,
            target: 0.0,
            blocks_left: 0,
            glide_blocks: (GLIDE_SECONDS * rate / BLOCK as f64).ceil() as u32,
        }
    }

    pub(super) fn set(&mut self, target: f32, at_once: bool) {
        if at_once {
            (self.value, self.blocks_left) = (target, 0);
        } else if target != self.target {
            self.blocks_left = self.glide_blocks;
        }
        self.target = target;
    }

    pub(super) fn is_zero(&self) -> bool {
        self.value == 0.0 && self.target == 0.0
    }

    pub(super) fn is_moving(&self) -> bool {
        self.blocks_left > 0
    }

    /// Moves on by a block, and gives the value at each frame of it.
    pub(super) fn next_block(&mut self) -> impl Fn(usize) -> f32 + Copy + use<> {
        let from = self.value;
        self.value = match self.blocks_left {
            0 | 1 => self.target,
            left => from + (self.target - from) / left as f32,
        };
        self.blocks_left = self.blocks_left.saturating_sub(1);
        let step = (self.value - from) / BLOCK as f32;
        move |frame| from + step * frame as i32 as f32
    }
}
