//! The query of one stream or one-off pattern in one slice, and what that is charged.

use tidal_action::{Origin, StreamId};
use tidal_pattern::error::LimitError;
use tidal_pattern::{
    Arc, ControlMap, ControlPattern, Error, Event, State, Time, Transform, budget,
};

use super::one_off::OneOff;
use super::steps::{Attempt, Query, STEP_SECONDS};
use super::stream::Stream;
use crate::busses::bus_values;
use crate::guard::guarded;
use crate::price::{Price, Stopwatch};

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
    price: Price,
}

impl Answer {
    /// For when another pattern takes over.
    pub(super) fn forget_price(&mut self) {
        self.price = Price::default();
    }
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
    pub(super) subject: Subject<'a>,
    arc: Arc,
    pub(super) answer: &'a mut Answer,
    /// Why it has no answer yet.
    pub(super) error: Option<Error>,
    pub(super) fell_short: bool,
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
    pub(super) stopwatch: Option<Stopwatch>,
    /// If no clock is waiting, the slices in which an arc is asked for when it is too much at once.
    pub(super) slices_a_cycle: Option<i64>,
}

/// A job, and the terms on which it is asked.
pub(super) struct JobQuery<'a, 'p> {
    pub(super) job: &'a mut Job<'p>,
    pub(super) all: Option<&'a (Transform, Origin)>,
    pub(super) terms: Terms<'a>,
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
        let mut overrun = (self.terms.stopwatch).map(|stopwatch| Overrun::watch(stopwatch, steps));
        let factor = answer.price.factor();
        let mut attempt = Attempt::of((steps as f64 / factor) as u64, || {
            let pattern = answer.made.get_or_insert_with(make);
            pattern.run(arc, &state, &mut |event| {
                onsets += usize::from(event.has_onset());
                answer.events.push(event);
                if (overrun.as_mut()).is_some_and(|it| it.has_happened(answer.events.len())) {
                    // It fails as if it had spent all its steps.
                    budget::charge(budget::remaining().unwrap_or(0));
                    return budget::spend(1);
                }
                match onsets <= self.terms.max_onsets {
                    true => Ok(()),
                    false => Err(too_dense()),
                }
            })
        });
        if let (true, Some(slices), Some(pattern)) =
            (attempt.fell_short, self.terms.slices_a_cycle, &answer.made)
            && let Ok(Some(events)) =
                guarded(
                    u64::MAX,
                    || Ok(pattern.query_in_slices(arc, &state, slices)),
                )
        {
            (answer.events, attempt.result, attempt.fell_short) = (events, Ok(()), false);
        }
        if let Some(overrun) = overrun {
            (answer.price).record(overrun.seconds(), attempt.steps as f64 * STEP_SECONDS);
        }
        let charged = ((attempt.steps as f64 * factor) as u64).min(steps);
        if attempt.result.is_err() {
            (answer.events, answer.made) = (Vec::new(), None);
        } else {
            answer.has_set_a_bus |= !with_fragments
                && (answer.events.iter()).any(|event| bus_values(&event.value).next().is_some());
            answer.usual_steps = charged.max(answer.usual_steps - answer.usual_steps / 32);
            if let Subject::Stream(_, stream) = subject {
                stream.mark_proven();
            }
        }
        (self.job.error, self.job.fell_short) = (attempt.result.err(), attempt.fell_short);
        (charged, attempt.fell_short)
    }
}

fn too_dense() -> Error {
    let limit = MAX_ONSETS_A_SECOND as u64;
    Error::of(LimitError::TooManyOnsets { limit })
        .with_hint("use a smaller number, or a slower tempo")
}

/// Notices that a query is taking far longer than its steps allow for, before it has finished.
struct Overrun {
    stopwatch: Stopwatch,
    started: f64,
    read_at: f64,
    /// The seconds that it may still take.
    left: f64,
}

impl Overrun {
    /// The stopwatch is read once in this many events.
    const EVENTS_A_READING: usize = 16;
    /// The most seconds that count between two readings, since the machine may have stalled.
    const LONGEST_GAP: f64 = 0.005;

    fn watch(stopwatch: Stopwatch, steps: u64) -> Self {
        let started = stopwatch();
        Self {
            stopwatch,
            started,
            read_at: started,
            left: 2.0 * (steps as f64 * STEP_SECONDS).max(Self::LONGEST_GAP),
        }
    }

    fn has_happened(&mut self, events: usize) -> bool {
        if events.is_multiple_of(Self::EVENTS_A_READING) {
            let now = (self.stopwatch)();
            self.left -= (now - self.read_at).min(Self::LONGEST_GAP);
            self.read_at = now;
        }
        self.left < 0.0
    }

    fn seconds(&self) -> f64 {
        (self.stopwatch)() - self.started
    }
}
