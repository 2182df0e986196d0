//! What a unit must do, and how that makes it a fundsp node.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use fundsp::audionode::AudioNode;
use fundsp::buffer::{BufferMut, BufferRef};
use fundsp::typenum::{Const, ToUInt, U};
use fundsp::{Frame, MAX_BUFFER_SIZE, Size};
use tidal_graph::Operand;

use crate::unit::{Lane, OWN_ID};

/// One channel of a block. Past the frames that are being made, it may hold anything.
pub(super) type Block = [f32; MAX_BUFFER_SIZE];

/// A unit that reads `I` inputs for every frame, and has `O` outputs.
///
/// Those inputs are the first `I` of its ports that are held or ramped. So a form for inputs that stand
/// still can leave the last ones out, and read them as it does its settings.
pub(super) trait Ugen<const I: usize, const O: usize>:
    Clone + Send + Sync + 'static
{
    /// Reads its other ports: once before [`first`](Self::first), and then before each block, unless
    /// none of them can change.
    #[inline]
    fn tune(&mut self, _: &Ports) {}

    fn tick(&mut self, input: [f32; I]) -> [f32; O];

    /// Makes from 1 to 64 frames. All but a note's first block are whole, unless a short feedback loop of
    /// the piece's own divides them.
    #[inline]
    fn block(&mut self, frames: usize, input: [&Block; I], mut output: [&mut Block; O]) {
        for frame in 0..frames.min(MAX_BUFFER_SIZE) {
            let made = self.tick(array::from_fn(|channel| input[channel][frame]));
            for (output, x) in output.iter_mut().zip(made) {
                output[frame] = x;
            }
        }
    }

    /// Its value before the first block, from which later units start. It is asked outside the callback,
    /// and time must not move. A unit with much memory, or one that writes a buffer, must not be cloned.
    fn first(&mut self, input: [f32; I]) -> [f32; O] {
        self.clone().tick(input)
    }

    /// Whether it has ended its note in the last block, as with `doneAction: 2`.
    #[inline]
    fn take_end(&mut self) -> bool {
        false
    }

    fn node(self) -> Made
    where
        AsNode<Self, I, O>: Node + 'static,
    {
        Box::new(AsNode(self))
    }
}

/// The inputs of a unit as they are at the start of a block, in the order in which its node gets them.
pub(crate) struct Ports<'a> {
    pub(crate) operands: &'a [Operand],
    pub(crate) scalars: &'a [f64],
    pub(crate) lanes: &'a [Lane],
}

impl Ports<'_> {
    #[inline]
    pub(crate) fn get(&self, port: usize) -> f32 {
        match self.operands.get(port) {
            Some(&Operand::Scalar(index)) => self.scalars[index] as f32,
            Some(&Operand::Buffer(index)) => self.lanes[index][0].as_array()[0],
            None => 0.0,
        }
    }

    /// Those from `port` on.
    #[inline]
    pub(super) fn from<const N: usize>(&self, port: usize) -> [f32; N] {
        array::from_fn(|index| self.get(port + index))
    }

    /// All the frames of its block, if it changes with every frame.
    pub(super) fn block(&self, port: usize) -> Option<&Block> {
        match self.operands.get(port)? {
            &Operand::Buffer(index) => Some(bytemuck::cast_ref(&self.lanes[index])),
            Operand::Scalar(_) => None,
        }
    }

    /// Whether it changes with every frame.
    pub(super) fn is_audio(&self, port: usize) -> bool {
        matches!(self.operands.get(port), Some(Operand::Buffer(_)))
    }
}

/// A unit of any kind, ready for its note.
pub(crate) type Made = Box<dyn Node>;

/// The same as a [`Ugen`], without its numbers in the type.
pub(crate) trait Node: Send {
    /// How many inputs it reads for every frame.
    fn inputs(&self) -> usize;

    fn tune(&mut self, ports: &Ports);

    fn first(&mut self, input: &[f32], output: &mut [f32]);

    /// Gives whether it has ended its note.
    fn run(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) -> bool;

    /// The same for one frame, whose inputs are the ports at the places in `framed`.
    fn step(&mut self, ports: &Ports, framed: &[usize], tunes: bool, output: &mut [f32]) -> bool;
}

#[derive(Clone)]
pub(super) struct AsNode<T, const I: usize, const O: usize>(T);

impl<T: Ugen<I, O>, const I: usize, const O: usize> AudioNode for AsNode<T, I, O>
where
    Const<I>: ToUInt<Output: Size<f32>>,
    Const<O>: ToUInt<Output: Size<f32>>,
{
    const ID: u64 = OWN_ID + 2;
    type Inputs = U<I>;
    type Outputs = U<O>;

    #[inline]
    fn tick(&mut self, input: &Frame<f32, U<I>>) -> Frame<f32, U<O>> {
        Frame::from_iter(self.0.tick(array::from_fn(|channel| input[channel])))
    }

    #[inline]
    fn process(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) {
        const WHOLE: &str = "a channel holds a whole block";
        let input = array::from_fn(|it| input.channel_f32(it).try_into().expect(WHOLE));
        let output = array::from_fn(|it| output.channel_f32_mut(it).try_into().expect(WHOLE));
        self.0.block(frames, input, output);
    }
}

impl<T: Ugen<I, O>, const I: usize, const O: usize> Node for AsNode<T, I, O>
where
    Self: AudioNode,
{
    fn inputs(&self) -> usize {
        I
    }

    fn tune(&mut self, ports: &Ports) {
        self.0.tune(ports);
    }

    fn first(&mut self, input: &[f32], output: &mut [f32]) {
        let made = self.0.first(array::from_fn(|channel| input[channel]));
        output.iter_mut().zip(made).for_each(|(to, x)| *to = x);
    }

    fn run(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) -> bool {
        self.process(frames, input, output);
        self.0.take_end()
    }

    fn step(&mut self, ports: &Ports, framed: &[usize], tunes: bool, output: &mut [f32]) -> bool {
        if tunes {
            self.0.tune(ports);
        }
        let made = self.0.tick(array::from_fn(|it| ports.get(framed[it])));
        output.iter_mut().zip(made).for_each(|(to, x)| *to = x);
        self.0.take_end()
    }
}

/// Whether a `doneAction` ends the note. Pausing it comes to the same, since nothing resumes it.
pub(super) fn ends(done_action: f32) -> bool {
    done_action >= 1.0
}
