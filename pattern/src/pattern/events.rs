//! Changing and filtering the events of a pattern, one by one.

use super::{Known, Pattern, PatternValue};
use crate::{Arc, Event, Result, Time, budget};

impl<T: PatternValue> Pattern<T> {
    /// Applies `f` to every value (`fmap`), keeping the steps and the pure value.
    ///
    /// For a constant or for mini-notation, `f` runs now, once for each value that is written.
    pub fn map<U: PatternValue>(&self, f: impl Fn(T) -> U + Send + Sync + 'static) -> Pattern<U> {
        self.map_boxed(Box::new(f))
    }

    /// Not generic in the function, so that it is compiled once for each pair of types.
    #[inline(never)]
    fn map_boxed<U: PatternValue>(&self, f: Box<dyn Fn(T) -> U + Send + Sync>) -> Pattern<U> {
        self.map_known(&f).unwrap_or_else(|| {
            let pure_value = self.pure_value().cloned().map(&f);
            self.filter_map_events(move |event| Ok(Some(event.map(&f))))
                .selective()
                .with_pure_value(pure_value)
        })
    }

    /// Maps a pattern whose values are all known beforehand.
    fn map_known<U: PatternValue>(&self, f: &dyn Fn(T) -> U) -> Option<Pattern<U>> {
        let mapped = match self.known() {
            Known::Nothing => return None,
            Known::Silent => Pattern::silence(),
            Known::Pure(value, context) => Pattern::written(f(value.clone()), context.clone()),
            Known::Table(slots, values) => match budget::spend(values.len() as u64) {
                Ok(()) => Pattern::table(slots.clone(), values.iter().cloned().map(f).collect()),
                Err(error) => Pattern::fail(error),
            },
        };
        let mapped = mapped.with_steps_of(self);
        Some(if self.pure_value().is_some() {
            mapped
        } else {
            mapped.with_pure_value(None)
        })
    }

    /// Like [`map`](Self::map) for a function that may fail, which fails the query that meets it.
    ///
    /// `f` runs now only on the [pure value](Self::pure_value).
    pub fn try_map<U: PatternValue>(
        &self,
        f: impl Fn(T) -> Result<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let pure_value = self.pure_value().and_then(|value| f(value.clone()).ok());
        if let (Known::Pure(_, context), Some(value)) = (self.known(), &pure_value) {
            return Pattern::written(value.clone(), context.clone()).with_steps_of(self);
        }
        self.try_filter_map(move |value| f(value).map(Some))
            .with_pure_value(pure_value)
    }

    /// Applies `f` to every value, and drops the events for which it gives `None`.
    pub fn filter_map<U: PatternValue>(
        &self,
        f: impl Fn(T) -> Option<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let pure_value = self.pure_value().cloned().and_then(&f);
        self.try_filter_map(move |value| Ok(f(value)))
            .with_pure_value(pure_value)
    }

    /// Like [`filter_map`](Self::filter_map) for a function that may fail. There is no pure value.
    pub fn try_filter_map<U: PatternValue>(
        &self,
        f: impl Fn(T) -> Result<Option<U>> + Send + Sync + 'static,
    ) -> Pattern<U> {
        self.filter_map_events(move |event| {
            let (event, value) = event.take_value();
            Ok(f(value)?.map(|value| event.map(|()| value)))
        })
        .selective()
    }

    /// Replaces or drops each event (`withEvent`, and more). The steps are kept.
    pub fn filter_map_events<U: PatternValue>(
        &self,
        f: impl Fn(Event<T>) -> Result<Option<Event<U>>> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let inner = self.clone();
        Pattern::new(move |arc, state, sink| {
            inner.run(arc, state, &mut |event| {
                f(event)?.map_or(Ok(()), &mut *sink)
            })
        })
        .with_steps_of(self)
    }

    /// Adds to the column and the line of every event's [places](crate::Context::places)
    /// (`deltaContext`). An editor uses it to say where in its text a string stands.
    #[must_use]
    #[inline(never)]
    pub fn delta_context(&self, columns: i32, lines: i32) -> Pattern<T> {
        let moved = match self.known() {
            Known::Silent => return self.clone(),
            Known::Pure(value, context) => {
                Pattern::written(value.clone(), context.clone().moved([columns, lines]))
            }
            Known::Table(slots, values) => {
                Pattern::table(slots.delta_context(columns, lines), values.clone())
            }
            Known::Nothing => self
                .filter_map_events(move |mut event| {
                    event.context = event.context.moved([columns, lines]);
                    Ok(Some(event))
                })
                .selective(),
        };
        moved.with_metadata_of(self)
    }

    /// Replaces all the events of each query at once (`withEvents`). The steps are kept.
    pub fn with_events<U: PatternValue>(
        &self,
        f: impl Fn(Vec<Event<T>>) -> Result<Vec<Event<U>>> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let inner = self.clone();
        Pattern::new(move |arc, state, sink| {
            let mut events = Vec::new();
            inner.query_with(arc, state, &mut events)?;
            f(events)?.into_iter().try_for_each(|event| {
                budget::spend_on_event()?;
                sink(event)
            })
        })
        .with_steps_of(self)
    }

    /// Keeps the events that pass `test`, which may fail.
    pub fn try_filter_events(
        &self,
        test: impl Fn(&Event<T>) -> Result<bool> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.filter_map_events(move |event| Ok(test(&event)?.then_some(event)))
            .selective()
            .with_metadata_of(self)
    }

    /// Keeps the events that pass `test`.
    pub fn filter_events(
        &self,
        test: impl Fn(&Event<T>) -> bool + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.try_filter_events(move |event| Ok(test(event)))
    }

    /// Keeps the events whose value passes `test`, which may fail.
    pub fn try_filter(
        &self,
        test: impl Fn(&T) -> Result<bool> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.try_filter_events(move |event| test(&event.value))
    }

    /// Keeps the events whose value passes `test` (`filterValues`).
    pub fn filter(&self, test: impl Fn(&T) -> bool + Send + Sync + 'static) -> Pattern<T> {
        self.filter_events(move |event| test(&event.value))
    }

    /// Keeps the events that begin at a time that passes `test`.
    pub fn filter_when(&self, test: impl Fn(&Time) -> bool + Send + Sync + 'static) -> Pattern<T> {
        self.filter_events(move |event| test(&event.whole_or_part().start))
    }

    /// Keeps the events that have their onset.
    pub fn filter_onsets(&self) -> Pattern<T> {
        self.filter_events(Event::has_onset)
    }

    /// Asks for each cycle of a query separately.
    pub fn split_queries(&self) -> Pattern<T> {
        self.wrap(|inner, arc, state, sink| {
            arc.for_each_cycle(|piece| inner.run(piece, state, sink))
        })
        .selective()
    }

    /// Changes the arc of each query before it is asked.
    pub fn with_query_arc(
        &self,
        f: impl Fn(&Arc) -> Result<Arc> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.wrap(move |inner, arc, state, sink| inner.run(&f(arc)?, state, sink))
            .selective()
    }

    /// Changes both ends of each query before it is asked.
    pub fn with_query_time(
        &self,
        f: impl Fn(&Time) -> Result<Time> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.with_query_arc(move |arc| Ok(Arc::new(f(&arc.start)?, f(&arc.stop)?)))
    }

    /// Changes the whole and the part of each event.
    pub fn with_result_arc(
        &self,
        f: impl Fn(&Arc) -> Result<Arc> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.filter_map_events(move |event| {
            let whole = event.whole.as_ref().map(&f).transpose()?;
            Ok(Some(Event {
                whole,
                part: f(&event.part)?,
                ..event
            }))
        })
        .with_metadata_of(self)
    }

    /// Changes every time in each event.
    pub fn with_result_time(
        &self,
        f: impl Fn(&Time) -> Result<Time> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.with_result_arc(move |arc| Ok(Arc::new(f(&arc.start)?, f(&arc.stop)?)))
    }
}
