//! Reading a span of a sample, forwards or backwards, round and round.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::Range;

use tidal_dsp::{BLOCK, Kernel, ONE_FRAME, Params, Stereo};

use super::grains::Grains;
use super::timing::Timing;
use crate::Sound;
use crate::sound::PADDING;

/// The most frames of a sample that one frame of output may step over. A block of such steps is
/// far from overflowing a position.
const LONGEST_STEP: f64 = (1 << 20) as f64;

/// The same for a file that is read as it plays, since every frame that is stepped over is decoded.
const LONGEST_STEP_ON_DISK: f64 = 64.0;

/// Fills its last argument from a side of a sound, given a position in the padded frames and a step.
pub(super) trait Resample: FnMut(&Sound, usize, i64, i64, &mut [f32]) {}

impl<F: FnMut(&Sound, usize, i64, i64, &mut [f32])> Resample for F {}

/// Positions and steps are fixed-point numbers of the sample's frames: see [`ONE_FRAME`].
pub(super) struct Playhead {
    sound: Sound,
    /// Where in the padded sample the span starts.
    origin: i64,
    /// 1 forwards, −1 backwards.
    direction: i64,
    span: i64,
    /// The distance from the origin: at least 0 and less than `span`.
    travelled: i64,
    step: i64,
    /// What `accelerate` adds to the step with each frame.
    acceleration: Option<f64>,
    grains: Option<Box<Grains>>,
}

impl Playhead {
    /// `None` if the span is shorter than a frame.
    pub(super) fn new(sound: &Sound, timing: &Timing, params: &Params, rate: f64) -> Option<Self> {
        let fixed = |frames: f64| (frames * ONE_FRAME as f64) as i64;
        let [from, to] = [timing.from, timing.to].map(|at| fixed(at * sound.frames() as f64));
        let ratio = f64::from(sound.rate()) / rate;
        let longest = sound
            .long_file()
            .map_or(LONGEST_STEP, |_| LONGEST_STEP_ON_DISK);
        let [first, last] =
            (timing.speeds).map(|speed| fixed((speed * ratio).clamp(-longest, longest)));
        let span = (to - from).abs();
        (span >= ONE_FRAME).then(|| Self {
            sound: sound.clone(),
            origin: from.saturating_add(PADDING as i64 * ONE_FRAME),
            direction: (to - from).signum(),
            span,
            travelled: 0,
            step: first,
            grains: Grains::new(params, sound.rate()),
            acceleration: (last != first).then(|| (last - first) as f64 / (timing.seconds * rate)),
        })
    }

    #[inline]
    pub(super) fn sound(&self) -> &Sound {
        &self.sound
    }

    /// See [`Voice::cost`](crate::Voice::cost).
    pub(super) fn cost(&self) -> u32 {
        let step = self.step.saturating_abs();
        let reading = match step / ONE_FRAME {
            _ if self.grains.is_some() => 90,
            0..2 if self.acceleration.is_none() => 40,
            0..16 => 100,
            // Each frame misses the cache.
            _ => 400,
        };
        // A short span is read in many runs, at worst one for each frame.
        let wrapping = 1000.0 * (step as f32 / self.span as f32).min(1.0);
        reading + wrapping as u32
    }

    /// How loud the sample is around here.
    pub(super) fn level(&self) -> f32 {
        self.sound.peak_near((self.position() / ONE_FRAME) as usize)
    }

    /// Writes the next frames of each of the sound's channels into `frames` of `out`.
    #[inline(always)]
    pub(super) fn read(&mut self, kernel: Kernel, out: &mut Stereo, frames: Range<usize>) {
        if frames.len() == BLOCK
            && let Some((position, step)) = self.take_run()
        {
            kernel.resample(self.sound.padded(0), position, step, &mut *out[0]);
            if self.sound.channels() == 2 {
                kernel.resample(self.sound.padded(1), position, step, &mut *out[1]);
            }
        } else {
            let resample = |sound: &Sound, side, position, step, out: &mut [f32]| {
                kernel.resample(sound.padded(side), position, step, out);
            };
            self.read_runs(resample, out, frames);
        }
    }

    /// Like [`read`](Self::read), from wherever `resample` has the frames.
    #[inline(never)]
    pub(super) fn read_runs(
        &mut self,
        mut resample: impl Resample,
        out: &mut Stereo,
        mut frames: Range<usize>,
    ) {
        let (step, gained) = self.mean_step(frames.len());
        self.step += gained;
        if self.grains.is_some() {
            return self.read_grains(resample, step, out, frames);
        }
        while !frames.is_empty() {
            let run = self.frames_before_wrapping(step, frames.len());
            let position = self.position();
            for (side, out) in out.iter_mut().enumerate().take(self.sound.channels()) {
                let out = &mut out[frames.start..][..run];
                resample(&self.sound, side, position, self.direction * step, out);
            }
            frames.start += run;
            self.travelled += step * run as i64;
            if !(0..self.span).contains(&self.travelled) {
                self.travelled = self.travelled.rem_euclid(self.span);
            }
        }
    }

    /// Moves on by a block if that is one run of the sample, and gives its position and step.
    #[inline(always)]
    fn take_run(&mut self) -> Option<(i64, i64)> {
        let (step, gained) = self.mean_step(BLOCK);
        let travelled = self.travelled + step * BLOCK as i64;
        if self.grains.is_some() || !(0..self.span).contains(&travelled) {
            return None;
        }
        let run = (self.position(), self.direction * step);
        (self.travelled, self.step) = (travelled, self.step + gained);
        Some(run)
    }

    /// Adds the next block to `bus` in one pass, if it is one run. Returns whether it was.
    #[inline]
    pub(super) fn mix(&mut self, kernel: Kernel, gains: [f32; 2], bus: &mut Stereo) -> bool {
        let Some((position, step)) = self.take_run() else {
            return false;
        };
        let left = self.sound.padded(0);
        if self.sound.channels() == 1 {
            kernel.mix_resampled([left], position, step, gains, bus);
        } else {
            kernel.mix_resampled([left, self.sound.padded(1)], position, step, gains, bus);
        }
        true
    }

    #[inline]
    fn position(&self) -> i64 {
        self.origin + self.direction * self.travelled
    }

    /// A grain may read past the end of the span, since wrapping would play its attack again.
    #[inline(never)]
    fn read_grains(
        &mut self,
        mut resample: impl Resample,
        step: i64,
        out: &mut Stereo,
        mut frames: Range<usize>,
    ) {
        let Some(grains) = &mut self.grains else {
            return;
        };
        let mut older = [0.0; BLOCK];
        while !frames.is_empty() {
            let run = grains.frames_before_hop(step, frames.len());
            for (side, out) in out.iter_mut().enumerate().take(self.sound.channels()) {
                let (older, newer) = (&mut older[..run], &mut out[frames.start..][..run]);
                for (head, out) in grains.heads.into_iter().zip([&mut *older, &mut *newer]) {
                    let position = self.origin + self.direction * head;
                    resample(&self.sound, side, position, self.direction * step, out);
                }
                grains.blend(step, older, newer);
            }
            frames.start += run;
            grains.advance(step * run as i64, self.span);
        }
    }

    /// The step to use for the next `frames`, and what it gains over them. An accelerating voice
    /// changes speed once a block.
    #[inline]
    fn mean_step(&self, frames: usize) -> (i64, i64) {
        let Some(acceleration) = self.acceleration else {
            return (self.step, 0);
        };
        let gained = (acceleration * frames as f64) as i64;
        (self.step + gained - gained / 2, gained)
    }

    /// How many of the `wanted` frames lie inside the span. At least 1.
    #[inline]
    fn frames_before_wrapping(&self, step: i64, wanted: usize) -> usize {
        let room = if step < 0 {
            self.travelled
        } else {
            self.span - 1 - self.travelled
        };
        if step.abs() * (wanted as i64 - 1) <= room {
            wanted
        } else {
            (room / step.abs()) as usize + 1
        }
    }
}
