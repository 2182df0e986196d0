//! What a section's controls ask for. Sections are played by this, and vetted by it.

use std::f32::consts::SQRT_2;
use std::sync::Arc as Shared;

use tidal_graph::{Fact, Graph, Scalar};
use tidal_pattern::{ControlMap, ControlName, ControlValue};
use tidal_sampler::mixer::{COMPRESSOR_CONTROLS, COMPRESSOR_PLACE, FIRST_OWN_PLACE};
use tidal_sampler::{Param, Params, StockEffect, pan_gains};

use crate::definitions::{Definition, Definitions};
use crate::reading::{Reason, Unused, control_of, set};
use crate::scheduler::Reading;

/// The most that a section amplifies: 24 dB.
const HIGHEST_GAIN: f64 = 16.0;

/// The controls that set a section's level.
const LEVELS: [Param; 3] = [Param::Amp, Param::Gain, Param::Pan];

pub(super) enum Effect<'a> {
    Stock(StockEffect),
    Own(&'a Definition),
    Compressor,
}

/// One effect that is asked for.
pub(super) struct Wish<'a> {
    pub(super) place: usize,
    pub(super) effect: Effect<'a>,
    /// Its values by their slots, each with whether it can move.
    pub(super) values: Vec<(Option<f64>, bool)>,
}

/// All that an effect would have to be made anew for.
pub(super) struct Make {
    pub(super) graph: Option<Shared<Graph>>,
    /// Which of its values are given, and those that cannot move.
    fixed: Vec<Option<f64>>,
}

impl PartialEq for Make {
    fn eq(&self, other: &Self) -> bool {
        let address = |it: &Self| it.graph.as_ref().map(Shared::as_ptr);
        address(self) == address(other) && self.fixed == other.fixed
    }
}

impl Wish<'_> {
    pub(super) fn make(&self, reading: &Reading) -> Make {
        let graph = match self.effect {
            Effect::Own(definition) => Some(definition.graph.clone()),
            _ => None,
        };
        let is_tempo = |scalar: &Scalar| matches!(scalar, Scalar::Fact(Fact::Cps));
        let tempo = graph
            .iter()
            .any(|graph| graph.scalars.iter().any(is_tempo))
            .then_some(reading.cps);
        let fixed = self
            .values
            .iter()
            .map(|&(value, moves)| value.map(|it| if moves { 0.0 } else { it }));
        Make {
            graph,
            fixed: fixed.chain([tempo]).collect(),
        }
    }
}

pub(crate) struct Wishes<'a> {
    pub(super) params: Params,
    pub(super) effects: Vec<Wish<'a>>,
    /// Of left and right.
    pub(super) gains: [f32; 2],
}

impl<'a> Wishes<'a> {
    /// What nothing acts on goes to `leave`. A ring of speakers has no left and right to `pan` between.
    pub(crate) fn of(
        controls: &ControlMap,
        definitions: &'a Definitions,
        can_pan: bool,
        mut leave: impl FnMut(Unused),
    ) -> Self {
        let own = Vec::from_iter(
            definitions
                .effects()
                .enumerate()
                .filter(|(_, it)| it.wiring.is_on(controls)),
        );
        let (mut params, mut compressor) = (Params::new(), [None; COMPRESSOR_CONTROLS.len()]);
        for (name, value) in controls.entries() {
            let is_own = own.iter().any(|(_, it)| it.wiring.owns(name.key()));
            let param = name
                .with_text(Param::from_name)
                .filter(|&it| is_for_sections(it, can_pan));
            let slot =
                name.with_text(|text| COMPRESSOR_CONTROLS.iter().position(|it| it.0 == text));
            let reason = match (param, slot) {
                _ if name.key().tied_control().is_some() => Some(Reason::NoBus),
                (Some(param), _) if !is_own || LEVELS.contains(&param) => {
                    (!set(&mut params, param, value)).then(|| Reason::Value(param.words()))
                }
                _ if !is_own && slot.is_none() => Some(Reason::NotInSection),
                _ if number(value).is_none() => Some(Reason::Value(&[])),
                _ => {
                    slot.filter(|_| !is_own)
                        .into_iter()
                        .for_each(|slot| compressor[slot] = number(value));
                    None
                }
            };
            if let Some(reason) = reason {
                let control: ControlName = control_of(name);
                leave(Unused { control, reason });
            }
        }

        let stock = StockEffect::without_envelopes().filter(|effect| effect.is_on(&params));
        let stock = stock.map(|effect| {
            let value = |&param: &Param| {
                let value = params.get(param).filter(|_| effect.reads(param));
                (value, value.is_some() && effect.can_move(param))
            };
            Wish {
                place: effect.place(),
                effect: Effect::Stock(effect),
                values: Param::ALL.iter().map(value).collect(),
            }
        });
        let own = own.into_iter().map(|(index, definition)| {
            let both = definition
                .wiring
                .controls
                .iter()
                .zip(&definition.graph.controls);
            // There are only so many slots.
            let values = both.enumerate().map(|(slot, (keys, control))| {
                (
                    keys.value_in(controls).and_then(number),
                    control.can_move && slot < 128,
                )
            });
            Wish {
                place: FIRST_OWN_PLACE + index,
                effect: Effect::Own(definition),
                values: values.collect(),
            }
        });
        let compressor = compressor[0].map(|_| Wish {
            place: COMPRESSOR_PLACE,
            effect: Effect::Compressor,
            // With all its values, it need never be made anew.
            values: (compressor.iter().zip(COMPRESSOR_CONTROLS))
                .map(|(value, row)| (value.or(Some(row.1)), true))
                .collect(),
        });
        Self {
            effects: stock.chain(own).chain(compressor).collect(),
            gains: gains(&params),
            params,
        }
    }
}

fn number(value: &ControlValue) -> Option<f64> {
    value.as_f64().filter(|number| number.is_finite())
}

fn is_for_sections(param: Param, can_pan: bool) -> bool {
    match param {
        Param::Pan => can_pan,
        _ => LEVELS.contains(&param) || StockEffect::without_envelopes().any(|it| it.reads(param)),
    }
}

/// `gain` is raised to the fourth power, as a voice's is. `pan` turns one side down, and leaves the other.
fn gains(params: &Params) -> [f32; 2] {
    let level = params.or(Param::Amp, 1.0) * params.or(Param::Gain, 1.0).min(2.0).powi(4);
    let balance = match params.or(Param::Pan, 0.5) {
        0.5 => [1.0; 2],
        _ => pan_gains(params).map(|gain| (SQRT_2 * gain).min(1.0)),
    };
    balance.map(|side| side * level.clamp(-HIGHEST_GAIN, HIGHEST_GAIN) as f32)
}
