//! The nodes of SuperCollider's units that pan and choose.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fundsp::buffer::{BufferMut, BufferRef};
use tidal_graph::ugens::pans::Class;

use super::wide::Wide;
use super::{Block, Made, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    match class {
        Class::K2A | Class::A2K => Pass.node(),
        Class::Select => Select {
            last: setup.used.inputs.len() - 2,
            is_quick: setup.ports.is_audio(0),
        }
        .wide_node(setup),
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

#[derive(Clone)]
struct Select {
    /// The place of the last item.
    last: usize,
    /// Whether the choice can change within a block.
    is_quick: bool,
}

impl Select {
    fn input_for(&self, which: f32) -> usize {
        1 + (which as usize).min(self.last)
    }
}

impl Wide for Select {
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        output[0] = input(self.input_for(input(0)));
    }

    fn block(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) {
        if self.is_quick {
            return self.each_frame(frames, input, output);
        }
        let chosen = input.channel(self.input_for(input.at_f32(0, 0)));
        output.channel_mut(0).copy_from_slice(chosen);
    }

    fn first(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]) {
        self.tick(input, output);
    }
}
