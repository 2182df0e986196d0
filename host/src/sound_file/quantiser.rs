//! Rounds the engine's samples to integers.

use fastrand::Rng;

/// At more bits than this, the error of rounding is below any converter's own noise.
const MOST_DITHERED_BITS: u32 = 16;

pub(super) struct Quantiser {
    bits: u32,
    noise: Rng,
    integers: Vec<i32>,
}

impl Quantiser {
    pub(super) fn new(bits: u32) -> Self {
        Self {
            bits,
            noise: Rng::with_seed(0),
            integers: Vec::new(),
        }
    }

    pub(super) fn reseed(&mut self, seed: u64) {
        self.noise.seed(seed);
    }

    /// The dither is triangular, of ±1 step, and silence stays silent.
    pub(super) fn convert(&mut self, samples: &[f32]) -> &[i32] {
        let full_scale = f64::from(1_u32 << (self.bits - 1));
        self.integers.clear();
        self.integers.extend(samples.iter().map(|&sample| {
            let mut steps = f64::from(sample) * full_scale;
            if self.bits <= MOST_DITHERED_BITS && sample != 0.0 {
                steps += self.noise.f64() - self.noise.f64();
            }
            // `round` is a call to the C library on plain x86-64.
            (steps + 0.5_f64.copysign(steps)).clamp(-full_scale, full_scale - 1.0) as i32
        }));
        &self.integers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dither_keeps_a_level_below_one_step() {
        let mut quantiser = Quantiser::new(16);
        let sum: i32 = quantiser.convert(&[0.25 / 32768.0; 10_000]).iter().sum();
        assert!((2300..2700).contains(&sum), "{sum}");
    }

    #[test]
    fn full_scale_does_not_wrap() {
        let mut quantiser = Quantiser::new(24);
        assert_eq!(quantiser.convert(&[1.0, -1.0]), [(1 << 23) - 1, -(1 << 23)]);
    }
}
