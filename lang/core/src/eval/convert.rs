//! Between the language's values and Rust's, so that library functions are ordinary Rust.

use std::sync::Arc as Shared;

use tidal_action::StreamId;
use tidal_graph::Signal;
use tidal_pattern::error::LimitError;
use tidal_pattern::{
    ArcStr, Colour, ControlMap, Error, Note, Pattern, PatternValue, Result, Time, memory,
};

use super::io::Io;
use super::value::{AnyPattern, Value, internal_error};
use super::{Thunk, list};

/// A Rust type that a library function can take as an argument.
pub trait FromValue: Sized {
    /// Converts a value. This fails if a part of it cannot be evaluated, or does not fit the type.
    fn from_value(value: Value) -> Result<Self>;

    /// Evaluates a thunk and converts its value.
    fn from_thunk(thunk: &Thunk) -> Result<Self> {
        Self::from_value(thunk.value()?)
    }
}

/// A Rust type that a library function can return.
pub trait IntoValue: Sized {
    /// Converts it to a value of the language.
    fn into_value(self) -> Value;

    /// Converts it to a thunk that is already evaluated.
    fn into_thunk(self) -> Thunk {
        self.into_value().into()
    }
}

/// What a pattern of the language can hold.
pub trait Item: FromValue + IntoValue + PatternValue {}

impl<T: FromValue + IntoValue + PatternValue> Item for T {}

/// A function of the language, such as the test of `when`.
pub type Callback<A, B> = Box<dyn Fn(A) -> Result<B> + Send + Sync>;

/// A function of the language that gives a pattern. If it fails, so does that pattern.
pub type Maker<A, T> = Box<dyn Fn(A) -> Pattern<T> + Send + Sync>;

/// The `f` of `every 3 f`.
pub type Transform<T> = Maker<Pattern<T>, T>;

/// What `silence` holds. A stream can thereby tell that it is being stopped.
#[derive(Clone)]
pub enum Silence {}

macro_rules! held_as {
    ($($rust:ty => $variant:ident),*) => {$(
        impl FromValue for $rust {
            fn from_value(value: Value) -> Result<Self> {
                if let Value::$variant(inner) = value { Ok(inner) } else { Err(internal_error()) }
            }
        }

        impl IntoValue for $rust {
            fn into_value(self) -> Value {
                Value::$variant(self)
            }
        }
    )*};
}

held_as!(f64 => Double, Time => Rational, bool => Bool, char => Char, Colour => Colour);
held_as!(ControlMap => Controls, Io => Io, AnyPattern => Pattern, Signal => Signal);

impl FromValue for Value {
    fn from_value(value: Value) -> Result<Self> {
        Ok(value)
    }
}

impl IntoValue for Value {
    fn into_value(self) -> Value {
        self
    }
}

/// An argument that is taken without being evaluated.
impl FromValue for Thunk {
    fn from_value(value: Value) -> Result<Self> {
        Ok(value.into())
    }

    fn from_thunk(thunk: &Thunk) -> Result<Self> {
        Ok(thunk.clone())
    }
}

impl FromValue for Silence {
    fn from_value(_: Value) -> Result<Self> {
        Err(internal_error())
    }
}

impl IntoValue for Silence {
    fn into_value(self) -> Value {
        match self {}
    }
}

impl FromValue for i64 {
    fn from_value(value: Value) -> Result<Self> {
        let Value::Int(whole) = value else {
            return Err(internal_error());
        };
        whole
            .to_i64()
            .ok_or_else(|| Error::of(LimitError::WholeNumberTooLarge))
    }
}

impl IntoValue for i64 {
    fn into_value(self) -> Value {
        Value::Int(self.into())
    }
}

impl FromValue for Note {
    fn from_value(value: Value) -> Result<Self> {
        f64::from_value(value).map(Note)
    }
}

impl IntoValue for Note {
    fn into_value(self) -> Value {
        Value::Double(self.0)
    }
}

impl FromValue for ArcStr {
    fn from_value(value: Value) -> Result<Self> {
        match value {
            Value::Text(text) => {
                memory::lay_out(text.len());
                Ok(text)
            }
            list => Ok(list::collect(list, char::from_thunk)?
                .into_iter()
                .collect::<String>()
                .into()),
        }
    }
}

impl IntoValue for ArcStr {
    fn into_value(self) -> Value {
        Value::Text(self)
    }
}

impl IntoValue for String {
    fn into_value(self) -> Value {
        Value::Text(self.into())
    }
}

impl FromValue for StreamId {
    fn from_value(value: Value) -> Result<Self> {
        ArcStr::from_value(value).map(|name| Self::new(&name))
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Result<Self> {
        list::collect(value, T::from_thunk)
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self) -> Value {
        list::of_thunks(self.into_iter().map(T::into_thunk))
    }
}

macro_rules! tuple {
    ($($part:ident: $kind:ident),*) => {
        impl<$($kind: FromValue),*> FromValue for ($($kind,)*) {
            fn from_value(value: Value) -> Result<Self> {
                let [$($part),*] = value.fields() else { return Err(internal_error()) };
                Ok(($($kind::from_thunk($part)?,)*))
            }
        }

        impl<$($kind: IntoValue),*> IntoValue for ($($kind,)*) {
            fn into_value(self) -> Value {
                let ($($part,)*) = self;
                Value::Tuple(Shared::new([$($part.into_thunk()),*]))
            }
        }
    };
}

tuple!(a: A, b: B);
tuple!(a: A, b: B, c: C);
tuple!(a: A, b: B, c: C, d: D);

impl<T: Item> FromValue for Pattern<T> {
    fn from_value(value: Value) -> Result<Self> {
        AnyPattern::from_value(value).map(|pattern| pattern.of())
    }
}

impl<T: Item> IntoValue for Pattern<T> {
    fn into_value(self) -> Value {
        Value::Pattern(AnyPattern::new(self))
    }
}

impl<A: IntoValue, B: FromValue> FromValue for Callback<A, B> {
    fn from_value(function: Value) -> Result<Self> {
        Ok(Box::new(move |argument| {
            B::from_value(function.apply([argument.into_thunk()])?)
        }))
    }
}

impl<A: IntoValue, T: Item> FromValue for Maker<A, T> {
    fn from_value(function: Value) -> Result<Self> {
        Ok(Box::new(move |argument| {
            function
                .apply([argument.into_thunk()])
                .and_then(Pattern::from_value)
                .unwrap_or_else(Pattern::fail)
        }))
    }
}
