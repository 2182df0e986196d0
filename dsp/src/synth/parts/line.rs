//! A delay line.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

/// The most frames that a line holds: 50 ms at 192 kHz fits.
const LONGEST: f32 = 16_000.0;

/// Reads between frames in a straight line, which dulls whatever goes round it again and again.
pub(in crate::synth) struct Line {
    /// Its length is a power of two.
    frames: Box<[f32]>,
    next: usize,
}

impl Line {
    /// Has room for a delay of `frames`.
    pub(in crate::synth) fn new(frames: f32) -> Self {
        let length = (frames.min(LONGEST) as usize + 3).next_power_of_two();
        Self {
            frames: vec![0.0; length].into(),
            next: 0,
        }
    }

    /// What was written `delay` frames before the next write: at least 1, and at most what fits.
    #[inline]
    pub(in crate::synth) fn read(&self, delay: f32) -> f32 {
        let mask = self.frames.len() - 1;
        let delay = delay.clamp(1.0, mask as f32);
        let whole = delay as usize;
        let newer = self.frames[self.next.wrapping_sub(whole) & mask];
        let older = self.frames[self.next.wrapping_sub(whole + 1) & mask];
        newer + (older - newer) * (delay - whole as f32)
    }

    #[inline]
    pub(in crate::synth) fn write(&mut self, x: f32) {
        self.frames[self.next] = x;
        self.next = (self.next + 1) & (self.frames.len() - 1);
    }
}
