//! Values as plain data, for printing.

use tidal_pattern::{ControlMap, ControlValue};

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

impl From<&ControlMap> for Datum {
    fn from(controls: &ControlMap) -> Self {
        let mut named: Vec<_> = controls
            .entries()
            .map(|(name, value)| (name.to_string(), value.into()))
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
