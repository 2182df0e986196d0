//! The nodes of SuperCollider's units that pan and choose.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::ugens::pans::Class;

use super::{Block, Made, Setup, Ugen};

pub(super) fn make(class: Class, _: &mut Setup) -> Made {
    match class {
        Class::K2A | Class::A2K => Pass.node(),
    }
}

/// The runner changes the rate of its input.
#[derive(Clone)]
struct Pass;

impl Ugen<1, 1> for Pass {
    fn tick(&mut self, input: [f32; 1]) -> [f32; 1] {
        input
    }

    fn block(&mut self, _: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        *out = *input;
    }
}
