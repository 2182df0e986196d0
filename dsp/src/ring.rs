//! The settings of a ring of speakers.

/// The most speakers in a ring.
pub const MAX_SPEAKERS: usize = 24;

/// How an event is spread over the ring.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    /// From 3 to [`MAX_SPEAKERS`].
    pub speakers: u8,
    /// Multiplies the distance between the two sides of a sound.
    pub span: f32,
    /// At 1 that distance is one speaker, and at 0 half the ring.
    pub splay: f32,
    /// How many neighbouring speakers share each side.
    pub width: f32,
    /// Speakers by which the ring is turned.
    pub orientation: f32,
}
