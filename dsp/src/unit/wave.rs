//! Band-limited waves.
//!
//! A wave made of straight lines is a sum of saws, one for each jump, and of parabolas, one for
//! each bend. Near its corner each is corrected by the ripple of a windowed sinc, from a table.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// Frames on either side of a corner that are corrected.
pub(super) const REACH: usize = 8;
/// Entries of a table for each frame.
pub(super) const DENSITY: usize = 128;
/// Where the sinc is 6 dB down, as a share of the sample rate.
const CUTOFF: f64 = 0.42;

/// What band-limiting adds to a corner, by the time since it.
pub(super) type Ripple = [f32; REACH * DENSITY + 2];

pub(super) struct Ripples {
    pub(super) jump: Ripple,
    pub(super) bend: Ripple,
}

pub(super) static RIPPLES: LazyLock<Ripples> = LazyLock::new(|| {
    let sinc = |i: usize| {
        let frames = (i as f64 + 0.5) / DENSITY as f64;
        let angle = PI * frames / REACH as f64;
        let blackman = 0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos();
        blackman * (TAU * CUTOFF * frames).sin() / frames
    };
    let area = 2.0 * (0..REACH * DENSITY).map(sinc).sum::<f64>();
    let [mut jump, mut bend] = [[0.0; REACH * DENSITY + 2]; 2];
    for i in (0..REACH * DENSITY).rev() {
        jump[i] = jump[i + 1] - (sinc(i) / area) as f32;
        bend[i] = bend[i + 1] - jump[i].midpoint(jump[i + 1]) / DENSITY as f32;
    }
    Ripples { jump, bend }
});

/// A phase that turns, and the waves that can be read from it. None has any DC.
#[derive(Clone, Copy)]
pub struct Oscillator {
    /// In turns, 0 to 1.
    phase: f32,
    frequency: f32,
    /// In frames.
    period: f32,
    ripples: &'static Ripples,
}

impl Oscillator {
    /// Not for the audio callback: the first call fills the tables.
    pub fn at(phase: f32) -> Self {
        Self {
            phase: wrap(phase),
            frequency: 0.5,
            period: 2.0,
            ripples: &RIPPLES,
        }
    }

    /// From half the sample rate up, the waves are silent.
    #[inline]
    pub fn tune(&mut self, frequency: f32) {
        self.frequency = frequency.abs().clamp(1e-7, 0.5);
        self.period = self.frequency.recip();
    }

    /// Moves on by a frame.
    #[inline]
    pub fn tick(&mut self) -> &Self {
        self.phase += self.frequency;
        if self.phase >= 1.0 {
            self.phase -= 1.0;
        }
        self
    }

    /// Where it is in its turn, from 0 to 1.
    #[inline]
    pub fn phase(&self) -> f32 {
        self.phase
    }

    /// The same oscillator, `turns` behind.
    #[inline]
    pub fn behind(&self, turns: f32) -> Self {
        Self {
            phase: wrap(self.phase - turns),
            ..*self
        }
    }

    /// Rises from −1 to 1.
    #[inline]
    pub fn saw(&self) -> f32 {
        if self.frequency >= 0.5 {
            return 0.0;
        }
        let [past, coming] = self.ripple(&self.ripples.jump);
        2.0 * (self.phase - past + coming) - 1.0
    }

    /// The integral of the saw over turns.
    #[inline]
    pub fn parabola(&self) -> f32 {
        if self.frequency >= 0.5 {
            return 0.0;
        }
        let [past, coming] = self.ripple(&self.ripples.bend);
        self.phase * (self.phase - 1.0) + 1.0 / 6.0 - 2.0 * self.frequency * (past + coming)
    }

    /// Higher by 2 for the first `width` of each turn.
    #[inline]
    pub fn pulse(&self, width: f32) -> f32 {
        self.behind(width).saw() - self.saw()
    }

    /// Rises from −1 to 1 in the first `skew` of each turn, and falls in the rest.
    #[inline]
    pub fn triangle(&self, skew: f32) -> f32 {
        let skew = skew.clamp(0.001, 0.999);
        (self.behind(skew).parabola() - self.parabola()) / (skew * (1.0 - skew))
    }

    /// The ripples of the corners just passed, and of those just ahead.
    #[inline]
    fn ripple(&self, table: &Ripple) -> [f32; 2] {
        let sum = |turns: f32| {
            let (mut frames, mut sum) = (turns * self.period, 0.0);
            while frames < REACH as f32 {
                let place = frames * DENSITY as f32;
                let i = place as usize;
                sum += table[i] + (table[i + 1] - table[i]) * (place - i as f32);
                frames += self.period;
            }
            sum
        };
        [sum(self.phase), sum(1.0 - self.phase)]
    }
}

/// A saw that another oscillator starts afresh. Its jumps can have any height, so they are rounded
/// over a frame on either side, which makes it a frame late.
#[derive(Clone, Default)]
pub(crate) struct SyncedSaw {
    /// The phases of the other oscillator and of the saw.
    phases: [f32; 2],
    /// The frame that is held back, from 0 to 1.
    held: f32,
}

impl SyncedSaw {
    pub(crate) fn tick(&mut self, master: f32, frequency: f32) -> f32 {
        let (master, frequency) = (master.abs(), frequency.abs().max(1e-7));
        let [mut lead, mut phase] = [self.phases[0] + master, self.phases[1] + frequency];
        let (mut before, mut after) = (self.held, 0.0);
        let mut round = |height: f32, frames_ago: f32| {
            before -= 0.5 * height * frames_ago * frames_ago;
            after += 0.5 * height * (1.0 - frames_ago) * (1.0 - frames_ago);
        };
        let restart = (lead >= 1.0).then(|| (lead - 1.0) / master);
        if phase - restart.unwrap_or(0.0) * frequency >= 1.0 {
            phase -= 1.0;
            round(1.0, phase / frequency);
        }
        if let Some(frames_ago) = restart {
            round(phase - frames_ago * frequency, frames_ago);
            (lead, phase) = (lead - 1.0, frames_ago * frequency);
        }
        (self.phases, self.held) = ([lead, phase], phase + after);
        2.0 * before - 1.0
    }
}

/// The part of `turns` past a whole turn, 0 to 1. It is 0 for NaN.
#[inline]
pub(crate) fn wrap(turns: f32) -> f32 {
    let part = turns - turns as i32 as f32;
    if (0.0..1.0).contains(&part) {
        part
    } else if (-1.0..0.0).contains(&part) {
        part + 1.0
    } else {
        0.0
    }
}

/// A triangle for modulation, not band-limited: 0 on each whole turn and 1 halfway between.
#[inline]
pub(crate) fn zigzag(turns: f32) -> f32 {
    1.0 - (2.0 * wrap(turns) - 1.0).abs()
}
