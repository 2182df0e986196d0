//! The one driver of the scheduler and the engine, for playing, rendering, MIDI files and tests.

mod output;

use std::mem;

use tidal_action::{Action, StreamId};
use tidal_pattern::{ControlPattern, Time};
use tidal_sampler::{EngineHandle, ORBITS};

use crate::busses::BusChange;
use crate::cue::Cue;
use crate::limits::{MAX_LATENESS, MAX_TAIL_SECONDS};
use crate::notice::Notice;
use crate::scheduler::{ClockSegment, Request, Scheduler, Silencing};
use crate::snapshot::Snapshot;
use crate::sounds::Sounds;
use crate::voicer::Voicer;
use output::Output;

/// Whoever plays the music besides the engine: MIDI ports, OSC targets or a MIDI file. Times are in
/// seconds of the music.
pub trait Destinations {
    /// Offers a cue. Gives true if it is now dealt with, so that the engine leaves it out.
    fn take_cue(&mut self, cue: &Cue) -> bool;

    /// Sets a control bus.
    fn set_bus(&mut self, _change: BusChange) {}

    /// Ends every note at `seconds`, and forgets those that were to start later.
    fn end_notes(&mut self, _seconds: f64) {}
}

/// A function sees every cue, and leaves all of them to the engine.
impl<F: FnMut(&Cue)> Destinations for F {
    fn take_cue(&mut self, cue: &Cue) -> bool {
        self(cue);
        false
    }
}

/// The music: a scheduler, and the engine that plays its cues once one is connected.
#[derive(Default)]
pub struct Transport {
    scheduler: Scheduler,
    voicer: Voicer,
    output: Option<Output>,
    /// The time at which the destinations are to end their notes, until they have been told.
    notes_end: Option<f64>,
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
        let old = self.output.replace(Output::new(engine, zero, sounds));
        self.notices
            .extend(old.into_iter().flat_map(|mut old| old.report()));
    }

    /// Carries out `actions` in order, at one instant. Gives the cycle of that instant, as it was
    /// numbered before any `setCycle` among them.
    pub fn apply(&mut self, actions: impl IntoIterator<Item = Action>) -> Time {
        let (cycle, seconds) = (self.scheduler.position().clone(), self.scheduler.seconds());
        self.scheduler.apply(actions);
        let silencing = self.scheduler.take_silencing();
        if silencing >= Silencing::Notes {
            self.notes_end = Some(seconds);
        }
        if let Some(output) = &mut self.output
            && silencing == Silencing::Everything
        {
            output.cut(seconds);
        }
        cycle
    }

    /// Plays the onsets before `horizon` that have not been played, and those in the rest of that
    /// slice. `now` is the second that is being heard: if the scheduler has fallen far behind it, the
    /// time between is skipped.
    pub fn advance(&mut self, now: f64, horizon: f64, others: &mut impl Destinations) {
        if let Some(seconds) = self.notes_end.take() {
            others.end_notes(seconds);
        }
        let reached = self.scheduler.seconds();
        if now - reached > MAX_LATENESS && !self.scheduler.has_ended() {
            self.scheduler.seek(horizon);
            self.notices.push(Notice::Skipped(horizon - reached));
        }
        if let Some(output) = &mut self.output {
            output.retry_waiting(now, &mut self.voicer);
        }
        self.scheduler.advance(horizon, |cue| {
            self.has_cued = true;
            route(cue, others, &mut self.voicer, self.output.as_mut());
        });
        for &change in self.scheduler.bus_changes() {
            others.set_bus(change);
            if let Some(output) = &mut self.output {
                output.set_bus(change);
            }
        }
        if let Some(output) = &mut self.output {
            output.engine.collect();
        }
    }

    /// Plays a cue that another program has timed, as if a stream had given it.
    pub fn play(&mut self, cue: &Cue, others: &mut impl Destinations) {
        if let Some(seconds) = self.notes_end.take() {
            others.end_notes(seconds);
        }
        route(cue, others, &mut self.voicer, self.output.as_mut());
    }

    /// Sets one of the engine's control busses for another program.
    pub fn set_bus(&mut self, change: BusChange) {
        if let Some(output) = &mut self.output {
            output.set_bus(change);
        }
    }

    /// Takes what there is to tell the user.
    pub fn notices(&mut self) -> Vec<Notice> {
        let mut notices = self.scheduler.notices();
        notices.extend(self.voicer.notices());
        notices.append(&mut self.notices);
        notices
    }

    /// What the engine has lost since the last report. A player asks now and then, since the losses
    /// come in floods.
    pub fn report(&mut self) -> Vec<Notice> {
        self.output.iter_mut().flat_map(Output::report).collect()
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
        let counters = self.output.as_ref().map(|output| output.engine.counters());
        let counters = counters.unwrap_or_default();
        Snapshot {
            voices: counters.voices,
            late: counters.late,
            ..self.scheduler.snapshot(seconds)
        }
    }

    /// Each orbit's peak since this was last called.
    pub fn take_peaks(&mut self) -> [f32; ORBITS] {
        (self.output.as_mut()).map_or([0.0; ORBITS], |output| output.engine.take_peaks())
    }

    /// Whether this stream has ever played.
    pub fn knows(&self, stream: &StreamId) -> bool {
        self.scheduler.knows(stream)
    }

    /// The latest pattern of each stream, for finding their sounds ahead of time.
    pub fn patterns(&self) -> Vec<ControlPattern> {
        self.scheduler.patterns().collect()
    }

    /// Whether every stream failed before it gave an onset.
    pub fn played_nothing(&self) -> bool {
        !self.has_cued && self.scheduler.playing().next().is_none()
    }

    /// Whether every cue so far has been heard to its end, tails included, or faded out.
    pub fn is_silent(&self) -> bool {
        self.output.as_ref().is_none_or(Output::is_silent)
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

    /// Fades out whatever still rings long after the last cycle. Gives whether that time has come.
    pub fn limit_tail(&mut self, now: f64) -> bool {
        let is_overdue = (self.end_seconds())
            .is_some_and(|end| self.scheduler.has_ended() && now - end >= MAX_TAIL_SECONDS);
        if is_overdue && self.output.as_mut().is_some_and(Output::fade_out) {
            self.notices.push(Notice::TailCut);
        }
        is_overdue
    }

    /// Fades the engine to silence, for good.
    pub fn fade_out(&mut self) {
        if let Some(output) = &mut self.output {
            output.fade_out();
        }
    }
}

/// Keeping time with a sound card, a file or a Link session.
impl Transport {
    /// Goes on from about `seconds`, leaving out or repeating what lies between.
    pub fn seek(&mut self, seconds: f64) {
        self.scheduler.seek(seconds);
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
        let now = self.scheduler.position().clone();
        self.scheduler.set_cps(&now, cps);
    }

    /// Makes every cycle this many seconds later.
    pub fn delay(&mut self, seconds: f64) {
        self.scheduler.clock.delay(seconds);
    }
}

impl From<Transport> for Scheduler {
    fn from(transport: Transport) -> Self {
        transport.scheduler
    }
}

fn route(
    cue: &Cue,
    others: &mut impl Destinations,
    voicer: &mut Voicer,
    output: Option<&mut Output>,
) {
    if !others.take_cue(cue)
        && voicer.expect_sound(cue)
        && let Some(output) = output
    {
        output.play(cue, voicer);
    }
}
