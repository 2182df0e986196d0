//! `BufWr` and `RecordBuf`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::reading::frame_at;
use crate::ugen::node::ends;
use crate::ugen::numbers::Edge;
use crate::ugen::wide::Wide;
use crate::ugen::{Buffers, Ports, Setup};

#[derive(Clone)]
pub(super) struct BufWr {
    buffers: Buffers,
    number: f32,
    channels: usize,
    loops: bool,
}

impl BufWr {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            buffers: setup.buffers.clone(),
            number: 0.0,
            channels: setup.used.framed.len() - 1,
            loops: true,
        }
    }
}

impl Wide for BufWr {
    fn tune(&mut self, ports: &Ports) {
        (self.number, self.loops) = (ports.get(0), ports.get(2).abs() >= 1.0);
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, _: &mut [f32]) {
        if let Some(buffer) = self
            .buffers
            .get(self.number)
            .filter(|it| it.channels >= self.channels)
        {
            let first = frame_at(buffer, input(0).into(), self.loops) as usize * buffer.channels;
            (0..self.channels).for_each(|channel| buffer.set(first + channel, input(1 + channel)));
        }
    }
}

#[derive(Clone)]
pub(super) struct RecordBuf {
    buffers: Buffers,
    number: f32,
    channels: usize,
    /// The frame that it writes next, and what that moves by.
    frame: i64,
    step: i64,
    loops: bool,
    trigger: Edge,
    ends_note: bool,
    has_ended: bool,
}

impl RecordBuf {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            buffers: setup.buffers.clone(),
            number: 0.0,
            channels: setup.used.framed.len() - 2,
            frame: (setup.ports.get(1) as i32).into(),
            step: 1,
            loops: true,
            trigger: Edge::default(),
            ends_note: false,
            has_ended: false,
        }
    }
}

impl Wide for RecordBuf {
    fn tune(&mut self, ports: &Ports) {
        let [number, offset, _, _, run, loops, trigger, done_action] = ports.from(0);
        if self.trigger.rises(trigger) {
            self.frame = (offset as i32).into();
        }
        (self.number, self.step) = (number, i64::from(run > 0.0) - i64::from(run < 0.0));
        (self.loops, self.ends_note) = (loops.abs() >= 1.0, ends(done_action));
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, _: &mut [f32]) {
        let Some(buffer) = self
            .buffers
            .get(self.number)
            .filter(|it| it.channels == self.channels)
        else {
            return;
        };
        let frames = buffer.frames() as i64;
        if self.loops && !(0..frames).contains(&self.frame) {
            self.frame = if self.frame < 0 { frames - 1 } else { 0 };
        }
        if self.step != 0 && (0..frames).contains(&self.frame) {
            for (channel, place) in (0..self.channels).zip(self.frame as usize * self.channels..) {
                buffer.set(
                    place,
                    input(2 + channel) * input(0) + buffer.get(place) * input(1),
                );
            }
            self.frame += self.step;
        }
        self.has_ended |= self.ends_note && !self.loops && self.frame >= frames;
    }

    fn take_end(&mut self) -> bool {
        std::mem::take(&mut self.has_ended)
    }
}
