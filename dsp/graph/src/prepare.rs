//! Turns a signal into a graph: equal parts are shared, and what is left is sorted by its rate.
//!
//! Constants have been folded already, as the signal was built.

mod fuse;
mod ugens;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::buffer::{Buffer, FIRST_LOCAL_BUFFER};
use crate::error::GraphError;
use crate::graph::{Control, Graph, Operand, Purpose, Scalar, Step, Style, UnitUse, Work};
use crate::kind::{Fact, Kind, Primitive, Range};
use crate::limits::{MAX_GRAPH_CONTROLS, MAX_GRAPH_COST, MAX_GRAPH_SIZE};
use crate::math::{Function, Operator, STEP_COST};
use crate::node::{self, Node, Op, Rate, Wire};
use crate::signal::{MAX_NODES, Signal};
use crate::ugens::Class;

/// What the runner costs around the steps, and a feedback loop for each channel.
const RUNNER_COST: u32 = 60;
const LOOP_COST: u32 = 200;

/// Until buffers are shared, each output of each step has one of its own.
type Place = (bool, usize);

/// Nodes with the same key, inputs and variant give the same values.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Constant(u64),
    Fact(Fact),
    Random,
    Control(Arc<str>),
    Input(usize),
    AudioInput,
    Buffer,
    Ugen(Class, Rate, usize),
    Function(Function),
    Operator(Operator),
    Unit(Kind, Option<Arc<str>>),
    /// A loop is like no other, nor is a unit that asks a stream, so they go by their addresses.
    Address(usize),
    Ring,
}

impl Key {
    fn of(node: &Arc<Node>) -> Self {
        match &node.op {
            Op::Constant(number) => Self::Constant(number.to_bits()),
            Op::Fact(fact) => Self::Fact(*fact),
            Op::Random => Self::Random,
            Op::Control(name) => Self::Control(name.clone()),
            Op::Input(pair) => Self::Input(*pair),
            Op::AudioInput => Self::AudioInput,
            Op::Buffer => Self::Buffer,
            Op::Ugen(_) if node.inputs.iter().any(|it| it.node.rate == Rate::Demand) => {
                Self::Address(node.address())
            }
            Op::Ugen(used) => Self::Ugen(used.class, used.rate, used.outputs),
            Op::Function(function) => Self::Function(*function),
            Op::Operator(operator) => Self::Operator(*operator),
            Op::Unit(primitive, bank) => Self::Unit(primitive.kind, bank.clone()),
            Op::LoopStart(_) | Op::LoopEnd => Self::Address(node.address()),
            Op::Ring => Self::Ring,
        }
    }
}

/// Where the first output of each node is, by the node's address.
#[derive(Default)]
struct Found(FxHashMap<usize, Operand>);

impl Found {
    fn operand(&self, wire: &Wire) -> Operand {
        match self.0[&wire.node.address()] {
            Operand::Buffer(first) => Operand::Buffer(first + wire.output),
            Operand::Scalar(first) => Operand::Scalar(first + wire.output),
        }
    }
}

impl Graph {
    /// Prepares `signal`, which has one or two channels, to be played under `name`.
    pub fn prepare(purpose: Purpose, name: &str, signal: &Signal) -> Result<Self, GraphError> {
        let nothing = Signal::of_channels(&[]);
        Self::prepare_in(
            (purpose, Style::Own),
            name,
            [&nothing, signal],
            Arc::default(),
        )
    }

    /// The same in any style. The first signal is worked out, channel by channel, only for what it does.
    /// The second has four channels if it is for an orbit.
    pub fn prepare_in(
        (purpose, style): (Purpose, Style),
        name: &str,
        [acting, signal]: [&Signal; 2],
        shared_buffers: Arc<[Arc<Buffer>]>,
    ) -> Result<Self, GraphError> {
        let mut graph = Self {
            purpose,
            style,
            shared_buffers,
            local_buffers: Vec::new(),
            ugens: Vec::new(),
            name: name.into(),
            scalars: Vec::new(),
            block_scalars: Vec::new(),
            steps: Vec::new(),
            buffers: 0,
            outputs: Vec::new(),
            units: Vec::new(),
            loops: Vec::new(),
            controls: Vec::new(),
            reads_input: false,
            hears_audio_input: false,
            follows_pitch: false,
            rings: Vec::new(),
            cost: RUNNER_COST,
        };
        let mut found = Found::default();
        // The same, by what each works out.
        let mut by_key: FxHashMap<(Key, Vec<Place>, u64), Operand> = FxHashMap::default();
        let all = Signal::of_channels(&[acting.clone(), signal.clone()]);
        let is_asked = |wire: &&Wire| wire.node.rate == Rate::Demand;
        if all.0.iter().any(|wire| is_asked(&wire)) {
            return Err(GraphError::OnDemand);
        }
        let nodes = node::in_order(&all.0, MAX_NODES).ok_or(GraphError::TooLarge)?;
        // A stream is part of the unit that asks it.
        for node in nodes.into_iter().filter(|node| node.rate != Rate::Demand) {
            let inputs = node.inputs.iter().filter(|wire| !is_asked(wire));
            let inputs = Vec::from_iter(inputs.map(|wire| found.operand(wire)));
            let key = (
                Key::of(node),
                inputs.iter().map(place).collect(),
                node.variant,
            );
            let first = match (by_key.get(&key), &node.op) {
                (Some(&first), _) => first,
                (None, Op::Ugen(used)) => graph.add_ugen(used, node, &found)?,
                (None, _) => graph.add(node, inputs),
            };
            by_key.insert(key, first);
            found.0.insert(node.address(), first);
            if by_key.len().max(graph.scalars.len()) > MAX_GRAPH_SIZE {
                return Err(GraphError::TooLarge);
            }
        }
        graph.outputs = signal.0.iter().map(|wire| found.operand(wire)).collect();
        if graph.size() > MAX_GRAPH_SIZE {
            return Err(GraphError::TooLarge);
        } else if graph.controls.len() > MAX_GRAPH_CONTROLS {
            return Err(GraphError::TooManyControls);
        } else if graph.cost > MAX_GRAPH_COST {
            return Err(GraphError::TooCostly(graph.cost));
        }
        graph.find_what_moves();
        graph.fuse_products();
        graph.share_buffers();
        Ok(graph)
    }

    /// Adds the work of `node`, and gives where its first output is.
    fn add(&mut self, node: &Node, mut inputs: Vec<Operand>) -> Operand {
        let (work, outputs, cost) = match &node.op {
            Op::Ring => {
                self.rings.push(place(&inputs[1]).1);
                return inputs[0];
            }
            _ if node.rate < Rate::Frame => return self.add_scalar(node, &inputs),
            Op::Function(function) => (Work::Function(*function), 1, function.cost()),
            Op::Operator(operator) => (Work::Operator(*operator), 1, operator.cost()),
            Op::Unit(primitive, bank) => {
                inputs = self.add_unit(primitive, bank.clone(), &inputs);
                let work = Work::Unit(self.units.len() - 1);
                (work, primitive.kind.outputs(), primitive.cost)
            }
            &Op::LoopStart(channels) => {
                self.loops.push((place(&inputs.remove(0)).1, channels));
                let work = Work::LoopStart(self.loops.len() - 1);
                (work, channels, channels as u32 * LOOP_COST)
            }
            Op::LoopEnd => {
                let start = inputs.pop().map(|start| place(&start).1);
                let of_start = |step: &Step| match step.work {
                    Work::LoopStart(index) if step.outputs.first() == start.as_ref() => Some(index),
                    _ => None,
                };
                let index = self.steps.iter().find_map(of_start);
                let work = Work::LoopEnd(index.expect("a loop's start is an input of its end"));
                (work, inputs.len(), STEP_COST)
            }
            &Op::Input(pair) => {
                self.reads_input = true;
                (Work::Input(pair), 2, STEP_COST)
            }
            Op::AudioInput => {
                self.hears_audio_input = true;
                (Work::AudioInput, 1, 5 * STEP_COST)
            }
            _ => unreachable!("nothing else changes with every frame"),
        };
        self.add_step(work, inputs, outputs, cost)
    }

    /// Gives where its first output is.
    fn add_step(&mut self, work: Work, inputs: Vec<Operand>, outputs: usize, cost: u32) -> Operand {
        let first = self.buffers;
        self.buffers += outputs;
        self.cost += cost;
        self.steps.push(Step {
            work,
            inputs,
            outputs: (first..self.buffers).collect(),
        });
        Operand::Buffer(first)
    }

    fn add_scalar(&mut self, node: &Node, inputs: &[Operand]) -> Operand {
        let input = |index: usize| place(&inputs[index]).1;
        let scalar = match &node.op {
            Op::Constant(number) => Scalar::Constant(*number),
            Op::Fact(fact) => Scalar::Fact(*fact),
            Op::Function(function) => Scalar::Function(*function, input(0)),
            Op::Operator(operator) => Scalar::Operator(*operator, input(0), input(1)),
            Op::Control(name) => Scalar::Control(self.control_called(name), input(0)),
            Op::Buffer => {
                self.local_buffers.push([input(0), input(1)]);
                Scalar::Constant((FIRST_LOCAL_BUFFER + self.local_buffers.len() - 1) as f64)
            }
            _ => Scalar::Random,
        };
        let index = self.scalars.len();
        match node.rate {
            Rate::Block => self.block_scalars.push(index),
            Rate::Control => self.add_control_step(index),
            _ => {}
        }
        self.scalars.push(scalar);
        Operand::Scalar(index)
    }

    fn control_called(&mut self, name: &Arc<str>) -> usize {
        let known = self.controls.iter().position(|known| known.name == *name);
        known.unwrap_or_else(|| {
            self.controls.push(Control {
                name: name.clone(),
                can_move: false,
            });
            self.controls.len() - 1
        })
    }

    /// Gives the inputs of its step, in the order of its node.
    fn add_unit(
        &mut self,
        primitive: &Primitive,
        bank: Option<Arc<str>>,
        inputs: &[Operand],
    ) -> Vec<Operand> {
        let (mut fixed, mut moving) = (Vec::new(), Vec::new());
        for (index, operand) in inputs.iter().enumerate() {
            match primitive.input(index) {
                input if input.is_fixed => fixed.push((place(operand).1, input.range)),
                input => moving.push((*operand, input.range)),
            }
        }
        moving.sort_by_key(|&(_, range)| range != Range::Sound);
        let (operands, ranges) = moving.into_iter().unzip();
        self.units.push(UnitUse {
            kind: primitive.kind,
            fixed,
            ranges,
            bank,
        });
        operands
    }

    /// Keeps to the block scalars that some step or output reads, since the rest are not heard to move.
    fn find_what_moves(&mut self) {
        let mut is_read = vec![false; self.scalars.len()];
        let inputs = self.steps.iter().flat_map(|step| &step.inputs);
        for operand in inputs.chain(&self.outputs) {
            if let Operand::Scalar(index) = operand {
                is_read[*index] = true;
            }
        }
        for (index, scalar) in self.scalars.iter().enumerate().rev() {
            match *scalar {
                _ if !is_read[index] => {}
                Scalar::Function(_, a) => is_read[a] = true,
                Scalar::Operator(_, a, b) => (is_read[a], is_read[b]) = (true, true),
                Scalar::Control(control, default) => {
                    (self.controls[control].can_move, is_read[default]) = (true, true);
                }
                Scalar::Fact(fact) => self.follows_pitch |= fact == Fact::Freq,
                Scalar::Constant(_) | Scalar::Random | Scalar::Output => {}
            }
        }
        self.block_scalars.retain(|&index| is_read[index]);
        self.cost += self.block_scalars.len() as u32 * STEP_COST / 4;
    }

    /// Lets each step write to buffers that nothing will read again, so that a voice stays in the cache.
    fn share_buffers(&mut self) {
        let mut last_read = vec![0; self.buffers];
        let reads = self.steps.iter().map(|step| &step.inputs);
        for (time, operands) in reads.chain([&self.outputs]).enumerate() {
            for operand in operands {
                if let Operand::Buffer(own) = operand {
                    last_read[*own] = time;
                }
            }
        }
        let (mut shared, mut free) = (vec![0; self.buffers], Vec::new());
        self.buffers = 0;
        for (time, step) in self.steps.iter_mut().enumerate() {
            for operand in &mut step.inputs {
                if let Operand::Buffer(own) = *operand {
                    *operand = Operand::Buffer(shared[own]);
                    if last_read[own] == time && !free.contains(&shared[own]) {
                        free.push(shared[own]);
                    }
                }
            }
            let mut unread = Vec::new();
            for output in &mut step.outputs {
                let own = *output;
                *output = free.pop().unwrap_or(self.buffers);
                self.buffers = self.buffers.max(*output + 1);
                shared[own] = *output;
                unread.extend((last_read[own] <= time).then_some(*output));
            }
            free.append(&mut unread);
        }
        for operand in &mut self.outputs {
            if let Operand::Buffer(own) = operand {
                *own = shared[*own];
            }
        }
    }
}

fn place(operand: &Operand) -> Place {
    match *operand {
        Operand::Scalar(index) => (false, index),
        Operand::Buffer(index) => (true, index),
    }
}
