//! Seeded noise.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fundsp::audionode::AudioNode;
use fundsp::math::{hash1, rnd1};

/// fundsp's white noise. Even neighbouring seeds give unrelated sequences.
pub struct Noise(fundsp::noise::Noise);

impl Noise {
    /// The noise that `seed` chooses.
    pub fn new(seed: u64) -> Self {
        let mut node = fundsp::noise::Noise::new();
        node.set_hash(hash1(seed));
        Self(node)
    }

    /// Another, unrelated source.
    pub(crate) fn split(&mut self) -> Self {
        let [high, low] = [(); 2].map(|()| u64::from(self.white().to_bits()));
        Self::new(high << 32 | low)
    }

    /// Evenly between −1 and 1.
    #[inline]
    pub fn white(&mut self) -> f32 {
        self.0.get_mono()
    }

    /// Evenly between 0 and 1.
    #[inline]
    pub(crate) fn share(&mut self) -> f32 {
        self.white().abs()
    }
}

/// The number from 0 to 1 at `place` in the random sequence that `seed` chooses.
pub(crate) fn random(seed: u64, place: u64) -> f64 {
    rnd1(rnd1(seed).to_bits().wrapping_add(place))
}
