//! `Greyhole`: three nests of four stereo all-passes, inside a long delay's loop.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use super::lattice::{Lattice, Pair, Prime, Size, Wavering, bounded, dull};
use crate::ugen::{Ports, Setup, Ugen};
use crate::unit::{Line, Rotor};

const SIZE: Size = Size(8);

/// In frames.
const LONGEST: f32 = 65_533.0;
const LEAST_WAVER: f32 = 10.0;
/// How long it takes to fade from one time to the next. The first fade is from a time of 0.
const FADE: f32 = 22_050.0;

/// In seconds: how far it wavers at the most, either way.
const DEEPEST: f32 = 50.0 / 44_100.0;

/// The sides of each all-pass change places.
const QUARTER_TURN: (f32, f32) = (1.0, 0.0);

#[derive(Clone)]
pub(super) struct Greyhole {
    rate: f32,
    /// Each from the outside in.
    nests: [[Lattice; 4]; 3],
    blur: (f32, f32),
    dulling: f32,
    last: Pair,
    wavering: Wavering,
    rotor: Rotor,
    depth: f32,
    lines: [Line; 2],
    /// In frames: the time that it fades from, the one that it fades to, and the one that is wanted.
    times: [usize; 3],
    faded: f32,
    kept: f32,
}

impl Greyhole {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let rate = setup.rate as f32;
        let mut lattice = |nest: usize, depth: usize| {
            let (scale, kept) = (
                10 + 19 * nest + 13 * depth,
                if depth == 3 { 0.9999 } else { 0.999 },
            );
            Lattice([0, 10].map(|offset| Prime::new(setup, SIZE, [scale, offset], kept)))
        };
        Self {
            rate,
            nests: array::from_fn(|nest| array::from_fn(|depth| lattice(nest, depth))),
            blur: (0.0, 1.0),
            dulling: 0.0,
            last: [0.0; 2],
            wavering: Wavering::new(setup, LEAST_WAVER + 2.0 * DEEPEST * rate),
            rotor: Rotor::default(),
            depth: 0.0,
            lines: array::from_fn(|_| setup.line(LONGEST)),
            times: [0; 3],
            faded: 1.0,
            kept: 0.0,
        }
    }

    #[inline(always)]
    fn echo(&mut self) -> Pair {
        let (cos, sin) = self.rotor.tick();
        let wavered = self.wavering.next(
            self.last,
            [cos, sin].map(|it| LEAST_WAVER + self.depth * (1.0 + it)),
        );
        if self.faded >= 1.0 && self.times[1] != self.times[2] {
            self.times.copy_within(1.., 0);
            self.faded = 0.0;
        }
        self.faded = (self.faded + FADE.recip()).min(1.0);
        array::from_fn(|side| {
            self.lines[side].write(wavered[side]);
            let [from, to] = [0, 1].map(|it| self.lines[side].read(self.times[it] + 1));
            self.kept * (from + (to - from) * self.faded)
        })
    }
}

impl Ugen<2, 2> for Greyhole {
    fn tune(&mut self, ports: &Ports) {
        self.dulling = bounded(ports, 2, [0.0, 0.99]);
        self.times[2] = (bounded(ports, 3, [0.001, 1.45]) * self.rate).min(LONGEST) as usize;
        self.blur = bounded(ports, 4, [0.0, 0.99]).sin_cos();
        self.kept = bounded(ports, 5, [0.0, 1.0]);
        self.depth = bounded(ports, 6, [0.0, 1.0]) * DEEPEST * self.rate;
        self.rotor
            .set_hz(bounded(ports, 7, [0.0, 10.0]).into(), self.rate.into());
        for Lattice(sides) in self.nests.as_flattened_mut() {
            sides.iter_mut().for_each(|it| it.resize(SIZE.now(ports)));
        }
    }

    fn tick(&mut self, input: Pair) -> Pair {
        let (echo, mut blur) = (self.echo(), self.blur);
        let mut x = [input[0] + echo[0], input[1] + echo[1]];
        for nest in &mut self.nests {
            // What goes round one all-pass is first put through the next.
            let [out, mut inner] = nest[0].enter(x, blur);
            for depth in 1..4 {
                let [through, deeper] = nest[depth].enter(inner, blur);
                nest[depth - 1].send_round(through, QUARTER_TURN);
                inner = deeper;
            }
            nest[3].send_round(inner, QUARTER_TURN);
            (x, blur.0) = (out, -blur.0);
        }
        dull(&mut self.last, self.dulling, x)
    }

    fn first(&mut self, _: Pair) -> Pair {
        [0.0; 2]
    }
}
