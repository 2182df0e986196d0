//! One slice of time: from the streams' events to cues.

use std::mem;

use tidal_action::StreamId;
use tidal_pattern::{Arc, ArcStr, ControlMap, Event, Key, State, budget};

use super::counters::has_counters;
use super::job::{MAX_ONSETS_A_SECOND, Terms};
use super::steps::{Allowance, STEPS_A_SECOND};
use super::{Reading, Scheduler};
use crate::busses::{BusChange, bus_values};
use crate::cue::Cue;
use crate::limits::MAX_NUDGE;
use crate::notice::Notice;

/// The control input that holds the tempo.
const TEMPO_INPUT: &str = "_cps";

/// The sections have steps of their own: those of the streams, divided by this.
const SECTIONS_SHARE: u64 = 4;

/// What the streams have in one slice.
#[derive(Default)]
pub(crate) struct Slice {
    /// In the order of their cycles.
    pub(crate) cues: Vec<Cue>,
    /// What the events, onsets or not, put on control busses.
    pub(crate) bus_changes: Vec<(StreamId, BusChange)>,
    /// The controls of the mixer's sections.
    pub(crate) readings: Vec<Reading>,
}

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
            self.count(&mut event, &mut allowance);
            visit(&stream, event);
        }
    }

    /// Moves on by one slice and gives what is in it, unless `seconds` or the end has been reached.
    pub(crate) fn next_slice_before(&mut self, seconds: f64) -> Option<&mut Slice> {
        let is_paused = self
            .pause
            .as_ref()
            .is_some_and(|pause| self.position >= *pause);
        (!self.has_ended() && !is_paused && self.seconds() < seconds).then(|| {
            self.next_slice();
            &mut self.slice
        })
    }

    fn next_slice(&mut self) {
        let limits = self
            .end
            .iter()
            .chain(&self.pause)
            .chain(self.tempos.front().map(|(cycle, _)| cycle));
        let limits = limits.filter(|&limit| *limit > self.position);
        let stop = limits.fold(self.clock.slice_end(&self.position), |stop, limit| {
            stop.min(limit.clone())
        });
        let arc = Arc::new(mem::replace(&mut self.position, stop.clone()), stop);

        let mut cues = mem::take(&mut self.slice.cues);
        cues.clear();
        self.slice.bus_changes.clear();
        let mut fragments = Vec::new();
        let seconds = self.clock.slice_seconds();
        let steps = (STEPS_A_SECOND * seconds) as u64;
        let mut allowance = Allowance::Shared(steps);
        let reserve = allowance.reserve();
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
                fragments.push((stream.clone(), event));
            }
        });
        cues.sort_by(|a, b| a.event.part.start.cmp(&b.event.part.start));
        self.count_all(&mut cues, allowance.left().max(reserve));
        let mut readings = self.read_sections(&arc, steps / SECTIONS_SHARE);
        let mut untimed = readings.iter_mut().peekable();
        for together in cues.chunk_by_mut(|a, b| a.event.part.start == b.event.part.start) {
            // A cue can change the tempo, so what comes before it is timed first.
            while let Some(reading) = untimed.next_if(|it| it.cycle < together[0].event.part.start)
            {
                self.time(reading);
            }
            self.set_times(together);
        }
        untimed.for_each(|reading| self.time(reading));
        self.slice.readings = readings;
        for (stream, event) in &fragments {
            let seconds = self.seconds_of(event);
            self.set_busses(stream, event, seconds);
        }
        for cue in &cues {
            self.set_busses(&cue.stream, &cue.event, cue.seconds);
        }
        self.slice.cues = cues;
        self.streams.forget_one_offs_before(&self.position);
        self.follow_tempos();
    }

    /// In the order of their cycles.
    fn read_sections(&mut self, arc: &Arc, steps: u64) -> Vec<Reading> {
        let mut readings = Vec::new();
        if !self.sections.is_empty() {
            let state = State::new(&self.inputs);
            (self.sections).read(arc, state, steps, &mut readings, &mut self.notices);
            readings.sort_by(|a, b| a.cycle.cmp(&b.cycle));
        }
        readings
    }

    fn time(&self, reading: &mut Reading) {
        reading.seconds = self.clock.seconds_at(&reading.cycle) + self.nudge;
        reading.cps = self.clock.cps();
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
            slices_a_cycle: matches!(allowance, Allowance::Each(_))
                .then(|| self.clock.slices_a_cycle()),
            state: State::new(&self.inputs),
            with_fragments,
            max_onsets,
            stopwatch: self.stopwatch,
        };
        (self.streams).query(arc, terms, allowance, &mut self.notices, visit);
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

    fn set_busses(&mut self, stream: &StreamId, event: &Event<ControlMap>, seconds: f64) {
        for (bus, value) in bus_values(&event.value) {
            let change = BusChange {
                bus,
                value,
                seconds,
            };
            self.slice.bus_changes.push((stream.clone(), change));
        }
    }
}
