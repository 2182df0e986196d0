//! What evaluated code asks the scheduler to do.

use std::cmp::Ordering;
use std::fmt;

use tidal_pattern::{ArcStr, ControlPattern, Pattern};

use crate::Origin;

/// The name of a stream. `1` and `"1"` are the same one, and numbers sort as numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StreamId(ArcStr);

impl StreamId {
    /// The stream with this name; `d1` plays on `"1"`.
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }

    /// Its name.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Ord for StreamId {
    fn cmp(&self, other: &Self) -> Ordering {
        let number = |id: &Self| id.0.parse().unwrap_or(u64::MAX);
        (number(self), &self.0).cmp(&(number(other), &other.0))
    }
}

impl PartialOrd for StreamId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for StreamId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// One change to what is playing.
#[derive(Clone, Debug)]
pub enum Action {
    /// Replaces a stream's pattern.
    Play {
        /// Which stream.
        stream: StreamId,
        /// What it plays, with its orbit. It has been tried, but may still fail in a later cycle.
        pattern: ControlPattern,
        /// Where that was written.
        origin: Origin,
    },
    /// Stops a stream.
    Stop(StreamId),
    /// Stops every stream.
    Hush,
    /// Sets the tempo to each value in one cycle of the pattern, in cycles a second.
    SetCps(Pattern<f64>),
    /// Shows the user some text.
    Print(String),
}
