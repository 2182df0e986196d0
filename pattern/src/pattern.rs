//! The pattern type: how one is made and queried. Its functions are in `library`.
//!
//! Many generic functions that build patterns are `#[inline(never)]`. An optimised build then
//! compiles each for a type once, with all of its queries, and not again in every crate that uses it.

mod app;
mod argument;
mod bind;
mod control_value;
mod events;
mod fork;
mod slices;
mod state;
mod teardown;

use std::fmt;
use std::sync::Arc as Shared;

pub use app::Structure;
pub use bind::Join;
pub use control_value::{ControlValue, Note, Stateful};
pub use state::{Inputs, State};

use crate::memory::Charge;
use crate::wanted::Wanted;
use crate::{Arc, Context, Error, Event, Result, Time, budget};

/// What a pattern can hold. Every type that qualifies has this trait.
pub trait PatternValue: Clone + Send + Sync + 'static {}

impl<T: Clone + Send + Sync + 'static> PatternValue for T {}

/// Where a query puts its events, one at a time. An error from it ends the query.
pub type Sink<'a, T> = dyn FnMut(Event<T>) -> Result + 'a;

type Query<T> = dyn Fn(&Arc, &State<'_>, &mut Sink<'_, T>) -> Result + Send + Sync;

/// A function from an arc of time to the events in it. Immutable, and cheap to clone.
///
/// Building a pattern never fails: a function that is given something impossible returns a pattern
/// whose query fails.
pub struct Pattern<T: 'static>(Shared<Node<T>>);

#[derive(Clone)]
struct Node<T: 'static> {
    /// Empty only while the node is dropped.
    query: Option<Shared<Query<T>>>,
    steps: Option<Time>,
    pure_value: Option<T>,
    known: Known<T>,
    /// Whether the query is told what is [`Wanted`].
    is_selective: bool,
    _charge: Option<Charge>,
}

/// What is known of a query without running it, so that functions can take short cuts.
#[derive(Clone)]
pub(crate) enum Known<T: 'static> {
    Nothing,
    /// No events.
    Silent,
    /// One event a cycle.
    Pure(T, Context),
    /// Discrete events, the same however time is sliced, whose values are looked up in a list.
    /// Mini-notation is such a table, which lets `map` do its work once, on the list.
    Table(Pattern<usize>, Shared<[T]>),
}

impl<T: PatternValue> Pattern<T> {
    /// A pattern from its query, which is handed the arc, the state and a sink for its events.
    ///
    /// A query asks other patterns with [`run`](Self::run), and pays the [`budget`] for any loop
    /// of its own.
    ///
    /// ```
    /// use tidal_pattern::{Arc, Event, Pattern};
    ///
    /// let clock = Pattern::new(|arc, _, sink| sink(Event::new(None, arc.clone(), arc.start.to_f64())));
    /// assert_eq!(clock.query(Arc::new(3, 4))?[0].value, 3.0);
    /// # Ok::<(), tidal_pattern::Error>(())
    /// ```
    pub fn new(
        query: impl Fn(&Arc, &State<'_>, &mut Sink<'_, T>) -> Result + Send + Sync + 'static,
    ) -> Pattern<T> {
        Pattern::from_query(Shared::new(query))
    }

    #[inline(never)]
    fn from_query(query: Shared<Query<T>>) -> Pattern<T> {
        budget::charge(4);
        let node = Node {
            query: Some(query),
            steps: None,
            pure_value: None,
            known: Known::Nothing,
            is_selective: false,
            _charge: Charge::for_pattern(),
        };
        Pattern(Shared::new(node))
    }

    /// No events, in one step.
    #[inline(never)]
    pub fn silence() -> Pattern<T> {
        Pattern::new(|_, _, _| Ok(())).edit(|node| {
            node.steps = Some(Time::ONE);
            node.known = Known::Silent;
        })
    }

    /// No events, in no steps.
    pub fn nothing() -> Pattern<T> {
        Pattern::silence().with_steps(Some(Time::ZERO))
    }

    /// A pattern whose every query fails with `error`.
    #[inline(never)]
    pub fn fail(error: Error) -> Pattern<T> {
        Pattern::new(move |_, _, _| Err(error.clone()))
    }

    /// `value`, once every cycle.
    pub fn pure(value: T) -> Pattern<T> {
        Pattern::written(value, Context::NONE)
    }

    #[inline(never)]
    pub(crate) fn written(value: T, context: Context) -> Pattern<T> {
        let (pure_value, known) = (
            Some(value.clone()),
            Known::Pure(value.clone(), context.clone()),
        );
        Pattern::new(move |arc, state, sink| {
            arc.for_each_cycle(|part| {
                if !state.wanted.includes_part_of_cycle(part) {
                    return Ok(());
                }
                budget::spend_on_event()?;
                sink(Event {
                    whole: Some(Arc::cycle_of(&part.start)),
                    part: part.clone(),
                    value: value.clone(),
                    context: state.context(&context),
                })
            })
        })
        .selective()
        .edit(|node| {
            node.steps = Some(Time::ONE);
            node.pure_value = pure_value;
            node.known = known;
        })
    }

    /// The events of `slots`, each with the value at its index, which must be in range.
    #[inline(never)]
    pub(crate) fn table(slots: Pattern<usize>, values: Shared<[T]>) -> Pattern<T> {
        let steps = slots.steps().cloned();
        let pure_value = slots.pure_value().map(|&slot| values[slot].clone());
        let pattern = if let Known::Pure(slot, context) = slots.known() {
            Pattern::written(values[*slot].clone(), context.clone())
        } else {
            let known = Known::Table(slots.clone(), values.clone());
            Pattern::new(move |arc, state, sink| {
                slots.run(arc, state, &mut |event| {
                    sink(event.map(|slot| values[slot].clone()))
                })
            })
            .selective()
            .edit(|node| node.known = known)
        };
        pattern.with_steps(steps).with_pure_value(pure_value)
    }

    /// The events in `arc`, with no control inputs.
    ///
    /// # Errors
    /// When the pattern fails, or takes more than its [`budget`].
    pub fn query(&self, arc: Arc) -> Result<Vec<Event<T>>> {
        let mut events = Vec::new();
        self.query_into(&arc, &mut events)?;
        Ok(events)
    }

    /// Appends the events in `arc` to `events`.
    ///
    /// # Errors
    /// As for [`query`](Self::query); `events` is then as it was.
    pub fn query_into(&self, arc: &Arc, events: &mut Vec<Event<T>>) -> Result {
        self.query_with(arc, &State::default(), events)
    }

    /// Like [`query_into`](Self::query_into), with control inputs or spans.
    ///
    /// # Errors
    /// As for [`query`](Self::query); `events` is then as it was.
    #[inline(never)]
    pub fn query_with(&self, arc: &Arc, state: &State<'_>, events: &mut Vec<Event<T>>) -> Result {
        let before = events.len();
        self.run(arc, state, &mut |event| {
            events.push(event);
            Ok(())
        })
        .inspect_err(|_| events.truncate(before))
    }

    /// Hands each event in `arc` to `sink`, in the order in which Tidal lists them.
    ///
    /// # Errors
    /// As for [`query`](Self::query), or the sink's own. Some events may have been handed over.
    #[inline(never)]
    pub fn run(&self, arc: &Arc, state: &State<'_>, sink: &mut Sink<'_, T>) -> Result {
        // The rare cases are functions of their own, so that the usual one saves few registers.
        if !self.0.is_selective && state.wanted != Wanted::All {
            return self.run_in_full(arc, state, sink);
        }
        let level = state.meter.and_then(budget::Meter::enter_if_plain);
        match (level, &self.0.query) {
            (Some(_level), Some(query)) => query(arc, state, sink),
            (Some(_), None) => Ok(()),
            (None, _) => self.run_with_checks(arc, state, sink),
        }
    }

    #[inline(never)]
    fn run_in_full(&self, arc: &Arc, state: &State<'_>, sink: &mut Sink<'_, T>) -> Result {
        self.run(arc, &state.in_full(), sink)
    }

    /// Runs the outermost level, one at which the stack is checked, or one that passes a limit.
    #[inline(never)]
    fn run_with_checks(&self, arc: &Arc, state: &State<'_>, sink: &mut Sink<'_, T>) -> Result {
        if budget::remaining().is_none() {
            return budget::or_default(|| self.run(arc, state, sink));
        }
        if state.meter.is_none() {
            return budget::with_meter(|meter| self.run(arc, &state.with_meter(meter), sink));
        }
        let level = budget::Level::enter()?;
        let query = self.0.query.as_ref();
        query.map_or(Ok(()), |query| {
            level.run_with_stack(&mut || query(arc, state, sink))
        })
    }

    /// How many steps a cycle has, where that is known. The stepwise functions go by it.
    pub fn steps(&self) -> Option<&Time> {
        self.0.steps.as_ref()
    }

    /// The value that Tidal takes this pattern to be when it is the argument of a function.
    ///
    /// As in Tidal, it survives changes of time and filters, so it does not promise one event a
    /// cycle.
    pub fn pure_value(&self) -> Option<&T> {
        self.0.pure_value.as_ref()
    }

    /// The same events, counted as `steps` steps.
    #[must_use]
    #[inline(never)]
    pub fn with_steps(self, steps: Option<Time>) -> Pattern<T> {
        if self.0.steps == steps {
            self
        } else {
            self.edit(|node| node.steps = steps)
        }
    }

    /// The same events, with another [`pure_value`](Self::pure_value).
    #[must_use]
    #[inline(never)]
    pub fn with_pure_value(self, value: Option<T>) -> Pattern<T> {
        self.edit(|node| node.pure_value = value)
    }

    /// The same events, with the steps of `other`.
    #[must_use]
    pub fn with_steps_of<U: PatternValue>(self, other: &Pattern<U>) -> Pattern<T> {
        self.with_steps(other.steps().cloned())
    }

    /// A new query around this pattern, which keeps its steps and its pure value.
    pub fn wrap(
        &self,
        query: impl Fn(&Pattern<T>, &Arc, &State<'_>, &mut Sink<'_, T>) -> Result
        + Send
        + Sync
        + 'static,
    ) -> Pattern<T> {
        let inner = self.clone();
        Pattern::new(move |arc, state, sink| query(&inner, arc, state, sink)).with_metadata_of(self)
    }

    /// Tells this pattern's own query, which must have just been made, what is [`Wanted`]. It may
    /// hand that to a pattern only if an unwanted event of that pattern can yield no wanted one.
    #[inline(never)]
    pub(crate) fn selective(self) -> Pattern<T> {
        self.edit(|node| node.is_selective = true)
    }

    #[inline(never)]
    pub(crate) fn with_metadata_of(self, other: &Pattern<T>) -> Pattern<T> {
        self.with_steps_of(other)
            .with_pure_value(other.pure_value().cloned())
    }

    pub(crate) fn known(&self) -> &Known<T> {
        &self.0.known
    }

    fn edit(mut self, change: impl FnOnce(&mut Node<T>)) -> Pattern<T> {
        change(Shared::make_mut(&mut self.0));
        self
    }
}

impl<T> Clone for Pattern<T> {
    fn clone(&self) -> Pattern<T> {
        Pattern(self.0.clone())
    }
}

impl<T> fmt::Debug for Pattern<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pattern")
            .field("steps", &self.0.steps)
            .finish_non_exhaustive()
    }
}

impl<T: PatternValue> From<T> for Pattern<T> {
    fn from(value: T) -> Pattern<T> {
        Pattern::pure(value)
    }
}

impl From<i64> for Pattern<Time> {
    fn from(cycles: i64) -> Pattern<Time> {
        Pattern::pure(cycles.into())
    }
}
