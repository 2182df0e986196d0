//! Phases whose whole range is one turn, so that they wrap by themselves.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::{Block, Setup};
use crate::unit::{ROUNDER, near};

/// One turn.
pub(super) const TURN: f32 = 4_294_967_296.0;

#[inline(always)]
pub(super) fn phase_of(turns: f32) -> i32 {
    let near = near(turns);
    let high = near * 65_536.0 + ROUNDER;
    let low = (near * 65_536.0 - (high - ROUNDER)) * 65_536.0 + ROUNDER;
    let whole = |rounded: f32| (rounded.to_bits() as i32).wrapping_sub(ROUNDER.to_bits() as i32);
    (whole(high) << 16).wrapping_add(whole(low))
}

/// The same as SuperCollider's sines have it: four turns or more overflow, and count as none. Deep
/// modulation depends on that for its sound.
#[inline(always)]
pub(super) fn short_phase_of(turns: f32) -> i32 {
    phase_of(if turns.abs() < 4.0 { turns } else { 0.0 })
}

#[inline(always)]
pub(super) fn sine_at(phase: i32) -> f32 {
    crate::unit::near_sine(phase as f32 / TURN)
}

/// The phase of a sine whose first port is its frequency.
#[derive(Clone)]
pub(super) struct Phase {
    pub(super) now: i32,
    per_hz: f32,
    /// Whether the frequency changes within a block.
    pub(super) is_bent: bool,
}

impl Phase {
    pub(super) fn new(setup: &Setup, turns: f32) -> Self {
        Self {
            now: phase_of(turns),
            per_hz: setup.rate.recip() as f32,
            is_bent: setup.ports.is_audio(0),
        }
    }

    /// How far a frame moves it.
    #[inline(always)]
    pub(super) fn step(&self, hz: f32) -> i32 {
        short_phase_of(hz * self.per_hz)
    }

    #[inline(always)]
    pub(super) fn tick(&mut self, step: i32) -> i32 {
        let phase = self.now;
        self.now = phase.wrapping_add(step);
        phase
    }

    #[inline(always)]
    pub(super) fn steady(&mut self, step: i32, frames: usize) -> [i32; 64] {
        let from = self.tick(step.wrapping_mul(frames as i32));
        array::from_fn(|frame| from.wrapping_add(step.wrapping_mul(frame as i32)))
    }

    #[inline(always)]
    pub(super) fn block(&mut self, hz: &Block, frames: usize) -> [i32; 64] {
        if !self.is_bent {
            return self.steady(self.step(hz[0]), frames);
        }
        let mut phases = [0; 64];
        for (step, &hz) in phases.iter_mut().zip(hz) {
            *step = self.step(hz);
        }
        for place in &mut phases {
            *place = self.tick(*place);
        }
        self.now = phases.get(frames).copied().unwrap_or(self.now);
        phases
    }
}
