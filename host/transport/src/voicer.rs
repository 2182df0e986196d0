//! Turns a cue's controls into the engine's parameters, and names once whatever the engine cannot act on.

mod graphs;

use std::collections::{HashMap, HashSet};
use std::mem;

use tidal_action::StreamId;
use tidal_pattern::{ControlMap, ControlName, ControlValue, Key};
use tidal_sampler::{Bus, Param, Params, Sound, SoundError};

use crate::cue::{Cue, sound_of};
use crate::definitions::Definition;
use crate::notice::Notice;
use crate::sounds::Sounds;
use graphs::LastNote;

/// Controls that have done their work before a voice is made.
const USED_EARLIER: [Key; 3] = [Key::S, Key::CPS, Key::NUDGE];

/// A synth has no file for these to act on.
const SAMPLES_ONLY: [Param; 3] = [Param::Begin, Param::End, Param::Unit];

/// A pattern can make up names without end. After this many faults, no more are told or remembered.
const MAX_FAULTS: usize = 1000;

#[derive(PartialEq, Eq, Hash)]
enum Fault {
    Sound(SoundError),
    NoSound(StreamId),
    Elsewhere(StreamId),
    Value(&'static str),
    Ignored(ControlName),
    SamplesOnly(&'static str),
}

#[derive(Clone, Copy)]
enum Route {
    NotMet,
    To(Param),
    /// The value is the bus that this parameter follows.
    Tie(Param),
    Nowhere,
}

#[derive(Default)]
pub(crate) struct Voicer {
    /// For the keys that are constants, by their index.
    routes: Vec<Route>,
    /// Of each stream whose notes have had graphs.
    last_notes: HashMap<StreamId, LastNote>,
    told: HashSet<Fault>,
    notices: Vec<Notice>,
}

impl Voicer {
    /// Whether `cue` asks the engine for a sound. If not, that is told, unless it is an event that
    /// only sets the tempo or a bus.
    pub(crate) fn expect_sound(&mut self, cue: &Cue) -> bool {
        if cue.stream.route().is_some() {
            if self.is_news(Fault::Elsewhere(cue.stream.clone())) {
                self.notices.push(Notice::Elsewhere(cue.stream.clone()));
            }
            return false;
        }
        let sound = sound_of(&cue.event.value);
        if sound.is_none()
            && cue.event.value.get(Key::CPS).is_none()
            && !cue
                .event
                .value
                .entries()
                .any(|(name, _)| name.key().tied_control().is_some())
            && self.is_news(Fault::NoSound(cue.stream.clone()))
        {
            self.notices.push(Notice::NoSound(cue.stream.clone()));
        }
        sound.is_some()
    }

    pub(crate) fn cannot_play(&mut self, error: SoundError, sounds: &Sounds) {
        if self.is_news(Fault::Sound(error.clone())) {
            let nearest = match &error {
                SoundError::Unknown { name } if name.to_lowercase().contains("midi") => {
                    return self.notices.push(Notice::NoMidiName(name.to_string()));
                }
                SoundError::Unknown { name } => sounds.nearest_name(name).map(str::to_owned),
                _ => None,
            };
            self.notices.push(Notice::Sound { error, nearest });
        }
    }

    /// The parameters with which `sound` plays `cue`, when these `graphs` have taken their controls.
    #[inline]
    pub(crate) fn params(&mut self, cue: &Cue, sound: &Sound, graphs: &[&Definition]) -> Params {
        if let Some(flaw) = sound.flaw()
            && self.is_news(Fault::Sound(flaw.clone()))
        {
            let (error, nearest) = (flaw.clone(), None);
            self.notices.push(Notice::Sound { error, nearest });
        }
        let mut params = Params::new();
        self.fill(&mut params, &cue.event.value, sound, graphs);
        params.set_seed(cue.seconds.to_bits());
        params
    }

    pub(crate) fn notices(&mut self) -> Vec<Notice> {
        mem::take(&mut self.notices)
    }

    fn fill(
        &mut self,
        params: &mut Params,
        controls: &ControlMap,
        sound: &Sound,
        graphs: &[&Definition],
    ) {
        let synth = sound.synth();
        for (name, value) in controls.entries() {
            if synth.is_some_and(|synth| name.with_text(|text| synth.takes(text))) {
                let control = name.kept_text();
                if let Some(number) = value.as_f64().filter(|number| !number.is_nan()) {
                    params.set_own(control, number);
                } else if self.is_news(Fault::Value(control)) {
                    self.notices.push(Notice::IgnoredValue {
                        control,
                        words: &[],
                    });
                }
                // A synth shares `resonance` with `lpf`. The rest, like a clap's `delay`, it keeps.
                if control != Param::Resonance.name() {
                    continue;
                }
            }
            if !graphs.is_empty() && graphs::is_theirs_alone(name, graphs, sound) {
                continue;
            }
            let param = match (self.route(name), value.as_f64()) {
                (Route::To(param), _) => param,
                (Route::Tie(param), Some(bus)) => {
                    params.follow(param, Bus::new(bus));
                    continue;
                }
                _ => continue,
            };
            if !sound.is_sample()
                && SAMPLES_ONLY.contains(&param)
                && self.is_news(Fault::SamplesOnly(param.name()))
            {
                self.notices.push(Notice::SamplesOnly(param.name()));
            }
            let understood = match (value, value.as_f64()) {
                (ControlValue::Text(word), _) => params.set_text(param, word),
                (_, Some(number)) => {
                    params.set(param, number);
                    params.get(param).is_some()
                }
                (_, None) => false,
            };
            if !understood && self.is_news(Fault::Value(param.name())) {
                self.notices.push(Notice::IgnoredValue {
                    control: param.name(),
                    words: param.words(),
                });
            }
        }
    }

    #[inline]
    fn route(&mut self, name: &ControlName) -> Route {
        let key = name.key();
        if !key.is_constant() {
            return self.find_route(name);
        }
        if self.routes.len() <= key.index() {
            self.routes.resize(key.index() + 1, Route::NotMet);
        }
        if let Route::NotMet = self.routes[key.index()] {
            self.routes[key.index()] = self.find_route(name);
        }
        self.routes[key.index()]
    }

    #[cold]
    fn find_route(&mut self, name: &ControlName) -> Route {
        let tied = name.key().tied_control().map(ControlName::from);
        let control = tied.as_ref().unwrap_or(name);
        match (control.with_text(Param::from_name), tied.is_some()) {
            (Some(param), false) => return Route::To(param),
            (Some(param), true) if param.can_follow() => return Route::Tie(param),
            _ if USED_EARLIER.contains(&name.key()) => {}
            _ if !self.is_news(Fault::Ignored(name.clone())) => {}
            (_, false) => (self.notices).push(Notice::IgnoredControl(control.kept_text())),
            (_, true) => self.notices.push(Notice::IgnoredBus(control.kept_text())),
        }
        Route::Nowhere
    }

    fn is_news(&mut self, fault: Fault) -> bool {
        self.told.len() < MAX_FAULTS && self.told.insert(fault)
    }
}
