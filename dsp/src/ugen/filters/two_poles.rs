//! The filter of the second order that most of SuperCollider's are.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use super::designs::{Design, Terms};
use super::stride::Stride;
use crate::ugen::glide::{Glide, sane};
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};

/// The last two values of the poles. The zeros come after them, which decides how a sweep sounds.
#[derive(Clone, Copy, Default)]
struct Poles([f64; 2]);

impl Poles {
    #[inline(always)]
    fn next(&mut self, [gain, b1, b2, a0, a1, a2]: Terms, x: f64) -> f64 {
        let [y1, y2] = self.0;
        let y = (gain * x + b2 * y2) + b1 * y1;
        self.0 = [y, y1];
        a0 * y + a1 * y1 + a2 * y2
    }

    #[inline(always)]
    fn tick(&mut self, terms: Terms, x: f32) -> f32 {
        self.next(terms, x.into()) as f32
    }

    /// Takes the older from the newer, which also undoes itself. A stride works on these: in a low filter the
    /// two values are huge and nearly equal, and single precision would lose the sound between them.
    #[inline(always)]
    fn by_slope([newer, older]: [f64; 2]) -> [f64; 2] {
        [newer, newer - older]
    }

    fn stride(terms: Terms) -> Stride {
        Stride::of(|memory, x| {
            let mut poles = Self(Self::by_slope(*memory));
            let y = poles.next(terms, x);
            *memory = Self::by_slope(poles.0);
            y
        })
    }

    #[inline(always)]
    fn block(&mut self, stride: &Stride, input: &Block, out: &mut Block) {
        self.0 = Self::by_slope(stride.run(Self::by_slope(self.0), input, out));
    }

    #[inline(always)]
    fn settle(&mut self) {
        self.0 = self.0.map(sane);
    }
}

/// A filter with `S` settings after its input.
#[derive(Clone)]
struct Filter<const S: usize> {
    design: Design<S>,
    rate: f64,
    terms: Glide<S, 6>,
    /// Once the terms have stood still for a block.
    stride: Option<Stride>,
    poles: Poles,
}

impl<const S: usize> Filter<S> {
    fn new(setup: &Setup, design: Design<S>) -> Self {
        Self {
            design,
            rate: setup.rate,
            terms: Glide::new(setup.block),
            stride: None,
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
        self.terms.aim(ports.from(1), |settings| {
            self.stride = None;
            (self.design)(settings, self.rate)
        });
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let y = self.poles.tick(self.terms.take(), x);
        self.poles.settle();
        [y]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        if frames < input.len() {
            return (0..frames).for_each(|frame| [out[frame]] = self.tick([input[frame]]));
        }
        let Self {
            terms,
            stride,
            poles,
            ..
        } = self;
        vectorised(
            #[inline(always)]
            || {
                let Some(slope) = terms.slope else {
                    return poles.block(
                        stride.get_or_insert_with(|| Poles::stride(terms.now)),
                        input,
                        out,
                    );
                };
                // As in SuperCollider, the terms move with every third frame, and arrive on the last.
                let (mut held, mut now, step) =
                    (*poles, terms.now, slope.map(|it| it * (64.0 / 21.0)));
                for (input, out) in input
                    .as_chunks::<3>()
                    .0
                    .iter()
                    .zip(out.as_chunks_mut::<3>().0)
                {
                    *out = array::from_fn(|it| held.tick(now, input[it]));
                    now = array::from_fn(|it| now[it] + step[it]);
                }
                (out[63], *poles) = (held.tick(now, input[63]), held);
            },
        );
        poles.settle();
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
pub(super) struct Klank(Box<[(Terms, Stride, Poles)]>);

impl Klank {
    pub(super) fn new(setup: &Setup) -> Self {
        let [scale, offset, stretch] = setup.ports.from(1).map(f64::from);
        let partials = (4..setup.used.inputs.len()).step_by(3).map(|port| {
            let [hz, level, seconds] = setup.ports.from(port).map(f64::from);
            let mut terms =
                super::designs::ringing([hz * scale + offset, seconds * stretch, 0.0], setup.rate);
            terms[0] = level / 2.0;
            (terms, Poles::stride(terms), Poles::default())
        });
        Self(partials.collect())
    }
}

impl Ugen<1, 1> for Klank {
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        [self
            .0
            .iter_mut()
            .map(|(terms, _, poles)| poles.tick(*terms, x))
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
                for (_, stride, poles) in &mut self.0 {
                    poles.block(stride, input, &mut one);
                    poles.settle();
                    out.iter_mut().zip(&one).for_each(|(out, x)| *out += x);
                }
            },
        );
    }
}
