//! Delays whose memory is a buffer.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::reading::read_mono;
use crate::ugen::closure::Start;
use crate::ugen::numbers::Between;
use crate::ugen::{Buffers, Made, Ports, Setup, Ugen};

pub(super) fn tap_writer(setup: &Setup) -> Made {
    let (buffers, number, mut next) = (setup.buffers.clone(), setup.ports.get(0), 0);
    Start::At(0.0).with(move |[x]| {
        let Some(buffer) = buffers.get(number) else {
            return 0.0;
        };
        let place = if next < buffer.size() { next } else { 0 };
        buffer.set(place, x);
        next = place + 1;
        place as f32
    })
}

pub(super) fn tap_reader(setup: &Setup) -> Made {
    let (rate, between) = (setup.rate, Between::numbered(setup.ports.get(3)));
    super::on_buffer(setup, move |buffer, [place, seconds]| {
        read_mono(
            buffer,
            f64::from(place) - f64::from(seconds * rate as f32),
            between,
        )
    })
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Echo {
    None,
    Comb,
    Allpass,
}

#[derive(Clone)]
pub(super) struct Delay {
    buffers: Buffers,
    number: f32,
    echo: Echo,
    between: Between,
    rate: f32,
    decay: f32,
    /// The delay and the decay that `feedback` is for.
    times: [f32; 2],
    feedback: f32,
    next: usize,
}

impl Delay {
    pub(super) fn new(echo: Echo, between: Between, setup: &Setup) -> Self {
        Self {
            buffers: setup.buffers.clone(),
            number: 0.0,
            echo,
            between,
            rate: setup.rate as f32,
            decay: 0.0,
            times: [0.0; 2],
            feedback: 0.0,
            next: 0,
        }
    }
}

impl Ugen<2, 1> for Delay {
    fn tune(&mut self, ports: &Ports) {
        (self.number, self.decay) = (ports.get(0), ports.get(3));
    }

    fn tick(&mut self, [x, seconds]: [f32; 2]) -> [f32; 1] {
        let Some(buffer) = self.buffers.get(self.number).filter(|it| it.size() > 0) else {
            return [0.0];
        };
        if self.echo != Echo::None && self.times != [seconds, self.decay] {
            let feedback = 0.001f32
                .powf(seconds / self.decay.abs())
                .copysign(self.decay);
            self.feedback = if seconds * self.decay == 0.0 {
                0.0
            } else {
                feedback
            };
            self.times = [seconds, self.decay];
        }
        let (mask, now) = ((1 << buffer.size().ilog2()) - 1, self.next);
        let shortest = if self.between == Between::Curves {
            2.0
        } else {
            1.0
        };
        let age = (seconds * self.rate).min(mask as f32).max(shortest);
        let from = now.wrapping_sub(age as usize);
        let past = |older: isize| buffer.get(from.wrapping_sub(older as usize) & mask);
        let delayed = self.between.join(past, age.fract());
        let (kept, out) = match (self.echo, x + self.feedback * delayed) {
            (Echo::None, _) => (x, delayed),
            (Echo::Comb, kept) => (kept, delayed),
            (Echo::Allpass, kept) => (kept, delayed - self.feedback * kept),
        };
        buffer.set(now & mask, kept);
        self.next = now.wrapping_add(1);
        [out]
    }

    fn first(&mut self, _: [f32; 2]) -> [f32; 1] {
        [0.0]
    }
}
