//! Flattening a pattern of patterns.

use super::{Known, Pattern, PatternValue, Sink};
use crate::{Arc, Event, Result, State, Time};

/// Where the wholes come from when each event of an outer pattern holds an inner one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// From the inner pattern: `innerJoin`.
    Inner,
    /// From the outer pattern, with the inner values at each onset: `outerJoin`.
    Outer,
    /// From where the two overlap: `unwrap`, `>>=`.
    Mix,
    /// From a cycle of the inner pattern, squeezed into each outer event: `squeezeJoin`.
    Squeeze,
}

impl<T: PatternValue> Pattern<T> {
    /// Makes a pattern of each value as a query meets it, and flattens them. The steps are kept.
    pub fn bind<U: PatternValue>(
        &self,
        join: Join,
        f: impl Fn(T) -> Pattern<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let outer = self.clone();
        Pattern::new(move |arc, state, sink| {
            let mut flatten = |event: Event<T>| {
                let (event, value) = event.take_value();
                join.flatten(&event, &f(value), arc, state, sink)
            };
            // Only this join makes onsets under a signal.
            match join {
                Join::Inner => outer.run_as_argument(arc, &join.for_outer(state), &mut flatten),
                _ => outer.run(arc, &join.for_outer(state), &mut flatten),
            }
        })
        .selective()
        .with_steps_of(self)
    }

    /// Like [`bind`](Self::bind) with [`Join::Mix`], with each inner pattern played later by the
    /// `delay` of its event's onset: [`Time::cycle_pos`] for `trigJoin`, or all of it for
    /// `trigZeroJoin`. Signals have no onsets, and give nothing.
    pub fn bind_at_onsets<U: PatternValue>(
        &self,
        delay: fn(&Time) -> Time,
        f: impl Fn(T) -> Pattern<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let outer = self.clone();
        Pattern::new(move |arc, state, sink| {
            outer.run(arc, state, &mut |event| {
                let (event, value) = event.take_value();
                let Some(whole) = &event.whole else {
                    return Ok(());
                };
                let inner = f(value).rot_r(delay(&whole.start));
                inner.run(arc, state, &mut |found| {
                    Join::Mix.emit(&event, arc, found, sink)
                })
            })
        })
    }

    /// Gives `f` this pattern as its argument: the way `fast "1 2"` is made from a plain `fast`.
    /// A [pure value](Self::pure_value) is passed straight in.
    pub fn patternify<U: PatternValue>(
        &self,
        f: impl Fn(T) -> Pattern<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        match (self.pure_value(), self.known()) {
            (Some(value), _) => f(value.clone()),
            // Nothing is then made of the sample that only shows a signal to be one.
            (None, Known::Nothing) => self.bind(Join::Inner, f),
            (None, _) => self.map(f).join(Join::Inner),
        }
    }

    /// Like [`patternify`](Self::patternify), for two arguments.
    pub fn patternify2<U: PatternValue, V: PatternValue>(
        &self,
        second: &Pattern<U>,
        f: impl Fn(T, U) -> Pattern<V> + Send + Sync + 'static,
    ) -> Pattern<V> {
        self.zip(second).patternify(move |(a, b)| f(a, b))
    }
}

impl<T: PatternValue> Pattern<Pattern<T>> {
    /// Flattens a pattern of patterns. The outer pattern's steps are kept.
    #[inline(never)]
    pub fn join(&self, join: Join) -> Pattern<T> {
        match self.known().clone() {
            Known::Pure(inner, context) => Pattern::new(move |arc, state, sink| {
                arc.for_each_cycle(|part| {
                    let whole = Some(Arc::cycle_of(&part.start));
                    let event = Event {
                        whole,
                        part: part.clone(),
                        value: (),
                        context: state.context(&context),
                    };
                    join.flatten(&event, &inner, arc, state, sink)
                })
            }),
            Known::Table(slots, inner) => Pattern::new(move |arc, state, sink| {
                slots.run(arc, &join.for_outer(state), &mut |event| {
                    let (event, slot) = event.take_value();
                    join.flatten(&event, &inner[slot], arc, state, sink)
                })
            }),
            Known::Nothing | Known::Silent => self.bind(join, |inner| inner),
        }
        .selective()
        .with_steps_of(self)
    }
}

impl Join {
    /// The state for the outer pattern. Only a side that gives the wholes by itself can be selective.
    #[inline]
    fn for_outer<'a>(self, state: &State<'a>) -> State<'a> {
        if self == Join::Outer {
            *state
        } else {
            state.in_full()
        }
    }

    #[inline]
    fn for_inner<'a>(self, state: &State<'a>) -> State<'a> {
        if self == Join::Inner {
            *state
        } else {
            state.in_full()
        }
    }

    /// Makes an inner event's whole and part what this join gives, if it gives anything.
    fn fit(self, outer: &Event<()>, asked: &Arc, whole: &mut Option<Arc>, part: &mut Arc) -> bool {
        if self == Join::Outer {
            part.clone_from(&outer.part);
        }
        let by_query = matches!(self, Join::Inner | Join::Outer);
        if !part.clip(if by_query { asked } else { &outer.part }) {
            return false;
        }
        match (self, &outer.whole, &*whole) {
            (Join::Inner, ..) => {}
            (Join::Outer, own, _) => whole.clone_from(own),
            (_, Some(a), Some(b)) => match a.intersect(b) {
                None => return false,
                shared => *whole = shared,
            },
            _ => *whole = None,
        }
        true
    }

    #[inline]
    fn emit<T>(
        self,
        outer: &Event<()>,
        asked: &Arc,
        mut event: Event<T>,
        sink: &mut Sink<'_, T>,
    ) -> Result {
        if !self.fit(outer, asked, &mut event.whole, &mut event.part) {
            return Ok(());
        }
        event.context.insert(&outer.context, self == Join::Outer);
        sink(event)
    }

    /// Plays `inner` for the `outer` event, which a query of `asked` found.
    pub(super) fn flatten<T: PatternValue>(
        self,
        outer: &Event<()>,
        inner: &Pattern<T>,
        asked: &Arc,
        state: &State<'_>,
        sink: &mut Sink<'_, T>,
    ) -> Result {
        let mut emit = |event| self.emit(outer, asked, event, sink);
        let (extent, state) = (outer.whole_or_part(), &self.for_inner(state));
        match self {
            Join::Inner | Join::Mix => inner.run(&outer.part, state, &mut emit),
            Join::Outer => {
                let onset = Arc::instant(extent.start.clone());
                inner.run(&onset, &state.about(outer), &mut emit)
            }
            Join::Squeeze if extent.start >= extent.stop => Ok(()),
            Join::Squeeze => {
                // The inner pattern plays the cycle in which the outer event starts.
                let (sam, length) = (extent.start.sam(), extent.duration());
                let within = outer
                    .part
                    .map(|time| (time - &extent.start) / &length + &sam);
                inner.run(&within, state, &mut |event| {
                    emit(event.map_times(|time| (time - &sam) * &length + &extent.start))
                })
            }
        }
    }
}
