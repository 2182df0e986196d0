//! The nodes that a signal is made of. Each points to its inputs, and none is ever changed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::kind::{Fact, Primitive};
use crate::math::{Function, Operator};
use crate::ugen::{Trait, Use};

/// How often a value can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Rate {
    Note,
    /// With the controls and the pitch, which mostly stand still.
    Block,
    /// With a unit that gives one value for each block.
    Control,
    Frame,
    /// Whenever a unit asks.
    Demand,
}

#[derive(Clone)]
pub(crate) enum Op {
    Constant(f64),
    Fact(Fact),
    /// A number from 0 to 1 for each note.
    Random,
    /// The event's control of this name, or else its input.
    Control(Arc<str>),
    /// Both sides of the sound that an effect is given, or of the next pair.
    Input(usize),
    /// The channel of the audio input that its input names.
    AudioInput,
    /// The number of a buffer of the note's own. Its inputs are its frames and its channels.
    Buffer,
    Ugen(Use),
    Function(Function),
    Operator(Operator),
    /// With the name of its bank, if it reads a sample.
    Unit(Primitive, Option<Arc<str>>),
    /// What its end was given some time ago, in so many channels. Its input is that time.
    LoopStart(usize),
    /// Passes on a signal for each channel of its start, which is its last input.
    LoopEnd,
    /// Passes on its first input, and keeps the voice going for the seconds of its second.
    Ring,
}

pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) inputs: Vec<Wire>,
    pub(crate) rate: Rate,
    /// Random nodes that differ in this give unrelated numbers.
    pub(crate) variant: u64,
    /// The latest [`Use::turn`] that leads to it.
    pub(crate) turn: u32,
}

/// One output of a node.
#[derive(Clone)]
pub(crate) struct Wire {
    pub(crate) node: Arc<Node>,
    pub(crate) output: usize,
}

impl Node {
    pub(crate) fn new(op: Op, inputs: Vec<Wire>, variant: u64) -> Arc<Self> {
        let least = match op {
            Op::Fact(Fact::Freq) | Op::Control(_) => Rate::Block,
            Op::Input(_) | Op::AudioInput | Op::Unit(..) | Op::LoopStart(_) | Op::LoopEnd => {
                Rate::Frame
            }
            _ => Rate::Note,
        };
        let rates = inputs.iter().map(|input| input.node.rate);
        Arc::new(Self {
            rate: match &op {
                Op::Ugen(used) => used.rate,
                Op::Buffer => Rate::Note,
                _ => rates.fold(least, Rate::max),
            },
            turn: match &op {
                Op::Ugen(used) => used.turn,
                _ => latest_turn(&inputs),
            },
            op,
            inputs,
            variant,
        })
    }

    pub(crate) fn wire(self: &Arc<Self>, output: usize) -> Wire {
        let node = self.clone();
        Wire { node, output }
    }

    /// Tells it from every other node that exists, however like it.
    pub(crate) fn address(self: &Arc<Self>) -> usize {
        Arc::as_ptr(self).addr()
    }

    pub(crate) fn is_random(&self) -> bool {
        matches!(self.op, Op::Random | Op::Buffer)
            || matches!(&self.op, Op::Ugen(used) if used.ugen.is(Trait::Random))
            || matches!(&self.op, Op::Unit(primitive, _) if primitive.kind.is_random())
    }
}

impl Drop for Node {
    /// A long sum is a long chain of nodes, which must not be freed by recursion.
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.inputs);
        while let Some(wire) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(wire.node) {
                orphans.append(&mut node.inputs);
            }
        }
    }
}

impl Wire {
    pub(crate) fn constant(&self) -> Option<f64> {
        match self.node.op {
            Op::Constant(number) => Some(number),
            _ => None,
        }
    }
}

pub(crate) fn latest_turn(wires: &[Wire]) -> u32 {
    wires.iter().map(|wire| wire.node.turn).max().unwrap_or(0)
}

/// The nodes that lead to `wires`, each once and after its inputs. `None` if there are over `most`.
pub(crate) fn in_order(wires: &[Wire], most: usize) -> Option<Vec<&Arc<Node>>> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    // Each node comes up twice: for its inputs to be put on the stack, and then once they are done.
    let mut stack = Vec::from_iter(wires.iter().rev().map(|wire| (&wire.node, false)));
    while let Some((node, is_ready)) = stack.pop() {
        if is_ready {
            order.push(node);
        } else if seen.insert(node.address()) {
            if seen.len() > most {
                return None;
            }
            stack.push((node, true));
            stack.extend(node.inputs.iter().rev().map(|wire| (&wire.node, false)));
        }
    }
    Some(order)
}
