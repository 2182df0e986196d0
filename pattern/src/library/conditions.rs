//! Applying a function only in some cycles, at some times, or to some events.

use super::sequence::{count_up, in_turn};
use super::{fastcat, stack};
use crate::error::{LimitError, ValueError};
use crate::{Arc, ControlPattern, Error, Event, Join, Pattern, PatternValue, Result, Time};

impl<T: PatternValue> Pattern<T> {
    /// Applies `f` in the cycles whose number passes `test`, which may fail.
    pub fn when(
        &self,
        test: impl Fn(i64) -> Result<bool> + Send + Sync + 'static,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        self.in_cycles(f(self.clone()), move |sam| {
            test(
                sam.to_i64()
                    .ok_or_else(|| Error::of(LimitError::CycleTooFarToNumber))?,
            )
        })
    }

    /// Plays `changed` instead in the cycles whose start passes `test`.
    pub(super) fn in_cycles(
        &self,
        changed: Pattern<T>,
        test: impl Fn(&Time) -> Result<bool> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.wrap(move |plain, arc, state, sink| {
            arc.for_each_cycle(|piece| {
                let playing = if test(&piece.start.sam())? {
                    &changed
                } else {
                    plain
                };
                playing.run(piece, state, sink)
            })
        })
        .selective()
    }

    /// Applies `f` in the first of every `period` cycles; never if that is 0.
    pub fn every(
        &self,
        period: impl Into<Pattern<i64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let (plain, changed) = (self.clone(), f(self.clone()));
        period
            .into()
            .map(move |period| plain.periodically(&changed, period, 0))
            .join(Join::Inner)
    }

    /// Applies `f` in cycle number `offset` of every `period` (`every'`).
    pub fn every_from(
        &self,
        period: impl Into<Pattern<i64>>,
        offset: impl Into<Pattern<i64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let (plain, changed, offset) = (self.clone(), f(self.clone()), offset.into());
        let with_period = move |period| {
            let (plain, changed) = (plain.clone(), changed.clone());
            offset
                .map(move |offset| plain.periodically(&changed, period, offset))
                .join(Join::Mix)
        };
        period.into().map(with_period).join(Join::Mix)
    }

    fn periodically(&self, changed: &Pattern<T>, period: i64, offset: i64) -> Pattern<T> {
        if period == 0 {
            return self.clone();
        }
        let (period, offset) = (Time::from(period), Some(Time::from(offset)));
        self.in_cycles(changed.clone(), move |sam| {
            Ok(sam.checked_mod(&period) == offset)
        })
    }

    /// Applies `f` from `from` cycles into every `period` cycles until that period ends.
    pub fn whenmod(
        &self,
        period: impl Into<Pattern<Time>>,
        from: impl Into<Pattern<Time>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let (plain, changed) = (self.clone(), f(self.clone()));
        let times = period.into().zip(&from.into());
        times
            .map(move |(period, from)| plain.late_in_period(changed.clone(), period, from))
            .join(Join::Inner)
    }

    fn late_in_period(&self, changed: Pattern<T>, period: Time, from: Time) -> Pattern<T> {
        if period.is_zero() {
            return Pattern::fail(Error::of(ValueError::ZeroArgument {
                function: "whenmod",
                argument: "a period",
            }));
        }
        if period.is_integer() && from.is_integer() {
            return self.in_cycles(changed, move |sam| {
                Ok(sam.checked_mod(&period).is_some_and(|phase| phase >= from))
            });
        }
        // Tidal tests only the start of each query. Cutting the query wherever the answer changes
        // makes the events the same however time is sliced.
        let length = period.abs();
        let from = if period.is_negative() {
            from + &length
        } else {
            from
        };
        self.wrap(move |plain, arc, state, sink| {
            let mut start = arc.start.clone();
            loop {
                let phase = start.checked_mod(&length).unwrap_or_default();
                let (playing, until) = if phase >= from {
                    (&changed, &length)
                } else {
                    (plain, (&from).min(&length))
                };
                let piece = Arc::new(start.clone(), (start + until - phase).min(arc.stop.clone()));
                piece.for_each_cycle(|piece| playing.run(piece, state, sink))?;
                if piece.stop == arc.stop {
                    return Ok(());
                }
                start = piece.stop;
            }
        })
        .selective()
    }

    /// Applies `f` to the events that begin at a time that passes `test`, which may fail (`whenT`).
    ///
    /// Tidal tests the start of each query instead, so its events depend on how time is sliced.
    pub fn when_time(
        &self,
        test: impl Fn(&Time) -> Result<bool> + Send + Sync + 'static,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let passes =
            std::sync::Arc::new(move |event: &Event<T>| test(&event.whole_or_part().start));
        self.fork(|forked| {
            let fails = passes.clone();
            stack([
                f(forked.whole()).try_filter_events(move |event| passes(event)),
                forked
                    .whole()
                    .try_filter_events(move |event| Ok(!fails(event)?)),
            ])
        })
    }

    /// Applies `f` to the events that begin in the `window` of each cycle.
    pub fn within(&self, window: Arc, f: impl FnOnce(Pattern<T>) -> Pattern<T>) -> Pattern<T> {
        self.when_time(move |time| Ok(window.contains(&time.cycle_pos())), f)
    }

    /// Like [`within`](Self::within), but `f` sees the `window` as a whole cycle (`within'`).
    pub fn within_zoomed(
        &self,
        window: Arc,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        self.within(window.clone(), |pattern| {
            f(pattern.zoom(window.clone())).compress(window)
        })
    }

    /// Applies `f` to the next of `count` parts in each cycle; below zero, going backwards.
    ///
    /// As in Tidal, going forwards plays each cycle of the pattern `count` times.
    pub fn chunk(
        &self,
        count: impl Into<Pattern<i64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        self.fork(|forked| {
            let (plain, changed) = (forked.whole(), f(forked.whole()));
            count
                .into()
                .map(move |count| plain.in_chunks(&changed, count))
                .join(Join::Inner)
        })
    }

    fn in_chunks(&self, changed: &Pattern<T>, count: i64) -> Pattern<T> {
        let (plain, changed, parts) = (self.clone(), changed.clone(), count.saturating_abs());
        let with_part = move |index: i64| {
            let window = Arc::new(Time::new(index, parts), Time::new(index + 1, parts));
            let changed = changed.clone();
            plain.wrap(move |plain, arc, state, sink| {
                [(&changed, true), (plain, false)]
                    .into_iter()
                    .try_for_each(|(playing, inside)| {
                        playing.run(arc, state, &mut |event| {
                            if window.contains(&event.whole_or_part().start.cycle_pos()) == inside {
                                sink(event)?;
                            }
                            Ok(())
                        })
                    })
            })
        };
        if count < 0 {
            return count_up(parts).rev().slow(parts).bind(Join::Mix, with_part);
        }
        in_turn(count, move |index, arc, state, sink| {
            with_part(index).run(arc, state, sink)
        })
    }

    /// Squeezes every other cycle into its middle half, like a breakbeat.
    pub fn brak(&self) -> Pattern<T> {
        let squeezed = fastcat([self.clone(), Pattern::silence()]).early_by(Time::new(-1, 4));
        self.in_cycles(squeezed, |sam| Ok(sam.cycle_div_mod(2).1 == 1))
    }
}

impl ControlPattern {
    /// Applies `matching` to the events that have all the controls of `test` at their onset, and
    /// `others` to the rest.
    pub fn contrast(
        &self,
        matching: impl FnOnce(ControlPattern) -> ControlPattern,
        others: impl FnOnce(ControlPattern) -> ControlPattern,
        test: &ControlPattern,
    ) -> ControlPattern {
        self.contrast_by(
            |controls, wanted| Ok(controls.includes(wanted)),
            matching,
            others,
            test,
        )
    }

    /// Like [`contrast`](Self::contrast), for the events that `fit` some value of `test`.
    pub fn contrast_by<W: PatternValue, U: PatternValue>(
        &self,
        fit: impl Fn(&crate::ControlMap, &W) -> crate::Result<bool> + Send + Sync + 'static,
        matching: impl FnOnce(ControlPattern) -> Pattern<U>,
        others: impl FnOnce(ControlPattern) -> Pattern<U>,
        test: &Pattern<W>,
    ) -> Pattern<U> {
        let (pattern, wanted) = (self.clone(), test.clone());
        let marked = Pattern::new(move |arc, state, sink| {
            pattern.run(arc, state, &mut |mut event| {
                let mut matches = false;
                wanted.run(
                    &Arc::instant(event.whole_or_part().start.clone()),
                    &state.about(&event),
                    &mut |wanted| {
                        matches |= fit(&event.value, &wanted.value)?;
                        event.context.merge(&wanted.context);
                        Ok(())
                    },
                )?;
                sink(event.map(|controls| (matches, controls)))
            })
        });
        marked.with_steps_of(test).fork(|forked| {
            let side = |side: bool| {
                forked
                    .branch(move |event| (event.value.0 == side).then(|| event.part.clone()))
                    .map(|(_, controls)| controls)
            };
            matching(side(true)).overlay(&others(side(false)))
        })
    }

    /// Applies `f` to the events that have all the controls of `test`.
    pub fn fix(
        &self,
        f: impl FnOnce(ControlPattern) -> ControlPattern,
        test: &ControlPattern,
    ) -> ControlPattern {
        self.contrast(f, |rest| rest, test)
    }

    /// Applies `f` to the events that lack some control of `test`.
    pub fn unfix(
        &self,
        f: impl FnOnce(ControlPattern) -> ControlPattern,
        test: &ControlPattern,
    ) -> ControlPattern {
        self.contrast(|matching| matching, f, test)
    }
}
