//! Copies what the engine hears of the audio input, for a thread that writes it to files.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use ringbuf::HeapProd;
use ringbuf::traits::Producer;
use tidal_sampler::{Block, Input};

use super::Reader;

/// One block of one pair of channels that is not silent.
pub(crate) struct Heard {
    /// The engine's.
    pub(crate) frame: u64,
    /// The frames by which it is older than the music.
    pub(crate) delay: u64,
    pub(crate) pair: usize,
    pub(crate) sides: [Block; 2],
}

pub(crate) struct Keeping<'a> {
    pub(crate) reader: &'a mut Reader,
    pub(crate) ring: Option<&'a mut HeapProd<Heard>>,
}

impl Input for Keeping<'_> {
    fn read(&mut self, frame: u64, channels: &mut [Block]) -> u64 {
        let delay = self.reader.read(frame, channels);
        let Some(ring) = &mut self.ring else {
            return delay;
        };
        for (pair, sides) in channels.as_chunks::<2>().0.iter().enumerate() {
            if sides.iter().any(|side| side.iter().any(|&x| x != 0.0)) {
                // The other end sees for itself that the ring has been full.
                let _ = ring.try_push(Heard {
                    frame,
                    delay,
                    pair,
                    sides: sides.clone(),
                });
            }
        }
        delay
    }
}
