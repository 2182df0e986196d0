//! Controllers and pads that work the mixer.

use tidal_action::{Action, StreamId};

/// What a MIDI controller or a pad works.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MixerControl {
    /// The volume of the whole mix. At the top of its way it changes nothing.
    Volume,
    /// The same for one stream.
    Fader(StreamId),
    /// A stream's mute. A pad turns it on and off by turns, and a controller is on in its upper half.
    Mute(StreamId),
    /// The same for its solo.
    Solo(StreamId),
    /// Tidal's `panic`.
    Panic,
}

/// What a message does to the mixer.
#[derive(Debug)]
pub(crate) enum Move {
    Act(Action),
    /// Turns a mute or a solo round.
    Toggle(MixerControl),
}

impl MixerControl {
    /// What it does when the control input of this `name` gets a `value`.
    pub(crate) fn moved(&self, name: &str, value: f64) -> Option<Move> {
        let is_pad = name.contains("key");
        let is_on = if is_pad { value > 0.0 } else { value > 0.5 };
        // Half way is 12 dB down, much as on a desk.
        let level = value.max(0.0).powi(2);
        Some(Move::Act(match self {
            Self::Volume => Action::Volume(level),
            Self::Fader(stream) => Action::Fader(stream.clone(), level),
            Self::Mute(_) | Self::Solo(_) if is_pad => {
                return is_on.then(|| Move::Toggle(self.clone()));
            }
            Self::Mute(stream) => Action::Mute(stream.clone(), is_on),
            Self::Solo(stream) => Action::Solo(stream.clone(), is_on),
            Self::Panic => is_on.then_some(Action::Panic)?,
        }))
    }
}
