//! Changes to the clock: of tempo, and of the cycle.

use tidal_pattern::{Arc, Pattern, Time};

use super::Scheduler;
use crate::guard::guarded;
use crate::notice::Notice;

/// The work that a cycle of the pattern given to `setcps` may take, in the steps of [`tidal_pattern::budget`].
const TEMPO_STEPS: u64 = 100_000;

impl Scheduler {
    /// Renumbers the present cycle. The seconds run on.
    pub(super) fn leap_to(&mut self, cycle: Time) {
        let leap = &cycle - &self.position;
        self.clock.leap(&self.position, cycle.clone());
        self.streams.follow_leap(&leap, &cycle);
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
        let mut events = match guarded(TEMPO_STEPS, || pattern.query(Arc::new(0, 1))) {
            Ok(events) if !events.is_empty() => events,
            Ok(_) => {
                return self
                    .notices
                    .push(Notice::NoTempo("its first cycle is silent".into()));
            }
            Err(error) => return self.notices.push(Notice::NoTempo(error.to_string())),
        };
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
