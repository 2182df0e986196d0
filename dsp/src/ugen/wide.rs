//! A unit whose number of channels is not known until its graph is, as a fundsp unit.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fundsp::audiounit::AudioUnit;
use fundsp::buffer::{BufferMut, BufferRef};
use fundsp::signal::SignalFrame;
use tidal_graph::MAX_UGEN_OUTPUTS;

use super::node::Node;
use super::{Made, Ports, Setup};
use crate::unit::OWN_ID;

/// The same as a [`Ugen`](super::Ugen) that reads all its held and ramped ports for every frame.
pub(super) trait Wide: Clone + Send + Sync + 'static {
    fn tune(&mut self, _: &Ports) {}

    /// `input` gives the one at a place among those ports. `output` starts silent.
    fn tick(&mut self, input: impl Fn(usize) -> f32, output: &mut [f32]);

    fn block(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) {
        self.each_frame(frames, input, output);
    }

    fn each_frame(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) {
        let channels = output.channels();
        for frame in 0..frames {
            let made = &mut [0.0; MAX_UGEN_OUTPUTS][..channels];
            self.tick(|channel| input.at_f32(channel, frame), made);
            for (channel, &x) in made.iter().enumerate() {
                output.set_f32(channel, frame, x);
            }
        }
    }

    /// Its values before the first block, if those are not silence.
    fn first(&mut self, _input: impl Fn(usize) -> f32, _output: &mut [f32]) {}

    fn take_end(&mut self) -> bool {
        false
    }

    fn wide_node(mut self, setup: &Setup) -> Made {
        let (used, mut first) = (setup.used, [0.0; MAX_UGEN_OUTPUTS]);
        self.tune(&setup.ports);
        let input = |place: usize| setup.ports.get(used.framed[place]);
        self.first(input, &mut first[..used.outputs]);
        Box::new(AsUnit {
            unit: self,
            inputs: used.framed.len(),
            outputs: used.outputs,
            first,
        })
    }
}

#[derive(Clone)]
struct AsUnit<T> {
    unit: T,
    inputs: usize,
    outputs: usize,
    first: [f32; MAX_UGEN_OUTPUTS],
}

impl<T: Wide> AudioUnit for AsUnit<T> {
    fn tick(&mut self, input: &[f32], output: &mut [f32]) {
        output.fill(0.0);
        self.unit.tick(|place| input[place], output);
    }

    fn process(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) {
        self.unit.block(frames, input, output);
    }

    fn inputs(&self) -> usize {
        self.inputs
    }

    fn outputs(&self) -> usize {
        self.outputs
    }

    fn route(&mut self, _: &SignalFrame, _: f64) -> SignalFrame {
        SignalFrame::new(self.outputs)
    }

    fn get_id(&self) -> u64 {
        OWN_ID + 3
    }

    fn footprint(&self) -> usize {
        size_of::<Self>()
    }
}

impl<T: Wide> Node for AsUnit<T> {
    fn inputs(&self) -> usize {
        self.inputs
    }

    fn tune(&mut self, ports: &Ports) {
        self.unit.tune(ports);
    }

    fn first(&mut self, _: &[f32], output: &mut [f32]) {
        output
            .iter_mut()
            .zip(self.first)
            .for_each(|(to, x)| *to = x);
    }

    fn run(&mut self, frames: usize, input: &BufferRef, output: &mut BufferMut) -> bool {
        self.process(frames, input, output);
        self.unit.take_end()
    }

    fn step(&mut self, ports: &Ports, framed: &[usize], tunes: bool, output: &mut [f32]) -> bool {
        if tunes {
            self.unit.tune(ports);
        }
        let input = |place: usize| ports.get(framed[place]);
        self.unit.tick(input, &mut output[..self.outputs]);
        self.unit.take_end()
    }
}
