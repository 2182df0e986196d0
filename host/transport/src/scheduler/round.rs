//! One query of everything that is heard, and what is given up when a part of it fails.

use tidal_action::{Origin, StreamId};
use tidal_pattern::error::LimitError;
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, State, Time, Transform};

use super::one_off::OneOff;
use super::steps::{Allowance, Attempt, Query};
use super::stream::Stream;
use crate::busses::bus_values;
use crate::notice::Notice;

/// The most onsets that one stream may have in a second.
pub(super) const MAX_ONSETS_A_SECOND: f64 = 100_000.0;

/// The function given to `all`, and where.
pub(super) type All = Option<(Transform, Origin)>;

/// What a stream or a one-off pattern keeps from one round to the next.
#[derive(Default)]
pub(super) struct Answer {
    pub(super) events: Vec<Event<ControlMap>>,
    /// The pattern with `all` applied, once it has been made.
    pub(super) made: Option<ControlPattern>,
    /// Whether nothing of it works any more.
    pub(super) is_given_up: bool,
    /// Whether it has been seen to set a bus that its code does not name, as with `pI "^cutoff"`.
    has_set_a_bus: bool,
    /// The most steps that it has taken lately.
    usual_steps: u64,
}

pub(super) enum Subject<'a> {
    Stream(&'a StreamId, &'a mut Stream),
    OneOff(&'a OneOff),
}

impl Subject<'_> {
    fn names_a_bus(&self) -> bool {
        match self {
            Self::Stream(_, stream) => stream.names_a_bus(),
            Self::OneOff(one_off) => one_off.origin.names_a_bus(),
        }
    }
}

pub(super) struct Job<'a> {
    subject: Subject<'a>,
    arc: Arc,
    answer: &'a mut Answer,
    /// Why it has no answer yet.
    error: Option<Error>,
    fell_short: bool,
}

impl<'a> Job<'a> {
    pub(super) fn new(subject: Subject<'a>, arc: Arc, answer: &'a mut Answer) -> Self {
        Self {
            subject,
            arc,
            answer,
            error: None,
            fell_short: false,
        }
    }
}

/// What is asked of every job.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) state: State<'a>,
    /// Whether events with no onset are wanted of every job, and not only of those that set busses.
    pub(super) with_fragments: bool,
    /// The onsets that one job may have.
    pub(super) max_onsets: usize,
}

pub(super) struct Round<'a> {
    pub(super) terms: Terms<'a>,
    pub(super) allowance: &'a mut Allowance,
    pub(super) all: &'a mut All,
    pub(super) notices: &'a mut Vec<Notice>,
}

impl Round<'_> {
    /// Leaves each job's events in its answer. Whatever fails is given up, and what is left of its
    /// stream answers the same query, out of the steps that the first asking leaves.
    pub(super) fn run(&mut self, mut jobs: Vec<Job>) {
        self.ask(75, true, jobs.iter_mut());
        loop {
            jobs.retain(|job| job.error.is_some());
            if jobs.is_empty() {
                return;
            }
            self.try_without_all(&mut jobs);
            self.try_without_transitions(&mut jobs);
            self.fall_back(&mut jobs);
        }
    }

    /// Gives up `all` if a pattern works without it.
    fn try_without_all(&mut self, jobs: &mut Vec<Job>) {
        if self.all.is_none() {
            return;
        }
        let errors: Vec<_> = jobs.iter().map(|job| job.error.clone()).collect();
        self.ask(50, false, jobs.iter_mut());
        let mut cured = errors
            .iter()
            .zip(&*jobs)
            .filter(|(_, job)| job.error.is_none());
        if let Some((Some(error), _)) = cured.next()
            && let Some((_, origin)) = self.all.take()
        {
            self.notices
                .push(Notice::AllFailed(Box::new(origin.explain(error))));
            self.skip_short_of_steps(jobs);
        }
    }

    /// Gives up the transitions, and says so of those whose pattern works alone.
    fn try_without_transitions(&mut self, jobs: &mut Vec<Job>) {
        let mut suspects = Vec::new();
        for job in jobs.iter_mut() {
            if let Subject::Stream(_, stream) = &mut job.subject
                && stream.drop_transition()
            {
                suspects.push((job.error.clone(), job));
            }
        }
        self.ask(50, true, suspects.iter_mut().map(|(_, job)| &mut **job));
        for (error, job) in suspects {
            if let (Some(error), None, Subject::Stream(id, stream)) =
                (error, &job.error, &job.subject)
            {
                self.notices.push(Notice::TransitionFailed {
                    stream: (*id).clone(),
                    diagnostic: Box::new(stream.origin().explain(&error)),
                });
            }
        }
        jobs.retain(|job| job.error.is_some());
    }

    fn fall_back(&mut self, jobs: &mut Vec<Job>) {
        jobs.retain_mut(|job| {
            let Some(error) = &job.error else {
                return false;
            };
            let (notice, goes_on) = match &mut job.subject {
                Subject::OneOff(one_off) => (
                    Notice::OnceFailed(Box::new(one_off.origin.explain(error))),
                    false,
                ),
                Subject::Stream(id, stream) => {
                    let diagnostic = Box::new(stream.origin().explain(error));
                    let fallback = stream.fall_back().map(Origin::line);
                    let stream = (*id).clone();
                    (
                        Notice::StreamFailed {
                            stream,
                            diagnostic,
                            fallback,
                        },
                        fallback.is_some(),
                    )
                }
            };
            self.notices.push(notice);
            job.answer.is_given_up = !goes_on;
            goes_on
        });
        self.ask(90, true, jobs.iter_mut());
        self.skip_short_of_steps(jobs);
    }

    /// A pattern that only had what others left over misses this slice, and is judged in the next.
    fn skip_short_of_steps(&self, jobs: &mut Vec<Job>) {
        let is_shared = matches!(self.allowance, Allowance::Shared(_));
        jobs.retain(|job| job.error.is_some() && !(is_shared && job.fell_short));
    }

    fn ask<'j, 'p: 'j>(
        &mut self,
        percent: u64,
        with_all: bool,
        jobs: impl Iterator<Item = &'j mut Job<'p>>,
    ) {
        let asking = |job| JobQuery {
            job,
            all: self.all.as_ref().filter(|_| with_all),
            terms: self.terms,
        };
        self.allowance
            .share(percent, &mut jobs.map(asking).collect());
    }
}

/// A job, and the terms on which it is asked.
struct JobQuery<'a, 'p> {
    job: &'a mut Job<'p>,
    all: Option<&'a (Transform, Origin)>,
    terms: Terms<'a>,
}

impl Query for JobQuery<'_, '_> {
    fn usual_steps(&self) -> u64 {
        self.job.answer.usual_steps
    }

    fn ask(&mut self, steps: u64) -> (u64, bool) {
        let Job {
            subject,
            arc,
            answer,
            ..
        } = self.job;
        let changed = |pattern| match self.all {
            Some((change, _)) => change.apply(pattern),
            None => pattern,
        };
        let make = || match &*subject {
            Subject::Stream(_, stream) => changed(stream.pattern()),
            Subject::OneOff(one_off) => {
                changed(one_off.pattern.clone()).rot_r(one_off.zero.clone().unwrap_or(Time::ZERO))
            }
        };
        // A fragment that has no onset can only set a bus.
        let with_fragments = self.terms.with_fragments
            || answer.has_set_a_bus
            || subject.names_a_bus()
            || self.all.is_some_and(|(_, origin)| origin.names_a_bus());
        let state = match with_fragments {
            true => self.terms.state,
            false => self.terms.state.for_onsets(),
        };
        let mut onsets = 0;
        let attempt = Attempt::of(steps, || {
            let pattern = answer.made.get_or_insert_with(make);
            pattern.run(arc, &state, &mut |event| {
                onsets += usize::from(event.has_onset());
                answer.events.push(event);
                match onsets <= self.terms.max_onsets {
                    true => Ok(()),
                    false => Err(too_dense()),
                }
            })
        });
        if attempt.result.is_err() {
            (answer.events, answer.made) = (Vec::new(), None);
        } else {
            answer.has_set_a_bus |= !with_fragments
                && (answer.events.iter()).any(|event| bus_values(&event.value).next().is_some());
            answer.usual_steps = attempt
                .steps
                .max(answer.usual_steps - answer.usual_steps / 32);
            if let Subject::Stream(_, stream) = subject {
                stream.mark_proven();
            }
        }
        (self.job.error, self.job.fell_short) = (attempt.result.err(), attempt.fell_short);
        (attempt.steps, attempt.fell_short)
    }
}

fn too_dense() -> Error {
    let limit = MAX_ONSETS_A_SECOND as u64;
    Error::of(LimitError::TooManyOnsets { limit })
        .with_hint("use a smaller number, or a slower tempo")
}
