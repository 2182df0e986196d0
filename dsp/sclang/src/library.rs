//! The part of sclang's classes that start-up files and SynthDefs use.

mod arithmetic;
mod array_making;
mod array_shapes;
mod arrays;
mod buffers;
mod busses;
mod classes;
mod definitions;
mod dictionaries;
pub(crate) mod dirt;
mod envelope_lists;
mod envelopes;
mod flow;
mod fm7;
mod iteration;
mod mappings;
mod numbers;
mod objects;
mod paths;
mod server;
mod specs;
mod tables;
mod texts;
mod units;

use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result};

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Handle, Value};
pub(crate) use definitions::{Building, Definition};
pub(crate) use envelopes::Envelope;
pub(crate) use paths::{join_path, split_path};

/// The methods that one kind of thing has.
type Methods<'a> = fn(&mut Machine<'a>, Value<'a>, &Call<'a>) -> Answer<'a>;

impl<'a> Machine<'a> {
    pub(crate) fn send(&mut self, receiver: Value<'a>, call: &Call<'a>) -> Result<Value<'a>> {
        let texts = call
            .arguments
            .iter()
            .chain([&receiver])
            .filter_map(|it| it.text());
        self.budget.spend(texts.map(str::len).sum::<usize>() / 8)?;
        let in_order: [Methods<'a>; 7] = [
            Self::own_method,
            Self::flow_method,
            Self::object_method,
            Self::operator,
            Self::mapping,
            Self::spec_method,
            Self::other_method,
        ];
        for methods in in_order {
            if let Some(value) = methods(self, receiver, call)? {
                return Ok(value);
            }
        }
        Err(Error::of(SclangError::NoMethod {
            receiver: receiver.description(),
            method: call.name.to_owned(),
        }))
    }

    /// Sends a message from within a method.
    pub(crate) fn ask(
        &mut self,
        receiver: Value<'a>,
        name: &'a str,
        arguments: &[Value<'a>],
    ) -> Result<Value<'a>> {
        self.deeper(|it| it.send(receiver, &Call::new(name, arguments)))
    }

    fn own_method(&mut self, receiver: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        match receiver {
            Value::Int(_) | Value::Float(_) => self.number_method(receiver, call),
            Value::Signal(_) => self.local_buffer_method(receiver, call),
            Value::Text(text) | Value::Symbol(text) | Value::Path(text) => {
                self.text_method(receiver, text, call)
            }
            Value::Class(name) => self.class_method(name, call),
            Value::Array(array) => self.array_method(array, call),
            Value::Dictionary(dictionary) => self.dictionary_method(dictionary, call),
            Value::Envelope(envelope) => self.envelope_method(envelope, call),
            Value::Effect(effect) => self.effect_method(effect, call),
            Value::Handle(Handle::Process) => self.process_method(call),
            Value::Handle(Handle::Server) => self.server_method(call),
            Value::Handle(Handle::Options) => self.options_method(call),
            Value::Handle(Handle::Dirt) => self.dirt_method(call),
            Value::Handle(Handle::DirtEvent) => self.dirt_event_method(call),
            Value::Handle(Handle::Orbit(number)) => self.orbit_method(number, call),
            Value::Handle(Handle::SynthDef(number)) => self.definition_method(number, call),
            Value::Handle(Handle::Buffer(number)) => self.buffer_method(number, call),
            Value::Inert(why) if self.building.is_some() => Err(why.clone()),
            Value::Inert(_) if !matches!(call.name, "isNil" | "notNil" | "if" | "!" | "dup") => {
                Ok(Some(receiver))
            }
            _ => Ok(None),
        }
    }

    /// What is left when no method has the name.
    fn other_method(&mut self, receiver: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        Ok(Some(match receiver {
            Value::Dictionary(dictionary) => self.key_as_method(dictionary, call)?,
            Value::Class(name) => self.unknown_class(name, call)?,
            // Whatever else these are told, they would only pass on to a server or a device.
            Value::Handle(
                Handle::Process
                | Handle::Server
                | Handle::Options
                | Handle::MidiOut(_)
                | Handle::Bus(..),
            ) => match call.name.ends_with('_') {
                true => receiver,
                false => self.lacking(&format!("{}.{}", receiver.classes()[0], call.name))?,
            },
            // What these give is then told to stop, move or change.
            _ if matches!(call.name, "play" | "plot" | "gui" | "@") => {
                let name = call.name.to_owned();
                self.inert(Error::of(SclangError::NotBuiltIn { name }))?
            }
            _ if objects::DO_NOTHING.contains(&call.name) => receiver,
            _ => return Ok(None),
        }))
    }
}
