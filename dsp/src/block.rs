//! The unit in which all audio is processed.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::{Deref, DerefMut};

/// Frames in a [`Block`]. It is fixed so that no result depends on a device's buffer size.
pub const BLOCK: usize = 128;

/// One channel of [`BLOCK`] frames, aligned to a cache line.
#[derive(Clone, Debug, PartialEq)]
#[repr(align(64))]
pub struct Block(pub [f32; BLOCK]);

/// Left and right.
pub type Stereo = [Block; 2];

impl Block {
    /// All zeros.
    pub const SILENT: Self = Self([0.0; BLOCK]);
}

impl Default for Block {
    fn default() -> Self {
        Self::SILENT
    }
}

impl Deref for Block {
    type Target = [f32; BLOCK];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Block {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
