//! Where the audio input comes from.

use tidal_dsp::Block;

/// Sound that comes in from outside.
pub trait Input {
    /// Fills as many of the silent `channels` as it has, for the voices' block at `frame`. Gives the frames
    /// by which that sound is older than the music which it is now played with.
    fn read(&mut self, frame: u64, channels: &mut [Block]) -> u64;
}
