//! A name's type and implementation, once they have been checked.

use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc as Shared, OnceLock};

use rustc_hash::FxHashMap;
use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Error, Result, budget, memory};

use super::function::{Call, Native, unary};
use super::record::NOTHING;
use super::value::{Constructor, Value, internal_error};
use super::{Bindings, Thunk};
use crate::limits::with_stack;
use crate::types::data::{DataType, Variant};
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
    /// A constructor of a type that a piece has declared.
    Variant(Shared<Variant>),
    /// The function that gives this field of such a type.
    Field(Shared<DataType>, ArcStr),
    /// A type and no value: the scheme says what it stands for.
    Type,
    /// Library code in the language itself.
    Haskell(Deferred),
    /// One of the definitions of a group.
    Member(Shared<Bindings>, usize),
    /// What an action gave.
    Value(Thunk),
}

impl Definition {
    /// Whether it is handed a type for every parameter, and not only for those with a class.
    pub(crate) fn takes_all_types(&self) -> bool {
        matches!(self.implementation, Implementation::Native(_))
    }

    /// Its code, if it is the library's and some that it can reach has yet to be checked.
    pub(crate) fn unready(&self) -> Option<&Deferred> {
        match &self.implementation {
            Implementation::Haskell(code) if !code.is_ready.load(Ordering::Acquire) => Some(code),
            _ => None,
        }
    }

    /// Whether it is library code that has not been checked yet.
    pub fn is_unchecked(&self) -> bool {
        (self.unready()).is_some_and(|deferred| deferred.compiled.get().is_none())
    }

    /// Its value when its type variables stand for `types`.
    pub fn value(&self, types: Shared<[Type]>) -> Result<Value> {
        match &self.implementation {
            Implementation::Native(native) => native.value(types),
            Implementation::Constructor(constructor) => constructor.function(),
            Implementation::Variant(variant) => {
                let (arity, variant) = (variant.shape().fields.len(), variant.clone());
                let make =
                    move |call: &Call| Ok(Value::Variant(variant.clone(), call.arguments.into()));
                Native::new(arity, make).value(types)
            }
            Implementation::Field(_, field) => {
                let field = field.clone();
                Ok(unary(move |record| select(&field, record.force()?)))
            }
            Implementation::Type => Err(internal_error()),
            Implementation::Member(bindings, index) => bindings.member(*index, types).value(),
            Implementation::Value(thunk) => thunk.value(),
            Implementation::Haskell(deferred) => {
                let bindings = &deferred.compiled(&self.scheme)?.bindings;
                bindings.member(0, types).value()
            }
        }
    }
}

fn select(field: &str, record: &Value) -> Result<Value> {
    let Value::Variant(variant, fields) = record else {
        return Err(internal_error());
    };
    let shape = variant.shape();
    let missing = || ValueError::NoSuchField {
        constructor: shape.name.to_string(),
        field: field.to_owned(),
    };
    fields[shape.position(field).ok_or_else(|| Error::of(missing()))?].value()
}

/// Library code, which is checked when a statement that can reach it is.
pub struct Deferred {
    code: String,
    compile: Compile,
    compiled: OnceLock<Compiled>,
    /// Whether all that it can reach has been checked too.
    is_ready: AtomicBool,
}

type Compile = fn(&str, &Scheme) -> Result<Compiled>;

/// Library code that has been checked.
pub struct Compiled {
    pub(crate) bindings: Bindings,
    /// The library code that it names, and that was not ready then.
    pub(crate) uses: Vec<Shared<Definition>>,
}

impl Deferred {
    /// `compile` will be given the code and the type that its definition declares.
    pub fn new(code: String, compile: Compile) -> Self {
        Self {
            code,
            compile,
            compiled: OnceLock::new(),
            is_ready: AtomicBool::new(false),
        }
    }

    /// The result serves the whole process, so no one piece pays for it in steps or memory.
    fn compiled(&self, scheme: &Scheme) -> Result<&Compiled> {
        if let Some(compiled) = self.compiled.get() {
            return Ok(compiled);
        }
        let _uncharged = memory::enter(None);
        let compiled = budget::apart(|| (self.compile)(&self.code, scheme))?;
        Ok(self.compiled.get_or_init(|| compiled))
    }
}

/// Checks all the library code that these definitions can reach, so that no query has to.
pub(crate) fn make_ready(mut waiting: Vec<Shared<Definition>>) -> Result {
    let mut reached = FxHashMap::default();
    while let Some(definition) = waiting.pop() {
        if let Some(deferred) = definition.unready()
            && (reached.insert(Shared::as_ptr(&definition), definition.clone())).is_none()
        {
            waiting.extend_from_slice(&deferred.compiled(&definition.scheme)?.uses);
        }
    }
    for deferred in reached.values().filter_map(|it| it.unready()) {
        deferred.is_ready.store(true, Ordering::Release);
    }
    Ok(())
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
