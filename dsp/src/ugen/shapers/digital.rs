//! Units that work on a sound's numbers as such.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::ugen::{Ports, Setup, Ugen};

#[derive(Clone)]
pub(super) struct Sanitize;

impl Ugen<2, 1> for Sanitize {
    fn tick(&mut self, [x, instead]: [f32; 2]) -> [f32; 1] {
        [if x.is_finite() { x } else { instead }]
    }
}

/// Thomas Wang's hash of the input's bits. It is the one that SuperCollider has, so a click that is made
/// of it is the same click.
#[derive(Clone)]
pub(super) struct Hasher;

impl Ugen<1, 1> for Hasher {
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let stir = |bits: u32, added: u32, shift: u32| {
            let sum = bits.wrapping_add(added);
            sum ^ sum >> shift
        };
        let bits = stir(x.to_bits(), !(x.to_bits() << 15), 10);
        let bits = stir(bits, bits << 3, 6);
        let bits = stir(bits, !(bits << 11), 16);
        [(bits >> 9) as i32 as f32 / (1 << 22) as f32 - 1.0]
    }
}

#[derive(Clone, Default)]
pub(super) struct Decimator {
    rate: f32,
    /// The share of the way to the next reading that has passed, and that a frame covers.
    phase: f32,
    step: f32,
    /// What a value is rounded to a multiple of.
    grain: Option<f32>,
    held: f32,
}

impl Decimator {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            rate: setup.rate as f32,
            ..Self::default()
        }
    }
}

impl Ugen<1, 1> for Decimator {
    fn tune(&mut self, ports: &Ports) {
        let [hz, bits] = ports.from(1);
        self.step = (hz / self.rate).min(1.0);
        self.grain = (1.0..31.0).contains(&bits).then(|| (0.999 - bits).exp2());
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        self.phase += self.step;
        if self.phase >= 1.0 {
            self.phase -= 1.0;
            // Its steps are halfway between the multiples, but for the one around 0.
            self.held = (self.grain).map_or(x, |grain| {
                ((x / grain).round() - 0.5_f32.copysign(x)) * grain
            });
        }
        [self.held]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }
}
