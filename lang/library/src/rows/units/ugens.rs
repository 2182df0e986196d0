//! SuperCollider's units under `S.`, with its spelling and its order of arguments.

use std::sync::LazyLock;

use tidal_graph::{GraphError, Patch, Read, Signal, Trait, Ugen, ugens::FAMILIES};
use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::function::{Call, Native};
use tidal_lang_core::eval::signal;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::Result;

use super::{NODES, PREFIX, topic};
use crate::topic::Topic;

/// In the order of the table.
static SIGNATURES: LazyLock<Vec<String>> = LazyLock::new(|| Ugen::all().map(signature).collect());

pub(super) fn names() -> impl Iterator<Item = String> {
    Ugen::all().map(|ugen| format!("{PREFIX}{}", ugen.name))
}

/// `name` is without its prefix.
pub(super) fn derive(name: &str) -> Option<(&'static str, Native)> {
    let (place, ugen) = Ugen::all()
        .enumerate()
        .find(|(_, ugen)| ugen.name == name)?;
    let native = Native::new(ugen.ports.len(), move |call| apply(ugen, call));
    Some((&SIGNATURES[place], native))
}

pub(super) fn topics() -> impl Iterator<Item = Topic> {
    FAMILIES.iter().flat_map(|&(family, ugens)| {
        ugens.iter().map(move |ugen| {
            let inputs = Vec::from_iter(ugen.ports.iter().map(|port| port.name));
            topic(
                family,
                [ugen.name, &signature(ugen), ugen.doc, ugen.example],
                &inputs,
            )
        })
    })
}

/// Whether it has more outputs than a signal can hold.
fn gives_a_list(ugen: &Ugen) -> bool {
    ugen.traits
        .iter()
        .any(|it| matches!(it, Trait::Outputs(3..)))
}

fn signature(ugen: &Ugen) -> String {
    let are_lists = ugen
        .ports
        .iter()
        .map(|port| port.is_list)
        .chain([gives_a_list(ugen)]);
    Vec::from_iter(are_lists.map(|is_list| if is_list { "[Signal]" } else { "Signal" }))
        .join(" -> ")
}

fn apply(ugen: &'static Ugen, call: &Call) -> Result<Value> {
    let arguments = ugen
        .ports
        .iter()
        .zip(call.arguments)
        .map(|(port, argument)| match port.is_list {
            true => Vec::from_thunk(argument),
            false => Ok(vec![Signal::from_thunk(argument)?]),
        });
    let arguments: Vec<Vec<Signal>> = arguments.collect::<Result<_>>()?;
    signal::charge(NODES * (1 + arguments.iter().flatten().count()))?;
    let made = expanded(ugen, &arguments).map_err(signal::explain)?;
    Ok(match gives_a_list(ugen) {
        true => made.into_value(),
        false => Value::Signal(Signal::of_channels(&made)),
    })
}

/// Its outputs. If any input is stereo, it is called for each side. An output then has both sides, unless
/// the outputs are sides themselves, and are summed.
fn expanded(ugen: &'static Ugen, arguments: &[Vec<Signal>]) -> Result<Vec<Signal>, GraphError> {
    // With a patch of its own, a call means the same wherever it stands.
    let patch = Patch::default();
    let on_side = |side: usize| {
        let pick = |it: &Signal| it.split().nth(side % it.channels());
        let of_port = |items: &Vec<Signal>| {
            Signal::of_channels(&Vec::from_iter(items.iter().filter_map(pick)))
        };
        ugen.call(
            &patch,
            ugen.paces[0],
            &Vec::from_iter(arguments.iter().map(of_port)),
        )
    };
    let first = on_side(0)?;
    if first.channels() > 2 && !gives_a_list(ugen) {
        return Err(unfit_count(
            ugen,
            "1 or 2, since a signal has at most two sides",
        ));
    } else if arguments.iter().flatten().all(|it| it.channels() == 1) {
        return Ok(first.split().collect());
    }
    let second = on_side(1)?;
    if second.channels() != first.channels() {
        return Err(unfit_count(ugen, "the same on both sides"));
    }
    Ok(match first.channels() {
        2 => vec![first + second],
        _ => (first.split().zip(second.split()))
            .map(|sides| Signal::of_channels(&<[_; 2]>::from(sides)))
            .collect(),
    })
}

/// The fault of the input that says how many outputs there are.
fn unfit_count(ugen: &Ugen, wanted: &'static str) -> GraphError {
    let port = ugen.ports.iter().find(|port| port.read == Read::Channels);
    GraphError::Unfit {
        unit: ugen.name,
        input: port.map_or("numChannels", |port| port.name),
        wanted,
    }
}
