//! The audio input: a device writes to a [`Line`], and the output's callback reads from it.
//!
//! The two may have different clocks, and either may be replaced while the other runs. So the line is a
//! circle of the latest frames that says when each was captured, and not a queue with two owners.
//!
//! [`Writer::write`] and [`Reader`] run in callbacks: they must not allocate, free, lock or wait.

mod keeping;
mod reader;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use tidal_sampler::INPUT_CHANNELS;

use crate::wall::Mapping;
pub(crate) use keeping::{Heard, Keeping};
pub(crate) use reader::Reader;

/// Samples in the circle. That is 1.4 s of the most channels at 48 kHz, and 11 s of two.
const SAMPLES: usize = 1 << 20;

pub(crate) struct Line {
    /// The bits of the frames' samples, channel by channel within each frame.
    samples: Box<[AtomicU32]>,
    /// Changes whenever the frames start to be counted anew. It is 0 until the first are.
    run: AtomicU64,
    rate: AtomicU32,
    channels: AtomicU32,
    /// Frames since the start of the run.
    written: AtomicU64,
    /// The bits of the wall time at which the run's first frame was captured, or of NaN.
    origin: AtomicU64,
    /// Seconds by which the devices are later than they say, both together.
    latency: f64,
    gaps: AtomicU64,
    is_heard: AtomicBool,
}

/// The state of a line at one instant.
#[derive(Clone, Copy)]
struct Run {
    number: u64,
    rate: f64,
    channels: usize,
    written: u64,
    origin: f64,
}

impl Run {
    /// How many frames the circle holds, which is a power of two.
    fn room(&self) -> u64 {
        (SAMPLES / self.channels.next_power_of_two()) as u64
    }

    fn index(&self, frame: u64, channel: usize) -> usize {
        (frame & (self.room() - 1)) as usize * self.channels + channel
    }
}

impl Line {
    pub(crate) fn new(latency: f64) -> Arc<Self> {
        Arc::new(Self {
            samples: (0..SAMPLES).map(|_| AtomicU32::new(0)).collect(),
            run: 0.into(),
            rate: 0.into(),
            channels: 0.into(),
            written: 0.into(),
            origin: f64::NAN.to_bits().into(),
            latency,
            gaps: 0.into(),
            is_heard: false.into(),
        })
    }

    /// There is none until a device has said when its frames were captured.
    fn run(&self) -> Option<Run> {
        let run = Run {
            number: self.run.load(Acquire),
            written: self.written.load(Acquire),
            origin: f64::from_bits(self.origin.load(Acquire)),
            rate: self.rate.load(Relaxed).into(),
            channels: self.channels.load(Relaxed) as usize,
        };
        (run.origin.is_finite() && run.number == self.run.load(Acquire)).then_some(run)
    }

    /// The frames that have come since a device last started to count them.
    pub(crate) fn written(&self) -> u64 {
        self.written.load(Relaxed)
    }

    /// Whether any output has begun to play it.
    pub(crate) fn is_heard(&self) -> bool {
        self.is_heard.load(Relaxed)
    }

    /// How often the sound has come too late, since this was last called.
    pub(crate) fn take_gaps(&self) -> u64 {
        self.gaps.swap(0, Relaxed)
    }
}

/// A device's end of a line. There is to be one at a time.
pub(crate) struct Writer {
    line: Arc<Line>,
    run: Run,
    /// The device's own, of which only the first [`INPUT_CHANNELS`] are kept.
    channels: usize,
    wall: Option<Mapping>,
    has_lost_frames: Arc<AtomicBool>,
}

impl Writer {
    pub(super) fn new(line: Arc<Line>, rate: u32, channels: usize) -> Self {
        let mut writer = Self {
            run: Run {
                number: 0,
                rate: rate.into(),
                channels: channels.clamp(1, INPUT_CHANNELS),
                written: 0,
                origin: f64::NAN,
            },
            line,
            channels: channels.max(1),
            wall: None,
            has_lost_frames: Arc::default(),
        };
        writer.start_run();
        writer
    }

    fn start_run(&mut self) {
        (self.run.written, self.wall) = (0, None);
        self.line.origin.store(f64::NAN.to_bits(), Release);
        self.line.run.fetch_add(1, Release);
        self.line.written.store(0, Release);
        self.line.rate.store(self.run.rate as u32, Relaxed);
        (self.line.channels).store(self.run.channels as u32, Relaxed);
    }

    /// To be set, from any thread, when the device has thrown frames away.
    pub(super) fn loss_flag(&self) -> Arc<AtomicBool> {
        self.has_lost_frames.clone()
    }

    /// Takes note that the next frame was captured `age` seconds before the wall time `now`.
    pub(super) fn note_age(&mut self, age: f64, now: f64) {
        if self.has_lost_frames.swap(false, Relaxed) {
            self.line.gaps.fetch_add(1, Relaxed);
            self.start_run();
        }
        let reading = now - age - self.run.written as f64 / self.run.rate;
        let origin = Mapping::follow(&mut self.wall, reading, now);
        self.line.origin.store(origin.to_bits(), Release);
    }

    /// Adds whole frames of the device's channels.
    pub(super) fn write<T: Copy>(&mut self, samples: &[T], convert: impl Fn(T) -> f32) {
        for frame in samples.chunks_exact(self.channels) {
            let own = &self.line.samples[self.run.index(self.run.written, 0)..];
            for (bits, &sample) in own[..self.run.channels].iter().zip(frame) {
                bits.store(convert(sample).to_bits(), Relaxed);
            }
            self.run.written += 1;
        }
        self.line.written.store(self.run.written, Release);
    }
}
