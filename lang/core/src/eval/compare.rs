//! Haskell's `Eq` and `Ord`, by the structure of values.

use std::cmp::Ordering;

use tidal_pattern::{ControlValue, Result, budget};

use super::convert::{FromValue, IntoValue};
use super::record::DOWN;
use super::value::{Value, internal_error};
use super::{list, map, number, signal};
use crate::limits::deeper;

/// Haskell's `==`.
pub fn equal(left: &Value, right: &Value) -> Result<bool> {
    Ok(compare(left, right)? == Some(Ordering::Equal))
}

/// Haskell's `compare`. It gives `None` for values that differ but have no order, such as NaN.
pub fn compare(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    budget::spend(1)?;
    Ok(match (left, right) {
        (Value::Int(a), Value::Int(b)) | (Value::Rational(a), Value::Rational(b)) => Some(a.cmp(b)),
        (Value::Double(a), Value::Double(b)) => a.partial_cmp(b),
        (Value::Signal(a), Value::Signal(b)) => signal::number(a)?.partial_cmp(&signal::number(b)?),
        (Value::Bool(a), Value::Bool(b)) => Some(a.cmp(b)),
        (Value::Char(a), Value::Char(b)) => Some(a.cmp(b)),
        (Value::Text(a), Value::Text(b)) => Some(a.cmp(b)),
        (Value::Colour(a), Value::Colour(b)) => (a == b).then_some(Ordering::Equal),
        (Value::Controls(a), Value::Controls(b)) if a == b => Some(Ordering::Equal),
        (Value::Controls(_), _) | (_, Value::Controls(_)) => {
            let listed = |map| map::pairs(map).map(IntoValue::into_value);
            return compare(&listed(left)?, &listed(right)?);
        }
        (Value::Pattern(a), Value::Pattern(b)) => {
            return deeper(|| compare(&number::constant(a)?, &number::constant(b)?));
        }
        (Value::Data(a, _), Value::Data(b, _)) if a.rank != b.rank => Some(a.rank.cmp(&b.rank)),
        (Value::Data(a, _), Value::Data(b, _)) if a.name != b.name => {
            return mixed_numbers(left, right);
        }
        (Value::Data(_, a), Value::Data(_, b)) if left.is_made_by(&DOWN) => {
            return in_turn(b.iter().cloned().map(Ok), a.iter().cloned().map(Ok));
        }
        (Value::Variant(a, _), Value::Variant(b, _)) if a.rank != b.rank => {
            Some(a.rank.cmp(&b.rank))
        }
        (Value::Data(..) | Value::Variant(..) | Value::Tuple(_), _) => {
            return in_turn(
                left.fields().iter().cloned().map(Ok),
                right.fields().iter().cloned().map(Ok),
            );
        }
        (Value::Nil | Value::Cons(..) | Value::Text(_), _) => {
            return in_turn(
                list::items(left.clone().into()),
                list::items(right.clone().into()),
            );
        }
        _ => return Err(internal_error()),
    })
}

/// Two of `VF`, `VN`, `VI` and `VR`, which share a rank. A note equals no other kind of number.
fn mixed_numbers(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    let left = ControlValue::from_value(left.clone())?;
    let right = ControlValue::from_value(right.clone())?;
    let order = left.as_f64().partial_cmp(&right.as_f64());
    Ok(order.filter(|order| order.is_ne() || left == right))
}

/// The first difference decides, and what ends first is less.
fn in_turn(
    mut left: impl Iterator<Item = Result<super::Thunk>>,
    mut right: impl Iterator<Item = Result<super::Thunk>>,
) -> Result<Option<Ordering>> {
    loop {
        let order = match (left.next().transpose()?, right.next().transpose()?) {
            (Some(a), Some(b)) => deeper(|| compare(a.force()?, b.force()?))?,
            (a, b) => return Ok(Some(a.is_some().cmp(&b.is_some()))),
        };
        if order != Some(Ordering::Equal) {
            return Ok(order);
        }
    }
}
