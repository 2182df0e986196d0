//! Changes that wait: for a multiple of some cycles, or for their cycle in a replay.

use std::mem;

use tidal_action::{Action, slot};
use tidal_pattern::Time;

use super::Transport;
use crate::destinations::Destinations;
use crate::fact::{Batch, Fact};

/// With more actions than this waiting, they are carried out at once.
const MAX_HELD: usize = 16_384;
/// The most facts of a replay that one advance carries out, if it has to keep in time.
const FACTS_AN_ADVANCE: usize = 4096;

#[derive(Default)]
pub(super) struct Held {
    /// There is none while nothing waits.
    period: Option<Time>,
    batches: Vec<Batch>,
    actions: usize,
}

impl Transport {
    /// Carries out `actions` at the next multiple of `period` cycles, after any that wait already. Without
    /// a period, and for a hush that plays nothing new, all of them are carried out at once.
    pub fn launch(&mut self, actions: Vec<Action>, period: Option<Time>) {
        self.launch_all(vec![actions.into()], period);
    }

    /// The same, for several batches together.
    pub fn launch_all(&mut self, batches: Vec<Batch>, period: Option<Time>) {
        let actions = || batches.iter().flat_map(|batch| &batch.actions);
        let hushes = actions().any(|it| matches!(it, Action::Hush | Action::Panic))
            && !actions().any(slot::plays);
        let mut answers = Vec::new();
        for mut batch in batches {
            let is_answer = |it: &mut Action| matches!(it, Action::Print(_) | Action::List);
            answers.extend(batch.actions.extract_if(.., is_answer));
            self.held.actions += batch.actions.len();
            (self.held.batches).extend((!batch.actions.is_empty()).then_some(batch));
        }
        let can_wait = !hushes && (1..=MAX_HELD).contains(&self.held.actions);
        self.held.period = period.filter(|it| can_wait && it.is_positive());
        if self.held.period.is_none() {
            self.release();
        }
        self.apply(answers);
    }

    /// The cycle at which what waits will be carried out. It follows any leap of the clock.
    pub(super) fn launch_cycle(&self) -> Option<Time> {
        let period = self.held.period.as_ref()?;
        Some((self.scheduler.position() / period).ceil() * period)
    }

    fn release(&mut self) {
        for batch in mem::take(&mut self.held).batches {
            self.carry_out(Fact::Apply(batch));
        }
    }

    /// Plays the onsets before `horizon` that have not been played, and those in the rest of that
    /// slice. `now` is the second that is being heard: if the scheduler has fallen far behind it, the
    /// time between is skipped.
    pub fn advance(&mut self, now: f64, horizon: f64, others: &mut impl Destinations) {
        self.skip_lost_time(now, horizon);
        let mut facts_left = (self.scheduler.stopwatch).map_or(usize::MAX, |_| FACTS_AN_ADVANCE);
        loop {
            while facts_left > 0
                && let Some(fact) = self.scheduler.due_fact()
            {
                self.carry_out(fact);
                facts_left -= 1;
            }
            let launch = self.launch_cycle();
            let fact = self.scheduler.next_fact_cycle().filter(|_| facts_left > 0);
            self.scheduler.pause = launch.iter().chain(&fact).min().cloned();
            self.play_slices(now, horizon, others);
            self.scheduler.pause = None;
            let is_reached =
                |it: Option<Time>| it.is_some_and(|it| *self.scheduler.position() >= it);
            match (is_reached(launch), is_reached(fact)) {
                (true, _) => self.release(),
                (false, true) => {}
                (false, false) => return self.log_time(),
            }
        }
    }
}
