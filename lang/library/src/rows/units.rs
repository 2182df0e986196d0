//! The names under `S.`, all derived from the table in `tidal_graph`.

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
    Unit::all().map(|unit| format!("{PREFIX}{}", unit.name))
}

/// The signature and the implementation of the unit called `name`.
pub(super) fn derive(name: &str) -> Option<(&'static str, Native)> {
    let unit = Unit::find(name.strip_prefix(PREFIX)?)?;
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
    let topic = |family, unit: &Unit| {
        let name = format!("{PREFIX}{}", unit.name);
        let inputs = (unit.takes_a_bank().then_some(&"bank").into_iter()).chain(unit.input_names);
        let call = inputs.fold(name.clone(), |call, input| call + " " + input);
        Topic {
            signature: signature(unit).to_owned(),
            meaning: match unit.input_names {
                [] => unit.doc.trim().to_owned(),
                _ => format!("`{call}`.{}", unit.doc),
            },
            example: format!(
                r#"instrument "a" ({}) >> d1 (note "0 7" # s "a")"#,
                unit.example
            ),
            names: vec![name],
            family,
        }
    };
    (FAMILIES.iter())
        .flat_map(move |&(family, units)| units.iter().map(move |unit| topic(family, unit)))
}
