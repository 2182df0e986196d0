//! Plays a line at a steady delay, whatever the two clocks do.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use fundsp::math::spline;
use tidal_sampler::{BLOCK, Block, INPUT_CHANNELS, Input};

use super::{Line, Run};
use crate::wall::{MAX_INPUT_DRIFT, Mapping};

/// Seconds for which it watches how late the sound comes, before it settles on a delay.
const WATCHING_SECONDS: f64 = 0.25;
/// Seconds that are added to the delay for a thread that is kept waiting, at first and at most.
const LEAST_MARGIN: f64 = 0.004;
const MOST_MARGIN: f64 = 0.064;
/// An error of fewer seconds is left alone, so that on one clock the samples pass unchanged.
const DEAD_ZONE: f64 = 0.000_25;
/// A larger one is made up over about this many seconds, by at most this change of speed (3 cents).
const STEERING_SECONDS: f64 = 1.0;
const MOST_STEERING: f64 = 0.002;
/// A large error comes from a dropout. Each clock may take two seconds to show one that both have had, so
/// only an error that outlasts so many is jumped over.
const JUMP_PATIENCE: f64 = 2.5;
/// Seconds over which the sound comes in, and dies away when it is cut off.
const FADE_SECONDS: f32 = 0.005;
/// The frames after a place that the spline needs, and one for rounding.
const REACH: f64 = 3.0;

#[derive(Clone, Copy)]
enum State {
    /// For so many seconds by now, with the least and the most that the delay would have had to be.
    Watching(f64, [f64; 2]),
    /// For the frames that are due, for so many seconds by now.
    Waiting(f64),
    /// With an error that has been too large for so many seconds.
    Playing(f64),
}

const UNWATCHED: State = State::Watching(0.0, [f64::INFINITY, f64::NEG_INFINITY]);

pub(crate) struct Reader {
    line: Arc<Line>,
    /// The output's frames a second.
    rate: f64,
    wall: Option<Mapping>,
    run: u64,
    state: State,
    /// Seconds from the capture of a frame to when it is heard.
    delay: f64,
    margin: f64,
    /// The next place in the run, in its frames. It never goes back, or a loop would get a stretch twice.
    place: f64,
    level: f32,
    /// Each channel's last sample, and what is left of the one at which it was cut off.
    last: [f32; INPUT_CHANNELS],
    dying: [f32; INPUT_CHANNELS],
}

impl Reader {
    pub(crate) fn new(line: Arc<Line>, rate: u32) -> Self {
        Self {
            line,
            rate: rate.into(),
            wall: None,
            run: 0,
            state: UNWATCHED,
            delay: 0.0,
            margin: LEAST_MARGIN,
            place: 0.0,
            level: 0.0,
            last: [0.0; INPUT_CHANNELS],
            dying: [0.0; INPUT_CHANNELS],
        }
    }

    /// Takes a reading of the wall time at which the output's first frame was heard.
    pub(crate) fn note_origin(&mut self, reading: f64, now: f64) {
        Mapping::follow(&mut self.wall, reading, now);
    }

    fn stop(&mut self, state: State) {
        if matches!(self.state, State::Playing(_)) {
            self.dying = self.last;
        }
        (self.state, self.level) = (state, 0.0);
    }

    /// The frames of the run for each of the block that is `heard` at this wall time, if that is to sound.
    fn pace(&mut self, run: &Run, heard: f64) -> Option<f64> {
        let (block, usual) = (BLOCK as f64 / self.rate, run.rate / self.rate);
        let end = run.written as f64 - REACH - BLOCK as f64 * usual * (1.0 + MOST_STEERING);
        let is_held = |place: f64| place <= end && place + run.room() as f64 / 2.0 > end;
        let target = (heard - self.delay - run.origin) * run.rate;
        match self.state {
            State::Watching(seconds, [least, most]) if seconds < WATCHING_SECONDS => {
                let needed = heard - run.origin - end / run.rate;
                self.state =
                    State::Watching(seconds + block, [least.min(needed), most.max(needed)]);
            }
            // If nothing has come in all that time, the device has stopped.
            State::Watching(_, [least, most]) if most - least > WATCHING_SECONDS - 2.0 * block => {
                self.state = UNWATCHED;
            }
            State::Watching(_, [least, most]) => {
                self.delay = most + (most - least) / 2.0 + self.margin;
                self.state = State::Waiting(0.0);
            }
            State::Waiting(_) if target >= self.place.max(1.0) && is_held(target) => {
                (self.place, self.state) = (target.round(), State::Playing(0.0));
                self.line.is_heard.store(true, Relaxed);
                return Some(usual);
            }
            State::Waiting(seconds) if seconds > WATCHING_SECONDS => self.state = UNWATCHED,
            State::Waiting(seconds) => self.state = State::Waiting(seconds + block),
            State::Playing(_) if !is_held(self.place) => {
                self.line.gaps.fetch_add(1, Relaxed);
                let more = self.margin.min(MOST_MARGIN - self.margin);
                (self.delay, self.margin) = (self.delay + more, self.margin + more);
                self.stop(State::Waiting(0.0));
            }
            State::Playing(seconds) if seconds > JUMP_PATIENCE => self.stop(State::Waiting(0.0)),
            State::Playing(seconds) => {
                let error = (target - self.place) / run.rate;
                let is_far = error.abs() > MAX_INPUT_DRIFT;
                self.state = State::Playing(if is_far { seconds + block } else { 0.0 });
                let beyond = error - error.clamp(-DEAD_ZONE, DEAD_ZONE);
                let change = (beyond / STEERING_SECONDS).clamp(-MOST_STEERING, MOST_STEERING);
                return Some(usual * (1.0 + change));
            }
        }
        None
    }

    /// A device with one channel is heard on the first two.
    fn play(&mut self, run: &Run, pace: f64, channels: &mut [Block]) {
        let rise = 1.0 / (FADE_SECONDS * self.rate as f32);
        for (number, channel) in channels.iter_mut().enumerate().take(run.channels.max(2)) {
            let own = number.min(run.channels - 1);
            let at = |frame| f32::from_bits(self.line.samples[run.index(frame, own)].load(Relaxed));
            for (later, x) in channel.iter_mut().enumerate() {
                let place = self.place + later as f64 * pace;
                let [a, b, c, d] = [0, 1, 2, 3].map(|by| at(place as u64 + by - 1));
                let level = (self.level + later as f32 * rise).min(1.0);
                *x = level * spline(a, b, c, d, place.fract() as f32);
            }
        }
        self.place += BLOCK as f64 * pace;
        self.level = (self.level + BLOCK as f32 * rise).min(1.0);
    }

    fn add_dying(&mut self, channels: &mut [Block]) {
        let kept = 1.0 - 1.0 / (FADE_SECONDS * self.rate as f32);
        for ((channel, dying), last) in channels.iter_mut().zip(&mut self.dying).zip(&mut self.last)
        {
            if dying.is_finite() && dying.abs() > 1e-6 {
                for x in channel.iter_mut() {
                    *dying *= kept;
                    *x += *dying;
                }
            }
            *last = channel[BLOCK - 1];
        }
    }
}

impl Input for Reader {
    fn read(&mut self, frame: u64, channels: &mut [Block]) -> u64 {
        let heard = (self.wall.as_ref()).map(|wall| wall.origin() + frame as f64 / self.rate);
        match self.line.run().zip(heard) {
            Some((run, heard)) if run.number == self.run => {
                (self.pace(&run, heard).into_iter())
                    .for_each(|pace| self.play(&run, pace, channels));
            }
            other => {
                (self.run, self.place) = (other.map_or(0, |(run, _)| run.number), 0.0);
                self.stop(UNWATCHED);
            }
        }
        self.add_dying(channels);
        ((self.delay + self.line.latency) * self.rate).round() as u64
    }
}
