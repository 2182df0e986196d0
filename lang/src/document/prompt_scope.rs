//! What is in scope before a text's first statement, besides the library.

use std::collections::BTreeMap;
use std::sync::Arc as Shared;

use rustc_hash::{FxHashMap, FxHashSet};
use tidal_action::{Diagnostic, Dialect, Origin, Source};
use tidal_lang_core::check;
use tidal_lang_core::eval::definition::Definition;
use tidal_lang_core::eval::value::internal_error;
use tidal_lang_core::scope::{Library, Scope};
use tidal_lang_core::types::Scheme;
use tidal_lang_library::Builtins;
use tidal_lang_library::dialect::DialectScope;
use tidal_lang_library::old_spellings;
use tidal_lang_syntax::ast::{Clause, DEFAULTS, Decl, Name, keyed_type};
use tidal_lang_syntax::statement::Statement;
use tidal_lang_syntax::{free_names, statement};
use tidal_pattern::{ArcStr, Result};

use super::Document;

/// What earlier texts at the same prompt have left.
#[derive(Clone, Default)]
pub(crate) struct PromptScope {
    pub definitions: FxHashMap<ArcStr, Shared<Definition>>,
    /// The names whose definitions come from private texts, and are not to be suggested.
    private: FxHashSet<ArcStr>,
    /// The last part of the name of each module that is imported unqualified.
    pub imports: Vec<ArcStr>,
    /// The same part of the name of each module that is imported under another, by that other.
    pub aliases: BTreeMap<ArcStr, ArcStr>,
}

impl PromptScope {
    pub(crate) fn extend(&mut self, later: Self) {
        (self.private).retain(|name| !later.definitions.contains_key(name));
        self.private.extend(later.private);
        self.definitions.extend(later.definitions);
        self.imports = later.imports;
        self.aliases = later.aliases;
        self.imports.sort();
        self.imports.dedup();
    }

    /// These definitions, and behind them those of a dialect.
    pub(crate) fn over(&self, dialect: Dialect) -> impl Scope {
        PromptOverDialect(self, DialectScope(dialect))
    }

    /// The most general type of the expression that is the whole of `source`.
    pub(crate) fn scheme_of(&self, source: &Source) -> Result<Scheme, Diagnostic> {
        let span = source.span(0..source.text().len());
        let scheme = statement::expression(source).and_then(|expr| {
            let words: Vec<_> = free_names::of_expr(&expr).into_iter().collect();
            let text = "the expression".into();
            let clauses = vec![Clause::plain(Vec::new(), expr)];
            let decls = [Decl::Function(Name { text, span }, clauses)];
            let check = |scope: &dyn Scope| check::definitions(&decls, span, source, scope);
            let (defined, _) =
                old_spellings::check(&self.over(source.dialect()), &words, &self.imports, check)?;
            let (_, definition) = defined.first().ok_or_else(internal_error)?;
            Ok(definition.scheme.clone())
        });
        scheme.map_err(|error| Origin::new(source, span).explain(&error))
    }
}

struct PromptOverDialect<'a>(&'a PromptScope, DialectScope);

impl Scope for PromptOverDialect<'_> {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        match self.0.definitions.get(name) {
            Some(own) => Ok(Some(own.clone())),
            None => self.1.find(name),
        }
    }

    fn names(&self) -> Vec<String> {
        let mut own: Vec<String> = (self.0.definitions.keys())
            .filter(|name| !self.0.private.contains(*name))
            .map(ArcStr::to_string)
            .collect();
        own.sort();
        own.extend(self.1.names());
        own
    }

    fn library(&self) -> &'static dyn Library {
        &Builtins
    }
}

impl Document {
    /// What the statements at these positions leave for a later text.
    pub(crate) fn into_prompt_scope(self, positions: &[usize]) -> PromptScope {
        let defined = positions.iter().filter_map(|&at| self.definitions(at).ok());
        // Any other name with a space in it is the checker's own.
        let is_kept =
            |name: &str| name == DEFAULTS || !keyed_type(name).unwrap_or(name).contains(' ');
        let named =
            (defined.flat_map(|defined| defined.to_vec())).filter(|(name, _)| is_kept(name));
        let statements = positions.iter().map(|&at| &self.statements[at]);
        let private = statements.filter(|statement| statement.source.is_private());
        PromptScope {
            definitions: named.collect(),
            private: private.flat_map(Statement::defined_names).collect(),
            imports: self.imports,
            aliases: self.aliases,
        }
    }
}
