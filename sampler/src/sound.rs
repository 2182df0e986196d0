//! What a voice plays.
//!
//! The audio callback only reads a sound. It may not drop one, since that could free the samples.

use std::fmt;
use std::sync::Arc;

use tidal_dsp::{READ_MARGIN, Synth};

use crate::SoundError;

/// Silent frames on either side of a sample, so that interpolation needs no special case there.
pub(crate) const PADDING: usize = READ_MARGIN + 4;

/// Decoded float files may exceed full scale, but by more than this (24 dB) they are broken.
const LOUDEST: f32 = 16.0;

/// The frames for which one peak is kept.
const PEAK_FRAMES: usize = 4096;

/// A sample or a synth that is ready to play. Clones share their audio.
#[derive(Clone)]
pub struct Sound(Arc<Sample>);

struct Sample {
    /// One or two, of the same length, each with its padding.
    sides: Vec<Vec<f32>>,
    /// The largest magnitude in each stretch of the padded frames.
    peaks: Vec<f32>,
    flaw: Option<SoundError>,
    rate: u32,
    /// What plays in place of the frames, of which there are then none.
    synth: Option<Synth>,
}

impl Sound {
    /// A sound of one channel at `rate` frames a second. NaN becomes silence.
    pub fn mono(frames: Vec<f32>, rate: u32) -> Self {
        Self::new(vec![frames], rate)
    }

    /// A sound of two channels, as long as the shorter one.
    pub fn stereo(left: Vec<f32>, right: Vec<f32>, rate: u32) -> Self {
        Self::new(vec![left, right], rate)
    }

    fn new(mut sides: Vec<Vec<f32>>, rate: u32) -> Self {
        let frames = sides.iter().map(Vec::len).min().unwrap_or(0);
        for side in &mut sides {
            for x in side.iter_mut() {
                *x = if x.is_finite() {
                    x.clamp(-LOUDEST, LOUDEST)
                } else {
                    0.0
                };
            }
            side.truncate(frames);
            side.reserve_exact(2 * PADDING);
            side.resize(frames + 2 * PADDING, 0.0);
            side.rotate_right(PADDING);
            side.shrink_to_fit();
        }
        let mut peaks = vec![0.0_f32; (frames + 2 * PADDING).div_ceil(PEAK_FRAMES)];
        for side in &sides {
            for (peak, stretch) in peaks.iter_mut().zip(side.chunks(PEAK_FRAMES)) {
                // As bits, since integers are compared a vector at a time.
                let loudest = stretch.iter().map(|x| x.abs().to_bits()).max();
                *peak = peak.max(f32::from_bits(loudest.unwrap_or(0)));
            }
        }
        Self(Arc::new(Sample {
            sides,
            peaks,
            flaw: None,
            rate: rate.max(1),
            synth: None,
        }))
    }

    /// The synth, if it is one. A synth has no frames of its own: each voice makes them.
    #[inline]
    pub fn synth(&self) -> Option<Synth> {
        self.0.synth
    }

    /// How many channels it has: 1 or 2.
    #[inline]
    pub fn channels(&self) -> usize {
        self.0.sides.len()
    }

    /// Its length in frames.
    pub fn frames(&self) -> usize {
        self.padded(0).len() - 2 * PADDING
    }

    /// Its own frames a second.
    pub fn rate(&self) -> u32 {
        self.0.rate
    }

    /// Its length in seconds at speed 1.
    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.rate())
    }

    /// What is wrong with its file, though it plays.
    pub fn flaw(&self) -> Option<&SoundError> {
        self.0.flaw.as_ref()
    }

    /// For a sound that has no clone yet.
    pub(crate) fn with_flaw(mut self, flaw: Option<SoundError>) -> Self {
        if let Some(sample) = Arc::get_mut(&mut self.0) {
            sample.flaw = flaw;
        }
        self
    }

    pub(crate) fn bytes(&self) -> usize {
        self.channels() * size_of_val(self.padded(0))
    }

    /// The largest magnitude within a tenth of a second or so of a padded frame.
    pub(crate) fn peak_near(&self, frame: usize) -> f32 {
        let first = (frame / PEAK_FRAMES).saturating_sub(1);
        let near = self.0.peaks.iter().skip(first).take(3);
        near.copied().fold(0.0, f32::max)
    }

    #[inline]
    pub(crate) fn padded(&self, side: usize) -> &[f32] {
        &self.0.sides[side]
    }

    /// Whether both are the same file, not merely equal.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl From<Synth> for Sound {
    fn from(synth: Synth) -> Self {
        Self(Arc::new(Sample {
            sides: vec![vec![0.0; 2 * PADDING]],
            peaks: Vec::new(),
            flaw: None,
            rate: 1,
            synth: Some(synth),
        }))
    }
}

impl fmt::Debug for Sound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(synth) = self.synth() {
            return write!(f, "Sound({synth:?})");
        }
        write!(
            f,
            "Sound({} × {} frames at {} Hz)",
            self.channels(),
            self.frames(),
            self.rate()
        )
    }
}
