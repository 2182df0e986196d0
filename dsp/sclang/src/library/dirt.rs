//! A SuperDirt that plays nothing, and takes notes of what it is told.

mod event;
mod orbits;
mod rig;
mod sounds;

use std::collections::BTreeMap;

use tidal_action::rig::STOCK_MODULES;
use tidal_pattern::{Result, Span};

use crate::call::{Answer, Call};
use crate::library::join_path;
use crate::machine::Machine;
use crate::setup::MidiPort;
use crate::value::{Dictionary, Handle, Value};
pub(crate) use event::Event;
pub(crate) use orbits::GlobalEffect;

/// Every voice and every orbit is stereo, whatever SuperDirt was started with.
const CHANNELS: i32 = 2;

pub(crate) struct Dirt<'a> {
    /// The names of a voice's modules, in order.
    order: Vec<&'a str>,
    /// Those that a file has added or replaced.
    added: BTreeMap<&'a str, AddedModule<'a>>,
    /// The orbits whose effects a file has asked for.
    orbits: BTreeMap<usize, orbits::Effects<'a>>,
    aliases: BTreeMap<&'a str, Vec<(Dictionary<'a>, Span)>>,
    midi_ports: Vec<MidiPort>,
}

#[derive(Clone, Copy)]
struct AddedModule<'a> {
    function: Value<'a>,
    test: Value<'a>,
    span: Span,
}

impl Default for Dirt<'_> {
    fn default() -> Self {
        Self {
            order: STOCK_MODULES.to_vec(),
            added: BTreeMap::new(),
            orbits: BTreeMap::new(),
            aliases: BTreeMap::new(),
            midi_ports: Vec::new(),
        }
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn dirt_class_method(&mut self, class: &str, call: &Call<'a>) -> Answer<'a> {
        let dirt = Value::Handle(Handle::Dirt);
        Ok(Some(match (class, call.name) {
            ("SuperDirt", "new" | "start") => {
                let [channels, _, orbits, _, _, samples] =
                    call.bind("numChannels=2 server numOrbits=12 port senderAddr path");
                self.setup.dirt_channels = Some(call.size(channels)?);
                if !channels.is(Value::Int(CHANNELS)) {
                    self.pass_over("SynthDefs and their effects are built for two channels");
                }
                if call.name == "start" {
                    self.ask(dirt, "loadSoundFiles", &[samples])?;
                    self.setup.orbit_channels = vec![0; call.size(orbits)?.min(orbits::MAX_ORBITS)];
                }
                dirt
            }
            ("SuperDirt", "default" | "default_" | "stop") => dirt,
            ("SuperDirt", "postBadValues") => Value::Bool(false),
            ("SuperDirt", "maxSampleNumChannels") => Value::Int(CHANNELS),
            ("SuperDirt", "maxSampleNumChannels_" | "postBadValues_") => Value::Class("SuperDirt"),
            ("DirtOrbit", "new") => self.new_orbit(call.at(1), call)?,
            ("GlobalDirtEffect", "new") => self.new_effect(call)?,
            ("MIDIOut", "new" | "newByName") => {
                let [device, port] = call.bind("deviceName portName");
                let port = match call.name {
                    "new" => MidiPort::Numbered(call.size(device.or(Value::Int(0)))?),
                    _ => MidiPort::Named {
                        device: call.text(device)?.to_owned(),
                        port: call.text(port.or(Value::Text("")))?.to_owned(),
                    },
                };
                self.count_texts(&call.arguments)?;
                self.dirt.midi_ports.push(port);
                Value::Handle(Handle::MidiOut(self.dirt.midi_ports.len() - 1))
            }
            _ => return Ok(None),
        }))
    }

    /// Counts a note that keeps copies of any texts among `values`.
    fn count_texts(&mut self, values: &[Value]) -> Result {
        let texts = values.iter().filter_map(|it| it.text());
        self.budget.hold(256 + texts.map(str::len).sum::<usize>())
    }

    pub(crate) fn dirt_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        let (this, first) = (Value::Handle(Handle::Dirt), call.at(0));
        self.budget.spend(self.dirt.order.len() / 8)?;
        match call.name {
            "numChannels" => return Ok(Some(Value::Int(CHANNELS))),
            "server" => return Ok(Some(Value::Handle(Handle::Server))),
            "orbits" => return self.orbits().map(Some),
            "modules" => {
                return self
                    .array(self.dirt.order.clone().into_iter().map(Value::Module))
                    .map(Some);
            }
            "getModule" => {
                let module = self
                    .dirt
                    .order
                    .iter()
                    .find(|&&name| Some(name) == first.text());
                return Ok(Some(module.map_or(Value::Nil, |name| Value::Module(name))));
            }
            "start" => {
                let [_, busses] = call.bind("port outBusses=0");
                self.setup.orbit_channels.clear();
                self.new_orbits(busses, call)?;
            }
            "makeOrbits" => return self.new_orbits(first, call).map(Some),
            "addModule" => {
                let [name, function, test] = call.bind("name func test");
                let (name, test, span) = (call.text(name)?, test.or(Value::Bool(true)), self.place);
                self.dirt.added.insert(
                    name,
                    AddedModule {
                        function,
                        test,
                        span,
                    },
                );
                if !self.dirt.order.contains(&name) {
                    self.dirt.order.push(name);
                }
            }
            "removeModule" => self.dirt.order.retain(|&name| Some(name) != first.text()),
            "clearModules" => self.dirt.order.clear(),
            "modules_" => {
                let names = self.items(first)?.into_iter().map(|module| match module {
                    Value::Module(name) => Ok(name),
                    _ => Err(call.refuse("modules that have been added", module)),
                });
                self.dirt.order = names.collect::<Result<_>>()?;
            }
            "orderModules" => {
                let names = self.items(first)?.into_iter().map(|name| call.text(name));
                let names = names.collect::<Result<Vec<_>>>()?;
                self.budget.spend(names.len() * self.dirt.order.len() / 8)?;
                self.dirt.put_in_order(&names);
            }
            "loadSynthDefs" if !first.is_nil() => {
                let (pattern, variables) = (
                    join_path(call.text(first)?, "*"),
                    self.dictionary(Vec::new())?,
                );
                self.within(variables, |it| it.load_files(&pattern))?;
            }
            "set" | "setControlBus" | "receiveAction_" | "dropWhen_" | "defaultEvent_"
            | "initVowels" => {
                self.pass_over("a change to how SuperDirt treats every event is not carried over");
            }
            "soundLibrary" | "orbits_" | "loadSynthDefs" | "connect" | "senderAddr"
            | "postSampleInfo" | "startSendRMS" | "stopSendRMS" | "doNotReadYet_" | "verbose_"
            | "warnOutOfOrbit_" | "maxLatency_" | "fileExtensions_" | "numRoutingBusses_" => {}
            _ => return self.sound_library_method(call),
        }
        Ok(Some(this))
    }
}

impl<'a> Dirt<'a> {
    /// Leaves the first where it is, and moves the others to just after it.
    fn put_in_order(&mut self, names: &[&'a str]) {
        let Some((first, others)) = names.split_first() else {
            return;
        };
        let mut moved = Vec::new();
        for other in others {
            moved.extend(self.order.extract_if(.., |name| name == other));
        }
        let after = self
            .order
            .iter()
            .position(|name| name == first)
            .map_or(0, |it| it + 1);
        self.order.splice(after..after, moved);
    }
}
