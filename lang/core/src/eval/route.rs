//! Which setup's streams an action means. A `Stream` of the language is no more than its route.

use tidal_action::slot::ONCE;
use tidal_action::{Action, StreamId};
use tidal_pattern::{ArcStr, ControlPattern, Result, Time, Transition, stack};

use super::convert::{FromValue, IntoValue};
use super::io::{Io, IoState};
use super::value::{Constructor, Value, internal_error};

static STREAM: Constructor = Constructor {
    name: "Stream",
    rank: 0,
    fields: &[""],
};

/// The route of a [`Setup`](tidal_action::Setup). With none, it is the built-in engine's.
#[derive(Clone, Default)]
pub struct Route(pub Option<ArcStr>);

impl FromValue for Route {
    fn from_value(value: Value) -> Result<Self> {
        let route = value.fields().first().filter(|_| value.is_made_by(&STREAM));
        FromValue::from_thunk(route.ok_or_else(internal_error)?).map(Self)
    }
}

impl IntoValue for Route {
    fn into_value(self) -> Value {
        STREAM.make([self.0.into_value()])
    }
}

impl Route {
    /// The same action on the streams of this route.
    pub fn carry(self, action: Io) -> Io {
        Io::new(move |io_state| {
            let outer = std::mem::replace(&mut io_state.route, self.clone());
            let result = action.run(io_state);
            io_state.route = outer;
            result
        })
    }
}

impl IoState {
    /// Writes down an action, for the route that is in force.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn ask(&mut self, mut action: Action) {
        if self.route.0.is_some() {
            match action {
                Action::Hush | Action::Panic => return self.ask_each(Action::Stop),
                Action::UnmuteAll => return self.ask_each(|stream| Action::Mute(stream, false)),
                Action::UnsoloAll => return self.ask_each(|stream| Action::Solo(stream, false)),
                Action::Once {
                    pattern, origin, ..
                } => {
                    let (stream, transition) =
                        (StreamId::new(ONCE), Some(Transition::new(one_cycle)));
                    action = Action::play(stream, pattern, transition, origin);
                }
                // These name their stream, or are shared by all routes. The last case is for the
                // compiler: the lint above fails if any action is left to it.
                Action::Play { .. }
                | Action::Leave { .. }
                | Action::Overlay { .. }
                | Action::Stop(_)
                | Action::Solo(..)
                | Action::Mute(..)
                | Action::All(_)
                | Action::Mix(..)
                | Action::Volume(_)
                | Action::Fader(..)
                | Action::SetCps(_)
                | Action::SetCycle(_)
                | Action::NudgeAll(_)
                | Action::SetInput(..)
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
                | Action::Draw { .. }
                | _ => {}
            }
        }
        if let Some(stream) = action.stream_mut() {
            *stream = StreamId::on(self.route.0.clone(), stream.as_str());
            self.streams.insert(stream.clone());
        }
        self.actions.push(action);
    }

    /// Writes down an action for each stream that the route in force has had.
    pub fn ask_each(&mut self, make: impl Fn(StreamId) -> Action) {
        tidal_pattern::budget::charge(self.streams.len() as u64);
        let own = (self.streams.iter()).filter(|stream| stream.route() == self.route.0.as_ref());
        self.actions.extend(own.cloned().map(make));
    }
}

/// The first cycle of the newest pattern, starting now.
fn one_cycle(now: &Time, takes: &[ControlPattern]) -> ControlPattern {
    let first = Time::ZERO..Time::ONE;
    let newest = stack(takes.first().cloned());
    newest
        .filter_when(move |start| first.contains(start))
        .rot_r(now.clone())
}
