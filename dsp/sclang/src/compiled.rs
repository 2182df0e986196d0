//! Reads `.scsyndef` files, of versions 1 and 2.

use tidal_graph::limits::MAX_GRAPH_SIZE;
use tidal_graph::{GraphError, Pace, Read, Signal};
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result};

use crate::builder::{self, Builder, ControlKind, Writing};
use crate::operators::{BINARY, UNARY};
use crate::synth_def::SynthDef;

/// The most outputs of one unit. It is far more than any has, but for the one that gives the controls.
const MAX_OUTPUTS: usize = 4096;

/// Each SynthDef of a file by its name, or why it cannot be played.
///
/// # Errors
/// If the file is not of this kind, or is damaged.
pub fn read_compiled(bytes: &[u8]) -> Result<Vec<(String, Result<SynthDef>)>> {
    let rest =
        (bytes.strip_prefix(b"SCgf")).ok_or_else(|| damaged("it does not start with `SCgf`"))?;
    let mut reader = Reader {
        rest,
        is_wide: true,
    };
    reader.is_wide = match reader.number()? {
        1 => false,
        2 => true,
        _ => return Err(damaged("its version is neither 1 nor 2")),
    };
    (0..reader.short()?).map(|_| reader.definition()).collect()
}

fn damaged(reason: &'static str) -> Error {
    Error::of(SclangError::NotCompiled { reason })
}

struct Reader<'a> {
    rest: &'a [u8],
    /// Whether counts and places have 32 bits, and not 16.
    is_wide: bool,
}

struct Unit {
    class: String,
    pace: Pace,
    /// Which operator it is, or the place of its first control.
    special: usize,
    /// A unit and its output; or no unit, and a constant.
    inputs: Vec<(Option<usize>, usize)>,
    outputs: usize,
}

/// Each control's default, and its name unless it is a later item of an array.
type Controls = Vec<(f64, Option<String>)>;

impl Reader<'_> {
    fn take(&mut self, count: usize) -> Result<&[u8]> {
        (self.rest.split_off(..count)).ok_or_else(|| damaged("it ends too soon"))
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let taken = self.take(N)?;
        Ok(std::array::from_fn(|place| taken[place]))
    }

    fn short(&mut self) -> Result<i32> {
        Ok(i16::from_be_bytes(self.bytes()?).into())
    }

    fn number(&mut self) -> Result<i32> {
        if self.is_wide {
            Ok(i32::from_be_bytes(self.bytes()?))
        } else {
            self.short()
        }
    }

    fn float(&mut self) -> Result<f64> {
        Ok(f32::from_be_bytes(self.bytes()?).into())
    }

    fn name(&mut self) -> Result<String> {
        let [length] = self.bytes()?;
        Ok(String::from_utf8_lossy(self.take(length.into())?).into_owned())
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn definition(&mut self) -> Result<(String, Result<SynthDef>)> {
        let name = self.name()?;
        let constants = self.list(Self::float)?;
        let mut controls: Controls = self.list(|it| Ok((it.float()?, None)))?;
        for (name, place) in self.list(|it| Ok((it.name()?, it.number()?)))? {
            let control = controls.get_mut(place as usize);
            control
                .ok_or_else(|| damaged("a name is for no control"))?
                .1 = Some(name);
        }
        let units = self.list(Self::unit)?;
        for _variant in 0..self.short()? {
            self.name()?;
            self.take(4 * controls.len())?;
        }
        Ok((name, build(&units, &constants, &controls)))
    }

    fn unit(&mut self) -> Result<Unit> {
        let class = self.name()?;
        let pace = match self.bytes()? {
            [0] => Pace::Initial,
            [1] => Pace::Control,
            [2] => Pace::Audio,
            _ => Pace::Demand,
        };
        let (inputs, outputs, special) = (
            self.number()?,
            self.number()? as usize,
            self.short()? as usize,
        );
        let inputs = (0..inputs).map(|_| {
            Ok((
                usize::try_from(self.number()?).ok(),
                self.number()? as usize,
            ))
        });
        let inputs = inputs.collect::<Result<_>>()?;
        if outputs > MAX_OUTPUTS {
            return Err(damaged("a unit has too many outputs"));
        }
        self.take(outputs)?;
        Ok(Unit {
            class,
            pace,
            special,
            inputs,
            outputs,
        })
    }
}

fn build(units: &[Unit], constants: &[f64], controls: &Controls) -> Result<SynthDef> {
    // The number of each bus is found by going through all that leads to it.
    let bus_uses = units
        .iter()
        .filter(|it| it.class.starts_with("In") || it.class.ends_with("Out"));
    if units.len() > 2 * MAX_GRAPH_SIZE || bus_uses.count() > MAX_GRAPH_SIZE / 8 {
        return Err(builder::explain(GraphError::TooLarge));
    }
    let (mut builder, mut made) = (Builder::new(), Vec::<Vec<Signal>>::new());
    for unit in units {
        let inputs = unit.inputs.iter().map(|&(from, place)| match from {
            Some(from) => made.get(from)?.get(place).cloned(),
            None => constants.get(place).map(|&number| number.into()),
        });
        let inputs: Option<Vec<Signal>> = inputs.collect();
        let inputs = inputs.ok_or_else(|| damaged("an input comes from nowhere"))?;
        let outputs = match unit.class.as_str() {
            "Control" | "TrigControl" | "AudioControl" | "LagControl" => {
                control(&builder, unit, &inputs, controls)?
            }
            _ => outputs(&mut builder, unit, &inputs)?,
        };
        made.push(outputs.split().collect());
    }
    Ok(builder.finish())
}

fn control(builder: &Builder, unit: &Unit, lags: &[Signal], controls: &Controls) -> Result<Signal> {
    let own = controls
        .iter()
        .skip(unit.special)
        .take(unit.outputs)
        .enumerate();
    let each = own.map(|(place, (default, name))| {
        let kind = match (
            unit.class.as_str(),
            lags.get(place).and_then(Signal::constant),
        ) {
            ("TrigControl", _) => ControlKind::Trigger,
            ("AudioControl", _) => ControlKind::Audio,
            (_, Some(seconds)) => ControlKind::Lagged(seconds),
            (_, None) => ControlKind::Plain,
        };
        name.as_ref().map_or(Ok((*default).into()), |name| {
            builder.control(name, *default, kind)
        })
    });
    Ok(Signal::of_channels(&each.collect::<Result<Vec<_>>>()?))
}

fn outputs(builder: &mut Builder, unit: &Unit, inputs: &[Signal]) -> Result<Signal> {
    let (class, all, none) = (unit.class.as_str(), Signal::of_channels, || {
        Signal::of_channels(&[])
    });
    let operator = |made: Option<Signal>, name: Option<&&str>| {
        let name = name.unwrap_or(&class).to_string();
        made.ok_or_else(|| Error::of(SclangError::NotBuiltIn { name }))
    };
    let is_audio = unit.pace == Pace::Audio;
    match (class, inputs) {
        ("UnaryOpUGen", [x]) => {
            let name = UNARY.get(unit.special);
            operator(name.and_then(|name| builder.unary(name, x)), name)
        }
        ("BinaryOpUGen", [a, b]) => {
            let name = BINARY.get(unit.special);
            operator(name.and_then(|name| builder.binary(name, a, b)), name)
        }
        ("MulAdd", [x, mul, add]) => Ok(x * mul + add),
        ("Sum3" | "Sum4", [first, rest @ ..]) => {
            Ok(rest.iter().fold(first.clone(), |sum, x| sum + x))
        }
        ("In" | "InFeedback", [bus]) if is_audio => builder.read(bus, unit.outputs),
        ("Out" | "OffsetOut" | "ReplaceOut" | "XOut", _) if !is_audio => Ok(none()),
        ("Out" | "OffsetOut", [bus, x @ ..]) => {
            builder.write(bus, &Writing::Add, &all(x)).map(|()| none())
        }
        ("ReplaceOut", [bus, x @ ..]) => builder
            .write(bus, &Writing::Replace, &all(x))
            .map(|()| none()),
        ("XOut", [bus, share, x @ ..]) => builder
            .write(bus, &Writing::Fade(share.clone()), &all(x))
            .map(|()| none()),
        ("LocalIn", defaults) => {
            let defaults = defaults
                .iter()
                .cloned()
                .chain(std::iter::repeat(0.0.into()));
            builder.local_in(
                unit.pace,
                &all(&Vec::from_iter(defaults.take(unit.outputs))),
            )
        }
        ("LocalOut", x) => builder.local_out(unit.pace, &all(x)).map(|()| none()),
        ("LocalBuf", [channels, frames, ..]) => builder
            .patch
            .buffer(frames, channels)
            .map_err(builder::explain),
        // A buffer starts silent.
        ("MaxLocalBufs" | "ClearBuf", _) => Ok(0.0.into()),
        ("Duty" | "TDuty", [duration, reset, done_action, level, rest @ ..]) => {
            let in_order = [duration, reset, level, done_action]
                .into_iter()
                .chain(rest);
            of_table(builder, unit, &Vec::from_iter(in_order.cloned()))
        }
        (
            "Dseries" | "Dgeom" | "Dwhite" | "Diwhite" | "Dbrown" | "Dibrown",
            [length, rest @ ..],
        ) => of_table(
            builder,
            unit,
            &[rest, std::slice::from_ref(length)].concat(),
        ),
        ("Dbufwr", [buffer, phase, x, loops]) => {
            of_table(builder, unit, &[x, buffer, phase, loops].map(Signal::clone))
        }
        ("SetBuf", [buffer, offset, _count, values @ ..]) => of_table(
            builder,
            unit,
            &[buffer.clone(), offset.clone(), all(values)],
        ),
        ("Demand", [trigger, reset, streams @ ..]) => {
            let ask =
                |stream| of_table(builder, unit, &[trigger, reset, stream].map(Signal::clone));
            Ok(all(&streams.iter().map(ask).collect::<Result<Vec<_>>>()?))
        }
        // The server has only the straight one. For any other, sclang writes an envelope.
        ("VarLag", [x, seconds, start]) => of_table(
            builder,
            unit,
            &[
                x.clone(),
                seconds.clone(),
                0.0.into(),
                1.0.into(),
                start.clone(),
            ],
        ),
        _ => of_table(builder, unit, inputs),
    }
}

fn of_table(builder: &Builder, unit: &Unit, mut inputs: &[Signal]) -> Result<Signal> {
    let ugen = builder::find(&unit.class)?;
    let by_default = ugen.ports.iter().map(|port| match port.read {
        Read::Channels => unit.outputs as f64,
        _ => port.default.unwrap_or(0.0),
    });
    let mut ports = Vec::from_iter(by_default.map(Signal::from));
    for place in ugen.order_in_node() {
        let count = if ugen.ports[place].is_list {
            inputs.len()
        } else {
            1
        };
        if let Some(taken) = inputs.split_off(..count) {
            ports[place] = Signal::of_channels(taken);
        }
    }
    builder.call(ugen, unit.pace, &ports)
}
