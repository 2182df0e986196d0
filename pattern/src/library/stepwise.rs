//! Functions that count in steps rather than cycles.

use super::{cat, stack, time_cat};
use crate::error::ValueError;
use crate::{Arc, Error, Event, Pattern, PatternValue, State, Time, budget};

/// Fits the patterns into a cycle with all their steps equally long (`stepcat`).
pub fn step_cat<T: PatternValue>(patterns: impl IntoIterator<Item = Pattern<T>>) -> Pattern<T> {
    let weighted = patterns
        .into_iter()
        .map(|pattern| (pattern.steps().cloned().unwrap_or(Time::ONE), pattern));
    time_cat(weighted.collect::<Vec<_>>())
}

/// [`step_cat`] of one pattern from each group in turn, until all come round together (`stepalt`).
pub fn step_alt<T: PatternValue>(groups: &[Vec<Pattern<T>>]) -> Pattern<T> {
    let rounds = groups.iter().fold(Time::ONE, |rounds, group| {
        rounds.lcm(&Time::from(group.len() as i64))
    });
    // Tidal repeats all the rounds once for each group, and so plays them that much faster.
    let size = Time::from(groups.len() as i64);
    let count = rounds * &size * &size;
    Pattern::sized(count.to_i64().unwrap_or(i64::MAX), |count| {
        step_cat((0..count).filter_map(|turn| {
            let group = &groups[turn % groups.len()];
            Some(group[(turn / groups.len()).checked_rem(group.len())?].clone())
        }))
    })
}

/// Plays a step from each pattern in turn (`stepzip`). One whose steps are unknown is left out.
pub fn step_zip<T: PatternValue>(patterns: &[Pattern<T>]) -> Pattern<T> {
    let counts = patterns.iter().filter_map(Pattern::steps).cloned();
    let Some(steps) = counts.reduce(|all, count| all.lcm(&count)) else {
        return Pattern::silence();
    };
    let counted = patterns.iter().filter(|pattern| pattern.steps().is_some());
    cat(counted.map(|pattern| pattern.pace(Time::ONE)))
        .fast_by(steps.clone())
        .with_steps(Some(steps))
}

/// Lays out the patterns that `events` hold during cycle 0, each as long as it has steps.
fn lay_out<T: PatternValue>(events: &[Event<Pattern<T>>]) -> Pattern<T> {
    let cycle = Arc::new(0, 1);
    let pieces = Arc::between_edges(events.iter().map(|event| &event.part).chain([&cycle]));
    if let Err(error) = budget::spend(pieces.len() as u64 * events.len() as u64) {
        return Pattern::fail(error);
    }
    let (mut counted_time, mut counted_steps) = (Time::ZERO, Time::ZERO);
    let mut sections = Vec::new();
    for piece in pieces {
        let sounding = events
            .iter()
            .filter(|event| piece.intersect(&event.part).is_some());
        let section = stack(sounding.map(|event| event.value.clone()));
        if let Some(steps) = section.steps() {
            counted_time += &piece.duration();
            counted_steps += steps;
        }
        sections.push((piece.duration(), section));
    }
    // A section whose steps are unknown goes at the mean pace of the others.
    let pace = counted_steps
        .checked_div(&counted_time)
        .unwrap_or(Time::ONE);
    time_cat(sections.into_iter().map(|(length, section)| {
        (
            section.steps().cloned().unwrap_or_else(|| length * &pace),
            section,
        )
    }))
}

impl<T: PatternValue> Pattern<Pattern<T>> {
    /// Plays the inner patterns of each cycle one after another, with all steps equally long.
    pub fn step_join(&self) -> Pattern<T> {
        let outer = self.clone();
        let cycle_at = move |sam: Time, state: &State<'_>| {
            let mut events = Vec::new();
            let asked =
                outer
                    .early_by(sam)
                    .query_with(&Arc::new(0, 1), &state.anchored(), &mut events);
            asked.map_or_else(Pattern::fail, |()| lay_out(&events))
        };
        let first = cycle_at(Time::ZERO, &State::default());
        Pattern::new(move |arc, state, sink| {
            arc.for_each_cycle(|piece| cycle_at(piece.start.sam(), state).run(piece, state, sink))
        })
        .with_steps_of(&first)
    }
}

impl<T: PatternValue> Pattern<T> {
    /// Applies `f` with a patterned argument, whose results follow each other stepwise.
    fn stepwise(
        &self,
        argument: &Pattern<Time>,
        f: fn(&Pattern<T>, Time) -> Pattern<T>,
    ) -> Pattern<T> {
        let pattern = self.clone();
        match argument.pure_value() {
            Some(value) => f(self, value.clone()),
            None => argument.map(move |value| f(&pattern, value)).step_join(),
        }
    }

    /// Keeps the first `count` steps; below zero, the last (`steptake`).
    pub fn step_take(&self, count: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.stepwise(&count.into(), Pattern::take_steps)
    }

    fn take_steps(&self, count: Time) -> Pattern<T> {
        let Some(steps) = self.steps() else {
            return self.clone();
        };
        let share = &count * steps.recip();
        let window = if count.is_negative() {
            Arc::new(share + Time::ONE, 1)
        } else {
            Arc::new(0, share)
        };
        self.zoom(window)
            .with_steps(Some(count.abs().min(steps.clone())))
    }

    /// Drops the last `count` steps; below zero, the first (`stepdrop`).
    pub fn step_drop(&self, count: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.stepwise(&count.into(), |pattern, count| {
            let kept = pattern.steps().cloned().unwrap_or_default() - count.abs();
            pattern.take_steps(if count.is_negative() { -kept } else { kept })
        })
    }

    /// Counts each step as `factor` steps.
    pub fn expand(&self, factor: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.stepwise(&factor.into(), Pattern::scale_steps)
    }

    /// Counts `factor` steps as one.
    pub fn contract(&self, factor: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.stepwise(&factor.into(), |pattern, factor| {
            if factor.is_zero() {
                return Pattern::fail(Error::of(ValueError::ZeroArgument {
                    function: "contract",
                    argument: "a factor",
                }));
            }
            pattern.scale_steps(factor.recip())
        })
    }

    /// Repeats the pattern `factor` times a cycle, with that many times the steps.
    pub fn extend(&self, factor: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.stepwise(&factor.into(), |pattern, factor| {
            pattern.fast_by(factor.clone()).scale_steps(factor)
        })
    }

    fn scale_steps(&self, factor: Time) -> Pattern<T> {
        self.clone()
            .with_steps(self.steps().map(|steps| steps * factor))
    }
}
