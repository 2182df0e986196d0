//! What is asked of a sound card, and what any card can do.

use std::any::Any;

use super::callback::Callback;
use super::host::Host;

/// What the user has asked for. Whatever is left open is the system's choice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wishes {
    pub(crate) host: Option<Host>,
    /// An id, or part of a name.
    pub(crate) device: Option<String>,
    /// Frames a second.
    pub(crate) rate: Option<u32>,
    /// The rate of the music so far, for a driver that has none of its own.
    pub(crate) earlier_rate: Option<u32>,
    /// Pairs of channels. Fewer than two stand for the mix.
    pub(crate) pairs: u8,
    /// The frames that an input is to give at a time.
    pub(crate) input_buffer: Option<u32>,
}

/// Why a sound card could not be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CardError {
    #[error("there is no sound card")]
    Missing,
    #[error("{0} is not running")]
    NoHost(Host),
    #[error("no sound card is called `{wanted}`{}", choices(.known))]
    Unknown { wanted: String, known: Vec<String> },
    #[error("the sound card takes only {0} samples")]
    Format(String),
    #[error("the sound card cannot be opened ({0})")]
    Refused(String),
}

fn choices(known: &[String]) -> String {
    match known {
        [] => String::new(),
        _ => format!(" (there are: {})", known.join(", ")),
    }
}

/// How a card is going to play.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) host: Host,
    pub(crate) name: String,
    /// Frames a second.
    pub(crate) rate: u32,
    /// The pairs of channels that the orbits play on, or 0 for the mix.
    pub(crate) pairs: u8,
    /// How many channels reach the output, if there are more that only have a port.
    pub(crate) connected: Option<u16>,
}

/// An output that has agreed on a layout and is not yet playing.
pub(crate) trait Card {
    fn layout(&self) -> &Layout;

    /// Starts it, with `buffer` frames at a time or else the usual number.
    fn play(
        self: Box<Self>,
        buffer: Option<u32>,
        callback: Callback,
    ) -> Result<Box<dyn Playing>, CardError>;
}

/// Keeps a card playing until it is dropped.
pub(crate) trait Playing {
    /// The frames that it takes at a time.
    fn buffer(&self) -> u32;

    /// Goes on with a buffer of `frames`, and the same callback. Gives false if it keeps its size.
    fn resize(&mut self, frames: u32) -> bool;
}

/// Keeps an input writing to its line until it is dropped.
pub(crate) struct Listening {
    pub(crate) host: Host,
    pub(crate) name: String,
    pub(super) _stream: Box<dyn Any>,
}
