//! The filter of the second order that most of SuperCollider's are.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use super::designs::{Design, Terms};
use crate::ugen::glide::{Glide, sane};
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};

/// The last two values of the poles. The zeros come after them, which decides how a sweep sounds.
#[derive(Clone, Copy, Default)]
pub(super) struct Poles([f64; 2]);

/// A block, after four frames that come before it.
type Padded = [f64; 68];

impl Poles {
    #[inline(always)]
    pub(super) fn tick(&mut self, [gain, b1, b2, a0, a1, a2]: Terms, x: f32) -> f32 {
        let [y1, y2] = self.0;
        let y = (gain * f64::from(x) + b2 * y2) + b1 * y1;
        self.0 = [y, y1];
        (a0 * y + a1 * y1 + a2 * y2) as f32
    }

    /// A whole block with steady terms.
    ///
    /// Frame by frame, each would wait for the last. But 1 / A(z) is A(−z) / A(z) A(−z), whose poles reach
    /// back twice as far. After two such passes, four frames go on at a time.
    #[inline(always)]
    pub(super) fn block(&mut self, terms: Terms, input: &Block, out: &mut Block) {
        let ([gain, mut b1, mut b2, a0, a1, a2], [y1, y2]) = (terms, self.0);
        let [mut x, mut once, mut y]: [Padded; 3] = [[0.0; 68]; 3];
        for (x, &input) in x[4..].iter_mut().zip(input) {
            *x = gain * f64::from(input);
        }
        x[4] += b1 * y1 + b2 * y2;
        x[5] += b2 * y1;
        for at in 4..68 {
            once[at] = x[at] + b1 * x[at - 1] - b2 * x[at - 2];
        }
        (b1, b2) = (b1 * b1 + 2.0 * b2, -b2 * b2);
        let (c1, c2) = (b1 * b1 + 2.0 * b2, -b2 * b2);
        let mut last = [[0.0; 4]; 2];
        for at in (1..17).map(|four| 4 * four) {
            let twice: [f64; 4] = array::from_fn(|it| {
                once[at + it] + b1 * once[at + it - 2] - b2 * once[at + it - 4]
            });
            last = [
                array::from_fn(|it| (twice[it] + c2 * last[1][it]) + c1 * last[0][it]),
                last[0],
            ];
            y[at..at + 4].copy_from_slice(&last[0]);
        }
        [y[2], y[3]] = [y2, y1];
        for (frame, out) in out.iter_mut().enumerate() {
            *out = (a0 * y[frame + 4] + a1 * y[frame + 3] + a2 * y[frame + 2]) as f32;
        }
        self.0 = [y[67], y[66]];
    }

    #[inline(always)]
    pub(super) fn settle(&mut self) {
        self.0 = self.0.map(sane);
    }
}

/// A filter with `S` settings after its input.
#[derive(Clone)]
struct Filter<const S: usize> {
    design: Design<S>,
    rate: f64,
    terms: Glide<S, 6>,
    poles: Poles,
}

impl<const S: usize> Filter<S> {
    fn new(setup: &Setup, design: Design<S>) -> Self {
        Self {
            design,
            rate: setup.rate,
            terms: Glide::new(setup.block),
            poles: Poles::default(),
        }
    }
}

pub(super) fn make(setup: &Setup, design: Design<3>) -> Made {
    Filter::new(setup, design).node()
}

/// One with no poles, whose input has always been what it is at first.
pub(super) fn zeros(setup: &Setup, design: Design<3>) -> Made {
    Filter {
        poles: Poles([setup.ports.get(0).into(); 2]),
        ..Filter::new(setup, design)
    }
    .node()
}

/// `SOS`, whose terms are its ports. They are read for every frame only if all are at that rate.
pub(super) fn given(setup: &Setup) -> Made {
    match (1..6).all(|port| setup.ports.is_audio(port)) {
        true => Poles::default().node(),
        false => Filter::new(setup, |[a0, a1, a2, b1, b2], _| [1.0, b1, b2, a0, a1, a2]).node(),
    }
}

impl<const S: usize> Ugen<1, 1> for Filter<S> {
    fn tune(&mut self, ports: &Ports) {
        self.terms
            .aim(ports.from(1), |settings| (self.design)(settings, self.rate));
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let y = self.poles.tick(self.terms.take(1.0), x);
        self.poles.settle();
        [y]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        let (mut poles, mut glide) = (self.poles, self.terms.clone());
        vectorised(
            #[inline(always)]
            || {
                if frames == input.len() && !glide.is_moving() {
                    return poles.block(glide.now, input, out);
                }
                // As in SuperCollider, the terms move with every third frame, and arrive on the last.
                for (input, out) in input[..frames].chunks(3).zip(out.chunks_mut(3)) {
                    let terms = glide.take(input.len() as f64 * (64.0 / 63.0));
                    input
                        .iter()
                        .zip(out)
                        .for_each(|(&x, out)| *out = poles.tick(terms, x));
                }
            },
        );
        poles.settle();
        (self.poles, self.terms.now) = (poles, glide.now);
    }
}

impl Ugen<6, 1> for Poles {
    fn tick(&mut self, [x, terms @ ..]: [f32; 6]) -> [f32; 1] {
        let [a0, a1, a2, b1, b2] = terms.map(f64::from);
        let y = Poles::tick(self, [1.0, b1, b2, a0, a1, a2], x);
        if !y.is_finite() {
            self.settle();
        }
        [y]
    }

    fn first(&mut self, input: [f32; 6]) -> [f32; 1] {
        Ugen::tick(self, input)
    }
}

/// Resonances side by side.
#[derive(Clone)]
pub(super) struct Klank(Box<[(Terms, Poles)]>);

impl Klank {
    pub(super) fn new(setup: &Setup) -> Self {
        let [scale, offset, stretch] = setup.ports.from(1).map(f64::from);
        let partials = (4..setup.used.inputs.len()).step_by(3).map(|port| {
            let [hz, level, seconds] = setup.ports.from(port).map(f64::from);
            let mut terms =
                super::designs::ringing([hz * scale + offset, seconds * stretch, 0.0], setup.rate);
            terms[0] = level / 2.0;
            (terms, Poles::default())
        });
        Self(partials.collect())
    }
}

impl Ugen<1, 1> for Klank {
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        [self
            .0
            .iter_mut()
            .map(|(terms, poles)| poles.tick(*terms, x))
            .sum()]
    }

    fn first(&mut self, _: [f32; 1]) -> [f32; 1] {
        [0.0]
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        if frames < input.len() {
            return (0..frames).for_each(|frame| [out[frame]] = self.tick([input[frame]]));
        }
        vectorised(
            #[inline(always)]
            || {
                let mut one = [0.0; 64];
                out.fill(0.0);
                for (terms, poles) in &mut self.0 {
                    poles.block(*terms, input, &mut one);
                    poles.settle();
                    out.iter_mut().zip(&one).for_each(|(out, x)| *out += x);
                }
            },
        );
    }
}
