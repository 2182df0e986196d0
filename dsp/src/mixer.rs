//! The parts of the mixer: what acts on an orbit's output or on the whole mix, and the ring of speakers.
//!
//! Where there are several pairs of channels, a part takes them all as its *lanes*.

mod compressor;
mod duck;
mod insert;
mod level;
mod ring;
mod section;

pub use compressor::COMPRESSOR_CONTROLS;
pub use duck::Duck;
pub use insert::Insert;
pub use level::Level;
pub use ring::{RingPan, fold_to_stereo};
pub use section::{COMPRESSOR_PLACE, FIRST_OWN_PLACE, Section};

use crate::Block;
pub use crate::ring::{MAX_SPEAKERS, Ring};

/// Multiplies each frame of `signal` by its own gain.
#[inline]
fn scale(signal: &mut Block, gains: &Block) {
    (signal.iter_mut().zip(gains.iter())).for_each(|(x, gain)| *x *= gain);
}
