//! `Impulse`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::ugen::{Block, Setup, Ugen};

#[derive(Clone)]
pub(super) struct Impulse {
    /// In single precision, as in SuperCollider. That decides the frame when a period is a whole number of them.
    per_hz: f32,
    /// In turns. An impulse is due once it has reached 1, or 0 on the way down.
    phase: f64,
    /// The value of the port `phase` at the last frame.
    offset: f32,
    /// Whether its inputs are the same for all of a block.
    is_steady: bool,
}

impl Impulse {
    pub(super) fn new(setup: &Setup) -> Self {
        let [hz, offset] = setup.ports.from(0);
        let phase = f64::from(offset).rem_euclid(1.0);
        Self {
            per_hz: setup.rate.recip() as f32,
            phase: if phase == 0.0 && hz >= 0.0 {
                1.0
            } else {
                phase
            },
            offset,
            is_steady: !setup.ports.is_audio(0) && !setup.ports.is_audio(1),
        }
    }

    /// Brings the phase back if it has passed its end, and gives whether it had.
    #[inline]
    fn wraps(&mut self, step: f64) -> bool {
        let is_past = if step < 0.0 {
            self.phase <= 0.0
        } else {
            self.phase >= 1.0
        };
        if is_past {
            self.phase -= if step < 0.0 {
                self.phase.ceil() - 1.0
            } else {
                self.phase.floor()
            };
        }
        is_past
    }
}

impl Ugen<2, 1> for Impulse {
    #[inline]
    fn tick(&mut self, [hz, offset]: [f32; 2]) -> [f32; 1] {
        let step = f64::from(hz * self.per_hz);
        let is_due = self.wraps(step);
        if offset != self.offset {
            self.phase += f64::from(offset - self.offset);
            self.offset = offset;
            self.wraps(step);
        }
        self.phase += step;
        [f32::from(is_due)]
    }

    fn block(&mut self, frames: usize, [hz, offset]: [&Block; 2], [out]: [&mut Block; 1]) {
        let end = self.phase + f64::from(hz[0] * self.per_hz) * frames as f64;
        if self.is_steady && hz[0] >= 0.0 && end < 1.0 && offset[frames - 1] == self.offset {
            (self.phase, *out) = (end, [0.0; 64]);
        } else {
            (0..frames).for_each(|frame| [out[frame]] = self.tick([hz[frame], offset[frame]]));
        }
    }
}
