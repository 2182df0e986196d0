//! fundsp's nodes as a graph runs them, and our own parts as such nodes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::marker::PhantomData;

use fundsp::audionode::AudioNode;
use fundsp::buffer::{BufferMut, BufferRef};
use fundsp::typenum::{U0, U1};
use fundsp::{Frame, Size};

use super::contour::Segments;

/// Tells our nodes from fundsp's own, which have small numbers.
pub(crate) const OWN_ID: u64 = 0x7469_6461_6c00;

/// One channel of a graph's block, as fundsp has it. Past the frames that are being made, it may hold anything.
pub(crate) type Lane = [fundsp::F32x; fundsp::SIMD_LEN];

/// A fundsp node with any inputs and outputs. fundsp's `AudioUnit` would do, but brings much code
/// with it for each kind of node.
pub(crate) trait Node: Send {
    /// Makes up to 64 frames.
    fn run(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut);
}

impl<T: AudioNode> Node for T {
    fn run(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) {
        self.process(frames, input, output);
    }
}

/// A node that calls a closure for each frame of its `I` inputs, for one of its `O` outputs.
#[derive(Clone)]
pub(super) struct EachFrame<I, O, F>(F, PhantomData<(I, O)>);

pub(super) fn each_frame<I: Size<f32>, O: Size<f32>, F>(tick: F) -> EachFrame<I, O, F>
where
    F: FnMut(&Frame<f32, I>) -> Frame<f32, O> + Clone + Send + Sync,
{
    EachFrame(tick, PhantomData)
}

impl<I: Size<f32>, O: Size<f32>, F> AudioNode for EachFrame<I, O, F>
where
    F: FnMut(&Frame<f32, I>) -> Frame<f32, O> + Clone + Send + Sync,
{
    const ID: u64 = OWN_ID;
    type Inputs = I;
    type Outputs = O;

    #[inline]
    fn tick(&mut self, input: &Frame<f32, I>) -> Frame<f32, O> {
        (self.0)(input)
    }
}

impl AudioNode for Segments {
    const ID: u64 = OWN_ID + 1;
    type Inputs = U0;
    type Outputs = U1;

    fn tick(&mut self, _: &Frame<f32, U0>) -> Frame<f32, U1> {
        let mut frame = [0.0];
        self.fill(&mut frame);
        frame.into()
    }

    fn process(&mut self, frames: usize, _: &BufferRef, output: &mut BufferMut) {
        self.fill(&mut output.channel_f32_mut(0)[..frames]);
    }
}
