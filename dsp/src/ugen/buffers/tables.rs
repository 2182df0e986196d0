//! Units that look values up in a buffer.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::TAU;

use tidal_graph::Buffer;

use crate::ugen::closure::Start;
use crate::ugen::node::{AsNode, Node};
use crate::ugen::numbers::wrapped;
use crate::ugen::{Buffers, Made, Ports, Setup, Ugen};

/// The unit that makes each frame by `tick`, from the buffer on its first port. With none, it is silent.
pub(super) fn on_buffer<const I: usize, F>(setup: &Setup, tick: F) -> Made
where
    F: FnMut(&Buffer, [f32; I]) -> f32 + Clone + Send + Sync + 'static,
    AsNode<OnBuffer<F>, I, 1>: Node,
{
    OnBuffer {
        buffers: setup.buffers.clone(),
        number: 0.0,
        tick,
    }
    .node()
}

#[derive(Clone)]
pub(super) struct OnBuffer<F> {
    buffers: Buffers,
    number: f32,
    tick: F,
}

impl<const I: usize, F> Ugen<I, 1> for OnBuffer<F>
where
    F: FnMut(&Buffer, [f32; I]) -> f32 + Clone + Send + Sync + 'static,
{
    fn tune(&mut self, ports: &Ports) {
        self.number = ports.get(0);
    }

    #[inline]
    fn tick(&mut self, input: [f32; I]) -> [f32; 1] {
        [(self.buffers.get(self.number)).map_or(0.0, |buffer| (self.tick)(buffer, input))]
    }
}

/// Past either end, it is the value there.
#[inline]
pub(super) fn index(buffer: &Buffer, place: f32) -> f32 {
    buffer.get((place as usize).min(buffer.size().saturating_sub(1)))
}

/// The level a `share` of the way through a table in SuperCollider's form, which has two values for each line.
#[inline]
pub(super) fn wavetable(buffer: &Buffer, share: f32) -> f32 {
    let lines = buffer.size() / 2;
    let place = share.clamp(0.0, 1.0) * lines as f32;
    let line = (place as usize).min(lines.saturating_sub(1));
    buffer.get(2 * line) + buffer.get(2 * line + 1) * (1.0 + (place - line as f32))
}

/// Gives the share of a turn for each frame, from a frequency and a lead in radians.
pub(super) fn oscillator(setup: &Setup) -> impl FnMut(f32, f32) -> f32 + Clone + use<> {
    let (mut phase, seconds) = (0.0, setup.rate.recip());
    move |hz, radians| {
        let now = wrapped(phase + f64::from(radians / TAU), 0.0, 1.0);
        phase = wrapped(phase + f64::from(hz) * seconds, 0.0, 1.0);
        now as f32
    }
}

pub(super) fn between_tables(setup: &Setup) -> Made {
    let (buffers, mut next) = (setup.buffers.clone(), oscillator(setup));
    Start::Shown.with(move |[position, hz, radians]| {
        let share = next(hz, radians);
        let level = |number| buffers.get(number).map_or(0.0, |it| wavetable(it, share));
        fundsp::math::lerp(level(position), level(position + 1.0), position.fract())
    })
}
