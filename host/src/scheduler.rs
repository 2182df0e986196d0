//! Turns the streams' patterns into onsets that are timed in seconds.

mod busses;
mod clock;
mod cue;
mod desk;
mod purse;
mod round;
mod shots;
mod stream;
mod streams;

use std::collections::VecDeque;
use std::mem::{self, Discriminant};

use tidal_lang::{Action, Moment, Origin, Setup, StreamId};
use tidal_pattern::{
    Arc, ArcStr, ControlMap, ControlPattern, ControlValue, Event, Inputs, Key, Pattern, State,
    Time, budget,
};

use crate::notice::Notice;
use crate::snapshot::Snapshot;
use busses::Ties;
pub(crate) use busses::{BusChange, tied_control};
use clock::Clock;
pub(crate) use clock::Line;
pub(crate) use clock::TEMPOS;
pub use cue::Cue;
pub(crate) use purse::guarded;
use purse::{Purse, STEPS_A_SECOND};
use round::MAX_ONSETS_A_SECOND;
use shots::{Lottery, Shot};
use streams::Streams;

/// The work that a cycle of the pattern given to `setcps` may take, in the steps of [`budget`].
const TEMPO_STEPS: u64 = 100_000;

/// The most seconds by which a sound can be nudged. Until it starts, it takes up room in the engine.
pub(crate) const MAX_NUDGE: f64 = 60.0;

/// The control input that holds the tempo.
const TEMPO_INPUT: &str = "_cps";

/// An action that only a player can carry out, since it needs the network.
pub(crate) enum Request {
    Connect(Setup),
    Link(bool),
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
    /// The cycles that `setCycle` has skipped, less those that it has repeated.
    leapt: Time,
    /// What `setF` has set, the counters of `nCount` and its like, and the tempo.
    inputs: Inputs,
    /// In seconds.
    nudge: f64,
    lottery: Lottery,
    /// The kinds of fault that have been told since the last actions.
    told: Vec<Discriminant<Notice>>,
    requests: Vec<Request>,
    notices: Vec<Notice>,
    cues: Vec<Cue>,
    ties: Ties,
    bus_changes: Vec<BusChange>,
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
            leapt: Time::ZERO,
            inputs: Inputs::new(),
            nudge: 0.0,
            lottery: Lottery::default(),
            told: Vec::new(),
            requests: Vec::new(),
            notices: Vec::new(),
            cues: Vec::new(),
            ties: Ties::default(),
            bus_changes: Vec::new(),
        }
    }

    /// Carries out `actions` in order, all at the present [`position`](Self::position).
    pub fn apply(&mut self, actions: impl IntoIterator<Item = Action>) {
        self.told.clear();
        for action in actions {
            if let Err(refusal) = self.perform(action) {
                self.tell(refusal);
            }
        }
    }

    fn perform(&mut self, action: Action) -> Result<(), Notice> {
        let (streams, now) = (&mut self.streams, &self.position);
        match action {
            Action::Play {
                stream,
                pattern,
                transition,
                origin,
            } => {
                streams.play(stream, pattern, origin, transition, now)?;
            }
            Action::Leave {
                stream,
                transition,
                origin,
            } => {
                streams.play(stream, Pattern::silence(), origin, Some(transition), now)?;
            }
            Action::Once {
                mut pattern,
                any_cycle,
                origin,
            } => {
                if any_cycle {
                    pattern = pattern.rot_l(self.lottery.draw());
                }
                streams.fire(Shot::once(pattern, origin, now))?;
            }
            Action::Overlay {
                stream,
                pattern,
                cycles,
                origin,
            } => {
                let pattern = pattern.started_at(now.clone());
                streams.fire(Shot::overlay(stream, pattern, origin, cycles, now))?;
            }
            Action::Stop(stream) => drop(streams.stop(&stream)),
            Action::Hush | Action::Panic => streams.hush(),
            Action::Solo(stream, on) => streams.desk.solo(stream, on),
            Action::UnsoloAll => streams.desk.unsolo_all(),
            Action::Mute(stream, on) => streams.desk.mute(stream, on),
            Action::UnmuteAll => streams.desk.unmute_all(),
            Action::All(all) => streams.set_all(all),
            Action::SetCps(pattern) => self.plan_tempos(&pattern),
            Action::SetCycle(cycle) => self.leap_to(cycle),
            Action::NudgeAll(seconds) => {
                self.nudge = self.checked_nudge(seconds).unwrap_or(self.nudge)
            }
            Action::SetInput(name, values) => {
                self.inputs.insert(name, ControlValue::Pattern(values));
            }
            Action::Connect(setup) => self.requests.push(Request::Connect(setup)),
            Action::Link(on) => self.requests.push(Request::Link(on)),
            Action::List => self.notices.push(Notice::Printed(streams.list())),
            Action::Print(text) => self.notices.push(Notice::Printed(text)),
        }
        Ok(())
    }

    /// Gives no onsets once this many cycles have been played, wherever `setCycle` has gone.
    pub fn end_at(&mut self, cycles: Time) {
        self.end = Some(cycles + &self.leapt);
    }

    /// Undoes [`end_at`](Self::end_at).
    pub(crate) fn never_end(&mut self) {
        self.end = None;
    }

    /// Visits, in order of their cycles, the onsets before `seconds` that have not been given out, and those
    /// in the rest of that slice.
    pub fn advance(&mut self, seconds: f64, mut visit: impl FnMut(&Cue)) {
        self.bus_changes.clear();
        while !self.has_ended() && self.seconds() < seconds {
            self.next_slice();
            self.cues.iter().for_each(&mut visit);
        }
    }

    /// What the events of the last [`advance`](Self::advance), onsets or not, put on control busses.
    pub(crate) fn bus_changes(&self) -> &[BusChange] {
        &self.bus_changes
    }

    /// Goes on from about `seconds`, leaving out or repeating what lies between.
    pub fn seek(&mut self, seconds: f64) {
        let cycle = self.clock.slice_after(seconds);
        self.position = self
            .end
            .iter()
            .fold(cycle, |cycle, end| cycle.min(end.clone()));
    }

    /// Visits every event in `arc` of every stream that is heard, with or without an onset. No time
    /// passes, but counters move on as if the onsets had been played.
    pub fn query(&mut self, arc: &Arc, mut visit: impl FnMut(&StreamId, Event<ControlMap>)) {
        let mut counting = Vec::new();
        let mut purse = Purse::Each(budget::DEFAULT_STEPS);
        self.query_streams(
            arc,
            &mut purse,
            usize::MAX,
            true,
            |stream, event| match has_counters(&event.value) {
                true => counting.push((stream.clone(), event)),
                false => visit(stream, event),
            },
        );
        counting.sort_by(|(_, a), (_, b)| a.part.start.cmp(&b.part.start));
        for (stream, mut event) in counting {
            self.count(&mut event, &mut purse, 1);
            visit(&stream, event);
        }
    }

    /// What a piece can see of the present.
    pub fn moment(&self) -> Moment {
        Moment {
            cycle: self.position.clone(),
            cps: self.clock.cps(),
            inputs: self.inputs.clone(),
        }
    }

    /// The streams as they are now, for a listener who hears the music at `seconds`.
    pub fn snapshot(&self, seconds: f64) -> Snapshot {
        Snapshot {
            cycle: self.position.to_f64() - (self.seconds() - seconds) * self.clock.cps(),
            cps: self.clock.cps(),
            lanes: self.streams.lanes().collect(),
            inputs: self.inputs.clone(),
            ..Snapshot::default()
        }
    }

    /// The streams in order, each with the statement that it plays.
    pub fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        self.streams.playing()
    }

    /// Whether this stream has ever played.
    pub(crate) fn knows(&self, stream: &StreamId) -> bool {
        self.streams.desk.channel(stream).used
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = ControlPattern> {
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

    /// Takes the clock's changes of tempo and leaps.
    pub(crate) fn take_lines(&mut self) -> Vec<Line> {
        self.clock.take_lines()
    }

    /// Takes what the actions have asked of a player.
    pub(crate) fn requests(&mut self) -> Vec<Request> {
        mem::take(&mut self.requests)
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
        let (mut ties, mut fragments) = (mem::take(&mut self.ties), Vec::new());
        let seconds = self.clock.slice_seconds();
        let mut purse = Purse::Shared((STEPS_A_SECOND * seconds) as u64);
        let max_onsets = (MAX_ONSETS_A_SECOND * seconds).ceil() as usize;
        // A fragment that has no onset can only set a bus.
        let with_fragments = Key::any_names_a_bus();
        self.query_streams(
            &arc,
            &mut purse,
            max_onsets,
            with_fragments,
            |stream, event| {
                if event.has_onset() {
                    cues.push(Cue {
                        stream: stream.clone(),
                        event,
                        seconds: 0.0,
                        delta: 0.0,
                        cps: 0.0,
                    });
                } else if ties.values(&event.value).next().is_some() {
                    fragments.push(event);
                }
            },
        );
        self.ties = ties;
        cues.sort_by(|a, b| a.event.part.start.cmp(&b.event.part.start));
        let counts = |cue: &Cue| has_counters(&cue.event.value);
        let waiting = (1..=cues.iter().filter(|cue| counts(cue)).count() as u64).rev();
        for (waiting, cue) in waiting.zip(cues.iter_mut().filter(|cue| counts(cue))) {
            self.count(&mut cue.event, &mut purse, waiting);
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
        self.streams.forget_shots_before(&self.position);
        self.follow_tempos();
    }

    fn query_streams(
        &mut self,
        arc: &Arc,
        purse: &mut Purse,
        max_onsets: usize,
        with_fragments: bool,
        visit: impl FnMut(&StreamId, Event<ControlMap>),
    ) {
        self.inputs
            .insert(ArcStr::from(TEMPO_INPUT), self.clock.cps().into());
        let state = State::new(&self.inputs);
        self.streams.query(
            arc,
            if with_fragments {
                state
            } else {
                state.for_onsets()
            },
            purse,
            max_onsets,
            &mut self.notices,
            visit,
        );
    }

    /// Gives an onset the next value of each of its counters. Other events go without them.
    fn count(&mut self, event: &mut Event<ControlMap>, purse: &mut Purse, waiting: u64) {
        if event.has_onset()
            && has_counters(&event.value)
            && let Err(error) = purse.pay(waiting, || event.value.resolve_state(&mut self.inputs))
        {
            self.tell(Notice::CounterFailed(error.to_string()));
        }
        for key in counters(&event.value).collect::<Vec<_>>() {
            event.value.remove(key);
        }
    }

    /// Renumbers the present cycle. The seconds run on.
    fn leap_to(&mut self, cycle: Time) {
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

    fn checked_nudge(&mut self, seconds: f64) -> Option<f64> {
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
        let values = self.ties.values(&event.value);
        self.bus_changes
            .extend(values.map(|(bus, value)| BusChange {
                bus,
                value,
                seconds,
            }));
    }

    /// As in Tidal, `setcps` plays the first cycle of its pattern once, starting now.
    fn plan_tempos(&mut self, pattern: &Pattern<f64>) {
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

    fn follow_tempos(&mut self) {
        while let Some((_, cps)) = self
            .tempos
            .pop_front_if(|(cycle, _)| *cycle <= self.position)
        {
            self.set_cps(&self.position.clone(), cps);
        }
    }

    fn set_cps(&mut self, cycle: &Time, cps: f64) {
        if !self.clock.set_cps(cycle, cps) {
            self.tell(Notice::BadTempo(cps));
        }
    }

    /// For a fault that every onset or every action may have.
    fn tell(&mut self, notice: Notice) {
        if !self.told.contains(&mem::discriminant(&notice)) {
            self.told.push(mem::discriminant(&notice));
            self.notices.push(notice);
        }
    }
}

/// For keeping time with others.
#[cfg(feature = "link")]
impl Scheduler {
    /// The clock from the present position on.
    pub(crate) fn line(&self) -> Line {
        self.clock.line()
    }

    pub(crate) fn adopt_tempo(&mut self, cps: f64) {
        self.set_cps(&self.position.clone(), cps);
    }

    /// Makes every cycle this many seconds later.
    pub(crate) fn delay(&mut self, seconds: f64) {
        self.clock.delay(seconds);
    }
}

/// The controls whose values are decided only when their event is played.
fn counters(controls: &ControlMap) -> impl Iterator<Item = Key> {
    controls
        .iter()
        .filter_map(|(key, value)| matches!(value, ControlValue::State(_)).then_some(key))
}

fn has_counters(controls: &ControlMap) -> bool {
    counters(controls).next().is_some()
}

impl Default for Scheduler {
    fn default() -> Self {
        Self::new()
    }
}
