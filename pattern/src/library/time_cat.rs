//! Sequences whose steps have their own lengths. Every mini-notation sequence is one.

use std::ops::Range;

use crate::pattern::Known;
use crate::wanted::Wanted;
use crate::{Arc, Event, Pattern, PatternValue, Result, Sink, State, Time, budget};

/// A pattern, and the stretch of every cycle that it is squeezed into.
struct WeightedStep<T: 'static> {
    slot: Arc,
    length: Time,
    /// A time in the slot, times `rate` plus `lead`, is the time in the pattern.
    rate: Time,
    lead: Time,
    pattern: Pattern<T>,
}

/// Fits the patterns into one cycle, each with a share in proportion to its weight.
pub fn time_cat<T: PatternValue>(
    weighted: impl IntoIterator<Item = (Time, Pattern<T>)>,
) -> Pattern<T> {
    time_cat_vec(weighted.into_iter().collect())
}

#[inline(never)]
fn time_cat_vec<T: PatternValue>(weighted: Vec<(Time, Pattern<T>)>) -> Pattern<T> {
    if let [(_, only)] = weighted.as_slice() {
        return only.clone();
    }
    let total: Time = weighted.iter().map(|(weight, _)| weight).sum();
    let mut steps = Vec::with_capacity(weighted.len());
    let mut start = Time::ZERO;
    for (weight, pattern) in weighted {
        if let Err(error) = budget::spend(1) {
            return Pattern::fail(error);
        }
        if !weight.is_positive() || !total.is_positive() {
            continue;
        }
        let length = weight / &total;
        let slot = Arc::new(start.clone(), &start + &length);
        start = slot.stop.clone();
        // A negative weight makes the others overrun the cycle, and those are dropped.
        if slot.stop <= Time::ONE && !matches!(pattern.known(), Known::Silent) {
            let (rate, lead) = (length.recip(), -&slot.start / &length);
            steps.push(WeightedStep {
                slot,
                length,
                rate,
                lead,
                pattern,
            });
        }
    }
    Pattern::new(move |arc, state, sink| play(&steps, arc, state, sink))
        .selective()
        .with_steps(Some(total))
}

/// Events come step by step, and within a step cycle by cycle, as from Tidal's stack of steps.
fn play<T: PatternValue>(
    steps: &[WeightedStep<T>],
    arc: &Arc,
    state: &State<'_>,
    sink: &mut Sink<'_, T>,
) -> Result {
    let sam = arc.start.sam();
    let asked = arc.map(|time| time - &sam);
    if asked.stop <= Time::ONE {
        return steps[touched(steps, &asked)]
            .iter()
            .try_for_each(|step| step.play(&sam, &asked, state, sink));
    }
    let early = touched(steps, &Arc::new(0, &asked.stop - Time::ONE));
    let late = touched(steps, &Arc::new(asked.start, 1));
    steps[early.clone()]
        .iter()
        .chain(&steps[late.start.max(early.end)..])
        .try_for_each(|step| {
            arc.for_each_cycle(|piece| {
                let sam = piece.start.sam();
                step.play(&sam, &piece.map(|time| time - &sam), state, sink)
            })
        })
}

/// The steps that overlap `asked`, which is measured from the start of a cycle.
fn touched<T>(steps: &[WeightedStep<T>], asked: &Arc) -> Range<usize> {
    let first = steps.partition_point(|step| step.slot.stop <= asked.start);
    let reached =
        |step: &&WeightedStep<T>| step.slot.start < asked.stop || step.slot.start == asked.start;
    first..first + steps[first..].iter().take_while(reached).count()
}

impl<T: PatternValue> WeightedStep<T> {
    /// Plays what lies in `asked`, which is measured from `sam`.
    fn play(&self, sam: &Time, asked: &Arc, state: &State<'_>, sink: &mut Sink<'_, T>) -> Result {
        let is_pure = matches!(self.pattern.known(), Known::Pure(..));
        if is_pure && !state.wanted.includes_part(&self.slot, asked) {
            return budget::spend(1);
        }
        let Some(part) = self.slot.intersect(asked) else {
            return budget::spend(1);
        };
        if let Known::Pure(value, context) = self.pattern.known() {
            budget::spend_on_event()?;
            return sink(Event {
                whole: Some(self.slot.map(|time| time + sam)),
                part: part.map(|time| time + sam),
                value: value.clone(),
                context: state.context(context),
            });
        }
        let within = part.map(|time| time.mul_add(&self.rate, &self.lead) + sam);
        // A whole and a part that start in different cycles can be squeezed to the same end.
        let state = match state.wanted {
            Wanted::Stops => state.in_full(),
            _ => *state,
        };
        self.pattern.run(&within, &state, &mut |event| {
            // Each arc is squeezed within the cycle where it starts, even if that is an earlier one.
            sink(
                event.map_arcs(|arc| {
                    arc.map_cycle(|time| time.mul_add(&self.length, &self.slot.start))
                }),
            )
        })
    }
}
