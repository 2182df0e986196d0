//! What the models share: one input and one output, and terms that follow their settings.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::ugen::glide::{Glide, sane};
use crate::ugen::{Block, Made, Ports, Setup, Ugen};

/// A model with `S` settings after its input, from which `N` terms are worked out.
pub(crate) trait Model<const S: usize, const N: usize>:
    Clone + Send + Sync + 'static
{
    /// Whether new terms are reached over a block, and not at once.
    const GLIDES: bool;
    /// Whether it hears the first frame of its input twice.
    const IS_AHEAD: bool;
    /// Whether it reads its first setting for every frame, if that changes so often.
    const BENDS: bool = false;

    fn design(settings: [f64; S], rate: f64) -> [f64; N];

    /// The terms while a `share` of its first block has passed.
    fn starting(terms: [f64; N], _share: f64) -> [f64; N] {
        terms
    }

    fn next(&mut self, terms: [f64; N], x: f64) -> f64;

    /// What it carries from frame to frame.
    fn memory(&mut self) -> &mut [f64];
}

#[derive(Clone)]
struct Tuned<M, const S: usize, const N: usize> {
    model: M,
    rate: f64,
    terms: Glide<S, N>,
    settings: [f32; S],
    /// The share of its first block that has passed.
    started: f64,
}

pub(super) fn node<M: Model<S, N>, const S: usize, const N: usize>(
    model: M,
    setup: &Setup,
) -> Made {
    let bends = M::BENDS && setup.ports.is_audio(1);
    let terms = Glide::new(if M::GLIDES && !bends { setup.block } else { 1 });
    let tuned = Tuned {
        model,
        rate: setup.rate,
        terms,
        settings: [0.0; S],
        started: 0.0,
    };
    match bends {
        true => Ugen::<2, 1>::node(tuned),
        false => Ugen::<1, 1>::node(tuned),
    }
}

impl<M: Model<S, N>, const S: usize, const N: usize> Tuned<M, S, N> {
    #[inline(always)]
    fn run(&mut self, input: &[f32], out: &mut [f32]) {
        for (out, &x) in out.iter_mut().zip(input) {
            let mut terms = self.terms.take();
            if self.started < 1.0 {
                self.started += 1.0 / 64.0;
                terms = M::starting(terms, self.started);
            }
            *out = self.model.next(terms, x.into()) as f32;
        }
        self.model.memory().iter_mut().for_each(|x| *x = sane(*x));
    }
}

impl<M: Model<S, N>, const S: usize, const N: usize> Ugen<1, 1> for Tuned<M, S, N> {
    fn tune(&mut self, ports: &Ports) {
        self.terms
            .aim(ports.from(1), |settings| M::design(settings, self.rate));
    }

    fn tick(&mut self, input: [f32; 1]) -> [f32; 1] {
        let mut out = [0.0];
        self.run(&input, &mut out);
        out
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        if M::IS_AHEAD {
            Ugen::<1, 1>::tick(self, input)
        } else {
            [0.0]
        }
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        self.run(&input[..frames], out);
    }
}

impl<M: Model<S, N>, const S: usize, const N: usize> Ugen<2, 1> for Tuned<M, S, N> {
    fn tune(&mut self, ports: &Ports) {
        self.settings = ports.from(1);
    }

    fn tick(&mut self, [x, first]: [f32; 2]) -> [f32; 1] {
        self.settings[0] = first;
        self.terms
            .aim(self.settings, |settings| M::design(settings, self.rate));
        Ugen::<1, 1>::tick(self, [x])
    }

    fn first(&mut self, _: [f32; 2]) -> [f32; 1] {
        [0.0]
    }
}
