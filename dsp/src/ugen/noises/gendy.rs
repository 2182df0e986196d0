//! Dynamic stochastic synthesis: a wave of straight lines, whose corners wander.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::{FRAC_PI_2, PI};

use fastrand::Rng;

use super::level;
use crate::ugen::numbers::folded;
use crate::ugen::{Ports, Setup, Ugen};

/// A whole wave may have to be worked out in one frame.
const MAX_CORNERS: usize = 1024;

/// How the levels or the times wander.
#[derive(Clone, Copy, Default)]
struct Walk {
    distribution: i32,
    /// From 0 to 1.
    shape: f32,
    scale: f32,
}

impl Walk {
    /// The walks of the levels and of the times. Their scales are at the port `scales` and the next.
    fn both(ports: &Ports, scales: usize) -> [Self; 2] {
        [0, 1].map(|it| Self {
            distribution: ports.get(it) as i32,
            shape: ports.get(2 + it).clamp(0.0001, 1.0),
            scale: ports.get(scales + it),
        })
    }

    /// A step from −1 to 1, for an even chance from 0 to 1.
    fn step(&self, chance: f32) -> f32 {
        let (shape, centred) = (self.shape, 2.0 * chance - 1.0);
        match self.distribution {
            1 => ((10.0 * shape).atan() * centred).tan() / (10.0 * shape),
            2 => (0.998 * shape * centred).atanh() / (0.998 * shape).atanh(),
            3 => {
                let angle = 0.999 * FRAC_PI_2 * shape;
                let share = (angle * chance).tan() / angle.tan();
                2.0 * (0.001 + 0.999 * share).log(0.001) - 1.0
            }
            4 => (PI * shape * centred / 2.0).sin() / (FRAC_PI_2 * shape).sin(),
            5 => 2.0 * (-0.999 * shape * chance).ln_1p() / (-0.999 * shape).ln_1p() - 1.0,
            6 => 2.0 * shape - 1.0,
            _ => centred,
        }
    }
}

/// Keeps `x` near its bounds as `Gendy2` and `Gendy3` do: what falls below −1 comes back from above 1.
fn mirrored(x: f32, low: f32, high: f32) -> f32 {
    if (low..=high).contains(&x) {
        return x;
    }
    let span = high - low;
    let past = (if x < low { span - x } else { x - high }) % (2.0 * span);
    if past < span {
        high - past
    } else {
        past - span
    }
}

#[derive(Clone, Copy, Default)]
struct Corner {
    level: f32,
    time: f32,
    /// What they last moved by.
    steps: [f32; 2],
}

fn corners(count: f32, random: &mut Rng, setup: &mut Setup) -> Box<[Corner]> {
    let mut corners = setup.filled((count as usize).min(MAX_CORNERS), Corner::default());
    corners.fill_with(|| Corner {
        level: level(random),
        time: random.f32(),
        steps: [level(random), level(random)],
    });
    corners
}

/// How many of the `corners` are in use.
fn used(wanted: f32, corners: &[Corner]) -> usize {
    Some(wanted as usize)
        .filter(|it| (1..=corners.len()).contains(it))
        .unwrap_or(corners.len())
}

/// `Gendy1` and `Gendy2`, in which each line has a speed of its own.
#[derive(Clone)]
pub(super) struct Free {
    random: Rng,
    corners: Box<[Corner]>,
    count: usize,
    place: usize,
    walks: [Walk; 2],
    /// The least and the most turns in a frame.
    speeds: [f32; 2],
    seconds: f32,
    /// The factor and the offset that make a chance of the last level, if it is the steps that wander.
    feedback: Option<[f32; 2]>,
    line: [f32; 2],
    share: f64,
    pace: f64,
}

impl Free {
    pub(super) fn new(steps_wander: bool, setup: &mut Setup) -> Self {
        let mut random = setup.random();
        Self {
            corners: corners(setup.ports.get(8), &mut random, setup),
            random,
            count: 1,
            place: 0,
            walks: Default::default(),
            speeds: [0.0; 2],
            seconds: setup.rate.recip() as f32,
            feedback: steps_wander.then_some([0.0; 2]),
            line: [0.0; 2],
            share: 1.0,
            pace: 0.0,
        }
    }

    fn turn_corner(&mut self) {
        self.place = (self.place + 1) % self.count;
        let (corner, [levels, times]) = (&mut self.corners[self.place], self.walks);
        let time_step = times.step(self.random.f32());
        if let Some([factor, offset]) = self.feedback {
            let level_step = levels.step((self.line[0] * factor + offset).fract().abs());
            let steps = [corner.steps[0] + level_step, corner.steps[1] + time_step];
            corner.steps = steps.map(|step| mirrored(step, -1.0, 1.0));
            corner.level = mirrored(corner.level + levels.scale * corner.steps[0], -1.0, 1.0);
            corner.time = mirrored(corner.time + times.scale * corner.steps[1], 0.0, 1.0);
        } else {
            let level_step = levels.step(self.random.f32());
            corner.level = folded(corner.level + levels.scale * level_step, -1.0, 1.0);
            corner.time = folded(corner.time + times.scale * time_step, 0.0, 1.0);
        }
        let [least, most] = self.speeds;
        self.line = [self.line[1], corner.level];
        self.pace = f64::from((least + (most - least) * corner.time) * self.count as f32);
    }
}

impl Ugen<0, 1> for Free {
    fn tune(&mut self, ports: &Ports) {
        (self.walks, self.count) = (Walk::both(ports, 6), used(ports.get(9), &self.corners));
        self.speeds = ports.from(4).map(|hz| hz * self.seconds);
        self.feedback = self.feedback.map(|_| ports.from(10));
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        if self.share >= 1.0 {
            self.share -= 1.0;
            self.turn_corner();
        }
        let ([from, to], share) = (self.line, self.share as f32);
        self.share += self.pace;
        [from + (to - from) * share]
    }
}

/// `Gendy3`, whose lines share out one period.
#[derive(Clone)]
pub(super) struct Pitched {
    random: Rng,
    corners: Box<[Corner]>,
    count: usize,
    walks: [Walk; 2],
    hz: f32,
    seconds: f32,
    /// The level at the start of each line of this period, and its share of that.
    lines: Box<[(f32, f64)]>,
    line_count: usize,
    /// The place of the next line, and the phases at which the present one starts and ends.
    next: usize,
    span: [f64; 2],
    phase: f64,
    pace: f64,
}

impl Pitched {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let mut random = setup.random();
        let mut corners = corners(setup.ports.get(7), &mut random, setup);
        corners[0].level = 0.0;
        Self {
            lines: vec![(0.0, 0.0); corners.len()].into(),
            corners,
            random,
            count: 1,
            walks: Default::default(),
            hz: 0.0,
            seconds: setup.rate.recip() as f32,
            line_count: 0,
            next: 0,
            span: [0.0; 2],
            phase: 1.0,
            pace: 0.0,
        }
    }

    fn begin_period(&mut self) {
        let (corners, [levels, times]) = (&mut self.corners[..self.count], self.walks);
        for corner in corners.iter_mut() {
            let [up, on] = [levels, times].map(|walk| walk.scale * walk.step(self.random.f32()));
            corner.level = mirrored(corner.level + up, -1.0, 1.0);
            corner.time = mirrored(corner.time + on, 0.01, 1.0);
        }
        corners[0].level = 0.0;
        let total: f32 = corners.iter().map(|corner| corner.time).sum();
        self.line_count = 0;
        for corner in corners.iter().filter(|it| it.time / total >= self.seconds) {
            self.lines[self.line_count] = (corner.level, (corner.time / total).into());
            self.line_count += 1;
        }
        (self.next, self.span, self.pace) = (0, [0.0; 2], (self.hz * self.seconds).into());
    }

    /// After the last, it stays at 0.
    fn line(&self, place: usize) -> (f32, f64) {
        *self.lines[..self.line_count]
            .get(place)
            .unwrap_or(&(0.0, 2.0))
    }
}

impl Ugen<0, 1> for Pitched {
    fn tune(&mut self, ports: &Ports) {
        (self.walks, self.count) = (Walk::both(ports, 5), used(ports.get(8), &self.corners));
        self.hz = ports.get(4);
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        if self.phase >= 1.0 {
            self.phase = self.phase.fract();
            self.begin_period();
        }
        if self.phase >= self.span[1] {
            self.span = [self.span[1], self.span[1] + self.line(self.next).1];
            self.next += 1;
        }
        let ((from, length), (to, _)) =
            (self.line(self.next.wrapping_sub(1)), self.line(self.next));
        // SuperCollider rounds the slope down, so that a line falls short of its corner.
        let share = (self.phase - self.span[0]) * f64::from(length.recip() as i32);
        self.phase += self.pace;
        [from + (to - from) * share as f32]
    }
}
