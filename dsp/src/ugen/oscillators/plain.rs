//! Waves that are a plain function of their phase. They are meant to be slow, and alias if they are not.
//! // As in SuperCollider, only `LFSaw` wraps on its way back. The others go on along their first slope, and
//! that is the sound of a SynthDef whose modulation takes their frequency below 0.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::ugens::oscillators::Class;

use super::phase::{TURN, phase_of};
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};

/// It is given the phase in turns, the width, and whether this is the first frame of a period.
trait Shape: Fn(f32, f32, bool) -> f32 + Clone + Send + Sync + 'static {}

impl<F: Fn(f32, f32, bool) -> f32 + Clone + Send + Sync + 'static> Shape for F {}

pub(super) fn make(class: Class, setup: &Setup) -> Made {
    let start = f64::from(setup.ports.get(1));
    match class {
        Class::LFTri => wave(class, setup, (start + 1.0) / 4.0, |x, _, _| {
            1.0 - (4.0 * x - 2.0).abs()
        }),
        Class::LFPar => wave(class, setup, (start + 1.0) / 4.0, |x, _, _| {
            let from_middle = 4.0 * x - 2.0;
            from_middle * (from_middle.abs() - 2.0)
        }),
        Class::LFCub => wave(class, setup, (start + 0.5) / 2.0, |x, _, _| {
            let triangle = 1.0 - (2.0 * x - 1.0).abs();
            triangle * triangle * (6.0 - 4.0 * triangle) - 1.0
        }),
        // However narrow or wide it is, each period has a frame of either value.
        Class::LFPulse => wave(class, setup, start, |x, width, is_new| {
            f32::from(if is_new { width <= 0.5 } else { x < width })
        }),
        Class::VarSaw => wave(class, setup, start, |x, width, _| {
            let [rise, fall] = [x * (2.0 / width), (1.0 - x) * (2.0 / (1.0 - width))];
            (if x < width { rise } else { fall }) - 1.0
        }),
        _ => wave(class, setup, (start + 1.0) / 2.0, |x, _, _| 2.0 * x - 1.0),
    }
}

fn wave(class: Class, setup: &Setup, turns: f64, shape: impl Shape) -> Made {
    let mut wave = Wave {
        class,
        shape,
        turns,
        per_hz: setup.rate.recip() as f32,
        is_bent: setup.ports.is_audio(0),
        width: 0.0,
        wanted: 0.0,
    };
    wave.tune(&setup.ports);
    wave.width = wave.wanted;
    wave.node()
}

#[derive(Clone)]
struct Wave<F> {
    class: Class,
    shape: F,
    turns: f64,
    per_hz: f32,
    /// Whether its frequency changes within a block.
    is_bent: bool,
    /// A new width waits for the next period.
    width: f32,
    wanted: f32,
}

impl<F: Shape> Wave<F> {
    /// A block that starts within a period and goes forwards, by less than a turn for each frame.
    #[inline(always)]
    fn steady(&mut self, frames: usize, step: f32, out: &mut Block) {
        let (from, by) = ((self.turns * f64::from(TURN)) as i64 as i32, phase_of(step));
        for (frame, out) in out.iter_mut().enumerate() {
            let phase = from.wrapping_add(by.wrapping_mul(frame as i32)) as u32;
            let turns = (phase >> 8) as i32 as f32 * (256.0 / TURN);
            *out = (self.shape)(turns, self.width, phase < by as u32);
        }
        out[0] = (self.shape)(self.turns.fract() as f32, self.width, self.turns >= 1.0);
        let last = self.turns + f64::from(step) * (frames - 1) as f64;
        self.turns = last.fract() + f64::from(step);
    }
}

impl<F: Shape> Ugen<1, 1> for Wave<F> {
    fn tune(&mut self, ports: &Ports) {
        let width = ports.get(2);
        self.wanted = if self.class == Class::VarSaw {
            width.clamp(0.001, 0.999)
        } else {
            width
        };
    }

    #[inline(always)]
    fn tick(&mut self, [hz]: [f32; 1]) -> [f32; 1] {
        let is_new = self.turns >= 1.0;
        if is_new {
            (self.turns, self.width) = (self.turns - 1.0, self.wanted);
        } else if self.turns <= 0.0 && hz < 0.0 && self.class == Class::LFSaw {
            self.turns += 1.0;
        }
        let value = (self.shape)(self.turns as f32, self.width, is_new);
        self.turns += f64::from(hz * self.per_hz);
        [value]
    }

    fn first(&mut self, [hz]: [f32; 1]) -> [f32; 1] {
        match self.class {
            Class::VarSaw => [0.0],
            // These two wrap after a frame, and not before it.
            Class::LFSaw | Class::LFTri => {
                let value = (self.shape)(self.turns as f32, 0.0, false);
                self.turns += f64::from(hz * self.per_hz);
                [value]
            }
            _ => self.tick([hz]),
        }
    }

    fn block(&mut self, frames: usize, [hz]: [&Block; 1], [out]: [&mut Block; 1]) {
        let step = hz[0] * self.per_hz;
        let goes_round = (0.0..1.0).contains(&step) && (0.0..2.0).contains(&self.turns);
        if goes_round && !self.is_bent && self.width == self.wanted {
            vectorised(
                #[inline(always)]
                || self.steady(frames, step, out),
            );
        } else {
            (0..frames).for_each(|frame| [out[frame]] = self.tick([hz[frame]]));
        }
    }
}
