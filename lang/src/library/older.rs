//! Spellings from before Tidal 1.0, written in terms of today's.

mod at_onset;
mod by_step;
mod changed;
mod dropped;
mod periods;

use std::sync::Arc as Shared;

use tidal_pattern::{chord, scale};

use super::entry::Entry;
use super::{implementation, remembered};
use crate::scope::{Definition, Implementation};

/// A definition, and the hint that goes with its use.
type Old = (Shared<Definition>, String);

pub(super) const DROPPED: &[Entry] = dropped::ENTRIES;
pub(super) const PERIODS: &[Entry] = periods::ENTRIES;

pub(super) static FAMILIES: &[(&str, &[Entry])] = &[
    ("Older spellings", dropped::ENTRIES),
    ("Older meanings", changed::ENTRIES),
];

/// A name that Tidal 1.10 does not have.
pub(crate) fn dropped(name: &str) -> Option<Old> {
    from_table(dropped::ENTRIES, name, "is from an older Tidal").or_else(|| listed(name))
}

/// What a name of Tidal 1.10 used to mean.
pub(crate) fn changed(name: &str) -> Option<Old> {
    from_table(changed::ENTRIES, name, "is used here as in an older Tidal")
}

/// What the layers of the old dialects are built on.
pub(crate) fn for_layers(name: &str) -> Option<Shared<Definition>> {
    [at_onset::ENTRIES, by_step::ENTRIES]
        .into_iter()
        .find_map(|table| Some(from_table(table, name, "")?.0))
}

fn from_table(table: &[Entry], name: &str, what: &str) -> Option<Old> {
    let entry = table.iter().find(|entry| entry.names.contains(&name))?;
    let definition = remembered(&format!("old {name}"), || {
        Some((entry.signature, implementation(&entry.body)))
    })?;
    Some((definition, format!("`{name}` {what}.{}", entry.doc)))
}

/// The notes of `Scales.minor` or `Chords.major`, as a list.
pub(crate) fn listed(qualified: &str) -> Option<Old> {
    let (module, name) = qualified.rsplit_once('.')?;
    let (signature, notes, today) = match module.rsplit('.').next()? {
        "Scales" => (
            "Fractional a => [a]",
            format!("{:?}", scale::named(name)?),
            format!("`scale \"{name}\"`"),
        ),
        "Chords" => (
            "Num a => [a]",
            format!("{:?}", chord::named(name)?),
            format!("`\"c'{name}\"`"),
        ),
        _ => return None,
    };
    let definition = remembered(&format!("old {signature} {name}"), || {
        Some((signature, Implementation::haskell(notes)))
    })?;
    Some((
        definition,
        format!("`{name}` as a list is from an older Tidal. Write {today}."),
    ))
}
