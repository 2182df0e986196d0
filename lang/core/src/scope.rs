//! What names mean outside the statement that is being checked.

use std::sync::Arc as Shared;

use tidal_pattern::Result;

use crate::eval::definition::Definition;
use crate::eval::value::Constructor;

/// The built-in names. Syntax such as `do` and records uses them, whatever the user has defined.
pub trait Library: Sync {
    /// What `name` means.
    fn find(&self, name: &str) -> Option<Shared<Definition>>;

    /// Every name, for suggestions.
    fn names(&self) -> Vec<String>;

    /// The constructor of the record that has this field.
    fn constructor_with_field(&self, field: &str) -> Option<&'static Constructor>;
}

/// The names that a statement can see.
pub trait Scope {
    /// What `name` means. It is an error if its only definition is faulty.
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>>;

    /// Every name, for suggestions.
    fn names(&self) -> Vec<String>;

    /// The library that lies behind all of its names.
    fn library(&self) -> &'static dyn Library;

    /// This scope without its old spellings, if it has any. It is for words that may not be meant as
    /// names at all.
    fn strict(&self) -> Option<&dyn Scope> {
        None
    }

    /// Whether [`find`](Self::find) has given a definition that [names a bus](Definition::names_a_bus).
    fn has_named_a_bus(&self) -> bool {
        false
    }

    /// A file that is not in scope, but defines `name`.
    fn file_defining(&self, _name: &str) -> Option<Elsewhere> {
        None
    }
}

/// A file that is not in scope.
#[derive(Clone)]
pub struct Elsewhere {
    /// Its name, as `:script` would have it.
    pub file: String,
    /// The setting that would load it, and where to write that.
    pub setting: Option<String>,
}

/// The known name that `name` is most likely a misspelling of.
pub fn nearest_name<'a>(name: &str, known: &'a [String]) -> Option<&'a str> {
    let length = name.chars().count();
    let (typed, allowed) = (
        name.to_lowercase(),
        length.div_ceil(3).min(length.saturating_sub(1)),
    );
    let near = known
        .iter()
        .filter(|other| other.len().abs_diff(name.len()) <= allowed && !other.contains(' '));
    let ranked = near.map(|other| {
        let other_start = other.chars().next() != name.chars().next();
        (
            (
                strsim::osa_distance(&typed, &other.to_lowercase()),
                other_start,
            ),
            other.as_str(),
        )
    });
    ranked
        .filter(|((distance, _), _)| *distance <= allowed)
        .min_by_key(|(rank, _)| *rank)
        .map(|(_, other)| other)
}
