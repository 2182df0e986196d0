//! What the ladder synths share: a held contour, and a low-pass that an LFO sweeps.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::Note;
use super::player::Moment;
use crate::unit::{Contour, Ladder, STEP, StepFrames, wrap};

/// The controls of a pad whose own are `voice` and `semitone`.
pub(super) const PAD_CONTROLS: &[&str] = &[
    "voice",
    "semitone",
    "decay",
    "resonance",
    "pitch1",
    "lfo",
    "rate",
];

impl Contour {
    /// Up in `rise`, down by `decay` at a fifth of the note, and out in its last twentieth.
    pub(super) fn pad(note: &Note, rise: f32, haste: f32) -> Self {
        let held = (1.0 - note.control("decay", 0.0)).clamp(-4.0, 4.0);
        let points = [
            (0.0, 0.0),
            (rise, 1.0),
            (0.2, held),
            (0.95, held),
            (1.0, 0.0),
        ];
        Self::new(&points, haste)
    }
}

/// A ladder low-pass whose cutoff follows the pitch and an LFO.
pub(super) struct Sweep {
    ladder: Ladder,
    resonance: f32,
    /// The cutoff at either end of the sweep, and the LFO's frequency, as ratios to the pitch.
    ends: [f32; 2],
    pace: f32,
    /// From turns to a place between the ends.
    shape: fn(f32) -> f32,
    phase: f32,
}

impl Sweep {
    /// At `rate 1`, one sweep takes `periods` of the note.
    pub(super) fn new(note: &Note, periods: f32, shape: fn(f32) -> f32) -> Self {
        let low = 10.0 * note.control("pitch1", 1.0);
        Self {
            ladder: Ladder::default(),
            resonance: note.control("resonance", 0.2),
            ends: [low, low * (1.0 + note.control("lfo", 1.0))],
            pace: note.control("rate", 1.0) / periods,
            shape,
            phase: 0.0,
        }
    }

    /// The cutoff at either end of the sweep.
    pub(super) fn ends(&self, now: &Moment) -> [f32; 2] {
        self.ends.map(|ratio| (ratio * now.pitch).min(0.46))
    }

    pub(super) fn filter(&mut self, now: &Moment, signal: &mut StepFrames) {
        self.phase = wrap(self.phase + self.pace * now.pitch * STEP as f32);
        let [low, high] = self.ends(now);
        let cutoff = low + (high - low) * (self.shape)(self.phase);
        self.ladder.tune(cutoff, self.resonance);
        self.ladder.filter(signal);
    }
}
