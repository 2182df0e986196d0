//! `EnvGen` and `Linen`, which a gate starts and releases.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::mem;

use super::{Segment, Shape};
use crate::ugen::node::ends;
use crate::ugen::{Block, Made, Ports, Setup, Ugen};

/// The places of `EnvGen`'s inputs. Those of its stages follow, four for each.
const GATE: usize = 0;
const LEVEL_SCALE: usize = 1;
const LEVEL_BIAS: usize = 2;
const TIME_SCALE: usize = 3;
const DONE_ACTION: usize = 4;
const FIRST_LEVEL: usize = 5;
const STAGE_COUNT: usize = 6;
const RELEASE_NODE: usize = 7;
const LOOP_NODE: usize = 8;
const STAGES: usize = 9;

/// The frames of a stage that only the gate can end.
const FOR_EVER: u64 = u64::MAX;

#[derive(Clone)]
pub(super) struct EnvGen {
    /// As they are now. Each stage reads them as it begins.
    inputs: Box<[f32]>,
    rate: f64,
    segment: Segment,
    /// Frames until the stage `next` begins.
    left: u64,
    next: usize,
    /// Where the present stage leads.
    target: f64,
    is_holding: bool,
    gate: f32,
    is_released: bool,
    has_ended: bool,
}

impl EnvGen {
    pub(super) fn make(setup: &Setup) -> Made {
        let count = setup.used.inputs.len().max(STAGES);
        let mut envelope = Self {
            inputs: (0..count).map(|port| setup.ports.get(port)).collect(),
            rate: setup.rate,
            segment: Segment::still(0.0),
            left: FOR_EVER,
            next: 0,
            target: 0.0,
            is_holding: false,
            gate: 0.0,
            is_released: false,
            has_ended: false,
        };
        envelope.target = envelope.scaled(envelope.inputs[FIRST_LEVEL]);
        envelope.segment = Segment::still(envelope.target);
        match setup.ports.is_audio(GATE) {
            true => Ugen::<1, 1>::node(envelope),
            false => Ugen::<0, 1>::node(envelope),
        }
    }

    fn scaled(&self, level: f32) -> f64 {
        (level * self.inputs[LEVEL_SCALE] + self.inputs[LEVEL_BIAS]).into()
    }

    fn stages(&self) -> &[[f32; 4]] {
        let given = self.inputs[STAGES..].as_chunks().0;
        &given[..given.len().min(self.inputs[STAGE_COUNT] as usize)]
    }

    fn node_at(&self, port: usize) -> Option<usize> {
        (self.inputs[port] >= 0.0).then_some(self.inputs[port] as usize)
    }

    #[inline]
    fn follow(&mut self, gate: f32) {
        let last = mem::replace(&mut self.gate, gate);
        if last <= 0.0 && gate > 0.0 {
            (self.next, self.left, self.is_released) = (0, 0, false);
        } else if last > -1.0 && gate <= -1.0 {
            // It goes straight to its last stage, which takes a second less than the gate says.
            self.is_released = true;
            self.begin(self.stages().len().saturating_sub(1), Some(-gate - 1.0));
        } else if last > 0.0
            && gate <= 0.0
            && !self.is_released
            && let Some(release) = self.node_at(RELEASE_NODE)
        {
            (self.next, self.left, self.is_released) = (release, 0, true);
        }
    }

    #[cold]
    fn move_on(&mut self) {
        let count = self.stages().len();
        let waits = !self.is_released && self.node_at(RELEASE_NODE) == Some(self.next);
        match self.node_at(LOOP_NODE) {
            _ if self.next >= count || !waits => self.begin(self.next, None),
            Some(again) if again < count => self.begin(again, None),
            _ => self.stay(),
        }
    }

    fn stay(&mut self) {
        (self.segment, self.left) = (Segment::still(self.target), FOR_EVER);
    }

    fn begin(&mut self, stage: usize, seconds: Option<f32>) {
        let Some(&[level, time, shape, curve]) = self.stages().get(stage) else {
            self.has_ended = ends(self.inputs[DONE_ACTION]);
            return self.stay();
        };
        let seconds = seconds.unwrap_or(time * self.inputs[TIME_SCALE]);
        self.left = ((f64::from(seconds) * self.rate) as u64).max(1);
        let shape = match self.left {
            1 => Shape::Straight,
            _ => Shape::numbered(shape, curve),
        };
        let from = match self.is_holding || shape == Shape::Hold {
            true => self.target,
            false => self.segment.level(),
        };
        (self.next, self.target, self.is_holding) =
            (stage + 1, self.scaled(level), shape == Shape::Hold);
        self.segment = Segment::new(shape, [from, self.target], self.left as f64);
    }

    #[inline]
    fn frame(&mut self) -> f32 {
        if self.left == 0 {
            self.move_on();
        }
        self.left -= 1;
        self.segment.next()
    }

    fn read(&mut self, ports: &Ports) {
        (self.inputs.iter_mut().enumerate()).for_each(|(port, input)| *input = ports.get(port));
    }
}

/// With a gate for each block.
impl Ugen<0, 1> for EnvGen {
    fn tune(&mut self, ports: &Ports) {
        self.read(ports);
        self.follow(self.inputs[GATE]);
    }

    #[inline]
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.frame()]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        if frames < out.len() || self.left < out.len() as u64 {
            out[..frames].fill_with(|| self.frame());
        } else {
            self.segment.fill(out);
            self.left -= out.len() as u64;
        }
    }

    fn first(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.frame()]
    }

    #[inline]
    fn take_end(&mut self) -> bool {
        mem::take(&mut self.has_ended)
    }
}

impl Ugen<1, 1> for EnvGen {
    fn tune(&mut self, ports: &Ports) {
        self.read(ports);
    }

    #[inline]
    fn tick(&mut self, [gate]: [f32; 1]) -> [f32; 1] {
        self.follow(gate);
        [self.frame()]
    }

    fn first(&mut self, gate: [f32; 1]) -> [f32; 1] {
        self.tick(gate)
    }

    fn take_end(&mut self) -> bool {
        mem::take(&mut self.has_ended)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Rising,
    Held,
    Falling,
    Ending,
    Silent,
}

#[derive(Clone)]
pub(super) struct Linen {
    /// The attack, the level, the release and the `doneAction`.
    settings: [f32; 4],
    rate: f64,
    phase: Phase,
    segment: Segment,
    /// Frames left of a rise or a fall.
    left: u64,
    gate: f32,
    has_ended: bool,
}

impl Linen {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            settings: [0.0; 4],
            rate: setup.rate,
            phase: if setup.ports.get(GATE) <= -1.0 {
                Phase::Held
            } else {
                Phase::Silent
            },
            segment: Segment::still(0.0),
            left: 0,
            gate: 0.0,
            has_ended: false,
        }
    }

    fn begin(&mut self, phase: Phase, level: f32, seconds: f32) {
        (self.phase, self.left) = (phase, ((f64::from(seconds) * self.rate) as u64).max(1));
        let levels = [self.segment.level(), level.into()];
        self.segment = Segment::new(Shape::Straight, levels, self.left as f64);
    }
}

impl Ugen<1, 1> for Linen {
    fn tune(&mut self, ports: &Ports) {
        self.settings = ports.from(1);
    }

    fn tick(&mut self, [gate]: [f32; 1]) -> [f32; 1] {
        let [attack, height, release, done_action] = self.settings;
        if mem::replace(&mut self.gate, gate) <= 0.0 && gate > 0.0 {
            self.begin(Phase::Rising, height, attack);
        }
        let level = self.segment.level() as f32;
        match self.phase {
            Phase::Rising | Phase::Falling => {
                self.segment.advance();
                self.left -= 1;
                if self.left == 0 {
                    let has_risen = self.phase == Phase::Rising;
                    self.phase = if has_risen {
                        Phase::Held
                    } else {
                        Phase::Ending
                    };
                }
            }
            Phase::Held if gate <= -1.0 => self.begin(Phase::Falling, 0.0, -gate - 1.0),
            Phase::Held if gate <= 0.0 => self.begin(Phase::Falling, 0.0, release),
            Phase::Ending => {
                (self.phase, self.has_ended) = (Phase::Silent, ends(done_action));
                self.segment = Segment::still(0.0);
                return [0.0];
            }
            Phase::Held | Phase::Silent => {}
        }
        [level]
    }

    fn first(&mut self, gate: [f32; 1]) -> [f32; 1] {
        self.tick(gate)
    }

    fn take_end(&mut self) -> bool {
        mem::take(&mut self.has_ended)
    }
}
