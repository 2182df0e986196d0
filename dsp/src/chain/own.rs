//! The effects that a piece defines, on one voice, and the tail that they give it.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::Style;
use tidal_graph::limits::MAX_RING_SECONDS;

use crate::{Busses, Fade, Plan, Runner};

/// A tail is over once it has stayed below this level (−90 dB) for longer than it can be stored.
const QUIET: f32 = 3e-5;
/// Seconds that are added to that time, so that a low note is not taken for silence.
const QUIET_SECONDS: f64 = 0.05;

/// Graphs that are run one after the other.
pub struct OwnEffects {
    runners: Vec<Runner>,
    /// Ends their input, if they go on after it.
    input_end: Option<Fade>,
    /// The frame until which they have asked to go on.
    ring_end: u64,
    /// For how many frames they have been quiet since then, and how many mean that the tail is over.
    quiet: u64,
    patience: u64,
    age: u64,
}

impl OwnEffects {
    /// The most seconds for which these go on after their input. Whatever stores sound rings out.
    pub fn tail_seconds(plans: &[Plan]) -> f64 {
        let longest = f64::from(MAX_RING_SECONDS);
        // SuperDirt stops a voice dead.
        let rings = |plan: &Plan| plan.stored_seconds() > 0.0 && plan.graph().style == Style::Own;
        match plans.iter().any(rings) {
            true => longest,
            false => plans
                .iter()
                .map(Plan::ring_seconds)
                .sum::<f64>()
                .min(longest),
        }
    }

    /// `input_end` is the fade that would end the voice without them, and `start` starts each plan.
    pub fn new(
        plans: Vec<Plan>,
        input_end: Fade,
        rate: f64,
        start: impl FnMut(Plan) -> Runner,
    ) -> Self {
        let frames =
            |seconds: fn(&Plan) -> f64| (plans.iter().map(seconds).sum::<f64>() * rate) as u64;
        Self {
            input_end: (Self::tail_seconds(&plans) > 0.0).then_some(input_end),
            ring_end: input_end.end() + frames(Plan::ring_seconds),
            patience: frames(Plan::stored_seconds) + (QUIET_SECONDS * rate) as u64,
            quiet: 0,
            age: 0,
            runners: plans.into_iter().map(start).collect(),
        }
    }

    /// One for each effect, in order.
    pub fn runners(&self) -> &[Runner] {
        &self.runners
    }

    /// Whether their tail is over.
    pub fn have_ended(&self) -> bool {
        self.quiet >= self.patience
    }

    pub(super) fn connect(&mut self, busses: &Busses) {
        (self.runners.iter_mut()).for_each(|runner| runner.connect(busses));
    }

    pub(super) fn process(&mut self, first: usize, mut sides: [&mut [f32]; 2]) {
        let frames = sides[0].len() as u64;
        if let Some(fade) = self.input_end {
            for side in &mut sides {
                fade.apply(self.age, side);
                side[fade.end().saturating_sub(self.age).min(frames) as usize..].fill(0.0);
            }
        }
        for runner in &mut self.runners {
            runner.process_from(first, sides.each_mut().map(|side| &mut **side));
        }
        let is_quiet = || {
            sides
                .iter()
                .all(|side| side.iter().all(|x| x.abs() < QUIET))
        };
        self.quiet = match self.age >= self.ring_end && is_quiet() {
            true => self.quiet + frames,
            false => 0,
        };
        self.age += frames;
    }
}
