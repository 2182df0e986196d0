//! The engine that a transport plays on, and the cues that wait for their sounds.

use std::mem;
use std::time::Duration;

use tidal_sampler::{Bus, Counters, EngineHandle, Lookup};

use crate::busses::BusChange;
use crate::cue::{Cue, sound_of};
use crate::limits::MAX_LATENESS;
use crate::notice::Notice;
use crate::sounds::Sounds;
use crate::voicer::Voicer;

/// How long any fade at the end of the music takes.
const FADE: Duration = Duration::from_millis(250);

pub(super) struct Output {
    pub(super) engine: EngineHandle,
    /// The engine's frame on which cycle 0 starts.
    zero: i64,
    sounds: Sounds,
    /// Cues whose sounds are still loading.
    waiting: Vec<Cue>,
    reported: Counters,
    is_fading: bool,
}

impl Output {
    pub(super) fn new(engine: EngineHandle, zero: i64, sounds: Sounds) -> Self {
        Self {
            engine,
            zero,
            sounds,
            waiting: Vec::new(),
            reported: Counters::default(),
            is_fading: false,
        }
    }

    pub(super) fn play(&mut self, cue: &Cue, voicer: &mut Voicer) {
        let Some((name, n)) = sound_of(&cue.event.value) else {
            return;
        };
        match self.sounds.get(name, n) {
            Lookup::Ready(sound) => {
                let frame = self.frame_at(cue.seconds);
                if let Some(voice) = voicer.voice(cue, sound, frame, self.engine.rate()) {
                    self.engine.play(voice);
                }
            }
            Lookup::Loading => self.waiting.push(cue.clone()),
            Lookup::Failed(error) => voicer.cannot_play(error, self.sounds.library()),
        }
    }

    /// Plays the cues whose sounds have loaded, unless it is too late for them at `now`.
    pub(super) fn retry_waiting(&mut self, now: f64, voicer: &mut Voicer) {
        self.sounds.refresh();
        for cue in mem::take(&mut self.waiting) {
            if cue.seconds + MAX_LATENESS > now {
                self.play(&cue, voicer);
            }
        }
    }

    pub(super) fn set_bus(&mut self, change: BusChange) {
        let (bus, frame) = (Bus::new(change.bus as f64), self.frame_at(change.seconds));
        self.engine.set_bus(bus, change.value, frame);
    }

    /// Ends every sound that starts before `seconds`.
    pub(super) fn cut(&mut self, seconds: f64) {
        self.waiting.clear();
        // A cut that comes too late to end by its frame would fade what follows it.
        if !self.engine.is_silent() {
            self.engine.cut(self.frame_at(seconds));
        }
    }

    /// Gives false if the fade had begun already.
    pub(super) fn fade_out(&mut self) -> bool {
        self.waiting.clear();
        self.engine.fade_out(FADE);
        !mem::replace(&mut self.is_fading, true)
    }

    pub(super) fn is_silent(&self) -> bool {
        self.waiting.is_empty() && self.engine.is_silent()
    }

    /// What has gone wrong in the engine since the last report.
    pub(super) fn report(&mut self) -> impl Iterator<Item = Notice> + use<> {
        let now = self.engine.counters();
        let before = mem::replace(&mut self.reported, now);
        let some = |count: u64| Some(count).filter(|&count| count > 0);
        [
            some(now.late - before.late).map(Notice::Late),
            some(now.dropped - before.dropped).map(Notice::Dropped),
            some(now.shed - before.shed).map(Notice::Shed),
            some(now.too_large - before.too_large).map(Notice::TooLarge),
            some(now.lost_changes - before.lost_changes).map(Notice::LostChanges),
        ]
        .into_iter()
        .flatten()
    }

    fn frame_at(&self, seconds: f64) -> u64 {
        let frames = (seconds * f64::from(self.engine.rate())).round() as i64;
        self.zero.saturating_add(frames).max(0) as u64
    }
}
