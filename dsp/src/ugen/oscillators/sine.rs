//! `SinOsc`, and the other ways to one sine.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::TAU;

use wide::f32x8;

use super::phase::{Phase, TURN, short_phase_of, sine_at};
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};
use crate::unit::quick_sine;

pub(super) fn make(setup: &Setup) -> Made {
    let sine = Sine {
        phase: Phase::new(setup, 0.0),
        step: 0,
        offset: 0,
        turns: None,
        is_steady: true,
        wraps: !setup.ports.is_audio(0) && !setup.ports.is_audio(1),
    };
    match sine.phase.is_bent || setup.moves(1) {
        true => Ugen::<2, 1>::node(sine),
        false => Ugen::<0, 1>::node(sine),
    }
}

#[derive(Clone)]
struct Sine {
    phase: Phase,
    step: i32,
    offset: i32,
    /// Whether the step is that of the last block too.
    is_steady: bool,
    turns: Option<Turns>,
    /// Whether a phase that moves may go on for any number of turns.
    wraps: bool,
}

impl Sine {
    #[inline(always)]
    fn at(&self, phase: i32, radians: f32) -> f32 {
        let turns = radians * (1.0 / TAU);
        // Without wrapping, four turns or more overflow in SuperCollider, and count as none.
        let most = if self.wraps { f32::INFINITY } else { 4.0 };
        let turns = phase as f32 / TURN + if turns.abs() < most { turns } else { 0.0 };
        quick_sine(turns)
    }
}

const QUARTER: i32 = 1 << 30;

/// The cosines and then the sines of 0 to 7 steps, and of eight times as many.
#[derive(Clone)]
struct Turns {
    ones: [[f32; 8]; 2],
    eights: [[f32; 8]; 2],
}

impl Turns {
    #[cold]
    fn of(step: i32) -> Self {
        let of = |step: i32| {
            [QUARTER, 0].map(|ahead| {
                std::array::from_fn(|it| sine_at(step.wrapping_mul(it as i32).wrapping_add(ahead)))
            })
        };
        Self {
            ones: of(step),
            eights: of(step.wrapping_mul(8)),
        }
    }
}

/// With a frequency for each block, and a phase that stands still.
impl Ugen<0, 1> for Sine {
    fn tune(&mut self, ports: &Ports) {
        let step = self.phase.step(ports.get(0));
        self.is_steady = self.step == step || self.step == 0;
        self.turns.take_if(|_| self.step != step);
        self.step = step;
        self.offset = short_phase_of(ports.get(1) / TAU);
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        [sine_at(
            self.phase.tick(self.step).wrapping_add(self.offset),
        )]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        let step = self.step;
        if !self.is_steady {
            return vectorised(
                #[inline(always)]
                || {
                    for (out, phase) in out.iter_mut().zip(self.phase.steady(step, frames)) {
                        *out = sine_at(phase.wrapping_add(self.offset));
                    }
                },
            );
        }
        // Any frame is the first one turned on, which takes a quarter of the work of a sine.
        let first = (self.phase.tick(step.wrapping_mul(frames as i32))).wrapping_add(self.offset);
        let (sin, cos) = (sine_at(first), sine_at(first.wrapping_add(QUARTER)));
        let turns = self.turns.get_or_insert_with(|| Turns::of(step));
        let eight = f32x8::from(turns.ones[0]) * sin + f32x8::from(turns.ones[1]) * cos;
        let ahead = f32x8::from(turns.ones[0]) * cos - f32x8::from(turns.ones[1]) * sin;
        for (place, out) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            *out = (eight * turns.eights[0][place] + ahead * turns.eights[1][place]).to_array();
        }
    }
}

impl Ugen<2, 1> for Sine {
    fn tick(&mut self, [hz, radians]: [f32; 2]) -> [f32; 1] {
        let phase = self.phase.tick(self.phase.step(hz));
        [self.at(phase, radians)]
    }

    fn block(&mut self, frames: usize, [hz, radians]: [&Block; 2], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                let phases = self.phase.block(hz, frames);
                for ((out, phase), radians) in out.iter_mut().zip(phases).zip(radians) {
                    *out = self.at(phase, *radians);
                }
            },
        );
    }
}

/// `SinOscFB`.
#[derive(Clone)]
pub(super) struct FedBack {
    phase: Phase,
    step: i32,
    last: f32,
}

impl FedBack {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            phase: Phase::new(setup, 0.0),
            step: 0,
            last: 0.0,
        }
    }
}

impl Ugen<1, 1> for FedBack {
    fn tune(&mut self, ports: &Ports) {
        self.step = self.phase.step(ports.get(0));
    }

    fn tick(&mut self, [radians]: [f32; 1]) -> [f32; 1] {
        // Each frame waits for the last, and one cast is quicker than `phase_of`.
        let moved = (self.last * (radians * (TURN / TAU))) as i64;
        let moved = if moved.unsigned_abs() < 4 << 32 {
            moved as i32
        } else {
            0
        };
        self.last = sine_at(self.phase.tick(self.step).wrapping_add(moved));
        [self.last]
    }
}

/// `FSinOsc`: a resonance that never dies away.
#[derive(Clone)]
pub(super) struct Ringing {
    radians_per_hz: f64,
    hz: f32,
    /// As coarse as it is in SuperCollider, which puts the lowest notes out of tune.
    twice_cos: f32,
    last: [f64; 2],
}

impl Ringing {
    pub(super) fn new(setup: &Setup) -> Self {
        let (radians_per_hz, [hz, phase]) =
            (std::f64::consts::TAU / setup.rate, setup.ports.from(0));
        let angle = f64::from(hz) * radians_per_hz;
        Self {
            radians_per_hz,
            hz,
            twice_cos: 2.0 * angle.cos() as f32,
            last: [1.0, 2.0].map(|back| (f64::from(phase) - back * angle).sin()),
        }
    }
}

impl Ugen<0, 1> for Ringing {
    fn tune(&mut self, ports: &Ports) {
        if std::mem::replace(&mut self.hz, ports.get(0)) != self.hz {
            self.twice_cos = 2.0 * (f64::from(self.hz) * self.radians_per_hz).cos() as f32;
        }
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.last = [
            f64::from(self.twice_cos) * self.last[0] - self.last[1],
            self.last[0],
        ];
        [self.last[0] as f32]
    }
}
