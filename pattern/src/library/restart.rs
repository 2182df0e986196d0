//! Starting a pattern afresh, and fitting it to a stretch of time.

use crate::{Arc, Join, Pattern, PatternValue, Time, budget};

impl<T: PatternValue> Pattern<T> {
    /// Starts the current cycle again at each true event, and is silent for each false one.
    pub fn reset(&self, triggers: &Pattern<bool>) -> Pattern<T> {
        triggers.bind_at_onsets(Time::cycle_pos, self.if_true())
    }

    /// Like [`reset`](Self::reset), and goes back to cycle 0.
    pub fn restart(&self, triggers: &Pattern<bool>) -> Pattern<T> {
        triggers.bind_at_onsets(Time::clone, self.if_true())
    }

    /// At each event, jumps to the place in the current cycle that it holds.
    pub fn reset_to(&self, places: &Pattern<Time>) -> Pattern<T> {
        let pattern = self.clone();
        places.bind_at_onsets(Time::cycle_pos, move |place| pattern.early_by(place))
    }

    /// At each event, jumps to the time that it holds.
    pub fn restart_to(&self, times: &Pattern<Time>) -> Pattern<T> {
        let pattern = self.clone();
        times.bind_at_onsets(Time::clone, move |time| pattern.early_by(time))
    }

    fn if_true(&self) -> impl Fn(bool) -> Pattern<T> + use<T> {
        let (pattern, silence) = (self.clone(), Pattern::silence());
        move |on| if on { &pattern } else { &silence }.clone()
    }

    /// Plays at `steps` steps a cycle. A pattern whose steps are unknown stays as it is.
    pub fn pace(&self, steps: Time) -> Pattern<T> {
        match self.steps() {
            Some(own) => self.fast_by(own.recip() * &steps).with_steps(Some(steps)),
            None => self.clone(),
        }
    }

    /// Squeezes into each event of `rates` as many cycles as it says.
    pub fn fast_squeeze(&self, rates: &Pattern<Time>) -> Pattern<T> {
        let pattern = self.clone();
        rates.bind(Join::Squeeze, move |rate| pattern.fast_by(rate))
    }

    /// Moves and scales time so that the cycle in which `window` starts fills it. Unlike
    /// [`compress`](Self::compress), this leaves no gaps.
    pub fn focus_arc(&self, window: Arc) -> Pattern<T> {
        self.early_by(window.start.sam())
            .fast_by(window.duration().recip())
            .early_by(-window.start)
    }

    /// Plays only during `span`, once (`playFor`).
    pub fn play_during(&self, span: Arc) -> Pattern<T> {
        let pattern = self.clone();
        Pattern::new(move |arc, state, sink| match span.intersect(arc) {
            Some(shared) => pattern.run(&shared, state, sink),
            None => Ok(()),
        })
    }

    /// Deals the cycles out to `count` patterns in turn.
    ///
    /// # Errors
    /// When they are more than the [`budget`] allows.
    pub fn separate_cycles(&self, count: i64) -> crate::Result<Vec<Pattern<T>>> {
        budget::reserve(count.max(0).unsigned_abs())?;
        let hand = |first: i64| {
            let (stride, shrink) = (Time::from(count), Time::from(count).recip());
            self.early_by(first.into())
                .with_query_arc(move |arc| Ok(scale_cycle_number(arc, &stride)))
                .with_result_arc(move |arc| Ok(scale_cycle_number(arc, &shrink)))
                .split_queries()
        };
        Ok((0..count).map(hand).collect())
    }
}

fn scale_cycle_number(arc: &Arc, factor: &Time) -> Arc {
    let sam = arc.start.sam();
    let shift = &sam * factor - &sam;
    arc.map(|time| time + &shift)
}
