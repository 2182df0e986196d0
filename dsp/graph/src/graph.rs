//! A signal that has been prepared: flat lists of work, sorted by how often it is done.

use std::fmt;
use std::sync::Arc;

use crate::buffer::Buffer;
use crate::kind::{Fact, Kind, Range};
use crate::math::{Function, Operator, STEP_COST};
use crate::ugen::Read;
use crate::ugens::Class;

/// What a graph is played as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Purpose {
    /// The sound of the events that have its name as their `s`.
    Instrument,
    /// A change to the sound of the events that have a control of its name.
    Effect,
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Instrument => "instrument",
            Self::Effect => "effect",
        })
    }
}

/// Whose rules a graph is played by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The piece's: the voice pans it, and an effect may ring on.
    Own,
    /// SuperDirt's, for a voice: it pans itself, and stops with its note.
    SynthDef,
    /// SuperDirt's, for an orbit: it lasts, and each event sets its controls anew.
    Orbit,
}

/// An instrument or an effect, ready to be run at any sample rate.
#[derive(Debug)]
pub struct Graph {
    /// Which of the two.
    pub purpose: Purpose,
    /// Whose rules it is played by.
    pub style: Style,
    /// What the piece calls it.
    pub name: Arc<str>,
    /// The numbers that are worked out when a note starts. Each uses only those before it.
    pub scalars: Vec<Scalar>,
    /// The places of those that are worked out again for each block, if a control or the pitch moves.
    pub block_scalars: Vec<usize>,
    /// What is done for every frame, in order.
    pub steps: Vec<Step>,
    /// How many buffers the steps share.
    pub buffers: usize,
    /// Its channels.
    pub outputs: Vec<Operand>,
    /// The units that have a state.
    pub units: Vec<UnitUse>,
    /// SuperCollider's units.
    pub ugens: Vec<UgenUse>,
    /// The buffers that all notes share, by their numbers.
    pub shared_buffers: Arc<[Arc<Buffer>]>,
    /// For each buffer of a note's own, the scalars that have its frames and its channels.
    pub local_buffers: Vec<[usize; 2]>,
    /// For each feedback loop, the scalar that has its time in seconds, and its channels.
    pub loops: Vec<(usize, usize)>,
    /// The controls that it reads.
    pub controls: Vec<Control>,
    /// Whether any step takes the sound that it is given.
    pub reads_input: bool,
    /// Whether it reads the audio input.
    pub hears_audio_input: bool,
    /// Whether a pitch that moves during the note is heard.
    pub follows_pitch: bool,
    /// The scalars that say for how many seconds it sounds after its note. The longest counts.
    pub rings: Vec<usize>,
    /// About how many microseconds a second of one note takes at 48 kHz.
    pub cost: u32,
}

/// A control that a graph reads.
#[derive(Debug)]
pub struct Control {
    /// Its name, as the piece wrote it.
    pub name: Arc<str>,
    /// False if it only reaches inputs that are read when the note starts.
    pub can_move: bool,
}

/// One number. Its operands are places among the scalars.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    /// This number.
    Constant(f64),
    /// What the note says.
    Fact(Fact),
    /// From 0 to 1, and unrelated to any other scalar.
    Random,
    /// The control at this place among the graph's, or else the scalar that is its default.
    Control(usize, usize),
    /// A function of another.
    Function(Function, usize),
    /// A function of two others.
    Operator(Operator, usize, usize),
    /// What a unit at control rate gives.
    Output,
}

/// Where a step finds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The scalar at this place.
    Scalar(usize),
    /// The buffer at this place.
    Buffer(usize),
}

/// Work on some frames. It must read all its inputs before it writes, since it may reuse their buffers.
#[derive(Debug)]
pub struct Step {
    /// What it does.
    pub work: Work,
    /// What it reads.
    pub inputs: Vec<Operand>,
    /// The buffers that it writes.
    pub outputs: Vec<usize>,
}

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// Takes both sides of the sound that an effect is given, or of the next pair.
    Input(usize),
    /// Takes the channel of the audio input that its input names.
    AudioInput,
    /// Runs the one of SuperCollider's units at this place.
    Ugen(usize),
    /// Runs it once in a block. Its outputs are the scalars from the second place on.
    ControlUgen(usize, usize),
    /// Works out the scalar at this place, once in a block.
    Scalar(usize),
    /// Applies a function.
    Function(Function),
    /// Applies an operator.
    Operator(Operator),
    /// Adds or multiplies the product of its first two inputs, and its third.
    OnProduct(Operator),
    /// Runs the unit at this place.
    Unit(usize),
    /// Reads the loop at this place.
    LoopStart(usize),
    /// Writes its inputs into the loop at this place, and passes them on.
    LoopEnd(usize),
}

/// One unit of a graph.
#[derive(Debug)]
pub struct UnitUse {
    /// What it is.
    pub kind: Kind,
    /// The scalar and the range of each input that is read when the note starts.
    pub fixed: Vec<(usize, Range)>,
    /// The range of each input of its step.
    pub ranges: Vec<Range>,
    /// The bank of the sample that it reads, if it reads one.
    pub bank: Option<Arc<str>>,
}

/// One of SuperCollider's units in a graph.
#[derive(Debug)]
pub struct UgenUse {
    /// What it is.
    pub class: Class,
    /// How many outputs it has.
    pub outputs: usize,
    /// One for each input of its step: its ports, and then whatever its streams read.
    pub inputs: Vec<UgenInput>,
    /// The places of those that can be read for every frame.
    pub framed: Vec<usize>,
    /// What it asks for values. Each uses only those before it.
    pub streams: Vec<Stream>,
}

/// One input of such a unit.
#[derive(Clone, Copy, Debug)]
pub struct UgenInput {
    /// How it is taken.
    pub read: Read,
    /// When it can change.
    pub motion: Motion,
    /// For one that is read on demand, the place of its stream.
    pub stream: Option<usize>,
}

/// When a value can change during a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// It cannot.
    Never,
    /// Only if a control or the pitch does.
    WithControls,
    /// In any block.
    Always,
}

/// Gives a value whenever it is asked. Its operands are places among the streams of its unit.
#[derive(Clone, Debug)]
pub enum Stream {
    /// The present value of this input of the step, without end.
    Input(usize),
    /// A function of another.
    Function(Function, usize),
    /// A function of two others.
    Operator(Operator, usize, usize),
    /// A unit such as `Dseq`, with a stream for each of its inputs.
    Ugen(Class, Vec<usize>),
}

impl Graph {
    /// How many numbers, steps and fixed inputs it has.
    pub fn size(&self) -> usize {
        let fixed_inputs: usize = self.units.iter().map(|unit| unit.fixed.len()).sum();
        let of_ugens = self
            .ugens
            .iter()
            .map(|it| it.inputs.len() + it.streams.len());
        self.scalars.len() + self.steps.len() + fixed_inputs + of_ugens.sum::<usize>() / 4
    }

    /// The cost when a short feedback loop has its steps run `frames` at a time, and not `usual`.
    pub fn cost_in_runs(&self, frames: usize, usual: usize) -> u32 {
        let more_runs = usual.div_ceil(frames) as u32 - 1;
        self.cost + more_runs * STEP_COST * (self.steps.len() as u32 + 2)
    }
}
