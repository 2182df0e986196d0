//! The nodes of SuperCollider's units for envelopes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod gated;
mod indexed;
mod line;
pub(super) mod segment;

use std::mem;

use tidal_graph::ugens::envelopes::Class;

use super::closure::Start;
use super::node::ends;
use super::numbers::Edge;
use super::{Made, Ports, Setup, Ugen};
pub(super) use segment::{Segment, Shape};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::EnvGen => gated::EnvGen::make(setup),
        Class::Linen => gated::Linen::new(setup).node(),
        Class::IEnvGen => indexed::IEnvGen::new(setup).node(),
        Class::Line => line::Line::new(Shape::Straight, setup).node(),
        Class::XLine => line::Line::new(Shape::Exponential, setup).node(),
        Class::DetectSilence => DetectSilence {
            rate: setup.rate,
            ..Default::default()
        }
        .node(),
        Class::FreeSelf => FreeSelf::default().node(),
        Class::DC => {
            let value = setup.ports.get(0);
            Start::Shown.with(move |[]| value)
        }
    }
}

#[derive(Clone, Default)]
struct DetectSilence {
    rate: f64,
    threshold: f32,
    frames: u64,
    ends_note: bool,
    /// Frames since the last sound, once there has been one.
    silent_for: Option<u64>,
    has_ended: bool,
}

impl Ugen<1, 1> for DetectSilence {
    fn tune(&mut self, ports: &Ports) {
        let [threshold, seconds, done_action] = ports.from(1);
        (self.threshold, self.ends_note) = (threshold, ends(done_action));
        self.frames = ((f64::from(seconds) * self.rate) as u64).max(1);
    }

    #[inline]
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        self.silent_for = match x.abs() > self.threshold {
            true => Some(0),
            false => self.silent_for.map(|frames| frames + 1),
        };
        let is_silent = self.silent_for >= Some(self.frames);
        self.has_ended |= is_silent && self.ends_note;
        [is_silent.into()]
    }

    /// The effect of an orbit may be resumed, and must then wait for a sound again.
    fn take_end(&mut self) -> bool {
        self.silent_for = self.silent_for.filter(|_| !self.has_ended);
        mem::take(&mut self.has_ended)
    }
}

#[derive(Clone, Default)]
struct FreeSelf {
    trigger: Edge,
    has_ended: bool,
}

impl Ugen<1, 1> for FreeSelf {
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        self.has_ended |= self.trigger.rises(x);
        [x]
    }

    fn take_end(&mut self) -> bool {
        mem::take(&mut self.has_ended)
    }
}
