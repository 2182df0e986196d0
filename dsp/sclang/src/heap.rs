//! Owns the trees and the values of one load. All are freed together, however they point to each other.

use std::cell::{Cell, RefCell};

use tidal_action::Source;
use tidal_pattern::Error;
use typed_arena::Arena;

use crate::dirt::GlobalEffect;
use crate::library::Envelope;
use crate::machine::Scope;
use crate::syntax::{Expr, Function, Message, Parameter, Parameters};
use crate::value::{Channel, Optional, Value};

#[derive(Default)]
pub(crate) struct Heap<'a> {
    pub(crate) sources: Arena<Source>,
    pub(crate) exprs: Arena<Expr<'a>>,
    pub(crate) messages: Arena<Message<'a>>,
    pub(crate) functions: Arena<Function<'a>>,
    pub(crate) parameters: Arena<Parameter<'a>>,
    pub(crate) unpackings: Arena<Parameters<'a>>,
    pub(crate) names: Arena<&'a str>,
    pub(crate) errors: Arena<Error>,
    pub(crate) texts: Arena<u8>,
    pub(crate) values: Arena<Value<'a>>,
    pub(crate) arrays: Arena<RefCell<Vec<Value<'a>>>>,
    pub(crate) dictionaries: Arena<RefCell<Vec<(Value<'a>, Value<'a>)>>>,
    pub(crate) scopes: Arena<Scope<'a>>,
    pub(crate) channels: Arena<Channel>,
    pub(crate) optionals: Arena<Optional>,
    pub(crate) envelopes: Arena<Cell<Envelope<'a>>>,
    pub(crate) effects: Arena<GlobalEffect<'a>>,
}
