//! SuperCollider's units in a runner, and the pass that makes them.
//!
//! As in SuperCollider, a unit is made from the values that its inputs have before the first block. So
//! they are made in order, with a frame of the whole graph worked out on the way. Nothing here runs in
//! the audio callback.

use fundsp::F32x;
use fundsp::math::hash1;
use tidal_graph::{Graph, MAX_UGEN_OUTPUTS, Motion, Step, Work};

use super::lane::{LANE, Lane};
use super::scalars::Scalars;
use crate::ugen::{self, Buffers, Made, Memory, Ports, Setup};

/// One unit of one note.
pub(super) struct Running {
    pub(super) node: Made,
    /// How many inputs it reads for every frame.
    pub(super) inputs: usize,
    /// Whether any of the others can change.
    pub(super) tunes: bool,
}

/// Makes the units of `graph` for a note, and brings `scalars` to their values before the first block.
pub(super) fn start(
    graph: &Graph,
    scalars: &mut Scalars,
    lanes: &mut [Lane],
    memory: &mut Memory,
) -> Vec<Running> {
    let mut ugens = Vec::with_capacity(graph.ugens.len());
    if graph.ugens.is_empty() {
        return ugens;
    }
    let buffers = Buffers::new(graph, scalars.all(), memory);
    for step in &graph.steps {
        let ports = Ports {
            operands: &step.inputs,
            scalars: scalars.all(),
            lanes,
        };
        let (input, mut firsts) = (|port| f64::from(ports.get(port)), [0.0; MAX_UGEN_OUTPUTS]);
        match step.work {
            Work::Function(function) => firsts[0] = function.on_numbers()(input(0)) as f32,
            Work::Operator(operator) => firsts[0] = operator.apply(input(0), input(1)) as f32,
            Work::OnProduct(operator) => {
                firsts[0] = operator.apply(input(0) * input(1), input(2)) as f32
            }
            Work::Scalar(index) => scalars.start_anew(graph, index),
            Work::Ugen(index) | Work::ControlUgen(index, _) => {
                let block = if step.outputs.is_empty() { 1 } else { LANE };
                let mut setup = Setup {
                    ports,
                    used: &graph.ugens[index],
                    rate: scalars.note.rate * block as f64 / LANE as f64,
                    block,
                    seed: hash1(hash1(scalars.note.seed).wrapping_sub(1 + index as u64)),
                    buffers: &buffers,
                    memory,
                };
                ugens.push(make(&mut setup, scalars.can_move(), &mut firsts));
            }
            Work::Input(_)
            | Work::AudioInput
            | Work::Unit(_)
            | Work::LoopStart(_)
            | Work::LoopEnd(_) => {}
        }
        if let Work::ControlUgen(index, first) = step.work {
            for (place, &value) in (first..).zip(&firsts[..graph.ugens[index].outputs]) {
                scalars.start_at(place, value.into());
            }
        }
        for (&buffer, value) in step.outputs.iter().zip(firsts) {
            lanes[buffer][0] = F32x::splat(value);
        }
    }
    ugens
}

fn make(setup: &mut Setup, controls_move: bool, firsts: &mut [f32]) -> Running {
    let mut node = ugen::make(setup.used.class, setup);
    let (used, inputs) = (setup.used, node.inputs());
    let framed = &used.framed[..inputs];
    let mut values = [0.0; super::MAX_UGEN_INPUTS];
    for (value, &port) in values.iter_mut().zip(framed) {
        *value = setup.ports.get(port);
    }
    node.tune(&setup.ports);
    node.first(&values, firsts);
    let others = (used.inputs.iter().enumerate()).filter(|(port, _)| !framed.contains(port));
    let tunes = { others }.any(|(_, input)| match input.motion {
        Motion::Never => false,
        Motion::WithControls => controls_move,
        Motion::Always => true,
    });
    Running {
        node,
        inputs,
        tunes,
    }
}

/// How many lanes the inputs and the outputs of any one step need side by side.
pub(super) fn scratch_lanes(graph: &Graph) -> usize {
    let lanes = |step: &Step| match step.work {
        Work::Ugen(index) => graph.ugens[index].framed.len() + step.outputs.len(),
        Work::ControlUgen(..) | Work::Scalar(_) => 0,
        _ => step.inputs.len() + step.outputs.len(),
    };
    graph.steps.iter().map(lanes).fold(1, usize::max)
}
