//! The recording of one loop.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::FRAC_1_SQRT_2;

use tidal_dsp::{BLOCK, Block};

use crate::Sound;

/// What a voice's usual `amp` and pan leave of each side. A loop of an orbit makes up for it.
const USUAL_GAIN: f32 = 0.4 * FRAC_1_SQRT_2;

/// What a loop is recorded from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tap {
    /// The audio input, from this channel on.
    Input(usize),
    /// An orbit, with its delay and reverb, before its section.
    Orbit(usize),
}

/// Adds what is heard from one frame on to a [blank](Sound::blank) loop, or to one that has sound already.
pub struct Recording {
    sound: Sound,
    pub(super) tap: Tap,
    start: u64,
}

impl Recording {
    /// `start` is the frame of the music that goes into the loop's first.
    pub fn new(sound: Sound, tap: Tap, start: u64) -> Box<Self> {
        Box::new(Self { sound, tap, start })
    }

    /// Takes the `channels` that sounded with the block of the music at `frame`, which are none if that was
    /// silent. Gives whether it is complete.
    pub(super) fn hear(&self, frame: i64, channels: &[Block]) -> bool {
        let Some(take) = self.sound.take() else {
            return true;
        };
        let (place, margin) = (frame - self.start as i64, take.margin as i64);
        if place + BLOCK as i64 > -margin {
            let (first, gain) = match self.tap {
                Tap::Input(first) => (first, 1.0),
                Tap::Orbit(_) => (0, USUAL_GAIN.recip()),
            };
            // A mono loop of an orbit has both its sides.
            let is_folded = self.sound.channels() == 1 && matches!(self.tap, Tap::Orbit(_));
            for (side, signal) in channels.iter().skip(first).take(2).enumerate() {
                let (side, gain) = if is_folded {
                    (0, gain / 2.0)
                } else {
                    (side, gain)
                };
                take.add(side, place, &signal.map(|x| x * gain));
            }
        }
        place + BLOCK as i64 >= self.sound.frames() as i64 + margin
    }
}
