//! Turns the streams' patterns into onsets that are timed in seconds.

mod clock;
mod counters;
mod job;
mod levels;
mod one_off;
mod replay;
mod round;
mod sections;
mod slice;
mod solo_mute;
mod steps;
mod stream;
mod streams;
mod tempo;

use std::collections::VecDeque;
use std::mem::{self, Discriminant};
use std::sync::Arc as Shared;

use tidal_action::{Action, Moment, Origin, Setup, StreamId};
use tidal_graph::Graph;
use tidal_pattern::{ControlPattern, ControlValue, Inputs, Pattern, Time};

use crate::cue::Cue;
use crate::definitions::Definitions;
use crate::fact::Log;
use crate::notice::Notice;
use crate::price::Stopwatch;
use crate::snapshot::Snapshot;
use clock::Clock;
pub use clock::ClockSegment;
use counters::CounterPrices;
pub(crate) use levels::Levels;
use one_off::{CyclePicker, OneOff};
use replay::Replay;
pub(crate) use sections::Reading;
use sections::Sections;
use slice::Slice;
use streams::Streams;

/// The most control inputs and counters. Other threads are given a copy of all of them, again and again.
const MAX_INPUTS: usize = 4096;

/// An action that only a player can carry out, since it needs the network.
pub enum Request {
    /// Sends events to the targets of this setup.
    Connect(Setup),
    /// Joins or leaves an Ableton Link session.
    Link(bool),
}

/// How much of what already sounds is to be ended. Each includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Silencing {
    #[default]
    Nothing,
    /// The notes that MIDI ports hold.
    Notes,
    /// The engine's voices and tails too.
    Everything,
}

/// The clock and the streams. Time passes only when [`advance`](Self::advance) is called.
///
/// Streams are queried in slices of at most 1/32 s. The slices depend on the tempo alone, so the
/// cues are the same however `advance` is called.
pub struct Scheduler {
    pub(crate) clock: Clock,
    streams: Streams,
    sections: Sections,
    pub(crate) levels: Levels,
    pub(crate) definitions: Shared<Definitions>,
    /// Every onset before this cycle has been given out.
    position: Time,
    end: Option<Time>,
    /// It gives no slice past this cycle, for now.
    pub(crate) pause: Option<Time>,
    /// The changes that a patterned `setcps` has yet to make, in order.
    tempos: VecDeque<(Time, f64)>,
    /// The cycles that `setCycle` has skipped, less those that it has repeated.
    leapt: Time,
    /// What `setF` has set, the counters of `nCount` and its like, and the tempo.
    inputs: Inputs,
    /// In seconds.
    nudge: f64,
    cycle_picker: CyclePicker,
    /// The kinds of fault that have been told since the last actions.
    told: Vec<Discriminant<Notice>>,
    pub(crate) requests: Vec<Request>,
    silencing: Silencing,
    notices: Vec<Notice>,
    slice: Slice,
    counter_prices: CounterPrices,
    /// The steps that are left for the patterns of `setcps` among the present actions.
    tempo_steps: u64,
    /// With one, a stream whose steps take longer than usual gets fewer.
    pub(crate) stopwatch: Option<Stopwatch>,
    /// Whether the clock that it follows has stopped, so that its cues go to nobody.
    pub(crate) is_silent: bool,
    log: Option<Log>,
    pub(crate) replay: Replay,
}

impl Scheduler {
    /// A scheduler at cycle 0, with no streams, at 0.575 cycles a second.
    pub fn new() -> Self {
        Self {
            clock: Clock::new(),
            streams: Streams::default(),
            sections: Sections::default(),
            levels: Levels::default(),
            definitions: Shared::default(),
            position: Time::ZERO,
            end: None,
            pause: None,
            tempos: VecDeque::new(),
            leapt: Time::ZERO,
            inputs: Inputs::new(),
            nudge: 0.0,
            cycle_picker: CyclePicker::default(),
            told: Vec::new(),
            requests: Vec::new(),
            silencing: Silencing::Nothing,
            notices: Vec::new(),
            slice: Slice::default(),
            counter_prices: CounterPrices::new(),
            tempo_steps: 0,
            stopwatch: None,
            is_silent: false,
            log: None,
            replay: Replay::default(),
        }
    }

    /// Carries out `actions` in order, all at the present [`position`](Self::position).
    pub fn apply(&mut self, actions: impl IntoIterator<Item = Action>) {
        self.apply_batch(Vec::from_iter(actions).into());
    }

    fn perform_all(&mut self, actions: Vec<Action>) {
        self.told.clear();
        self.tempo_steps = tempo::STEPS_FOR_ALL;
        for action in actions {
            if let Err(refusal) = self.perform(action) {
                self.tell(refusal);
            }
        }
    }

    // The lint refuses a wildcard that stands for a known action, so a new one cannot be forgotten.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn perform(&mut self, action: Action) -> Result<(), Notice> {
        let (streams, now) = (&mut self.streams, &self.position);
        match action {
            Action::Play {
                stream,
                pattern,
                transition,
                origin,
                ..
            } => {
                streams.play(stream, pattern, origin, transition, now)?;
            }
            Action::Leave {
                stream,
                transition,
                origin,
                ..
            } => {
                streams.play(stream, Pattern::silence(), origin, Some(transition), now)?;
            }
            Action::Once {
                mut pattern,
                any_cycle,
                origin,
                ..
            } => {
                if any_cycle {
                    pattern = pattern.rot_l(self.cycle_picker.next());
                }
                streams.add_one_off(OneOff::once(pattern, origin, now))?;
            }
            Action::Overlay {
                stream,
                pattern,
                cycles,
                origin,
                ..
            } => {
                let pattern = pattern.started_at(now.clone());
                streams.add_one_off(OneOff::overlay(stream, pattern, origin, cycles, now))?;
            }
            Action::Stop(stream) => drop(streams.stop(&stream)),
            Action::Hush => {
                streams.hush();
                self.silencing = self.silencing.max(Silencing::Notes);
            }
            Action::Panic => {
                streams.hush();
                self.silencing = Silencing::Everything;
            }
            Action::CutSounds => {
                streams.end_one_offs();
                self.silencing = Silencing::Everything;
            }
            Action::EndNotes => self.silencing = self.silencing.max(Silencing::Notes),
            Action::Solo(stream, on) => streams.solo_mute.solo(stream, on),
            Action::UnsoloAll => streams.solo_mute.unsolo_all(),
            Action::Mute(stream, on) => streams.solo_mute.mute(stream, on),
            Action::UnmuteAll => streams.solo_mute.unmute_all(),
            Action::All(all) => streams.set_all(all),
            Action::Mix(section, pattern) => self.sections.set(section, pattern, now),
            Action::Volume(level) => self.levels.set(None, level)?,
            Action::Fader(stream, level) => self.levels.set(Some(stream), level)?,
            Action::SetCps(pattern) => self.plan_tempos(&pattern),
            Action::SetCycle(cycle) => self.leap_to(cycle),
            Action::NudgeAll(seconds) => {
                self.nudge = self.checked_nudge(seconds).unwrap_or(self.nudge)
            }
            Action::SetInput(name, values) => {
                if self.inputs.len() >= MAX_INPUTS && !self.inputs.contains_key(&name) {
                    return Err(Notice::NotCarriedOut("there are too many control inputs"));
                }
                self.inputs.insert(name, ControlValue::Pattern(values));
            }
            Action::Connect(setup) => self.requests.push(Request::Connect(setup)),
            Action::Link(on) => self.requests.push(Request::Link(on)),
            Action::Define {
                graph,
                wiring,
                origin,
                ..
            } => {
                Shared::make_mut(&mut self.definitions).define(graph, wiring, origin)?;
            }
            Action::Undefine(purpose, name) => {
                Shared::make_mut(&mut self.definitions).remove(purpose, &name);
            }
            Action::OrderEffects(names) => {
                Shared::make_mut(&mut self.definitions).order_effects(&names);
            }
            Action::Rig(rig) => Shared::make_mut(&mut self.definitions).install(&rig),
            Action::List => self
                .notices
                .push(Notice::Printed(streams.list(self.sections.origins()))),
            Action::Print(text) => self.notices.push(Notice::Printed(text)),
            Action::Draw { .. } => {
                return Err(Notice::NotCarriedOut("only the prompt can show a picture"));
            }
            _ => {
                return Err(Notice::NotCarriedOut(
                    "this player does not know its action",
                ));
            }
        }
        Ok(())
    }

    /// Gives no onsets once this many cycles have been played, wherever `setCycle` has gone.
    pub fn end_at(&mut self, cycles: Time) {
        self.set_end(Some(cycles));
    }

    pub(crate) fn set_end(&mut self, cycles: Option<Time>) {
        self.end = cycles.map(|cycles| cycles + &self.leapt);
    }

    /// Visits, in order of their cycles, the onsets before `seconds` that have not been given out, and those
    /// in the rest of that slice.
    pub fn advance(&mut self, seconds: f64, mut visit: impl FnMut(&Cue)) {
        while let Some(slice) = self.next_slice_before(seconds) {
            slice.cues.iter().for_each(&mut visit);
        }
    }

    /// Goes on from about `seconds`, leaving out or repeating what lies between.
    pub fn seek(&mut self, seconds: f64) {
        let cycle = self.clock.slice_after(seconds);
        self.position = (self.end.iter()).fold(cycle, |cycle, end| cycle.min(end.clone()));
    }

    /// What a piece can see of the present.
    pub fn moment(&self) -> Moment {
        Moment::new(self.position.clone(), self.clock.cps(), self.inputs.clone())
    }

    /// The streams as they are now, for a listener who hears the music at `seconds`.
    pub fn snapshot(&self, seconds: f64) -> Snapshot {
        let unheard = (self.seconds() - seconds) * self.clock.cps();
        Snapshot {
            cycle: self.position.to_f64() - unheard,
            played: self.played().to_f64() - unheard,
            cps: self.clock.cps(),
            lanes: self.streams.lanes(&self.levels).collect(),
            volume: self.levels.volume,
            all: self.streams.origin_of_all().cloned(),
            sections: (self
                .sections
                .origins()
                .map(|(section, origin)| (section, origin.clone())))
            .collect(),
            inputs: self.inputs.clone(),
            ..Snapshot::default()
        }
    }

    /// The streams in order, each with the statement that it plays.
    pub fn playing(&self) -> impl Iterator<Item = (&StreamId, &Origin)> {
        self.streams.playing()
    }

    /// The instruments and the effects that are defined.
    #[doc(hidden)]
    pub fn graphs(&self) -> impl Iterator<Item = &Shared<Graph>> {
        self.definitions.all().map(|definition| &definition.graph)
    }

    /// Whether this stream has ever played.
    pub(crate) fn knows(&self, stream: &StreamId) -> bool {
        self.streams.solo_mute.switches(stream).used
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = (StreamId, ControlPattern)> {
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
    pub(crate) fn end_seconds(&self) -> Option<f64> {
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

    /// Takes what the actions since the last call have asked to be ended.
    pub(crate) fn take_silencing(&mut self) -> Silencing {
        mem::take(&mut self.silencing)
    }

    /// For a fault that every onset or every action may have.
    fn tell(&mut self, notice: Notice) {
        if !self.told.contains(&mem::discriminant(&notice)) {
            self.told.push(mem::discriminant(&notice));
            self.notices.push(notice);
        }
    }
}

impl Default for Scheduler {
    fn default() -> Self {
        Self::new()
    }
}
