//! `GVerb`, after Sadeharju: four early echoes feed four delays that are mixed into each other, and
//! all-passes blur the sum for each side.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f64::consts::FRAC_1_SQRT_2;

use crate::ugen::glide::{Glide, kept_over};
use crate::ugen::{Ports, Setup, Ugen};
use crate::unit::Line;

/// In metres a second.
const SOUND: f64 = 340.0;

/// Shares of the time that sound takes to cross the room.
const DELAYS: [f64; 4] = [1.0, 0.816_49, FRAC_1_SQRT_2, 0.632_45];
const ECHOES: [f64; 4] = [0.41, 0.3, 0.155, 0.0];

/// The four all-passes divide the shortest delay at these places, of which the last is its end.
const PLACES: [f64; 4] = [210.0, 369.0, 931.0, 1341.0];
/// How far `spread` moves the second and the third of them, on the left and on the right.
const SHIFTS: [[f64; 2]; 2] = [[0.125_541, 2.562_138], [-0.568_366, -0.380_445]];

#[derive(Clone)]
struct AllPass {
    line: Line,
    frames: usize,
    gain: f32,
}

impl AllPass {
    fn new(line: &mut impl FnMut(f32) -> Line, frames: f64, gain: f32) -> Self {
        let frames = frames.round().max(1.0);
        Self {
            line: line(frames as f32),
            frames: frames as usize,
            gain,
        }
    }

    #[inline(always)]
    fn next(&mut self, x: f32) -> f32 {
        let echo = self.line.read(self.frames);
        let fed = x - self.gain * echo;
        self.line.write(fed);
        echo + self.gain * fed
    }
}

#[derive(Clone)]
pub(crate) struct GVerb {
    rate: f64,
    /// In metres.
    largest: f64,
    entrance: AllPass,
    exits: [[AllPass; 3]; 2],
    early: Line,
    lines: [Line; 4],
    /// In frames, and the gain after each.
    echoes: [(usize, f32); 4],
    delays: [(usize, f32); 4],
    room: Option<[f32; 2]>,
    /// The poles and the last values of the low-passes, at the input and after the delays.
    dulling: [f32; 2],
    dulled: (f32, [f32; 4]),
    /// Dry, early and tail.
    levels: Glide<3, 3>,
    /// They rise from 0 in the first block.
    risen: f32,
}

fn nearest_prime(number: usize) -> usize {
    let is_prime = |it: &usize| (2..=it.isqrt()).all(|divisor| !it.is_multiple_of(divisor));
    let near = (0..number).flat_map(|by| [number + by, number - by]);
    { near }.find(is_prime).unwrap_or(1)
}

impl GVerb {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let shape = [1, 5, 9].map(|port| f64::from(setup.ports.get(port)));
        let (rate, block, moves) = (setup.rate, setup.block, setup.moves(1));
        Self::of(shape, (rate, block, moves), |frames| setup.line(frames))
    }

    /// A room of so many `metres` that rings for so many `seconds`, with SuperCollider's defaults for the rest.
    /// With a `largest` size, it can be [built anew](Self::build_room) up to that.
    pub(crate) fn room(rate: f32, metres: f32, largest: Option<f32>, seconds: f32) -> Self {
        let shape = [metres, 15.0, largest.map_or(300.0, |metres| metres + 1.0)].map(f64::from);
        let mut room = Self::of(shape, (rate.into(), 1, largest.is_some()), Line::reaching);
        room.build_room([metres, seconds].map(f64::from));
        room.dulling = [0.5; 2];
        room.levels.aim([1.0, 0.7, 0.5], |levels| levels);
        room
    }

    /// The memory that its lines hold.
    pub(crate) fn bytes(&self) -> usize {
        let all_passes = self.exits.as_flattened().iter().chain([&self.entrance]);
        let lines = all_passes
            .map(|it| &it.line)
            .chain(&self.lines)
            .chain([&self.early]);
        lines.map(Line::bytes).sum()
    }

    /// Both sides of the next frame, with the direct sound.
    #[inline]
    pub(crate) fn hear(&mut self, x: f32) -> [f32; 2] {
        self.tick([x])
    }

    fn of(
        [size, spread, largest]: [f64; 3],
        (rate, block, moves): (f64, usize, bool),
        mut line: impl FnMut(f32) -> Line,
    ) -> Self {
        // No line could be as long as a larger room needs.
        let [size, largest] =
            [size, largest].map(|metres| if metres > 1.0 { metres.min(1e5) } else { 1.0 });
        let crossing = rate * size / SOUND;
        let longest = if moves {
            rate * size.max(largest) / SOUND
        } else {
            crossing
        };
        let unit = (DELAYS[3] * crossing).round() / PLACES[3];
        let exits = SHIFTS.map(|[second, third]| {
            let shifts = [0.0, second, third, 0.0].map(|it| (it * spread).trunc());
            array::from_fn(|it| {
                let span = PLACES[it + 1] + shifts[it + 1] - PLACES[it] - shifts[it];
                AllPass::new(&mut line, unit * span, [0.75, 0.625, 0.625][it])
            })
        });
        Self {
            rate,
            largest,
            entrance: AllPass::new(&mut line, unit * PLACES[0], 0.75),
            exits,
            early: line((ECHOES[0] * longest) as f32 + 5.0),
            lines: DELAYS.map(|share| line((share * longest) as f32 + 64.0)),
            echoes: Default::default(),
            delays: [(nearest_prime(crossing as usize), 0.0); 4],
            room: None,
            dulling: [0.0; 2],
            dulled: Default::default(),
            levels: Glide::new(block),
            risen: 0.0,
        }
    }

    /// The first delay keeps the length that it began with.
    pub(crate) fn build_room(&mut self, [size, seconds]: [f64; 2]) {
        let size = if size >= self.largest {
            self.largest - 1.0
        } else {
            size
        };
        let crossing = self.rate * size.max(1.0) / SOUND;
        let with_gain = |frames: usize| {
            (
                frames,
                kept_over(seconds * self.rate / frames as f64) as f32,
            )
        };
        let first = self.delays[0].0;
        self.echoes = ECHOES.map(|share| with_gain((share * crossing) as usize + 5));
        self.delays = DELAYS.map(|share| with_gain((share * crossing) as usize));
        self.delays[0] = with_gain(first);
    }
}

impl Ugen<1, 2> for GVerb {
    fn tune(&mut self, ports: &Ports) {
        let room = ports.from(1);
        if self.room.replace(room) != Some(room) {
            self.build_room(room.map(f64::from));
        }
        self.dulling = [1.0 - ports.get(4), ports.get(3)];
        self.levels.aim(ports.from(6), |levels| levels);
    }

    #[inline]
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 2] {
        let (x, [dry, early, tail]) = (
            if x.is_nan() { 0.0 } else { x },
            self.levels.take().map(|it| it as f32 * self.risen),
        );
        self.risen = (self.risen + 1.0 / 64.0).min(1.0);
        let dull = |pole: f32, last: f32, x: f32| (1.0 - pole) * x + pole * last;
        let echoes = self
            .echoes
            .map(|(frames, gain)| gain * self.early.read(frames));
        let (input, late) = &mut self.dulled;
        *input = dull(self.dulling[0], *input, x);
        self.early.write(self.entrance.next(*input));
        for ((late, line), (frames, gain)) in late.iter_mut().zip(&self.lines).zip(self.delays) {
            *late = dull(self.dulling[1], *late, -gain * line.read(frames));
        }
        let [a, b, c, d] = *late;
        let mixed = [a + b - c - d, a - b - c + d, b - a - c + d, a + b + c + d];
        for ((line, echo), mixed) in self.lines.iter_mut().zip(echoes).zip(mixed) {
            line.write(echo + mixed / 2.0);
        }
        let alternating = |[a, b, c, d]: [f32; 4]| (a - b) + (c - d);
        let sum = tail * alternating(*late) + early * (alternating(echoes) + x);
        array::from_fn(|side| self.exits[side].iter_mut().fold(sum, |x, it| it.next(x)) + dry * x)
    }

    fn first(&mut self, _: [f32; 1]) -> [f32; 2] {
        [0.0; 2]
    }
}
