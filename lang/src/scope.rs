//! What names mean outside the statement that is being checked.

use std::mem;
use std::sync::{Arc as Shared, OnceLock};

use tidal_pattern::Result;

use crate::eval::function::Native;
use crate::eval::value::{Constructor, Value};
use crate::eval::{Bindings, Thunk};
use crate::library;
use crate::limits::with_stack;
use crate::syntax::fixity::Fixity;
use crate::types::{Scheme, Type};

/// The names that a statement can see.
pub(crate) trait Scope {
    /// What `name` means. It is an error if its only definition is faulty.
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>>;

    /// Every name, for suggestions.
    fn names(&self) -> Vec<String>;

    /// The same without the old spellings, if it has any, for words that may not be names at all.
    fn strict(&self) -> Option<&dyn Scope> {
        None
    }

    /// A file that is not in scope, but defines `name`.
    fn file_defining(&self, _name: &str) -> Option<String> {
        None
    }
}

/// A checked definition, the library's or the user's.
pub(crate) struct Definition {
    pub scheme: Scheme,
    pub fixity: Fixity,
    pub implementation: Implementation,
}

pub(crate) enum Implementation {
    Native(Native),
    Constructor(&'static Constructor),
    /// Library code in the language itself, checked when first used.
    Haskell(String, OnceLock<Bindings>),
    /// One of the definitions of a group.
    Member(Shared<Bindings>, usize),
    /// What an action gave.
    Value(Thunk),
}

impl Implementation {
    pub(crate) fn haskell(code: impl Into<String>) -> Self {
        Self::Haskell(code.into(), OnceLock::new())
    }
}

impl Definition {
    /// Whether it is handed a type for every parameter, and not only for those with a class.
    pub(crate) fn takes_all_types(&self) -> bool {
        matches!(self.implementation, Implementation::Native(_))
    }

    pub(crate) fn constructor(&self) -> Option<&'static Constructor> {
        if let Implementation::Constructor(constructor) = self.implementation {
            Some(constructor)
        } else {
            None
        }
    }

    pub(crate) fn value(&self, types: Shared<[Type]>) -> Result<Value> {
        match &self.implementation {
            Implementation::Native(native) => native.value(types),
            Implementation::Constructor(constructor) => constructor.function(),
            Implementation::Member(bindings, index) => bindings.member(*index, types).value(),
            Implementation::Value(thunk) => thunk.value(),
            Implementation::Haskell(code, checked) => {
                let bindings = match checked.get() {
                    Some(bindings) => bindings,
                    None => {
                        let bindings = library::compile(code, &self.scheme)?;
                        checked.get_or_init(|| bindings)
                    }
                };
                bindings.member(0, types).value()
            }
        }
    }
}

impl Drop for Definition {
    /// Each definition holds those that it uses, so a file can make a long chain of them.
    fn drop(&mut self) {
        let held = mem::replace(&mut self.implementation, Implementation::haskell(""));
        with_stack(|| drop(held));
    }
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest_name<'a>(name: &str, known: &'a [String]) -> Option<&'a str> {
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
