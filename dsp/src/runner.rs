//! Runs a [`Graph`] for one note, as a flat list of steps over a few shared buffers.
//!
//! A [`Plan`] is made outside the audio callback, and starts a [`Runner`]. That runs in the callback,
//! so it must not allocate, free, lock or wait.

mod lane;
mod plan;
mod scalars;
mod steps;
mod ugens;

use std::mem;
use std::sync::Arc;

use tidal_graph::{Graph, Purpose, Style};

use crate::Busses;
use crate::ugen::vectorised;
use lane::LANE;
pub use plan::Plan;
pub use scalars::{Given, NoteFacts};
use steps::{Run, Steps};

/// The most outputs that a graph has, and inputs that one of SuperCollider's units reads for every frame.
const OUTPUTS: usize = 4;
const MAX_UGEN_INPUTS: usize = 32;

/// What an instrument is cut off at, as a built-in synth is (24 dB over full scale).
const LOUDEST_INSTRUMENT: f32 = 16.0;
/// An effect may be given more than that by a resonant filter, and must be able to pass it on. A SynthDef
/// may count on a low `gain`.
const LOUDEST_EFFECT: f32 = 1024.0;

/// A broken graph does not stop with a click. Its last values shrink by this ratio with each frame,
/// for so many frames.
const DYING: (f32, u32) = (0.95, 256);

/// SuperDirt plays a NaN as silence, and a SynthDef may get over one. After so many frames of nothing
/// else, it counts as broken.
const HOPELESS_FRAMES: u32 = 32_768;

/// A graph that is sounding.
pub struct Runner {
    graph: Arc<Graph>,
    steps: Steps,
    /// The most frames that can be made at a time, which is fewer if a loop is short.
    run: usize,
    /// Frames given so far, and the place in its block of the next.
    age: u64,
    offset: usize,
    /// The present block of an instrument that has SuperCollider's units, which is made whole.
    ahead: Option<Box<[[f32; LANE]; 2]>>,
    last: [f32; OUTPUTS],
    /// For how many frames its output has had no finite value.
    not_finite: u32,
    /// The frames that it still gives, once it has met a NaN or an infinity.
    dying: Option<u32>,
    /// Whether a unit has ended its note, and that block is over.
    has_ended: bool,
}

impl Runner {
    /// What it runs.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// Gives it the busses that its controls follow, if any do.
    pub fn connect(&mut self, busses: &Busses) {
        self.steps
            .scalars
            .connect(busses, self.graph.hears_audio_input);
    }

    /// Whether it has met a NaN or an infinity, and has given up.
    pub fn is_broken(&self) -> bool {
        self.dying.is_some()
    }

    /// Whether it is broken, and has fallen silent for good.
    pub fn has_died(&self) -> bool {
        self.dying == Some(0)
    }

    /// Whether one of its units has ended it. An instrument is then silent, and an effect does nothing.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Has the effect of an orbit go on where it ended.
    pub fn resume(&mut self) {
        (self.has_ended, self.steps.has_ended) = (false, false);
    }

    /// Gives the effect of an orbit other values for its controls, from the next block on.
    pub fn set_controls(&mut self, controls: &[Given]) {
        self.steps.scalars.set_controls(controls);
    }

    /// Overwrites `sides`, which an effect reads first, with the next frames. They are finite. A graph
    /// with one channel fills them all.
    pub fn process<const N: usize>(&mut self, sides: [&mut [f32]; N]) {
        self.process_from(0, sides);
    }

    /// The same for frames from the `first` of the engine's block on, which is where it reads the audio input.
    pub fn process_from<const N: usize>(&mut self, mut first: usize, mut sides: [&mut [f32]; N]) {
        let has_input = self.graph.purpose == Purpose::Effect || self.graph.hears_audio_input;
        if self.age == 0 && has_input && !self.graph.ugens.is_empty() {
            // Its blocks are then the engine's, and so are never divided again.
            self.offset = sides[0].len().wrapping_neg() % LANE;
        }
        while !sides[0].is_empty() {
            let frames = sides[0].len().min(LANE - self.offset).min(self.run);
            let starts_block = self.offset == 0 || self.age == 0;
            let mut part: [&mut [f32]; N] = std::array::from_fn(|_| Default::default());
            for (part, side) in part.iter_mut().zip(&mut sides) {
                (*part, *side) = mem::take(side).split_at_mut(frames);
            }
            self.give(
                Run {
                    offset: self.offset,
                    frames,
                    starts_block,
                    first,
                },
                &mut part,
            );
            (self.age, first) = (self.age + frames as u64, first + frames);
            self.offset = (self.offset + frames) % LANE;
            self.has_ended = self.steps.has_ended && (self.has_ended || self.offset == 0);
        }
    }

    fn give(&mut self, run: Run, sides: &mut [&mut [f32]]) {
        if self.has_ended {
            if self.graph.purpose == Purpose::Instrument {
                sides.iter_mut().for_each(|side| side.fill(0.0));
            }
            return;
        }
        let Some(mut ahead) = self.ahead.take_if(|_| run.frames < LANE) else {
            return self.make(run, sides);
        };
        if run.starts_block {
            let whole = Run {
                frames: LANE,
                ..run
            };
            self.make(whole, &mut ahead.each_mut().map(|side| &mut side[..]));
        }
        for (side, made) in sides.iter_mut().zip(&*ahead) {
            side.copy_from_slice(&made[run.offset..][..run.frames]);
        }
        self.ahead = Some(ahead);
    }

    fn make(&mut self, run: Run, sides: &mut [&mut [f32]]) {
        if self.dying.is_none() {
            if run.starts_block {
                self.steps.scalars.begin_block(&self.graph, self.age);
            }
            if self.graph.purpose == Purpose::Instrument && self.graph.reads_input {
                sides.iter_mut().for_each(|side| side.fill(0.0));
            }
            let is_whole = vectorised(
                #[inline(always)]
                || self.steps.run(&self.graph, run, sides) && self.write(run, sides),
            );
            self.dying = (!is_whole).then_some(DYING.1);
        }
        match self.dying {
            Some(left) => self.die_away(left, sides),
            None => (self.last.iter_mut().zip(sides))
                .for_each(|(last, side)| *last = side[run.frames - 1]),
        }
    }

    /// Gives false if the graph is broken.
    #[inline(always)]
    fn write(&mut self, run: Run, sides: &mut [&mut [f32]]) -> bool {
        let Graph {
            purpose,
            style,
            outputs,
            ..
        } = &*self.graph;
        let loudest = match (purpose, style) {
            (Purpose::Instrument, Style::Own) => LOUDEST_INSTRUMENT,
            _ => LOUDEST_EFFECT,
        };
        let mut not_finite = 0;
        for (side, output) in sides.iter_mut().zip(outputs.iter().cycle()) {
            let lane = self.steps.output(&self.graph, *output, run);
            if !lane::is_tame(lane, loudest) {
                not_finite = not_finite.max(lane::tame(lane, run.frames, loudest));
            }
            match <&mut [f32; LANE]>::try_from(&mut **side) {
                Ok(side) => *side = bytemuck::cast(*lane),
                Err(_) => side.copy_from_slice(lane::frames_mut(lane, run.frames)),
            }
        }
        self.not_finite = if not_finite as usize == run.frames {
            self.not_finite + not_finite
        } else {
            0
        };
        match style {
            Style::Own => not_finite == 0,
            Style::SynthDef | Style::Orbit => self.not_finite < HOPELESS_FRAMES,
        }
    }

    #[cold]
    fn die_away(&mut self, left: u32, sides: &mut [&mut [f32]]) {
        self.dying = Some(left.saturating_sub(sides[0].len() as u32));
        for (side, last) in sides.iter_mut().zip(&mut self.last) {
            for x in side.iter_mut() {
                *last *= if left > 0 { DYING.0 } else { 0.0 };
                *x = *last;
            }
        }
    }
}
