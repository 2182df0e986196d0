//! Snares and rim shots: two modes of a tight skin, and the rattle of the wires.

use tidal_dsp::unit::{HighPass, LowPass, Noise, sine};

use super::recipe::{Generator, Take};
use super::timeline::{RATE, decay, glide, record};

pub(super) struct Snare {
    /// The level of the wires, where the skin's is 1.
    pub(super) wires: f32,
    /// Hertz above which the wires fall away.
    pub(super) top: f32,
}

impl Generator for Snare {
    fn play(&self, take: Take) -> Vec<f32> {
        let wires = self.wires * (1.0 + 3.0 * take.brightness);
        let mut noise = Noise::new(take.seed);
        let mut low_cut = HighPass::new(900.0 / RATE, 0.7);
        let mut high_cut = LowPass::new(self.top * (1.0 + 0.5 * take.brightness) / RATE, 0.7);
        record(take.seconds, |t| {
            let turns = take.hz * glide(t, 2.0, 0.008);
            let skin = sine(turns) * decay(t, take.seconds / 5.5)
                + 0.5 * sine(1.62 * turns) * decay(t, take.seconds / 9.0);
            let rattle = wires * decay(t, take.seconds / 4.0) + 0.8 * decay(t, 0.002);
            (1.3 * skin).tanh() + rattle * high_cut.tick(low_cut.tick(noise.white()))
        })
    }
}
