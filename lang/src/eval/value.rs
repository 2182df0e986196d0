//! What expressions evaluate to.

use std::any::Any;
use std::sync::Arc as Shared;

use tidal_pattern::{ArcStr, Colour, ControlMap, Error, Pattern, Result, Time};

use super::Thunk;
use super::convert::Item;
use super::function::{Function, Native};
use super::io::Io;

/// A note is a `Double` here and a stream's name is `Text`; only their types tell them apart.
#[derive(Clone)]
pub(crate) enum Value {
    /// A whole number of any size.
    Int(Time),
    Double(f64),
    Rational(Time),
    Bool(bool),
    Char(char),
    Colour(Colour),
    /// A list of characters, packed.
    Text(ArcStr),
    Nil,
    Cons(Thunk, Thunk),
    Tuple(Shared<[Thunk]>),
    Data(&'static Constructor, Shared<[Thunk]>),
    Function(Shared<Function>),
    Pattern(AnyPattern),
    Controls(ControlMap),
    Io(Io),
}

/// One way to make a value of one of the library's data types.
pub(crate) struct Constructor {
    pub name: &'static str,
    /// Its place among those of its type, which orders them.
    pub rank: u8,
    /// A name for each field; empty ones if it is no record.
    pub fields: &'static [&'static str],
}

impl Constructor {
    pub(crate) fn make<const N: usize>(&'static self, fields: [Value; N]) -> Value {
        Value::Data(self, fields.map(Thunk::from).into())
    }

    pub(crate) fn function(&'static self) -> Result<Value> {
        Native::new(self.fields.len(), move |call| {
            Ok(Value::Data(self, call.arguments.into()))
        })
        .value(Shared::default())
    }
}

impl Value {
    pub(crate) fn unit() -> Self {
        Self::Tuple(Shared::default())
    }

    /// The parts of a tuple or of a constructor's value.
    pub(crate) fn fields(&self) -> &[Thunk] {
        match self {
            Self::Tuple(fields) | Self::Data(_, fields) => fields,
            _ => &[],
        }
    }

    pub(crate) fn is_made_by(&self, constructor: &Constructor) -> bool {
        matches!(self, Self::Data(own, _) if own.name == constructor.name)
    }
}

/// For what type checking rules out.
#[cold]
pub(crate) fn internal_error() -> Error {
    Error::new("a value here is not of a kind that this function can use")
}

/// A pattern that keeps the Rust type that it was made with. So from `speed "1 2"` to the scheduler
/// it never holds a [`Value`], unless some function on the way needs it to.
#[derive(Clone)]
pub(crate) struct AnyPattern(Shared<dyn Erased>);

trait Erased: Any + Send + Sync {
    fn values(&self) -> Pattern<Value>;
    fn delta_context(&self, columns: i32, lines: i32) -> AnyPattern;
}

impl<T: Item> Erased for Pattern<T> {
    fn values(&self) -> Pattern<Value> {
        self.map(T::into_value)
    }

    fn delta_context(&self, columns: i32, lines: i32) -> AnyPattern {
        AnyPattern::new(Pattern::delta_context(self, columns, lines))
    }
}

impl AnyPattern {
    pub(crate) fn new<T: Item>(pattern: Pattern<T>) -> Self {
        Self(Shared::new(pattern))
    }

    /// The pattern, if it holds `T` as it is.
    pub(crate) fn exactly<T: Item>(&self) -> Option<&Pattern<T>> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    pub(crate) fn values(&self) -> Pattern<Value> {
        self.exactly().cloned().unwrap_or_else(|| self.0.values())
    }

    pub(crate) fn delta_context(&self, columns: i32, lines: i32) -> Self {
        self.0.delta_context(columns, lines)
    }

    pub(crate) fn of<T: Item>(&self) -> Pattern<T> {
        self.exactly()
            .cloned()
            .unwrap_or_else(|| self.values().try_map(T::from_value))
    }
}
