//! Does the steps of a graph, for some frames of one block.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

use fundsp::buffer::{BufferMut, BufferRef};
use tidal_graph::{Graph, MAX_UGEN_OUTPUTS, Operand, Operator, Read, Step, Style, Work};

use super::lane::{self, Lane};
use super::scalars::Scalars;
use super::ugens::Running;
use crate::ugen::{Ports, vectorised};
use crate::unit::{Line, Node};

/// All the state of one note's steps.
pub(super) struct Steps {
    pub(super) scalars: Scalars,
    /// One for each unit of the graph.
    pub(super) nodes: Vec<Box<dyn Node>>,
    pub(super) ugens: Vec<Running>,
    /// For each feedback loop, its time in frames and a line for each channel.
    pub(super) loops: Vec<(f32, Vec<Line>)>,
    /// The graph's buffers, and after them room for the inputs and the outputs of one step, side by side as
    /// fundsp wants them.
    pub(super) lanes: Vec<Lane>,
    /// Whether a unit has ended the note.
    pub(super) has_ended: bool,
}

/// Some frames of a block.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// How many of the block's come before them.
    pub(super) offset: usize,
    pub(super) frames: usize,
    /// Whether what is done once in a block is due.
    pub(super) starts_block: bool,
    /// Their place in the engine's block.
    pub(super) first: usize,
}

impl Steps {
    /// `sides` are what an effect is given. Gives false if an input of one of fundsp's units is not finite.
    #[inline(always)]
    pub(super) fn run(&mut self, graph: &Graph, run: Run, sides: &[&mut [f32]]) -> bool {
        // A jump through a table is often mispredicted, so the commonest steps are tested for one by one.
        for step in &graph.steps {
            if let Work::OnProduct(operator) = step.work {
                let inputs = self.places(graph, step, run);
                match operator {
                    Operator::Add => {
                        lane::apply(&mut self.lanes, inputs, step.outputs[0], |[a, b, c]| {
                            a * b + c
                        })
                    }
                    _ => lane::apply(&mut self.lanes, inputs, step.outputs[0], |[a, b, c]| {
                        a * b * c
                    }),
                }
            } else if let Work::Ugen(index) = step.work {
                self.ugen(graph, step, index, run);
            } else if !self.less_common(graph, step, run, sides) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn less_common(&mut self, graph: &Graph, step: &Step, run: Run, sides: &[&mut [f32]]) -> bool {
        // Hidden from the optimiser, which would merge these tests and the caller's into one table again.
        match std::hint::black_box(&step.work) {
            Work::Operator(operator @ (Operator::Add | Operator::Multiply)) => {
                let inputs = self.places(graph, step, run);
                match operator {
                    Operator::Add => {
                        lane::apply(&mut self.lanes, inputs, step.outputs[0], |[a, b]| a + b)
                    }
                    _ => lane::apply(&mut self.lanes, inputs, step.outputs[0], |[a, b]| a * b),
                }
            }
            &Work::Scalar(index) if run.starts_block => self.scalars.work_out_anew(graph, index),
            &Work::ControlUgen(index, first) if run.starts_block => {
                self.control_ugen(graph, step, index, first)
            }
            _ => {
                return vectorised(
                    #[inline(always)]
                    || self.other(graph, step, run, sides),
                );
            }
        }
        true
    }

    #[inline(always)]
    fn other(&mut self, graph: &Graph, step: &Step, run: Run, sides: &[&mut [f32]]) -> bool {
        match step.work {
            Work::Scalar(_) | Work::ControlUgen(..) | Work::Ugen(_) | Work::OnProduct(_) => {}
            Work::Function(function) => {
                let (lane, out) = (self.read(graph, step.inputs[0], run), step.outputs[0]);
                lane::map(
                    &lane,
                    function,
                    graph.style,
                    run.frames,
                    &mut self.lanes[out],
                );
            }
            Work::Operator(operator) => {
                let a = self.read(graph, step.inputs[0], run);
                let b = self.read(graph, step.inputs[1], run);
                lane::combine(
                    &a,
                    operator,
                    &b,
                    run.frames,
                    &mut self.lanes[step.outputs[0]],
                );
            }
            Work::Input(pair) => {
                for (place, &buffer) in (2 * pair..).zip(&step.outputs) {
                    let lane = lane::frames_mut(&mut self.lanes[buffer], run.frames);
                    match sides.get(place) {
                        Some(side) => lane.copy_from_slice(side),
                        None => lane.fill(0.0),
                    }
                }
            }
            Work::AudioInput => {
                let channel = self.read(graph, step.inputs[0], run)[0].to_array()[0];
                let lane = lane::frames_mut(&mut self.lanes[step.outputs[0]], run.frames);
                match &self.scalars.busses {
                    Some(busses) => busses.read_input(channel.into(), run.first, lane),
                    None => lane.fill(0.0),
                }
            }
            Work::Unit(index) => return self.unit(graph, step, index, run),
            Work::LoopStart(index) => {
                let (time, lines) = &self.loops[index];
                for (&buffer, line) in step.outputs.iter().zip(lines) {
                    let lane = lane::frames_mut(&mut self.lanes[buffer], run.frames);
                    for (ahead, x) in lane.iter_mut().enumerate() {
                        *x = line.between(time - ahead as f32);
                    }
                }
            }
            Work::LoopEnd(index) => {
                self.gather(graph, step, run);
                let inputs = &mut self.lanes[graph.buffers..];
                for (line, input) in self.loops[index].1.iter_mut().zip(inputs) {
                    (lane::frames_mut(input, run.frames).iter()).for_each(|&x| line.write(x));
                }
                self.scatter(graph.buffers, step);
            }
        }
        true
    }

    /// The lane of each input of a step.
    #[inline(always)]
    fn places<const N: usize>(&mut self, graph: &Graph, step: &Step, run: Run) -> [usize; N] {
        let mut places = [0; N];
        for ((place, &operand), spare) in places
            .iter_mut()
            .zip(&step.inputs[..N])
            .zip(graph.buffers..)
        {
            *place = self.place(graph, operand, spare, run);
        }
        places
    }

    /// The lane of one of the graph's outputs, which no step reads again.
    #[inline(always)]
    pub(super) fn output(&mut self, graph: &Graph, operand: Operand, run: Run) -> &mut Lane {
        let place = self.place(graph, operand, graph.buffers, run);
        &mut self.lanes[place]
    }

    /// A scalar is first written out in the lane `spare`.
    #[inline(always)]
    fn place(&mut self, graph: &Graph, operand: Operand, spare: usize, run: Run) -> usize {
        match operand {
            Operand::Buffer(index) => index,
            Operand::Scalar(_) => {
                self.lanes[spare] = self.read(graph, operand, run);
                spare
            }
        }
    }

    /// A scalar moves over the block in a straight line.
    #[inline(always)]
    fn read(&self, graph: &Graph, operand: Operand, run: Run) -> Lane {
        match operand {
            Operand::Buffer(index) => self.lanes[index],
            // SuperCollider arrives on the first frame of the next block.
            Operand::Scalar(index) => lane::ramp(
                self.scalars.over_block(index),
                run.offset + usize::from(graph.style == Style::Own),
            ),
        }
    }

    #[inline(always)]
    fn gather(&mut self, graph: &Graph, step: &Step, run: Run) {
        for (place, &operand) in (graph.buffers..).zip(&step.inputs) {
            self.lanes[place] = self.read(graph, operand, run);
        }
    }

    /// Copies the lanes from `first` on to the step's outputs.
    #[inline(always)]
    fn scatter(&mut self, first: usize, step: &Step) {
        for (place, &buffer) in (first..).zip(&step.outputs) {
            self.lanes[buffer] = self.lanes[place];
        }
    }

    #[inline(always)]
    fn unit(&mut self, graph: &Graph, step: &Step, index: usize, run: Run) -> bool {
        self.gather(graph, step, run);
        let rate = self.scalars.note.rate as f32;
        // Some of fundsp's nodes index their tables by their inputs, unchecked.
        let mut ranged = self.lanes[graph.buffers..]
            .iter_mut()
            .zip(&graph.units[index].ranges);
        if !ranged.all(|(lane, range)| lane::limit(lane, run.frames, range.bounds(rate))) {
            return false;
        }
        let (inputs, mut outputs) = sides_of(&mut self.lanes, graph, step, step.inputs.len());
        self.nodes[index].run(run.frames, &inputs, &mut outputs);
        if step.outputs.len() > 1 {
            self.scatter(graph.buffers + step.inputs.len(), step);
        }
        true
    }

    #[inline(always)]
    fn ugen(&mut self, graph: &Graph, step: &Step, index: usize, run: Run) {
        let (used, count) = (&graph.ugens[index], self.ugens[index].inputs);
        for (place, &port) in (graph.buffers..).zip(&used.framed[..count]) {
            self.lanes[place] = match (step.inputs[port], used.inputs[port].read) {
                (Operand::Scalar(index), Read::Held) => {
                    lane::steady(self.scalars.get(index) as f32)
                }
                (operand, _) => self.read(graph, operand, run),
            };
        }
        let Running { node, tunes, .. } = &mut self.ugens[index];
        if *tunes && run.starts_block {
            node.tune(&Ports {
                operands: &step.inputs,
                scalars: self.scalars.all(),
                lanes: &self.lanes,
            });
        }
        let (inputs, mut outputs) = sides_of(&mut self.lanes, graph, step, count);
        self.has_ended |= node.run(run.frames, &inputs, &mut outputs);
        if step.outputs.len() > 1 {
            self.scatter(graph.buffers + count, step);
        }
    }

    #[inline(always)]
    fn control_ugen(&mut self, graph: &Graph, step: &Step, index: usize, first: usize) {
        let (used, Running { node, tunes, .. }) = (&graph.ugens[index], &mut self.ugens[index]);
        let ports = Ports {
            operands: &step.inputs,
            scalars: self.scalars.all(),
            lanes: &self.lanes,
        };
        let mut made = [0.0; MAX_UGEN_OUTPUTS];
        self.has_ended |= node.step(&ports, &used.framed, *tunes, &mut made);
        for (place, &value) in (first..).zip(&made[..used.outputs]) {
            self.scalars.move_to(place, value.into());
        }
    }
}

/// The `inputs` that have been gathered for a step, and where its node is to write: to its buffer if it
/// has just one, and otherwise after those inputs.
#[inline(always)]
fn sides_of<'a>(
    lanes: &'a mut [Lane],
    graph: &Graph,
    step: &Step,
    inputs: usize,
) -> (BufferRef<'a>, BufferMut<'a>) {
    let (buffers, scratch) = lanes.split_at_mut(graph.buffers);
    let (inputs, rest) = scratch.split_at_mut(inputs);
    let outputs = match step.outputs[..] {
        [buffer] => &mut buffers[buffer..=buffer],
        _ => &mut rest[..step.outputs.len()],
    };
    (
        BufferRef::new(inputs.as_flattened()),
        BufferMut::new(outputs.as_flattened_mut()),
    )
}
