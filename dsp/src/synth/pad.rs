//! What the ladder synths share: a held contour, and a low-pass that an LFO sweeps.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::Note;
use super::control::Control;
use super::player::{Envelope, Moment};
use crate::unit::{Contour, STEP, StepFilter, StepFrames, near, within};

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

/// Up in `rise`, down by `decay` at a fifth of the note, and out in its last twentieth.
pub(super) struct Pad {
    rise: f32,
    haste: f32,
    decay: Control,
}

impl Pad {
    pub(super) fn envelope(note: &mut Note, rise: f32, haste: f32) -> Envelope {
        let decay = note.control("decay", 0.0);
        let pad = Self { rise, haste, decay };
        Envelope {
            contour: pad.contour(&Moment::START),
            pad: Some(pad),
        }
    }

    pub(super) fn contour(&self, now: &Moment) -> Contour {
        let held = (1.0 - self.decay.at(now)).clamp(-4.0, 4.0);
        let points = [
            (0.0, 0.0),
            (self.rise, 1.0),
            (0.2, held),
            (0.95, held),
            (1.0, 0.0),
        ];
        Contour::new(&points, self.haste)
    }
}

/// A ladder low-pass whose cutoff follows the pitch and an LFO.
pub(super) struct Sweep<F> {
    ladder: StepFilter<4>,
    resonance: Control,
    pitch1: Control,
    lfo: Control,
    pub(super) rate: Control,
    /// The periods of the note that one sweep takes at `rate 1`.
    periods: f32,
    /// From turns to a place between the ends.
    shape: F,
    phase: f32,
    /// It is tuned in every other step, as often as SuperCollider's.
    is_due: bool,
}

impl<F: Fn(f32) -> f32> Sweep<F> {
    pub(super) fn new(note: &mut Note, periods: f32, shape: F) -> Self {
        Self {
            ladder: StepFilter::default(),
            resonance: note.control("resonance", 0.2),
            pitch1: note.control("pitch1", 1.0),
            lfo: note.control("lfo", 1.0),
            rate: note.control("rate", 1.0),
            periods,
            shape,
            phase: 0.0,
            is_due: true,
        }
    }

    /// The cutoff at either end of the sweep.
    #[inline(always)]
    pub(super) fn ends(&self, now: &Moment) -> [f32; 2] {
        let low = 10.0 * self.pitch1.at(now) * now.pitch;
        [low, low * (1.0 + self.lfo.at(now))].map(|end| within(end, f32::MIN, 0.46))
    }

    /// Filters a step, and gives whether it was tuned for that.
    #[inline(always)]
    pub(super) fn filter(&mut self, now: &Moment, signal: &mut StepFrames) -> bool {
        let is_due = self.is_due;
        if is_due {
            let moved = self.rate.at(now) / self.periods * now.pitch * STEP as f32;
            let [low, high] = self.ends(now);
            let cutoff = low + (high - low) * (self.shape)(self.phase + moved);
            self.phase = near(self.phase + 2.0 * moved);
            self.ladder.tune_ladder(cutoff, self.resonance.at(now));
        }
        self.ladder.filter(signal);
        self.is_due = !is_due;
        is_due
    }
}
