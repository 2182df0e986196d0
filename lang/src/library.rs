//! Every name that a piece can use without defining it.
//!
//! Each is declared once, in the table of its family: its names, type, meaning, an example that a
//! test runs, and its implementation.

#[macro_use]
mod entry;

mod arcs;
mod arithmetic;
mod arpeggios;
mod arranging;
mod basics;
mod binds;
mod boot;
mod chance;
mod choices;
pub(crate) mod colours;
mod conditions;
mod containers;
mod control_forms;
mod control_values;
mod controls;
pub(crate) mod drawing;
mod echoes;
mod euclid;
mod events;
mod filters;
mod generators;
mod inputs;
mod layers;
mod list_search;
mod list_shapes;
mod lists;
mod maps;
mod mixes;
pub(crate) mod older;
mod operators;
mod osc_shapes;
mod paper_2024;
mod performing;
mod ranges;
mod reordering;
mod restarts;
mod rhythms;
mod samples;
mod scales;
mod sequences;
mod signals;
mod simple;
mod stepwise;
mod streams;
mod targets;
#[cfg(test)]
mod tests;
mod text;
mod time;
mod transitions;
mod trees;
mod whole_numbers;
mod windows;

use std::sync::{Arc as Shared, LazyLock};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use tidal_pattern::Result;

use crate::eval::Bindings;
use crate::eval::function::Native;
use crate::eval::value::{Constructor, internal_error};
use crate::scope::{Definition, Implementation, Scope};
use crate::syntax::fixity::Fixity;
use crate::syntax::statement;
use crate::types::{Scheme, check, signature};
use crate::{Source, Topic};
use entry::{Body, Entry};
pub(crate) use streams::on_orbit;

/// Each table, under the title that it has in the manual.
static FAMILIES: &[(&str, &[Entry])] = &[
    ("Streams", streams::ENTRIES),
    ("Performing", performing::ENTRIES),
    ("Transitions and triggers", transitions::ENTRIES),
    ("Time", time::ENTRIES),
    ("Sequences and layers", sequences::ENTRIES),
    ("Copies and echoes", layers::ENTRIES),
    ("Arranging", arranging::ENTRIES),
    ("Reordering", reordering::ENTRIES),
    ("Steps", stepwise::ENTRIES),
    ("Gates and grooves", rhythms::ENTRIES),
    ("Scales and chords", scales::ENTRIES),
    ("Arpeggios", arpeggios::ENTRIES),
    ("Simple changes", simple::ENTRIES),
    ("Conditions and rhythm", conditions::ENTRIES),
    ("Euclidean rhythms", euclid::ENTRIES),
    ("Parts of a cycle", windows::ENTRIES),
    ("Echoes and weaves", echoes::ENTRIES),
    ("Chance", chance::ENTRIES),
    ("Choosing from lists", choices::ENTRIES),
    ("Generators", generators::ENTRIES),
    ("Sequences as values", trees::ENTRIES),
    ("Signals", signals::ENTRIES),
    ("Samples", samples::ENTRIES),
    ("Combining patterns", operators::ENTRIES),
    ("Making controls", controls::ENTRIES),
    ("Control input", inputs::ENTRIES),
    ("The values of controls", control_values::ENTRIES),
    ("Restarting and fitting", restarts::ENTRIES),
    ("Filtering and gathering events", filters::ENTRIES),
    ("Events and queries", events::ENTRIES),
    ("Arcs", arcs::ENTRIES),
    ("Colours", colours::ENTRIES),
    ("Drawing", drawing::ENTRIES),
    ("Numbers", arithmetic::ENTRIES),
    ("Whole numbers and bits", whole_numbers::ENTRIES),
    ("Ranges", ranges::ENTRIES),
    ("Lists", lists::ENTRIES),
    ("Cutting and joining lists", list_shapes::ENTRIES),
    ("Searching and sorting lists", list_search::ENTRIES),
    ("Maps", maps::ENTRIES),
    ("Text", text::ENTRIES),
    ("Functors and monads", containers::ENTRIES),
    ("Haskell's basics", basics::ENTRIES),
    ("Targets and settings", targets::ENTRIES),
    ("What boot files are made of", boot::ENTRIES),
    ("Transitions as functions", mixes::ENTRIES),
    ("Periods of 2010", older::PERIODS),
    ("OSC shapes of 2010", osc_shapes::ENTRIES),
    ("Binds of 2021 and 2024", binds::ENTRIES),
    ("Time and events of 2024", paper_2024::ENTRIES),
];

/// The definitions that have been asked for so far. Starting up reads none.
static KNOWN: LazyLock<Mutex<FxHashMap<String, Shared<Definition>>>> =
    LazyLock::new(Mutex::default);

/// The scope with nothing but the library in it.
pub(crate) struct Library;

impl Scope for Library {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        Ok(find(name))
    }

    fn names(&self) -> Vec<String> {
        names().collect()
    }
}

fn entries() -> impl Iterator<Item = &'static Entry> {
    FAMILIES.iter().flat_map(|(_, entries)| *entries)
}

fn entry(name: &str) -> Option<&'static Entry> {
    entries().find(|entry| entry.names.contains(&name))
}

pub(crate) fn names() -> impl Iterator<Item = String> {
    entries()
        .flat_map(|entry| entry.names)
        .map(|&name| name.to_owned())
        .chain(control_forms::names())
        .chain(inputs::numbered_names())
        .chain(targets::selector_names())
}

/// A qualified name means the same as a plain one, unless the library lists it with its module.
pub(crate) fn find(name: &str) -> Option<Shared<Definition>> {
    let (mut module, mut plain) = ("", name);
    while plain.starts_with(char::is_uppercase)
        && let Some(parts) = plain.split_once('.')
    {
        (module, plain) = parts;
    }
    // The usual ways to import `Data.Map`.
    if matches!(module, "M" | "Strict") {
        module = "Map";
    }
    if module.is_empty() {
        find_exactly(plain)
    } else {
        find_exactly(&format!("{module}.{plain}")).or_else(|| find_exactly(plain))
    }
}

fn find_exactly(name: &str) -> Option<Shared<Definition>> {
    remembered(name, || match entry(name) {
        Some(entry) => Some((entry.signature, implementation(&entry.body))),
        None => {
            derived(name).map(|(signature, native)| (signature, Implementation::Native(native)))
        }
    })
}

/// A name that is made by a rule, and is in no table.
fn derived(name: &str) -> Option<(&'static str, Native)> {
    control_forms::derive(name)
        .or_else(|| inputs::numbered(name))
        .or_else(|| targets::selector(name))
        .or_else(|| colours::named(name))
}

/// The type of a name, as the manual writes it.
pub(crate) fn signature(name: &str) -> Option<&'static str> {
    (entry(name).map(|entry| entry.signature)).or_else(|| derived(name).map(|(written, _)| written))
}

/// The definition that is known by `key`, made from a signature and an implementation if it is new.
fn remembered(
    key: &str,
    declare: impl FnOnce() -> Option<(&'static str, Implementation)>,
) -> Option<Shared<Definition>> {
    if let Some(known) = KNOWN.lock().get(key) {
        return Some(known.clone());
    }
    let (signature, implementation) = declare()?;
    let definition = Definition {
        scheme: scheme(signature).ok()?,
        fixity: Fixity::in_library(key),
        implementation,
    };
    Some(
        KNOWN
            .lock()
            .entry(key.to_owned())
            .or_insert_with(|| Shared::new(definition))
            .clone(),
    )
}

/// The manual's entries, family by family.
pub(crate) fn topics() -> impl Iterator<Item = Topic> {
    let of_table = |&(family, entries): &(&'static str, &'static [Entry])| {
        entries.iter().map(move |entry| entry.topic(family))
    };
    let old = older::FAMILIES.iter().flat_map(of_table);
    FAMILIES
        .iter()
        .flat_map(of_table)
        .chain(control_forms::topics())
        .chain(old)
}

/// The manual's entry for a name that is derived, and so not listed.
pub(crate) fn derived_topic(name: &str) -> Option<Topic> {
    control_forms::topic(name)
        .or_else(|| inputs::numbered_topic(name))
        .or_else(|| colours::topic(name))
}

/// A name that syntax such as `do` stands on.
pub(crate) fn require(name: &str) -> Result<Shared<Definition>> {
    find_exactly(name).ok_or_else(internal_error)
}

fn scheme(written: &str) -> Result<Scheme> {
    signature::scheme(&statement::signature(&Source::in_library(written))?)
}

fn implementation(body: &Body) -> Implementation {
    match *body {
        Body::Native(arity, run) => Implementation::Native(Native::new(arity, run)),
        Body::Haskell(code) => Implementation::haskell(code),
        Body::Constructor(constructor) => Implementation::Constructor(constructor),
    }
}

/// Checks a definition that the library writes in the language itself.
pub(crate) fn compile(code: &str, scheme: &Scheme) -> Result<Bindings> {
    let source = Source::in_library(code);
    check::declared(&statement::expression(&source)?, scheme, &source, &Library)
}

pub(crate) fn constructor_with_field(field: &str) -> Option<&'static Constructor> {
    entries().find_map(|entry| match entry.body {
        Body::Constructor(constructor) if constructor.fields.contains(&field) => Some(constructor),
        _ => None,
    })
}

fn stream_signature(name: &str) -> Option<&'static str> {
    [
        streams::ENTRIES,
        performing::ENTRIES,
        transitions::ENTRIES,
        boot::ENTRIES,
        older::DROPPED,
    ]
    .into_iter()
    .flatten()
    .find(|entry| entry.names.contains(&name))
    .map(|entry| entry.signature)
    .filter(|signature| signature.contains("IO "))
}

/// Whether `name` does something to streams or to the clock, and so starts a statement.
pub(crate) fn is_action(name: &str) -> bool {
    stream_signature(name).is_some()
}

/// Whether `name` acts on a `Stream` that it is given.
pub(crate) fn takes_route(name: &str) -> bool {
    stream_signature(name).is_some_and(|signature| signature.contains("Stream ->"))
}

/// Whether the next word after `name` says which stream it acts on.
pub(crate) fn takes_stream(name: &str) -> bool {
    stream_signature(name).is_some_and(|signature| signature.starts_with("ID "))
}

/// Whether `name` gives a stream a pattern.
pub(crate) fn plays_stream(name: &str) -> bool {
    let is_button = matches!(
        name,
        "once" | "asap" | "first" | "forId" | "streamOnce" | "streamFirst"
    ) || name.contains('_');
    !is_button
        && stream_signature(name)
            .is_some_and(|signature| signature.ends_with("ControlPattern -> IO ()"))
}
