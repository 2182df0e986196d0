//! Telling a log what happens, and having the facts of a log happen again.

use std::sync::{Mutex, PoisonError};

use tidal_pattern::Time;
use tidal_sampler::Library;

use super::Scheduler;
use crate::fact::{Batch, Dated, Fact, Facts, Log};

/// The most slices whose events are worked out in a run-up: more than a day's. Any further cycles are
/// jumped over.
const MAX_RUN_UP_SLICES: usize = 6_000_000;

#[derive(Default)]
pub(crate) struct Replay {
    /// The lock is never taken. It lets a scheduler be shared between threads.
    facts: Option<Mutex<Facts>>,
    next: Option<Dated>,
    /// The cycles that [`Scheduler::run_up`] has passed, which the facts count and the end does not.
    passed: Time,
    /// The samples that the engine is to be given.
    library: Option<Library>,
    pub(crate) midi_sounds: Vec<String>,
}

impl Replay {
    fn peek(&mut self) -> Option<&Dated> {
        if let (None, Some(facts)) = (&self.next, &mut self.facts) {
            self.next = (facts.get_mut().unwrap_or_else(PoisonError::into_inner)).next();
        }
        self.next.as_ref()
    }
}

#[doc(hidden)]
impl Scheduler {
    /// Tells `log` all that happens from now on.
    pub fn keep_log(&mut self, log: Log) {
        self.log = Some(log);
    }

    /// Like [`apply`](Self::apply), for actions that may come from an edit.
    pub fn apply_batch(&mut self, batch: Batch) {
        if !batch.actions.is_empty() {
            self.note(|| {
                Fact::Apply(match batch.edit {
                    Some(_) => Batch {
                        edit: batch.edit,
                        actions: Vec::new(),
                    },
                    None => batch.clone(),
                })
            });
        }
        self.perform_all(batch.actions);
    }

    /// Has each of `facts` happen when a transport reaches its cycle. Gives what is left of any others.
    pub fn follow(&mut self, facts: Facts) -> impl Iterator<Item = Dated> + use<> {
        let old = self.replay.facts.replace(Mutex::new(facts));
        let old = old.map(|it| it.into_inner().unwrap_or_else(PoisonError::into_inner));
        (self.replay.next.take().into_iter()).chain(old.into_iter().flatten())
    }

    /// Takes the samples that the facts so far have asked for.
    pub fn take_library(&mut self) -> Option<Library> {
        self.replay.library.take()
    }

    /// The cycles that have been played, wherever `setCycle` has gone.
    pub fn played(&self) -> Time {
        &(&self.position - &self.leapt) + &self.replay.passed
    }

    /// Plays the first `cycles` to nobody, with their facts and those at their end. The seconds and the
    /// cycles of [`end_at`](Self::end_at) then count from there. Gives the seconds that have passed.
    pub fn run_up(&mut self, cycles: &Time) -> f64 {
        let mut slices_left = MAX_RUN_UP_SLICES;
        loop {
            while let Some(fact) = self.due_fact() {
                self.carry_out(fact);
            }
            let last = self.cycle_of(cycles);
            if self.position >= last {
                break;
            }
            let pause = self
                .next_fact_cycle()
                .map_or(last.clone(), |it| it.min(last));
            self.pause = Some(pause.clone());
            while slices_left > 0 && self.next_slice_before(f64::INFINITY).is_some() {
                slices_left -= 1;
            }
            self.position = pause;
            self.notices.clear();
        }
        self.pause = None;
        self.leapt = &self.leapt + cycles;
        self.replay.passed = &self.replay.passed + cycles;
        let seconds = if cycles.is_positive() {
            self.seconds()
        } else {
            0.0
        };
        self.clock.delay(-seconds);
        self.clock.take_changes();
        seconds
    }
}

impl Scheduler {
    pub(crate) fn note(&self, fact: impl FnOnce() -> Fact) {
        if let Some(log) = &self.log {
            log(Dated {
                at: self.played(),
                fact: fact(),
            });
        }
    }

    pub(crate) fn is_replaying(&self) -> bool {
        self.replay.facts.is_some()
    }

    /// The number that the clock shows after so many cycles have been `played`.
    fn cycle_of(&self, played: &Time) -> Time {
        &(played - &self.replay.passed) + &self.leapt
    }

    pub(crate) fn next_fact_cycle(&mut self) -> Option<Time> {
        let at = self.replay.peek()?.at.clone();
        Some(self.cycle_of(&at))
    }

    /// The time of the next fact that is known, if the tempo stays as it is.
    pub(crate) fn next_fact_seconds(&self) -> Option<f64> {
        let next = self.replay.next.as_ref()?;
        Some(self.clock.seconds_at(&self.cycle_of(&next.at)))
    }

    pub(crate) fn due_fact(&mut self) -> Option<Fact> {
        self.next_fact_cycle().filter(|it| *it <= self.position)?;
        Some(self.replay.next.take()?.fact)
    }

    /// Does what a fact says, and tells the log.
    pub(crate) fn carry_out(&mut self, fact: Fact) {
        if !matches!(fact, Fact::Apply(_)) {
            self.note(|| fact.clone());
        }
        match fact {
            Fact::Apply(batch) => self.apply_batch(batch),
            Fact::Tempo(cps) => self.set_cps(&self.position.clone(), cps),
            Fact::Delay(seconds) => self.clock.delay(seconds),
            Fact::Skip(cycles) => self.position = &self.position + &cycles,
            Fact::Silent(is_silent) => self.is_silent = is_silent,
            Fact::MidiSounds(names) => self.replay.midi_sounds = names,
            Fact::Library(library) => self.replay.library = Some(library),
            Fact::Output { .. }
            | Fact::InputDelay { .. }
            | Fact::Reached(_)
            | Fact::Stop { .. } => {}
        }
    }
}
