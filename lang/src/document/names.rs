//! Which definition a name means at each place in a file.

use std::collections::BTreeSet;
use std::sync::Arc as Shared;

use tidal_lang_core::eval::definition::Definition;
use tidal_lang_core::scope::{Elsewhere, Library, Scope};
use tidal_lang_library::{Builtins, ranks_last};
use tidal_pattern::error::NameError;
use tidal_pattern::{Error, Result};

use super::{Document, Reading};
use crate::limits::{MAX_FAULTY_DEFINITIONS, MAX_SUGGESTIONS};

/// Where a name leads from some statement.
struct Resolution {
    found: Option<Shared<Definition>>,
    /// The statements that were tried. All but the last are faulty.
    tried: Vec<usize>,
}

impl Document {
    /// A name means its nearest definition above, else the library's, else the first below; but see [`Reading`].
    fn resolve(&self, name: &str, position: usize) -> Resolution {
        let definers = self.definers.get(name).map_or(&[][..], Vec::as_slice);
        let (above, rest) =
            definers.split_at(definers.partition_point(|&definer| definer < position));
        let mut tried = Vec::new();
        let mut defined_by = |&definer: &usize| {
            tried.push(definer);
            let defined = self.definitions(definer).ok()?;
            defined
                .iter()
                .find(|(own, _)| own == name)
                .map(|(_, definition)| definition.clone())
        };
        let outside = || self.outside(position).find(name).ok().flatten();
        let mut below =
            (rest.iter().filter(|&&definer| definer != position)).take(MAX_FAULTY_DEFINITIONS);
        let nearest = (above.iter().rev().take(MAX_FAULTY_DEFINITIONS)).find_map(&mut defined_by);
        let found = nearest.or_else(|| match self.reading {
            Reading::Piece => match outside() {
                Some(found) if rest.is_empty() || !ranks_last(name, &found) => Some(found),
                last => below.find_map(&mut defined_by).or(last),
            },
            Reading::Prompt => outside(),
            Reading::Module => below.find_map(&mut defined_by).or_else(outside),
        });
        Resolution { found, tried }
    }

    /// The definition that a name means at a statement, if one works.
    pub(super) fn meaning_of(&self, name: &str, position: usize) -> Option<Shared<Definition>> {
        self.resolve(name, position).found
    }

    /// What a statement sees besides the definitions of its file.
    fn outside(&self, position: usize) -> impl Scope {
        (self.prompt_scope).over(self.statements[position].source.dialect())
    }

    /// The statements that were tried for the names in this one.
    pub(super) fn used_by(&self, user: usize) -> BTreeSet<usize> {
        let names = self.statements[user].free_names();
        let own = names
            .iter()
            .filter(|name| self.definers.contains_key(*name));
        own.flat_map(|name| self.resolve(name, user).tried)
            .chain(self.instances(user).take(1))
            .collect()
    }
}

/// The names as one statement sees them.
pub(super) struct StatementScope<'a> {
    pub document: &'a Document,
    pub position: usize,
}

impl Scope for StatementScope<'_> {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        let Resolution { found, tried } = self.document.resolve(name, self.position);
        if found.as_ref().is_some_and(|found| found.names_a_bus) {
            self.document
                .naming_a_bus
                .borrow_mut()
                .insert(self.position);
        }
        let faulty = match (found, tried.first()) {
            (Some(found), _) => return Ok(Some(found)),
            (None, None) => return self.document.outside(self.position).find(name),
            (None, Some(&faulty)) => faulty,
        };
        let statement = &self.document.statements[faulty];
        let is_elsewhere = !(statement.source).holds(self.document.statements[self.position].span);
        let error = Error::of(NameError::FaultyDefinition {
            name: name.to_owned(),
            line: self.document.origin(faulty).line(),
            file: is_elsewhere.then(|| statement.source.name().to_owned()),
        });
        // The faults of a boot file are not reported by themselves.
        match self.document.definitions(faulty) {
            Err(cause) if self.document.is_boot(faulty) => {
                let cause = self.document.origin(faulty).explain(&cause);
                Err(error.with_hint(format!("There, {}", cause.message())))
            }
            _ => Err(error),
        }
    }

    fn names(&self) -> Vec<String> {
        let sought = &self.document.suggestions;
        if sought.replace(sought.get() + 1) >= MAX_SUGGESTIONS {
            return Vec::new();
        }
        let is_public = |&definer: &usize| !self.document.statements[definer].source.is_private();
        let mut own: Vec<String> = (self.document.definers.iter())
            .filter(|(_, definers)| definers.iter().any(is_public))
            .map(|(name, _)| name.to_string())
            .collect();
        own.sort();
        own.extend(self.document.outside(self.position).names());
        own
    }

    fn library(&self) -> &'static dyn Library {
        &Builtins
    }

    fn has_named_a_bus(&self) -> bool {
        self.document.names_a_bus(self.position)
    }

    fn file_defining(&self, name: &str) -> Option<Elsewhere> {
        if self.document.is_boot(self.position) {
            None
        } else {
            self.document.inclusions.neighbour_defining(name)
        }
    }
}
