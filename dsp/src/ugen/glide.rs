//! Coefficients that are worked out only when a unit's settings change, and then reached over a block.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

/// `N` coefficients that depend on `S` settings.
#[derive(Clone)]
pub(super) struct Glide<const S: usize, const N: usize> {
    settings: Option<[f32; S]>,
    pub(super) now: [f64; N],
    target: [f64; N],
    /// For each frame of this block, if they move in it.
    pub(super) slope: Option<[f64; N]>,
    per_frame: f64,
}

impl<const S: usize, const N: usize> Glide<S, N> {
    /// For blocks of so many `frames`.
    pub(super) fn new(frames: usize) -> Self {
        Self {
            settings: None,
            now: [0.0; N],
            target: [0.0; N],
            slope: None,
            per_frame: (frames as f64).recip(),
        }
    }

    /// Begins a block. The first settings hold at once.
    #[inline]
    pub(super) fn aim(&mut self, settings: [f32; S], design: impl FnOnce([f64; S]) -> [f64; N]) {
        (self.now, self.slope) = (self.target, None);
        let before = self.settings.replace(settings);
        if before == Some(settings) {
            return;
        }
        self.target = design(settings.map(f64::from));
        if before.is_none() || self.per_frame == 1.0 {
            self.now = self.target;
        } else {
            self.slope = Some(array::from_fn(|it| {
                (self.target[it] - self.now[it]) * self.per_frame
            }));
        }
    }

    #[inline]
    pub(super) fn is_moving(&self) -> bool {
        self.slope.is_some()
    }

    /// Those of the next frame.
    #[inline(always)]
    pub(super) fn take(&mut self) -> [f64; N] {
        let taken = self.now;
        if let Some(slope) = &self.slope {
            self.now = array::from_fn(|it| taken[it] + slope[it]);
        }
        taken
    }
}

/// What is kept with each frame by something that falls by 60 dB in so many `frames`.
#[inline]
pub(super) fn kept_over(frames: f64) -> f64 {
    if frames == 0.0 {
        0.0
    } else {
        (0.001_f64.ln() / frames).exp()
    }
}

/// A filter's memory, or 0 if it has died away or blown up. So a filter gets over a bad setting.
#[inline(always)]
pub(super) fn sane(x: f64) -> f64 {
    if x.abs() > 1e-15 && x.abs() < 1e15 {
        x
    } else {
        0.0
    }
}
