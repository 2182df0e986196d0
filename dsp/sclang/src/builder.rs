//! A SynthDef while it is built, from text or from a compiled file: its controls, busses and units.

use std::collections::BTreeMap;

use tidal_graph::{Fact, GraphError, Pace, Patch, Signal, Ugen};
use tidal_pattern::error::{SclangError, ValueError};
use tidal_pattern::{Error, Result};

use crate::operators;
use crate::synth_def::{Bus, SynthDef};

/// The controls that name SuperDirt's busses are given these numbers, so that `out + 1` can be followed.
const VOICE_BUS: i64 = 1 << 10;
const DRY_BUS: i64 = 2 << 10;
const EFFECT_BUS: i64 = 3 << 10;
/// Those that a file asks for come after these.
pub(crate) const FIRST_OWN_BUS: i32 = 4 << 10;
/// The speakers.
const DIRECT_BUS: i64 = 0;

/// Frames in a block, by which `LocalIn` is late.
const BLOCK: f64 = 64.0;

/// How a control is declared.
#[derive(Clone, Copy)]
pub(crate) enum ControlKind {
    Plain,
    /// It has its value for the first block only.
    Trigger,
    Audio,
    /// It follows changes in so many seconds.
    Lagged(f64),
}

/// How a unit writes to a bus.
pub(crate) enum Writing {
    Add,
    Replace,
    /// The share of the new signal.
    Fade(Signal),
}

pub(crate) struct Builder {
    pub(crate) patch: Patch,
    /// What is on each channel that has been fed or written.
    busses: BTreeMap<i64, Bus>,
    /// The start of the loop of each channel of `LocalIn`. Each rate has its own.
    loops: BTreeMap<Pace, Vec<Signal>>,
}

impl Builder {
    pub(crate) fn new() -> Self {
        let fed = [
            (VOICE_BUS, Signal::input()),
            (DRY_BUS, Signal::input()),
            (EFFECT_BUS, Signal::second_input()),
        ];
        let channels = fed
            .iter()
            .flat_map(|(first, input)| (*first..).zip(input.split().map(Bus::fed)));
        Self {
            patch: Patch::default(),
            busses: channels.collect(),
            loops: BTreeMap::new(),
        }
    }

    /// The event's value of this name, without a prefix such as `t_`.
    pub(crate) fn control(&self, name: &str, default: f64, kind: ControlKind) -> Result<Signal> {
        let name = without_prefix(name);
        if let Some(number) = bus_named(name) {
            return Ok(number.into());
        }
        let value = Signal::control(name, &default.into()).map_err(explain)?;
        match kind {
            ControlKind::Plain | ControlKind::Lagged(0.0) => Ok(value),
            ControlKind::Trigger => {
                // Unlike an `Impulse`, this is 0 while units start, or they would take the trigger twice.
                let once = [f64::from(f32::MAX), 0.0, 1.0, 0.0, 0.0].map(Signal::from);
                Ok(value * self.unit("TDuty", Pace::Control, &once)?)
            }
            ControlKind::Audio => self.unit("K2A", Pace::Audio, &[value]),
            ControlKind::Lagged(seconds) => {
                self.unit("Lag", Pace::Control, &[value, seconds.into()])
            }
        }
    }

    /// The outputs of the unit called `name`, for a signal on each of its ports.
    pub(crate) fn unit(&self, name: &str, pace: Pace, inputs: &[Signal]) -> Result<Signal> {
        self.call(find(name)?, pace, inputs)
    }

    pub(crate) fn call(
        &self,
        ugen: &'static Ugen,
        pace: Pace,
        inputs: &[Signal],
    ) -> Result<Signal> {
        if !ugen.paces.contains(&pace) {
            let rate = match pace {
                Pace::Initial => "ir",
                Pace::Control => "kr",
                Pace::Audio => "ar",
                Pace::Demand => "demand rate",
            };
            return Err(Error::of(SclangError::WrongRate {
                unit: ugen.name.to_owned(),
                rate,
            }));
        }
        ugen.call(&self.patch, pace, inputs).map_err(explain)
    }

    pub(crate) fn unary(&self, name: &str, x: &Signal) -> Option<Signal> {
        operators::unary(name, x, &|| self.chance(x.pace()))
    }

    pub(crate) fn binary(&self, name: &str, a: &Signal, b: &Signal) -> Option<Signal> {
        operators::binary(name, a, b, &|| self.chance(a.pace().max(b.pace())))
    }

    fn chance(&self, pace: Pace) -> Option<Signal> {
        match pace {
            Pace::Initial => Some(self.patch.random()),
            Pace::Demand => self
                .unit(
                    "Dwhite",
                    pace,
                    &[0.0.into(), 1.0.into(), f64::INFINITY.into()],
                )
                .ok(),
            _ => Some(self.unit("WhiteNoise", pace, &[]).ok()? * 0.5 + 0.5),
        }
    }

    /// `In.ar`.
    pub(crate) fn read(&self, bus: &Signal, channels: usize) -> Result<Signal> {
        let first = number(bus)?;
        if !self.busses.contains_key(&first) {
            return Err(Error::of(SclangError::UnknownBus {
                number: first.to_string(),
            }));
        }
        let each = (first..)
            .take(channels)
            .map(|number| match self.busses.get(&number) {
                Some(bus) => bus.as_effect.clone(),
                None => 0.0.into(),
            });
        Ok(Signal::of_channels(&Vec::from_iter(each)))
    }

    /// `Out.ar` and its kin. What goes to a bus of the user's own is heard only if it is read back.
    pub(crate) fn write(&mut self, bus: &Signal, how: &Writing, channels: &Signal) -> Result {
        for (number, x) in (number(bus)?..).zip(channels.split()) {
            let bus = self
                .busses
                .entry(number)
                .or_insert_with(|| Bus::fed(0.0.into()));
            for old in [&mut bus.as_effect, &mut bus.as_source] {
                *old = match how {
                    Writing::Add => &*old + &x,
                    Writing::Replace => x.clone(),
                    Writing::Fade(share) => &*old + (&x - &*old) * share,
                };
            }
        }
        Ok(())
    }

    /// `LocalIn`, with a value for the first block of each channel.
    pub(crate) fn local_in(&mut self, pace: Pace, defaults: &Signal) -> Result<Signal> {
        let seconds = Signal::from(BLOCK) / Signal::fact(Fact::SampleRate);
        let starts = defaults.split().map(|_| Signal::open_loop(&seconds));
        self.loops.insert(pace, starts.collect());
        let channels = self.loops[&pace]
            .iter()
            .zip(defaults.split())
            .map(|(start, default)| {
                let back = match pace {
                    Pace::Audio => start.clone(),
                    _ => self.unit("A2K", pace, std::slice::from_ref(start))?,
                };
                Ok(match default.constant() {
                    Some(0.0) => back,
                    _ => {
                        back + default
                            * self.unit("Impulse", Pace::Control, &[0.0.into(), 0.0.into()])?
                    }
                })
            });
        Ok(Signal::of_channels(&channels.collect::<Result<Vec<_>>>()?))
    }

    /// `LocalOut`. As in SuperCollider, it does nothing unless it has as many channels as `LocalIn`.
    pub(crate) fn local_out(&mut self, pace: Pace, channels: &Signal) -> Result {
        if self.loops.get(&pace).map(Vec::len) != Some(channels.channels()) {
            return Ok(());
        }
        let starts = self.loops.remove(&pace).unwrap_or_default();
        for (start, x) in starts.iter().zip(channels.split()) {
            // A value for a block is to be read on the block's first frame.
            let x = match x.pace() {
                Pace::Audio => x,
                _ => self.unit(
                    "Latch",
                    Pace::Audio,
                    &[
                        x,
                        self.unit(
                            "Impulse",
                            Pace::Audio,
                            &[Signal::fact(Fact::SampleRate) / BLOCK, 0.0.into()],
                        )?,
                    ],
                )?,
            };
            self.patch.keep(start.close_loop(&x));
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> SynthDef {
        // A voice with more than two channels writes on into its orbit's dry bus and effect bus, which are
        // heard with no gain applied. The next orbit's come after those, but it is paused until it is used.
        for channel in 2..6 {
            if let Some(spilt) = self.busses.remove(&(VOICE_BUS + channel)) {
                let side = self.busses.entry(DIRECT_BUS + channel % 2);
                let side = side.or_insert_with(|| Bus::fed(0.0.into()));
                for sum in [&mut side.as_effect, &mut side.as_source] {
                    *sum = &*sum + &spilt.as_source;
                }
            }
        }
        let mut pair = |first: i64| {
            [first, first + 1]
                .map(|number| self.busses.remove(&number).unwrap_or(Bus::fed(0.0.into())))
        };
        SynthDef {
            voice: pair(VOICE_BUS),
            dry: pair(DRY_BUS),
            effects: pair(EFFECT_BUS),
            direct: pair(DIRECT_BUS),
            acting: self.patch.into_acting(),
        }
    }
}

/// The name that an event has for a control such as `t_hit`.
pub(crate) fn without_prefix(name: &str) -> &str {
    match name.as_bytes() {
        [_, b'_', _, ..] => &name[2..],
        _ => name,
    }
}

/// The number of the bus that SuperDirt gives as this control.
pub(crate) fn bus_named(name: &str) -> Option<f64> {
    match name {
        "out" => Some(VOICE_BUS as f64),
        "dryBus" => Some(DRY_BUS as f64),
        "effectBus" => Some(EFFECT_BUS as f64),
        _ => None,
    }
}

pub(crate) fn find(name: &str) -> Result<&'static Ugen> {
    Ugen::find(name).ok_or_else(|| {
        Error::of(SclangError::NotBuiltIn {
            name: name.to_owned(),
        })
    })
}

/// A control that SuperDirt does not set keeps its default, and so stands for that bus.
fn number(bus: &Signal) -> Result<i64> {
    let unfit = ValueError::UnfitInput {
        unit: "Out",
        input: "bus",
        wanted: "a number that does not change",
    };
    (bus.by_default().map(|number| number as i32).map(i64::from)).ok_or_else(|| Error::of(unfit))
}

pub(crate) fn explain(error: GraphError) -> Error {
    tidal_action::graph_error(match error {
        GraphError::Moves { unit, input } => GraphError::Unfit {
            unit,
            input,
            wanted: "a value that is known as the note starts",
        },
        other => other,
    })
}
