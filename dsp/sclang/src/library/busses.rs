//! The units that read and write busses.

use tidal_graph::{Pace, Signal};
use tidal_pattern::Result;

use crate::builder::{Writing, explain};
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::Value;

impl<'a> Machine<'a> {
    /// The name of `call` is that of the class.
    pub(super) fn bus_unit(&mut self, pace: Pace, call: &Call<'a>) -> Answer<'a> {
        let (name, nothing) = (call.name, Value::Float(0.0));
        let all = |values: &[Value]| -> Result<Signal> {
            let signals = values.iter().map(|&value| call.signal(value));
            Ok(Signal::of_channels(&signals.collect::<Result<Vec<_>>>()?))
        };
        Ok(Some(match name {
            // Only another synth could read a bus of controls.
            "Out" | "OffsetOut" | "ReplaceOut" | "XOut" if pace != Pace::Audio => nothing,
            "Out" | "OffsetOut" | "ReplaceOut" | "XOut" => {
                let [bus, share] = call.bind("bus xfade");
                let [channels] = call
                    .without(if name == "XOut" { 2 } else { 1 })
                    .bind("channelsArray");
                let mut inputs = vec![bus, if name == "XOut" { share } else { nothing }];
                inputs.extend(self.channels(channels)?);
                self.expand(&inputs, &mut |it, inputs| {
                    let how = match name {
                        "ReplaceOut" => Writing::Replace,
                        "XOut" => Writing::Fade(call.signal(inputs[1])?),
                        _ => Writing::Add,
                    };
                    let (bus, channels) = (it.bus(inputs[0], call)?, all(&inputs[2..])?);
                    inputs.iter().try_for_each(|_| it.count_signal())?;
                    it.builder(name)?
                        .write(&bus, &how, &channels)
                        .map(|()| nothing)
                })?
            }
            "In" | "InFeedback" | "InBus" if pace == Pace::Audio => {
                let [bus, channels] = call.bind("bus=0 numChannels=1");
                self.expand(&[bus], &mut |it, bus| {
                    let bus = it.bus(bus[0], call)?;
                    let channels = it.builder(name)?.read(&bus, call.size(channels)?)?;
                    it.signal(channels)
                })?
            }
            "In" | "InBus" => self.lacking("In.kr")?,
            "LocalIn" => {
                let [channels, default] = call.bind("numChannels=1 default=0.0");
                let defaults = Vec::from_iter(
                    (0..call.size(channels)?).map(|place| default.wrapped_at(place)),
                );
                defaults.iter().try_for_each(|_| self.count_signal())?;
                let channels = self.builder(name)?.local_in(pace, &all(&defaults)?)?;
                self.signal(channels)?
            }
            "LocalOut" => {
                let [channels] = call.bind("channelsArray");
                let channels = self.channels(channels)?;
                self.expand(&channels, &mut |it, channels| {
                    it.builder(name)?
                        .local_out(pace, &all(channels)?)
                        .map(|()| nothing)
                })?
            }
            _ => return Ok(None),
        }))
    }

    /// Nil is kept, to be refused as a channel.
    fn channels(&mut self, value: Value<'a>) -> Result<Vec<Value<'a>>> {
        match self.value(value, &[])? {
            Value::Nil => Ok(vec![Value::Nil]),
            channels => self.items(channels),
        }
    }

    /// Its number is found by going through all that leads to it, which is counted here.
    fn bus(&mut self, value: Value<'a>, call: &Call<'a>) -> Result<Signal> {
        let bus = call.signal(value)?;
        self.budget.spend(bus.size().map_err(explain)?)?;
        Ok(bus)
    }
}
