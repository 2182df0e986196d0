//! The fader of each owner, which acts on its voices, those that already sound included.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{BLOCK, Stereo};

use crate::Owner;

/// Seconds in which a fader covers 63% of a change.
const GLIDE_SECONDS: f64 = 0.01;

#[derive(Clone, Copy)]
struct Fader {
    /// The level at the start and at the end of the present block.
    levels: [f32; 2],
    target: f32,
}

pub(super) struct Faders {
    /// By owner, as far as any has moved its fader. There is room for all.
    all: Vec<Fader>,
    /// The share of the way that a block covers.
    pace: f32,
}

impl Faders {
    /// For voices that no fader acts on.
    pub(super) const NONE: &Self = &Self {
        all: Vec::new(),
        pace: 1.0,
    };

    pub(super) fn new(rate: f64) -> Self {
        Self {
            all: Vec::with_capacity(Owner::COUNT),
            pace: -(-(BLOCK as f64) / (GLIDE_SECONDS * rate)).exp_m1() as f32,
        }
    }

    #[inline]
    pub(super) fn are_unused(&self) -> bool {
        self.all.is_empty()
    }

    pub(super) fn set(&mut self, owner: Owner, level: f32, at_once: bool) {
        let at = |target| Fader {
            levels: [target; 2],
            target,
        };
        self.all
            .resize(self.all.len().max(owner.index() + 1), at(1.0));
        match &mut self.all[owner.index()] {
            fader if at_once => *fader = at(level),
            fader => fader.target = level,
        }
    }

    #[inline]
    pub(super) fn next_block(&mut self) {
        for Fader { levels, target } in &mut self.all {
            let gap = *target - levels[1];
            let next = if gap.abs() < 1e-4 {
                *target
            } else {
                levels[1] + self.pace * gap
            };
            *levels = [levels[1], next];
        }
    }

    /// The levels of an owner at the two ends of the block, unless they change nothing.
    #[inline]
    pub(super) fn of(&self, owner: Owner) -> Option<[f32; 2]> {
        let levels = self.all.get(owner.index())?.levels;
        (levels != [1.0; 2]).then_some(levels)
    }
}

/// Takes `signal` from the one level to the other.
pub(super) fn fade(signal: &mut Stereo, [from, to]: [f32; 2]) {
    let slope = (to - from) / BLOCK as f32;
    for side in signal {
        (side.iter_mut().enumerate()).for_each(|(i, x)| *x *= from + slope * i as i32 as f32);
    }
}
