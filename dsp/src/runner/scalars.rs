//! The numbers of a graph that are worked out once for its note, or once for each block.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::{Fact, Graph, Scalar, Style};

use super::lane::LANE;
use crate::bus::{glide, pace};
use crate::unit::random;
use crate::{Bus, Busses};

/// What an event says of one of a graph's controls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Given {
    /// Its value, if it has one.
    pub value: Option<f64>,
    /// The bus that it follows, once that has a value.
    pub bus: Option<Bus>,
}

/// What a graph is told of its note.
#[derive(Clone, Copy, Debug)]
pub struct NoteFacts {
    /// Frames a second.
    pub rate: f64,
    /// The note's length.
    pub seconds: f64,
    /// The tempo.
    pub cps: f64,
    /// Its pitch, before `speeds`.
    pub hz: f64,
    /// The bus that this pitch follows.
    pub hz_bus: Option<Bus>,
    /// What the pitch is multiplied by, at the note's start and at its end.
    pub speeds: [f64; 2],
    /// The pitch of the note before.
    pub last_hz: f64,
    /// Chooses its random numbers.
    pub seed: u64,
}

pub(super) struct Scalars {
    pub(super) note: NoteFacts,
    controls: Vec<Given>,
    /// At the end of the present block.
    now: Vec<f64>,
    /// At its start. It is empty if nothing moves.
    before: Vec<f64>,
    /// Whether a control or the pitch can move.
    can_move: bool,
    pub(super) busses: Option<Busses>,
    /// The share of the way to a bus's value that a block covers.
    pace: f64,
}

impl Scalars {
    /// `controls` has one for each of the graph's.
    pub(super) fn new(graph: &Graph, note: NoteFacts, controls: Vec<Given>) -> Self {
        let mut scalars = Self {
            now: Vec::with_capacity(graph.scalars.len()),
            before: Vec::new(),
            can_move: false,
            busses: None,
            pace: 0.0,
            note,
            controls,
        };
        for (index, &scalar) in graph.scalars.iter().enumerate() {
            scalars.now.push(scalars.work_out(scalar, index, 0.0));
        }
        let is_bent = graph.follows_pitch && note.speeds[0] != note.speeds[1];
        scalars.can_move = is_bent || scalars.follows_a_bus() || graph.style == Style::Orbit;
        if scalars.can_move || !graph.ugens.is_empty() {
            (scalars.before, scalars.pace) = (scalars.now.clone(), pace(LANE, note.rate));
        }
        scalars
    }

    fn follows_a_bus(&self) -> bool {
        self.note.hz_bus.is_some() || self.controls.iter().any(|given| given.bus.is_some())
    }

    pub(super) fn connect(&mut self, busses: &Busses, for_input: bool) {
        self.busses = (for_input || self.follows_a_bus()).then(|| busses.clone());
    }

    pub(super) fn can_move(&self) -> bool {
        self.can_move
    }

    pub(super) fn set_controls(&mut self, controls: &[Given]) {
        (self.controls.iter_mut().zip(controls)).for_each(|(own, given)| own.value = given.value);
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> f64 {
        self.now[index]
    }

    #[inline]
    pub(super) fn all(&self) -> &[f64] {
        &self.now
    }

    /// Gives a scalar that follows a unit its value before the first block.
    pub(super) fn start_at(&mut self, index: usize, value: f64) {
        (self.before[index], self.now[index]) = (value, value);
    }

    pub(super) fn start_anew(&mut self, graph: &Graph, index: usize) {
        self.start_at(index, self.work_out(graph.scalars[index], index, 0.0));
    }

    /// Gives such a scalar its value at the end of the present block.
    #[inline]
    pub(super) fn move_to(&mut self, index: usize, value: f64) {
        self.before[index] = std::mem::replace(&mut self.now[index], value);
    }

    #[inline]
    pub(super) fn work_out_anew(&mut self, graph: &Graph, index: usize) {
        self.move_to(index, self.work_out(graph.scalars[index], index, 0.0));
    }

    /// A scalar at the start and at the end of the present block.
    #[inline]
    pub(super) fn over_block(&self, index: usize) -> [f32; 2] {
        let now = &self.now[index];
        [*self.before.get(index).unwrap_or(now) as f32, *now as f32]
    }

    /// Moves on to the block that begins `age` frames into the note.
    #[inline]
    pub(super) fn begin_block(&mut self, graph: &Graph, age: u64) {
        if !self.can_move {
            return;
        }
        if let Some(busses) = &self.busses {
            // A note starts at its bus's value.
            let pace = if age == 0 { 1.0 } else { self.pace };
            let target = |bus: Option<Bus>| busses.get(bus?);
            for given in &mut self.controls {
                if let Some(target) = target(given.bus) {
                    given.value = Some(glide(given.value.unwrap_or(target), target, pace));
                }
            }
            if let Some(target) = target(self.note.hz_bus) {
                self.note.hz = glide(self.note.hz, target.abs(), pace);
            }
        }
        let frames = self.note.seconds * self.note.rate;
        let progress = ((age + LANE as u64) as f64 / frames).min(1.0);
        for &index in &graph.block_scalars {
            let next = self.work_out(graph.scalars[index], index, progress);
            self.before[index] = if age == 0 { next } else { self.now[index] };
            self.now[index] = next;
        }
    }

    /// `progress` is the share of the note that has passed.
    #[inline]
    fn work_out(&self, scalar: Scalar, index: usize, progress: f64) -> f64 {
        let (note, [first, last]) = (&self.note, self.note.speeds);
        match scalar {
            Scalar::Constant(number) => number,
            Scalar::Output => 0.0,
            Scalar::Fact(Fact::Freq) => note.hz * (first + (last - first) * progress).abs(),
            Scalar::Fact(Fact::LastFreq) => note.last_hz,
            Scalar::Fact(Fact::Sustain) => note.seconds,
            Scalar::Fact(Fact::Cps) => note.cps,
            Scalar::Fact(Fact::SampleRate) => note.rate,
            Scalar::Random => random(note.seed, index as u64),
            Scalar::Control(control, default) => {
                self.controls[control].value.unwrap_or(self.now[default])
            }
            Scalar::Function(function, a) => function.on_numbers()(self.now[a]),
            Scalar::Operator(operator, a, b) => operator.apply(self.now[a], self.now[b]),
        }
    }
}
