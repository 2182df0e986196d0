//! The engine that a transport plays on, and the room that each account has in it.

use std::mem;
use std::time::Duration;

use tidal_sampler::{
    Bus, Change, Counters, EngineHandle, Load, MAX_BUS_CHANGES, MAX_MIXER_CHANGES, MAX_QUEUED,
    MAX_VOICE_MEGABYTES, ORBITS, Owner,
};

use tidal_action::StreamId;

use crate::busses::BusChange;
use crate::cue::Cue;
use crate::named;
use crate::notice::{Notice, Shortage};
use crate::shares::{InFlight, may_hold};
use crate::sounds::Sounds;

/// How long any fade at the end of the music takes.
const FADE: Duration = Duration::from_millis(250);

pub(super) struct Output {
    pub(super) engine: EngineHandle,
    pub(super) sounds: Sounds,
    /// The engine's frame on which cycle 0 starts.
    zero: i64,
    bus_changes: InFlight,
    ducks: InFlight,
    reported: Counters,
    pub(super) is_fading: bool,
}

impl Output {
    pub(super) fn new(engine: EngineHandle, zero: i64, sounds: Sounds) -> Self {
        Self {
            engine,
            sounds,
            zero,
            bus_changes: InFlight::new(MAX_BUS_CHANGES),
            ducks: InFlight::new(MAX_MIXER_CHANGES / 4),
            reported: Counters::default(),
            is_fading: false,
        }
    }

    /// What keeps `owner`, one of so many, from sending another voice, if anything does.
    #[inline]
    pub(super) fn shortage_for(&mut self, owner: Owner, owners: usize) -> Option<Shortage> {
        let judge = |engine: &EngineHandle| {
            let (own, all) = (engine.held_by(owner), engine.held());
            let fits = |amount: fn(Load) -> u64, capacity: usize| {
                may_hold(amount(own), amount(all), capacity as u64, owners)
            };
            if !fits(|load| load.voices, MAX_QUEUED) {
                return Some(Shortage::Waiting);
            }
            (!fits(|load| load.bytes, MAX_VOICE_MEGABYTES << 20)).then_some(Shortage::Memory)
        };
        judge(&self.engine)?;
        self.engine.collect();
        judge(&self.engine)
    }

    pub(super) fn set_bus(&mut self, stream: &StreamId, change: BusChange, now: f64) {
        if self.bus_changes.admit(stream, 1, change.seconds, now) {
            let (bus, frame) = (Bus::new(change.bus as f64), self.frame_at(change.seconds));
            self.engine.set_bus(bus, change.value, frame);
        }
    }

    /// Dips an orbit, if `cue` asks for that.
    #[inline]
    pub(super) fn duck(&mut self, cue: &Cue, now: f64) {
        let Some((orbit, depth, seconds)) = named::duck(&cue.event.value) else {
            return;
        };
        let due = cue.seconds
            + named::number(&cue.event.value, "lag")
                .unwrap_or(0.0)
                .clamp(-1.0, 1.0);
        if self.ducks.admit(&cue.stream, 1, due, now) {
            let change = Change::Duck {
                orbit: (orbit as i64).rem_euclid(ORBITS as i64) as usize,
                depth: depth as f32,
                frames: (seconds * f64::from(self.engine.rate())).round() as u32,
            };
            self.engine.change_mixer(self.frame_at(due), change);
        }
    }

    /// Ends by `seconds` every sound that has been sent, and every tail.
    pub(super) fn cut(&mut self, seconds: f64) {
        // A cut that comes too late to end by its frame would fade what follows it.
        if !self.engine.is_silent() {
            let frame = self.frame_at(seconds);
            self.engine.drop_from(frame);
            self.engine.cut(frame);
        }
    }

    /// Gives false if the fade had begun already.
    pub(super) fn fade_out(&mut self) -> bool {
        self.engine.fade_out(FADE);
        !mem::replace(&mut self.is_fading, true)
    }

    /// What has gone wrong since the last report. `losses` are those that the accounts have told of,
    /// which the totals include.
    pub(super) fn report(&mut self, mut losses: Vec<Notice>) -> Vec<Notice> {
        losses.extend(self.bus_changes.report(Shortage::Busses));
        losses.extend(self.ducks.report(Shortage::Busses));
        let lost_to = |shortages: &[Shortage]| -> u64 {
            let count = |loss: &Notice| match loss {
                Notice::Lost {
                    shortage, count, ..
                } if shortages.contains(shortage) => *count,
                _ => 0,
            };
            losses.iter().map(count).sum()
        };
        let now = self.engine.counters();
        let before = mem::replace(&mut self.reported, now);
        let never_sent = lost_to(&[Shortage::Waiting, Shortage::Making, Shortage::Loading]);
        let some = |count: u64| Some(count).filter(|&count| count > 0);
        let totals = [
            some(now.late - before.late).map(Notice::Late),
            some(now.dropped - before.dropped + never_sent).map(Notice::Dropped),
            some(now.shed - before.shed).map(Notice::Shed),
            some(now.too_large - before.too_large + lost_to(&[Shortage::Memory]))
                .map(Notice::TooLarge),
            some(now.lost_changes - before.lost_changes + lost_to(&[Shortage::Busses]))
                .map(Notice::LostChanges),
        ];
        totals.into_iter().flatten().chain(losses).collect()
    }

    #[inline]
    pub(super) fn frame_at(&self, seconds: f64) -> u64 {
        self.frames()(seconds)
    }

    /// The same, for use while the engine is borrowed.
    #[inline]
    pub(super) fn frames(&self) -> impl Fn(f64) -> u64 + use<> {
        let (zero, rate) = (self.zero, f64::from(self.engine.rate()));
        move |seconds| zero.saturating_add((seconds * rate).round() as i64).max(0) as u64
    }

    pub(super) fn seconds_at(&self, frame: u64) -> f64 {
        (frame as f64 - self.zero as f64) / f64::from(self.engine.rate())
    }
}
