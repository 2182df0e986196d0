//! `PlayBuf` and `BufRd`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::reading::{frame_at, read};
use crate::ugen::node::ends;
use crate::ugen::numbers::{Between, Edge};
use crate::ugen::wide::Wide;
use crate::ugen::{Buffers, Ports, Setup};

#[derive(Clone)]
pub(super) struct PlayBuf {
    buffers: Buffers,
    number: f32,
    /// In frames.
    start: f64,
    phase: f64,
    loops: bool,
    trigger: Edge,
    ends_note: bool,
    has_ended: bool,
}

impl PlayBuf {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            buffers: setup.buffers.clone(),
            number: 0.0,
            start: 0.0,
            phase: setup.ports.get(3).into(),
            loops: false,
            trigger: Edge::default(),
            ends_note: false,
            has_ended: false,
        }
    }
}

impl Wide for PlayBuf {
    fn tune(&mut self, ports: &Ports) {
        let [number, _, _, start, loops, done_action] = ports.from(0);
        (self.number, self.start) = (number, start.into());
        (self.loops, self.ends_note) = (loops.abs() >= 1.0, ends(done_action));
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        if self.trigger.rises(input(1)) {
            self.phase = self.start;
        }
        let Some(buffer) = self.buffers.get(self.number) else {
            return;
        };
        let is_within = (0.0..buffer.frames() as f64 - 1.0).contains(&self.phase);
        self.has_ended |= self.ends_note && !self.loops && !is_within;
        read(buffer, self.phase, self.loops, Between::Curves, output);
        self.phase = frame_at(buffer, self.phase, self.loops) + f64::from(input(0));
    }

    fn take_end(&mut self) -> bool {
        std::mem::take(&mut self.has_ended)
    }
}

#[derive(Clone)]
pub(super) struct BufRd {
    buffers: Buffers,
    number: f32,
    loops: bool,
    between: Between,
}

impl BufRd {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            buffers: setup.buffers.clone(),
            number: 0.0,
            loops: true,
            between: match setup.ports.get(3) as i32 {
                1 => Between::Steps,
                2 => Between::Lines,
                _ => Between::Curves,
            },
        }
    }
}

impl Wide for BufRd {
    fn tune(&mut self, ports: &Ports) {
        (self.number, self.loops) = (ports.get(0), ports.get(2).abs() >= 1.0);
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        if let Some(buffer) = self.buffers.get(self.number) {
            read(buffer, input(0).into(), self.loops, self.between, output);
        }
    }

    fn first(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        self.tick(input, output);
    }
}
