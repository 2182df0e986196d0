//! Combining the values of two patterns where their events overlap.

use std::sync::Arc as Shared;

use super::{Join, Known, Pattern, PatternValue, Sink};
use crate::{Arc, Context, Event, Result, State, budget};

/// Which of two combined patterns gives the events their wholes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Structure {
    /// The left one: `<*`, `|+`, `#`.
    Left,
    /// The right one: `*>`, `+|`.
    Right,
    /// Both, so that a whole is where two overlap: `<*>`, `|+|`.
    Both,
    /// A cycle of the right one is squeezed into each event of the left: `<<*`, `||+`.
    Squeeze,
}

type Combine<A, B, C> = Shared<dyn Fn(A, &B) -> Result<C> + Send + Sync>;

impl<T: PatternValue> Pattern<T> {
    /// Combines this pattern's values with those of `right` that sound at the same time.
    ///
    /// ```
    /// use tidal_pattern::{Arc, Pattern, Structure};
    ///
    /// let sums = Pattern::pure(1).app(&Pattern::pure(10), Structure::Left, |a, b| a + b);
    /// assert_eq!(sums.query(Arc::new(0, 1))?[0].value, 11);
    /// # Ok::<(), tidal_pattern::Error>(())
    /// ```
    pub fn app<U: PatternValue, V: PatternValue>(
        &self,
        right: &Pattern<U>,
        structure: Structure,
        f: impl Fn(T, &U) -> V + Send + Sync + 'static,
    ) -> Pattern<V> {
        self.try_app(right, structure, move |a, b| Ok(f(a, b)))
    }

    /// Like [`app`](Self::app) for a function that may fail, which fails the query that meets it.
    /// For two constants, `f` runs now.
    pub fn try_app<U: PatternValue, V: PatternValue>(
        &self,
        right: &Pattern<U>,
        structure: Structure,
        f: impl Fn(T, &U) -> Result<V> + Send + Sync + 'static,
    ) -> Pattern<V> {
        combine(
            self,
            right,
            structure,
            Shared::new(f),
            |a, b, structure, f| in_any_structure(a, b, structure, f, false),
        )
    }

    /// [`try_app`](Self::try_app) for patterns of controls, which a [`State`] can ask to go on moving.
    pub(crate) fn try_app_controls(
        &self,
        right: &Self,
        structure: Structure,
        f: impl Fn(T, &T) -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        combine(
            self,
            right,
            structure,
            Shared::new(f),
            |a, b, structure, f| in_any_structure(a, b, structure, f, true),
        )
    }

    /// [`app`](Self::app) for [`Structure::Left`] and [`Structure::Both`] alone. The code for the
    /// other structures is then not compiled for these types, which is more than half of it.
    pub(crate) fn lead<U: PatternValue, V: PatternValue>(
        &self,
        right: &Pattern<U>,
        structure: Structure,
        f: impl Fn(T, &U) -> V + Send + Sync + 'static,
    ) -> Pattern<V> {
        self.try_lead(right, structure, move |a, b| Ok(f(a, b)))
    }

    /// Like [`lead`](Self::lead) for a function that may fail.
    pub(crate) fn try_lead<U: PatternValue, V: PatternValue>(
        &self,
        right: &Pattern<U>,
        structure: Structure,
        f: impl Fn(T, &U) -> Result<V> + Send + Sync + 'static,
    ) -> Pattern<V> {
        debug_assert!(matches!(structure, Structure::Left | Structure::Both));
        combine(
            self,
            right,
            structure,
            Shared::new(f),
            |a, b, structure, f| led_by(a, b, structure, f, false),
        )
    }

    /// Pairs of values, with the structure of both. Unlike [`app`](Self::app), it keeps a list of
    /// values known beforehand, so that what is built from each pair is built once.
    pub(crate) fn zip<U: PatternValue>(&self, right: &Pattern<U>) -> Pattern<(T, U)> {
        self.zip_in(Structure::Both, right)
    }

    /// Like [`zip`](Self::zip), with the structure of the left or of both.
    #[inline(never)]
    pub(crate) fn zip_in<U: PatternValue>(
        &self,
        structure: Structure,
        right: &Pattern<U>,
    ) -> Pattern<(T, U)> {
        let zipped = match (self.known(), right.known()) {
            (Known::Table(slots, values), Known::Pure(b, _)) => Pattern::table(
                slots.lead(&right.map(drop), structure, |slot, ()| slot),
                values.iter().map(|a| (a.clone(), b.clone())).collect(),
            ),
            (Known::Pure(a, _), Known::Table(slots, values)) => Pattern::table(
                self.map(drop).lead(slots, structure, |(), &slot| slot),
                values.iter().map(|b| (a.clone(), b.clone())).collect(),
            ),
            _ => self.lead(right, structure, |a, b| (a, b.clone())),
        };
        zipped.with_pure_value(self.pure_value().cloned().zip(right.pure_value().cloned()))
    }
}

/// Makes the query of a combination.
type Build<A, B, C> = fn(&Pattern<A>, &Pattern<B>, Structure, Combine<A, B, C>) -> Pattern<C>;

/// Takes the short cuts for silence and for constants, and leaves any other case to `build`.
#[inline(never)]
fn combine<A: PatternValue, B: PatternValue, C: PatternValue>(
    left: &Pattern<A>,
    right: &Pattern<B>,
    structure: Structure,
    f: Combine<A, B, C>,
    build: Build<A, B, C>,
) -> Pattern<C> {
    let both_steps = left.steps().zip(right.steps());
    let steps = match structure {
        Structure::Left => left.steps().cloned(),
        Structure::Right => right.steps().cloned(),
        Structure::Both => both_steps.map(|(a, b)| a.lcm(b)),
        Structure::Squeeze => both_steps.map(|(a, b)| a * b),
    };
    // `# silence` is how a layer is muted, so it must not cost what the layer does.
    if matches!(right.known(), Known::Silent) {
        return Pattern::silence().with_steps(steps);
    }
    if let (Known::Pure(a, here), Known::Pure(b, there)) = (left.known(), right.known())
        && let Ok(value) = f(a.clone(), b)
    {
        let mut context = here.clone();
        context.merge(there);
        return Pattern::written(value, context)
            .with_steps(steps)
            .with_pure_value(None);
    }
    build(left, right, structure, f).with_steps(steps)
}

#[inline(never)]
fn in_any_structure<A: PatternValue, B: PatternValue, C: PatternValue>(
    left: &Pattern<A>,
    right: &Pattern<B>,
    structure: Structure,
    f: Combine<A, B, C>,
    of_controls: bool,
) -> Pattern<C> {
    match structure {
        Structure::Left | Structure::Both => led_by(left, right, structure, f, of_controls),
        Structure::Right => led_by(
            right,
            left,
            structure,
            Shared::new(move |b, a: &A| f(a.clone(), &b)),
            of_controls,
        ),
        Structure::Squeeze => {
            let (left, right) = (left.clone(), right.clone());
            Pattern::new(move |arc, state, sink| {
                left.run(arc, state, &mut |event| {
                    let (outer, a) = event.take_value();
                    Join::Squeeze.flatten(&outer, &right, arc, state, &mut |inner| {
                        let value = f(a.clone(), &inner.value)?;
                        sink(inner.map(|_| value))
                    })
                })
            })
        }
    }
}

/// Asks `follower` about each event of `leader`. With the structure of both, the follower's wholes count too.
#[inline(never)]
fn led_by<A: PatternValue, B: PatternValue, C: PatternValue>(
    leader: &Pattern<A>,
    follower: &Pattern<B>,
    structure: Structure,
    f: Combine<A, B, C>,
    of_controls: bool,
) -> Pattern<C> {
    let leader = leader.clone();
    let led = match follower.known().clone() {
        Known::Pure(value, context) => Pattern::new(move |arc, state, sink| {
            let context = state.context(&context);
            leader.run(arc, state, &mut |event| {
                if !state.wanted.includes(&event) {
                    return Ok(());
                }
                meet_constant(event, &context, structure, &|a| f(a, &value), sink)
            })
        }),
        Known::Table(slots, values) => Pattern::new(move |arc, state, sink| {
            leader.run(arc, state, &mut |event| {
                if !state.wanted.includes(&event) {
                    return Ok(());
                }
                let asked = asked_of_table(event.whole_or_part(), &event.part);
                meet(
                    event,
                    &slots,
                    &asked,
                    state,
                    structure,
                    &|a, &slot| f(a, &values[slot]),
                    sink,
                )
            })
        }),
        Known::Nothing | Known::Silent => {
            let follower = follower.clone();
            Pattern::new(move |arc, state, sink| {
                let mut any_discrete = false;
                leader.run(arc, state, &mut |event| {
                    if !state.wanted.includes(&event) {
                        return Ok(());
                    }
                    any_discrete |= event.is_discrete();
                    let asked = match of_controls && state.controls_move {
                        true => event.part.clone(),
                        false => event.whole_or_part().clone(),
                    };
                    meet(event, &follower, &asked, state, structure, &*f, sink)
                })?;
                if structure == Structure::Both && any_discrete {
                    meet_signals(&leader, &follower, arc, state, &*f, sink)?;
                }
                Ok(())
            })
        }
    };
    // Where both give the wholes, the follower can start one in the middle of the leader's.
    if structure == Structure::Both {
        led
    } else {
        led.selective()
    }
}

/// Combines `event` with each event that `follower` has in `asked`.
fn meet<A: Clone, B: PatternValue, C>(
    event: Event<A>,
    follower: &Pattern<B>,
    asked: &Arc,
    state: &State<'_>,
    structure: Structure,
    f: &dyn Fn(A, &B) -> Result<C>,
    sink: &mut Sink<'_, C>,
) -> Result {
    let (lead, value) = event.take_value();
    let mut emit = |found: Event<B>, value: A| {
        let Event {
            whole,
            part,
            value: other,
            context,
        } = found;
        sink(Event {
            whole,
            part,
            value: f(value, &other)?,
            context,
        })
    };
    // The last match is held back, so that it can have the value itself rather than a copy.
    let mut held = None;
    follower.run(asked, &state.about(&lead), &mut |mut found| {
        if !overlap(
            &lead,
            structure == Structure::Both,
            &mut found.whole,
            &mut found.part,
        ) {
            return Ok(());
        }
        found
            .context
            .insert(&lead.context, structure != Structure::Right);
        held.replace(found)
            .map_or(Ok(()), |earlier| emit(earlier, value.clone()))
    })?;
    held.map_or(Ok(()), |last| emit(last, value))
}

/// What [`meet`] does for a follower with one event a cycle, without asking it.
fn meet_constant<A: Clone, C>(
    event: Event<A>,
    context: &Context,
    structure: Structure,
    f: &dyn Fn(A) -> Result<C>,
    sink: &mut Sink<'_, C>,
) -> Result {
    let (mut lead, value) = event.take_value();
    lead.context.insert(context, structure == Structure::Right);
    if meets_one_cycle(&lead) {
        let value = f(value)?;
        return sink(lead.map(|()| value));
    }
    cut_at_cycles(&lead, structure == Structure::Both, &mut |piece| {
        let value = f(value.clone())?;
        sink(piece.map(|()| value))
    })
}

// The geometry stands in functions that are not generic, so that it is compiled only once.

/// Makes a match's whole and part those of its meeting with `lead`, if they do meet.
fn overlap(lead: &Event<()>, both: bool, whole: &mut Option<Arc>, part: &mut Arc) -> bool {
    if !part.clip(&lead.part) {
        return false;
    }
    *whole = match (&lead.whole, &*whole) {
        (Some(a), Some(b)) if both => match a.intersect(b) {
            None => return false,
            shared => shared,
        },
        // Left to `meet_signals`.
        (Some(_), None) if both => return false,
        (leading, _) => leading.clone(),
    };
    true
}

/// A table does not depend on how it is asked, so only the overlap need be.
fn asked_of_table(extent: &Arc, part: &Arc) -> Arc {
    let shared = extent.intersect(part).filter(|shared| !shared.is_instant());
    shared.unwrap_or_else(|| extent.clone())
}

fn meets_one_cycle(lead: &Event<()>) -> bool {
    let (extent, part) = (lead.whole_or_part(), &lead.part);
    extent.start <= part.start
        && part.start < part.stop
        && part.stop <= extent.stop
        && extent.stop <= extent.start.next_sam()
}

fn cut_at_cycles(lead: &Event<()>, both: bool, sink: &mut Sink<'_, ()>) -> Result {
    let Some(overlap) = lead.whole_or_part().intersect(&lead.part) else {
        return Ok(());
    };
    overlap.for_each_cycle(|part| {
        budget::spend_on_event()?;
        let whole = match &lead.whole {
            Some(whole) if both => whole.intersect(&Arc::cycle_of(&part.start)),
            whole => whole.clone(),
        };
        sink(Event {
            whole,
            part: part.clone(),
            value: (),
            context: lead.context.clone(),
        })
    })
}

/// Discrete events on the left under a signal on the right. The result is continuous, so the signal
/// is sampled where the query starts rather than where each event does.
fn meet_signals<A: PatternValue, B: PatternValue, C>(
    left: &Pattern<A>,
    right: &Pattern<B>,
    arc: &Arc,
    state: &State<'_>,
    f: &dyn Fn(A, &B) -> Result<C>,
    sink: &mut Sink<'_, C>,
) -> Result {
    right.run(arc, state, &mut |sample| {
        if sample.is_discrete() {
            return Ok(());
        }
        left.run(
            &sample.part,
            state,
            &mut |mut event| match event.part.intersect(&sample.part) {
                Some(part) if event.is_discrete() => {
                    event.context.merge(&sample.context);
                    sink(Event {
                        whole: None,
                        part,
                        value: f(event.value, &sample.value)?,
                        context: event.context,
                    })
                }
                _ => Ok(()),
            },
        )
    })
}
