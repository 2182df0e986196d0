//! Which fragments a query is after, so that the others need not be worked out.
//!
//! Live, time is asked for in thin slices, and most fragments in them start no sound. A fragment
//! that has lost the start of its whole never gets it back from a function that only moves events,
//! cuts their parts or changes their values. Such a function is *selective*: it hands on what is
//! wanted. Any other function asks its patterns for everything, without having to say so.

use crate::{Arc, Event};

/// The events that a query must give. It may give others too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    /// Those whose part reaches the start of their whole.
    Starts,
    /// Those whose part reaches the end of their whole, which `rev` turns into onsets.
    Stops,
}

impl Wanted {
    #[inline]
    pub(crate) fn includes<T>(self, event: &Event<T>) -> bool {
        match &event.whole {
            Some(whole) => self.includes_part(whole, &event.part),
            None => self == Wanted::All,
        }
    }

    #[inline]
    pub(crate) fn includes_part(self, whole: &Arc, part: &Arc) -> bool {
        match self {
            Wanted::All => true,
            Wanted::Starts => part.start <= whole.start,
            Wanted::Stops => part.stop >= whole.stop,
        }
    }

    /// Whether `part`, which lies within one cycle, is wanted of an event that fills that cycle.
    #[inline]
    pub(crate) fn includes_part_of_cycle(self, part: &Arc) -> bool {
        match self {
            Wanted::All => true,
            Wanted::Starts => part.start.is_integer(),
            Wanted::Stops => part.stop.is_integer(),
        }
    }

    /// What is wanted of a pattern that is played backwards.
    #[inline]
    pub(crate) fn reversed(self) -> Wanted {
        match self {
            Wanted::All => Wanted::All,
            Wanted::Starts => Wanted::Stops,
            Wanted::Stops => Wanted::Starts,
        }
    }
}
