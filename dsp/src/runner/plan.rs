//! What a graph will need for one note, which is known before more than the limit is allocated.

use std::sync::Arc;

use fundsp::math::hash1;
use tidal_graph::limits::{MAX_DELAY_SECONDS, MAX_RING_SECONDS};
use tidal_graph::{Graph, Kind, Purpose, UnitUse};

use super::lane::{LANE, Lane};
use super::scalars::{Given, NoteFacts, Scalars};
use super::steps::Steps;
use super::ugens::{self, Running};
use super::{OUTPUTS, Runner};
use crate::ugen::Memory;
use crate::unit::{Line, Recipe, Sample, Storage};

/// About the memory of a node, besides the sound that it stores.
const NODE_BYTES: usize = 256;

/// A graph and its note.
pub struct Plan {
    graph: Arc<Graph>,
    scalars: Scalars,
    /// The fixed inputs of all its units, one after the other.
    fixed: Vec<f64>,
    /// Whether those were finite.
    is_finite: bool,
    storage: Storage,
    ugens: Vec<Running>,
    lanes: Vec<Lane>,
}

impl Plan {
    /// `controls` has one for each of the graph's.
    pub fn new(graph: &Arc<Graph>, note: NoteFacts, controls: Vec<Given>) -> Self {
        let (mut scalars, mut memory) = (Scalars::new(graph, note, controls), Memory::default());
        let mut lanes = vec![Lane::default(); graph.buffers + ugens::scratch_lanes(graph)];
        let ugens = ugens::start(graph, &mut scalars, &mut lanes, &mut memory);
        let mut is_finite = graph
            .loops
            .iter()
            .all(|&(time, _)| scalars.get(time).is_finite());
        let inputs = graph.units.iter().flat_map(|unit| &unit.fixed);
        let fixed = inputs.map(|&(index, range)| {
            let (value, [least, most]) = (scalars.get(index), range.bounds(note.rate as f32));
            is_finite &= value.is_finite();
            value.max(least.into()).min(most.into())
        });
        let mut plan = Self {
            graph: graph.clone(),
            fixed: fixed.collect(),
            storage: Storage::default(),
            is_finite,
            scalars,
            ugens,
            lanes,
        };
        let of_units = plan.recipes().map(|(_, recipe)| recipe.storage());
        let of_loops = plan.loops().map(|(frames, channels)| Storage {
            bytes: channels * Line::bytes_for(frames),
            seconds: f64::from(frames) / note.rate,
        });
        plan.storage = of_units.chain(of_loops).fold(
            Storage {
                bytes: memory.bytes,
                seconds: memory.seconds,
            },
            |sum, one| Storage {
                bytes: sum.bytes + one.bytes,
                seconds: sum.seconds + one.seconds,
            },
        );
        plan
    }

    /// For a second of middle C with no controls, which shows what samples it is likely to read.
    pub fn by_default(graph: &Arc<Graph>) -> Self {
        Self::with_controls(graph, vec![Given::default(); graph.controls.len()])
    }

    /// For the same note with these `controls`.
    pub fn with_controls(graph: &Arc<Graph>, controls: Vec<Given>) -> Self {
        Self::lasting(graph, controls, 48_000.0, 0)
    }

    /// For the effect of an orbit, which has no note of its own. `seed` chooses its random numbers.
    pub fn lasting(graph: &Arc<Graph>, controls: Vec<Given>, rate: f64, seed: u64) -> Self {
        let note = NoteFacts {
            rate,
            seconds: 1.0,
            cps: 1.0,
            hz: 261.6,
            hz_bus: None,
            speeds: [1.0; 2],
            last_hz: 261.6,
            seed,
        };
        Self::new(graph, note, controls)
    }

    /// What it is a plan for.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// The bank and the number of each sample that it reads, and whether it wants that as a wavetable.
    pub fn samples(&self) -> impl Iterator<Item = (&str, f64, bool)> {
        self.recipes().filter_map(|(unit, recipe)| {
            let bank = unit.bank.as_deref()?;
            Some((bank, recipe.fixed[0], unit.kind == Kind::Wavetable))
        })
    }

    /// About the memory that its runner will hold.
    pub fn bytes(&self) -> usize {
        let graph = &self.graph;
        let numbers = 2 * graph.scalars.len() + self.fixed.len();
        size_of::<Runner>()
            + self.storage.bytes
            + (graph.units.len() + graph.ugens.len()) * NODE_BYTES
            + self.lanes.len() * size_of::<Lane>()
            + numbers * size_of::<f64>()
    }

    /// About how many microseconds a second of it takes at 48 kHz.
    pub fn cost(&self) -> u32 {
        self.graph.cost_in_runs(self.run(), LANE)
    }

    /// For how many seconds after its note it has asked to go on.
    pub fn ring_seconds(&self) -> f64 {
        let rings = self.graph.rings.iter().map(|&ring| self.scalars.get(ring));
        rings.fold(0.0, f64::max).min(MAX_RING_SECONDS.into())
    }

    /// For how many seconds it can be silent while it still holds some of its input.
    pub fn stored_seconds(&self) -> f64 {
        self.storage.seconds
    }

    /// Makes its nodes. `samples` are those that [`samples`](Self::samples) names, in that order.
    pub fn start(self, samples: impl IntoIterator<Item = Sample>) -> Runner {
        let (mut samples, seed) = (samples.into_iter(), hash1(self.scalars.note.seed));
        let make = |((unit, recipe), index): ((&UnitUse, Recipe), u64)| {
            let sample = unit.bank.as_ref().and_then(|_| samples.next());
            recipe.make(hash1(seed.wrapping_add(index)), sample)
        };
        let nodes: Option<Vec<_>> = self.recipes().zip(0..).map(make).collect();
        let lines = |(frames, channels)| (frames, vec![Line::reaching(frames); channels]);
        debug_assert!(self.graph.outputs.len() <= OUTPUTS);
        let (run, loops) = (self.run(), self.loops().map(lines).collect());
        let is_made_ahead = self.graph.purpose == Purpose::Instrument
            && !self.ugens.is_empty()
            && !self.graph.hears_audio_input;
        Runner {
            dying: (nodes.is_none() || !self.is_finite).then_some(0),
            ahead: (is_made_ahead && run == LANE).then(|| Box::new([[0.0; LANE]; 2])),
            steps: Steps {
                scalars: self.scalars,
                nodes: nodes.unwrap_or_default(),
                ugens: self.ugens,
                loops,
                lanes: self.lanes,
                has_ended: false,
            },
            run,
            age: 0,
            offset: 0,
            last: [0.0; OUTPUTS],
            not_finite: 0,
            has_ended: false,
            graph: self.graph,
        }
    }

    /// Its first output, if that is a number which is known as the note starts.
    pub fn value(&self) -> Option<f64> {
        match self.graph.outputs.first()? {
            tidal_graph::Operand::Scalar(index) => Some(self.scalars.get(*index)),
            tidal_graph::Operand::Buffer(_) => None,
        }
    }

    fn recipes(&self) -> impl Iterator<Item = (&UnitUse, Recipe<'_>)> {
        let (mut rest, rate) = (&self.fixed[..], self.scalars.note.rate);
        self.graph.units.iter().map(move |unit| {
            let (fixed, kind);
            ((fixed, rest), kind) = (rest.split_at(unit.fixed.len()), unit.kind);
            (unit, Recipe { kind, fixed, rate })
        })
    }

    /// The frames and the channels of each feedback loop.
    fn loops(&self) -> impl Iterator<Item = (f32, usize)> {
        self.graph.loops.iter().map(|&(time, channels)| {
            let seconds = self.scalars.get(time).min(MAX_DELAY_SECONDS.into());
            ((seconds * self.scalars.note.rate).max(1.0) as f32, channels)
        })
    }

    /// A loop cannot give back more frames at a time than it is long.
    fn run(&self) -> usize {
        (self.loops()).fold(LANE, |run, (frames, _)| run.min(frames as usize))
    }
}
