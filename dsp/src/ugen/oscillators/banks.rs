//! Several sines in one unit.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f32::consts::TAU;

use super::phase::{Phase, short_phase_of, sine_at};
use crate::ugen::{Block, Ports, Setup, Ugen, vectorised};

#[derive(Clone)]
pub(super) struct Klang(Box<[Partial]>);

#[derive(Clone)]
struct Partial {
    phase: Phase,
    step: i32,
    level: f32,
}

impl Klang {
    pub(super) fn new(setup: &Setup) -> Self {
        let [scale, offset] = setup.ports.from(0);
        let partials = (2..setup.used.inputs.len()).step_by(3).map(|port| {
            let [hz, level, radians] = setup.ports.from(port);
            let phase = Phase::new(setup, radians / TAU);
            Partial {
                step: phase.step(hz * scale + offset),
                phase,
                level,
            }
        });
        Self(partials.collect())
    }
}

impl Ugen<0, 1> for Klang {
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        [(self.0.iter_mut())
            .map(|it| it.level * sine_at(it.phase.tick(it.step)))
            .sum()]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                out.fill(0.0);
                for Partial { phase, step, level } in &mut self.0 {
                    for (out, phase) in out.iter_mut().zip(phase.steady(*step, frames)) {
                        *out += *level * sine_at(phase);
                    }
                }
            },
        );
    }
}

const OPERATORS: usize = 6;

/// One value for each operator, and two more that fill a vector.
type Row = [f32; 8];

/// Turns for each frame, turns ahead and levels; and then for each operator, the turns by which it moves each.
type Rows = [Row; 3 + OPERATORS];

/// `FM7`. Each operator hears the last frame of all.
#[derive(Clone)]
pub(super) struct Operators {
    per_hz: f32,
    phases: [i32; 8],
    last: Row,
    now: Rows,
    wanted: Rows,
}

impl Operators {
    pub(super) fn new(setup: &Setup) -> Self {
        let mut it = Self {
            per_hz: setup.rate.recip() as f32,
            phases: [0; 8],
            last: [0.0; 8],
            now: Rows::default(),
            wanted: Rows::default(),
        };
        it.tune(&setup.ports);
        it.now = it.wanted;
        it
    }

    #[inline(always)]
    fn next(&mut self) -> [f32; OPERATORS] {
        let [steps, mut ahead, levels, depths @ ..] = self.now;
        for (depths, heard) in depths.iter().zip(self.last) {
            ahead = array::from_fn(|it| ahead[it] + depths[it] * heard);
        }
        for it in 0..8 {
            self.last[it] =
                levels[it] * sine_at(self.phases[it].wrapping_add(short_phase_of(ahead[it])));
            self.phases[it] = self.phases[it].wrapping_add(short_phase_of(steps[it]));
        }
        array::from_fn(|it| self.last[it])
    }
}

impl Ugen<0, OPERATORS> for Operators {
    fn tune(&mut self, ports: &Ports) {
        for operator in 0..OPERATORS {
            let [hz, radians, level] = ports.from(3 * operator);
            let depths = ports.from::<OPERATORS>(OPERATORS * (3 + operator));
            let own = [hz * self.per_hz, radians / TAU, level].into_iter();
            for (row, value) in self
                .wanted
                .iter_mut()
                .zip(own.chain(depths.map(|it| it / TAU)))
            {
                row[operator] = value;
            }
        }
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; OPERATORS] {
        self.now = self.wanted;
        self.next()
    }

    fn first(&mut self, []: [f32; 0]) -> [f32; OPERATORS] {
        self.next()
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], mut outputs: [&mut Block; OPERATORS]) {
        let slopes: Rows = array::from_fn(|row| {
            array::from_fn(|it| (self.wanted[row][it] - self.now[row][it]) / frames as f32)
        });
        vectorised(
            #[inline(always)]
            || {
                for frame in 0..frames {
                    for (out, x) in outputs.iter_mut().zip(self.next()) {
                        out[frame] = x;
                    }
                    for (now, slope) in self
                        .now
                        .as_flattened_mut()
                        .iter_mut()
                        .zip(slopes.as_flattened())
                    {
                        *now += slope;
                    }
                }
            },
        );
        self.now = self.wanted;
    }
}
