//! What each action means for a file that is loaded and saved.
//!
//! The matches here name every action, so a new one cannot be added without deciding this.

use tidal_pattern::ArcStr;

use crate::{Action, Purpose, Section, StreamId};

/// A part of the player's state that one statement at a time decides.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// The targets and settings of the setup with this route.
    Setup(Option<ArcStr>),
    /// The tempo.
    Tempo,
    /// The delay of every sound.
    Nudge,
    /// A control input.
    Input(ArcStr),
    /// The instrument or the effect of this name.
    Graph(Purpose, ArcStr),
    /// A stream's pattern.
    Stream(StreamId),
    /// A stream's solo.
    Solo(StreamId),
    /// A stream's mute.
    Mute(StreamId),
    /// The function that is applied to every stream.
    All,
    /// The controls of a section of the mixer.
    Section(Section),
}

impl Slot {
    /// The slot that an action takes or gives up.
    pub fn set_by(action: &Action) -> Option<Self> {
        match Change::of(action) {
            Change::Takes(slot) | Change::Releases(slot) => Some(slot),
            Change::EndsSolos
            | Change::EndsMutes
            | Change::Hushes
            | Change::SoundsOnce
            | Change::Nothing => None,
        }
    }

    /// Whether the two differ at most in their route.
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Setup(_), Self::Setup(_)) => true,
            (Self::Stream(own), Self::Stream(other)) => own.as_str() == other.as_str(),
            _ => self == other,
        }
    }

    /// What to do when its statement is deleted. A setting stays as it is.
    pub fn undo(self) -> Option<Action> {
        match self {
            Self::Stream(stream) => Some(Action::Stop(stream)),
            Self::Solo(stream) => Some(Action::Solo(stream, false)),
            Self::Mute(stream) => Some(Action::Mute(stream, false)),
            Self::Graph(purpose, name) => Some(Action::Undefine(purpose, name)),
            Self::All => Some(Action::All(None)),
            Self::Section(section) => Some(Action::Mix(section, None)),
            Self::Setup(_) | Self::Tempo | Self::Nudge | Self::Input(_) => None,
        }
    }
}

/// What an action does to the slots.
#[derive(Clone, PartialEq, Eq)]
pub enum Change {
    /// Its statement decides this slot from now on.
    Takes(Slot),
    /// No statement decides this slot any more.
    Releases(Slot),
    /// It releases every solo.
    EndsSolos,
    /// It releases every mute.
    EndsMutes,
    /// It silences every stream.
    Hushes,
    /// It plays something that ends by itself, and takes no slot.
    SoundsOnce,
    /// It has no bearing on any slot.
    Nothing,
}

impl Change {
    /// What this action does.
    pub fn of(action: &Action) -> Self {
        match action {
            Action::Play { .. } if is_once(action) => Self::SoundsOnce,
            Action::Once { .. } | Action::Overlay { .. } => Self::SoundsOnce,
            Action::Play { stream, .. } => Self::Takes(Slot::Stream(stream.clone())),
            Action::Leave { stream, .. } | Action::Stop(stream) => {
                Self::Releases(Slot::Stream(stream.clone()))
            }
            Action::Solo(stream, true) => Self::Takes(Slot::Solo(stream.clone())),
            Action::Solo(stream, false) => Self::Releases(Slot::Solo(stream.clone())),
            Action::Mute(stream, true) => Self::Takes(Slot::Mute(stream.clone())),
            Action::Mute(stream, false) => Self::Releases(Slot::Mute(stream.clone())),
            Action::All(_) => Self::Takes(Slot::All),
            Action::Mix(section, Some(_)) => Self::Takes(Slot::Section(*section)),
            Action::Mix(section, None) => Self::Releases(Slot::Section(*section)),
            Action::SetCps(_) => Self::Takes(Slot::Tempo),
            Action::NudgeAll(_) => Self::Takes(Slot::Nudge),
            Action::SetInput(name, _) => Self::Takes(Slot::Input(name.clone())),
            Action::Connect(setup) => Self::Takes(Slot::Setup(setup.route.clone())),
            Action::Define { graph, .. } => {
                Self::Takes(Slot::Graph(graph.purpose, (*graph.name).into()))
            }
            Action::Undefine(purpose, name) => Self::Releases(Slot::Graph(*purpose, name.clone())),
            Action::UnsoloAll => Self::EndsSolos,
            Action::UnmuteAll => Self::EndsMutes,
            Action::Hush | Action::Panic => Self::Hushes,
            Action::SetCycle(_)
            | Action::Link(_)
            | Action::Rig(_)
            | Action::OrderEffects(_)
            | Action::CutSounds
            | Action::EndNotes
            | Action::Volume(_)
            | Action::Fader(..)
            | Action::List
            | Action::Print(_)
            | Action::Draw { .. } => Self::Nothing,
        }
    }
}

/// The earliest time at which an action counts when it is a statement by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// Even in a boot file: it sets up a connection, an instrument or an effect.
    Boot,
    /// When a piece is loaded: it is a stream's pattern or a setting.
    Load,
    /// Only when it is newly typed: it is a one-off command, which its author fires by hand.
    ByHand,
}

impl Timing {
    /// When this action counts.
    pub fn of(action: &Action) -> Self {
        match action {
            Action::Connect(_)
            | Action::Link(_)
            | Action::Define { .. }
            | Action::Undefine(..)
            | Action::Rig(_)
            | Action::OrderEffects(_) => Self::Boot,
            Action::Play { .. } if is_once(action) => Self::ByHand,
            Action::Play { .. }
            | Action::Mix(..)
            | Action::SetCps(_)
            | Action::NudgeAll(_)
            | Action::SetInput(..) => Self::Load,
            Action::Leave { .. }
            | Action::Once { .. }
            | Action::Overlay { .. }
            | Action::Stop(_)
            | Action::Hush
            | Action::Panic
            | Action::Solo(..)
            | Action::UnsoloAll
            | Action::Mute(..)
            | Action::UnmuteAll
            | Action::All(_)
            | Action::SetCycle(_)
            | Action::CutSounds
            | Action::EndNotes
            | Action::Volume(_)
            | Action::Fader(..)
            | Action::List
            | Action::Print(_)
            | Action::Draw { .. } => Self::ByHand,
        }
    }
}

/// The stream that carries a route's `once`, since [`Action::Once`] goes to the built-in engine.
pub const ONCE: &str = "(once)";

/// Whether an action plays one cycle, on whichever route.
pub fn is_once(action: &Action) -> bool {
    matches!(action, Action::Once { .. })
        || matches!(action, Action::Play { stream, .. } if stream.route().is_some() && stream.as_str() == ONCE)
}

/// Whether an action gives a stream a pattern to go on playing.
pub fn plays(action: &Action) -> bool {
    matches!(Change::of(action), Change::Takes(Slot::Stream(_)))
}

/// Whether an action is a one-off command: neither a stream's pattern nor a setting.
pub fn is_one_off(action: &Action) -> bool {
    Timing::of(action) == Timing::ByHand
}
