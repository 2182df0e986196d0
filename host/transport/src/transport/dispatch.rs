//! Takes each cue to whoever plays it, as soon as it is near and within its stream's share.
//!
//! A cue is put off while it is far ahead. It is then offered to the other destinations. If it is left
//! for the engine, it needs its sound, room in the engine, and time to be made into a voice.

mod mixer;

use std::mem;
use std::sync::Arc as Shared;

use tidal_action::StreamId;
use tidal_pattern::freeing;
use tidal_sampler::{EngineHandle, Lookup, Onset, Param, SoundError, Unready, Voice};

use super::account::{Ahead, Numbered};
use super::accounts::Accounts;
use super::output::Output;
use crate::busses::BusChange;
use crate::cue::{Cue, sound_of};
use crate::definitions::{Definitions, Fault, Source};
use crate::destinations::Destinations;
use crate::limits::MAX_LATENESS;
use crate::looper::{Command, LoopFault, Looper, USUAL_BANK};
use crate::mixing::Mixing;
use crate::notice::{Notice, Shortage};
use crate::price::{Price, Stopwatch};
use crate::sound_name::SoundName;
use crate::sounds::Sounds;
use crate::supplied::Note;
use crate::voicer::Voicer;

/// What is due more than this many seconds after the horizon waits outside the engine.
const NEAR_SECONDS: f64 = 0.25;
/// About how many seconds it takes to deal with a cue, apart from making its voice.
const HANDLING_SECONDS: f64 = 0.25e-6;
/// The same for each part of a graph, whether or not its voice can then be made.
const PLANNING_SECONDS: f64 = 10e-9;
/// The price is brought up to date after this much work, so that a burst cannot run on at a wrong one.
const LEARNING_SECONDS: f64 = 0.001;
/// The most times in one advance that spare time for making voices is shared out again.
const SHARING_ROUNDS: usize = 4;

#[derive(Default)]
pub(super) struct Dispatcher {
    pub(super) output: Option<Output>,
    pub(super) voicer: Voicer,
    pub(super) mixing: Mixing,
    pub(super) looper: Looper,
    /// Whether cues go to nobody for now.
    pub(super) is_silent: bool,
    /// The sounds that the engine leaves out even if no port takes them.
    pub(super) midi_sounds: Vec<String>,
    definitions: Shared<Definitions>,
    accounts: Accounts,
    /// How many cues and changes of busses there have been.
    given: u64,
    now: f64,
    horizon: f64,
    /// How many loads had finished when the cues that wait for them were last tried.
    loads_seen: u64,
    /// Without one, making voices may take any time.
    pub(super) stopwatch: Option<Stopwatch>,
    price: Price,
    /// A reading of the stopwatch, and the seconds that the work since then has been charged.
    timed_from: f64,
    charged: f64,
}

impl Dispatcher {
    /// Gives what the earlier engine had yet to tell.
    pub(super) fn connect(
        &mut self,
        engine: EngineHandle,
        zero: i64,
        sounds: Sounds,
    ) -> Vec<Notice> {
        let untold = self.report();
        self.voicer.forget_racks();
        self.mixing.forget();
        self.output = Some(Output::new(engine, zero, sounds));
        untold
    }

    /// Plays the notes from now on with these instruments and effects.
    pub(super) fn use_definitions(
        &mut self,
        definitions: &Shared<Definitions>,
        others: &mut impl Destinations,
    ) {
        if !Shared::ptr_eq(&self.definitions, definitions) {
            let (own, of_rig) = definitions.sound_names();
            others.define(own, of_rig);
            freeing::leave(mem::replace(&mut self.definitions, definitions.clone()));
        }
    }

    /// Moves on to a new horizon, and plays what has waited for it or for its sound.
    pub(super) fn begin(&mut self, now: f64, horizon: f64, others: &mut impl Destinations) {
        let passed = (horizon - self.horizon).clamp(0.0, MAX_LATENESS);
        (self.now, self.horizon) = (now, horizon);
        self.accounts.add_credit(passed);
        let Some(output) = &self.output else {
            return;
        };
        let loads = output.sounds.finished_loads();
        self.send_levels();
        let any_has_loaded = mem::replace(&mut self.loads_seen, loads) != loads;
        self.timed(|this| {
            for place in 0..this.accounts.all.len() {
                this.retry_loading(place, any_has_loaded);
                this.play_due(place, others);
            }
        });
    }

    /// Plays `cues`, or has them wait.
    pub(super) fn play(&mut self, cues: impl Iterator<Item = Cue>, others: &mut impl Destinations) {
        self.timed(|this| {
            for cue in cues {
                if this.output.is_none() {
                    this.is_for_engine(&cue, others);
                    continue;
                }
                let (place, order) = this.admit(&cue.stream);
                this.charged += HANDLING_SECONDS;
                match this.is_near(cue.seconds) {
                    true => this.offer(place, Numbered { order, cue }, others),
                    false => this.put_off(place, cue.seconds, order, Ahead::Cue(Box::new(cue))),
                }
            }
        });
    }

    pub(super) fn set_bus(
        &mut self,
        stream: &StreamId,
        change: BusChange,
        others: &mut impl Destinations,
    ) {
        if self.output.is_some() && !self.is_near(change.seconds) {
            let (place, order) = self.admit(stream);
            return self.put_off(place, change.seconds, order, Ahead::Bus(change));
        }
        others.set_bus(stream, change);
        if let Some(output) = &mut self.output {
            output.set_bus(stream, change, self.now);
        }
    }

    /// Spends the time that is left on the cues that had none, and leaves out the rest.
    pub(super) fn finish(&mut self) {
        for _ in 0..SHARING_ROUNDS {
            if self.stopwatch.is_none() || !self.accounts.share_spare_credit() {
                break;
            }
            self.timed(|this| {
                for place in 0..this.accounts.all.len() {
                    for cue in mem::take(&mut this.accounts.all[place].unmade) {
                        this.voice(place, cue);
                    }
                }
            });
        }
        self.send_sections();
        self.accounts.keep_to_limits();
        self.collect();
        if let Some(Output { engine, sounds, .. }) = &self.output {
            if !sounds.is_live() {
                engine.wait_for_disk();
            }
            (self.accounts).close_idle(self.now, |owner| engine.held_by(owner).voices > 0);
        }
    }

    /// Frees the voices that have ended, and counts those that did so early.
    fn collect(&mut self) {
        let Some(Output { engine, .. }) = &mut self.output else {
            return;
        };
        engine.collect();
        for account in &mut self.accounts.all {
            account.lose(Shortage::Mixing, engine.take_shed(account.owner));
            account.lose(Shortage::Disk, engine.take_starved(account.owner));
            if let Some((count, graph)) = engine.take_broken(account.owner) {
                account.lose(Shortage::Graphs, count);
                self.voicer
                    .tell(self.definitions.failure(&graph, Fault::NotFinite));
            }
        }
    }

    /// Has `others` end their notes at `seconds`, with those that have yet to reach them.
    pub(super) fn end_notes(&mut self, seconds: f64, others: &mut impl Destinations) {
        others.end_notes(seconds);
        for account in &mut self.accounts.all {
            account.forget_cues(|cue| others.is_note(cue));
        }
    }

    /// Forgets all that waits outside the engine.
    pub(super) fn clear(&mut self) {
        for account in &mut self.accounts.all {
            freeing::leave(account.clear());
        }
    }

    pub(super) fn has_cues_waiting(&self) -> bool {
        (self.accounts.all.iter()).any(|account| account.has_cues_waiting())
    }

    /// What has been lost since the last report.
    pub(super) fn report(&mut self) -> Vec<Notice> {
        self.collect();
        let Some(output) = &mut self.output else {
            return Vec::new();
        };
        let losses = self
            .accounts
            .all
            .iter_mut()
            .flat_map(|account| account.report());
        output.report(losses.collect())
    }

    fn is_near(&self, seconds: f64) -> bool {
        seconds < self.horizon + NEAR_SECONDS
    }

    /// The place of the stream's account, and the next number in the order.
    #[inline]
    fn admit(&mut self, stream: &StreamId) -> (usize, u64) {
        let place = self.accounts.place_of(stream);
        self.accounts.all[place].used_at = self.now;
        self.given += 1;
        (place, self.given)
    }

    fn put_off(&mut self, place: usize, seconds: f64, order: u64, ahead: Ahead) {
        if self.output.as_ref().is_some_and(|output| !output.is_fading) {
            self.accounts.all[place].put_off(seconds, order, ahead);
        }
    }

    fn play_due(&mut self, place: usize, others: &mut impl Destinations) {
        // A little sooner than they count as near, so that rounding cannot put them off again.
        let until = self.horizon + 0.99 * NEAR_SECONDS;
        while let Some((seconds, order, ahead)) = self.accounts.all[place].take_due(until) {
            self.charged += HANDLING_SECONDS;
            match ahead {
                // The time that it lay in has been skipped, and that has been told.
                _ if seconds + MAX_LATENESS < self.now => {}
                Ahead::Cue(cue) => self.offer(place, Numbered { order, cue: *cue }, others),
                Ahead::Sound(cue) => self.voice(place, Numbered { order, cue: *cue }),
                Ahead::Bus(change) => {
                    let stream = self.accounts.all[place].stream.clone();
                    self.set_bus(&stream, change, others);
                }
            }
        }
    }

    fn retry_loading(&mut self, place: usize, any_has_loaded: bool) {
        let account = &mut self.accounts.all[place];
        let before = account.loading.len();
        (account.loading).retain(|waiting| waiting.cue.seconds + MAX_LATENESS > self.now);
        account.lose(Shortage::Loading, (before - account.loading.len()) as u64);
        if any_has_loaded {
            for cue in mem::take(&mut account.loading) {
                self.voice(place, cue);
            }
        }
    }

    #[inline]
    fn offer(&mut self, place: usize, numbered: Numbered, others: &mut impl Destinations) {
        (self.output.iter_mut()).for_each(|output| output.duck(&numbered.cue, self.now));
        if self.is_for_engine(&numbered.cue, others) {
            self.voice(place, numbered);
        }
    }

    /// Offers `cue` to `others`, and gives whether it is left to be made into a voice.
    #[inline]
    fn is_for_engine(&mut self, cue: &Cue, others: &mut impl Destinations) -> bool {
        let is_midi = |name: &String| sound_of(&cue.event.value).is_some_and(|it| it.0 == name);
        !(self.is_silent || others.take_cue(cue) || self.midi_sounds.iter().any(is_midi))
            && self.voicer.expect_sound(cue)
    }

    /// Sends the engine the voice of a cue, or has the cue wait, or counts it as lost.
    #[inline]
    fn voice(&mut self, place: usize, mut numbered: Numbered) {
        let Some(output) = &mut self.output else {
            return;
        };
        (self.definitions).add_presets(&mut numbered.cue.event.value, output.sounds.library());
        let (Numbered { order, cue }, owners) = (&numbered, self.accounts.all.len());
        let exists = |name: &str| self.definitions.has_instrument(name) || output.sounds.has(name);
        let Some(SoundName { name, n, lacking }) = SoundName::in_event(&cue.event.value, exists)
        else {
            return;
        };
        if let Some((bank, wanted)) = lacking {
            self.voicer.lacks(bank, wanted);
        }
        let account = &mut self.accounts.all[place];
        let shortage = output.shortage_for(account.owner, owners);
        let (controls, library) = (&cue.event.value, output.sounds.library());
        let cast = (self.definitions).cast((&name, n), controls, || Note::of(cue), library);
        self.voicer.lacks_built(&cast.faults);
        let found = match cast.source {
            Source::Library(name) => match self.looper.find(name, n, cue.seconds) {
                Some(Some(recorded)) => Lookup::Ready(recorded),
                Some(None) => return,
                None => output.sounds.get(&cue.stream, name, n),
            },
            Source::Instrument(sound) => Lookup::Ready(sound),
            Source::Unbuilt => return,
        };
        for error in output.sounds.left_out_of(&name) {
            self.voicer.cannot_play(error.clone(), &output.sounds);
        }
        let sound = match found {
            Lookup::Ready(sound) => sound,
            Lookup::Loading => return account.loading.push(numbered),
            Lookup::Failed(SoundError::Unknown { .. })
                if let Some(command) = Command::named(&name) =>
            {
                let times = (output.frame_at(cue.seconds), self.now);
                let obeyed = self.looper.obey(command, cue, times, &mut output.engine);
                return obeyed.unwrap_or_else(|fault| self.voicer.looper_failed(fault));
            }
            Lookup::Failed(SoundError::Unknown { .. }) if name == USUAL_BANK => {
                return self.voicer.looper_failed(LoopFault::Empty);
            }
            Lookup::Failed(error) => return self.voicer.cannot_play(error, &output.sounds),
        };
        if self.stopwatch.is_some() && account.credit <= 0.0 {
            return account.unmade.push(numbered);
        }
        if let Some(name) = sound.stands_in_for() {
            self.voicer.stands_in(name);
        }
        let setting = (&*self.definitions, output.engine.layout());
        let params = (self.voicer).params(cue, sound, &cast.graphs, setting);
        let onset = Onset {
            frame: output.frame_at(cue.seconds),
            delta: cue.delta,
            cps: cue.cps,
            rate: output.engine.rate(),
        };
        let mut spent = HANDLING_SECONDS;
        let start = params.get(Param::Offset).or(params.get(Param::Lag));
        let start = start.and_then(|_| Voice::start_of(sound, &params, onset));
        let start = start.map(|frame| output.seconds_at(frame));
        if let Some(seconds) = start.filter(|&start| start >= self.horizon + NEAR_SECONDS) {
            return self.put_off(place, seconds, *order, Ahead::Sound(Box::new(numbered.cue)));
        } else if let Some(shortage) = shortage {
            account.lose(shortage, 1);
        } else {
            let made = if cast.graphs.is_empty() && cast.order.is_none() {
                Ok(Voice::new(sound, &params, onset))
            } else {
                let parts: usize = cast.graphs.iter().map(|it| it.graph.size()).sum();
                spent += PLANNING_SECONDS * parts as f64;
                (self.voicer).voice_with_graphs(
                    (cue, onset),
                    (sound, &params),
                    cast,
                    &output.sounds,
                )
            };
            let mut refuse = |voicer: &mut Voicer, graph, fault| {
                account.lose(Shortage::Graphs, 1);
                voicer.tell(self.definitions.failure(&graph, fault));
            };
            match made {
                Ok(Some(mut voice)) => {
                    (self.voicer).add_rack(&mut voice, (cue, onset), setting);
                    (self.mixing).ready_fader(&cue.stream, account.owner, &mut output.engine);
                    spent += voice.making_seconds();
                    let is_sent = output.engine.play_for(account.owner, *order, voice);
                    account.lose(Shortage::Mixing, u64::from(!is_sent));
                }
                Ok(None) => {}
                Err(Unready::Loading) => account.loading.push(numbered),
                Err(Unready::Sound(error)) => self.voicer.cannot_play(error, &output.sounds),
                Err(Unready::TooLarge(graph)) => refuse(&mut self.voicer, graph, Fault::TooLarge),
                Err(Unready::TooCostly(graph)) => refuse(&mut self.voicer, graph, Fault::TooCostly),
            }
        }
        account.credit -= spent * self.price.factor();
        self.charged += spent;
        if self.charged > LEARNING_SECONDS {
            self.learn_price();
        }
    }

    /// Does `work`, and learns from it what making voices really costs.
    fn timed(&mut self, work: impl FnOnce(&mut Self)) {
        self.timed_from = self.stopwatch.map_or(0.0, |stopwatch| stopwatch());
        work(self);
        self.learn_price();
    }

    fn learn_price(&mut self) {
        let charged = mem::take(&mut self.charged);
        if let Some(stopwatch) = self.stopwatch.filter(|_| charged > 0.0) {
            let started = mem::replace(&mut self.timed_from, stopwatch());
            self.price.record(self.timed_from - started, charged);
        }
    }
}
