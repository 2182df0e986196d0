//! Owns the trees and the values of one load. All are freed together, however they point to each other.

use std::cell::{Cell, RefCell};

use tidal_pattern::Error;
use typed_arena::Arena;

use crate::library::Envelope;
use crate::library::dirt::GlobalEffect;
use crate::machine::Scope;
use crate::syntax::Trees;
use crate::value::{Channel, Optional, Value};

#[derive(Default)]
pub(crate) struct Heap<'a> {
    pub(crate) trees: Trees<'a>,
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
