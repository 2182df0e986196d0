//! What expressions evaluate to.

use std::any::Any;
use std::sync::Arc as Shared;

use tidal_graph::Signal;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Colour, ControlMap, ControlValue, Error, Key, Pattern, Result, Time};

use super::Thunk;
use super::convert::Item;
use super::function::{Function, Native};
use super::io::Io;
use crate::types::data::Variant;

/// A value whose outermost constructor is known.
///
/// A note is a `Double` here and a stream's name is `Text`; only their types tell them apart.
#[derive(Clone)]
pub enum Value {
    /// A whole number of any size.
    Int(Time),
    /// A decimal number or a note.
    Double(f64),
    /// An exact fraction, such as a time.
    Rational(Time),
    /// `True` or `False`.
    Bool(bool),
    /// A character.
    Char(char),
    /// A colour.
    Colour(Colour),
    /// A list of characters, packed.
    Text(ArcStr),
    /// The empty list.
    Nil,
    /// The head and the tail of a list.
    Cons(Thunk, Thunk),
    /// A tuple, or with no parts `()`.
    Tuple(Shared<[Thunk]>),
    /// A constructor and its fields.
    Data(&'static Constructor, Shared<[Thunk]>),
    /// The same, for a type that a piece has declared.
    Variant(Shared<Variant>, Shared<[Thunk]>),
    /// A function, perhaps with some of its arguments.
    Function(Shared<Function>),
    /// A pattern of any type.
    Pattern(AnyPattern),
    /// One event's controls, or an empty map of any type.
    Controls(ControlMap),
    /// The sound of an instrument or an effect, or a part of one.
    Signal(Signal),
    /// An action.
    Io(Io),
}

/// One way to make a value of one of the library's data types.
pub struct Constructor {
    /// Its name in the language.
    pub name: &'static str,
    /// Its place among those of its type, which orders them.
    pub rank: u8,
    /// A name for each field; empty ones if it is no record.
    pub fields: &'static [&'static str],
}

impl Constructor {
    /// The value that it makes of these fields.
    pub fn make<const N: usize>(&'static self, fields: [Value; N]) -> Value {
        Value::Data(self, fields.map(Thunk::from).into())
    }

    /// The constructor as a function of its fields.
    pub fn function(&'static self) -> Result<Value> {
        Native::new(self.fields.len(), move |call| {
            Ok(Value::Data(self, call.arguments.into()))
        })
        .value(Shared::default())
    }
}

impl Value {
    /// `()`
    pub fn unit() -> Self {
        Self::Tuple(Shared::default())
    }

    /// The parts of a tuple or of a constructor's value.
    pub fn fields(&self) -> &[Thunk] {
        match self {
            Self::Tuple(fields) | Self::Data(_, fields) | Self::Variant(_, fields) => fields,
            _ => &[],
        }
    }

    /// The bytes that it has besides its own, and besides those of its thunks and patterns, unless they
    /// are few.
    pub(super) fn extra_bytes(&self) -> Option<usize> {
        let bytes = match self {
            Self::Text(text) => text.len(),
            Self::Int(number) | Self::Rational(number) if number.as_fraction().is_none() => {
                number.bits() as usize / 4
            }
            Self::Controls(controls) => controls.len() * size_of::<(Key, ControlValue)>(),
            // Its newest nodes. Those before them were counted for other values.
            Self::Signal(signal) => signal.channels() * 256,
            _ => return None,
        };
        (bytes > 32).then_some(bytes)
    }

    /// Whether it is a value of this constructor.
    pub fn is_made_by(&self, constructor: &Constructor) -> bool {
        matches!(self, Self::Data(own, _) if own.name == constructor.name)
    }
}

/// The error for a value of the wrong kind, which type checking should have ruled out.
#[cold]
pub fn internal_error() -> Error {
    Error::of(ValueError::WrongKind)
}

/// A pattern that keeps the Rust type that it was made with. So from `speed "1 2"` to the scheduler
/// it never holds a [`Value`], unless some function on the way needs it to.
#[derive(Clone)]
pub struct AnyPattern(Shared<dyn Erased>);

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
    /// Wraps a pattern, without converting its values.
    pub fn new<T: Item>(pattern: Pattern<T>) -> Self {
        Self(Shared::new(pattern))
    }

    /// The pattern, if it holds `T` as it is.
    pub fn exactly<T: Item>(&self) -> Option<&Pattern<T>> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    /// The pattern, with its values converted to the language's.
    pub fn values(&self) -> Pattern<Value> {
        self.exactly().cloned().unwrap_or_else(|| self.0.values())
    }

    /// Applies [`Pattern::delta_context`], and keeps the Rust type.
    pub fn delta_context(&self, columns: i32, lines: i32) -> Self {
        self.0.delta_context(columns, lines)
    }

    /// The pattern as one of `T`. Its values are converted only if it holds another type.
    pub fn of<T: Item>(&self) -> Pattern<T> {
        self.exactly()
            .cloned()
            .unwrap_or_else(|| self.values().try_map(T::from_value))
    }
}
