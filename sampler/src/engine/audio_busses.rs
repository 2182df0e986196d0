//! The busses by which `to` sends voices to the sound `from`. What goes in comes out a block later.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{Block, Stereo};

use crate::file::tamed;
use crate::limits::AUDIO_BUSSES;

#[derive(Default)]
pub(super) struct AudioBusses {
    inputs: [Stereo; AUDIO_BUSSES],
    outputs: [Stereo; AUDIO_BUSSES],
    /// How many more blocks must pass before all are silent.
    blocks_left: u8,
}

impl AudioBusses {
    pub(super) fn input(&mut self, bus: usize) -> &mut Stereo {
        self.blocks_left = 2;
        &mut self.inputs[bus]
    }

    /// Multiplies `sides`, which hold the levels of a voice of `from`, by the sound of its bus.
    pub(super) fn play(&self, bus: usize, sides: &mut [Block]) {
        for (side, sound) in sides.iter_mut().zip(&self.outputs[bus]) {
            // A bus can be fed by its own sound, which must not grow without end.
            (side.iter_mut().zip(sound.iter())).for_each(|(level, &x)| *level *= tamed(x));
        }
    }

    pub(super) fn is_silent(&self) -> bool {
        self.blocks_left == 0
    }

    #[inline]
    pub(super) fn end_block(&mut self) {
        if !self.is_silent() {
            self.outputs = std::mem::take(&mut self.inputs);
            self.blocks_left -= 1;
        }
    }
}
