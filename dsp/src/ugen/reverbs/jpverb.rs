//! `JPverb`: one loop of fourteen stereo all-passes, of which four come before the output.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f32::consts::{FRAC_1_SQRT_2, PI};

use super::lattice::{Lattice, Pair, Prime, Size, Wavering, bounded, dull};
use crate::ugen::{Ports, Setup, Ugen};
use crate::unit::Rotor;

const SIZE: Size = Size(11);

/// In frames: the shortest of a wavering delay, and how far it goes at the most, either way.
const LEAST_WAVER: f32 = 5.0;
const DEEPEST: f32 = 50.0;

/// The sine and the cosine of the angle by which the sides mix, and of the late all-passes' 0.707 radians.
const EIGHTH_TURN: (f32, f32) = (FRAC_1_SQRT_2, FRAC_1_SQRT_2);
const LATE_BLUR: (f32, f32) = (0.649_555_8, 0.760_313_9);

/// Places among the primes at a size of 1, for left and right.
const EARLY: [[usize; 2]; 4] = [[55, 240], [215, 85], [115, 190], [175, 145]];
/// For each half of the way back: its first all-pass, after which each is 30 further on, and its delay.
const LATE: [[[usize; 2]; 2]; 2] = [[[10, 110], [54, 204]], [[125, 25], [134, 34]]];

#[inline(always)]
fn blurred(lattices: &mut [Lattice], blur: (f32, f32), x: Pair) -> Pair {
    lattices.iter_mut().fold(x, |x, lattice| {
        let [out, round] = lattice.enter(x, blur);
        lattice.send_round(round, EIGHTH_TURN);
        out
    })
}

/// An all-pass of the second order.
#[derive(Clone, Default)]
struct Turn {
    terms: [f32; 2],
    held: [Pair; 2],
}

impl Turn {
    /// `tan` is that of half the frequency's angle, and `damping` is 1 / Q.
    fn tune(&mut self, tan: f32, damping: f32) {
        let scale = (tan * tan + damping * tan + 1.0).recip();
        self.terms = [
            2.0 * (tan * tan - 1.0) * scale,
            1.0 - 2.0 * damping * tan * scale,
        ];
    }

    #[inline(always)]
    fn next(&mut self, x: Pair) -> Pair {
        let ([a1, a2], [first, second]) = (self.terms, self.held);
        let y: Pair = array::from_fn(|it| a2 * x[it] + first[it]);
        self.held = [
            array::from_fn(|it| a1 * (x[it] - y[it]) + second[it]),
            array::from_fn(|it| x[it] - a2 * y[it]),
        ];
        y
    }
}

/// Butterworth's low-pass and high-pass of the fifth order: the sum and the difference of two all-passes.
#[derive(Clone, Default)]
struct Crossover {
    even: Turn,
    odd: [Turn; 2],
}

impl Crossover {
    fn tune(&mut self, turns: f32) {
        let tan = (PI * turns.min(0.49)).tan();
        self.even.tune(tan, 1.618_034);
        self.odd[0].tune(tan, 0.618_034);
        self.odd[1].terms[0] = (tan - 1.0) / (tan + 1.0);
    }

    #[inline(always)]
    fn split(&mut self, x: Pair) -> [Pair; 2] {
        let (even, turned) = (self.even.next(x), self.odd[0].next(x));
        let Turn {
            terms: [pole, _],
            held: [held, _],
        } = &mut self.odd[1];
        let odd: Pair = array::from_fn(|it| *pole * turned[it] + held[it]);
        *held = array::from_fn(|it| turned[it] - *pole * odd[it]);
        [0.5, -0.5].map(|sign| array::from_fn(|it| 0.5 * even[it] + sign * odd[it]))
    }
}

#[derive(Clone)]
struct Half {
    lattices: [Lattice; 5],
    wavering: Wavering,
    delays: [Prime; 2],
}

#[derive(Clone)]
pub(super) struct JPverb {
    rate: f32,
    rotor: Rotor,
    depth: f32,
    wavering: Wavering,
    dulling: f32,
    dulled: Pair,
    early: [Lattice; 4],
    blur: (f32, f32),
    halves: [Half; 2],
    /// The upper and the lower, and what gives the highs the same turn of phase as the lower gives the rest.
    crossovers: [Crossover; 2],
    matching: Turn,
    /// Of the lows, the middle and the highs, each time round.
    kept: [f32; 3],
    last: Pair,
}

impl JPverb {
    pub(super) fn new(setup: &mut Setup) -> Self {
        let primes = |setup: &mut Setup, scales: [usize; 2], kept| {
            scales.map(|it| Prime::new(setup, SIZE, [it, 0], kept))
        };
        let wavering = |setup: &mut Setup| Wavering::new(setup, LEAST_WAVER + 2.0 * DEEPEST);
        Self {
            rate: setup.rate as f32,
            rotor: Rotor::default(),
            depth: 0.0,
            wavering: wavering(setup),
            dulling: 0.0,
            dulled: [0.0; 2],
            early: EARLY.map(|scales| Lattice(primes(setup, scales, 0.9999))),
            blur: (0.0, 1.0),
            halves: LATE.map(|[first, delays]| Half {
                lattices: array::from_fn(|place| {
                    Lattice(primes(setup, first.map(|it| it + 30 * place), 0.9999))
                }),
                wavering: wavering(setup),
                delays: primes(setup, delays, 0.995),
            }),
            crossovers: Default::default(),
            matching: Turn::default(),
            kept: [0.0; 3],
            last: [0.0; 2],
        }
    }
}

impl Ugen<2, 2> for JPverb {
    fn tune(&mut self, ports: &Ports) {
        let size = SIZE.now(ports);
        self.dulling = bounded(ports, 2, [0.0, 0.999]);
        self.blur = bounded(ports, 3, [0.0, 0.99]).sin_cos();
        self.crossovers[0].tune(bounded(ports, 4, [1000.0, 10_000.0]) / self.rate);
        self.crossovers[1].tune(bounded(ports, 6, [100.0, 6000.0]) / self.rate);
        self.matching.terms = self.crossovers[1].even.terms;
        self.depth = DEEPEST * bounded(ports, 8, [0.0, 1.0]);
        self.rotor
            .set_hz(bounded(ports, 9, [0.0, 10.0]).into(), self.rate.into());
        let seconds_round = 0.17 * (1.25 * size - 0.25);
        let kept = 0.001_f32.powf(seconds_round / bounded(ports, 12, [0.1, 60.0]));
        self.kept = [7, 10, 5].map(|port| kept * bounded(ports, port, [0.0, 1.0]));
        let late = (self.halves.iter_mut()).flat_map(|it| {
            it.lattices
                .iter_mut()
                .map(|it| &mut it.0)
                .chain([&mut it.delays])
        });
        for sides in self.early.iter_mut().map(|it| &mut it.0).chain(late) {
            sides.iter_mut().for_each(|it| it.resize(size));
        }
    }

    fn tick(&mut self, input: Pair) -> Pair {
        let (cos, sin) = self.rotor.tick();
        let frames = |swings: Pair| swings.map(|it| LEAST_WAVER + self.depth * (1.0 + it));
        let mut x = self.last;
        for (half, swing) in self.halves.iter_mut().zip([cos, sin]) {
            // These delays are a frame shorter than their primes.
            x = half.wavering.next(
                blurred(&mut half.lattices, LATE_BLUR, x),
                frames([swing, -swing]).map(|it| it - 1.0),
            );
            for (x, delay) in x.iter_mut().zip(&mut half.delays) {
                let fed = std::mem::replace(x, delay.read());
                delay.write(fed);
            }
        }
        let [rest, high] = self.crossovers[0].split(x);
        let ([low, middle], high) = (self.crossovers[1].split(rest), self.matching.next(high));
        x = array::from_fn(|it| {
            input[it] + self.kept[0] * low[it] + self.kept[1] * middle[it] + self.kept[2] * high[it]
        });
        x = dull(
            &mut self.dulled,
            self.dulling,
            self.wavering.next(x, frames([sin, cos])),
        );
        self.last = blurred(&mut self.early, self.blur, x);
        self.last
    }

    fn first(&mut self, _: Pair) -> Pair {
        [0.0; 2]
    }
}
