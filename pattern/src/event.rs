//! What a query returns.

use std::collections::VecDeque;

use crate::{Arc, Context, Result, Time, budget};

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

    /// Whether the two have one whole, and parts that touch.
    pub fn adjoins(&self, other: &Event<T>) -> bool {
        self.whole == other.whole
            && (self.part.stop == other.part.start || other.part.stop == self.part.start)
    }

    /// Joins each event to the first later one that [adjoins](Self::adjoins) it and has the `same`
    /// value (`defragParts`). As in Tidal, what has been joined is not joined again.
    ///
    /// # Errors
    /// Those of `same`, or the [`budget`]'s.
    pub fn defragment(
        events: Vec<Event<T>>,
        same: impl Fn(&T, &T) -> Result<bool>,
    ) -> Result<Vec<Event<T>>> {
        let (mut waiting, mut done) = (VecDeque::from(events), Vec::new());
        while let Some(mut event) = waiting.pop_front() {
            budget::spend(waiting.len() as u64)?;
            for (index, other) in waiting.iter().enumerate() {
                if event.adjoins(other) && same(&event.value, &other.value)? {
                    event.part = event.part.hull(&other.part);
                    waiting.remove(index);
                    break;
                }
            }
            done.push(event);
        }
        Ok(done)
    }

    /// Gathers into each event the values of the later ones that belong `together` with it.
    ///
    /// # Errors
    /// Those of `together`, or the [`budget`]'s.
    pub fn gather(
        events: Vec<Event<T>>,
        together: impl Fn(&Event<T>, &Event<T>) -> Result<bool>,
    ) -> Result<Vec<Event<Vec<T>>>> {
        let mut groups: Vec<(Event<T>, Vec<Event<T>>)> = Vec::new();
        'events: for event in events {
            for (first, others) in &mut groups {
                budget::spend(1)?;
                if together(first, &event)? {
                    others.push(event);
                    continue 'events;
                }
            }
            groups.push((event, Vec::new()));
        }
        let merge = |(first, others): (Event<T>, Vec<Event<T>>)| {
            let mut group = first.map(|value| vec![value]);
            for other in others {
                group.context.merge(&other.context);
                group.value.push(other.value);
            }
            group
        };
        Ok(groups.into_iter().map(merge).collect())
    }
}
