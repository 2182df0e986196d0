//! Orbits: their channels, and their lists of effects.

use std::cell::Cell;

use tidal_pattern::error::LimitError;
use tidal_pattern::{Error, Result, Span};

use crate::builder::FIRST_OWN_BUS;
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Handle, Value};

pub(super) const MAX_ORBITS: usize = 256;
const MAX_EFFECTS: usize = 64;
/// How many a file finds that has not started SuperDirt itself.
const USUAL_ORBITS: usize = 12;

/// SuperDirt's own effects, in its order, with the controls that each is sent.
pub(super) const STOCK_EFFECTS: [(&str, &[&str]); 5] = [
    (
        "dirt_delay",
        &[
            "delaytime",
            "delayfeedback",
            "delaySend",
            "delayAmp",
            "lock",
            "cps",
        ],
    ),
    ("dirt_reverb", &["size", "room", "dry"]),
    ("dirt_leslie", &["leslie", "lrate", "lsize"]),
    ("dirt_rms", &[]),
    ("dirt_monitor", &[]),
];

/// A `GlobalDirtEffect`.
pub(crate) struct GlobalEffect<'a> {
    pub(super) name: &'a str,
    /// The names of the controls that it is sent.
    pub(super) parameters: Cell<Value<'a>>,
    pub(super) always_runs: Cell<bool>,
    pub(super) span: Span,
}

/// The effects of one orbit.
pub(super) struct Effects<'a> {
    /// The array that a file reads and changes.
    listed: Value<'a>,
    /// What that held at the last `initNodeTree`.
    pub(super) running: Vec<&'a GlobalEffect<'a>>,
}

impl<'a> Machine<'a> {
    pub(super) fn orbit_count(&self) -> usize {
        match self.setup.orbit_channels.len() {
            0 => USUAL_ORBITS,
            count => count,
        }
    }

    pub(super) fn orbits(&mut self) -> Result<Value<'a>> {
        self.array((0..self.orbit_count()).map(|number| Value::Handle(Handle::Orbit(number))))
    }

    pub(super) fn new_orbits(&mut self, busses: Value<'a>, call: &Call<'a>) -> Result<Value<'a>> {
        let busses = self.items(busses)?;
        self.array_of(busses, |it, bus| it.new_orbit(bus, call))
    }

    pub(super) fn new_orbit(&mut self, bus: Value<'a>, call: &Call<'a>) -> Result<Value<'a>> {
        let number = self.setup.orbit_channels.len();
        if number >= MAX_ORBITS {
            return Err(Error::of(LimitError::ListTooLong { limit: MAX_ORBITS }));
        }
        self.setup.orbit_channels.push(0);
        self.send_orbit_to(number, bus, call)?;
        Ok(Value::Handle(Handle::Orbit(number)))
    }

    fn send_orbit_to(&mut self, number: usize, bus: Value<'a>, call: &Call<'a>) -> Result {
        let channel = bus.number().filter(|&it| it < FIRST_OWN_BUS.into());
        match (bus, channel) {
            (_, Some(channel)) => {
                let count = self.orbit_count().max(number + 1);
                self.setup.orbit_channels.resize(count, 0);
                self.setup.orbit_channels[number] = channel as usize;
            }
            (Value::Nil | Value::Text(_) | Value::Symbol(_), _) => {
                return Err(call.refuse("a channel's number", bus));
            }
            _ => self.pass_over("an orbit that plays into a bus is sent to the speakers"),
        }
        Ok(())
    }

    pub(super) fn new_effect(&mut self, call: &Call<'a>) -> Result<Value<'a>> {
        let [name, parameters] = call.bind("name paramNames");
        self.effect(call.text(name)?, parameters).map(Value::Effect)
    }

    fn effect(&mut self, name: &'a str, parameters: Value<'a>) -> Result<&'a GlobalEffect<'a>> {
        self.make_room::<GlobalEffect>(0)?;
        Ok(self.heap.effects.alloc(GlobalEffect {
            name,
            parameters: parameters.into(),
            always_runs: false.into(),
            span: self.place,
        }))
    }

    pub(super) fn effects_of(&mut self, number: usize) -> Result<&mut Effects<'a>> {
        if !self.dirt.orbits.contains_key(&number) {
            let mut running = Vec::new();
            for (name, parameters) in STOCK_EFFECTS {
                let parameters = self.array(parameters.iter().map(|name| Value::Symbol(name)))?;
                running.push(self.effect(name, parameters)?);
            }
            let listed = self.array(running.iter().map(|effect| Value::Effect(effect)))?;
            self.dirt.orbits.insert(number, Effects { listed, running });
        }
        Ok(self
            .dirt
            .orbits
            .get_mut(&number)
            .expect("it has just been put there"))
    }

    pub(crate) fn orbit_method(&mut self, number: usize, call: &Call<'a>) -> Answer<'a> {
        let this = Value::Handle(Handle::Orbit(number));
        match call.name {
            "orbitIndex" => return Ok(Some(Value::count(number))),
            "dirt" => return Ok(Some(Value::Handle(Handle::Dirt))),
            "server" => return Ok(Some(Value::Handle(Handle::Server))),
            "outBus" => {
                return Ok(Some(Value::count(
                    self.setup.orbit_channels.get(number).copied().unwrap_or(0),
                )));
            }
            "globalEffects" => return Ok(Some(self.effects_of(number)?.listed)),
            "globalEffects_" => self.effects_of(number)?.listed = self.copy(call.at(0))?,
            "initDefaultGlobalEffects" => drop(self.dirt.orbits.remove(&number)),
            "outBus_" | "initNodeTree" | "freeSynths" | "startSendRMS" => {
                if call.name == "outBus_" {
                    self.send_orbit_to(number, call.at(0), call)?;
                }
                let listed = self.effects_of(number)?.listed;
                let running = self.items(listed)?.into_iter().map(|effect| match effect {
                    Value::Effect(effect) => Ok(effect),
                    _ => {
                        Err(call.refuse("an orbit whose effects are all GlobalDirtEffects", effect))
                    }
                });
                let running = running.collect::<Result<Vec<_>>>()?;
                if running.len() > MAX_EFFECTS {
                    return Err(Error::of(LimitError::ListTooLong { limit: MAX_EFFECTS }));
                }
                self.effects_of(number)?.running = running;
            }
            "set"
            | "amp_"
            | "fadeTime_"
            | "minSustain_"
            | "setGlobalEffects"
            | "defaultParentEvent"
            | "defaultParentEvent_" => {
                self.pass_over("an orbit's own defaults for its events are not carried over");
                if call.name == "defaultParentEvent" {
                    return self.lacking(call.name).map(Some);
                }
            }
            "dryBus" | "synthBus" | "globalEffectBus" | "group" => {
                return self.lacking(call.name).map(Some);
            }
            "stopSendRMS" => {}
            _ => return Ok(None),
        }
        Ok(Some(this))
    }

    pub(crate) fn effect_method(
        &mut self,
        effect: &'a GlobalEffect<'a>,
        call: &Call<'a>,
    ) -> Answer<'a> {
        match call.name {
            "name" => return Ok(Some(Value::Symbol(effect.name))),
            "paramNames" => return Ok(Some(effect.parameters.get())),
            "paramNames_" => effect.parameters.set(call.at(0)),
            "alwaysRun_" => effect.always_runs.set(call.truth(call.at(0))?),
            "set" | "synth" => self.pass_over("only events set the controls of an orbit's effect"),
            "numChannels_" => {}
            _ => return Ok(None),
        }
        Ok(Some(Value::Effect(effect)))
    }
}
