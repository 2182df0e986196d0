//! Actions. Running one only writes down what is to be done, so a statement that fails half-way
//! has done nothing.

use std::collections::BTreeSet;
use std::sync::Arc as Shared;

use tidal_action::{Action, Moment, Origin, StreamId};
use tidal_pattern::{Arc, Pattern, PatternValue, Result, State, Time, Transition, budget, memory};

use super::Thunk;
use super::route::Route;
use super::value::Value;
use crate::limits::{MAX_EVALUATION_STEPS, deeper};

/// A cycle that is too much to try whole is tried in this many places.
const SPOTS: i64 = 16;

/// How many such places would fill a cycle. One is a slice of the scheduler's at 0.02 cycles a second.
const SPOTS_A_CYCLE: i64 = 2048;

/// More than the scheduler allows for any slice.
const SPOT_STEPS: u64 = 625_000;

/// What an action can see and change while its statement runs.
pub struct IoState {
    /// The statement that is running.
    pub origin: Origin,
    /// What the statement has asked for so far, in order.
    pub actions: Vec<Action>,
    /// The scheduler's state, with the changes that those actions make.
    pub moment: Moment,
    /// Whose streams `d1` and the like mean.
    pub route: Route,
    /// Every stream that has been named so far.
    pub streams: BTreeSet<StreamId>,
}

type Run = dyn Fn(&mut IoState) -> Result<Thunk> + Send + Sync;

/// A value of the type `IO a`.
#[derive(Clone)]
pub struct Io(Shared<Run>);

impl Io {
    /// An action that does what `run` does, and gives its result.
    pub fn new(run: impl Fn(&mut IoState) -> Result<Thunk> + Send + Sync + 'static) -> Self {
        Self(Shared::new(run))
    }

    /// An action that makes one change and gives `()`.
    pub fn action(make: impl Fn(&Origin) -> Action + Send + Sync + 'static) -> Self {
        Self::new(move |io_state| {
            io_state.ask(make(&io_state.origin));
            Ok(Value::unit().into())
        })
    }

    /// Adds what the action asks for to `io_state`, and returns its result.
    pub fn run(&self, io_state: &mut IoState) -> Result<Thunk> {
        budget::spend(1)?;
        deeper(|| (self.0)(io_state))
    }
}

/// Queries a pattern's first cycle, so that most faults are found before it replaces anything.
pub fn try_pattern<T: PatternValue>(pattern: &Pattern<T>) -> Result {
    let _as_when_played = memory::enter(None);
    let ask = |arc: Arc| pattern.run(&arc, &State::default(), &mut |_| Ok(()));
    let (whole, left) = budget::with(MAX_EVALUATION_STEPS, || {
        (ask(Arc::new(0, 1)), budget::remaining())
    });
    if left != Some(0) {
        return whole;
    }
    // A dense cycle can be played if the tempo is slow, which only the scheduler can tell.
    (0..SPOTS).try_for_each(|spot| {
        let start = Time::new(spot, SPOTS);
        let stop = &start + Time::new(1, SPOTS_A_CYCLE);
        budget::with(SPOT_STEPS, || ask(Arc::new(start, stop)))
    })
}

/// Queries the patterns and functions that an action holds, to find their faults before they play.
#[deny(clippy::wildcard_enum_match_arm)]
pub fn try_patterns(action: &Action) -> Result {
    let try_made = |make: &dyn Fn() -> _| try_pattern(&budget::with(MAX_EVALUATION_STEPS, make));
    let try_transition = |transition: &Transition| {
        try_made(&|| transition.apply(&Time::ZERO, &[Pattern::silence(), Pattern::silence()]))
    };
    match action {
        Action::Play {
            pattern,
            transition,
            ..
        } => {
            try_pattern(&pattern.started_at(Time::ZERO))?;
            transition.iter().try_for_each(try_transition)
        }
        Action::Leave { transition, .. } => try_transition(transition),
        Action::Once { pattern, .. } | Action::Overlay { pattern, .. } => try_pattern(pattern),
        Action::All(Some((change, _))) => try_made(&|| change.apply(Pattern::silence())),
        Action::Mix(_, Some((pattern, _))) => try_pattern(&pattern.started_at(Time::ZERO)),
        Action::SetCps(tempo) => try_pattern(tempo),
        Action::SetInput(_, values) => try_pattern(values),
        // A picture is queried by whoever draws it, and the others hold no pattern. The last case is
        // for the compiler: the lint above fails if any action is left to it.
        Action::Draw { .. }
        | Action::All(None)
        | Action::Mix(_, None)
        | Action::Volume(_)
        | Action::Fader(..)
        | Action::Stop(_)
        | Action::Hush
        | Action::Panic
        | Action::Solo(..)
        | Action::UnsoloAll
        | Action::Mute(..)
        | Action::UnmuteAll
        | Action::SetCycle(_)
        | Action::NudgeAll(_)
        | Action::Connect(_)
        | Action::Link(_)
        | Action::Define { .. }
        | Action::Undefine(..)
        | Action::OrderEffects(_)
        | Action::Rig(_)
        | Action::CutSounds
        | Action::EndNotes
        | Action::List
        | Action::Print(_)
        | _ => Ok(()),
    }
}
