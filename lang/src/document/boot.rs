//! What a boot file does besides defining names: it starts streams, says which one `d1` means, and
//! defines instruments and effects.

use std::collections::BTreeSet;

use tidal_action::Action;
use tidal_action::slot::Timing;
use tidal_lang_core::eval::convert::FromValue;
use tidal_lang_core::eval::route::Route;
use tidal_lang_library::{self as library, Role};
use tidal_lang_syntax::ast::keyed_type;
use tidal_lang_syntax::statement::{Statement, StatementForm, TIDALLY};
use tidal_pattern::error::Advice;
use tidal_pattern::{ArcStr, Result};

use super::{Document, Effect, with_evaluation_budget};
use crate::limits::MAX_FAULTY_DEFINITIONS;

/// What a boot file's own `d1`, `hush` and so on are made of when they are only the usual ones.
const STOCK_WORDS: &[&str] = &[
    ".", "$", ">>", "|<", "cps", "mapM_", "orbit", "silence", "sound",
];

/// A boot file's definitions one by one, without those that only spell out the library's own stream
/// functions. One that leads to a `Stream` stays, since that may have other targets.
pub(super) fn own_statements(statements: Vec<Statement>) -> Vec<Statement> {
    let each = statements.into_iter().flat_map(|group| {
        if group.pieces.is_empty() {
            vec![group]
        } else {
            group.pieces
        }
    });
    let mut on_streams = BTreeSet::new();
    let is_own = |statement: &Statement| {
        let (defined, used) = (statement.defined_names(), statement.free_names());
        if used
            .iter()
            .any(|name| on_streams.contains(name) || has_role(name, Role::TakesRoute))
        {
            on_streams.extend(defined);
            return true;
        }
        let is_usual = |name: &ArcStr| {
            is_stock_statement(name)
                || keyed_type(name).is_some()
                || STOCK_WORDS.contains(&name.as_str())
        };
        defined.is_empty()
            || !defined.iter().all(|name| is_stock_statement(name))
            || !used.iter().all(is_usual)
    };
    each.filter(is_own).collect()
}

fn has_role(name: &str, role: Role) -> bool {
    library::roles(name).contains(&role)
}

/// Whether the library's meaning of `name` starts a statement.
pub(super) fn is_statement_word(name: &str) -> bool {
    has_role(name, Role::Statement)
}

/// The same, for the names that no piece can have taken for its own use before they came.
pub(super) fn is_stock_statement(name: &str) -> bool {
    is_statement_word(name) && !library::is_new(name)
}

/// Of a boot file's other statements, only those with such a word run.
fn starting_word(words: &[ArcStr]) -> Option<&ArcStr> {
    words.iter().find(|word| has_role(word, Role::Startup))
}

/// Those that count in a boot file. What is printed says which of the settings could not be met.
fn for_boot(mut actions: Vec<Action>) -> Vec<Action> {
    actions
        .retain(|action| Timing::of(action) == Timing::Boot || matches!(action, Action::Print(_)));
    actions
}

impl Document {
    /// Whether a statement is one of the boot file's that starts a stream and names it.
    pub(crate) fn starts_stream(&self, position: usize) -> bool {
        let Statement { form, words, .. } = &self.statements[position];
        matches!(form, StatementForm::Bind(..))
            && starting_word(words).is_some()
            && self.is_boot(position)
    }

    /// What a statement of a piece's boot file sets up.
    pub(super) fn boot_effect(&self, position: usize) -> Result<Effect> {
        if !self.defines_graphs(position) {
            return Ok(self.startup_effect(position));
        }
        Ok(match self.effect(position)? {
            Effect::Actions(actions) => Effect::Actions(for_boot(actions)),
            _ => Effect::Nothing,
        })
    }

    /// A fault in starting a stream is only worth a hint, since the piece plays without it.
    fn startup_effect(&self, position: usize) -> Effect {
        let Statement { form, words, .. } = &self.statements[position];
        let start = starting_word(words);
        let (Some(start), StatementForm::Bind(..) | StatementForm::Expr(_)) = (start, form) else {
            return Effect::Nothing;
        };
        match self.effect(position) {
            Ok(Effect::Actions(actions)) => return Effect::Actions(for_boot(actions)),
            Ok(_) => {}
            Err(error) => {
                let advice = Advice::BootStatementFailed {
                    cause: self.origin(position).explain(&error).kind().clone().into(),
                };
                let hint = self.origin(position).advise(start, advice);
                self.hints.borrow_mut().insert(hint.message().into(), hint);
            }
        }
        Effect::Nothing
    }

    /// Each `instance Tidally` above a statement, the nearest first.
    pub(super) fn instances(&self, position: usize) -> impl Iterator<Item = usize> {
        let all = self.definers.get(TIDALLY).into_iter().flatten().copied();
        all.rev()
            .filter(move |&instance| instance < position)
            .take(MAX_FAULTY_DEFINITIONS)
    }

    /// Whose streams the library's `d1`, `hush` and so on mean in a statement.
    pub(super) fn route(&self, position: usize) -> Result<Route> {
        let own = (self.instances(position)).find_map(|instance| self.definitions(instance).ok());
        let stream = (own.iter().flat_map(|defined| defined.iter()))
            .find_map(|(name, definition)| (name == TIDALLY).then_some(definition))
            .or_else(|| self.prompt_scope.definitions.get(TIDALLY));
        stream.map_or(Ok(Route(None)), |stream| {
            with_evaluation_budget(|| Route::from_value(stream.value(Default::default())?))
        })
    }
}
