//! The names under `S.`, all derived from the tables in `tidal_graph`.

mod ugens;

use tidal_graph::{FAMILIES, Signal, Unit};
use tidal_lang_core::eval::convert::FromValue;
use tidal_lang_core::eval::function::Native;
use tidal_lang_core::eval::signal;
use tidal_pattern::{ArcStr, Result};

use crate::topic::Topic;

/// Tidal has taken the plain names.
pub(crate) const PREFIX: &str = "S.";

/// About how many nodes a unit makes.
const NODES: usize = 4;

pub(super) fn names() -> impl Iterator<Item = String> {
    Unit::all()
        .map(|unit| format!("{PREFIX}{}", unit.name))
        .chain(ugens::names())
}

/// The signature and the implementation of the unit called `name`.
pub(super) fn derive(name: &str) -> Option<(&'static str, Native)> {
    let name = name.strip_prefix(PREFIX)?;
    let Some(unit) = Unit::find(name) else {
        return ugens::derive(name);
    };
    let banks = usize::from(unit.takes_a_bank());
    let native = Native::new(banks + unit.input_names.len(), move |call| {
        let (bank, inputs) = call.arguments.split_at(banks);
        let bank = bank.first().map(ArcStr::from_thunk).transpose()?;
        let inputs: Vec<Signal> = inputs
            .iter()
            .map(Signal::from_thunk)
            .collect::<Result<_>>()?;
        let made = unit.call(bank.as_deref().unwrap_or_default(), &inputs);
        signal::built(made.map_err(signal::explain)?, NODES)
    });
    Some((signature(unit), native))
}

fn signature(unit: &Unit) -> &'static str {
    const LONGEST: &str = "String -> Signal -> Signal -> Signal -> Signal -> Signal";
    let length = "Signal".len() + unit.input_names.len() * " -> Signal".len();
    match unit.takes_a_bank() {
        true => &LONGEST[.."String -> ".len() + length],
        false => &LONGEST[LONGEST.len() - length..],
    }
}

/// The manual's entry for each unit.
pub(super) fn topics() -> impl Iterator<Item = Topic> {
    let of_unit = |family, unit: &Unit| {
        let inputs = (unit.takes_a_bank().then_some(&"bank").into_iter()).chain(unit.input_names);
        let inputs = Vec::from_iter(inputs.copied());
        topic(
            family,
            [unit.name, signature(unit), unit.doc, unit.example],
            &inputs,
        )
    };
    (FAMILIES.iter())
        .flat_map(move |&(family, units)| units.iter().map(move |unit| of_unit(family, unit)))
        .chain(ugens::topics())
}

fn topic(
    family: &'static str,
    [name, signature, doc, example]: [&str; 4],
    inputs: &[&str],
) -> Topic {
    let name = format!("{PREFIX}{name}");
    Topic {
        signature: signature.to_owned(),
        meaning: match inputs {
            [] => doc.trim().to_owned(),
            _ => format!("`{name} {}`.{doc}", inputs.join(" ")),
        },
        example: format!(r#"instrument "a" ({example}) >> d1 (note "0 7" # s "a")"#),
        names: vec![name],
        family,
    }
}
