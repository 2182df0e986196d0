//! Where a voice's signal comes from: a sample or a synth.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::Range;

use tidal_dsp::{Kernel, Params, Player, Stereo, Synth};

use super::playhead::Playhead;
use super::timing::Timing;
use crate::Sound;

pub(super) enum Source {
    Sample(Playhead),
    /// Boxed, so that a sample's voice stays small.
    Synth(Sound, Box<Player>),
}

impl Source {
    /// `None` if there is nothing to play.
    pub(super) fn new(sound: &Sound, timing: &Timing, params: &Params, rate: f64) -> Option<Self> {
        Some(match sound.synth() {
            Some(synth) => {
                let player = synth.play(params, timing.seconds, rate);
                Self::Synth(sound.clone(), Box::new(player))
            }
            None => Self::Sample(Playhead::new(sound, timing, params, rate)?),
        })
    }

    pub(super) fn sound(&self) -> &Sound {
        match self {
            Self::Sample(playhead) => playhead.sound(),
            Self::Synth(sound, _) => sound,
        }
    }

    /// The memory that is its own: a sample's frames are shared.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Sample(_) => 0,
            Self::Synth(_, player) => player.bytes(),
        }
    }

    /// See [`Voice::cost`](crate::Voice::cost).
    pub(super) fn cost(&self) -> u32 {
        match self {
            Self::Sample(playhead) => playhead.cost(),
            Self::Synth(sound, _) => sound.synth().map_or(0, Synth::cost),
        }
    }

    /// About how high its peaks are at present.
    pub(super) fn level(&self) -> f32 {
        match self {
            Self::Sample(playhead) => playhead.level(),
            Self::Synth(_, player) => player.level(),
        }
    }

    /// 1 or 2.
    #[inline]
    pub(super) fn channels(&self) -> usize {
        match self {
            Self::Sample(playhead) => playhead.sound().channels(),
            Self::Synth(_, player) => player.channels(),
        }
    }

    /// Writes the next frames of each channel into `frames` of `out`.
    #[inline(always)]
    pub(super) fn read(&mut self, kernel: Kernel, out: &mut Stereo, frames: Range<usize>) {
        match self {
            Self::Sample(playhead) => playhead.read(kernel, out, frames),
            Self::Synth(_, player) => player.read(out, frames),
        }
    }
}
