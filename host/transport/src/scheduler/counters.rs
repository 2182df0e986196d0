//! Controls such as `nCount`, whose values are decided when their events are played.

use std::collections::HashMap;
use std::mem;

use tidal_action::StreamId;
use tidal_pattern::error::LimitError;
use tidal_pattern::{ControlMap, ControlValue, Error, Event, Inputs, Key, Result, budget};

use super::steps::{Allowance, STEP_SECONDS};
use super::{MAX_INPUTS, Scheduler};
use crate::cue::Cue;
use crate::notice::Notice;
use crate::price::Price;

/// What the counters of one stream have taken in a slice.
#[derive(Default)]
struct Spending {
    left: u64,
    allowed: u64,
    seconds: f64,
}

/// What the counters of each stream have lately cost.
pub(super) type CounterPrices = HashMap<StreamId, Price>;

impl Scheduler {
    /// Moves the counters of `cues` on. Each stream that has any gets an equal part of `steps`.
    pub(super) fn count_all(&mut self, cues: &mut [Cue], steps: u64) {
        let counts = |cue: &Cue| has_counters(&cue.event.value);
        let mut streams: HashMap<StreamId, Spending> = (cues.iter().filter(|cue| counts(cue)))
            .map(|cue| (cue.stream.clone(), Spending::default()))
            .collect();
        if streams.is_empty() {
            return;
        }
        let (mut prices, part) = (
            mem::take(&mut self.counter_prices),
            steps / streams.len() as u64,
        );
        prices.retain(|stream, _| self.streams.is_playing(stream));
        for (stream, spending) in &mut streams {
            let factor = prices.get(stream).map_or(1.0, |price| price.factor());
            spending.allowed = (part as f64 / factor) as u64;
            spending.left = spending.allowed;
        }
        let stopwatch = self.stopwatch.unwrap_or(|| 0.0);
        for cue in cues.iter_mut().filter(|cue| counts(cue)) {
            let spending = streams.entry(cue.stream.clone()).or_default();
            let (started, mut allowance) = (stopwatch(), Allowance::Shared(spending.left));
            self.count(&mut cue.event, &mut allowance);
            spending.left = allowance.left();
            spending.seconds += stopwatch() - started;
        }
        for (
            stream,
            Spending {
                left,
                allowed,
                seconds,
            },
        ) in streams
        {
            let price = prices.entry(stream).or_default();
            price.record(seconds, (allowed - left) as f64 * STEP_SECONDS);
        }
        self.counter_prices = prices;
    }

    /// Gives an onset the next value of each of its counters. Other events go without them.
    pub(super) fn count(&mut self, event: &mut Event<ControlMap>, allowance: &mut Allowance) {
        if event.has_onset()
            && has_counters(&event.value)
            && let Err(error) = allowance.spend_on(|| resolve(&mut event.value, &mut self.inputs))
        {
            self.tell(Notice::CounterFailed(error.to_string()));
        }
        for key in counters(&event.value).collect::<Vec<_>>() {
            event.value.remove(key);
        }
    }
}

/// Decides the counters among `controls`. Once there are as many `inputs` as can be, none is added.
fn resolve(controls: &mut ControlMap, inputs: &mut Inputs) -> Result {
    if inputs.len() < MAX_INPUTS {
        return controls.resolve_state(inputs);
    }
    budget::spend(inputs.len() as u64)?;
    let (mut resolved, mut changed) = (controls.clone(), inputs.clone());
    resolved.resolve_state(&mut changed)?;
    if changed.len() > inputs.len() {
        return Err(Error::of(LimitError::TooManyInputs { limit: MAX_INPUTS }));
    }
    (*controls, *inputs) = (resolved, changed);
    Ok(())
}

/// The controls whose values are decided only when their event is played.
fn counters(controls: &ControlMap) -> impl Iterator<Item = Key> {
    controls
        .entries()
        .filter_map(|(name, value)| matches!(value, ControlValue::State(_)).then_some(name.key()))
}

pub(super) fn has_counters(controls: &ControlMap) -> bool {
    counters(controls).next().is_some()
}
