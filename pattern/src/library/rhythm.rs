//! Giving a pattern another rhythm.

use crate::{Arc, Event, Join, Pattern, PatternValue, Structure, Time, budget};

impl<T: PatternValue> Pattern<T> {
    /// Plays this pattern's values in the rhythm of the true events of `rhythm` (`struct`).
    pub fn structure(&self, rhythm: &Pattern<bool>) -> Pattern<T> {
        rhythm
            .filter(|&on| on)
            .lead(self, Structure::Left, |_, value| value.clone())
    }

    /// Keeps this pattern's rhythm, but only while `gate` is true.
    pub fn mask(&self, gate: &Pattern<bool>) -> Pattern<T> {
        self.lead(&gate.filter(|&on| on), Structure::Left, |value, _| value)
    }

    /// Samples the pattern `count` times a cycle, which makes a signal discrete.
    #[inline(never)]
    pub fn segment(&self, count: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary_steps(&count.into(), |pattern, count| {
            let ticks = Pattern::pure(())
                .fast_by(count.clone())
                .with_steps(Some(count));
            ticks.lead(pattern, Structure::Left, |(), value| value.clone())
        })
    }

    /// Repeats each event `count` times within its own length.
    pub fn ply(&self, count: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&count.into(), |pattern, count| {
            pattern.app(
                &Pattern::pure(()).fast_by(count),
                Structure::Squeeze,
                |value, ()| value,
            )
        })
    }

    /// Delays each event by a `fraction` of its length, and keeps its end.
    pub fn press_by(&self, fraction: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&fraction.into(), |pattern, fraction| {
            let late = Pattern::pure(()).compress_to(&Arc::new(fraction, 1));
            pattern.app(&late, Structure::Squeeze, |value, ()| value)
        })
    }

    /// Delays the second half of each of `count` beats a cycle by a `fraction` of a beat.
    pub fn swing_by(
        &self,
        fraction: impl Into<Pattern<Time>>,
        count: impl Into<Pattern<Time>>,
    ) -> Pattern<T> {
        let (pattern, fraction) = (self.clone(), fraction.into());
        let swung = move |count: Time| {
            let beats = pattern.fast_by(count.recip());
            beats
                .within(Arc::new(Time::new(1, 2), 1), |late| {
                    late.rot_r(fraction.clone())
                })
                .fast_by(count)
        };
        count.into().map(swung).join(Join::Inner)
    }

    /// Plays this pattern while `gate` is true and `other` while it is false, in their own rhythms.
    pub fn sew(&self, gate: &Pattern<bool>, other: &Pattern<T>) -> Pattern<T> {
        let (gate, sides) = (gate.clone(), [other.clone(), self.clone()]);
        let steps = gate
            .pure_value()
            .and_then(|&on| sides[usize::from(on)].steps().cloned());
        Pattern::new(move |arc, state, sink| {
            let mut turns = Vec::new();
            gate.run_as_argument(arc, state, &mut |turn| {
                turns.push(turn);
                Ok(())
            })?;
            let Some(all) = turns
                .iter()
                .map(|turn| turn.part.clone())
                .reduce(|a, b| a.hull(&b))
            else {
                return Ok(());
            };
            let mut found = [Vec::new(), Vec::new()];
            for (index, side) in sides.iter().enumerate() {
                if turns.iter().any(|turn| usize::from(turn.value) == index) {
                    side.query_with(&all, state, &mut found[index])?;
                }
            }
            for turn in &turns {
                let events = &found[usize::from(turn.value)];
                budget::spend(events.len() as u64)?;
                for event in events {
                    if let Some(part) = turn.part.intersect(&event.part) {
                        budget::spend_on_event()?;
                        sink(Event {
                            part,
                            ..event.clone()
                        })?;
                    }
                }
            }
            Ok(())
        })
        .split_queries()
        .with_steps(steps)
    }

    /// Plays this pattern's values on the true events of `rhythm`, and `other`'s on the false.
    pub fn stitch(&self, rhythm: &Pattern<bool>, other: &Pattern<T>) -> Pattern<T> {
        self.structure(rhythm)
            .overlay(&other.structure(&rhythm.map(|on| !on)))
    }
}
