//! Runs a [`Graph`] for one note, as a flat list of steps over a few shared buffers.
//!
//! A [`Plan`] is made outside the audio callback, and starts a [`Runner`]. That runs in the callback,
//! so it must not allocate, free, lock or wait.

mod lane;
mod plan;
mod scalars;

use std::sync::Arc;

use fundsp::buffer::{BufferMut, BufferRef};
use tidal_graph::{Graph, Operand, Purpose, Step, Work};

use crate::Busses;
use crate::unit::{Line, Node};
use lane::{LANE, Lane};
pub use plan::Plan;
use scalars::Scalars;
pub use scalars::{Given, NoteFacts};

/// The most inputs and outputs that a step has.
const INPUTS: usize = 4;
const OUTPUTS: usize = 2;

/// What an instrument is cut off at, as a built-in synth is (24 dB over full scale).
const LOUDEST_INSTRUMENT: f32 = 16.0;
/// An effect may be given more than that by a resonant filter, and must be able to pass it on.
const LOUDEST_EFFECT: f32 = 1024.0;

/// A broken graph does not stop with a click. Its last values shrink by this ratio with each frame,
/// for so many frames.
const DYING: (f32, u32) = (0.95, 256);

/// A graph that is sounding.
pub struct Runner {
    graph: Arc<Graph>,
    scalars: Scalars,
    /// One for each unit of the graph.
    nodes: Vec<Box<dyn Node>>,
    /// For each feedback loop, its time in frames and a line for each channel.
    loops: Vec<(f32, Vec<Line>)>,
    buffers: Vec<Lane>,
    /// The most frames that can be made at a time, which is fewer if a loop is short.
    run: usize,
    rate: f32,
    /// Frames made so far.
    age: u64,
    last: [f32; OUTPUTS],
    /// The frames that it still gives, once it has met a NaN or an infinity.
    dying: Option<u32>,
}

impl Runner {
    /// What it runs.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// Gives it the busses that its controls follow, if any do.
    pub fn connect(&mut self, busses: &Busses) {
        self.scalars.connect(busses);
    }

    /// Whether it has met a NaN or an infinity, and has given up.
    pub fn is_broken(&self) -> bool {
        self.dying.is_some()
    }

    /// Whether it is broken, and has fallen silent for good.
    pub fn has_died(&self) -> bool {
        self.dying == Some(0)
    }

    /// Overwrites `sides`, which an effect reads first, with the next frames. They are finite. A graph
    /// with one channel fills both.
    pub fn process(&mut self, mut sides: [&mut [f32]; OUTPUTS]) {
        let mut scratch = Scratch::default();
        while !sides[0].is_empty() {
            let offset = (self.age % LANE as u64) as usize;
            let frames = sides[0].len().min(LANE - offset).min(self.run);
            let mut run = sides.each_mut().map(|side| {
                let (run, rest) = std::mem::take(side).split_at_mut(frames);
                *side = rest;
                run
            });
            if self.dying.is_none() && !self.make(offset, &mut run, &mut scratch) {
                self.dying = Some(DYING.1);
            }
            match self.dying {
                Some(left) => self.die_away(left, run),
                None => self.last = run.map(|side| side[frames - 1]),
            }
            self.age += frames as u64;
        }
    }

    /// Makes frames from `offset` on in the present block. Gives false if any is not finite.
    fn make(
        &mut self,
        offset: usize,
        sides: &mut [&mut [f32]; OUTPUTS],
        scratch: &mut Scratch,
    ) -> bool {
        let frames = sides[0].len();
        if offset == 0 {
            self.scalars.begin_block(&self.graph, self.age);
        }
        for step in &self.graph.steps {
            for (lane, &operand) in scratch.inputs.iter_mut().zip(&step.inputs) {
                read(operand, offset, &self.scalars, &self.buffers, lane);
            }
            let Scratch { inputs, outputs } = scratch;
            match step.work {
                Work::Input => {
                    for (lane, side) in outputs.iter_mut().zip(&*sides) {
                        lane::frames_mut(lane, frames).copy_from_slice(side);
                    }
                }
                Work::Function(function) => {
                    lane::map(&inputs[0], function, frames, &mut outputs[0])
                }
                Work::Operator(operator) => {
                    lane::combine(&inputs[0], operator, &inputs[1], frames, &mut outputs[0]);
                }
                Work::Unit(index) => {
                    // Some of fundsp's nodes index their tables by their inputs, unchecked.
                    let mut ranged = inputs.iter_mut().zip(&self.graph.units[index].ranges);
                    if !ranged
                        .all(|(lane, range)| lane::limit(lane, frames, range.bounds(self.rate)))
                    {
                        return false;
                    }
                    run_node(&mut *self.nodes[index], step, frames, scratch);
                }
                Work::LoopStart(index) => {
                    let (time, lines) = &self.loops[index];
                    for (lane, line) in outputs.iter_mut().zip(lines) {
                        for (ahead, x) in lane::frames_mut(lane, frames).iter_mut().enumerate() {
                            *x = line.between(time - ahead as f32);
                        }
                    }
                }
                Work::LoopEnd(index) => {
                    let lines = self.loops[index].1.iter_mut();
                    for ((line, input), output) in lines.zip(inputs).zip(outputs) {
                        lane::frames_mut(input, frames)
                            .iter()
                            .for_each(|&x| line.write(x));
                        *output = *input;
                    }
                }
            }
            for (&buffer, lane) in step.outputs.iter().zip(&scratch.outputs) {
                self.buffers[buffer] = *lane;
            }
        }
        self.write(offset, sides, &mut scratch.outputs[0])
    }

    fn write(&self, offset: usize, sides: &mut [&mut [f32]; OUTPUTS], lane: &mut Lane) -> bool {
        let loudest = match self.graph.purpose {
            Purpose::Instrument => LOUDEST_INSTRUMENT,
            Purpose::Effect => LOUDEST_EFFECT,
        };
        for (channel, side) in sides.iter_mut().enumerate() {
            if let Some(&operand) = self.graph.outputs.get(channel) {
                read(operand, offset, &self.scalars, &self.buffers, lane);
                if !lane::limit(lane, side.len(), [-loudest, loudest]) {
                    return false;
                }
            }
            side.copy_from_slice(lane::frames_mut(lane, side.len()));
        }
        true
    }

    #[cold]
    fn die_away(&mut self, left: u32, sides: [&mut [f32]; OUTPUTS]) {
        self.dying = Some(left.saturating_sub(sides[0].len() as u32));
        for (side, last) in sides.into_iter().zip(&mut self.last) {
            for x in side {
                *last *= if left > 0 { DYING.0 } else { 0.0 };
                *x = *last;
            }
        }
    }
}

/// The inputs and the outputs of one step, side by side as fundsp wants them.
#[derive(Default)]
struct Scratch {
    inputs: [Lane; INPUTS],
    outputs: [Lane; OUTPUTS],
}

#[inline]
fn read(operand: Operand, offset: usize, scalars: &Scalars, buffers: &[Lane], lane: &mut Lane) {
    match operand {
        Operand::Buffer(index) => *lane = buffers[index],
        Operand::Scalar(index) => lane::ramp(lane, scalars.over_block(index), offset),
    }
}

fn run_node(node: &mut dyn Node, step: &Step, frames: usize, scratch: &mut Scratch) {
    let inputs = scratch.inputs[..step.inputs.len()].as_flattened();
    let outputs = scratch.outputs[..step.outputs.len()].as_flattened_mut();
    node.run(
        frames,
        &BufferRef::new(inputs),
        &mut BufferMut::new(outputs),
    );
}
