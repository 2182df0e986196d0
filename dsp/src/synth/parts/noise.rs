//! Seeded noise.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

/// White noise from SplitMix64, which gives unrelated sequences even for neighbouring seeds.
pub(in crate::synth) struct Noise(u64);

impl Noise {
    pub(in crate::synth) fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// Another, unrelated source.
    pub(in crate::synth) fn split(&mut self) -> Self {
        Self(self.bits())
    }

    /// Evenly between −1 and 1.
    #[inline]
    pub(in crate::synth) fn white(&mut self) -> f32 {
        (self.bits() >> 32) as i32 as f32 / -(i32::MIN as f32)
    }

    /// Evenly between 0 and 1.
    #[inline]
    pub(in crate::synth) fn share(&mut self) -> f32 {
        self.white().abs()
    }

    #[inline]
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }
}
