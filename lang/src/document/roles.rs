//! What a statement seems to act on, for when it cannot be run.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::Arc as Shared;

use tidal_lang_core::types::Named;
use tidal_lang_core::types::wording::arity;
use tidal_lang_library::{self as library, Role};
use tidal_lang_syntax::statement::StatementForm;
use tidal_pattern::ArcStr;

use super::Document;

/// The actions that a statement names.
#[derive(Default)]
pub(crate) struct Subjects {
    /// Each is a name such as `d1` or `hush`, or one such as `p` with the word after it.
    pub named: BTreeSet<Vec<ArcStr>>,
    /// Whether the statement's first word is among them.
    pub is_first: bool,
}

impl Document {
    /// Goes by what each word means at this place, so a parameter called `p` is no action, and a
    /// function of the user's that gives an action is one.
    pub(crate) fn subjects(&self, position: usize) -> Subjects {
        let statement = &self.statements[position];
        let free = LazyCell::new(|| statement.free_names());
        let is_free =
            |word| matches!(statement.form, StatementForm::Broken(_)) || free.contains(word);
        let mut subjects = Subjects::default();
        for (at, word) in statement.words.iter().enumerate() {
            let roles = match self.definers.contains_key(word) {
                true if is_free(word) => self.roles_here(word, position),
                true => &[],
                false => library::roles(word),
            };
            if roles.contains(&Role::Statement) && is_free(word) {
                let last = at
                    + usize::from(
                        roles.contains(&Role::NamesStream) || roles.contains(&Role::Defines),
                    );
                (subjects.named).extend(statement.words.get(at..=last).map(<[_]>::to_vec));
                subjects.is_first |= at == 0;
            }
        }
        subjects
    }

    /// Whether a statement would define an instrument or an effect, by itself or by what it uses.
    pub(crate) fn defines_graphs(&self, position: usize) -> bool {
        let defines = |word: &ArcStr| {
            library::roles(word).contains(&Role::Defines) && !self.definers.contains_key(word)
        };
        let naming = self.naming_a_definer.get_or_init(|| {
            let has_word = |&at: &usize| self.statements[at].words.iter().any(defines);
            (0..self.statements.len()).filter(has_word).collect()
        });
        let form = &self.statements[position].form;
        !naming.is_empty()
            && matches!(form, StatementForm::Expr(_) | StatementForm::Broken(_))
            && (naming.contains(&position) || !naming.is_disjoint(&self.dependencies(position)))
    }

    /// The roles of a name that the file defines somewhere. The user's own come from its type.
    fn roles_here(&self, name: &str, position: usize) -> &'static [Role] {
        let is_own = |found: &_| library::find(name).is_none_or(|it| !Shared::ptr_eq(&it, found));
        let Some(own) = self.meaning_of(name, position).filter(is_own) else {
            return library::roles(name);
        };
        let (ty, arity) = (&own.scheme.body, arity(&own.scheme.body));
        let result = (0..arity).try_fold(ty, |ty, _| ty.item());
        match result.and_then(|ty| ty.name()) {
            // What comes before the pattern tells `play 1` from `play 2`.
            Some(Named::Io) if arity > 1 => &[Role::Statement, Role::NamesStream],
            Some(Named::Io) => &[Role::Statement],
            _ => &[],
        }
    }
}
