//! What a voice plays.
//!
//! The audio callback only reads a sound. It may not drop one, since that could free the samples.

mod builder;

use std::fmt;
use std::sync::Arc;

use tidal_dsp::unit::{self, Frames, Wavetable};
use tidal_dsp::{READ_MARGIN, Synth};
use tidal_graph::Graph;

use crate::SoundError;
use crate::file::LongFile;
use crate::take::Take;
pub(crate) use builder::SoundBuilder;

/// Silent frames on either side of a sample, so that interpolation needs no special case there.
pub(crate) const PADDING: usize = READ_MARGIN + 4;

/// The frames for which one peak is kept.
const PEAK_FRAMES: usize = 4096;

/// A sample or a synth that is ready to play. Clones share their audio.
#[derive(Clone)]
pub struct Sound(Arc<Sample>);

struct Sample {
    /// One or two, of the same length, each with its padding.
    sides: Vec<Vec<f32>>,
    frames: usize,
    /// Where the frames are read from as they play. The sides then have only their padding.
    long: Option<LongFile>,
    /// The same, for the frames of a loop.
    take: Option<Take>,
    /// The largest magnitude in each stretch of the padded frames.
    peaks: Vec<f32>,
    remarks: Remarks,
    rate: u32,
    /// What plays in place of the frames, of which there are then none.
    maker: Option<Maker>,
}

/// What is known of a sample besides its frames.
#[derive(Default)]
pub(crate) struct Remarks {
    pub(crate) flaw: Option<SoundError>,
    pub(crate) stands_in_for: Option<&'static str>,
    /// The MIDI note that its file says it is.
    pub(crate) note: Option<f64>,
}

/// A sound that plays what comes from elsewhere, as it comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feed {
    /// Whatever `to` sends to the bus that `from` chooses.
    AudioBus,
    /// Two channels of the audio input.
    Stereo,
    /// One of them.
    Mono,
    /// The first two, at another pitch.
    Shifted,
}

impl Feed {
    /// Each, under SuperDirt's name for it.
    pub(crate) const ALL: [(&str, Self); 4] = [
        ("from", Self::AudioBus),
        ("in", Self::Stereo),
        ("in1", Self::Mono),
        ("inr", Self::Shifted),
    ];
}

enum Maker {
    Synth(Synth),
    Instrument(Arc<Graph>),
    Feed(Feed),
    /// For the units of graphs. No voice plays it by itself.
    Wavetable(Wavetable),
}

impl Frames for Sample {
    #[inline]
    fn sides(&self) -> [&[f32]; 2] {
        [0, self.sides.len() - 1].map(|side| {
            let padded = &self.sides[side];
            &padded[PADDING..padded.len() - PADDING]
        })
    }

    fn rate(&self) -> u32 {
        self.rate
    }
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

    fn new(sides: Vec<Vec<f32>>, rate: u32) -> Self {
        let mut sound = SoundBuilder::new(rate);
        sound.extend(&sides);
        sound.finish(Remarks::default())
    }

    pub(crate) fn of_long_file(
        file: LongFile,
        [channels, frames]: [usize; 2],
        rate: u32,
        remarks: Remarks,
    ) -> Self {
        Self(Arc::new(Sample {
            sides: vec![vec![0.0; 2 * PADDING]; channels],
            frames,
            long: Some(file),
            take: None,
            peaks: Vec::new(),
            remarks,
            rate,
            maker: None,
        }))
    }

    /// Its file, if that is read as it plays.
    #[inline]
    pub(crate) fn long_file(&self) -> Option<&LongFile> {
        self.0.long.as_ref()
    }

    /// The synth, if it is one. A synth has no frames of its own: each voice makes them.
    #[inline]
    pub fn synth(&self) -> Option<Synth> {
        match self.0.maker {
            Some(Maker::Synth(synth)) => Some(synth),
            _ => None,
        }
    }

    /// The sound of an instrument that a piece defines.
    #[doc(hidden)]
    pub fn of_instrument(graph: Arc<Graph>) -> Self {
        Self::made_by(Maker::Instrument(graph))
    }

    pub(crate) fn of_feed(feed: Feed) -> Self {
        Self::made_by(Maker::Feed(feed))
    }

    #[inline]
    pub(crate) fn feed(&self) -> Option<Feed> {
        match self.0.maker {
            Some(Maker::Feed(feed)) => Some(feed),
            _ => None,
        }
    }

    /// Whether it is a sound that plays the audio input.
    #[doc(hidden)]
    #[inline]
    pub fn plays_input(&self) -> bool {
        self.feed().is_some_and(|feed| feed != Feed::AudioBus)
    }

    /// A silent loop of one or two `channels`, for the engine to record into. There is none without memory.
    #[doc(hidden)]
    pub fn blank(channels: usize, frames: usize, rate: u32) -> Option<Self> {
        Some(Self(Arc::new(Sample {
            sides: vec![vec![0.0; 2 * PADDING]; channels],
            frames,
            long: None,
            take: Some(Take::new(channels, frames, rate)?),
            peaks: Vec::new(),
            remarks: Remarks::default(),
            rate,
            maker: None,
        })))
    }

    #[inline]
    pub(crate) fn take(&self) -> Option<&Take> {
        self.0.take.as_ref()
    }

    /// Left and right of each frame that such a loop has by now.
    #[doc(hidden)]
    pub fn recorded(&self) -> impl Iterator<Item = [f32; 2]> {
        let frames = self
            .take()
            .into_iter()
            .flat_map(|take| (0..self.frames()).map(move |at| (take, at)));
        frames.map(|(take, at)| [0, self.channels() - 1].map(|side| take.at(side, at as i64)))
    }

    pub(crate) fn instrument(&self) -> Option<&Arc<Graph>> {
        match &self.0.maker {
            Some(Maker::Instrument(graph)) => Some(graph),
            _ => None,
        }
    }

    /// Whether it has frames, as a synth or an instrument has not.
    #[inline]
    pub fn is_sample(&self) -> bool {
        self.0.maker.is_none()
    }

    /// The wavetable of which it is one period. That takes some milliseconds.
    pub(crate) fn to_wavetable(&self) -> Self {
        Self::made_by(Maker::Wavetable(Wavetable::new(&*self.0)))
    }

    /// What the unit of a graph can read of it, which is nothing of a synth or a long file.
    pub(crate) fn for_unit(&self) -> Option<unit::Sample> {
        match &self.0.maker {
            None if self.0.long.is_some() || self.0.take.is_some() => None,
            None => Some(unit::Sample::Frames(self.0.clone())),
            Some(Maker::Wavetable(table)) => Some(unit::Sample::Wavetable(table.clone())),
            Some(Maker::Synth(_) | Maker::Instrument(_) | Maker::Feed(_)) => None,
        }
    }

    fn made_by(maker: Maker) -> Self {
        Self(Arc::new(Sample {
            sides: vec![vec![0.0; 2 * PADDING]],
            frames: 0,
            long: None,
            take: None,
            peaks: Vec::new(),
            remarks: Remarks::default(),
            rate: 1,
            maker: Some(maker),
        }))
    }

    /// How many channels it has: 1 or 2.
    #[inline]
    pub fn channels(&self) -> usize {
        self.0.sides.len()
    }

    /// Its length in frames.
    pub fn frames(&self) -> usize {
        self.0.frames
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
        self.0.remarks.flaw.as_ref()
    }

    /// Its name, if the built-in kit has made it for a name that is not stock. The user then most
    /// likely means a sample of their own.
    #[doc(hidden)]
    pub fn stands_in_for(&self) -> Option<&'static str> {
        self.0.remarks.stands_in_for
    }

    pub(crate) fn stated_note(&self) -> Option<f64> {
        self.0.remarks.note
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

    /// A number that two sounds share only if they are the same file, and not merely equal.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

impl From<Synth> for Sound {
    fn from(synth: Synth) -> Self {
        Self::made_by(Maker::Synth(synth))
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
