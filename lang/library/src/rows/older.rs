//! Spellings from before Tidal 1.0, written in terms of today's.

mod at_onset;
mod by_step;
mod changed;
mod dropped;
pub(super) mod midi;
mod periods;

use std::sync::Arc as Shared;

use tidal_lang_core::eval::definition::Definition;
use tidal_pattern::error::Advice;
use tidal_pattern::{chord, scale};

use super::{haskell, implementation, remembered, units};
use crate::row::Row;

/// A definition, and the hint that goes with its use.
type Old = (Shared<Definition>, Advice);

pub(super) const DROPPED: &[Row] = dropped::ROWS;
pub(super) const PERIODS: &[Row] = periods::ROWS;

pub(super) static FAMILIES: &[(&str, &[Row])] = &[
    ("Older spellings", dropped::ROWS),
    ("Older meanings", changed::ROWS),
];

/// A name that Tidal 1.10 does not have.
pub(crate) fn dropped(name: &str) -> Option<Old> {
    let Some((definition, instead)) = from_table(dropped::ROWS, name) else {
        return listed(name);
    };
    let name = name.to_owned();
    Some((definition, Advice::DroppedName { name, instead }))
}

/// What a name of Tidal 1.10 used to mean.
pub(crate) fn changed(name: &str) -> Option<Old> {
    // Before there were units, `S.sine` was `sine` like any other qualified name.
    if let Some(plain) = name.strip_prefix(units::PREFIX) {
        let advice = Advice::NotAUnit { name: plain.into() };
        return super::signature(name)
            .and(super::find(plain))
            .zip(Some(advice));
    }
    let (definition, instead) = from_table(changed::ROWS, name)?;
    let name = name.to_owned();
    Some((definition, Advice::OldMeaning { name, instead }))
}

/// What the layers of the old dialects are built on.
pub(crate) fn for_layers(name: &str) -> Option<Shared<Definition>> {
    [at_onset::ROWS, by_step::ROWS]
        .into_iter()
        .find_map(|table| Some(from_table(table, name)?.0))
}

/// The definition of a name, and its row's documentation.
fn from_table(table: &[Row], name: &str) -> Option<(Shared<Definition>, String)> {
    let row = table.iter().find(|row| row.names.contains(&name))?;
    let definition = remembered(&format!("old {name}"), || {
        Some((row.signature, implementation(&row.body)))
    })?;
    Some((definition, row.doc.trim_start().to_owned()))
}

/// The notes of `Scales.minor` or `Chords.major`, as a list.
pub(crate) fn listed(qualified: &str) -> Option<Old> {
    let (module, name) = qualified.rsplit_once('.')?;
    let (signature, notes, instead) = match module.rsplit('.').next()? {
        "Scales" => (
            "Fractional a => [a]",
            format!("{:?}", scale::named(name)?),
            format!("scale \"{name}\""),
        ),
        "Chords" => (
            "Num a => [a]",
            format!("{:?}", chord::named(name)?),
            format!("\"c'{name}\""),
        ),
        _ => return None,
    };
    let definition = remembered(&format!("old {signature} {name}"), || {
        Some((signature, haskell(notes)))
    })?;
    Some((
        definition,
        Advice::NotesAsList {
            name: name.to_owned(),
            instead,
        },
    ))
}
