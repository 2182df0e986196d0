//! A SynthDef that has been built, and the graph that it is in each of its uses.

use std::sync::Arc;

use tidal_graph::{Buffer, Graph, GraphError, Operator, Purpose, Signal, Style};
use tidal_pattern::Result;

use crate::builder::explain;
use crate::operators::differs;

/// What a SynthDef leaves on one channel of a bus.
#[derive(Clone)]
pub(crate) struct Bus {
    /// With what was there before it.
    pub(crate) as_effect: Signal,
    /// If nothing was.
    pub(crate) as_source: Signal,
}

impl Bus {
    pub(crate) fn fed(input: Signal) -> Self {
        Self {
            as_effect: input,
            as_source: 0.0.into(),
        }
    }
}

/// What it leaves on each of SuperDirt's busses.
#[derive(Clone)]
pub struct SynthDef {
    pub(crate) voice: [Bus; 2],
    pub(crate) dry: [Bus; 2],
    pub(crate) effects: [Bus; 2],
    pub(crate) direct: [Bus; 2],
    /// Its units that run whether or not anything reads them.
    pub(crate) acting: Signal,
}

/// What a SynthDef is used as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The source of a voice.
    Sound,
    /// An effect of a voice.
    Module,
    /// An effect of an orbit.
    Orbit,
}

impl SynthDef {
    /// How many nodes it has.
    pub(crate) fn size(&self) -> Result<usize, GraphError> {
        let busses = [&self.voice, &self.dry, &self.effects, &self.direct]
            .into_iter()
            .flatten();
        let all = busses
            .map(|bus| bus.as_effect.clone())
            .chain([self.acting.clone()]);
        Signal::of_channels(&Vec::from_iter(all)).size()
    }

    /// Its graph. `instead` is given the name and the default of each control, and may give another signal
    /// for it. `buffers` are those that it knows by number.
    pub fn graph(
        &self,
        role: Role,
        name: &str,
        instead: impl Fn(&str, Signal) -> Option<Signal>,
        buffers: Arc<[Arc<Buffer>]>,
    ) -> Result<Graph> {
        let as_effect = |bus: &Bus| bus.as_effect.clone();
        let (kind, outputs): (_, Vec<Signal>) = match role {
            Role::Sound => (
                (Purpose::Instrument, Style::SynthDef),
                self.voice.iter().map(|it| it.as_source.clone()).collect(),
            ),
            Role::Module => (
                (Purpose::Effect, Style::SynthDef),
                self.voice.iter().map(as_effect).collect(),
            ),
            Role::Orbit => (
                (Purpose::Effect, Style::Orbit),
                self.dry
                    .iter()
                    .chain(&self.effects)
                    .map(as_effect)
                    .collect(),
            ),
        };
        let direct = self.direct.iter().map(|it| it.as_source.clone());
        // They are copied as one, so that what they share stays shared.
        let all = Vec::from_iter(
            outputs
                .iter()
                .cloned()
                .chain(direct)
                .chain([self.acting.clone()]),
        );
        let mut all = Vec::from_iter(
            Signal::of_channels(&all)
                .with_controls(instead)
                .map_err(explain)?
                .split(),
        );
        let acting = Signal::of_channels(&all.split_off(outputs.len() + 2));
        let direct = all.split_off(outputs.len());
        for (side, direct) in all.iter_mut().rev().zip(direct.iter().rev()) {
            if direct.constant() != Some(0.0) {
                *side = &*side
                    + if role == Role::Orbit {
                        direct.clone()
                    } else {
                        direct / gain()?
                    };
            }
        }
        Graph::prepare_in(kind, name, [&acting, &Signal::of_channels(&all)], buffers)
            .map_err(explain)
    }
}

/// The gain of the voice, which SuperDirt does not apply to what goes straight to the speakers.
fn gain() -> Result<Signal> {
    let control = |name, default: f64| Signal::control(name, &default.into()).map_err(explain);
    let gain = control("gain", 1.0)?.combine(Operator::Min, 2.0) + control("overgain", 0.0)?;
    let gain = control("amp", 0.4)? * gain.combine(Operator::Power, 4.0);
    // It is divided by, so 1 stands in for 0, at which the voice is silent anyway.
    Ok(Signal::from(1.0) - differs(&gain, &0.0.into()) + gain)
}
