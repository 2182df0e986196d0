//! Waves that are a plain function of their phase. They are meant to be slow, and alias if they are not.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::ugens::oscillators::Class;

use super::phase::{Phase, TURN};
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};

/// `shape` is given a value that rises from −1 to 1 in each period.
#[derive(Clone)]
struct Wave<F> {
    phase: Phase,
    shape: F,
}

pub(super) fn make(class: Class, setup: &Setup) -> Made {
    fn wave(
        setup: &Setup,
        turns: f32,
        shape: impl Fn(f32) -> f32 + Clone + Send + Sync + 'static,
    ) -> Made {
        Wave {
            phase: Phase::new(setup, turns),
            shape,
        }
        .node()
    }
    let start = setup.ports.get(1);
    match class {
        Class::LFTri => wave(setup, (start - 1.0) / 4.0, |x| 1.0 - 2.0 * x.abs()),
        Class::LFPar => wave(setup, (start + 1.0) / 4.0, |x| 4.0 * x * (1.0 - x.abs())),
        Class::LFCub => wave(setup, (start + 0.5) / 2.0, |x| {
            x * x * (6.0 - 4.0 * x.abs()) - 1.0
        }),
        _ => wave(setup, start / 2.0, |x| x),
    }
}

impl<F: Fn(f32) -> f32 + Clone + Send + Sync + 'static> Ugen<1, 1> for Wave<F> {
    fn tick(&mut self, [hz]: [f32; 1]) -> [f32; 1] {
        [(self.shape)(
            self.phase.tick(self.phase.step(hz)) as f32 * (2.0 / TURN),
        )]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }

    fn block(&mut self, frames: usize, [hz]: [&Block; 1], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                for (out, phase) in out.iter_mut().zip(self.phase.block(hz, frames)) {
                    *out = (self.shape)(phase as f32 * (2.0 / TURN));
                }
            },
        );
    }
}

/// `LFPulse` or `VarSaw`. A new width waits for the next period.
#[derive(Clone)]
pub(super) struct Divided<const IS_PULSE: bool> {
    phase: Phase,
    /// In turns, at the last frame.
    last: f32,
    width: f32,
    wanted: f32,
}

impl<const IS_PULSE: bool> Divided<IS_PULSE> {
    pub(super) fn new(setup: &Setup) -> Self {
        let mut it = Self {
            phase: Phase::new(setup, setup.ports.get(1)),
            last: 0.0,
            width: 0.0,
            wanted: 0.0,
        };
        it.tune(&setup.ports);
        it.width = it.wanted;
        it
    }

    /// From 0 to 1.
    #[inline(always)]
    fn turns(phase: i32) -> f32 {
        (phase as u32 >> 8) as i32 as f32 * (256.0 / TURN)
    }

    #[inline(always)]
    fn value(width: f32, turns: f32, is_new: bool) -> f32 {
        if IS_PULSE {
            // However narrow or wide it is, each period has a frame of either value.
            f32::from(if is_new { width <= 0.5 } else { turns < width })
        } else {
            let [rise, fall] = [turns * (2.0 / width), (1.0 - turns) * (2.0 / (1.0 - width))];
            (if turns < width { rise } else { fall }) - 1.0
        }
    }

    #[inline(always)]
    fn at(&mut self, phase: i32) -> f32 {
        let turns = Self::turns(phase);
        let is_new = std::mem::replace(&mut self.last, turns) > turns;
        if is_new {
            self.width = self.wanted;
        }
        Self::value(self.width, turns, is_new)
    }
}

impl<const IS_PULSE: bool> Ugen<1, 1> for Divided<IS_PULSE> {
    fn tune(&mut self, ports: &Ports) {
        self.wanted = if IS_PULSE {
            ports.get(2)
        } else {
            ports.get(2).clamp(0.001, 0.999)
        };
    }

    fn tick(&mut self, [hz]: [f32; 1]) -> [f32; 1] {
        let phase = self.phase.tick(self.phase.step(hz));
        [self.at(phase)]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        if IS_PULSE { self.tick(input) } else { [0.0] }
    }

    fn block(&mut self, frames: usize, [hz]: [&Block; 1], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                let phases = self.phase.block(hz, frames);
                if self.width != self.wanted {
                    return (0..frames).for_each(|frame| out[frame] = self.at(phases[frame]));
                }
                let mut turns = [self.last; 65];
                for (turns, phase) in turns[1..].iter_mut().zip(phases) {
                    *turns = Self::turns(phase);
                }
                for (frame, out) in out.iter_mut().enumerate() {
                    *out = Self::value(
                        self.width,
                        turns[frame + 1],
                        turns[frame] > turns[frame + 1],
                    );
                }
                self.last = turns[frames];
            },
        );
    }
}
