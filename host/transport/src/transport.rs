//! The one driver of the scheduler and the engine, for playing, rendering, MIDI files and tests.

mod account;
mod accounts;
mod dispatch;
mod launch;
mod log;
mod output;

use std::mem;

use tidal_action::{Action, StreamId};
use tidal_pattern::{ControlPattern, Time};
use tidal_sampler::{EngineHandle, ORBITS};

use crate::busses::BusChange;
use crate::cue::Cue;
use crate::destinations::Destinations;
use crate::fact::Fact;
use crate::limits::{MAX_LATENESS, MAX_TAIL_SECONDS};
use crate::looper::SavedLoops;
use crate::notice::Notice;
use crate::price::Stopwatch;
use crate::scheduler::{ClockSegment, Request, Scheduler, Silencing};
use crate::snapshot::Snapshot;
use crate::sounds::Sounds;
use dispatch::Dispatcher;
use launch::Held;
use log::Logged;

/// The music: a scheduler, and the engine that plays its cues once one is connected.
#[derive(Default)]
pub struct Transport {
    scheduler: Scheduler,
    dispatcher: Dispatcher,
    held: Held,
    logged: Logged,
    /// What other programs have asked for since the last advance.
    served_cues: Vec<Cue>,
    served_changes: Vec<(StreamId, BusChange)>,
    /// The time at which the destinations are to end their notes, until they have been told.
    notes_end: Option<f64>,
    /// The same for all of their sounds.
    sounds_end: Option<f64>,
    has_cued: bool,
    notices: Vec<Notice>,
}

impl Transport {
    /// Takes over `scheduler`, with the streams and the requests that it has.
    pub fn new(mut scheduler: Scheduler) -> Self {
        // Nothing has sounded yet.
        scheduler.take_silencing();
        Self {
            scheduler,
            ..Self::default()
        }
    }

    /// Plays on `engine` from now on, in place of any other. Cycle 0 starts on its frame `zero`.
    pub fn connect(&mut self, engine: EngineHandle, zero: i64, sounds: Sounds) {
        self.scheduler.note(|| Fact::Output {
            rate: engine.rate(),
            speakers: engine.layout().speakers.max(2),
        });
        (self.notices).extend(self.dispatcher.connect(engine, zero, sounds));
    }

    /// Keeps the time that an advance takes well below that of the music, as `stopwatch` measures it.
    /// The streams that take most give way. Without this, as in a render, time is no limit.
    pub fn keep_in_time(&mut self, stopwatch: Stopwatch) {
        self.scheduler.stopwatch = Some(stopwatch);
        self.dispatcher.stopwatch = Some(stopwatch);
    }

    /// Carries out `actions` in order, at one instant. Gives the cycle of that instant, as it was
    /// numbered before any `setCycle` among them.
    pub fn apply(&mut self, actions: impl IntoIterator<Item = Action>) -> Time {
        let cycle = self.scheduler.position().clone();
        self.carry_out(Fact::Apply(Vec::from_iter(actions).into()));
        cycle
    }

    /// Does what `fact` says, at once. Every change from outside comes this way, so a log has them all.
    pub fn carry_out(&mut self, fact: Fact) {
        let seconds = self.scheduler.seconds();
        self.logged.note_change(&fact, seconds);
        self.scheduler.carry_out(fact);
        let silencing = self.scheduler.take_silencing();
        if silencing >= Silencing::Notes {
            self.notes_end = Some(seconds);
        }
        if silencing == Silencing::Everything {
            self.sounds_end = Some(seconds);
            self.served_cues.clear();
            self.dispatcher.clear();
            self.dispatcher.mixing.cut_tails();
            (self.dispatcher.output.iter_mut()).for_each(|output| output.cut(seconds));
        }
    }

    fn skip_lost_time(&mut self, now: f64, horizon: f64) {
        let reached = self.scheduler.seconds();
        if now - reached > MAX_LATENESS && !self.scheduler.has_ended() {
            self.scheduler.seek(horizon);
            self.notices.push(Notice::Skipped(horizon - reached));
        }
    }

    fn play_slices(&mut self, now: f64, horizon: f64, others: &mut impl Destinations) {
        if let Some(seconds) = self.notes_end.take() {
            self.dispatcher.end_notes(seconds, others);
        }
        if let Some(seconds) = self.sounds_end.take() {
            others.cut(seconds);
        }
        self.keep_up_library();
        let dispatcher = &mut self.dispatcher;
        dispatcher.use_definitions(&self.scheduler.definitions, others);
        dispatcher.is_silent = self.scheduler.is_silent;
        if dispatcher.midi_sounds != self.scheduler.replay.midi_sounds {
            (dispatcher.midi_sounds).clone_from(&self.scheduler.replay.midi_sounds);
        }
        if mem::take(&mut self.scheduler.levels.have_moved) {
            (dispatcher.mixing).set_levels(&self.scheduler.levels, self.scheduler.seconds());
        }
        dispatcher.begin(now, horizon, others);
        if !self.served_cues.is_empty() {
            dispatcher.play(self.served_cues.drain(..), others);
        }
        for (client, change) in self.served_changes.drain(..) {
            dispatcher.set_bus(&client, change, others);
        }
        while let Some(slice) = self.scheduler.next_slice_before(horizon) {
            if !slice.cues.is_empty() {
                self.has_cued = true;
                dispatcher.play(slice.cues.drain(..), others);
            }
            if dispatcher.output.is_some() {
                dispatcher.mixing.add(slice.readings.drain(..));
            }
            for (stream, change) in slice.bus_changes.drain(..) {
                dispatcher.set_bus(&stream, change, others);
            }
        }
        dispatcher.finish();
    }

    /// Plays, in the next advance, a cue that another program has timed.
    pub fn play(&mut self, cue: Cue) {
        self.served_cues.push(cue);
    }

    /// Sets, in the next advance, a control bus for another program.
    pub fn set_bus(&mut self, client: StreamId, change: BusChange) {
        self.served_changes.push((client, change));
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> Vec<Notice> {
        let mut notices = self.scheduler.notices();
        notices.extend(self.dispatcher.voicer.notices());
        notices.append(&mut self.notices);
        notices
    }

    /// What has been lost since the last report. A player asks now and then, since the losses
    /// come in floods.
    pub fn report(&mut self) -> Vec<Notice> {
        self.dispatcher.report()
    }

    /// The next bank that `persistLoops` has asked to be saved, once all of it is there by the second `now`.
    pub fn take_loops(&mut self, now: f64) -> Option<SavedLoops> {
        self.dispatcher.looper.take_saved(now)
    }

    /// The second until which loops are recorded that are to be saved.
    pub fn saving_until(&self) -> Option<f64> {
        self.dispatcher.looper.saving_until()
    }

    /// Takes what the actions have asked of a player.
    pub fn requests(&mut self) -> Vec<Request> {
        mem::take(&mut self.scheduler.requests)
    }
}

/// What can be seen of the music.
impl Transport {
    /// The clock and the streams.
    pub fn scheduler(&self) -> &Scheduler {
        &self.scheduler
    }

    /// The streams and the engine's counts, for a listener who hears the music at `seconds`.
    pub fn snapshot(&self, seconds: f64) -> Snapshot {
        let counters = self
            .dispatcher
            .output
            .as_ref()
            .map(|output| output.engine.counters());
        let counters = counters.unwrap_or_default();
        Snapshot {
            voices: counters.voices,
            late: counters.late,
            launch: self.launch_cycle().map(|cycle| cycle.to_f64()),
            ..self.scheduler.snapshot(seconds)
        }
    }

    /// Each orbit's peak since this was last called.
    pub fn take_peaks(&mut self) -> [f32; ORBITS] {
        (self.dispatcher.output.as_mut()).map_or([0.0; ORBITS], |output| output.engine.take_peaks())
    }

    /// The same for the mix before its limiter, and for the audio input if there is one.
    pub fn take_outer_peaks(&mut self) -> (f32, Option<f32>) {
        self.dispatcher
            .output
            .as_mut()
            .map_or((0.0, None), |output| {
                let [mix, input] = output.engine.take_outer_peaks();
                (mix, output.engine.layout().has_input.then_some(input))
            })
    }

    /// Whether this stream has ever played.
    pub fn knows(&self, stream: &StreamId) -> bool {
        self.scheduler.knows(stream)
    }

    /// The latest pattern of each stream, for finding their sounds ahead of time.
    pub fn patterns(&self) -> Vec<(StreamId, ControlPattern)> {
        self.scheduler.patterns().collect()
    }

    /// Whether every stream failed before it gave an onset.
    pub fn played_nothing(&self) -> bool {
        !self.has_cued && self.scheduler.playing().next().is_none()
    }

    /// Whether any cue waits outside the engine, for its time or for its sound.
    pub fn has_cues_waiting(&self) -> bool {
        self.dispatcher.has_cues_waiting()
    }

    /// Whether every cue so far has been heard to its end, tails included, or faded out.
    pub fn is_silent(&self) -> bool {
        let output = self.dispatcher.output.as_ref();
        !self.has_cues_waiting() && output.is_none_or(|output| output.engine.is_silent())
    }
}

/// Where the music ends.
impl Transport {
    /// Gives no onsets once this many cycles have been played. With none, it plays for ever.
    pub fn end_at(&mut self, cycles: Option<Time>) {
        self.scheduler.set_end(cycles);
    }

    /// The time of the last cycle's end, if the tempo stays as it is.
    pub fn end_seconds(&self) -> Option<f64> {
        self.scheduler.end_seconds()
    }

    /// The same for the next fact of a replay.
    pub fn next_fact_seconds(&self) -> Option<f64> {
        self.scheduler.next_fact_seconds()
    }

    /// Leaves out the first `cycles`, so that [`end_at`](Self::end_at) counts from there. Gives the
    /// seconds of a replay that lie before.
    pub fn leave_out(&mut self, cycles: &Time) -> f64 {
        if self.scheduler.is_replaying() {
            let seconds = self.scheduler.run_up(cycles);
            self.scheduler.take_silencing();
            return seconds;
        }
        self.apply([Action::SetCycle(self.scheduler.position() + cycles)]);
        0.0
    }

    /// Fades out whatever still rings long after the last cycle. Gives whether that time has come.
    pub fn limit_tail(&mut self, now: f64) -> bool {
        let is_overdue = (self.end_seconds())
            .is_some_and(|end| self.scheduler.has_ended() && now - end >= MAX_TAIL_SECONDS);
        if is_overdue && self.fade_out() {
            self.notices.push(Notice::TailCut);
        }
        is_overdue
    }

    /// Fades the engine to silence, for good. Gives false if that had begun already.
    pub fn fade_out(&mut self) -> bool {
        self.dispatcher.clear();
        (self.dispatcher.output.as_mut()).is_some_and(|output| output.fade_out())
    }
}

/// Keeping time with a sound card, a file or a Link session.
impl Transport {
    /// Goes on from about `seconds`, leaving out or repeating what lies between. That makes up for a
    /// fault of the machine, so no log is told, and a replay has no gap.
    pub fn seek(&mut self, seconds: f64) {
        self.scheduler.seek(seconds);
    }

    /// Leaves out the cycles before `seconds`, to keep with another program's clock.
    pub fn skip_to(&mut self, seconds: f64) {
        let cycles = &self.scheduler.clock.slice_after(seconds) - self.scheduler.position();
        if cycles.is_positive() {
            self.carry_out(Fact::Skip(cycles));
        }
    }

    /// The clock from the scheduler's position on.
    pub fn clock(&self) -> ClockSegment {
        self.scheduler.clock.segment()
    }

    /// Takes the clock as it was after each change of tempo and each leap.
    pub fn take_clock_changes(&mut self) -> Vec<ClockSegment> {
        self.scheduler.clock.take_changes()
    }

    /// Changes the tempo, and leaves a patterned `setcps` to go on.
    pub fn adopt_tempo(&mut self, cps: f64) {
        self.carry_out(Fact::Tempo(cps));
    }

    /// Makes every cycle this many seconds later.
    pub fn delay(&mut self, seconds: f64) {
        self.carry_out(Fact::Delay(seconds));
    }
}

impl From<Transport> for Scheduler {
    fn from(transport: Transport) -> Self {
        transport.scheduler
    }
}
