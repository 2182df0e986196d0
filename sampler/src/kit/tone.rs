//! Basses, leads, horns, stabs and pads: saws or squares, under a low-pass that moves.

use tidal_dsp::unit::{LowPass, Oscillator, sine};

use super::recipe::{Generator, Take, Variation};
use super::timeline::{RATE, attack, decay, record, slow, swell};

pub(super) struct Tone {
    /// Semitones above the pitch, one to an oscillator. Fractions detune.
    pub(super) chord: &'static [f32],
    /// From 0, a saw, to 1, a square.
    pub(super) hollow: f32,
    /// The harmonic at which the low-pass starts.
    pub(super) open: f32,
    /// The harmonic towards which it moves.
    pub(super) closed: f32,
    /// The time constant of that move, as a share of the length.
    pub(super) sweep: f32,
    /// The Q of the low-pass: 0.5 is gentle, and 4 squelches.
    pub(super) q: f32,
    /// The share of the length over which the note swells.
    pub(super) rise: f32,
    /// The share of the length after which it dies away.
    pub(super) hold: f32,
    /// Semitones from which it slides to its pitch.
    pub(super) slide: f32,
    /// The depth of its vibrato, in semitones.
    pub(super) vibrato: f32,
}

impl Generator for Tone {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut random = take.choices();
        let mut oscillators: Vec<(f32, Oscillator)> = (self.chord.iter())
            .map(|note| ((note / 12.0).exp2(), Oscillator::at(0.5 + 0.5 * random())))
            .collect();
        let brighter = (1.2 * take.brightness).exp2();
        let mut controls = slow(|t| {
            let vibrato = self.vibrato * attack(t, 0.6) * sine(5.2 * t);
            let bend = self.slide * decay(t, 0.05) + vibrato;
            let opening = (self.open / self.closed).powf(decay(t, self.sweep * take.seconds));
            let corner = take.hz * brighter * self.closed * opening;
            (take.hz * (bend / 12.0).exp2(), corner)
        });
        let (mut resonant, mut steeper) = (LowPass::default(), LowPass::default());
        record(take.seconds, |t| {
            let (pitch, corner) = controls(t);
            let mut sum = 0.0;
            for (ratio, oscillator) in &mut oscillators {
                oscillator.tune(pitch * *ratio / RATE);
                let wave = oscillator.tick();
                sum += self.hollow * wave.behind(0.5).saw() - wave.saw();
            }
            let level = attack(t, 0.002) * swell(t / take.seconds, self.rise, self.hold);
            let ringing = resonant.tune(corner / RATE, self.q).tick(sum);
            level * steeper.tune(2.0 * corner / RATE, 0.6).tick(ringing)
        })
    }

    fn kind(&self) -> Variation {
        Variation::Note
    }
}
