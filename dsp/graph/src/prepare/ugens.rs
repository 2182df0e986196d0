//! The steps of SuperCollider's units, and the streams that they ask for values.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Found;
use crate::error::GraphError;
use crate::graph::{Graph, Motion, Operand, Scalar, Step, Stream, UgenInput, UgenUse, Work};
use crate::math::STEP_COST;
use crate::node::{Node, Op, Rate, Wire};
use crate::ugen::{Read, Use};

/// How deep streams may stand in streams. Asking for a value goes down them on the stack.
const MAX_STREAM_DEPTH: usize = 32;

/// Frames in a block, for each of which a unit at control rate makes one.
const BLOCK: u32 = 64;

/// The inputs of one unit while they are gathered.
struct Gathering<'a> {
    found: &'a Found,
    operands: Vec<Operand>,
    inputs: Vec<UgenInput>,
    streams: Vec<Stream>,
    by_address: FxHashMap<usize, usize>,
}

impl Graph {
    /// Adds the step of a unit, and gives where its first output is.
    pub(super) fn add_ugen(
        &mut self,
        used: &Use,
        node: &Node,
        found: &Found,
    ) -> Result<Operand, GraphError> {
        let mut gathering = Gathering {
            found,
            operands: Vec::new(),
            inputs: Vec::new(),
            streams: Vec::new(),
            by_address: FxHashMap::default(),
        };
        for (wire, read) in node.inputs.iter().zip(used.ugen.reads()) {
            if wire.node.rate == Rate::Demand {
                // The values come from a stream, but each port keeps its place.
                self.scalars.push(Scalar::Constant(0.0));
                gathering.push(Operand::Scalar(self.scalars.len() - 1), read, Motion::Never);
            } else {
                gathering.push(found.operand(wire), read, motion(wire));
            }
        }
        for (place, wire) in node.inputs.iter().enumerate() {
            if gathering.inputs[place].read == Read::Demand {
                gathering.inputs[place].stream = Some(gathering.stream(wire, 0)?);
            }
        }
        let Gathering {
            operands,
            inputs,
            streams,
            ..
        } = gathering;
        self.cost += streams.len() as u32 * STEP_COST;
        let index = self.ugens.len();
        let is_framed = |&port: &usize| matches!(inputs[port].read, Read::Held | Read::Ramped);
        let framed = (0..inputs.len()).filter(is_framed).collect();
        self.ugens.push(UgenUse {
            class: used.class,
            outputs: used.outputs,
            inputs,
            framed,
            streams,
        });
        if used.rate == Rate::Frame {
            return Ok(self.add_step(Work::Ugen(index), operands, used.outputs, used.cost));
        }
        let first = self.scalars.len();
        self.scalars.extend([Scalar::Output].repeat(used.outputs));
        self.add_step(
            Work::ControlUgen(index, first),
            operands,
            0,
            STEP_COST + used.cost / BLOCK,
        );
        Ok(Operand::Scalar(first))
    }

    /// Has a scalar worked out again in each block, after the units that it depends on.
    pub(super) fn add_control_step(&mut self, scalar: usize) {
        let (inputs, outputs) = (Vec::new(), Vec::new());
        self.steps.push(Step {
            work: Work::Scalar(scalar),
            inputs,
            outputs,
        });
        self.cost += STEP_COST / 2;
    }
}

impl Gathering<'_> {
    fn push(&mut self, operand: Operand, read: Read, motion: Motion) -> usize {
        self.operands.push(operand);
        self.inputs.push(UgenInput {
            read,
            motion,
            stream: None,
        });
        self.inputs.len() - 1
    }

    /// The place of the stream of `wire`. Two units that ask one stream each get a copy of it.
    fn stream(&mut self, wire: &Wire, depth: usize) -> Result<usize, GraphError> {
        let node: &Arc<Node> = &wire.node;
        if let Some(&known) = self.by_address.get(&node.address()) {
            return Ok(known);
        } else if depth > MAX_STREAM_DEPTH {
            return Err(GraphError::TooLarge);
        }
        let stream = if node.rate == Rate::Demand {
            let inputs = node
                .inputs
                .iter()
                .map(|input| self.stream(input, depth + 1));
            let inputs: Vec<usize> = inputs.collect::<Result<_, _>>()?;
            self.by_address.insert(node.address(), self.streams.len());
            match node.op {
                Op::Function(function) => Stream::Function(function, inputs[0]),
                Op::Operator(operator) => Stream::Operator(operator, inputs[0], inputs[1]),
                Op::Ugen(used) => Stream::Ugen(used.class, inputs),
                _ => return Err(GraphError::OnDemand),
            }
        } else {
            let read = match node.rate {
                Rate::Frame => Read::Held,
                _ => Read::Setting,
            };
            Stream::Input(self.push(self.found.operand(wire), read, motion(wire)))
        };
        self.streams.push(stream);
        Ok(self.streams.len() - 1)
    }
}

fn motion(wire: &Wire) -> Motion {
    match wire.node.rate {
        Rate::Note => Motion::Never,
        Rate::Block => Motion::WithControls,
        Rate::Control | Rate::Frame | Rate::Demand => Motion::Always,
    }
}
