//! One slice of time: from the streams' events to cues.

use std::mem;

use tidal_action::StreamId;
use tidal_pattern::{Arc, ArcStr, ControlMap, ControlValue, Event, Key, State, budget};

use super::Scheduler;
use super::round::{MAX_ONSETS_A_SECOND, Terms};
use super::steps::{Allowance, STEPS_A_SECOND};
use crate::busses::{BusChange, bus_values};
use crate::cue::Cue;
use crate::limits::MAX_NUDGE;
use crate::notice::Notice;

/// The control input that holds the tempo.
const TEMPO_INPUT: &str = "_cps";

impl Scheduler {
    /// Visits every event in `arc` of every stream that is heard, with or without an onset. No time
    /// passes, but counters move on as if the onsets had been played.
    pub fn query(&mut self, arc: &Arc, mut visit: impl FnMut(&StreamId, Event<ControlMap>)) {
        let mut counting = Vec::new();
        let mut allowance = Allowance::Each(budget::DEFAULT_STEPS);
        self.query_streams(
            arc,
            &mut allowance,
            usize::MAX,
            true,
            |stream, event| match has_counters(&event.value) {
                true => counting.push((stream.clone(), event)),
                false => visit(stream, event),
            },
        );
        counting.sort_by(|(_, a), (_, b)| a.part.start.cmp(&b.part.start));
        for (stream, mut event) in counting {
            self.count(&mut event, &mut allowance, 1);
            visit(&stream, event);
        }
    }

    /// Leaves the onsets of one more slice in `self.cues`.
    pub(super) fn next_slice(&mut self) {
        let limits = self
            .end
            .iter()
            .chain(self.tempos.front().map(|(cycle, _)| cycle));
        let limits = limits.filter(|&limit| *limit > self.position);
        let stop = limits.fold(self.clock.slice_end(&self.position), |stop, limit| {
            stop.min(limit.clone())
        });
        let arc = Arc::new(mem::replace(&mut self.position, stop.clone()), stop);

        let mut cues = mem::take(&mut self.cues);
        cues.clear();
        let mut fragments = Vec::new();
        let seconds = self.clock.slice_seconds();
        let mut allowance = Allowance::Shared((STEPS_A_SECOND * seconds) as u64);
        let max_onsets = (MAX_ONSETS_A_SECOND * seconds).ceil() as usize;
        self.query_streams(&arc, &mut allowance, max_onsets, false, |stream, event| {
            if event.has_onset() {
                cues.push(Cue {
                    stream: stream.clone(),
                    event,
                    seconds: 0.0,
                    delta: 0.0,
                    cps: 0.0,
                });
            } else if bus_values(&event.value).next().is_some() {
                fragments.push(event);
            }
        });
        cues.sort_by(|a, b| a.event.part.start.cmp(&b.event.part.start));
        let counts = |cue: &Cue| has_counters(&cue.event.value);
        let waiting = (1..=cues.iter().filter(|cue| counts(cue)).count() as u64).rev();
        for (waiting, cue) in waiting.zip(cues.iter_mut().filter(|cue| counts(cue))) {
            self.count(&mut cue.event, &mut allowance, waiting);
        }
        for together in cues.chunk_by_mut(|a, b| a.event.part.start == b.event.part.start) {
            self.set_times(together);
        }
        for event in &fragments {
            let seconds = self.seconds_of(event);
            self.set_busses(event, seconds);
        }
        for cue in &cues {
            self.set_busses(&cue.event, cue.seconds);
        }
        self.cues = cues;
        self.streams.forget_one_offs_before(&self.position);
        self.follow_tempos();
    }

    fn query_streams(
        &mut self,
        arc: &Arc,
        allowance: &mut Allowance,
        max_onsets: usize,
        with_fragments: bool,
        visit: impl FnMut(&StreamId, Event<ControlMap>),
    ) {
        self.inputs
            .insert(ArcStr::from(TEMPO_INPUT), self.clock.cps().into());
        let terms = Terms {
            state: State::new(&self.inputs),
            with_fragments,
            max_onsets,
        };
        (self.streams).query(arc, terms, allowance, &mut self.notices, visit);
    }

    /// Gives an onset the next value of each of its counters. Other events go without them.
    fn count(&mut self, event: &mut Event<ControlMap>, allowance: &mut Allowance, waiting: u64) {
        if event.has_onset()
            && has_counters(&event.value)
            && let Err(error) =
                allowance.spend_on(waiting, || event.value.resolve_state(&mut self.inputs))
        {
            self.tell(Notice::CounterFailed(error.to_string()));
        }
        for key in counters(&event.value).collect::<Vec<_>>() {
            event.value.remove(key);
        }
    }

    pub(super) fn checked_nudge(&mut self, seconds: f64) -> Option<f64> {
        let possible = seconds.abs() <= MAX_NUDGE;
        if !possible {
            self.tell(Notice::BadNudge(seconds));
        }
        possible.then_some(seconds)
    }

    /// Times the cues of one instant, after any change of tempo that one of them makes.
    fn set_times(&mut self, cues: &mut [Cue]) {
        for Cue { event, .. } in cues.iter() {
            if let Some(cps) = event.value.number(Key::CPS) {
                self.set_cps(&event.part.start, cps);
            }
        }
        for cue in cues {
            cue.seconds = self.seconds_of(&cue.event);
            cue.cps = self.clock.cps();
            cue.delta = cue.event.whole_or_part().duration().to_f64() / cue.cps;
        }
    }

    /// When the event's part starts, nudges included.
    fn seconds_of(&mut self, event: &Event<ControlMap>) -> f64 {
        let nudge = event.value.number(Key::NUDGE);
        let nudge = nudge
            .and_then(|seconds| self.checked_nudge(seconds))
            .unwrap_or(0.0);
        self.clock.seconds_at(&event.part.start) + nudge + self.nudge
    }

    fn set_busses(&mut self, event: &Event<ControlMap>, seconds: f64) {
        let values = bus_values(&event.value);
        self.bus_changes
            .extend(values.map(|(bus, value)| BusChange {
                bus,
                value,
                seconds,
            }));
    }
}

/// The controls whose values are decided only when their event is played.
fn counters(controls: &ControlMap) -> impl Iterator<Item = Key> {
    controls
        .entries()
        .filter_map(|(name, value)| matches!(value, ControlValue::State(_)).then_some(name.key()))
}

fn has_counters(controls: &ControlMap) -> bool {
    counters(controls).next().is_some()
}
