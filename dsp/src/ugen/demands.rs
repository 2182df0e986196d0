//! The nodes of SuperCollider's units that ask streams for values.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod envelope;
mod streams;

use std::mem;

use tidal_graph::ugens::demands::Class;

use super::node::ends;
use super::numbers::Edge;
use super::wide::Wide;
use super::{Made, Ports, Setup};
use streams::Streams;

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::Demand => Demand {
            streams: Streams::new(setup),
            trigger: Edge::default(),
            reset: Edge::default(),
            level: 0.0,
        }
        .wide_node(setup),
        Class::Duty | Class::TDuty => Duty::new(class == Class::Duty, setup).wide_node(setup),
        Class::DemandEnvGen => envelope::DemandEnvGen::new(setup).wide_node(setup),
        _ => unreachable!("a stream is part of the unit that asks it"),
    }
}

#[derive(Clone)]
struct Demand {
    streams: Streams,
    trigger: Edge,
    reset: Edge,
    level: f32,
}

impl Wide for Demand {
    fn tune(&mut self, ports: &Ports) {
        self.streams.tune(ports);
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        const VALUES: usize = 2;
        if self.reset.rises(input(1)) {
            self.streams.reset(VALUES);
        }
        if self.trigger.rises(input(0)) {
            self.streams.listen(input);
            self.level = self.streams.next(VALUES).unwrap_or(self.level);
        }
        output[0] = self.level;
    }
}

/// `Duty` and `TDuty`.
#[derive(Clone)]
struct Duty {
    streams: Streams,
    /// Whether a value lasts until the next.
    holds: bool,
    rate: f32,
    /// Frames until the next value, and until a stream of resets is due.
    left: f32,
    until_reset: f32,
    reset: Edge,
    level: f32,
    has_ended: bool,
}

impl Duty {
    const DURATION: usize = 0;
    const RESET: usize = 1;
    const LEVEL: usize = 2;
    const DONE_ACTION: usize = 3;
    const GAP_FIRST: usize = 4;

    fn new(holds: bool, setup: &Setup) -> Self {
        Self {
            streams: Streams::new(setup),
            holds,
            rate: setup.rate as f32,
            left: 0.0,
            until_reset: 0.0,
            reset: Edge::default(),
            level: 0.0,
            has_ended: false,
        }
    }

    /// After its last time, a stream waits for ever.
    fn frames(&mut self, port: usize) -> f32 {
        (self.streams.next(port)).map_or(f32::INFINITY, |seconds| seconds * self.rate)
    }

    fn is_reset(&mut self) -> bool {
        if let Some(trigger) = self.streams.signal(Self::RESET) {
            return self.reset.rises(trigger);
        }
        let is_due = self.until_reset <= 0.0;
        self.until_reset += if is_due {
            self.frames(Self::RESET)
        } else {
            -1.0
        };
        is_due
    }
}

impl Wide for Duty {
    fn tune(&mut self, ports: &Ports) {
        self.streams.tune(ports);
    }

    #[inline]
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        self.streams.listen(input);
        if self.is_reset() {
            self.streams.reset(Self::LEVEL);
            self.streams.reset(Self::DURATION);
            self.left = 0.0;
        }
        if self.left <= 0.0 {
            self.left += self.frames(Self::DURATION);
            let level = self.streams.next(Self::LEVEL);
            let has_run_out = self.left == f32::INFINITY || self.holds && level.is_none();
            self.has_ended |= has_run_out && ends(self.streams.input(Self::DONE_ACTION));
            self.level = level.unwrap_or(self.level);
        }
        self.left -= 1.0;
        output[0] = if self.holds {
            self.level
        } else {
            mem::take(&mut self.level)
        };
    }

    fn first(&mut self, _: impl Fn(usize) -> f32, output: &mut [f32]) {
        if self.streams.signal(Self::RESET).is_none() {
            self.until_reset = self.frames(Self::RESET);
        }
        if self.holds || self.streams.input(Self::GAP_FIRST) != 0.0 {
            self.left = self.frames(Self::DURATION);
        }
        if self.holds {
            self.level = self.streams.next(Self::LEVEL).unwrap_or(0.0);
        }
        output[0] = self.level;
    }

    fn take_end(&mut self) -> bool {
        mem::take(&mut self.has_ended)
    }
}
