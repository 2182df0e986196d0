//! Small units, each written as a closure that holds its state.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::node::{AsNode, Node};
use super::{Made, Ugen};

/// What a unit does before its first block. Those of SuperCollider differ in this.
#[derive(Clone, Copy)]
pub(super) enum Start {
    /// It shows its first frame.
    Shown,
    /// It makes a frame, which nobody hears.
    Early,
    /// It gives this value.
    At(f32),
}

impl Start {
    /// The unit that makes each frame by `tick`.
    pub(super) fn with<const I: usize, F>(self, tick: F) -> Made
    where
        F: FnMut([f32; I]) -> f32 + Clone + Send + Sync + 'static,
        AsNode<Closure<F>, I, 1>: Node,
    {
        Closure { start: self, tick }.node()
    }
}

#[derive(Clone)]
pub(super) struct Closure<F> {
    start: Start,
    tick: F,
}

impl<const I: usize, F> Ugen<I, 1> for Closure<F>
where
    F: FnMut([f32; I]) -> f32 + Clone + Send + Sync + 'static,
{
    #[inline]
    fn tick(&mut self, input: [f32; I]) -> [f32; 1] {
        [(self.tick)(input)]
    }

    fn first(&mut self, input: [f32; I]) -> [f32; 1] {
        match self.start {
            Start::Shown => self.clone().tick(input),
            Start::Early => self.tick(input),
            Start::At(value) => [value],
        }
    }
}
