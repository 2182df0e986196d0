//! Runs a module's function once for all events. Each `~name` is then a signal, which may also be nil, and
//! both ways of a condition are taken.

use tidal_graph::{Operator, Signal};
use tidal_pattern::error::{LimitError, SclangError};
use tidal_pattern::{Error, Result, Span};

use super::CHANNELS;
use crate::builder::{bus_named, explain, without_prefix};
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::operators;
use crate::value::{Array, Dictionary, Handle, Optional, Value};

/// The most synths that one module starts.
const MAX_SENDS: usize = 64;

/// Larger than any value that matters. Unlike infinity, it gives 0 when multiplied by 0.
const HUGE: f64 = 1e30;

pub(crate) struct Event<'a> {
    /// 1 for the events that reach the code that is being run, and otherwise 0.
    guard: Signal,
    sends: Vec<Send<'a>>,
}

/// One synth that `sendSynth` starts.
pub(super) struct Send<'a> {
    pub(super) name: &'a str,
    /// For which events.
    pub(super) guard: Signal,
    /// The controls that it is given. With no list, it looks each up in the event.
    pub(super) listed: Option<Vec<(&'a str, Signal)>>,
    pub(super) span: Span,
}

impl Send<'_> {
    /// What the synth gets in place of the event's value for a control.
    pub(super) fn instead(&self, name: &str, default: Signal) -> Option<Signal> {
        let given = self
            .listed
            .as_ref()?
            .iter()
            .rfind(|(key, _)| without_prefix(key) == name);
        Some(given.map_or(default, |(_, value)| value.clone()))
    }
}

fn not(x: &Signal) -> Signal {
    Signal::from(1.0) - x
}

/// The number, and whether there is one.
fn as_optional(value: Value) -> Option<[Signal; 2]> {
    Some(match value {
        Value::Nil => [0.0.into(), 0.0.into()],
        Value::Optional(it) => [it.number.clone(), it.is_there.clone()],
        _ => [value.signal()?, 1.0.into()],
    })
}

impl<'a> Machine<'a> {
    /// What `work` gives for any event, and the synths that it starts. What it sets goes into `variables`.
    pub(super) fn for_any_event<T>(
        &mut self,
        variables: Dictionary<'a>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Vec<Send<'a>>)> {
        self.event = Some(Event {
            guard: 1.0.into(),
            sends: Vec::new(),
        });
        let value = self.with_share(|it| it.strictly(|it| it.within(variables, work)));
        let sends = self.event.take().map_or(Vec::new(), |event| event.sends);
        Ok((value?, sends))
    }

    /// `~name`
    pub(crate) fn event_value(&mut self, name: &'a str) -> Result<Value<'a>> {
        let set = self.look_up(self.environment(), Value::Symbol(name))?;
        Ok(match name {
            _ if !set.is_nil() => set,
            _ if let Some(bus) = bus_named(name) => Value::Float(bus),
            "dirt" => Value::Handle(Handle::Dirt),
            "server" => Value::Handle(Handle::Server),
            "numChannels" => Value::Int(CHANNELS),
            "s" | "sound" | "instrument" | "orbit" | "synthGroup" => {
                self.inert(Error::of(SclangError::DependsOnEvent))?
            }
            _ => {
                let or = |default: f64| Signal::control(name, &default.into()).map_err(explain);
                self.optional(or(0.0)?, not(&(or(1.0)? - or(0.0)?)))?
            }
        })
    }

    fn optional(&mut self, number: Signal, is_there: Signal) -> Result<Value<'a>> {
        match is_there.constant() {
            Some(0.0) => Ok(Value::Nil),
            Some(_) => self.signal(number),
            None => {
                self.count_signal()?;
                Ok(Value::Optional(
                    self.heap.optionals.alloc(Optional { number, is_there }),
                ))
            }
        }
    }

    /// `notNil`.
    pub(crate) fn is_there(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        match value {
            Value::Optional(optional) => self.signal(optional.is_there.clone()),
            _ => Ok(Value::Bool(!value.is_nil())),
        }
    }

    /// `==`, if that depends on the event.
    pub(crate) fn equality_for_event(&mut self, a: Value<'a>, b: Value<'a>) -> Answer<'a> {
        let varies = |it| matches!(it, Value::Signal(_) | Value::Optional(_) | Value::Inert(_));
        if self.event.is_none() || self.building.is_some() || !varies(a) && !varies(b) {
            return Ok(None);
        }
        let (Some([a, has_a]), Some([b, has_b])) = (as_optional(a), as_optional(b)) else {
            return Err(Error::of(SclangError::DependsOnEvent));
        };
        let differ = [
            operators::differs(&a, &b),
            operators::differs(&has_a, &has_b),
        ];
        self.signal(not(&differ[0]) * not(&differ[1])).map(Some)
    }

    /// Runs `work` for those of the present events for which `holds` is 1.
    pub(crate) fn for_events_where<T>(
        &mut self,
        holds: &Signal,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.event.as_mut().map(|event| {
            let inner = &event.guard * holds;
            std::mem::replace(&mut event.guard, inner)
        });
        let result = work(self);
        if let (Some(event), Some(outer)) = (&mut self.event, outer) {
            event.guard = outer;
        }
        result
    }

    /// What a variable holds after it is set to `new`: still `old`, for events that do not come here.
    pub(crate) fn for_guarded_events(
        &mut self,
        new: Value<'a>,
        old: Value<'a>,
    ) -> Result<Value<'a>> {
        let guard = self.event.as_ref().map(|event| event.guard.clone());
        match guard.filter(|guard| guard.constant().is_none()) {
            Some(guard) if !old.is_nil() || as_optional(new).is_some() => {
                self.either(&guard, new, old)
            }
            _ => Ok(new),
        }
    }

    /// `yes` for the events for which `holds` is 1, and `no` for the others.
    pub(crate) fn either(
        &mut self,
        holds: &Signal,
        yes: Value<'a>,
        no: Value<'a>,
    ) -> Result<Value<'a>> {
        let mix = |yes: Signal, no: Signal| match (yes.constant(), no.constant()) {
            (Some(a), Some(b)) if a == b => yes,
            // The way that is not taken may have divided by a nil.
            _ => yes.clamp(-HUGE, HUGE) * holds + no.clamp(-HUGE, HUGE) * not(holds),
        };
        match (yes, no, as_optional(yes), as_optional(no)) {
            _ if yes.is(no) => Ok(yes),
            (.., Some([a, has_a]), Some([b, has_b])) => {
                (0..4).try_for_each(|_| self.count_signal())?;
                self.optional(mix(a, b), mix(has_a, has_b))
            }
            (Value::Array(a), Value::Array(b), ..) if a.borrow().len() == b.borrow().len() => {
                let pairs = self.items(yes)?.into_iter().zip(self.items(no)?);
                self.array_of(pairs, |it, (yes, no)| {
                    it.deeper(|it| it.either(holds, yes, no))
                })
            }
            _ => self.inert(Error::of(SclangError::DependsOnEvent)),
        }
    }

    /// `array[~index]`, or `wrapAt` or `clipAt`.
    pub(crate) fn item_for_event(
        &mut self,
        array: Array<'a>,
        index: Value<'a>,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let items = self.items(Value::Array(array))?;
        let (index, size) = (
            call.signal(index)?.combine(Operator::BitOr, 0.0),
            items.len() as f64,
        );
        let (index, mut chosen) = match call.name {
            "at" => (index, Value::Nil),
            "wrapAt" | "@@" => (
                operators::modulo(&index, &size.into()),
                Value::Array(array).wrapped_at(0),
            ),
            "clipAt" | "|@|" => (
                index.clamp(0.0, size - 1.0),
                Value::Array(array).wrapped_at(0),
            ),
            _ => return Err(Error::of(SclangError::DependsOnEvent)),
        };
        for (place, item) in items.into_iter().enumerate() {
            chosen = self.either(
                &operators::differs(&index, &(place as f64).into()),
                chosen,
                item,
            )?;
        }
        Ok(chosen)
    }

    pub(crate) fn dirt_event_method(&mut self, call: &Call<'a>) -> Answer<'a> {
        match call.name {
            "event" => return Ok(Some(Value::Dictionary(self.environment()))),
            "bind" => return self.value(call.at(0), &[]).map(Some),
            "sendSynth" => self.send_synth(call)?,
            _ => return Ok(None),
        }
        Ok(Some(Value::Handle(Handle::DirtEvent)))
    }

    fn send_synth(&mut self, call: &Call<'a>) -> Result {
        let [name, list] = call.bind("instrument args");
        if let Value::Inert(why) = list {
            return Err(why.clone());
        }
        let (name, list) = (
            call.text(name)?,
            self.pairs(list).map(|it| (!list.is_nil()).then_some(it))?,
        );
        // An array among the values starts a synth for each of its items.
        let values = Vec::from_iter(list.iter().flatten().map(|pair| pair.1));
        self.expand(&values, &mut |it, values| {
            let signal = |value: Value| {
                if value.is_nil() {
                    Ok(0.0.into())
                } else {
                    call.signal(value)
                }
            };
            let listed = list.as_ref().map(|list| {
                let each = list
                    .iter()
                    .zip(values)
                    .filter(|(_, value)| value.text().is_none());
                each.map(|(pair, &value)| Ok((call.text(pair.0)?, signal(value)?)))
                    .collect()
            });
            let (listed, span) = (listed.transpose()?, it.place);
            let event = it
                .event
                .as_mut()
                .filter(|event| event.sends.len() < MAX_SENDS);
            let event =
                event.ok_or_else(|| Error::of(LimitError::ListTooLong { limit: MAX_SENDS }))?;
            let guard = event.guard.clone();
            event.sends.push(Send {
                name,
                guard,
                listed,
                span,
            });
            Ok(Value::Nil)
        })?;
        Ok(())
    }
}
