//! Runs a patch.
//!
//! A patch makes [`STEP`] frames at a time, counted from the start of its note, and moves its
//! pitches and filters once a step. So its sound does not depend on where blocks begin.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::Range;

use super::Note;
use super::control::{Follower, Followers};
use super::note::Pitch;
use super::pad::Pad;
use crate::bus::pace;
use crate::unit::{Contour, STEP, StepFrames, vectorised, within};
use crate::{Busses, Stereo};

/// What a patch is cut off at (24 dB over full scale), unless it says that it gets louder.
const LOUDEST: f32 = 16.0;

/// What a patch is taken to have allocated, which its closure hides: two of the longest lines.
const HIDDEN_BYTES: usize = 128 << 10;

/// Where a note has got to, at the end of the step that is being made.
pub(super) struct Moment<'a> {
    pub(super) seconds: f32,
    /// As a share of the note's length, up to 1.
    pub(super) progress: f32,
    /// Those of the note, after `speedFreq`.
    pub(super) speed: f32,
    pub(super) accelerate: f32,
    /// What a `freq` that follows a bus multiplies the pitch by. Above 0.
    pub(super) retuning: f32,
    /// What all three multiply the pitch by. Above 0.
    pub(super) glide: f32,
    /// The pitch, glide included, in turns a frame.
    pub(super) pitch: f32,
    pub(super) followers: &'a [Follower],
    /// Whether any of those has changed since the last step.
    pub(super) has_moved: bool,
}

impl Moment<'_> {
    /// Before the note starts, when each control has the value that its event gives it.
    pub(super) const START: Self = Self {
        seconds: 0.0,
        progress: 0.0,
        speed: 1.0,
        accelerate: 0.0,
        retuning: 1.0,
        glide: 1.0,
        pitch: 0.0,
        followers: &[],
        has_moved: false,
    };
}

/// Makes a step, with a level that goes from one to the other and a peak that it keeps to. Gives whether it is finite.
type Generator = Box<dyn FnMut(&Moment, [f32; 2], f32, &mut [StepFrames; 2]) -> bool + Send>;

/// The contour of a note's level.
pub(super) struct Envelope {
    pub(super) contour: Contour,
    /// What made it, if a control has a say in it.
    pub(super) pad: Option<Pad>,
}

impl From<Contour> for Envelope {
    fn from(contour: Contour) -> Self {
        Self { contour, pad: None }
    }
}

/// A generator of sound, which is handed silent steps to fill, and the contour of its level.
///
/// A generator runs in the widest vectors that the processor has if it is `#[inline(always)]`.
pub(super) struct Patch {
    generator: Generator,
    envelope: Envelope,
    channels: usize,
    loudest: f32,
    hidden_bytes: usize,
}

impl Patch {
    pub(super) fn mono(
        envelope: impl Into<Envelope>,
        mut generator: impl FnMut(&Moment, &mut StepFrames) + Send + 'static,
    ) -> Self {
        Self::new(
            envelope.into(),
            #[inline(always)]
            move |now, [out]| generator(now, out),
        )
    }

    pub(super) fn stereo(
        envelope: impl Into<Envelope>,
        generator: impl FnMut(&Moment, &mut [StepFrames; 2]) + Send + 'static,
    ) -> Self {
        Self::new(envelope.into(), generator)
    }

    fn new<const CHANNELS: usize>(
        envelope: Envelope,
        mut generator: impl FnMut(&Moment, &mut [StepFrames; CHANNELS]) + Send + 'static,
    ) -> Self {
        let generator: Generator = Box::new(move |now, [from, to], loudest, out| {
            vectorised(
                #[inline(always)]
                || {
                    let mut made = [[0.0; STEP]; CHANNELS];
                    generator(now, &mut made);
                    let (slope, mut not_finite) = ((to - from) / STEP as f32, false);
                    for (out, made) in out.iter_mut().zip(&made) {
                        for (i, (out, x)) in out.iter_mut().zip(made).enumerate() {
                            not_finite |= !x.is_finite();
                            *out = within(x * (from + slope * i as i32 as f32), -loudest, loudest);
                        }
                    }
                    !not_finite
                },
            )
        });
        Self {
            generator,
            envelope,
            channels: CHANNELS,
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
    pitch: Pitch,
    followers: Followers,
    /// The share of the way to their busses that they cover in a step.
    pace: f64,
    /// Frames made so far.
    age: i64,
    /// The level now, and the one that it is on its way to.
    level: f32,
    aim: f32,
    /// The latest step, of which the last `unread` frames are still to be handed out.
    step: [StepFrames; 2],
    unread: usize,
    /// Once a patch has made a NaN or an infinity, it stays silent.
    broken: bool,
}

impl Player {
    pub(super) fn new(patch: Patch, mut note: Note) -> Self {
        Self {
            level: patch.envelope.contour.at(0.0),
            aim: 0.0,
            patch,
            rate: note.rate,
            seconds: note.seconds,
            pitch: note.pitch(),
            pace: pace(STEP, note.rate.into()),
            followers: note.followers,
            age: 0,
            step: [[0.0; STEP]; 2],
            unread: 0,
            broken: false,
        }
    }

    /// Gives it the busses that its controls follow, if any do.
    #[doc(hidden)]
    pub fn connect(&mut self, busses: &Busses) {
        self.followers.connect(busses);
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
        (self.level).max(self.patch.envelope.contour.at(soon.min(1.0)))
    }

    /// Writes the next frames of each of its channels into `frames` of `out`. They are finite.
    pub fn read(&mut self, out: &mut Stereo, mut frames: Range<usize>) {
        while !frames.is_empty() {
            if self.unread == 0 {
                self.make_step();
            }
            let run = self.unread.min(frames.len());
            for (out, step) in out.iter_mut().zip(&self.step).take(self.patch.channels) {
                // A copy of a known length needs no call.
                match run {
                    STEP => out[frames.start..][..STEP].copy_from_slice(step),
                    _ => out[frames.start..][..run]
                        .copy_from_slice(&step[STEP - self.unread..][..run]),
                }
            }
            frames.start += run;
            self.unread -= run;
        }
    }

    fn make_step(&mut self) {
        // A note starts at the values of its busses.
        let has_moved = (self.followers).glide(if self.age == 0 { 1.0 } else { self.pace });
        (self.age, self.unread) = (self.age + STEP as i64, STEP);
        if self.broken {
            return;
        }
        let seconds = self.age as f32 / self.rate;
        let mut now = Moment {
            seconds,
            progress: within(seconds / self.seconds, 0.0, 1.0),
            followers: &self.followers.all,
            has_moved,
            ..Moment::START
        };
        self.pitch.tell(&mut now, self.rate);
        let Envelope { contour, pad } = &mut self.patch.envelope;
        if has_moved && let Some(pad) = pad {
            *contour = pad.contour(&now);
        }
        // SuperDirt's panner reads the contour at the start of each block of two steps, and takes the block to get there.
        let from = self.level;
        self.level = if self.age / STEP as i64 % 2 == 1 {
            let begun = (self.age - STEP as i64) as f32 / self.rate;
            self.aim = contour.at(within(begun / self.seconds, 0.0, 1.0));
            from.midpoint(self.aim)
        } else {
            self.aim
        };
        let levels = [from, self.level];
        if !(self.patch.generator)(&now, levels, self.patch.loudest, &mut self.step) {
            (self.broken, self.step) = (true, [[0.0; STEP]; 2]);
        }
    }
}
