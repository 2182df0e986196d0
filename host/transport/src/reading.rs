//! What becomes of each control of an event. Voices are made by this, and sets are vetted by it.

use tidal_graph::Style;
use tidal_pattern::{AddOn, ControlMap, ControlName, ControlValue, Key};
use tidal_sampler::mixer::COMPRESSOR_CONTROLS;
use tidal_sampler::{Bus, Given, Param, Params, Sound, Synth};

use crate::definitions::Definition;
use crate::named;
use crate::notice::Notice;
use crate::supplied::Note;

/// Controls that have done their work before a voice is made.
const USED_EARLIER: [Key; 4] = [Key::S, Key::BANK, Key::CPS, Key::NUDGE];

/// A synth has no file for these to act on.
const SAMPLES_ONLY: [Param; 4] = [Param::Begin, Param::End, Param::Unit, Param::Metatune];

/// A control of an event that nothing acts on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unused {
    /// Its name.
    pub control: ControlName,
    /// Why nothing does.
    pub reason: Reason,
}

/// Why nothing acts on a control.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// Neither the engine, nor this synth, nor the piece's instruments and effects read it.
    NotRead,
    /// It belongs to this part of the mi-UGens add-on.
    AddOn(&'static str),
    /// It acts on samples, and the sound is none.
    SamplesOnly,
    /// It is tied to a bus, and cannot follow one.
    NoBus,
    /// Its value is not one of these words, or where there are none, not a number.
    Value(&'static [&'static str]),
    /// It was given to `master` or `onOrbit`, and acts only on single sounds or on none.
    NotInSection,
    /// It was given to a sound, and acts only on `master` and `onOrbit`.
    SectionsOnly,
}

impl Unused {
    /// What a player says of it. The control's name is then kept until the program ends.
    pub fn notice(&self) -> Notice {
        let control = self.control.kept_text();
        match self.reason {
            Reason::NotRead => Notice::IgnoredControl(control),
            Reason::AddOn(part) => Notice::NoAddOn(part),
            Reason::SamplesOnly => Notice::SamplesOnly(control),
            Reason::NotInSection => Notice::NotInSection(control),
            Reason::SectionsOnly => Notice::SectionsOnly(control),
            Reason::NoBus => Notice::IgnoredBus(control),
            Reason::Value(words) => Notice::IgnoredValue { control, words },
        }
    }
}

/// All that the reading of controls depends on, of the sound that they are for.
#[derive(Clone, Copy)]
pub(crate) enum SoundKind {
    Sample,
    Synth(Synth),
    /// One of the piece's own, or anything else that has no file.
    Instrument,
}

impl SoundKind {
    #[inline]
    pub(crate) fn of(sound: &Sound) -> Self {
        match sound.synth() {
            Some(synth) => Self::Synth(synth),
            None if sound.is_sample() => Self::Sample,
            None => Self::Instrument,
        }
    }

    fn lacks_a_file_for(self, param: Param) -> bool {
        match self {
            Self::Sample => false,
            Self::Synth(_) if param == Param::Unit => false,
            _ => SAMPLES_ONLY.contains(&param),
        }
    }
}

#[derive(Clone, Copy)]
enum Route {
    To(Param),
    /// The value is the bus that this parameter follows.
    Tie(Param),
    UsedEarlier,
    Nowhere(Reason),
}

impl Route {
    #[cold]
    fn of(name: &ControlName) -> Self {
        let (control, is_tie) = (control_of(name), name.key().tied_control().is_some());
        let add_on = |text: &str| Some(AddOn::with_control(text)?.0.name);
        match control.with_text(Param::from_name) {
            Some(param) if !is_tie => Self::To(param),
            Some(param) if param.can_follow() => Self::Tie(param),
            _ if USED_EARLIER.contains(&name.key()) => Self::UsedEarlier,
            _ if name.with_text(|text| named::USED_EARLIER.contains(&text)) => Self::UsedEarlier,
            _ if control.with_text(|text| COMPRESSOR_CONTROLS.iter().any(|it| it.0 == text)) => {
                Self::Nowhere(Reason::SectionsOnly)
            }
            _ => Self::Nowhere(match control.with_text(add_on) {
                Some(part) => Reason::AddOn(part),
                None if is_tie => Reason::NoBus,
                None => Reason::NotRead,
            }),
        }
    }
}

/// The control that `name` ties to a bus, or else itself.
pub(crate) fn control_of(name: &ControlName) -> ControlName {
    name.key().tied_control().unwrap_or(name.key()).into()
}

/// Where the keys that are constants lead, by their index.
#[derive(Default)]
pub(crate) struct Routes(Vec<Option<Route>>);

impl Routes {
    /// Sets the `params` with which a `sound` plays `controls`, when these `graphs` have taken theirs.
    /// The rest go to `leave`.
    #[inline]
    pub(crate) fn read(
        &mut self,
        params: &mut Params,
        controls: &ControlMap,
        (sound, graphs): (SoundKind, &[&Definition]),
        mut leave: impl FnMut(Unused),
    ) {
        for (name, value) in controls.entries() {
            let mut leave = |reason| {
                let control = control_of(name);
                leave(Unused { control, reason });
            };
            if let SoundKind::Synth(synth) = sound
                && let Some(control) = give_to_synth(synth, name, value, params, &mut leave)
                // A synth shares `resonance` with `lpf`. The rest, like a clap's `delay`, it keeps.
                && control != Param::Resonance.name()
            {
                continue;
            }
            if !graphs.is_empty() && is_theirs_alone(name, graphs, sound) {
                continue;
            }
            match (self.route(name), value.as_f64()) {
                (Route::To(param), _) => {
                    if sound.lacks_a_file_for(param) {
                        leave(Reason::SamplesOnly);
                    }
                    if !set(params, param, value) {
                        leave(Reason::Value(param.words()));
                    }
                }
                (Route::Tie(param), Some(bus)) => params.follow(param, Bus::new(bus)),
                (Route::Nowhere(reason), _) => leave(reason),
                (Route::Tie(_) | Route::UsedEarlier, _) => {}
            }
        }
    }

    #[inline]
    fn route(&mut self, name: &ControlName) -> Route {
        let key = name.key();
        if !key.is_constant() {
            return Route::of(name);
        }
        if self.0.len() <= key.index() {
            self.0.resize(key.index() + 1, None);
        }
        *self.0[key.index()].get_or_insert_with(|| Route::of(name))
    }
}

/// Sets or ties one of a synth's own controls, if `name` is that, and gives which.
fn give_to_synth(
    synth: Synth,
    name: &ControlName,
    value: &ControlValue,
    params: &mut Params,
    leave: &mut impl FnMut(Reason),
) -> Option<&'static str> {
    let (control, is_tie) = (control_of(name), name.key().tied_control().is_some());
    let is_its = |text: &str| {
        if is_tie {
            synth.can_move(text)
        } else {
            synth.takes(text)
        }
    };
    let control = control.with_text(is_its).then(|| control.kept_text())?;
    match number_in(value) {
        Some(bus) if is_tie => params.follow_own(control, Bus::new(bus)),
        Some(number) => params.set_own(control, number),
        None => leave(Reason::Value(&[])),
    }
    Some(control)
}

/// Gives whether `param` understands the value.
#[inline]
pub(crate) fn set(params: &mut Params, param: Param, value: &ControlValue) -> bool {
    match (value, value.as_f64()) {
        (ControlValue::Text(word), _) => params.set_text(param, word),
        (_, Some(number)) => {
            params.set(param, number);
            params.get(param).is_some()
        }
        (_, None) => false,
    }
}

fn number_in(value: &ControlValue) -> Option<f64> {
    value.as_f64().filter(|number| !number.is_nan())
}

/// Whether the control `name` is for `graphs` and nothing else. One that sets the note itself, such as
/// `n` or `gain`, goes on doing so.
fn is_theirs_alone(name: &ControlName, graphs: &[&Definition], sound: SoundKind) -> bool {
    let tied = name.key().tied_control();
    let key = tied.unwrap_or(name.key());
    if tied == Some(Key::FREQ) && graphs.iter().any(|it| it.graph.follows_pitch) {
        return true;
    }
    let mut readers = graphs
        .iter()
        .filter(|definition| definition.wiring.owns(key))
        .peekable();
    readers.peek().is_some()
        && match ControlName::from(key).with_text(Param::from_name) {
            None => true,
            Some(param) => {
                // A SynthDef shares such a control with the built-in effect.
                param.is_of_an_effect() && readers.any(|it| it.graph.style == Style::Own)
                    || tied.is_some() && !param.can_follow()
                    || sound.lacks_a_file_for(param)
            }
        }
}

/// What `controls` give each control of an instrument or an effect. What it cannot take goes to `leave`.
pub(crate) fn given_to(
    definition: &Definition,
    controls: &ControlMap,
    note: &Note,
    mut leave: impl FnMut(Unused),
) -> Vec<Given> {
    let both = (definition.wiring.controls.iter()).zip(&definition.graph.controls);
    let given = both
        .zip(&definition.supplied)
        .map(|((keys, control), supply)| {
            let (value, bus) = (keys.value_in(controls), keys.bus_in(controls));
            let number = value.and_then(number_in);
            let mut leave = |reason| {
                let control = keys.name().clone();
                leave(Unused { control, reason });
            };
            if value.is_some() && number.is_none() {
                leave(Reason::Value(&[]));
            }
            if bus.is_some() && !control.can_move {
                leave(Reason::NoBus);
            }
            Given {
                value: supply.map_or(number, |supply| supply(number, controls, note)),
                // The engine moves the pan, which a SynthDef counts from −1.
                bus: bus
                    .filter(|_| supply.is_none() || keys.name().key() != Key::PAN)
                    .map(Bus::new),
            }
        });
    given.collect()
}
