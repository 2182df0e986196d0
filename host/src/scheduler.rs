//! Turns the streams' patterns into onsets that are timed in seconds.

mod clock;
mod streams;

use std::collections::VecDeque;
use std::mem;

use tidal_lang::{Action, Origin, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Event, Key, Pattern, Time, budget};

use crate::notice::Notice;
use clock::Clock;
pub(crate) use clock::TEMPOS;
use streams::Streams;
pub(crate) use streams::guarded;

/// The work that one stream may do for one slice, in the steps of [`budget`]. That is about 100,000
/// events, and less time than the look-ahead.
pub(crate) const SLICE_STEPS: u64 = 2_000_000;

/// An onset, and when it sounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cue {
    /// The stream that it belongs to.
    pub stream: StreamId,
    /// The event, whose part starts where its whole does.
    pub event: Event<ControlMap>,
    /// Its time, in seconds from the start of cycle 0.
    pub seconds: f64,
    /// The length of its whole, in seconds.
    pub delta: f64,
    /// The tempo at its onset, in cycles a second.
    pub cps: f64,
}

/// The clock and the streams. Time passes only when [`advance`](Self::advance) is called.
///
/// Streams are queried in slices of at most 1/32 s. The slices depend on the tempo alone, so the
/// cues are the same however `advance` is called.
pub struct Scheduler {
    clock: Clock,
    streams: Streams,
    /// Every onset before this cycle has been given out.
    position: Time,
    end: Option<Time>,
    /// The changes that a patterned `setcps` has yet to make, in order.
    tempos: VecDeque<(Time, f64)>,
    /// Whether a tempo has been refused since the last actions.
    tempo_refused: bool,
    notices: Vec<Notice>,
    cues: Vec<Cue>,
}

impl Scheduler {
    /// A scheduler at cycle 0, with no streams, at 0.575 cycles a second.
    pub fn new() -> Self {
        Self {
            clock: Clock::new(),
            streams: Streams::default(),
            position: Time::ZERO,
            end: None,
            tempos: VecDeque::new(),
            tempo_refused: false,
            notices: Vec::new(),
            cues: Vec::new(),
        }
    }

    /// Carries out `actions` in order, all at the present [`position`](Self::position).
    pub fn apply(&mut self, actions: impl IntoIterator<Item = Action>) {
        self.tempo_refused = false;
        for action in actions {
            match action {
                Action::Play {
                    stream,
                    pattern,
                    origin,
                } => self.streams.play(stream, pattern, origin),
                Action::Stop(stream) => self.streams.stop(&stream),
                Action::Hush => self.streams.hush(),
                Action::SetCps(pattern) => self.plan_tempos(&pattern),
                Action::Print(text) => self.notices.push(Notice::Printed(text)),
            }
        }
    }

    /// Gives no onsets from `cycle` on.
    pub fn end_at(&mut self, cycle: Time) {
        self.end = Some(cycle);
    }

    /// Visits, in order of time, the onsets before `seconds` that have not been given out, and those
    /// in the rest of that slice.
    pub fn advance(&mut self, seconds: f64, mut visit: impl FnMut(&Cue)) {
        while !self.has_ended() && self.seconds() < seconds {
            self.next_slice();
            self.cues.iter().for_each(&mut visit);
        }
    }

    /// Goes on from about `seconds`, leaving out or repeating what lies between.
    pub fn seek(&mut self, seconds: f64) {
        let cycle = self.clock.slice_after(seconds);
        self.position = self
            .end
            .iter()
            .fold(cycle, |cycle, end| cycle.min(end.clone()));
    }

    /// Visits every event of every stream in `arc`, with or without an onset. No time passes.
    pub fn query(&mut self, arc: &Arc, visit: impl FnMut(&StreamId, Event<ControlMap>)) {
        self.streams
            .query(arc, budget::DEFAULT_STEPS, &mut self.notices, visit);
    }

    /// The streams in order, each with the statement that it plays.
    pub fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        self.streams.playing()
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = &ControlPattern> {
        self.streams.patterns()
    }

    /// The cycle up to which onsets have been given out.
    pub fn position(&self) -> &Time {
        &self.position
    }

    /// The time of [`position`](Self::position).
    pub fn seconds(&self) -> f64 {
        self.clock.seconds_at(&self.position)
    }

    /// The time of the last cycle's end, if the tempo stays as it is.
    pub fn end_seconds(&self) -> Option<f64> {
        self.end.as_ref().map(|end| self.clock.seconds_at(end))
    }

    /// Whether the cycle given to [`end_at`](Self::end_at) has been reached.
    pub fn has_ended(&self) -> bool {
        self.end.as_ref().is_some_and(|end| self.position >= *end)
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> Vec<Notice> {
        mem::take(&mut self.notices)
    }

    /// Leaves the onsets of one more slice in `self.cues`.
    fn next_slice(&mut self) {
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
        self.streams
            .query(&arc, SLICE_STEPS, &mut self.notices, |stream, event| {
                if event.has_onset() {
                    cues.push(Cue {
                        stream: stream.clone(),
                        event,
                        seconds: 0.0,
                        delta: 0.0,
                        cps: 0.0,
                    });
                }
            });
        cues.sort_by(|a, b| a.event.part.start.cmp(&b.event.part.start));
        for together in cues.chunk_by_mut(|a, b| a.event.part.start == b.event.part.start) {
            self.set_times(together);
        }
        self.cues = cues;
        self.follow_tempos();
    }

    /// Times the cues of one instant, after any change of tempo that one of them makes.
    fn set_times(&mut self, cues: &mut [Cue]) {
        for Cue { event, .. } in cues.iter() {
            if let Some(cps) = event.value.number(Key::CPS) {
                self.set_cps(&event.part.start, cps);
            }
        }
        for cue in cues {
            cue.seconds = self.clock.seconds_at(&cue.event.part.start);
            cue.cps = self.clock.cps();
            cue.delta = cue.event.whole_or_part().duration().to_f64() / cue.cps;
        }
    }

    /// As in Tidal, `setcps` plays the first cycle of its pattern once, starting now.
    fn plan_tempos(&mut self, pattern: &Pattern<f64>) {
        let mut events = match guarded(SLICE_STEPS, || pattern.query(Arc::new(0, 1))) {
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

    fn follow_tempos(&mut self) {
        while let Some((_, cps)) = self
            .tempos
            .pop_front_if(|(cycle, _)| *cycle <= self.position)
        {
            self.set_cps(&self.position.clone(), cps);
        }
    }

    fn set_cps(&mut self, cycle: &Time, cps: f64) {
        if !self.clock.set_cps(cycle, cps) && !mem::replace(&mut self.tempo_refused, true) {
            self.notices.push(Notice::BadTempo(cps));
        }
    }
}

impl Default for Scheduler {
    fn default() -> Self {
        Self::new()
    }
}
