//! What a query returns.

use crate::{Arc, Context, Time};

/// A value that is active for some time.
#[derive(Clone, Debug, PartialEq)]
pub struct Event<T> {
    /// The full extent of the event; `None` for a sample of a continuous signal.
    pub whole: Option<Arc>,
    /// The piece of it that this event stands for.
    pub part: Arc,
    /// What happens.
    pub value: T,
    /// Where it was written, if the query asked.
    pub context: Context,
}

impl<T> Event<T> {
    /// An event that was not written anywhere.
    #[inline]
    pub fn new(whole: Option<Arc>, part: Arc, value: T) -> Event<T> {
        Event {
            whole,
            part,
            value,
            context: Context::NONE,
        }
    }

    /// The whole, or the part where there is no whole.
    #[inline]
    pub fn whole_or_part(&self) -> &Arc {
        self.whole.as_ref().unwrap_or(&self.part)
    }

    /// Whether the part begins where the whole does: only such an event starts a sound.
    #[inline]
    pub fn has_onset(&self) -> bool {
        self.whole
            .as_ref()
            .is_some_and(|whole| whole.start == self.part.start)
    }

    /// Whether the event has a whole (Tidal's `isDigital`).
    #[inline]
    pub fn is_discrete(&self) -> bool {
        self.whole.is_some()
    }

    /// The same event with `f` applied to its value.
    #[inline]
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Event<U> {
        Event {
            whole: self.whole,
            part: self.part,
            value: f(self.value),
            context: self.context,
        }
    }

    /// The event without its value, and the value.
    #[inline]
    pub fn take_value(self) -> (Event<()>, T) {
        let Event {
            whole,
            part,
            value,
            context,
        } = self;
        (
            Event {
                whole,
                part,
                value: (),
                context,
            },
            value,
        )
    }

    /// The same event with `f` applied to its whole and its part.
    #[inline]
    pub fn map_arcs(mut self, f: impl Fn(&Arc) -> Arc) -> Event<T> {
        let part = f(&self.part);
        if let Some(whole) = &mut self.whole {
            *whole = if *whole == self.part {
                part.clone()
            } else {
                f(whole)
            };
        }
        self.part = part;
        self
    }

    /// The same event with `f` applied to each of its times.
    #[inline]
    pub fn map_times(self, f: impl Fn(&Time) -> Time) -> Event<T> {
        self.map_arcs(|arc| arc.map(&f))
    }
}
