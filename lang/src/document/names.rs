//! Which definition a name means at each place in a file.

use std::collections::BTreeSet;
use std::sync::Arc as Shared;

use tidal_lang_core::eval::definition::Definition;
use tidal_lang_core::scope::{Elsewhere, Library, Scope};
use tidal_lang_core::types::signature;
use tidal_lang_library::{self as library, Builtins, ranks_last};
use tidal_lang_syntax::ast::{DEFAULTS, keyed_type};
use tidal_pattern::error::NameError;
use tidal_pattern::{ArcStr, Error, Result};

use super::{Document, Reading};
use crate::limits::{MAX_FAULTY_DEFINITIONS, MAX_SUGGESTIONS};

/// Where a name leads from some statement.
pub(super) struct Resolution {
    pub found: Option<Shared<Definition>>,
    /// The statements that were tried. All but the last are faulty.
    pub tried: Vec<usize>,
}

impl Document {
    /// A name means its nearest definition above, else the library's, else the first below; but see [`Reading`].
    pub(super) fn resolve(&self, name: &str, position: usize) -> Resolution {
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
        let outside =
            || (self.by_alias(name)).or_else(|| self.outside(position).find(name).ok()?);
        let mut below =
            (rest.iter().filter(|&&definer| definer != position)).take(MAX_FAULTY_DEFINITIONS);
        let nearest = (above.iter().rev().take(MAX_FAULTY_DEFINITIONS)).find_map(&mut defined_by);
        let found = nearest.or_else(|| match self.reading {
            Reading::Piece if only_looks_up(name) => outside(),
            Reading::Piece => match outside() {
                Some(found) if rest.is_empty() || !ranks_last(name, &found) => Some(found),
                last => below.find_map(&mut defined_by).or(last),
            },
            Reading::Prompt => outside(),
            Reading::Module => below.find_map(&mut defined_by).or_else(outside),
        });
        Resolution { found, tried }
    }

    /// What `S.size` means after `import qualified Data.Set as S`.
    fn by_alias(&self, name: &str) -> Option<Shared<Definition>> {
        let (alias, plain) = name.split_once('.')?;
        let module = self.aliases.get(alias)?;
        // Where that module has no such name of its own, the alias may still start a unit's.
        let qualified = format!("{module}.{plain}");
        let found = library::find(&qualified)?;
        let is_plain = library::find(plain).is_some_and(|it| Shared::ptr_eq(&it, &found));
        (!is_plain || library::signature(name).is_none()).then_some(found)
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
        let defaults = ArcStr::from(DEFAULTS);
        let own = names
            .iter()
            .chain([&defaults])
            .filter(|name| self.definers.contains_key(*name));
        own.flat_map(|name| self.resolve(name, user).tried)
            .chain(self.instances(user).take(1))
            .collect()
    }
}

/// Whether no definition below can be meant: for the defaults, or a type that the library has.
fn only_looks_up(name: &str) -> bool {
    name == DEFAULTS || keyed_type(name).is_some_and(signature::is_built_in)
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
            (Some(found), nearest) => {
                if let Some(&faulty) = nearest.filter(|&&it| self.document.is_faulty_definition(it))
                {
                    self.document.note_stand_in(name, faulty, self.position);
                }
                return Ok(Some(found));
            }
            (None, None) => return self.document.outside(self.position).find(name),
            (None, Some(&faulty)) => faulty,
        };
        let statement = &self.document.statements[faulty];
        let is_elsewhere = !(statement.source).holds(self.document.statements[self.position].span);
        let error = Error::of(NameError::FaultyDefinition {
            name: keyed_type(name).unwrap_or(name).to_owned(),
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
