//! `DemandEnvGen`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::mem;

use super::Streams;
use crate::ugen::envelopes::{Segment, Shape};
use crate::ugen::node::ends;
use crate::ugen::numbers::Edge;
use crate::ugen::wide::Wide;
use crate::ugen::{Ports, Setup};

/// The places of its inputs.
const LEVEL: usize = 0;
const DURATION: usize = 1;
const SHAPE: usize = 2;
const CURVE: usize = 3;
const GATE: usize = 4;
const RESET: usize = 5;
const LEVEL_SCALE: usize = 6;
const LEVEL_BIAS: usize = 7;
const TIME_SCALE: usize = 8;
const DONE_ACTION: usize = 9;

#[derive(Clone)]
pub(super) struct DemandEnvGen {
    streams: Streams,
    rate: f32,
    segment: Segment,
    /// Frames until the next stage. The fraction carries over, so that it keeps its pitch as an oscillator.
    left: f32,
    /// The last shape and curve, which last if their streams run out.
    shape: [f32; 2],
    reset: Edge,
    is_running: bool,
    /// Whether this stage is its last.
    is_released: bool,
    has_ended: bool,
}

impl DemandEnvGen {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            streams: Streams::new(setup),
            rate: setup.rate as f32,
            segment: Segment::still(0.0),
            left: 0.0,
            shape: [1.0, 0.0],
            reset: Edge::default(),
            is_running: setup.ports.get(GATE) > 0.0,
            is_released: false,
            has_ended: false,
        }
    }

    /// It jumps to its first level only if the `trigger` is above 1.
    fn start_again(&mut self, trigger: f32) {
        for port in [LEVEL, DURATION, SHAPE, CURVE] {
            self.streams.reset(port);
        }
        if let Some(level) = self.streams.next(LEVEL).filter(|_| trigger > 1.0) {
            self.segment = Segment::still(level.into());
        }
        (self.is_released, self.is_running, self.left) = (false, true, 0.0);
    }

    fn begin_stage(&mut self) {
        let from = self.segment.level();
        self.segment = Segment::still(from);
        if mem::take(&mut self.is_released) {
            self.is_running = false;
            self.has_ended |= ends(self.streams.input(DONE_ACTION));
            return;
        }
        let seconds = self.streams.next(DURATION);
        for (port, last) in [SHAPE, CURVE].into_iter().zip(&mut self.shape) {
            *last = self.streams.next(port).unwrap_or(*last);
        }
        match (self.streams.next(LEVEL), seconds) {
            (None, _) => (self.is_released, self.left) = (true, 0.0),
            (_, None) => (self.is_released, self.left) = (true, f32::INFINITY),
            (Some(level), Some(seconds)) => {
                self.left += seconds * self.streams.input(TIME_SCALE) * self.rate;
                let shape = match self.left <= 1.0 || seconds * self.rate < 2.0 {
                    true => Shape::Straight,
                    false => Shape::numbered(self.shape[0], self.shape[1]),
                };
                let to = level * self.streams.input(LEVEL_SCALE) + self.streams.input(LEVEL_BIAS);
                let frames = match shape {
                    Shape::Curve(_) => self.left.ceil(),
                    _ => self.left.max(1.0),
                };
                self.segment = Segment::new(shape, [from, to.into()], frames.into());
            }
        }
    }
}

impl Wide for DemandEnvGen {
    fn tune(&mut self, ports: &Ports) {
        self.streams.tune(ports);
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        self.streams.listen(input);
        let [gate, reset] = [GATE, RESET].map(|port| self.streams.input(port));
        if self.reset.rises(reset) {
            self.start_again(reset);
        }
        if self.is_running && self.left <= 0.0 {
            self.begin_stage();
        }
        if self.is_running {
            self.segment.advance();
            self.left -= 1.0;
        }
        self.is_running = gate > 0.0;
        self.is_released |= gate > 0.0 && gate < 1.0;
        output[0] = self.segment.level() as f32;
    }

    fn first(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        self.segment = Segment::still(self.streams.next(LEVEL).unwrap_or(0.0).into());
        self.tick(input, output);
    }

    fn take_end(&mut self) -> bool {
        mem::take(&mut self.has_ended)
    }
}
