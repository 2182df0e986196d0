//! Squeezing a cycle into each event of a rhythm, and rhythms of random lengths.
//!
//! Tidal answers for the whole of each such event however little is asked, so it repeats onsets
//! when time is sliced. These functions answer only for what is asked.

use super::{random, signal};
use crate::{Arc, Event, Pattern, PatternValue, Result, Sink, State, Time, budget};

/// The cycle from `sam` cut into `count` arcs of one, two or three units, counted from 0.
fn random_arcs(count: i64, sam: &Time) -> Result<Vec<Arc>> {
    budget::reserve(count.max(0) as u64)?;
    let units = |index| 1 + (random::at(&(sam + Time::new(index, count))) * 3.0) as i64;
    let lengths: Vec<i64> = (0..count).map(units).collect();
    let (total, mut reached) = (lengths.iter().sum(), 0);
    let arc = |length| {
        reached += length;
        Arc::new(
            Time::new(reached - length, total),
            Time::new(reached, total),
        )
    };
    Ok(lengths.into_iter().map(arc).collect())
}

/// A signal of `count` arcs of random lengths that fill the time from 0 to 1.
pub fn rand_arcs(count: i64) -> Pattern<Vec<Arc>> {
    signal::try_sig(move |time| random_arcs(count, time))
}

/// The numbers from 0 up to `count` in each cycle, with random lengths.
pub fn rand_struct(count: i64) -> Pattern<i64> {
    Pattern::new(move |arc, _, sink| {
        arc.for_each_cycle(|piece| {
            let sam = piece.start.sam();
            for (index, slot) in (0..).zip(random_arcs(count, &sam)?) {
                let whole = slot.map(|time| time + &sam);
                if let Some(part) = whole.intersect(piece) {
                    budget::spend_on_event()?;
                    sink(Event::new(Some(whole), part, index))?;
                }
            }
            Ok(())
        })
    })
}

impl<T: PatternValue> Pattern<T> {
    /// Plays a cycle in the time of `slot`, unless that runs past the end of its own cycle.
    fn run_in_slot(&self, slot: &Event<()>, state: &State<'_>, sink: &mut Sink<'_, T>) -> Result {
        self.compress(slot.whole_or_part().in_first_cycle()).run(
            &slot.part,
            state,
            &mut |mut event| {
                event.context.merge(&slot.context);
                sink(event)
            },
        )
    }

    /// Plays a cycle of the pattern in each true event of `rhythm`.
    pub fn substruct(&self, rhythm: &Pattern<bool>) -> Pattern<T> {
        let slots = rhythm.with_steps_for_signals().filter(|&on| on);
        self.wrap(move |pattern, arc, state, sink| {
            slots.run(arc, state, &mut |slot| {
                pattern.run_in_slot(&slot.take_value().0, state, sink)
            })
        })
    }

    /// Plays a cycle of the pattern in each event of `slots`: an earlier cycle, by the event's
    /// number times the count of events in its cycle (`substruct'`).
    pub fn substruct_numbered(&self, slots: &Pattern<i64>) -> Pattern<T> {
        let slots = slots.clone();
        self.wrap(move |pattern, arc, state, sink| {
            arc.for_each_cycle(|piece| {
                let mut all = Vec::new();
                slots.query_with(&Arc::cycle_of(&piece.start), state, &mut all)?;
                let count = Time::from(all.len() as i64);
                for mut slot in all.into_iter().filter(Event::is_discrete) {
                    if slot.part.clip(piece) {
                        let (slot, number) = slot.take_value();
                        pattern
                            .early_by(-(Time::from(number) * &count))
                            .run_in_slot(&slot, state, sink)?;
                    }
                }
                Ok(())
            })
        })
    }

    /// Plays the pattern `count` times a cycle, at random speeds.
    pub fn stripe(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        self.vary_steps(&count.into(), |pattern, count| {
            pattern.substruct_numbered(&rand_struct(count))
        })
    }

    /// Plays the pattern `count` times in as many cycles, at random speeds.
    pub fn slowstripe(&self, count: impl Into<Pattern<i64>>) -> Pattern<T> {
        let count = count.into();
        self.stripe(count.clone()).slow(count.map(Time::from))
    }
}
