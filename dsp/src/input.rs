//! The present block of the audio input, for whatever plays it.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::{BLOCK, Block};

/// How many channels of an input can be played.
pub const INPUT_CHANNELS: usize = 16;

/// The bits of each channel's frames. They are atomic only so that voices can share them.
#[derive(Debug)]
pub(crate) struct InputBlock([[AtomicU32; BLOCK]; INPUT_CHANNELS]);

impl InputBlock {
    pub(crate) fn silent() -> Self {
        Self([const { [const { AtomicU32::new(0) }; BLOCK] }; INPUT_CHANNELS])
    }

    pub(crate) fn write(&self, channels: &[Block]) {
        for (own, channel) in self.0.iter().zip(channels) {
            (own.iter().zip(channel.iter())).for_each(|(bits, x)| bits.store(x.to_bits(), Relaxed));
        }
    }

    /// Fills `out` from the frame `first` on. A channel that there is not is silent.
    pub(crate) fn read(&self, channel: f64, first: usize, out: &mut [f32]) {
        let own = self.0.get(channel as usize).filter(|_| channel >= 0.0);
        let frames = own.and_then(|own| own.get(first..)).unwrap_or_default();
        out.fill(0.0);
        (out.iter_mut().zip(frames)).for_each(|(x, bits)| *x = f32::from_bits(bits.load(Relaxed)));
    }
}
