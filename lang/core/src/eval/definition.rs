//! A name's type and implementation, once they have been checked.

use std::mem;
use std::sync::{Arc as Shared, OnceLock};

use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::Result;

use super::function::Native;
use super::record::NOTHING;
use super::value::{Constructor, Value};
use super::{Bindings, Thunk};
use crate::limits::with_stack;
use crate::types::{Scheme, Type};

/// A checked definition, the library's or the user's.
pub struct Definition {
    /// Its type.
    pub scheme: Scheme,
    /// How tightly it binds as an operator.
    pub fixity: Fixity,
    /// Where its value comes from.
    pub implementation: Implementation,
    /// Whether it is a function such as `lpfbus`, or its statement names one, however indirectly.
    pub names_a_bus: bool,
}

/// Where the value of a [`Definition`] comes from.
pub enum Implementation {
    /// A function written in Rust.
    Native(Native),
    /// A constructor of one of the library's data types.
    Constructor(&'static Constructor),
    /// Library code in the language itself.
    Haskell(Deferred),
    /// One of the definitions of a group.
    Member(Shared<Bindings>, usize),
    /// What an action gave.
    Value(Thunk),
}

/// Code that is checked when it is first used.
pub struct Deferred {
    code: String,
    compile: fn(&str, &Scheme) -> Result<Bindings>,
    checked: OnceLock<Bindings>,
}

impl Deferred {
    /// `compile` will be given the code and the type that its definition declares.
    pub fn new(code: String, compile: fn(&str, &Scheme) -> Result<Bindings>) -> Self {
        let checked = OnceLock::new();
        Self {
            code,
            compile,
            checked,
        }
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

    /// Its value when its type variables stand for `types`.
    pub fn value(&self, types: Shared<[Type]>) -> Result<Value> {
        match &self.implementation {
            Implementation::Native(native) => native.value(types),
            Implementation::Constructor(constructor) => constructor.function(),
            Implementation::Member(bindings, index) => bindings.member(*index, types).value(),
            Implementation::Value(thunk) => thunk.value(),
            Implementation::Haskell(Deferred {
                code,
                compile,
                checked,
            }) => {
                let bindings = match checked.get() {
                    Some(bindings) => bindings,
                    None => {
                        let bindings = compile(code, &self.scheme)?;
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
        let held = mem::replace(
            &mut self.implementation,
            Implementation::Constructor(&NOTHING),
        );
        with_stack(|| drop(held));
    }
}
