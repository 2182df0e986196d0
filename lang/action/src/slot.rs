//! What a statement can have the say over, and which actions are buttons.

use tidal_action::{Action, StreamId};
use tidal_lang_core::eval::route::is_once;
use tidal_pattern::ArcStr;

/// Something that one statement at a time has the say over.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    /// The targets and settings of the setup with this route.
    Setup(Option<ArcStr>),
    Tempo,
    Nudge,
    Input(ArcStr),
    Stream(StreamId),
    Solo(StreamId),
    Mute(StreamId),
    All,
}

impl Slot {
    /// The slot that an action takes or gives up.
    pub(super) fn set_by(action: &Action) -> Option<Self> {
        Some(match action {
            _ if is_once(action) => return None,
            Action::Connect(setup) => Self::Setup(setup.route.clone()),
            Action::Play { stream, .. } | Action::Leave { stream, .. } | Action::Stop(stream) => {
                Self::Stream(stream.clone())
            }
            Action::SetCps(_) => Self::Tempo,
            Action::NudgeAll(_) => Self::Nudge,
            Action::SetInput(name, _) => Self::Input(name.clone()),
            Action::Solo(stream, _) => Self::Solo(stream.clone()),
            Action::Mute(stream, _) => Self::Mute(stream.clone()),
            Action::All(_) => Self::All,
            _ => return None,
        })
    }

    /// Whether the two differ at most in their route.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Setup(_), Self::Setup(_)) => true,
            (Self::Stream(own), Self::Stream(other)) => own.as_str() == other.as_str(),
            _ => self == other,
        }
    }

    /// What to do when its statement is deleted. A setting stays as it is.
    pub(super) fn undo(self) -> Option<Action> {
        match self {
            Self::Stream(stream) => Some(Action::Stop(stream)),
            Self::Solo(stream) => Some(Action::Solo(stream, false)),
            Self::Mute(stream) => Some(Action::Mute(stream, false)),
            Self::All => Some(Action::All(None)),
            Self::Setup(_) | Self::Tempo | Self::Nudge | Self::Input(_) => None,
        }
    }
}

/// Whether an action leaves its slot with no owner.
pub(super) fn releases(action: &Action) -> bool {
    matches!(
        action,
        Action::Stop(_) | Action::Leave { .. } | Action::Solo(_, false) | Action::Mute(_, false)
    )
}

pub(super) fn plays(action: &Action) -> bool {
    matches!(action, Action::Play { .. }) && !is_once(action)
}

/// Whether an action is there to be pressed by hand: neither a stream's pattern nor a setting.
pub(super) fn is_button(action: &Action) -> bool {
    is_once(action)
        || !matches!(
            action,
            Action::Play { .. }
                | Action::SetCps(_)
                | Action::NudgeAll(_)
                | Action::SetInput(..)
                | Action::Link(_)
                | Action::Connect(_)
        )
}
