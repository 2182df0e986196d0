//! Delays, combs and all-passes, and the string that is a comb with a low-pass in it.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::ugen::glide::{Glide, kept_over, sane};
use crate::ugen::numbers::Edge;
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};
use crate::unit::Line;

/// How a line is read between its frames.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Whole,
    Straight,
    Cubic,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Delay,
    Comb,
    Allpass,
}

/// A line, and where it is read.
#[derive(Clone)]
struct Tape {
    line: Line,
    reading: Reading,
    rate: f32,
    /// The shortest and the longest delay, in frames.
    bounds: [f32; 2],
}

impl Tape {
    /// SuperCollider rounds the room up to a power of two, and SynthDefs count on that without knowing it.
    fn new(setup: &mut Setup, reading: Reading, seconds: f32) -> Self {
        let rate = setup.rate as f32;
        let asked = ((seconds * rate + 1.0).ceil() as u32).min(1 << 30) + setup.block as u32;
        let room = asked.next_power_of_two() as f32;
        let shortest = if reading == Reading::Cubic { 2.0 } else { 1.0 };
        Self {
            line: setup.line(room - 3.0),
            reading,
            rate,
            bounds: [shortest, room],
        }
    }

    #[inline(always)]
    fn frames(&self, seconds: f32) -> f32 {
        (seconds * self.rate)
            .max(self.bounds[0])
            .min(self.bounds[1])
    }

    /// The delay in frames, and the share that goes round again.
    fn design(&self, [seconds, decay]: [f64; 2]) -> [f64; 2] {
        let kept = if seconds == 0.0 {
            0.0
        } else {
            kept_over(decay.abs() / seconds).copysign(decay)
        };
        [self.frames(seconds as f32).into(), kept]
    }

    /// The whole frames of `age`, and the weights of the four from two older than that to one newer.
    #[inline(always)]
    fn weights(&self, age: f32) -> (usize, [f32; 4]) {
        let whole = age as i32;
        let (t, u) = (age - whole as f32, 1.0 - (age - whole as f32));
        let weights = match self.reading {
            Reading::Whole => [0.0, 0.0, 1.0, 0.0],
            Reading::Straight => [0.0, t, u, 0.0],
            // Catmull and Rom's.
            Reading::Cubic => {
                let bend = 0.5 * t * u;
                [
                    -bend * t,
                    t + bend * (3.0 * t - 1.0),
                    u + bend * (3.0 * u - 1.0),
                    -bend * u,
                ]
            }
        };
        (whole as usize, weights)
    }

    #[inline(always)]
    fn read(&self, age: f32) -> f32 {
        match self.reading {
            Reading::Whole => self.line.read(age as i32 as usize),
            Reading::Straight => self.line.between(age),
            Reading::Cubic => {
                let (whole, [a, b, c, d]) = self.weights(age);
                let at = |back: usize| self.line.read(whole.wrapping_add(back).wrapping_sub(1));
                (a * at(3) + b * at(2)) + (c * at(1) + d * at(0))
            }
        }
    }

    /// What the next block will read at a steady `age`, if all of that has been written.
    #[inline(always)]
    fn read_block(&self, age: f32, out: &mut Block) -> bool {
        let ((whole, [a, b, c, d]), mut past) = (self.weights(age), [0.0; 67]);
        if whole <= out.len() || age + 3.0 > self.bounds[1] {
            return false;
        } else if self.reading == Reading::Whole {
            self.line.read_all(whole, out);
            return true;
        }
        self.line.read_all(whole + 2, &mut past);
        for (at, out) in out.iter_mut().enumerate() {
            *out = (a * past[at] + b * past[at + 1]) + (c * past[at + 2] + d * past[at + 3]);
        }
        true
    }
}

#[derive(Clone)]
struct Echo {
    kind: Kind,
    tape: Tape,
    terms: Glide<2, 2>,
    decay: f32,
    /// Frames written so far.
    written: u32,
}

pub(super) fn make(setup: &mut Setup, kind: Kind, reading: Reading) -> Made {
    let mut tape = Tape::new(setup, reading, setup.ports.get(1));
    if kind == Kind::Delay && setup.ports.get(2) == 0.0 && !setup.moves(2) {
        tape.bounds[0] = 0.0;
    }
    let echo = Echo {
        kind,
        tape,
        terms: Glide::new(setup.block),
        decay: 0.0,
        written: 0,
    };
    match setup.ports.is_audio(2) {
        true => Ugen::<2, 1>::node(echo),
        false => Ugen::<1, 1>::node(echo),
    }
}

impl Echo {
    #[inline(always)]
    fn next(&mut self, x: f32, [age, kept]: [f32; 2]) -> f32 {
        let is_muted = self.is_muted(age);
        self.written = self.written.saturating_add(1);
        // In SuperCollider, a delay that asks for all its room goes right round to the present.
        let is_direct = self.kind == Kind::Delay && (age == 0.0 || age == self.tape.bounds[1]);
        let echo = if is_direct { x } else { self.tape.read(age) };
        let fed = if self.kind == Kind::Delay {
            x
        } else {
            x + kept * echo
        };
        self.tape.line.write(fed);
        match self.kind {
            _ if is_muted => 0.0,
            Kind::Allpass => echo - kept * fed,
            _ => echo,
        }
    }

    /// Nothing comes out of a line that has not yet been filled that far. Only the plainer all-passes let
    /// their input through by then.
    #[inline(always)]
    fn is_muted(&self, age: f32) -> bool {
        (self.kind != Kind::Allpass || self.tape.reading == Reading::Cubic)
            && self.written as f32 + 2.0 <= age
    }
}

/// With a time for each block.
impl Ugen<1, 1> for Echo {
    fn tune(&mut self, ports: &Ports) {
        self.terms
            .aim(ports.from(2), |times| self.tape.design(times));
    }

    #[inline(always)]
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let terms = self.terms.take().map(|it| it as f32);
        [self.next(x, terms)]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        if self.terms.now[0] == 0.0 {
            input
        } else {
            [0.0]
        }
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        let [age, kept] = self.terms.now.map(|it| it as f32);
        vectorised(
            #[inline(always)]
            || {
                let starts = self.kind == Kind::Allpass && self.is_muted(age);
                if self.terms.is_moving() || starts || !self.tape.read_block(age, out) {
                    return (0..frames).for_each(|frame| [out[frame]] = self.tick([input[frame]]));
                }
                let mut fed = *input;
                if self.kind != Kind::Delay {
                    fed.iter_mut()
                        .zip(&*out)
                        .for_each(|(fed, echo)| *fed += kept * echo);
                }
                if self.kind == Kind::Allpass {
                    out.iter_mut()
                        .zip(&fed)
                        .for_each(|(out, fed)| *out -= kept * fed);
                }
                self.tape.line.write_all(&fed[..frames]);
                self.written = self.written.saturating_add(frames as u32);
            },
        );
    }
}

/// With a time for each frame.
impl Ugen<2, 1> for Echo {
    fn tune(&mut self, ports: &Ports) {
        self.decay = ports.get(3);
    }

    #[inline]
    fn tick(&mut self, [x, seconds]: [f32; 2]) -> [f32; 1] {
        let kept = match self.decay == 0.0 || seconds == 0.0 {
            true => 0.0,
            false => (0.001_f32.ln() * seconds / self.decay.abs())
                .exp()
                .copysign(self.decay),
        };
        [self.next(x, [self.tape.frames(seconds), kept])]
    }

    fn first(&mut self, _: [f32; 2]) -> [f32; 1] {
        [0.0]
    }
}

#[derive(Clone)]
pub(super) struct Pluck {
    tape: Tape,
    terms: Glide<2, 2>,
    trigger: Edge,
    /// In frames: how much of the input a trigger lets in, and how much of that is to come.
    period: u32,
    open: u32,
    last: f32,
}

impl Pluck {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let tape = Tape::new(setup, Reading::Cubic, setup.ports.get(2));
        Self {
            tape,
            terms: Glide::new(setup.block),
            trigger: Edge::default(),
            period: 0,
            open: 0,
            last: 0.0,
        }
    }
}

impl Ugen<3, 1> for Pluck {
    fn tune(&mut self, ports: &Ports) {
        self.terms
            .aim(ports.from(3), |times| self.tape.design(times));
        self.period = (ports.get(3) * self.tape.rate + 0.5) as u32;
    }

    #[inline]
    fn tick(&mut self, [x, trigger, dulling]: [f32; 3]) -> [f32; 1] {
        let [age, kept] = self.terms.take().map(|it| it as f32);
        if self.trigger.rises(trigger) {
            self.open = self.period;
        }
        let x = if self.open > 0 { x } else { 0.0 };
        self.open = self.open.saturating_sub(1);
        self.last = (1.0 - dulling.abs()) * self.tape.read(age) + dulling * self.last;
        self.tape.line.write(x + kept * self.last);
        [self.last]
    }

    fn first(&mut self, _: [f32; 3]) -> [f32; 1] {
        [0.0]
    }
}

/// `Streson`: a loop with the mean of two frames in it, which an all-pass tunes.
#[derive(Clone)]
pub(super) struct Resonator {
    tape: Tape,
    whole: usize,
    tuning: f64,
    kept: f64,
    /// Frames written so far, up to a period. Until then it only listens.
    written: usize,
    last: f64,
    held: f64,
}

impl Resonator {
    pub(super) fn new(setup: &mut Setup) -> Self {
        Self {
            tape: Tape::new(setup, Reading::Whole, 0.05),
            whole: 1,
            tuning: 0.0,
            kept: 0.0,
            written: 0,
            last: 0.0,
            held: 0.0,
        }
    }
}

impl Ugen<1, 1> for Resonator {
    fn tune(&mut self, ports: &Ports) {
        // The mean is half a frame late.
        let frames = f64::from(self.tape.frames(ports.get(1))) - 0.5;
        (self.whole, self.tuning) = (
            frames as usize,
            (1.0 - frames.fract()) / (1.0 + frames.fract()),
        );
        (self.kept, self.last, self.held) = (ports.get(2).into(), sane(self.last), sane(self.held));
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        if self.written < self.whole {
            self.written += 1;
            self.tape.line.write(x);
            return [0.0];
        }
        let sum = f64::from(x + self.tape.line.read(self.whole));
        let mean = (sum + std::mem::replace(&mut self.last, sum)) / 2.0;
        let y = self.held + self.tuning * mean;
        self.held = mean - self.tuning * y;
        self.tape.line.write((self.kept * y) as f32);
        [y as f32]
    }

    fn first(&mut self, _: [f32; 1]) -> [f32; 1] {
        [0.0]
    }
}
