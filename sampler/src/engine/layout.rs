//! What an engine is connected to.

/// The outputs and the input of an engine. The default is the stereo mix alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// Stereo outputs besides the mix, which the orbits play on in turn.
    pub pairs: usize,
    /// With more than two, sounds are panned round a ring, and the pairs are its speakers in order.
    pub speakers: usize,
    /// Whether it is to be given an [`Input`](crate::Input).
    pub has_input: bool,
}

impl Layout {
    /// The pairs of channels that an orbit has.
    pub fn lanes(self) -> usize {
        self.speakers.div_ceil(2).max(1)
    }

    /// The pairs that there are besides the mix.
    pub fn all_pairs(self) -> usize {
        if self.speakers > 2 {
            self.lanes()
        } else {
            self.pairs
        }
    }

    /// Those and the mix.
    pub fn outputs(self) -> usize {
        1 + self.all_pairs()
    }
}
