//! Turns values into plain data, for printing.

use tidal_action::Datum;
use tidal_pattern::error::{LimitError, ValueError};
use tidal_pattern::{ArcStr, Error, Result};

use crate::eval::convert::FromValue;
use crate::eval::list;
use crate::eval::value::Value;
use crate::limits::MAX_NESTING;
use crate::types::Type;

/// A value as plain data. `ty` tells empty text from an empty list, and `depth` counts the lists and
/// tuples around the value.
pub fn datum(value: &Value, ty: Option<&Type>, depth: usize) -> Result<Datum> {
    if depth > MAX_NESTING {
        return Err(Error::of(LimitError::ValueTooDeepToList));
    }
    let arguments = ty.map(|ty| ty.spine().1).unwrap_or_default();
    Ok(match value {
        Value::Int(whole) => whole
            .to_i64()
            .map_or_else(|| Datum::Number(whole.to_f64()), Datum::Int),
        Value::Double(number) => Datum::Number(*number),
        Value::Rational(ratio) => Datum::Number(ratio.to_f64()),
        Value::Bool(truth) => Datum::Bool(*truth),
        Value::Char(character) => Datum::Text(character.to_string()),
        Value::Colour(colour) => Datum::Text(colour.to_string()),
        Value::Text(text) => Datum::Text(text.to_string()),
        Value::Nil | Value::Cons(..) if ty.is_some_and(Type::is_string) => {
            Datum::Text(ArcStr::from_value(value.clone())?.to_string())
        }
        Value::Nil | Value::Cons(..) => Datum::List(list::collect(value.clone(), |item| {
            datum(item.force()?, arguments.first().copied(), depth + 1)
        })?),
        Value::Data(_, fields) if fields.is_empty() => Datum::Null,
        Value::Data(_, fields) if fields.len() == 1 => datum(fields[0].force()?, None, depth + 1)?,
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
                .map(|(index, part)| datum(part.force()?, types(index), depth + 1));
            Datum::List(parts.collect::<Result<_>>()?)
        }
        Value::Variant(..) => Datum::Text(super::show::show(value, ty)?),
        Value::Controls(controls) => controls.into(),
        Value::Signal(_) => return Err(super::signal::not_shown()),
        Value::Function(_) | Value::Pattern(_) | Value::Io(_) => {
            return Err(Error::of(ValueError::NotListable));
        }
    })
}
