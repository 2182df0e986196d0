//! What the looper has recorded. Voices play it while the callback is still writing it.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use fundsp::math::spline;
use tidal_dsp::ONE_FRAME;

use crate::file::tamed;

/// How long the crossfade at a seam lasts. Each take keeps that much from before its start and after its end.
pub(crate) const SEAM_SECONDS: f64 = 0.005;

pub(crate) struct Take {
    /// The bits of each side's frames, with a margin at either end.
    sides: Vec<Box<[AtomicU32]>>,
    frames: usize,
    pub(crate) margin: usize,
}

impl Take {
    /// A silent one, unless there is no memory for it.
    pub(crate) fn new(channels: usize, frames: usize, rate: u32) -> Option<Self> {
        let margin = (SEAM_SECONDS * f64::from(rate)).ceil() as usize;
        let side = |_| bytemuck::try_zeroed_slice_box(frames + 2 * margin).ok();
        Some(Self {
            sides: (0..channels).map(side).collect::<Option<_>>()?,
            frames,
            margin,
        })
    }

    /// Adds `signal` to a `side`, from this `frame` on. What falls outside the margins is left out.
    pub(crate) fn add(&self, side: usize, frame: i64, signal: &[f32]) {
        let Some(own) = self.sides.get(side) else {
            return;
        };
        for (place, x) in (frame + self.margin as i64..).zip(signal) {
            if let Some(bits) = usize::try_from(place).ok().and_then(|it| own.get(it)) {
                let sum = tamed(f32::from_bits(bits.load(Relaxed)) + x);
                bits.store(sum.to_bits(), Relaxed);
            }
        }
    }

    fn recorded(&self, side: usize, frame: i64) -> f32 {
        let place = usize::try_from(frame + self.margin as i64).ok();
        let bits = place.and_then(|place| self.sides[side].get(place));
        bits.map_or(0.0, |bits| f32::from_bits(bits.load(Relaxed)))
    }

    /// One frame. The last ones turn into what came before the first, and so lead back to that.
    pub(crate) fn at(&self, side: usize, frame: i64) -> f32 {
        let (own, past_end) = (self.recorded(side, frame), frame - self.frames as i64);
        let seam = self.margin.min(self.frames / 2) as i64;
        if past_end < -seam {
            return own;
        }
        let share = ((past_end + seam) as f32 / seam.max(1) as f32).min(1.0);
        own + (self.recorded(side, past_end) - own) * share * share * (3.0 - 2.0 * share)
    }

    /// As [`Kernel::resample`](tidal_dsp::Kernel::resample) does, from `position` on in steps of `step`.
    pub(crate) fn resample(&self, side: usize, mut position: i64, step: i64, out: &mut [f32]) {
        for x in out {
            let (frame, part) = (position >> 32, position as u32 as f32 / ONE_FRAME as f32);
            let [a, b, c, d] = [-1, 0, 1, 2].map(|by| self.at(side, frame + by));
            (*x, position) = (spline(a, b, c, d, part), position.saturating_add(step));
        }
    }
}
