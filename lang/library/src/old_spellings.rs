//! Reads code that was written for older versions of Tidal, where that can mean only one thing.
//!
//! A name that Tidal has dropped is tried last of all. A name whose meaning has changed gets its
//! old one only in a statement that does not work with the new.

use std::cell::RefCell;
use std::sync::Arc as Shared;

use tidal_lang_core::check::undefined::is_undefined;
use tidal_lang_core::eval::definition::Definition;
use tidal_lang_core::scope::{Elsewhere, Library, Scope};
use tidal_pattern::error::Advice;
use tidal_pattern::{ArcStr, Result};

use crate::Role;
use crate::dialect::{self, DialectScope};
use crate::rows::{self, older};

/// An old spelling, and advice on it.
type Spelling = (ArcStr, Advice);

/// Runs `check` on a statement with these `words`, in a file with these unqualified `imports`.
pub fn check<T>(
    scope: &dyn Scope,
    words: &[ArcStr],
    imports: &[ArcStr],
    check: impl Fn(&dyn Scope) -> Result<T>,
) -> Result<(T, Vec<Spelling>)> {
    let attempt = |reverted: &[&ArcStr]| {
        let scope = WithOldSpellings {
            scope,
            imports,
            reverted,
            met: RefCell::default(),
        };
        check(&scope).map(|checked| (checked, scope.met.into_inner()))
    };
    // `cps 1` by itself is a valid pattern today, but one that does nothing.
    if let Some(cps) = words.first().filter(|first| *first == "cps")
        && let Ok(tempo) = attempt(&[cps])
    {
        return Ok(tempo);
    }
    attempt(&[]).or_else(|error| {
        let mut changed: Vec<&ArcStr> = words
            .iter()
            .filter(|word| older::changed(word).is_some())
            .collect();
        changed.sort();
        changed.dedup();
        let singly = changed.chunks(1).filter(|_| changed.len() > 1);
        let choices = [&changed[..]]
            .into_iter()
            .filter(|all| !all.is_empty())
            .chain(singly);
        let mut furthest = error;
        for choice in choices {
            match attempt(choice) {
                Ok(checked) => return Ok(checked),
                // An unknown name is a fault whichever version was meant.
                Err(other) if is_undefined(&other) => furthest = other,
                Err(_) => {}
            }
        }
        Err(furthest)
    })
}

/// A name that only an old dialect has, which therefore clashes with nothing.
fn of_dialect(name: &str) -> Option<(Shared<Definition>, Advice)> {
    let dialect = dialect::that_had(name)?;
    let advice = Advice::NameOfDialect {
        name: name.to_owned(),
        dialect: dialect.to_string(),
    };
    Some((DialectScope(dialect).find(name).ok()??, advice))
}

struct WithOldSpellings<'a> {
    scope: &'a dyn Scope,
    imports: &'a [ArcStr],
    /// The names that have their old meaning.
    reverted: &'a [&'a ArcStr],
    met: RefCell<Vec<Spelling>>,
}

impl Scope for WithOldSpellings<'_> {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        let today = self.scope.find(name);
        let is_library = |found| rows::find(name).is_some_and(|own| Shared::ptr_eq(&own, found));
        // A boot file spells out `solo` and the like for its own stream, and means no other thing by them.
        let is_restated = || rows::roles(name).contains(&Role::Statement);
        let old = match &today {
            Ok(Some(found))
                if self.reverted.iter().any(|each| *each == name)
                    && (is_library(found) || is_restated()) =>
            {
                older::changed(name)
            }
            // `Chords.major` is not `Scales.major`, nor whatever `major` may be.
            Ok(Some(_)) => older::listed(name),
            _ => older::dropped(name)
                .or_else(|| {
                    self.imports
                        .iter()
                        .find_map(|module| older::listed(&format!("{module}.{name}")))
                })
                .or_else(|| of_dialect(name).filter(|_| today.is_ok())),
        };
        let Some((definition, advice)) = old else {
            return today;
        };
        self.met.borrow_mut().push((name.into(), advice));
        Ok(Some(definition))
    }

    fn names(&self) -> Vec<String> {
        self.scope.names()
    }

    fn library(&self) -> &'static dyn Library {
        self.scope.library()
    }

    fn strict(&self) -> Option<&dyn Scope> {
        Some(self.scope)
    }

    fn has_named_a_bus(&self) -> bool {
        self.scope.has_named_a_bus()
    }

    fn file_defining(&self, name: &str) -> Option<Elsewhere> {
        self.scope.file_defining(name)
    }
}
