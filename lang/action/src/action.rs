//! What evaluated code asks the scheduler to do.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc as Shared;

use tidal_graph::{Graph, Purpose};
use tidal_pattern::{
    ArcStr, ControlPattern, ControlValue, Inputs, Pattern, Time, Transform, Transition,
};

use crate::{Datum, Origin, Setup, Wiring};

/// What Tidal's `panic` plays.
pub const PANIC_SOUND: &str = "superpanic";

/// The name of a stream. `1` and `"1"` are the same one, and numbers sort as numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StreamId {
    name: ArcStr,
    route: Option<ArcStr>,
}

impl StreamId {
    /// The stream with this name; `d1` plays on `"1"`.
    pub fn new(name: &str) -> Self {
        Self::on(None, name)
    }

    /// The stream with this name among those of the [`Setup`] with this route.
    pub fn on(route: Option<ArcStr>, name: &str) -> Self {
        let name = name.into();
        Self { name, route }
    }

    /// Its name.
    pub fn as_str(&self) -> &str {
        &self.name
    }

    /// The route of its [`Setup`]. With none, it plays on the built-in engine.
    pub fn route(&self) -> Option<&ArcStr> {
        self.route.as_ref()
    }
}

impl Ord for StreamId {
    fn cmp(&self, other: &Self) -> Ordering {
        let number = |id: &Self| id.name.parse().unwrap_or(u64::MAX);
        (&self.route, number(self), &self.name).cmp(&(&other.route, number(other), &other.name))
    }
}

impl PartialOrd for StreamId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for StreamId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.route {
            Some(route) => write!(formatter, "{} of {route}", self.name),
            None => formatter.write_str(&self.name),
        }
    }
}

/// A part of the mixer that a pattern of controls can act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Section {
    /// The whole mix.
    Master,
    /// The output of the orbit with this number, from 0 to 11.
    Orbit(u8),
}

impl fmt::Display for Section {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Master => formatter.write_str("master"),
            Self::Orbit(orbit) => write!(formatter, "onOrbit {orbit}"),
        }
    }
}

/// What `getnow`, `getcps` and `getState` see of the scheduler.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moment {
    /// The cycle that is being scheduled.
    pub cycle: Time,
    /// The tempo, in cycles a second.
    pub cps: f64,
    /// The control inputs and counters.
    pub inputs: Inputs,
}

impl Moment {
    /// The moment at `cycle`.
    pub fn new(cycle: Time, cps: f64, inputs: Inputs) -> Self {
        Self { cycle, cps, inputs }
    }
}

impl Default for Moment {
    /// The start, at Tidal's tempo.
    fn default() -> Self {
        Self::new(Time::ZERO, 0.575, Inputs::new())
    }
}

/// One change to what is playing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Action {
    /// Replaces a stream's pattern.
    #[non_exhaustive]
    Play {
        /// Which stream.
        stream: StreamId,
        /// What it plays, with its orbit. It has been tried, but may still fail in a later cycle.
        pattern: ControlPattern,
        /// How it comes in, if not at once.
        transition: Option<Transition>,
        /// Where that was written.
        origin: Origin,
    },
    /// Takes a stream to silence by a transition.
    #[non_exhaustive]
    Leave {
        /// Which stream.
        stream: StreamId,
        /// How it goes.
        transition: Transition,
        /// Where that was written.
        origin: Origin,
    },
    /// Plays one cycle of a pattern, starting now.
    #[non_exhaustive]
    Once {
        /// What to play.
        pattern: ControlPattern,
        /// Whether the cycle is picked at random, or is cycle 0.
        any_cycle: bool,
        /// Where that was written.
        origin: Origin,
    },
    /// Adds a pattern to a stream for a while, as `forId` does.
    #[non_exhaustive]
    Overlay {
        /// Which stream.
        stream: StreamId,
        /// What to add, with its orbit.
        pattern: ControlPattern,
        /// For how long. It starts at the next multiple of this.
        cycles: Time,
        /// Where that was written.
        origin: Origin,
    },
    /// Stops a stream.
    Stop(StreamId),
    /// Stops every stream.
    Hush,
    /// Stops every stream, and every sound that still rings.
    Panic,
    /// Ends every sound that rings or waits, and what `once` plays. The streams play on.
    CutSounds,
    /// Ends the notes that MIDI ports hold, and leaves the streams as they are.
    EndNotes,
    /// Starts or ends a stream's solo.
    Solo(StreamId, bool),
    /// Ends every solo.
    UnsoloAll,
    /// Mutes or unmutes a stream.
    Mute(StreamId, bool),
    /// Unmutes every stream.
    UnmuteAll,
    /// Sets or removes the function that is applied to every stream.
    All(Option<(Transform, Origin)>),
    /// Sets the tempo to each value in one cycle of the pattern, in cycles a second.
    SetCps(Pattern<f64>),
    /// Makes this the present cycle.
    SetCycle(Time),
    /// Makes every sound later by this many seconds.
    NudgeAll(f64),
    /// Sets a control input.
    SetInput(ArcStr, Pattern<ControlValue>),
    /// Sends events to other programs, and takes input from them. It replaces the setup that has
    /// the same route.
    Connect(Setup),
    /// Joins or leaves an Ableton Link session.
    Link(bool),
    /// Defines an instrument or an effect for the notes from now on, in place of any of that name.
    #[non_exhaustive]
    Define {
        /// Which of the two it is, its name and its signal.
        #[doc(hidden)]
        graph: Shared<Graph>,
        /// The controls that reach it.
        #[doc(hidden)]
        wiring: Shared<Wiring>,
        /// Where that was written.
        origin: Origin,
    },
    /// Removes the instrument or the effect of this name.
    Undefine(Purpose, ArcStr),
    /// Has these effects act in this order, and before any others.
    OrderEffects(Vec<ArcStr>),
    /// Plays with the sounds and effects of this SuperCollider start-up file, in place of any other's.
    #[doc(hidden)]
    Rig(Shared<crate::rig::Rig>),
    /// Shows the user the streams.
    List,
    /// Shows the user some text.
    Print(String),
    /// Shows the user a picture of a pattern.
    #[non_exhaustive]
    Draw {
        /// What to draw. It has not been tried.
        pattern: Pattern<Datum>,
        /// Where that was written.
        origin: Origin,
    },
    /// Sets or removes the controls of a section of the mixer.
    Mix(Section, Option<(ControlPattern, Origin)>),
    /// Sets the performer's level for the whole mix, from 0 to 2. At 1 it changes nothing.
    Volume(f64),
    /// Sets the same for the sounds of one stream.
    Fader(StreamId, f64),
}

// The variants with named fields may gain more of them, so other crates make them with these.
impl Action {
    /// An [`Action::Play`].
    pub fn play(
        stream: StreamId,
        pattern: ControlPattern,
        transition: Option<Transition>,
        origin: Origin,
    ) -> Self {
        Self::Play {
            stream,
            pattern,
            transition,
            origin,
        }
    }

    /// An [`Action::Leave`].
    pub fn leave(stream: StreamId, transition: Transition, origin: Origin) -> Self {
        Self::Leave {
            stream,
            transition,
            origin,
        }
    }

    /// An [`Action::Once`].
    pub fn once(pattern: ControlPattern, any_cycle: bool, origin: Origin) -> Self {
        Self::Once {
            pattern,
            any_cycle,
            origin,
        }
    }

    /// An [`Action::Overlay`].
    pub fn overlay(
        stream: StreamId,
        pattern: ControlPattern,
        cycles: Time,
        origin: Origin,
    ) -> Self {
        Self::Overlay {
            stream,
            pattern,
            cycles,
            origin,
        }
    }

    /// An [`Action::Define`].
    #[doc(hidden)]
    pub fn define(graph: Shared<Graph>, wiring: Shared<Wiring>, origin: Origin) -> Self {
        Self::Define {
            graph,
            wiring,
            origin,
        }
    }

    /// An [`Action::Draw`].
    pub fn draw(pattern: Pattern<Datum>, origin: Origin) -> Self {
        Self::Draw { pattern, origin }
    }

    /// The statement that it comes from, if it goes on playing or acting after its instant.
    #[doc(hidden)]
    pub fn origin(&self) -> Option<&Origin> {
        match self {
            Self::Play { origin, .. }
            | Self::Define { origin, .. }
            | Self::All(Some((_, origin)))
            | Self::Mix(_, Some((_, origin))) => Some(origin),
            _ => None,
        }
    }

    /// The one stream that it acts on, if it names one.
    pub fn stream_mut(&mut self) -> Option<&mut StreamId> {
        match self {
            Self::Play { stream, .. }
            | Self::Leave { stream, .. }
            | Self::Overlay { stream, .. }
            | Self::Stop(stream)
            | Self::Fader(stream, _)
            | Self::Solo(stream, _)
            | Self::Mute(stream, _) => Some(stream),
            Self::Once { .. }
            | Self::Hush
            | Self::Panic
            | Self::CutSounds
            | Self::EndNotes
            | Self::UnsoloAll
            | Self::UnmuteAll
            | Self::All(_)
            | Self::SetCps(_)
            | Self::SetCycle(_)
            | Self::NudgeAll(_)
            | Self::SetInput(..)
            | Self::Connect(_)
            | Self::Link(_)
            | Self::Define { .. }
            | Self::Undefine(..)
            | Self::OrderEffects(_)
            | Self::Rig(_)
            | Self::Mix(..)
            | Self::Volume(_)
            | Self::List
            | Self::Print(_)
            | Self::Draw { .. } => None,
        }
    }
}
