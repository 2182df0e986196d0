//! What each class does with a message.

use tidal_graph::Pace;
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result};

use crate::builder::FIRST_OWN_BUS;
use crate::call::{Answer, Call};
use crate::files::KnownFolder;
use crate::machine::Machine;
use crate::value::{Handle, Value};

/// The values of `doneAction`, from 0 on.
#[rustfmt::skip]
const DONE_ACTIONS: [&str; 16] = [
    "none", "pauseSelf", "freeSelf", "freeSelfAndPrev", "freeSelfAndNext", "freeSelfAndFreeAllInPrev",
    "freeSelfAndFreeAllInNext", "freeSelfToHead", "freeSelfToTail", "freeSelfPausePrev", "freeSelfPauseNext",
    "freeSelfAndDeepFreePrev", "freeSelfAndDeepFreeNext", "freeAllInGroup", "freeGroup", "freeSelfResumeNext",
];

/// Classes that we lack, and that no rig would miss. Patterns are such too.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "MIDIClient", "NetAddr", "Quarks", "Post", "Date", "Main", "CmdPeriod", "SynthDescLib", "ServerOptions",
    "Server", "Platform", "Window", "Rect", "Color", "Font", "FreqScope", "Stethoscope", "TempoClock",
];

/// The semitones of each of `Scale`'s commoner scales.
const SCALES: &[(&str, &[i32])] = &[
    ("major", &[0, 2, 4, 5, 7, 9, 11]),
    ("ionian", &[0, 2, 4, 5, 7, 9, 11]),
    ("dorian", &[0, 2, 3, 5, 7, 9, 10]),
    ("phrygian", &[0, 1, 3, 5, 7, 8, 10]),
    ("lydian", &[0, 2, 4, 6, 7, 9, 11]),
    ("mixolydian", &[0, 2, 4, 5, 7, 9, 10]),
    ("minor", &[0, 2, 3, 5, 7, 8, 10]),
    ("aeolian", &[0, 2, 3, 5, 7, 8, 10]),
    ("locrian", &[0, 1, 3, 5, 6, 8, 10]),
    ("harmonicMinor", &[0, 2, 3, 5, 7, 8, 11]),
    ("melodicMinor", &[0, 2, 3, 5, 7, 9, 11]),
    ("spanish", &[0, 1, 4, 5, 7, 8, 10]),
    ("majorPentatonic", &[0, 2, 4, 7, 9]),
    ("minorPentatonic", &[0, 3, 5, 7, 10]),
    ("whole", &[0, 2, 4, 6, 8, 10]),
    ("chromatic", &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]),
];

impl<'a> Machine<'a> {
    pub(super) fn class_method(&mut self, class: &'a str, call: &Call<'a>) -> Answer<'a> {
        let first = call.at(0);
        Ok(Some(match (class, call.name) {
            ("Array" | "List" | "Set" | "IdentitySet", _) => {
                return self.new_array(Value::Nil, call);
            }
            ("FloatArray" | "DoubleArray", _) => return self.new_array(Value::Float(0.0), call),
            ("Signal" | "Wavetable", _) => return self.new_table(class, call),
            ("Event" | "Dictionary" | "IdentityDictionary" | "Environment", _) => {
                return self.new_dictionary(call);
            }
            ("Env", _) => return self.new_envelope(call),
            ("Buffer", _) => return self.new_buffer(call),
            ("Platform", _) => return self.platform_method(call),
            ("Scale", name) => return self.scale(name),
            ("SuperDirt" | "DirtOrbit" | "GlobalDirtEffect" | "MIDIOut", _) => {
                return self.dirt_class_method(class, call);
            }
            ("SynthDef", "new") => self.new_definition(call)?,
            ("SynthDef", "wrap") => {
                let [function, rates, given] = call.bind("func rates prependArgs");
                self.call_with_controls(function, rates, given)?
            }
            ("Synth", "new" | "grain") if self.event.is_some() => self.ask(
                Value::Handle(Handle::DirtEvent),
                "sendSynth",
                &[first, call.at(1)],
            )?,
            ("Done", name) if let Some(action) = DONE_ACTIONS.iter().position(|it| *it == name) => {
                Value::count(action)
            }
            ("Server", "default" | "local" | "internal" | "new") => Value::Handle(Handle::Server),
            ("ServerOptions", "new") => Value::Handle(Handle::Options),
            ("Bus", "audio" | "control") => {
                let [_, channels] = call.bind("server numChannels=1");
                let (first, channels) = (
                    FIRST_OWN_BUS.saturating_add(self.bus_channels),
                    call.size(channels)? as i32,
                );
                self.bus_channels = self.bus_channels.saturating_add(channels);
                Value::Handle(Handle::Bus(first, channels))
            }
            ("Routine" | "Task", "new") => Value::Routine(self.boxed(first)?),
            ("Routine", "run") | ("StartUp" | "ServerBoot" | "ServerTree", "add" | "defer") => {
                self.run_now(first)?
            }
            ("SystemClock" | "AppClock" | "TempoClock", "sched") => self.run_now(call.at(1))?,
            ("ControlSpec", "new") => self.new_spec(call)?,
            // Its `kr` is then that of a symbol.
            ("Control", "names") => match self.items(first)?[..] {
                [name] => Value::Symbol(call.text(name)?),
                _ => return Ok(None),
            },
            ("Ref", "new") => Value::Ref(self.boxed(first)?),
            ("Error", "new") => first,
            ("PathName", "new") => Value::Path(call.text(first)?),
            ("File", "exists") => Value::Bool(!self.matching(call.text(first)?)?.is_empty()),
            ("Mix", "new" | "ar" | "kr") => {
                let [array] = call.bind("array");
                self.mix(array, call.name)?
            }
            ("Mix", "fill" | "arFill" | "krFill") => {
                let [count, function] = call.bind("n function");
                let array = self.fill(count, function, call)?;
                self.mix(array, &call.name[..2])?
            }
            _ => return self.unit_class_method(class, call),
        }))
    }

    /// The sum, which is at the rate that `method` names, if it names one.
    fn mix(&mut self, array: Value<'a>, method: &str) -> Result<Value<'a>> {
        let sum = self.ask(array, "sum", &[])?;
        match (method, self.fastest(sum)?) {
            ("ar", Pace::Control) => self.unit_named("K2A", Pace::Audio, &[sum]),
            ("kr", Pace::Audio) => self.unit_named("A2K", Pace::Control, &[sum]),
            _ => Ok(sum),
        }
    }

    fn platform_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        let name = match std::env::consts::OS {
            "macos" => "osx",
            name => name,
        };
        let folder = match call.name {
            "userHomeDir" => KnownFolder::Home,
            "userAppSupportDir" => KnownFolder::AppSupport,
            "userConfigDir" => KnownFolder::Config,
            "userExtensionDir" => KnownFolder::Extensions,
            "resourceDir" => KnownFolder::Resources,
            "pathSeparator" => return Ok(Some(Value::Char('/'))),
            "name" => return Ok(Some(Value::Symbol(name))),
            "case" => {
                return self
                    .ask(Value::Symbol(name), "switch", &call.arguments)
                    .map(Some);
            }
            _ => return Ok(None),
        };
        self.text(&self.files.folder(folder)).map(Some)
    }

    /// An Event that answers as the scale would.
    fn scale(&mut self, name: &str) -> Answer<'a> {
        let Some((_, semitones)) = SCALES.iter().find(|it| it.0 == name) else {
            return Ok(None);
        };
        let degrees = self.array(semitones.iter().copied().map(Value::Int))?;
        let ratios = self.unary("midiratio", degrees)?;
        let pairs = [
            ("degrees", degrees),
            ("semitones", degrees),
            ("ratios", ratios),
        ];
        let pairs = pairs.map(|(key, value)| (Value::Symbol(key), value));
        self.dictionary(pairs.into())
            .map(|it| Some(Value::Dictionary(it)))
    }

    /// For a message that no class of ours knows.
    pub(super) fn unknown_class(&mut self, class: &'a str, call: &Call<'a>) -> Result<Value<'a>> {
        let is_pattern = class
            .strip_prefix('P')
            .is_some_and(|rest| rest.starts_with(char::is_lowercase));
        let is_unit = matches!(call.name, "ar" | "kr" | "ir");
        let name = match call.name {
            "new" | "ar" | "kr" | "ir" => class.to_owned(),
            method => format!("{class}.{method}"),
        };
        let value = self.lacking(&name)?;
        if !is_pattern && !is_unit && !HARMLESS.contains(&class) {
            self.pass_over_for(&Error::of(SclangError::NotBuiltIn { name }));
        }
        Ok(value)
    }
}
