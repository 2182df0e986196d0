//! The effects that the voices of an orbit share: delay, reverb and leslie, side by side.
//!
//! Only [`OrbitEffects::new`] allocates. It reserves memory without touching it, so an effect takes
//! none until it is used, and clearing one takes no time.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod delay;
mod leslie;
mod level;
mod rack;
mod reverb;

use crate::limiter::{Limiting, tame};
use crate::{Param, Params, Stereo};
use delay::Delay;
use leslie::Leslie;
pub use rack::{MAX_ORBIT_EFFECTS, Parcel, Slot};
use rack::{Place, Rack};
use reverb::Reverb;

/// A tail has ended when it stays below this: −100 dB.
const QUIET: f32 = 1e-5;

/// What an event sets its orbit's effects to. Every event sets all of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct OrbitSettings {
    delay: delay::Settings,
    reverb: reverb::Settings,
    leslie: leslie::Settings,
    limiting: Limiting,
}

impl OrbitSettings {
    /// The settings of an event at `cps` cycles a second.
    #[inline]
    pub fn new(params: &Params, cps: f64) -> Self {
        Self {
            delay: delay::Settings::new(params, cps),
            reverb: reverb::Settings::new(params),
            leslie: leslie::Settings::new(params),
            limiting: Limiting::new(params),
        }
    }

    /// What the orbit's limiter is to do.
    #[doc(hidden)]
    pub fn limiting(&self) -> Limiting {
        self.limiting
    }
}

/// A level that is 0 if absent. Past 24 dB, more would only drive the limiter harder.
#[inline]
fn amount(params: &Params, param: Param) -> f32 {
    params.or(param, 0.0).clamp(-16.0, 16.0) as f32
}

/// One orbit's delay, reverb and leslie.
pub struct OrbitEffects {
    delay: Delay,
    reverb: Reverb,
    leslie: Leslie,
    rack: Rack,
}

impl OrbitEffects {
    /// Effects at `rate` frames a second, all off.
    pub fn new(rate: u32) -> Self {
        let rate = f64::from(rate);
        Self {
            delay: Delay::new(rate),
            reverb: Reverb::new(rate),
            leslie: Leslie::new(rate),
            rack: Rack::new(),
        }
    }

    /// Moves to `settings` from the next block on: `at_once`, or smoothly enough not to click.
    pub fn set(&mut self, settings: &OrbitSettings, at_once: bool) {
        self.delay.set(settings.delay, at_once);
        self.reverb.set(settings.reverb, at_once);
        self.leslie.set(settings.leslie, at_once);
    }

    /// Has these effects run in this order from the next block on, or with none the usual ones.
    #[doc(hidden)]
    #[inline]
    pub fn arrange(&mut self, slots: Option<&[Slot]>) {
        self.rack.set(slots);
        // What is not on the list is not run, and so would hold its sound for ever.
        if let Some(places) = self.rack.places {
            if !places.contains(&Place::Delay) {
                self.delay.clear();
            }
            if !places.contains(&Place::Reverb) {
                self.reverb.clear();
            }
            if !places.contains(&Place::Leslie) {
                self.leslie.clear();
            }
        }
    }

    /// Whether there is still something to hear if the input is silent.
    pub fn is_ringing(&self) -> bool {
        self.delay.is_ringing()
            || self.reverb.is_ringing()
            || self.leslie.is_ringing()
            || self.rack.is_ringing()
    }

    /// Whether they hold no sound, not even a muted one, so that silence need not be processed.
    pub fn is_empty(&self) -> bool {
        self.delay.is_empty()
            && self.reverb.is_empty()
            && !self.leslie.is_ringing()
            && !self.rack.is_ringing()
    }

    /// Applies the effects to `bus`, the block that begins at frame `now`.
    pub fn process(&mut self, now: u64, bus: &mut Stereo) {
        match self.rack.places {
            Some(places) => self.process_in_order(&places, now, bus),
            None => self.process_as_usual(now, bus),
        }
        self.rack.smooth(bus);
    }

    /// Each reads the `dry` bus, and changes that or adds to a second one.
    #[inline(never)]
    fn process_in_order(&mut self, places: &[Place], now: u64, dry: &mut Stereo) {
        let sounds = dry.each_mut().map(tame) != [0.0; 2];
        let mut wet = Stereo::default();
        for (index, place) in places.iter().enumerate() {
            match place {
                Place::Delay if self.delay.is_on() => self.delay.process(dry, &mut wet),
                Place::Reverb if self.reverb.is_on() => self.reverb.process(dry, &mut wet),
                Place::Leslie if self.leslie.is_on() => self.leslie.process(now, sounds, dry),
                Place::Own => self.rack.process(index, dry, &mut wet),
                _ => {}
            }
        }
        for (dry, wet) in dry.iter_mut().zip(&wet) {
            dry.iter_mut()
                .zip(wet.iter())
                .for_each(|(x, added)| *x += added);
        }
    }

    fn process_as_usual(&mut self, now: u64, bus: &mut Stereo) {
        let (delay, reverb, leslie) =
            (self.delay.is_on(), self.reverb.is_on(), self.leslie.is_on());
        if !(delay || reverb || leslie) {
            return;
        }
        let sounds = bus.each_mut().map(tame) != [0.0; 2];
        let input = bus.clone();
        // First, since it replaces a share of the bus where the others add to it.
        if leslie {
            self.leslie.process(now, sounds, bus);
        }
        if delay {
            self.delay.process(&input, bus);
        }
        if reverb {
            self.reverb.process(&input, bus);
        }
    }

    /// Forgets all sound.
    pub fn clear(&mut self) {
        self.delay.clear();
        self.reverb.clear();
        self.leslie.clear();
        self.rack.clear();
    }
}
