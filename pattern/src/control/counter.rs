//! Controls that move on with each sound that is played, and not with time.

use std::sync::Arc as Shared;

use arcstr::ArcStr;

use super::{ControlMap, ControlName, ControlPattern, ControlValue, Key, Stateful};
use crate::error::ValueError;
use crate::{Error, Event, Inputs, Join, Pattern, Result, budget};

impl ControlPattern {
    /// Sets `key` to what `next` makes of the number kept under `name`, and keeps that in its
    /// place (`pStateF`).
    pub fn stateful(
        key: Key,
        name: ArcStr,
        next: impl Fn(Option<f64>) -> Result<f64> + Send + Sync + 'static,
    ) -> ControlPattern {
        every_cycle(
            key,
            Stateful::new(move |state| {
                let value = ControlValue::Float(next(state.get(&name).and_then(|x| x.as_f64()))?);
                state.insert(name.clone(), value.clone());
                Ok(value)
            }),
        )
    }

    /// Counts the sounds from 0, under `name`: the `…Count` forms.
    pub fn count(key: Key, name: ArcStr) -> ControlPattern {
        Pattern::stateful(key, name, |last| Ok(last.map_or(0.0, |last| last + 1.0)))
    }

    /// Like [`count`](Self::count), and starts again at `limit`: the `…CountTo` forms.
    pub fn count_to(key: Key, name: ArcStr, limit: &Pattern<f64>) -> ControlPattern {
        let control = ControlName::from(key);
        limit.bind(Join::Inner, move |limit| {
            if limit == 0.0 || !limit.is_finite() {
                return Pattern::fail(Error::of(ValueError::BadCounterLimit {
                    limit: limit.to_string(),
                }));
            }
            let wrap = move |count: f64| count - limit * (count / limit).floor();
            Pattern::stateful(control.key(), name.clone(), move |last| {
                Ok(last.map_or(0.0, |last| wrap(last + 1.0)))
            })
        })
    }

    /// Gives each sound the next of `values` (`pStateList`, and the `…Take` forms). What is left of
    /// the round is kept under `name`, so a new list begins when the old one has been played out.
    pub fn take_turns(key: Key, name: ArcStr, values: Vec<ControlValue>) -> ControlPattern {
        if values.is_empty() {
            return Pattern::fail(Error::of(ValueError::NothingToTake));
        }
        let values = Shared::new(values);
        every_cycle(
            key,
            Stateful::new(move |state| {
                let round = left_over(state, &name).unwrap_or_else(|| values.clone());
                take_first(&round, &name, state)
            }),
        )
    }

    /// Like [`take_turns`](Self::take_turns) for a list that may be endless. `item` gives its value at
    /// an index, unless it has ended, and the next index is kept under `name`.
    pub fn take_turns_lazily(
        key: Key,
        name: ArcStr,
        item: impl Fn(u64) -> Result<Option<ControlValue>> + Send + Sync + 'static,
    ) -> ControlPattern {
        let next = move |state: &mut Inputs| {
            if let Some(round) = left_over(state, &name) {
                return take_first(&round, &name, state);
            }
            let kept = state.get(&name).and_then(ControlValue::as_i64);
            for index in [kept.unwrap_or(0).max(0), 0] {
                if let Some(value) = item(index.unsigned_abs())? {
                    state.insert(name.clone(), index.saturating_add(1).into());
                    return Ok(value);
                }
            }
            Err(Error::of(ValueError::NothingToTake))
        };
        every_cycle(key, Stateful::new(next))
    }
}

/// What has not been played of the round that is kept under `name`, if anything.
fn left_over(state: &Inputs, name: &str) -> Option<Shared<Vec<ControlValue>>> {
    match state.get(name)? {
        ControlValue::List(left) if !left.is_empty() => Some(left.clone()),
        _ => None,
    }
}

/// The first value of a round, whose others are then kept under `name`.
fn take_first(round: &[ControlValue], name: &ArcStr, state: &mut Inputs) -> Result<ControlValue> {
    budget::spend(round.len() as u64 / 4)?;
    let left = Shared::new(round[1..].to_vec());
    state.insert(name.clone(), ControlValue::List(left));
    Ok(round[0].clone())
}

impl Event<ControlMap> {
    /// Puts `events` in order of time, and decides the stateful values of each onset. The other
    /// events start no sound, and lose theirs.
    ///
    /// # Errors
    /// The first error of a stateful value.
    pub fn resolve_state(events: &mut [Event<ControlMap>], state: &mut Inputs) -> Result {
        events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
        for event in events {
            if event.has_onset() {
                event.value.resolve_state(state)?;
            } else {
                let plain = event
                    .value
                    .entries()
                    .filter(|(_, value)| !matches!(value, ControlValue::State(_)));
                event.value = plain
                    .map(|(name, value)| (name.key(), value.clone()))
                    .collect();
            }
        }
        Ok(())
    }
}

fn every_cycle(key: Key, value: Stateful) -> ControlPattern {
    Pattern::pure(ControlMap::single(key, ControlValue::State(value)))
}
