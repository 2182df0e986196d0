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
use crate::param::ParamSet;
use crate::{Bus, Busses, Param, Params, Stereo};
use delay::Delay;
use leslie::Leslie;
pub use rack::{MAX_ORBIT_EFFECTS, Parcel, Slot};
use rack::{Place, Rack};
use reverb::Reverb;

/// A tail has ended when it stays below this: −100 dB.
const QUIET: f32 = 1e-5;

/// The parameters of the delay, the reverb and the leslie. Each can follow a bus.
pub(crate) const PARAMS: [Param; 11] = [
    Param::Delay,
    Param::Delaytime,
    Param::Delayfeedback,
    Param::Lock,
    Param::DelaySend,
    Param::Room,
    Param::Size,
    Param::Dry,
    Param::Leslie,
    Param::Lrate,
    Param::Lsize,
];

/// What an event sets its orbit's effects to. Every event sets all of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct OrbitSettings {
    /// These two have a place for each of [`PARAMS`]. NaN stands for absent.
    values: Values,
    tied: [Option<Bus>; PARAMS.len()],
    cps: f32,
    limiting: Limiting,
}

#[derive(Clone, Copy, Debug)]
struct Values([f32; PARAMS.len()]);

impl Default for Values {
    fn default() -> Self {
        Self([f32::NAN; PARAMS.len()])
    }
}

impl Values {
    #[inline]
    fn get(&self, param: Param) -> Option<f32> {
        let value = self.0[PARAMS.iter().position(|&it| it == param)?];
        (!value.is_nan()).then_some(value)
    }

    /// A level that is 0 if absent. Past 24 dB, more would only drive the limiter harder.
    #[inline]
    fn amount(&self, param: Param) -> f32 {
        self.get(param).unwrap_or(0.0).clamp(-16.0, 16.0)
    }
}

impl OrbitSettings {
    /// The settings of an event at `cps` cycles a second.
    #[inline]
    pub fn new(params: &Params, cps: f64) -> Self {
        let mut settings = Self {
            cps: cps as f32,
            limiting: Limiting::new(params),
            ..Self::default()
        };
        if params.has_any(const { ParamSet::of(&PARAMS) }) {
            settings.values.0 = PARAMS.map(|param| params.or(param, f64::NAN) as f32);
            settings.tied = PARAMS.map(|param| params.bus_of(param));
        }
        settings
    }

    /// Takes the values of the busses that it follows. Returns whether any has changed.
    fn follow(&mut self, busses: &Busses) -> bool {
        let mut has_moved = false;
        for (value, bus) in self.values.0.iter_mut().zip(self.tied) {
            if let Some(new) = bus.and_then(|bus| busses.get(bus)) {
                has_moved |= std::mem::replace(value, new as f32) != new as f32;
            }
        }
        has_moved
    }

    /// What the orbit's limiter is to do.
    #[doc(hidden)]
    pub fn limiting(&self) -> Limiting {
        self.limiting
    }
}

/// One orbit's delay, reverb and leslie.
pub struct OrbitEffects {
    delay: Delay,
    reverb: Reverb,
    leslie: Leslie,
    rack: Rack,
    /// The last that were set, if they follow any of the `busses`.
    moving: Option<OrbitSettings>,
    busses: Option<Busses>,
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
            moving: None,
            busses: None,
        }
    }

    /// Gives them the busses that their settings may follow.
    #[doc(hidden)]
    pub fn connect(&mut self, busses: &Busses) {
        self.busses = Some(busses.clone());
    }

    /// Moves to `settings` from the next block on: `at_once`, or smoothly enough not to click.
    pub fn set(&mut self, settings: &OrbitSettings, at_once: bool) {
        self.moving = (settings.tied.iter().any(Option::is_some)).then_some(*settings);
        if !self.follow(at_once) {
            self.tune(settings, at_once);
        }
    }

    /// Moves to the present values of its busses, and returns whether there were new ones.
    fn follow(&mut self, at_once: bool) -> bool {
        if let (Some(settings), Some(busses)) = (&mut self.moving, &self.busses)
            && settings.follow(busses)
        {
            let settings = *settings;
            self.tune(&settings, at_once);
            return true;
        }
        false
    }

    #[inline]
    fn tune(&mut self, OrbitSettings { values, cps, .. }: &OrbitSettings, at_once: bool) {
        self.delay.set(delay::Settings::new(values, *cps), at_once);
        self.reverb.set(reverb::Settings::new(values), at_once);
        self.leslie.set(leslie::Settings::new(values), at_once);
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
        self.process_among(now, bus, None);
    }

    /// The same for two speakers of a ring. The reverb is fed by the sum of `all` its pairs.
    #[doc(hidden)]
    pub fn process_among(&mut self, now: u64, bus: &mut Stereo, all: Option<&Stereo>) {
        self.follow(false);
        match self.rack.places {
            Some(places) => self.process_in_order(&places, now, bus, all),
            None => self.process_as_usual(now, bus, all),
        }
        self.rack.smooth(bus);
    }

    /// Each reads the `dry` bus, and changes that or adds to a second one.
    #[inline(never)]
    fn process_in_order(
        &mut self,
        places: &[Place],
        now: u64,
        dry: &mut Stereo,
        all: Option<&Stereo>,
    ) {
        let sounds = dry.each_mut().map(tame) != [0.0; 2];
        let mut wet = Stereo::default();
        for (index, place) in places.iter().enumerate() {
            match place {
                Place::Delay if self.delay.is_on() => self.delay.process(dry, &mut wet),
                Place::Reverb if self.reverb.is_on() => {
                    self.reverb.process(all.unwrap_or(dry), &mut wet)
                }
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

    fn process_as_usual(&mut self, now: u64, bus: &mut Stereo, all: Option<&Stereo>) {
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
            self.reverb.process(all.unwrap_or(&input), bus);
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
