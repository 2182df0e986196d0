//! Values as plain data, for printing.

use tidal_pattern::{ArcStr, ControlMap, ControlValue, Error, Result};

use crate::eval::convert::FromValue;
use crate::eval::list;
use crate::eval::value::Value;
use crate::limits::MAX_NESTING;
use crate::types::Type;

/// The value of an event, in the terms of JSON.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    /// `Nothing`, or a control that has no value until it is played.
    Null,
    /// A boolean.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A decimal number, a note or a rational.
    Number(f64),
    /// Text, a character, or a colour as `#rrggbb`.
    Text(String),
    /// A list or a tuple.
    List(Vec<Datum>),
    /// Controls, in the order of their names.
    Map(Vec<(String, Datum)>),
}

impl Datum {
    /// `ty` tells empty text from an empty list. `depth` counts the lists and tuples around it.
    pub(crate) fn of(value: &Value, ty: Option<&Type>, depth: usize) -> Result<Self> {
        if depth > MAX_NESTING {
            return Err(Error::new("this value is nested too deeply to be listed"));
        }
        let arguments = ty.map(|ty| ty.spine().1).unwrap_or_default();
        Ok(match value {
            Value::Int(whole) => whole
                .to_i64()
                .map_or_else(|| Self::Number(whole.to_f64()), Self::Int),
            Value::Double(number) => Self::Number(*number),
            Value::Rational(ratio) => Self::Number(ratio.to_f64()),
            Value::Bool(truth) => Self::Bool(*truth),
            Value::Char(character) => Self::Text(character.to_string()),
            Value::Colour(colour) => Self::Text(colour.to_string()),
            Value::Text(text) => Self::Text(text.to_string()),
            Value::Nil | Value::Cons(..) if ty.is_some_and(Type::is_string) => {
                Self::Text(ArcStr::from_value(value.clone())?.to_string())
            }
            Value::Nil | Value::Cons(..) => Self::List(list::collect(value.clone(), |item| {
                Self::of(item.force()?, arguments.first().copied(), depth + 1)
            })?),
            Value::Data(_, fields) if fields.is_empty() => Self::Null,
            Value::Data(_, fields) if fields.len() == 1 => {
                Self::of(fields[0].force()?, None, depth + 1)?
            }
            Value::Tuple(parts) | Value::Data(_, parts) => {
                let types = |index| {
                    arguments
                        .get(index)
                        .copied()
                        .filter(|_| matches!(value, Value::Tuple(_)))
                };
                let parts = parts
                    .iter()
                    .enumerate()
                    .map(|(index, part)| Self::of(part.force()?, types(index), depth + 1));
                Self::List(parts.collect::<Result<_>>()?)
            }
            Value::Controls(controls) => controls.into(),
            Value::Function(_) | Value::Pattern(_) | Value::Io(_) => {
                return Err(Error::new(
                    "this pattern holds functions, patterns or actions, which cannot be listed",
                ));
            }
        })
    }
}

impl From<&ControlMap> for Datum {
    fn from(controls: &ControlMap) -> Self {
        let mut named: Vec<_> = controls
            .iter()
            .map(|(key, value)| (key.name().to_owned(), value.into()))
            .collect();
        named.sort_by(|a: &(String, Self), b| a.0.cmp(&b.0));
        Self::Map(named)
    }
}

impl From<&ControlValue> for Datum {
    fn from(value: &ControlValue) -> Self {
        match value {
            ControlValue::Float(number) | ControlValue::Note(number) => Self::Number(*number),
            ControlValue::Int(whole) => Self::Int(*whole),
            ControlValue::Text(text) => Self::Text(text.to_string()),
            ControlValue::Bool(truth) => Self::Bool(*truth),
            ControlValue::Rational(ratio) => Self::Number(ratio.to_f64()),
            ControlValue::Blob(bytes) => {
                Self::List(bytes.iter().map(|&byte| Self::Int(byte.into())).collect())
            }
            ControlValue::List(items) => Self::List(items.iter().map(Self::from).collect()),
            ControlValue::Pattern(_) | ControlValue::State(_) => Self::Null,
        }
    }
}
