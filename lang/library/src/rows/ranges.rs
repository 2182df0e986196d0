//! Counting: Haskell's `Enum`, and the ranges that stand on it.

use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::number::{Binary, exact, from_integer, from_rational, truncate};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::error::ValueError;
use tidal_pattern::{Error, Result, Time, budget};

/// Where a value stands among those of its type.
fn ordinal(value: &Value) -> Result<Time> {
    match value {
        Value::Char(character) => Ok(i64::from(u32::from(*character)).into()),
        Value::Bool(truth) => Ok(i64::from(*truth).into()),
        Value::Variant(variant, _) => Ok((variant.rank as i64).into()),
        number => exact(number),
    }
}

/// The ordinals of the first and the last value of a type, if it has only so many.
fn bounds(ty: &Type) -> Option<[i64; 2]> {
    match ty.name()? {
        Named::Bool => Some([0, 1]),
        Named::Char => Some([0, u32::from(char::MAX).into()]),
        _ => Some([0, ty.declared()?.shapes.len() as i64 - 1]),
    }
}

/// The first value of a type, or with `end` 1 the last. Whole numbers have those of Haskell's `Int`.
pub(super) fn bound(ty: &Type, end: usize) -> Result<Value> {
    from_ordinal(ty, &bounds(ty).unwrap_or([i64::MIN, i64::MAX])[end].into())
}

fn from_ordinal(ty: &Type, ordinal: &Time) -> Result<Value> {
    let code = ordinal.to_i64().and_then(|code| u32::try_from(code).ok());
    let value = match ty.name() {
        Some(Named::Char) => code.and_then(char::from_u32).map(Value::Char),
        Some(Named::Bool) => code
            .filter(|&code| code < 2)
            .map(|code| Value::Bool(code == 1)),
        Some(Named::Declared) => (ty.declared().zip(code))
            .and_then(|(declared, rank)| declared.variant(rank as usize))
            .map(|variant| Value::Variant(variant, Default::default())),
        _ if ordinal.is_integer() => return from_integer(ty, ordinal),
        _ => return from_rational(ty, ordinal),
    };
    value.ok_or_else(|| Error::of(ValueError::NoSuccessor))
}

fn neighbour(ty: &Type, value: Value, step: i64) -> Result<Value> {
    match value {
        Value::Char(_) | Value::Bool(_) | Value::Variant(..) => {
            from_ordinal(ty, &(ordinal(&value)? + Time::from(step)))
        }
        number => Binary::Add.apply(number, &from_integer(ty, &step.into())?),
    }
}

/// `[first, second .. last]`. As in Haskell, a range of fractions may go half a step past `last`.
#[derive(Clone)]
struct Range {
    ty: Type,
    first: Time,
    step: Time,
    last: Option<Time>,
}

impl Range {
    fn list(
        ty: &Type,
        first: &Value,
        second: Option<&Value>,
        last: Option<&Value>,
    ) -> Result<Value> {
        let first = ordinal(first)?;
        let step = second
            .map(ordinal)
            .transpose()?
            .map_or(Time::ONE, |second| second - &first);
        let item = ty.item().unwrap_or(ty).name();
        let is_fractional = matches!(
            item,
            Some(Named::Double | Named::Note | Named::Rational | Named::SIGNAL)
        );
        let slack = if is_fractional {
            &step * Time::new(1, 2)
        } else {
            Time::ZERO
        };
        let last = last.map(ordinal).transpose()?.map(|last| last + slack);
        let end = || bounds(ty).map(|ends| ends[usize::from(!step.is_negative())].into());
        let last = last.or_else(end);
        Self {
            ty: ty.clone(),
            first,
            step,
            last,
        }
        .rest(0)
    }

    fn rest(self, index: i64) -> Result<Value> {
        budget::spend(4)?;
        let at = &self.first + &self.step * Time::from(index);
        if self.last.as_ref().is_some_and(|last| {
            if self.step.is_negative() {
                at < *last
            } else {
                at > *last
            }
        }) {
            return Ok(Value::Nil);
        }
        let item = match self.ty.name() {
            // Rounded as Haskell rounds.
            Some(Named::Double | Named::Note) => {
                Value::Double(self.first.to_f64() + index as f64 * self.step.to_f64())
            }
            _ => from_ordinal(&self.ty, &at)?,
        };
        Ok(Value::Cons(
            item.into(),
            Thunk::lazy(move || self.clone().rest(index + 1)),
        ))
    }
}

library! {
    /// The next value.
    "succ" :: "Enum a => a -> a",
    "succ 'a' == 'b'",
    native!(types; |value: Value| neighbour(&types[0], value, 1)?);

    /// The value before.
    "pred" :: "Enum a => a -> a",
    "pred 3 == 2",
    native!(types; |value: Value| neighbour(&types[0], value, -1)?);

    /// The number of a character or a boolean.
    "fromEnum" :: "Enum a => a -> Int",
    "fromEnum 'a' == 97",
    native!(|value: Value| Value::Int(truncate(&ordinal(&value)?)));

    /// The character or boolean with a number.
    "toEnum" :: "Enum a => Int -> a",
    "toEnum 97 == 'a'",
    native!(types; |code: Value| from_ordinal(&types[0], &exact(&code)?)?);

    /// Counts on for as long as there are values: `[a ..]`.
    "enumFrom" :: "Enum a => a -> [a]",
    "take 2 [3 ..] == [3, 4]",
    native!(types; |first: Value| Range::list(&types[0], &first, None, None)?);

    /// The same in steps: `[a, b ..]`.
    "enumFromThen" :: "Enum a => a -> a -> [a]",
    "take 3 [0, 2 ..] == [0, 2, 4]",
    native!(types; |first: Value, second: Value| Range::list(&types[0], &first, Some(&second), None)?);

    /// Counts up to a value: `[a .. z]`.
    "enumFromTo" :: "Enum a => a -> a -> [a]",
    "[1 .. 3] == [1, 2, 3]",
    native!(types; |first: Value, last: Value| Range::list(&types[0], &first, None, Some(&last))?);

    /// Counts in steps to a value: `[a, b .. z]`.
    "enumFromThenTo" :: "Enum a => a -> a -> a -> [a]",
    "[4, 2 .. 0] == [4, 2, 0]",
    native!(types; |first: Value, second: Value, last: Value| {
        Range::list(&types[0], &first, Some(&second), Some(&last))?
    });
}
