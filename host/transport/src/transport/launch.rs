//! Changes that wait for a multiple of some cycles.

use std::mem;

use tidal_action::{Action, slot};
use tidal_pattern::Time;

use super::Transport;
use crate::destinations::Destinations;

/// With more actions than this waiting, they are carried out at once.
const MAX_HELD: usize = 16_384;

#[derive(Default)]
pub(super) struct Held {
    /// There is none while nothing waits.
    period: Option<Time>,
    actions: Vec<Action>,
}

impl Transport {
    /// Carries out `actions` at the next multiple of `period` cycles, after any that wait already. Without
    /// a period, and for a hush that plays nothing new, all of them are carried out at once.
    pub fn launch(&mut self, actions: Vec<Action>, period: Option<Time>) {
        let hushes = (actions.iter()).any(|it| matches!(it, Action::Hush | Action::Panic))
            && !actions.iter().any(slot::plays);
        let (answers, changes): (Vec<_>, _) =
            (actions.into_iter()).partition(|it| matches!(it, Action::Print(_) | Action::List));
        self.held.actions.extend(changes);
        let can_wait = !hushes && (1..=MAX_HELD).contains(&self.held.actions.len());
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
        let held = mem::take(&mut self.held);
        self.apply(held.actions);
    }

    /// Plays the onsets before `horizon` that have not been played, and those in the rest of that
    /// slice. `now` is the second that is being heard: if the scheduler has fallen far behind it, the
    /// time between is skipped.
    pub fn advance(&mut self, now: f64, horizon: f64, others: &mut impl Destinations) {
        self.skip_lost_time(now, horizon);
        self.scheduler.pause = self.launch_cycle();
        self.play_slices(now, horizon, others);
        if (self.scheduler.pause.take()).is_some_and(|pause| *self.scheduler.position() >= pause) {
            self.release();
            self.play_slices(now, horizon, others);
        }
    }
}
