//! Every name that a piece can use without defining it.
//!
//! Each is declared once, in the table of its family: its names, type, meaning, an example that a
//! test runs, and its implementation.

mod add_on;
mod arcs;
mod arithmetic;
mod arpeggios;
mod arranging;
mod arrows;
mod basics;
mod binds;
mod boot;
mod chance;
mod choices;
mod colours;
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
mod instruments;
mod layers;
mod list_search;
mod list_shapes;
mod lists;
mod maps;
mod mixer;
mod mixes;
mod monoids;
mod more_lists;
mod more_maps;
mod more_monads;
pub(crate) mod older;
mod operators;
mod osc_shapes;
mod paper_2024;
mod performing;
mod plumbing;
mod printf;
pub(crate) mod private;
mod ranges;
mod reordering;
mod restarts;
mod rhythms;
mod ribbons;
mod samples;
mod scales;
mod sequences;
mod sets;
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
pub(crate) mod units;
mod utilities;
mod whole_numbers;
mod windows;

use std::sync::{Arc as Shared, LazyLock};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use tidal_action::Source;
use tidal_lang_core::check;
use tidal_lang_core::eval::definition::{Compiled, Deferred, Definition, Implementation};
use tidal_lang_core::eval::function::Native;
use tidal_lang_core::eval::value::{Constructor, internal_error};
use tidal_lang_core::scope::{Library, Scope};
use tidal_lang_core::types::{Scheme, signature};
use tidal_lang_syntax::statement;
use tidal_pattern::Result;

use crate::fixity;
use crate::row::{Body, Role, Row};
use crate::topic::Topic;
pub use streams::on_orbit;

/// Each table, under the title that it has in the manual.
static FAMILIES: &[(&str, &[Row])] = &[
    ("Streams", streams::ROWS),
    ("Performing", performing::ROWS),
    ("Transitions and triggers", transitions::ROWS),
    ("Time", time::ROWS),
    ("Sequences and layers", sequences::ROWS),
    ("Copies and echoes", layers::ROWS),
    ("Arranging", arranging::ROWS),
    ("Reordering", reordering::ROWS),
    ("Steps", stepwise::ROWS),
    ("Gates and grooves", rhythms::ROWS),
    ("Scales and chords", scales::ROWS),
    ("Arpeggios", arpeggios::ROWS),
    ("Simple changes", simple::ROWS),
    ("Conditions and rhythm", conditions::ROWS),
    ("Euclidean rhythms", euclid::ROWS),
    ("Parts of a cycle", windows::ROWS),
    ("Echoes and weaves", echoes::ROWS),
    ("Chance", chance::ROWS),
    ("Choosing from lists", choices::ROWS),
    ("Generators", generators::ROWS),
    ("Sequences as values", trees::ROWS),
    ("Signals", signals::ROWS),
    ("Samples", samples::ROWS),
    ("Combining patterns", operators::ROWS),
    ("Making controls", controls::ROWS),
    ("Control input", inputs::ROWS),
    ("The values of controls", control_values::ROWS),
    ("Restarting and fitting", restarts::ROWS),
    ("Filtering and gathering events", filters::ROWS),
    ("Events and queries", events::ROWS),
    ("Arcs", arcs::ROWS),
    ("Colours", colours::ROWS),
    ("Drawing", drawing::ROWS),
    ("Numbers", arithmetic::ROWS),
    ("Whole numbers and bits", whole_numbers::ROWS),
    ("Ranges", ranges::ROWS),
    ("Lists", lists::ROWS),
    ("Cutting and joining lists", list_shapes::ROWS),
    ("Searching and sorting lists", list_search::ROWS),
    ("Maps", maps::ROWS),
    ("Text", text::ROWS),
    ("Functors and monads", containers::ROWS),
    ("Haskell's basics", basics::ROWS),
    ("Targets and settings", targets::ROWS),
    ("What boot files are made of", boot::ROWS),
    ("Transitions as functions", mixes::ROWS),
    ("Periods of 2010", older::PERIODS),
    ("OSC shapes of 2010", osc_shapes::ROWS),
    ("Binds of 2021 and 2024", binds::ROWS),
    ("Time and events of 2024", paper_2024::ROWS),
];

/// The tables of the names that have come since the first release: see [`is_new`].
static NEW_FAMILIES: &[(&str, &[Row])] = &[
    ("Loops, pieces and steps of Tidal 1.10.3", ribbons::ROWS),
    ("What Tidal's functions are made of", plumbing::ROWS),
    ("Tidal's utilities", utilities::ROWS),
    ("Arrows, `Either` and bounds", arrows::ROWS),
    ("More on lists", more_lists::ROWS),
    ("More on maps", more_maps::ROWS),
    ("Sets", sets::ROWS),
    ("Folds and more monads", more_monads::ROWS),
    ("Monoids", monoids::ROWS),
    ("Formatting and more characters", printf::ROWS),
    ("Instruments and effects", instruments::ROWS),
    ("The mixer", mixer::ROWS),
];

/// The definitions that have been asked for so far. Starting up reads none.
static KNOWN: LazyLock<Mutex<FxHashMap<String, Shared<Definition>>>> =
    LazyLock::new(Mutex::default);

/// The scope with nothing but the library in it.
pub struct Builtins;

impl Scope for Builtins {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        Ok(find(name))
    }

    fn names(&self) -> Vec<String> {
        names().collect()
    }

    fn library(&self) -> &'static dyn Library {
        &Self
    }
}

impl Library for Builtins {
    fn find(&self, name: &str) -> Option<Shared<Definition>> {
        find(name)
    }

    fn names(&self) -> Vec<String> {
        names().collect()
    }

    fn constructor_with_field(&self, field: &str) -> Option<&'static Constructor> {
        rows().find_map(|row| match row.body {
            Body::Constructor(constructor) if constructor.fields.contains(&field) => {
                Some(constructor)
            }
            _ => None,
        })
    }
}

fn rows() -> impl Iterator<Item = &'static Row> {
    (FAMILIES.iter().chain(NEW_FAMILIES))
        .flat_map(|(_, rows)| *rows)
        .chain(add_on::ROWS)
}

fn row(name: &str) -> Option<&'static Row> {
    rows().find(|row| row.names.contains(&name))
}

/// Every name of today's library, with its aliases and the forms that are derived from controls.
pub fn names() -> impl Iterator<Item = String> {
    rows()
        .flat_map(|row| row.names)
        .map(|&name| name.to_owned())
        .chain(control_forms::names())
        .chain(add_on::names())
        .chain(inputs::numbered_names())
        .chain(targets::selector_names())
        .chain(units::names())
}

/// A qualified name means the same as a plain one, unless the library lists it with its module.
pub fn find(name: &str) -> Option<Shared<Definition>> {
    // Such a name is that of a type or of the defaults, which only a piece declares.
    if name.contains(' ') {
        return None;
    }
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
    remembered(name, || match row(name) {
        Some(row) => Some((row.signature, implementation(&row.body))),
        None => {
            derived(name).map(|(signature, native)| (signature, Implementation::Native(native)))
        }
    })
}

/// A name that is made by a rule, and is in no table.
fn derived(name: &str) -> Option<(&'static str, Native)> {
    control_forms::derive(name)
        .or_else(|| add_on::derive(name))
        .or_else(|| inputs::numbered(name))
        .or_else(|| targets::selector(name))
        .or_else(|| colours::named(name))
        .or_else(|| units::derive(name))
}

/// Whether `name` has come since the first release. It may be a name of the user's in a piece from
/// before, so it gives way to any definition, wherever that stands.
pub fn is_new(name: &str) -> bool {
    (NEW_FAMILIES.iter().flat_map(|(_, rows)| *rows)).any(|row| row.names.contains(&name))
        || add_on::has(name)
}

/// Whether `found` is the library's own meaning of `name`, and gives way to a definition below.
pub fn ranks_last(name: &str, found: &Shared<Definition>) -> bool {
    (is_new(name) || colours::is_colour(name))
        && find(name).is_some_and(|own| Shared::ptr_eq(&own, found))
}

/// The type of a name, as the manual writes it.
pub fn signature(name: &str) -> Option<&'static str> {
    (row(name).map(|row| row.signature)).or_else(|| derived(name).map(|(written, _)| written))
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
        fixity: fixity::of(key),
        implementation,
        names_a_bus: control_forms::is_for_a_bus(key),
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
    let of_table = |&(family, rows): &(&'static str, &'static [Row])| {
        rows.iter().map(move |row| row.topic(family))
    };
    let old = older::FAMILIES.iter().flat_map(of_table);
    FAMILIES
        .iter()
        .chain(NEW_FAMILIES)
        .flat_map(of_table)
        .chain(units::topics())
        .chain(control_forms::topics())
        .chain(add_on::topics())
        .chain(old)
}

/// The manual's entry for a name that is derived, and so not listed.
pub(crate) fn derived_topic(name: &str) -> Option<Topic> {
    control_forms::topic(name)
        .or_else(|| inputs::numbered_topic(name))
        .or_else(|| colours::topic(name))
}

/// A name that another row is written in terms of.
fn require(name: &str) -> Result<Shared<Definition>> {
    find_exactly(name).ok_or_else(internal_error)
}

fn scheme(written: &str) -> Result<Scheme> {
    signature::scheme(
        &statement::signature(&Source::in_library(written))?,
        &|_| Ok(None),
    )
}

fn implementation(body: &Body) -> Implementation {
    match *body {
        Body::Native(arity, run) => Implementation::Native(Native::new(arity, run)),
        Body::Haskell(code) => haskell(code),
        Body::Constructor(constructor) => Implementation::Constructor(constructor),
    }
}

fn haskell(code: impl Into<String>) -> Implementation {
    Implementation::Haskell(Deferred::new(code.into(), compile))
}

/// Checks a definition that the library writes in the language itself.
fn compile(code: &str, scheme: &Scheme) -> Result<Compiled> {
    let source = Source::in_library(code);
    check::declared(
        &statement::expression(&source)?,
        scheme,
        &source,
        &private::OwnScope,
    )
}

/// The roles that the row of `name` states, whether it is today's or one that Tidal has dropped.
pub fn roles(name: &str) -> &'static [Role] {
    static ROLES: LazyLock<FxHashMap<&str, &[Role]>> = LazyLock::new(|| {
        let actions = (older::DROPPED.iter().chain(rows())).filter(|row| !row.roles.is_empty());
        (actions.flat_map(|row| row.names.iter().map(|&name| (name, row.roles)))).collect()
    });
    ROLES.get(name).copied().unwrap_or_default()
}
