//! Numbers that units read and write by their place: a sound, a table or a delay line.

use std::fmt;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// The first number of the buffers that a note has to itself. Those below it are shared by all notes.
pub const FIRST_LOCAL_BUFFER: usize = 1 << 20;

/// Frames of one or more channels, interleaved. Units share it without a lock.
pub struct Buffer {
    /// At least 1.
    pub channels: usize,
    /// Frames a second. With none, they are the engine's.
    pub rate: Option<f64>,
    frames: usize,
    values: Box<[AtomicU32]>,
}

impl Buffer {
    /// A buffer of these values.
    pub fn new(channels: usize, rate: Option<f64>, values: impl IntoIterator<Item = f32>) -> Self {
        let values = values.into_iter().map(|value| value.to_bits().into());
        let (channels, values): (_, Box<[_]>) = (channels.max(1), values.collect());
        Self {
            channels,
            rate,
            frames: values.len() / channels,
            values,
        }
    }

    /// How many values it has, in all its channels.
    #[inline]
    pub fn size(&self) -> usize {
        self.values.len()
    }

    /// How many it has in each channel.
    #[inline]
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// The value at `index`, or 0 past the end.
    #[inline]
    pub fn get(&self, index: usize) -> f32 {
        (self.values.get(index)).map_or(0.0, |value| f32::from_bits(value.load(Relaxed)))
    }

    /// Does nothing past the end.
    #[inline]
    pub fn set(&self, index: usize, value: f32) {
        if let Some(place) = self.values.get(index) {
            place.store(value.to_bits(), Relaxed);
        }
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Buffer({} frames of {} channels)",
            self.frames(),
            self.channels
        )
    }
}
