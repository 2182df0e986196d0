//! Samples as graphs read them.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::TAU;
use std::sync::Arc;

use fundsp::fft::real_fft;
use fundsp::math::spline;

/// Recorded sound that several voices can share.
pub trait Frames: Send + Sync {
    /// Left and right, of the same length. They may be the same.
    fn sides(&self) -> [&[f32]; 2];

    /// Frames a second.
    fn rate(&self) -> u32;
}

/// What a unit is given of the sample that it names.
#[derive(Clone)]
pub enum Sample {
    /// For playing it.
    Frames(Arc<dyn Frames>),
    /// For a wave of which it is one period.
    Wavetable(Wavetable),
}

/// One period of a wave, with fewer overtones for each higher pitch. Clones share it.
#[derive(Clone)]
pub struct Wavetable(pub(super) Arc<fundsp::wavetable::Wavetable>);

impl Wavetable {
    /// About the memory that one holds.
    pub const BYTES: usize = 256 << 10;

    /// Only so many frames of a sample count, so that making a table takes a few milliseconds at most.
    const LONGEST: usize = 65_536;

    /// The points that a period is brought to. They hold the overtones of a 20 Hz note.
    const POINTS: usize = 4096;

    /// The wave whose period is the mean of the sides of `frames`. Its peak is just under 1.
    pub fn new(frames: &dyn Frames) -> Self {
        let [left, right] = frames.sides();
        let sums = left.iter().zip(right).map(|(left, right)| left + right);
        let period = Vec::from_iter(sums.take(Self::LONGEST));
        // A point is the mean of all the frames that it stands for, so that a long period does not alias.
        let reads = period.len().div_ceil(Self::POINTS);
        let spacing = period.len() as f64 / (reads * Self::POINTS) as f64;
        let read = |index: usize| read(&period, index as f64 * spacing, true);
        let point = |point: usize| (point * reads..(point + 1) * reads).map(read).sum();
        let mut points: Vec<f32> = (0..Self::POINTS).map(point).collect();
        let spectrum = real_fft(&mut points);
        let overtones = &spectrum[..spectrum.len().min(period.len().div_ceil(2))];
        let overtone = |number: u32| overtones.get(number as usize).copied().unwrap_or_default();
        // The spectrum is of cosines, and fundsp adds up sines.
        let phase = |number| f64::from(overtone(number).arg()) / TAU + 0.25;
        let level = |_, number| f64::from(overtone(number).norm());
        Self(fundsp::wavetable::Wavetable::new(20.0, 20_000.0, 3.0, &phase, &level).into())
    }
}

/// The value at `position`, in frames. Beyond the ends it is 0, unless the frames are `periodic`.
#[inline]
pub(super) fn read(frames: &[f32], position: f64, periodic: bool) -> f32 {
    // A cast is much quicker than `floor`, and rounds the same way above −2.
    let whole = (position + 2.0) as i64 - 2;
    let frame = |index: i64| match periodic && !frames.is_empty() {
        true => frames[index.rem_euclid(frames.len() as i64) as usize],
        false => *frames.get(index as usize).unwrap_or(&0.0),
    };
    let [a, b, c, d] = match frames
        .get((whole - 1) as usize..)
        .and_then(<[f32]>::first_chunk)
    {
        Some(inside) => *inside,
        None => [-1, 0, 1, 2].map(|offset| frame(whole + offset)),
    };
    spline(a, b, c, d, (position - whole as f64) as f32)
}

/// A place in a sample, which moves at the speed that it is given.
#[derive(Clone)]
pub(super) struct Head {
    frames: Arc<dyn Frames>,
    length: f64,
    /// Frames of the sample for each of the engine's, at speed 1.
    pace: f64,
    /// `None` until the first speed shows which end to start from.
    position: Option<f64>,
}

impl Head {
    pub(super) fn new(frames: Arc<dyn Frames>, rate: f64) -> Self {
        Self {
            length: frames.sides()[0].len() as f64,
            pace: f64::from(frames.rate()) / rate,
            position: None,
            frames,
        }
    }

    /// The next frame. One that `loops` goes round, and any other waits just outside the sample.
    #[inline]
    pub(super) fn play(&mut self, speed: f32, loops: bool) -> [f32; 2] {
        let start = if speed < 0.0 { self.length - 1.0 } else { 0.0 };
        let position = self.position.unwrap_or(start);
        let next = position + f64::from(speed) * self.pace;
        self.position = Some(match loops {
            _ if (0.0..self.length).contains(&next) => next,
            true => next.rem_euclid(self.length.max(1.0)),
            false => next.clamp(-2.0, self.length + 1.0),
        });
        self.at(position, loops)
    }

    /// The frame that is `share` of the way through.
    #[inline]
    pub(super) fn scan(&self, share: f32) -> [f32; 2] {
        self.at(f64::from(share) * (self.length - 1.0), false)
    }

    #[inline]
    fn at(&self, position: f64, periodic: bool) -> [f32; 2] {
        (self.frames.sides()).map(|side| read(side, position, periodic))
    }
}
