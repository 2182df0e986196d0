//! Runs a patch.
//!
//! A patch makes [`STEP`] frames at a time, counted from the start of its note, and moves its
//! pitches and filters once a step. So its sound does not depend on where blocks begin.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::Range;

use super::Note;
use crate::Stereo;
use crate::unit::{Contour, STEP, StepFrames, vectorised, within};

/// What a patch is cut off at (24 dB over full scale), unless it says that it gets louder.
const LOUDEST: f32 = 16.0;

/// What a patch is taken to have allocated, which its closure hides: two of the longest lines.
const HIDDEN_BYTES: usize = 128 << 10;

/// Where a note has got to, at the end of the step that is being made.
pub(super) struct Moment {
    pub(super) seconds: f32,
    /// As a share of the note's length, up to 1.
    pub(super) progress: f32,
    /// What `speed` and `accelerate` multiply the pitch by. Above 0.
    pub(super) glide: f32,
    /// The pitch, glide included, in turns a frame.
    pub(super) pitch: f32,
}

type Generator = Box<dyn FnMut(&Moment, &mut [StepFrames; 2]) + Send>;

/// A generator of sound, which is handed silent steps to fill, and the contour of its level.
pub(super) struct Patch {
    generator: Generator,
    contour: Contour,
    channels: usize,
    loudest: f32,
    hidden_bytes: usize,
}

impl Patch {
    pub(super) fn mono(
        contour: Contour,
        mut generator: impl FnMut(&Moment, &mut StepFrames) + Send + 'static,
    ) -> Self {
        Self {
            channels: 1,
            ..Self::stereo(contour, move |now, [out, _]| generator(now, out))
        }
    }

    pub(super) fn stereo(
        contour: Contour,
        generator: impl FnMut(&Moment, &mut [StepFrames; 2]) + Send + 'static,
    ) -> Self {
        Self {
            generator: Box::new(generator),
            contour,
            channels: 2,
            loudest: LOUDEST,
            hidden_bytes: HIDDEN_BYTES,
        }
    }

    /// For one that holds so many `bytes` more than most.
    pub(super) fn holding(self, bytes: usize) -> Self {
        let hidden_bytes = HIDDEN_BYTES + bytes;
        Self {
            hidden_bytes,
            ..self
        }
    }

    /// For one that counts on the orbit's limiter, or on a low `gain`.
    pub(super) fn reaching(self, level: f32) -> Self {
        let loudest = level.max(LOUDEST);
        Self { loudest, ..self }
    }
}

/// A synth playing one note.
pub struct Player {
    patch: Patch,
    rate: f32,
    seconds: f32,
    pitch: f32,
    speed: f32,
    accelerate: f32,
    /// Frames made so far.
    age: u64,
    level: f32,
    /// The latest step, of which the last `unread` frames are still to be handed out.
    step: [StepFrames; 2],
    unread: usize,
    /// Once a patch has made a NaN or an infinity, it stays silent.
    broken: bool,
}

impl Player {
    pub(super) fn new(patch: Patch, note: &Note) -> Self {
        Self {
            level: patch.contour.at(0.0),
            patch,
            rate: note.rate,
            seconds: note.seconds,
            pitch: note.hz / note.rate,
            speed: note.speed,
            accelerate: note.accelerate,
            age: 0,
            step: [[0.0; STEP]; 2],
            unread: 0,
            broken: false,
        }
    }

    /// How many channels it has: 1 or 2.
    pub fn channels(&self) -> usize {
        self.patch.channels
    }

    /// About how much memory it holds, erring on the high side.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.patch.generator) + self.patch.hidden_bytes
    }

    /// The level of its contour: now, or soon if it is still rising.
    pub fn level(&self) -> f32 {
        let soon = self.age as f32 / self.rate / self.seconds + 0.1;
        self.level.max(self.patch.contour.at(soon.min(1.0)))
    }

    /// Writes the next frames of each of its channels into `frames` of `out`. They are finite.
    pub fn read(&mut self, out: &mut Stereo, mut frames: Range<usize>) {
        while !frames.is_empty() {
            if self.unread == 0 {
                self.make_step();
            }
            let run = self.unread.min(frames.len());
            for (out, step) in out.iter_mut().zip(&self.step).take(self.patch.channels) {
                out[frames.start..][..run].copy_from_slice(&step[STEP - self.unread..][..run]);
            }
            frames.start += run;
            self.unread -= run;
        }
    }

    fn make_step(&mut self) {
        self.age += STEP as u64;
        (self.step, self.unread) = ([[0.0; STEP]; 2], STEP);
        if self.broken {
            return;
        }
        let seconds = self.age as f32 / self.rate;
        let progress = (seconds / self.seconds).min(1.0);
        let glide = self.speed * (1.0 + self.accelerate * progress);
        let glide = glide.abs().clamp(1e-4, 1e4);
        let now = Moment {
            seconds,
            progress,
            glide,
            pitch: self.pitch * glide,
        };
        (self.patch.generator)(&now, &mut self.step);

        let level = self.patch.contour.at(progress);
        let (slope, loudest) = ((level - self.level) / STEP as f32, self.patch.loudest);
        let (sides, from) = (&mut self.step[..self.patch.channels], self.level);
        self.broken = vectorised(
            #[inline(always)]
            || {
                let mut not_finite = 0;
                for side in sides {
                    for (i, x) in side.iter_mut().enumerate() {
                        not_finite += u32::from(!x.is_finite());
                        *x = within(*x * (from + slope * i as i32 as f32), -loudest, loudest);
                    }
                }
                not_finite > 0
            },
        );
        self.level = level;
        if self.broken {
            self.step = [[0.0; STEP]; 2];
        }
    }
}
