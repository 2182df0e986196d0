//! Keeping a rhythm, and moving values through it.

use std::cmp::Ordering;

use crate::{Arc, Event, Join, Pattern, PatternValue, Result, Time, budget};

/// Joins each event to the first later one that continues it. As in Tidal, only pairs are joined.
fn join_fragments<T>(events: &mut Vec<Event<T>>, same: &dyn Fn(&T, &T) -> Result<bool>) -> Result {
    let mut index = 0;
    while let Some(event) = events.get(index) {
        index += 1;
        if event.whole.as_ref() == Some(&event.part) {
            continue;
        }
        budget::spend((events.len() - index) as u64)?;
        for (later, other) in events.iter().enumerate().skip(index) {
            let touches =
                event.part.stop == other.part.start || other.part.stop == event.part.start;
            if touches && event.whole == other.whole && same(&event.value, &other.value)? {
                events[index - 1].part = event.part.hull(&other.part);
                events.remove(later);
                break;
            }
        }
    }
    Ok(())
}

/// The place in a list of `length` that each index stands for, `per_cycle` further on each cycle.
fn moving_places(indices: &Pattern<i64>, per_cycle: i64, length: usize) -> Pattern<usize> {
    let place = move |index: i64, cycle: Time| {
        (Time::from(index) + cycle * Time::from(per_cycle))
            .cycle_div_mod(length as i64)
            .1 as usize
    };
    let pure_value = indices.pure_value().map(|&index| place(index, Time::ZERO));
    indices
        .filter_map_events(move |event| {
            let cycle = event.part.start.sam();
            Ok(Some(event.map(|index| place(index, cycle))))
        })
        .with_pure_value(pure_value)
}

impl Pattern<i64> {
    /// Looks each number up in `values`, from a start that moves on by `per_cycle` each cycle.
    pub fn fit<T: PatternValue>(
        &self,
        per_cycle: impl Into<Pattern<i64>>,
        values: Vec<T>,
    ) -> Pattern<T> {
        let (indices, length) = (self.clone(), values.len());
        if length == 0 {
            return Pattern::silence();
        }
        per_cycle
            .into()
            .patternify(move |per_cycle| moving_places(&indices, per_cycle, length))
            .map(move |place| values[place].clone())
    }
}

impl<T: PatternValue> Pattern<T> {
    /// Gives each event of a cycle the value of the one `places` after it. `same` tells whether
    /// two values are equal, so that fragments of one event count once.
    ///
    /// As in Tidal, the events are ordered by where they were written, and only then by time.
    pub fn rot(
        &self,
        places: impl Into<Pattern<i64>>,
        same: fn(&T, &T) -> Result<bool>,
    ) -> Pattern<T> {
        self.rot_by(places, move |a, b| {
            Ok(same(a, b)?.then_some(Ordering::Equal))
        })
    }

    /// Like [`rot`](Self::rot) for values that have an order, by which Tidal ranks the events that
    /// have the same place and time.
    pub fn rot_by(
        &self,
        places: impl Into<Pattern<i64>>,
        compare: impl Fn(&T, &T) -> Result<Option<Ordering>> + Copy + Send + Sync + 'static,
    ) -> Pattern<T> {
        let same = move |a: &T, b: &T| Ok(compare(a, b)? == Some(Ordering::Equal));
        self.vary(&places.into(), move |pattern, places| {
            pattern.wrap(move |inner, arc, state, sink| {
                arc.for_each_cycle(|piece| {
                    let mut events = Vec::new();
                    inner.query_with(
                        &Arc::cycle_of(&piece.start),
                        &state.with_spans(true).anchored(),
                        &mut events,
                    )?;
                    join_fragments(&mut events, &same)?;
                    let order = as_written(&events, &compare)?;
                    // Tidal does not rotate back by more than there are events.
                    let shift = if places < 0 {
                        (places + order.len() as i64).max(0)
                    } else {
                        places
                    } as usize;
                    for (rank, &index) in order.iter().enumerate() {
                        let Event {
                            whole,
                            part,
                            context,
                            ..
                        } = &events[index];
                        if let Some(part) = part.intersect(piece) {
                            sink(Event {
                                whole: whole.clone(),
                                part,
                                value: events[order[(rank + shift) % order.len()]].value.clone(),
                                context: state.context(context),
                            })?;
                        }
                    }
                    Ok(())
                })
            })
        })
    }

    /// Cuts the pattern, sped up by `rate`, into `count` pieces where `from` numbers them, and
    /// plays the pieces that `to` names (`fit'`).
    pub fn refit(
        &self,
        rate: &Pattern<Time>,
        count: i64,
        from: &Pattern<i64>,
        to: &Pattern<i64>,
    ) -> Pattern<T> {
        if count <= 0 {
            return Pattern::silence();
        }
        let (source, from) = (self.fast(rate.clone()), from.fast(rate.clone()));
        to.bind(Join::Squeeze, move |index| {
            source
                .mask(&from.map(move |number| number == index.rem_euclid(count)))
                .stretch()
        })
    }
}

type Compare<'a, T> = dyn Fn(&T, &T) -> Result<Option<Ordering>> + 'a;

/// The indices of `events`, by where they were written, then by time, and then by value.
fn as_written<T>(events: &[Event<T>], compare: &Compare<'_, T>) -> Result<Vec<usize>> {
    let keys: Vec<_> = (events.iter())
        .map(|event| (event.context.rank(), &event.whole, &event.part))
        .collect();
    let mut order: Vec<usize> = (0..events.len()).collect();
    order.sort_by_key(|&index| &keys[index]);
    // By insertion, since `compare` may fail, and need not be a total order.
    for tied in order.chunk_by_mut(|&a, &b| keys[a] == keys[b]) {
        for next in 1..tied.len() {
            for at in (0..next).rev() {
                budget::spend(1)?;
                let [before, after] = [at, at + 1].map(|at| &events[tied[at]].value);
                if compare(before, after)? != Some(Ordering::Greater) {
                    break;
                }
                tied.swap(at, at + 1);
            }
        }
    }
    Ok(order)
}
