//! Units that start a short sound, a grain, at each trigger.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f32::consts::FRAC_PI_2;

use super::reading::read_mono;
use crate::ugen::numbers::{Between, Edge, wrapped};
use crate::ugen::wide::Wide;
use crate::ugen::{Buffers, Setup};
use crate::unit::near_sine;

/// One more than can sound at once, as in SuperCollider: for any unit, and for `TGrains`.
const MAX_GRAINS: usize = 512;
const MAX_CENTRED_GRAINS: usize = 64;

/// What the grains of a unit are made of.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Input,
    Sine,
    Modulated,
    Buffer,
    /// The same, placed by their middles.
    Centred,
}

#[derive(Clone, Copy, Default)]
enum Source {
    #[default]
    Input,
    /// The carrier and the modulator, in turns. `depth` is what the second adds to the step of the first.
    Sines {
        phases: [f64; 2],
        steps: [f64; 2],
        depth: f64,
    },
    Buffer {
        number: f32,
        frame: f64,
        step: f64,
        between: Between,
    },
}

#[derive(Clone, Copy, Default)]
struct Grain {
    source: Source,
    /// In frames.
    age: u32,
    length: f32,
    /// The number of the buffer that has its envelope, or a negative one.
    window: f32,
    /// Two outputs, and its gain on each.
    sides: [(usize, f32); 2],
}

impl Grain {
    #[inline]
    fn next(&mut self, input: f32, buffers: &Buffers) -> f32 {
        let sine = |turns: f64| near_sine(turns as f32);
        let level = match &mut self.source {
            Source::Input => input,
            Source::Sines {
                phases,
                steps,
                depth,
            } => {
                let ([carrier, modulator], bent) =
                    (*phases, steps[0] + *depth * f64::from(sine(phases[1])));
                *phases = [carrier + bent, modulator + steps[1]].map(|it| wrapped(it, -0.5, 0.5));
                sine(carrier)
            }
            Source::Buffer {
                number,
                frame,
                step,
                between,
            } => {
                let now = std::mem::replace(frame, *frame + *step);
                (buffers.get(*number)).map_or(0.0, |buffer| read_mono(buffer, now, *between))
            }
        };
        let window = match buffers.get(self.window) {
            Some(window) => {
                let place = self.age as f32 / self.length * window.frames() as f32;
                read_mono(window, place.into(), Between::Lines)
            }
            None => near_sine(0.5 * (self.age + 1) as f32 / self.length).powi(2),
        };
        self.age += 1;
        level * window
    }
}

/// Two outputs are a pair of speakers, and more are a ring.
fn sides(pan: f32, level: f32, outputs: usize) -> [(usize, f32); 2] {
    let place = match outputs {
        1 => 0.0,
        2 => (0.5 + 0.5 * pan).clamp(0.0, 1.0),
        _ => (0.5 * pan).rem_euclid(1.0) * outputs as f32 + 0.5,
    };
    let (sin, cos) = (place.fract() * FRAC_PI_2).sin_cos();
    let first = place as usize % outputs;
    [(first, level * cos), ((first + 1) % outputs, level * sin)]
}

#[derive(Clone)]
pub(super) struct Grains {
    kind: Kind,
    buffers: Buffers,
    rate: f64,
    inputs: usize,
    trigger: Edge,
    /// The first `count` are sounding.
    grains: Box<[Grain]>,
    count: usize,
}

impl Grains {
    pub(super) fn new(kind: Kind, setup: &mut Setup) -> Self {
        let most = match kind {
            Kind::Centred => MAX_CENTRED_GRAINS,
            _ => (setup.ports.get(setup.used.inputs.len() - 1) as usize).min(MAX_GRAINS),
        };
        Self {
            kind,
            buffers: setup.buffers.clone(),
            rate: setup.rate,
            inputs: setup.used.framed.len(),
            trigger: Edge::default(),
            grains: setup.filled(most, Grain::default()),
            count: 0,
        }
    }

    /// `given` are the inputs after the trigger. There is none if a buffer is missing, or is not mono.
    fn grain(&self, given: [f32; 7], outputs: usize) -> Option<Grain> {
        let frames = |seconds: f32| {
            (f64::from(seconds) * self.rate)
                .max(4.0)
                .min(i32::MAX.into())
        };
        let sines = |hz: [f32; 2], index: f32| Source::Sines {
            phases: [0.0; 2],
            steps: hz.map(|hz| f64::from(hz) / self.rate),
            depth: f64::from(index * hz[1]) / self.rate,
        };
        let mono = |number| {
            let buffer = self.buffers.get(number).filter(|it| it.channels == 1)?;
            Some((buffer.frames() as f64, buffer.rate.unwrap_or(self.rate)))
        };
        let (length, source, [pan, level, window]) = match (self.kind, given) {
            (Kind::Input, [seconds, _, pan, window, ..]) => {
                (frames(seconds), Source::Input, [pan, 1.0, window])
            }
            (Kind::Sine, [seconds, hz, pan, window, ..]) => {
                (frames(seconds), sines([hz, 0.0], 0.0), [pan, 1.0, window])
            }
            (Kind::Modulated, [seconds, carrier, modulator, index, pan, window, _]) => (
                frames(seconds),
                sines([carrier, modulator], index),
                [pan, 1.0, window],
            ),
            (Kind::Buffer, [seconds, number, speed, share, points, pan, window]) => {
                let ((size, rate), between) = (mono(number)?, Between::numbered(points));
                let (frame, step) = (f64::from(share) * size, f64::from(speed) * rate / self.rate);
                (
                    frames(seconds),
                    Source::Buffer {
                        number,
                        frame,
                        step,
                        between,
                    },
                    [pan, 1.0, window],
                )
            }
            (Kind::Centred, [number, speed, centre, seconds, pan, level, points]) => {
                let ((_, rate), between) = (mono(number)?, Between::numbered(points));
                let (length, step) = (frames(seconds).floor(), f64::from(speed) * rate / self.rate);
                let frame = f64::from(centre) * rate - 0.5 * length * step;
                (
                    length,
                    Source::Buffer {
                        number,
                        frame,
                        step,
                        between,
                    },
                    [pan, level, -1.0],
                )
            }
        };
        let (length, sides) = (length as f32, sides(pan, level, outputs));
        (window < 0.0 || self.buffers.get(window).is_some()).then_some(Grain {
            source,
            age: 0,
            length,
            window,
            sides,
        })
    }
}

impl Wide for Grains {
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        if self.trigger.rises(input(0)) && self.count + 1 < self.grains.len() {
            let given = array::from_fn(|place| input((1 + place).min(self.inputs - 1)));
            if let Some(grain) = self.grain(given, output.len()) {
                self.grains[self.count] = grain;
                self.count += 1;
            }
        }
        for place in (0..self.count).rev() {
            let grain = &mut self.grains[place];
            let level = grain.next(input(2), &self.buffers);
            grain
                .sides
                .iter()
                .for_each(|&(side, gain)| output[side] += gain * level);
            if grain.age >= grain.length as u32 {
                self.count -= 1;
                self.grains[place] = self.grains[self.count];
            }
        }
    }

    fn first(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        if !matches!(self.kind, Kind::Centred) {
            self.tick(input, output);
        }
    }
}
