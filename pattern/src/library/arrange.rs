//! Building a piece from named or numbered patterns, and choosing among them.

use super::{cat, stack};
use crate::error::ValueError;
use crate::{Arc, ArcStr, Error, Event, Join, Pattern, PatternValue, Result, Time};

/// A function that changes a pattern, such as an effect of [`ur`].
pub type Change<T> = Box<dyn Fn(Pattern<T>) -> Pattern<T> + Send + Sync>;

fn look_up<'a, V>(table: &'a [(ArcStr, V)], name: &str) -> Option<&'a V> {
    table
        .iter()
        .find(|(known, _)| known == name)
        .map(|(_, value)| value)
}

/// Plays each pattern during its arc, from its own cycle 0 on (`seqP`).
pub fn seq_p<T: PatternValue>(sections: Vec<(Arc, Pattern<T>)>) -> Pattern<T> {
    let end = sections.iter().map(|(span, _)| span.stop.clone()).max();
    stack(sections.into_iter().map(|(span, pattern)| {
        let pattern = pattern.early_by(-span.start.sam());
        Pattern::new(move |arc, state, sink| {
            span.intersect(arc)
                .map_or(Ok(()), |during| pattern.run(&during, state, sink))
        })
    }))
    .arranged_until(end.unwrap_or(Time::ZERO))
}

/// Like [`seq_p`], looped from the first start to the last stop (`seqPLoop`).
pub fn seq_p_loop<T: PatternValue>(sections: Vec<(Arc, Pattern<T>)>) -> Pattern<T> {
    let spans = sections.iter().map(|(span, _)| span.clone());
    let all = spans.reduce(|a, b| a.hull(&b)).unwrap_or_default();
    seq_p(sections)
        .early_by(all.start.clone())
        .time_loop(all.duration())
        .arranged_until(all.duration())
}

/// Plays the named `parts` as `plan` says, over `cycles` cycles. `name:effect` also applies one of
/// `effects`, for which that step of the plan is one cycle.
pub fn ur<T: PatternValue>(
    cycles: Time,
    plan: &Pattern<ArcStr>,
    mut parts: Vec<(ArcStr, Pattern<T>)>,
    effects: Vec<(ArcStr, Change<T>)>,
) -> Pattern<T> {
    for (_, part) in &mut parts {
        *part = part.fast_by(cycles.clone());
    }
    let section = move |whole: &Arc, word: &str| {
        let mut names = word.split(':').filter(|name| !name.is_empty());
        let part = names.next().and_then(|name| look_up(&parts, name));
        let part = part.cloned().unwrap_or_else(Pattern::silence);
        let Some(effect) = names.next() else {
            return part;
        };
        let changed = match look_up(&effects, effect) {
            Some(effect) => {
                effect(part.fast_by(whole.duration())).fast_by(whole.duration().recip())
            }
            None => part,
        };
        changed.split_queries().early_by(-&whole.start)
    };
    plan.join_discrete(section)
        .fast_by(cycles.recip())
        .arranged_until(cycles)
}

/// Squeezes the pattern that each name stands for into that name's event.
pub fn inhabit<T: PatternValue>(
    parts: Vec<(ArcStr, Pattern<T>)>,
    names: &Pattern<ArcStr>,
) -> Pattern<T> {
    names
        .map(move |name| {
            look_up(&parts, &name)
                .cloned()
                .unwrap_or_else(Pattern::silence)
        })
        .join(Join::Squeeze)
}

/// Squeezes the pattern with each number into that number's event. Numbers wrap round.
pub fn squeeze<T: PatternValue>(numbers: &Pattern<i64>, parts: Vec<Pattern<T>>) -> Pattern<T> {
    if parts.is_empty() {
        return Pattern::silence();
    }
    numbers
        .map(move |number| numbered(&parts, number))
        .join(Join::Squeeze)
}

/// Switches to the pattern with each number, which wraps round: `pickF`, its functions applied.
pub fn pick<T: PatternValue>(numbers: &Pattern<i64>, parts: Vec<Pattern<T>>) -> Pattern<T> {
    numbers
        .map(move |number| numbered(&parts, number))
        .join(Join::Inner)
}

/// Switches among `parts`: 0 is the first, and only 1 is the last.
pub fn select<T: PatternValue>(places: &Pattern<f64>, parts: Vec<Pattern<T>>) -> Pattern<T> {
    let last = parts.len() as f64 - 1.0;
    places.patternify(move |place| numbered(&parts, (place.clamp(0.0, 1.0) * last) as i64))
}

/// Switches among `parts`, which share 0 to 1 equally: `selectF`, its functions applied.
pub fn select_evenly<T: PatternValue>(places: &Pattern<f64>, parts: Vec<Pattern<T>>) -> Pattern<T> {
    let count = parts.len() as f64;
    pick(
        &places.map(move |place| (place.clamp(0.0, 0.999_999) * count) as i64),
        parts,
    )
}

fn numbered<T: PatternValue>(parts: &[Pattern<T>], number: i64) -> Pattern<T> {
    match number.checked_rem_euclid(parts.len() as i64) {
        Some(index) => parts[index as usize].clone(),
        None => Pattern::fail(Error::of(ValueError::NothingToChoose)),
    }
}

impl<T: PatternValue> Pattern<T> {
    /// Plays what `f` makes of each discrete event's whole and value, within that event.
    pub(super) fn join_discrete<U: PatternValue, V: ?Sized>(
        &self,
        f: impl Fn(&Arc, &V) -> Pattern<U> + Send + Sync + 'static,
    ) -> Pattern<U>
    where
        T: std::borrow::Borrow<V>,
    {
        self.filter_map_events(move |event: Event<T>| {
            let inner = event
                .whole
                .as_ref()
                .map(|whole| f(whole, event.value.borrow()));
            Ok(inner.map(|inner| event.map(|_| inner)))
        })
        .join(Join::Mix)
    }

    /// Loops the first `cycles` cycles.
    pub fn time_loop(&self, cycles: impl Into<Pattern<Time>>) -> Pattern<T> {
        let pattern = self.clone();
        let looped = move |cycles: Time| {
            let first = pattern
                .fast_by(cycles.clone())
                .wrap(|inner, arc, state, sink| {
                    arc.for_each_cycle(|piece| {
                        inner.run_early(&-piece.start.sam(), piece, state, sink)
                    })
                });
            first.fast_by(cycles.recip())
        };
        cycles.into().map(looped).join(Join::Inner)
    }

    /// Plays one cycle at each of `lengths`, in cycles, in turn.
    pub fn space_out(&self, lengths: &[Time]) -> Pattern<T> {
        let total: Time = lengths.iter().sum();
        let (rate, mut start) = (total.recip(), Time::ZERO);
        let turns = lengths.iter().map(|length| {
            let window = Arc::new(start.clone(), &start + length * &rate);
            start = window.stop.clone();
            self.compress(window)
        });
        stack(turns).fast_by(rate)
    }

    /// Over `depth` cycles, `combine`s what has built up with `f` applied once more each time.
    pub fn snowball(
        &self,
        depth: i64,
        combine: impl Fn(Pattern<T>, Pattern<T>) -> Pattern<T>,
        f: impl Fn(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        Pattern::sized(depth, |depth| {
            let stages =
                std::iter::successors(Some((self.clone(), self.clone())), |(built, changed)| {
                    let changed = f(changed.clone());
                    Some((combine(built.clone(), changed.clone()), changed))
                });
            cat(stages.take(depth).map(|(built, _)| built))
        })
    }

    /// Over `depth` cycles, applies `f` once more each time.
    pub fn soak(&self, depth: i64, f: impl Fn(Pattern<T>) -> Pattern<T>) -> Pattern<T> {
        self.snowball(depth, |_, changed| changed, f)
    }

    /// Applies `f` at the times that pass `test`, which may fail (`whenT`).
    ///
    /// Tidal tests the start of each query, which as it plays comes just before an event, though
    /// never before its cycle. That moment is tested here, however time is sliced.
    pub fn when_playing(
        &self,
        test: impl Fn(Time) -> Result<bool> + Send + Sync + 'static,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let (changed, lead) = (f(self.clone()), Time::new(1, 1 << 20));
        self.wrap(move |plain, arc, state, sink| {
            arc.for_each_cycle(|piece| {
                [(&changed, true), (plain, false)]
                    .into_iter()
                    .try_for_each(|(side, wanted)| {
                        side.run(piece, state, &mut |event| {
                            // By the whole, so that all of an event's fragments in a cycle fare alike.
                            let onset = &event.whole_or_part().start;
                            let moment = (onset - &lead).max(piece.start.sam());
                            if test(moment)? == wanted {
                                sink(event)
                            } else {
                                Ok(())
                            }
                        })
                    })
            })
        })
    }

    /// Applies `f` once for each of `periods` that divides the cycle's number.
    pub fn fold_every(&self, periods: &[i64], f: impl Fn(Pattern<T>) -> Pattern<T>) -> Pattern<T> {
        let periods = periods.iter().filter(|&&period| period != 0);
        periods.rfold(self.clone(), |pattern, &period| {
            let period = Time::from(period);
            pattern.in_cycles(f(pattern.clone()), move |sam| {
                Ok((sam / &period).is_integer())
            })
        })
    }
}
