//! Changes to the clock: of tempo, and of the cycle.

use tidal_pattern::{Arc, Pattern, Time};

use super::Scheduler;
use super::steps::Attempt;
use crate::notice::Notice;

/// The work that a cycle of the pattern given to `setcps` may take, in the steps of [`tidal_pattern::budget`].
const TEMPO_STEPS: u64 = 100_000;
/// The same for all such patterns among the actions of one instant.
pub(super) const STEPS_FOR_ALL: u64 = 4 * TEMPO_STEPS;

impl Scheduler {
    /// Renumbers the present cycle. The seconds run on.
    pub(super) fn leap_to(&mut self, cycle: Time) {
        let leap = &cycle - &self.position;
        self.clock.leap(&self.position, cycle.clone());
        self.streams.follow_leap(&leap, &cycle);
        self.sections.follow_leap(&leap, &cycle);
        let planned = self.tempos.iter_mut().map(|(cycle, _)| cycle);
        for time in planned
            .chain(&mut self.end)
            .chain([&mut self.leapt, &mut self.position])
        {
            *time = &*time + &leap;
        }
    }

    /// As in Tidal, `setcps` plays the first cycle of its pattern once, starting now.
    pub(super) fn plan_tempos(&mut self, pattern: &Pattern<f64>) {
        let mut events = Vec::new();
        let attempt = Attempt::of(self.tempo_steps.min(TEMPO_STEPS), || {
            pattern.query_into(&Arc::new(0, 1), &mut events)
        });
        self.tempo_steps -= attempt.steps;
        if let Err(error) = attempt.result {
            return self.tell(Notice::NoTempo(error.to_string()));
        } else if events.is_empty() {
            return self.tell(Notice::NoTempo("its first cycle is silent".into()));
        }
        events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
        self.tempos = events
            .into_iter()
            .map(|event| (&self.position + event.part.start, event.value))
            .collect();
        self.follow_tempos();
    }

    pub(super) fn follow_tempos(&mut self) {
        while let Some((_, cps)) = self
            .tempos
            .pop_front_if(|(cycle, _)| *cycle <= self.position)
        {
            self.set_cps(&self.position.clone(), cps);
        }
    }

    pub(crate) fn set_cps(&mut self, cycle: &Time, cps: f64) {
        if !self.clock.set_cps(cycle, cps) {
            self.tell(Notice::BadTempo(cps));
        }
    }
}
