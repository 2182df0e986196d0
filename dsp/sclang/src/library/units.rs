//! Calls the units of the table as sclang does, and has those that sclang makes of others.

use tidal_graph::{Pace, Port, Signal, Trait, Ugen};
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result};

use super::arithmetic::plain_name;
use crate::builder::find;
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Channel, Value};

/// These have no `mul` and `add`, so sclang passes over any that they are given. Nor have the units that
/// give values on demand, or those that change a spectrum.
#[rustfmt::skip]
const UNSCALED: &[&str] = &[
    "A2K", "AmpComp", "AmpCompA", "Balance2", "Ball", "BufChannels", "BufDur", "BufFrames",
    "BufRateScale", "BufRd", "BufSampleRate", "BufSamples", "BufWr", "Changed", "Clip", "CoinGate",
    "DC", "DelTapWr", "Demand", "DemandEnvGen", "DetectSilence", "DiodeRingMod", "Duty", "DynKlang",
    "DynKlank", "EnvGen", "ExpRand", "FFT", "FM7", "Fold", "FreeSelf", "Gate", "Greyhole",
    "GreyholeRaw", "IFFT", "IRand", "InRange", "JPverb", "JPverbRaw", "K2A", "Klang", "Klank",
    "LFGauss", "LPF18", "LastValue", "Latch", "Limiter", "LinExp", "LinLin", "LinPan2", "LinRand",
    "LinSelectX", "LinXFade2", "Linen", "NRand", "Normalizer", "Pan2", "PanAz", "PauseSelf", "Peak",
    "PeakFollower", "Phasor", "Pitch", "PlayBuf", "PulseCount", "PulseDivider", "Rand", "RecordBuf",
    "Rotate2", "RunningMax", "RunningMin", "RunningSum", "Sanitize", "Schmidt", "Select", "SelectX",
    "SetBuf", "SetResetFF", "Splay", "SplayAz", "Spring", "Stepper", "Sweep", "T2A", "T2K", "TDelay",
    "TDuty", "TExpRand", "TGrains", "TIRand", "TRand", "TWindex", "Timer", "ToggleFF", "Trig", "Trig1",
    "Vibrato", "Wrap", "XFade2", "ZeroCrossing",
];

/// They tell the language or the screen of a signal, and change nothing that is heard.
const REPORTERS: &[&str] = &[
    "SendTrig",
    "SendReply",
    "SendPeakRMS",
    "ScopeOut",
    "ScopeOut2",
    "CheckBadValues",
];

const INPUT_BYTES: usize = 512;

impl<'a> Machine<'a> {
    pub(super) fn unit_class_method(&mut self, class: &'a str, call: &Call<'a>) -> Answer<'a> {
        let (first, second, zero) = (call.at(0), call.at(1), Value::Float(0.0));
        let pace = match (class, call.name) {
            (_, "ar") => Some(Pace::Audio),
            (_, "kr" | "tr") => Some(Pace::Control),
            (_, "ir") => Some(Pace::Initial),
            (_, "new") | ("LocalBuf", "newFrom") | ("FM7", "arAlgo") => None,
            ("Splay", "arFill") => {
                let array = self.fill(first, second, call)?;
                let mut call = Call {
                    name: "ar",
                    ..call.without(1)
                };
                call.arguments
                    .splice(..call.arguments.len().min(1), [array]);
                return self.unit_class_method(class, &call);
            }
            _ => return Ok(None),
        };
        let method = call.name;
        let call = &Call {
            name: class,
            ..call.clone()
        };
        Ok(Some(match class {
            "NamedControl" => {
                let ([name, default, lag], rate) = match method {
                    "new" => {
                        let [name, default, rate, lag] = call.bind("name values rate=kr lags");
                        ([name, default, lag], call.text(rate)?)
                    }
                    _ => (call.bind("name values lags"), method),
                };
                self.named_control(call.text(name)?, rate, default, lag)?
            }
            "BinaryOpUGen" => self.binary(plain_name(call.text(first)?), second, call.at(2))?,
            "UnaryOpUGen" => self.unary(call.text(first)?, second)?,
            "MulAdd" => {
                let [x, mul, add] = call.bind("in mul=1.0 add=0.0");
                self.mul_add(x, mul, add)?
            }
            "Sum3" | "Sum4" => self
                .array(call.arguments.clone())
                .and_then(|it| self.ask(it, "sum", &[]))?,
            "Silent" => {
                let [channels] = call.bind("numChannels=1");
                self.signal(Signal::of_channels(&vec![0.0.into(); call.size(channels)?]))?
            }
            "SoundIn" => {
                let [channels, mul, add] = call.bind("bus=0 mul=1.0 add=0.0");
                let heard = self.expand(&[channels], &mut |it, channel| {
                    it.signal(call.signal(channel[0])?.audio_input())
                })?;
                self.mul_add(heard, mul, add)?
            }
            "NumChannels" => self.num_channels(call)?,
            "EnvGate" => self.env_gate(call)?,
            "FM7" => self.fm7(method, call)?,
            "LocalBuf" => self.new_local_buffer(method, call)?,
            // A buffer starts silent.
            "ClearBuf" => zero,
            "Poll" => second,
            _ if REPORTERS.contains(&class) => zero,
            _ => match Ugen::find(class) {
                Some(ugen) => self.unit(ugen, pace.unwrap_or(ugen.paces[0]), call)?,
                None => return self.bus_unit(pace.unwrap_or(Pace::Control), call),
            },
        }))
    }

    pub(super) fn unit_named(
        &mut self,
        name: &str,
        pace: Pace,
        inputs: &[Value<'a>],
    ) -> Result<Value<'a>> {
        let ugen = find(name)?;
        self.unit(ugen, pace, &Call::new(ugen.name, inputs))
    }

    pub(super) fn unit(
        &mut self,
        ugen: &'static Ugen,
        pace: Pace,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let given = |place, name| call.given(place, name).filter(|it| !it.is_nil());
        let mul_place = match ugen.name {
            // Their `doneAction` comes after `mul` and `add`.
            "Line" | "XLine" => ugen.ports.len() - 1,
            // sclang takes a `saturation`, and makes no use of it.
            "BMoog" => ugen.ports.len() + 1,
            _ => ugen.ports.len(),
        };
        let inputs = ugen.ports.iter().enumerate().map(|(place, port)| {
            let place = if place < mul_place { place } else { place + 2 };
            (given(place, port.name).or(port.default.map(Value::Float))).ok_or_else(|| {
                let (taker, name) = (ugen.name.to_owned(), port.name.to_owned());
                Error::of(SclangError::MissingArgument { taker, name })
            })
        });
        let inputs = inputs.collect::<Result<Vec<_>>>()?;
        let outputs = self.instances(ugen, pace, &inputs, call)?;
        let has_own_mul = ugen.ports.iter().any(|port| port.name == "mul");
        if has_own_mul
            || pace == Pace::Demand
            || ugen.name.starts_with("PV_")
            || UNSCALED.contains(&ugen.name)
        {
            return Ok(outputs);
        }
        match (given(mul_place, "mul"), given(mul_place + 1, "add")) {
            (None, None) => Ok(outputs),
            (mul, add) => self.mul_add(
                outputs,
                mul.unwrap_or(Value::Int(1)),
                add.unwrap_or(Value::Int(0)),
            ),
        }
    }

    /// As many of a unit as its inputs expand to. Each item of a list is an input of its own.
    fn instances(
        &mut self,
        ugen: &'static Ugen,
        pace: Pace,
        inputs: &[Value<'a>],
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let (mut flat, mut counts) = (Vec::new(), Vec::new());
        for (port, &input) in ugen.ports.iter().zip(inputs) {
            let items = self.inputs_of(ugen, port, input, call)?;
            if port.is_list
                && items
                    .iter()
                    .any(|it| matches!(it, Value::Envelope(_) | Value::Ref(_)))
            {
                return self.expand(inputs, &mut |it, inputs| {
                    it.deeper(|it| it.instances(ugen, pace, inputs, call))
                });
            }
            counts.push(items.len());
            flat.extend(items);
        }
        self.expand(&flat, &mut |it, flat| {
            let mut signals = flat.iter().map(|&input| call.signal(input));
            let port = |&count: &usize| {
                Ok(Signal::of_channels(
                    &signals.by_ref().take(count).collect::<Result<Vec<_>>>()?,
                ))
            };
            let inputs = counts.iter().map(port).collect::<Result<Vec<_>>>()?;
            // A unit that is made of others makes some for each input.
            it.budget.hold(flat.len() * INPUT_BYTES)?;
            let signal = it.builder(ugen.name)?.call(ugen, pace, &inputs)?;
            match signal.channels() {
                1 => it.channel(Channel {
                    signal,
                    is_unipolar: ugen.is(Trait::Unipolar),
                }),
                _ => it.signal(signal),
            }
        })
    }

    /// What the server would be given for one argument.
    fn inputs_of(
        &mut self,
        ugen: &Ugen,
        port: &Port,
        input: Value<'a>,
        call: &Call<'a>,
    ) -> Result<Vec<Value<'a>>> {
        match input {
            _ if !port.is_list => Ok(vec![input]),
            Value::Function(..) => self.value(input, &[]).and_then(|it| self.items(it)),
            Value::Envelope(envelope) if ugen.name == "IEnvGen" => {
                self.for_i_env_gen(envelope.get(), call)
            }
            Value::Envelope(envelope) => self.for_env_gen(envelope.get(), call),
            Value::Ref(&specs) if ugen.name.contains("Klan") => {
                let mut columns = self.items(specs)?;
                columns.resize(3, Value::Nil);
                let last = if ugen.name.ends_with("Klang") {
                    0.0
                } else {
                    1.0
                };
                for (column, default) in columns.iter_mut().zip([440.0, 1.0, last]) {
                    *column = column.or(Value::Float(default));
                }
                // Arrays within the columns are each for a unit of their own.
                for column in columns
                    .iter_mut()
                    .filter(|it| matches!(it.wrapped_at(0), Value::Array(_)))
                {
                    *column = self.ask(*column, "flop", &[])?;
                }
                let rows = self.flop(&columns)?;
                self.array(rows).and_then(|rows| self.flat(rows, 1))
            }
            Value::Ref(&list) => self.items(list),
            _ => self.items(input),
        }
    }

    /// A fade in, and a fade out when the control `gate` closes.
    fn env_gate(&mut self, call: &Call<'a>) -> Result<Value<'a>> {
        let [start, mut gate, mut seconds, action, curve] =
            call.bind("i_level=1 gate fadeTime doneAction=2 curve=sin");
        for (value, name, default) in [(&mut gate, "gate", 1.0), (&mut seconds, "fadeTime", 0.02)] {
            if value.is_nil() {
                *value = self.named_control(name, "kr", Value::Float(default), Value::Nil)?;
            }
        }
        let (one, zero) = (Value::Int(1), Value::Int(0));
        let levels = self.array([start, one, zero])?;
        let envelope = self.ask(Value::Class("Env"), "new", &[levels, one, curve, one])?;
        self.ask(envelope, "kr", &[action, gate, seconds])
    }

    /// Neighbours are mixed, or one channel is repeated.
    fn num_channels(&mut self, call: &Call<'a>) -> Result<Value<'a>> {
        let [input, wanted, mixes] = call.bind("input numChannels=2 mixdown=true");
        let (channels, wanted) = (self.items(input)?, call.size(wanted)?.max(1));
        match channels[..] {
            [only] if wanted == 1 => Ok(only),
            [only] => self.array(vec![only; wanted]),
            _ => self.array_of(
                channels.chunks(channels.len().div_ceil(wanted).max(1)),
                |it, group| {
                    let group = it.array(group.to_vec())?;
                    it.ask(group, if call.truth(mixes)? { "sum" } else { "first" }, &[])
                },
            ),
        }
    }
}
