//! Turns a cue's controls into the engine's parameters, and names once whatever the engine cannot act on.

mod graphs;
mod racks;

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::mem;
use std::sync::Arc as Shared;

use tidal_action::{Diagnostic, StreamId};
use tidal_pattern::Key;
use tidal_sampler::{Layout, Onset, Params, Sound, SoundError, Voice};

use crate::cue::{Cue, sound_of};
use crate::definitions::{Definition, Definitions, OnOrbit};
use crate::looper::LoopFault;
use crate::named;
use crate::notice::Notice;
use crate::reading::{Reason, Routes, SoundKind, Unused};
use crate::sounds::Sounds;
use crate::supplied::Note;
use graphs::{LastNote, MAX_REMEMBERED};
use racks::{Racks, Setting};

/// Tidal adds this control to every event that it sends: the cycle of its onset.
const CYCLE: &str = "cycle";

/// A pattern can make up names without end. After this many faults, no more are told or remembered.
const MAX_FAULTS: usize = 1000;

#[derive(PartialEq, Eq, Hash)]
enum Fault {
    Sound(SoundError),
    Bank(String),
    StandIn(&'static str),
    NoSound(StreamId),
    Elsewhere(StreamId),
    Unused(Unused),
    /// The message of a SynthDef that could not be built, and its place.
    Unbuilt(String, usize),
    /// All the controls of one part of the add-on count as one fault.
    AddOn(&'static str),
    Looper(LoopFault),
    NoInput,
    RackInRing,
}

/// The faults that have been told, and the notices that are yet to be taken.
#[derive(Default)]
struct Told {
    faults: HashSet<Fault>,
    notices: Vec<Notice>,
}

#[derive(Default)]
pub(crate) struct Voicer {
    routes: Routes,
    /// Of each stream whose notes have had graphs.
    last_notes: HashMap<StreamId, LastNote>,
    /// When each stream last started a built-in synth, and how many notes it did then.
    last_onsets: HashMap<StreamId, (u64, u64)>,
    racks: Racks,
    told: Told,
}

impl Voicer {
    /// Whether `cue` asks the engine for a sound. If not, that is told, unless it is an event that
    /// only sets the tempo or a bus, or ducks.
    pub(crate) fn expect_sound(&mut self, cue: &Cue) -> bool {
        let (stream, controls) = (|| cue.stream.clone(), &cue.event.value);
        if cue.stream.route().is_some() {
            (self.told).once(Fault::Elsewhere(stream()), || Notice::Elsewhere(stream()));
            return false;
        }
        let sound = sound_of(controls);
        if sound.is_none()
            && controls.get(Key::CPS).is_none()
            && named::duck(controls).is_none()
            && !(controls.entries()).any(|(name, _)| name.key().tied_control().is_some())
        {
            (self.told).once(Fault::NoSound(stream()), || Notice::NoSound(stream()));
        }
        sound.is_some()
    }

    pub(crate) fn cannot_play(&mut self, error: SoundError, sounds: &Sounds) {
        self.told.once(Fault::Sound(error.clone()), || {
            let nearest = match &error {
                SoundError::Unknown { name } if name.to_lowercase().contains("midi") => {
                    return Notice::NoMidiName(name.to_string());
                }
                SoundError::Unknown { name } => sounds.nearest_name(name).map(str::to_owned),
                _ => None,
            };
            Notice::Sound { error, nearest }
        });
    }

    /// Tells, once for each `bank`, that it lacks the sound `wanted`.
    #[cold]
    pub(crate) fn lacks(&mut self, bank: &str, wanted: String) {
        (self.told).once(Fault::Bank(bank.to_owned()), || Notice::NotInBank(wanted));
    }

    pub(crate) fn looper_failed(&mut self, fault: LoopFault) {
        (self.told).once(Fault::Looper(fault), || Notice::Looper(fault));
    }

    pub(crate) fn lacks_input(&mut self) {
        self.told.once(Fault::NoInput, || Notice::NoInputGiven);
    }

    pub(crate) fn leaves(&mut self, unused: Unused) {
        self.told.unused(unused);
    }

    /// Tells once that the kit plays `name`, which is not stock.
    pub(crate) fn stands_in(&mut self, name: &'static str) {
        (self.told).once(Fault::StandIn(name), || Notice::StandIn(name));
    }

    /// The parameters with which `sound` plays `cue`, when these `graphs` have taken their controls.
    #[inline]
    pub(crate) fn params(
        &mut self,
        cue: &Cue,
        sound: &Sound,
        graphs: &[&Definition],
        (definitions, layout): (&Definitions, Layout),
    ) -> Params {
        if let Some(flaw) = sound.flaw() {
            self.told
                .once(Fault::Sound(flaw.clone()), || Notice::Sound {
                    error: flaw.clone(),
                    nearest: None,
                });
        }
        let (mut params, players) = (Params::new(), (SoundKind::of(sound), graphs));
        if sound.synth().is_some_and(|synth| synth.takes(CYCLE)) {
            params.set_own(CYCLE, cue.event.part.start.to_f64());
        }
        let hears_input = sound.plays_input() || graphs.iter().any(|it| it.graph.hears_audio_input);
        if hears_input && !layout.has_input {
            self.lacks_input();
        }
        let is_ring = layout.speakers > 2;
        params.ring = is_ring.then(|| named::ring(&cue.event.value, layout.speakers));
        let leave = |unused: Unused| {
            if !(definitions.has_a_use_for(&unused)
                || is_ring && named::is_of_a_ring(&unused.control))
            {
                self.told.unused(unused);
            }
        };
        (self.routes).read(&mut params, &cue.event.value, players, leave);
        params.set_seed(match sound.synth() {
            Some(_) => self.own_seed(cue),
            None => cue.seconds.to_bits(),
        });
        params
    }

    /// Like notes that start together must not share their noise, or they would add up too loud.
    fn own_seed(&mut self, cue: &Cue) -> u64 {
        let onset = cue.seconds.to_bits();
        if self.last_onsets.len() >= MAX_REMEMBERED {
            self.last_onsets.clear();
        }
        let (last, count) = self.last_onsets.entry(cue.stream.clone()).or_default();
        (*last, *count) = (onset, if *last == onset { *count + 1 } else { 1 });
        BuildHasherDefault::<DefaultHasher>::new().hash_one((&cue.stream, onset, *count))
    }

    /// Tells once of each SynthDef that an event needs, and that could not be built.
    pub(crate) fn lacks_built(&mut self, faults: &[&Shared<Diagnostic>]) {
        faults.iter().for_each(|fault| self.told.unbuilt(fault));
    }

    /// Has `voice` bring its orbit the effects that a start-up file has chosen for that, if it has.
    #[inline]
    pub(crate) fn add_rack(
        &mut self,
        voice: &mut Voice,
        (cue, onset): (&Cue, Onset),
        (definitions, layout): (&Definitions, Layout),
    ) {
        let orbit = voice.orbit();
        if let Some(effects) = definitions
            .rig
            .as_ref()
            .and_then(|rig| rig.orbits.get(&orbit))
        {
            if layout.speakers > 2 && effects.iter().any(|it| matches!(it, OnOrbit::Own { .. })) {
                (self.told).once(Fault::RackInRing, || Notice::OrbitEffectsInStereo);
            }
            let event = Setting {
                orbit,
                controls: &cue.event.value,
                note: &Note::of(cue),
                rate: onset.rate.into(),
            };
            voice.set_rack(self.racks.slots(effects, &event, &mut self.told));
        }
    }

    /// For a new engine.
    pub(crate) fn forget_racks(&mut self) {
        self.racks.forget();
    }

    pub(crate) fn notices(&mut self) -> Vec<Notice> {
        mem::take(&mut self.told.notices)
    }
}

impl Told {
    fn once(&mut self, fault: Fault, notice: impl FnOnce() -> Notice) {
        if self.faults.len() < MAX_FAULTS && self.faults.insert(fault) {
            self.notices.push(notice());
        }
    }

    fn unbuilt(&mut self, fault: &Diagnostic) {
        let key = Fault::Unbuilt(fault.message().to_owned(), fault.range().start);
        self.once(key, || Notice::GraphFailed(fault.clone().into()));
    }

    #[cold]
    fn unused(&mut self, unused: Unused) {
        let fault = match unused.reason {
            Reason::AddOn(part) => Fault::AddOn(part),
            _ => Fault::Unused(unused.clone()),
        };
        self.once(fault, || unused.notice());
    }
}
