//! An orbit's echoes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::level::Level;
use super::{QUIET, Values};
use crate::unit::GrowingLine;
use crate::{BLOCK, Param, Stereo};

const LONGEST_SECONDS: f64 = 4.0;
/// The least that is remembered, so that an event with a delay also echoes those just before it.
const LEAST_KEPT_SECONDS: f64 = 0.5;
/// Where feedback of 1 or more stops growing: 24 dB above full scale.
const CEILING: f32 = 16.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    level: f32,
    seconds: f32,
    feedback: f32,
    withheld: f32,
}

impl Settings {
    #[inline]
    pub(super) fn new(values: &Values, cps: f32) -> Self {
        let time = values.get(Param::Delaytime).unwrap_or(0.0);
        let locked = values.amount(Param::Lock) > 0.0 && cps > 0.0;
        let seconds = if locked { time / cps } else { time };
        Self {
            level: values.amount(Param::Delay),
            seconds: seconds.clamp(0.0, LONGEST_SECONDS as f32),
            feedback: values.amount(Param::Delayfeedback).max(0.0),
            withheld: (values.get(Param::DelaySend))
                .map_or(0.0, |_| 1.0 - values.amount(Param::DelaySend)),
        }
    }
}

pub(super) struct Delay {
    rate: f64,
    line: GrowingLine<[f32; 2]>,
    level: Level,
    feedback: Level,
    /// In frames: the time that is fading out, the present one, and the one that was asked for.
    old_time: usize,
    time: usize,
    next_time: usize,
    /// How much of `old_time` is still heard.
    old_share: Level,
    /// Opens when an event first asks for echoes. From then on it listens even while it is muted.
    send: Level,
    /// The share of the input that `delaySend` keeps out.
    withheld: Level,
    /// Frames since anything audible was written.
    quiet: usize,
}

impl Delay {
    pub(super) fn new(rate: f64) -> Self {
        let mut line = GrowingLine::new((LONGEST_SECONDS * rate) as usize + 1);
        line.keep((LEAST_KEPT_SECONDS * rate) as usize);
        Self {
            rate,
            line,
            level: Level::new(rate),
            feedback: Level::new(rate),
            old_time: 1,
            time: 1,
            next_time: 1,
            old_share: Level::new(rate),
            send: Level::new(rate),
            withheld: Level::new(rate),
            quiet: 0,
        }
    }

    pub(super) fn set(&mut self, settings: Settings, at_once: bool) {
        let asked_for = settings.level != 0.0 || settings.seconds > 0.0;
        if !asked_for && !self.is_on() {
            return;
        }
        self.withheld
            .set(settings.withheld, at_once || !self.is_on());
        self.send.set(1.0, at_once);
        // What the line holds would come in with a jump.
        let at_once = at_once && self.is_empty();
        if asked_for {
            // With no time, SuperDirt reads the oldest end of its line.
            let seconds = if settings.seconds > 0.0 {
                settings.seconds.into()
            } else {
                LONGEST_SECONDS
            };
            self.next_time = ((seconds * self.rate).round() as usize).max(1);
            self.line.keep(self.next_time);
        }
        if at_once || self.level.is_zero() && self.feedback.is_zero() {
            (self.old_time, self.time) = (self.next_time, self.next_time);
        }
        self.level.set(settings.level, at_once);
        self.feedback.set(settings.feedback, at_once);
    }

    pub(super) fn is_on(&self) -> bool {
        !self.send.is_zero()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.line.is_empty()
    }

    pub(super) fn is_ringing(&self) -> bool {
        let longest = self.time.max(self.old_time).max(self.next_time);
        !self.is_empty() && !self.level.is_zero() && self.quiet < longest
    }

    pub(super) fn process(&mut self, input: &Stereo, bus: &mut Stereo) {
        if self.withheld.is_zero() {
            return self.add_echoes(input, bus);
        }
        let (mut sent, withheld) = (input.clone(), self.withheld.next_block());
        for side in &mut sent {
            (side.iter_mut().enumerate()).for_each(|(i, x)| *x *= 1.0 - withheld(i));
        }
        self.add_echoes(&sent, bus);
    }

    fn add_echoes(&mut self, input: &Stereo, bus: &mut Stereo) {
        // A new time is faded to, since a jump would click and a glide would bend the pitch.
        if !self.old_share.is_moving() {
            (self.old_time, self.time) = (self.time, self.next_time);
            self.old_share
                .set(f32::from(self.old_time != self.time), true);
            self.old_share.set(0.0, false);
        }
        let ramps = [
            &mut self.level,
            &mut self.feedback,
            &mut self.send,
            &mut self.old_share,
        ]
        .map(Level::next_block);
        let mut stored = [[0.0; 2]; BLOCK];
        // Mostly no frame of a block echoes another of it, and the loop can be a vector one.
        if let Some(new) = self.line.read_block(self.time)
            && let Some(old) = self.line.read_block(self.old_time)
        {
            for i in 0..BLOCK {
                stored[i] = echo(ramps, i, [new[i], old[i]], input, bus);
            }
            self.line.write_block(&stored);
        } else {
            for (i, stored) in stored.iter_mut().enumerate() {
                let taps = [self.line.read(self.time), self.line.read(self.old_time)];
                *stored = echo(ramps, i, taps, input, bus);
                self.line.write(*stored);
            }
        }
        let audible = (stored.as_flattened().iter()).fold(false, |any, x| any | (x.abs() > QUIET));
        self.quiet = if audible { 0 } else { self.quiet + BLOCK };
        if self.quiet >= self.line.span() {
            self.clear();
        }
    }

    pub(super) fn clear(&mut self) {
        self.line.clear();
        self.quiet = self.line.span();
    }
}

/// Adds frame `i` of the echoes to `bus`, and gives what goes into the line.
#[inline(always)]
fn echo(
    [level, feedback, send, old_share]: [impl Fn(usize) -> f32; 4],
    i: usize,
    [new, old]: [[f32; 2]; 2],
    input: &Stereo,
    bus: &mut Stereo,
) -> [f32; 2] {
    let mut stored = [0.0; 2];
    for side in 0..2 {
        let echo = new[side] + old_share(i) * (old[side] - new[side]);
        bus[side][i] += level(i) * (input[side][i] + echo);
        stored[side] = (send(i) * input[side][i] + feedback(i) * echo).clamp(-CEILING, CEILING);
    }
    stored
}
