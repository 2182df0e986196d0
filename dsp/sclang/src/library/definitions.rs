//! `SynthDef`, and the controls of one.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, ErrorKind, Result, Span};

use crate::builder::{Builder, ControlKind};
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::syntax::Kind;
use crate::synth_def::SynthDef;
use crate::value::{Handle, Value};

/// About what a SynthDef takes besides its units.
const DEFINITION_BYTES: usize = 4096;

/// The SynthDef whose function is being run.
pub(crate) struct Building<'a> {
    pub(super) builder: Builder,
    /// The default of each named control, for where it is named again without one.
    defaults: Vec<(&'a str, Value<'a>)>,
}

/// One SynthDef that a file has.
pub(crate) struct Definition<'a> {
    pub(crate) name: &'a str,
    pub(crate) built: Result<SynthDef>,
    pub(crate) span: Span,
    /// Whether it was given to the server. If not, it counts only where none of its name was.
    pub(crate) is_added: bool,
}

impl<'a> Machine<'a> {
    pub(crate) fn define(
        &mut self,
        name: &'a str,
        built: Result<SynthDef>,
        span: Span,
        is_added: bool,
    ) -> Result<Value<'a>> {
        self.budget.hold(DEFINITION_BYTES)?;
        let built = built.map_err(|error| needed_by(name, error).or_at(span));
        if let Err(error) = &built {
            self.report(error);
        }
        self.definitions.push(Definition {
            name,
            built,
            span,
            is_added,
        });
        Ok(Value::Handle(Handle::SynthDef(self.definitions.len() - 1)))
    }

    pub(super) fn new_definition(&mut self, call: &Call<'a>) -> Result<Value<'a>> {
        let [name, function, rates, given] = call.bind("name ugenGraphFunc rates prependArgs");
        let name = call.text(name)?;
        let outer = self.building.replace(Building {
            builder: Builder::new(),
            defaults: Vec::new(),
        });
        // Its random numbers are its own, so that it sounds the same whatever is written above it.
        let chance = fastrand::Rng::with_seed(FxBuildHasher.hash_one(name));
        let chance = std::mem::replace(&mut self.chance, chance);
        let ran =
            self.with_share(|it| it.strictly(|it| it.call_with_controls(function, rates, given)));
        self.chance = chance;
        let building = std::mem::replace(&mut self.building, outer).expect("it has just been set");
        self.define(
            name,
            ran.map(|_| building.builder.finish()),
            self.place,
            false,
        )
    }

    pub(super) fn definition_method(&mut self, number: usize, call: &Call<'a>) -> Answer<'a> {
        let definition = &mut self.definitions[number];
        match call.name {
            "name" => return Ok(Some(Value::Symbol(definition.name))),
            "add" | "store" | "load" | "send" | "memStore" | "storeOnce" | "writeDefFile"
            | "writeOnce" => definition.is_added = true,
            _ => return Ok(None),
        }
        Ok(Some(Value::Handle(Handle::SynthDef(number))))
    }

    /// The builder of the SynthDef that `needer` stands in.
    pub(super) fn builder(&mut self, needer: &str) -> Result<&mut Builder> {
        let outside = || {
            Error::of(SclangError::OutsideSynthDef {
                name: needer.to_owned(),
            })
        };
        Ok(&mut self.building.as_mut().ok_or_else(outside)?.builder)
    }

    /// Calls `function` with the values that are `given`, and a control for each further argument.
    pub(super) fn call_with_controls(
        &mut self,
        function: Value<'a>,
        rates: Value<'a>,
        given: Value<'a>,
    ) -> Result<Value<'a>> {
        let call = Call::new("SynthDef", &[]);
        let Value::Function(code, scope) = function else {
            return Err(call.refuse("a function", function));
        };
        let (mut arguments, rates) = (self.items(given)?, self.items(rates)?);
        for (place, parameter) in code
            .parameters
            .named
            .iter()
            .skip(arguments.len())
            .enumerate()
        {
            // sclang sees only a default that is written out. Any other is 0.
            let default = match &parameter.default {
                Some(default) if matches!(default.kind, Kind::Literal(_) | Kind::Array(_)) => {
                    self.eval(default, scope)?
                }
                _ => Value::Nil,
            };
            let rate = rates.get(place).copied().unwrap_or(Value::Nil);
            let (rate, lag) = match (rate.text(), parameter.name.get(..2)) {
                (Some(rate), _) => (rate, Value::Nil),
                (_, Some("t_")) => ("tr", Value::Nil),
                (_, Some("a_")) => ("ar", Value::Nil),
                _ => ("kr", rate),
            };
            arguments.push(self.control(parameter.name, rate, default, lag)?);
        }
        self.value(function, &arguments)
    }

    /// `\name.kr(default, lag)` and its kin.
    pub(super) fn named_control(
        &mut self,
        name: &'a str,
        rate: &str,
        default: Value<'a>,
        lag: Value<'a>,
    ) -> Result<Value<'a>> {
        let mut default = self.value(default, &[])?;
        if let Some(building) = &mut self.building {
            match building.defaults.iter().find(|it| it.0 == name) {
                Some(earlier) => default = default.or(earlier.1),
                None => building.defaults.push((name, default)),
            }
            self.budget.spend(building.defaults.len() / 8)?;
        }
        self.control(name, rate, default, lag)
    }

    fn control(
        &mut self,
        name: &'a str,
        rate: &str,
        default: Value<'a>,
        lag: Value<'a>,
    ) -> Result<Value<'a>> {
        let call = Call::new(name, &[]);
        let kind = match rate {
            "tr" | "trigger" => ControlKind::Trigger,
            "ar" | "audio" => ControlKind::Audio,
            _ => ControlKind::Plain,
        };
        let default = match default {
            Value::Envelope(_) => self.ask(default, "asArray", &[])?,
            _ => default,
        };
        let defaults = self.flat(default.or(Value::Int(0)), usize::MAX)?;
        let mut channels = Vec::new();
        for default in defaults {
            let default = call.number(default)?;
            // An event has one number for a name, which sets the first of an array.
            let signal = match channels[..] {
                [] => self.builder(name)?.control(name, default, kind)?,
                _ => default.into(),
            };
            channels.push(self.signal(signal)?);
        }
        let control = if let [only] = channels[..] {
            only
        } else {
            self.array(channels)?
        };
        match lag.or(Value::Int(0)).is(Value::Int(0)) {
            true => Ok(control),
            false => self.ask(control, "lag", &[lag]),
        }
    }
}

/// Says which sound it is that lacks something.
fn needed_by(sound: &str, error: Error) -> Error {
    let ErrorKind::Sclang(SclangError::NotBuiltIn { name }) = error.kind() else {
        return error;
    };
    let needs = Error::of(SclangError::Needs {
        sound: sound.to_owned(),
        name: name.clone(),
    });
    error.span().into_iter().fold(needs, Error::at)
}
