//! Arithmetic on numbers, on arcs and controls, on patterns of those, and on signals.

use tidal_graph::Function;
use tidal_pattern::error::{LimitError, ValueError};
use tidal_pattern::{ControlMap, Error, Key, Operator, Pattern, Result, Structure, Time, budget};

use super::convert::IntoValue;
use super::record::ARC;
use super::signal;
use super::value::{AnyPattern, Value, internal_error};
use crate::limits::MAX_DIGITS;
use crate::types::{Named, Type};

/// A decimal digit is a little over three bits.
const MAX_BITS: u64 = 4 * MAX_DIGITS as u64;

/// An operation on two numbers.
#[derive(Clone, Copy)]
pub enum Binary {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// The remainder with the sign of the divisor.
    Modulo,
    /// The remainder with the sign of the dividend.
    Remainder,
    /// Whole division, rounded down.
    Div,
    /// Whole division, rounded towards zero.
    Quot,
    /// `**`
    Power,
    /// Another function that only decimal numbers have.
    Float(fn(f64, f64) -> f64),
}

/// An operation on one number.
#[derive(Clone, Copy)]
pub enum Unary {
    /// `negate`
    Negate,
    /// `abs`
    Abs,
    /// `signum`
    Signum,
    /// `recip`
    Recip,
    /// A function that only decimal numbers have, such as `sqrt`.
    Float(Function),
}

/// Haskell's `fromInteger`. As in Tidal, a whole number among controls means `n`.
pub fn from_integer(ty: &Type, whole: &Time) -> Result<Value> {
    Ok(match (ty.name(), ty.item()) {
        (Some(Named::Pattern), Some(item)) => {
            Pattern::pure(from_integer(item, whole)?).into_value()
        }
        (Some(Named::ARC), Some(item)) => instant(from_integer(item, whole)?),
        (Some(Named::Int), _) => Value::Int(whole.clone()),
        (Some(Named::Id), _) => whole.to_string().into_value(),
        (Some(Named::Map), _) => {
            ControlMap::single(Key::N, whole.to_i64().ok_or_else(too_large)?).into_value()
        }
        _ => return from_rational(ty, whole),
    })
}

/// Haskell's `fromRational`. As in Tidal, a decimal among controls means `speed`.
pub fn from_rational(ty: &Type, ratio: &Time) -> Result<Value> {
    match (ty.name(), ty.item()) {
        (Some(Named::Pattern), Some(item)) => {
            Ok(Pattern::pure(from_rational(item, ratio)?).into_value())
        }
        (Some(Named::ARC), Some(item)) => from_rational(item, ratio).map(instant),
        (Some(Named::Rational), _) => Ok(Value::Rational(ratio.clone())),
        _ => from_double(ty, ratio.to_f64()),
    }
}

/// Haskell's `realToFrac` from a `Double`.
pub fn from_double(ty: &Type, number: f64) -> Result<Value> {
    match (ty.name(), ty.item()) {
        (Some(Named::Pattern), Some(item)) => {
            Ok(Pattern::pure(from_double(item, number)?).into_value())
        }
        (Some(Named::ARC), Some(item)) => from_double(item, number).map(instant),
        (Some(Named::Double | Named::Note), _) => Ok(Value::Double(number)),
        (Some(Named::Rational), _) => exact(&Value::Double(number)).map(Value::Rational),
        (Some(Named::SIGNAL), _) => Ok(Value::Signal(number.into())),
        (Some(Named::Map), _) => Ok(ControlMap::single(Key::SPEED, number).into_value()),
        _ => Err(internal_error()),
    }
}

/// As in Tidal, a number among arcs has that number at both ends.
fn instant(number: Value) -> Value {
    ARC.make([number.clone(), number])
}

/// The arc with what `end` gives for 0 and for 1.
fn arc(end: impl Fn(usize) -> Result<Value>) -> Result<Value> {
    Ok(ARC.make([end(0)?, end(1)?]))
}

/// Haskell's `toRational`.
pub fn exact(number: &Value) -> Result<Time> {
    match number {
        Value::Int(exact) | Value::Rational(exact) => Ok(exact.clone()),
        Value::Double(float) => Time::from_f64(*float).ok_or_else(|| {
            Error::of(ValueError::NotFinite {
                number: float.to_string(),
            })
        }),
        Value::Signal(plain) => exact(&Value::Double(signal::number(plain)?)),
        Value::Pattern(pattern) => exact(&constant(pattern)?),
        _ => Err(internal_error()),
    }
}

/// The value of a pattern that is just a number. Tidal refuses even those where a plain one belongs.
pub(crate) fn constant(pattern: &AnyPattern) -> Result<Value> {
    pattern.values().pure_value().cloned().ok_or_else(|| {
        Error::of(ValueError::NotPlain)
            .with_hint("Use `<$>` to apply it to each value, as in `floor <$> sine`.")
    })
}

/// Rounds towards zero.
pub fn truncate(number: &Time) -> Time {
    if number.is_negative() {
        number.ceil()
    } else {
        number.floor()
    }
}

/// To the nearest whole number, and halves to the even one.
pub fn round(number: &Time) -> Time {
    let half = Time::new(1, 2);
    let nearest = (number + &half).floor();
    let odd = !(&nearest * &half).is_integer();
    if odd && number.cycle_pos() == half {
        nearest - Time::ONE
    } else {
        nearest
    }
}

impl Unary {
    /// Applies it to a number, to controls, or to each value of a pattern.
    pub fn apply(self, operand: &Value) -> Result<Value> {
        Ok(match operand {
            Value::Double(number) => Value::Double(self.float()(*number)),
            Value::Int(number) => Value::Int(self.exact(number)?),
            Value::Rational(number) => Value::Rational(self.exact(number)?),
            Value::Controls(controls) => {
                Value::Controls(controls.map_numbers(self.float(), self.whole()?))
            }
            Value::Data(_, ends) => arc(|end| self.apply(ends[end].force()?))?,
            Value::Signal(operand) => signal::built(operand.map(self.function()), 1)?,
            Value::Pattern(pattern) => pattern
                .values()
                .try_map(move |value| self.apply(&value))
                .into_value(),
            _ => return Err(internal_error()),
        })
    }

    fn float(self) -> fn(f64) -> f64 {
        self.function().on_numbers()
    }

    fn function(self) -> Function {
        match self {
            Self::Negate => Function::Negate,
            Self::Abs => Function::Abs,
            Self::Signum => Function::Signum,
            Self::Recip => Function::Recip,
            Self::Float(function) => function,
        }
    }

    fn whole(self) -> Result<fn(i64) -> i64> {
        Ok(match self {
            Self::Negate => i64::wrapping_neg,
            Self::Abs => i64::wrapping_abs,
            Self::Signum => i64::signum,
            Self::Recip => |unchanged| unchanged,
            Self::Float(_) => return Err(not_for_controls()),
        })
    }

    fn exact(self, number: &Time) -> Result<Time> {
        match self {
            Self::Negate => Ok(-number),
            Self::Abs => Ok(number.abs()),
            Self::Signum => Ok(Time::from(number.cmp(&Time::ZERO) as i64)),
            Self::Recip => Binary::Divide.exact(&Time::ONE, number),
            Self::Float(_) => Err(internal_error()),
        }
    }
}

impl Binary {
    /// Applies it to two numbers, two sets of controls, or two patterns.
    pub fn apply(self, left: Value, right: &Value) -> Result<Value> {
        Ok(match (left, right) {
            (Value::Double(a), Value::Double(b)) => Value::Double(self.float(a, *b)),
            (Value::Int(a), Value::Int(b)) => Value::Int(self.exact(&a, b)?),
            (Value::Rational(a), Value::Rational(b)) => Value::Rational(self.exact(&a, b)?),
            (Value::Controls(mut a), Value::Controls(b)) => {
                a.combine(self.on_controls().ok_or_else(not_for_controls)?, b)?;
                Value::Controls(a)
            }
            (Value::Signal(a), Value::Signal(b)) => signal::built(
                a.combine(self.on_signals().ok_or_else(internal_error)?, b),
                1,
            )?,
            // Tidal's patterns divide by multiplying, which rounds differently.
            (left @ Value::Pattern(_), _) if matches!(self, Self::Divide) => {
                return Self::Multiply.apply(left, &Unary::Recip.apply(right)?);
            }
            (Value::Pattern(a), Value::Pattern(b)) => self.on_patterns(&a, Structure::Both, b),
            (Value::Data(_, a), Value::Data(_, b)) => {
                arc(|end| self.apply(a[end].value()?, b[end].force()?))?
            }
            (Value::Text(_), _) => {
                return Err(Error::of(ValueError::ArithmeticOnStreams));
            }
            _ => return Err(internal_error()),
        })
    }

    /// Applies it to the values of two patterns, whose wholes come from `structure`.
    pub fn on_patterns(self, left: &AnyPattern, structure: Structure, right: &AnyPattern) -> Value {
        let has_controls = left.exactly::<ControlMap>().or(right.exactly()).is_some();
        match self.on_controls().filter(|_| has_controls) {
            Some(operator) => left
                .of::<ControlMap>()
                .combine(operator, structure, &right.of())
                .into_value(),
            None => left
                .values()
                .try_app(&right.values(), structure, move |a, b| self.apply(a, b))
                .into_value(),
        }
    }

    fn on_controls(self) -> Option<Operator> {
        match self {
            Self::Add => Some(Operator::Add),
            Self::Subtract => Some(Operator::Subtract),
            Self::Multiply => Some(Operator::Multiply),
            Self::Divide => Some(Operator::Divide),
            Self::Modulo => Some(Operator::Modulo),
            Self::Remainder | Self::Div | Self::Quot | Self::Power | Self::Float(_) => None,
        }
    }

    fn on_signals(self) -> Option<tidal_graph::Operator> {
        use tidal_graph::Operator;
        match self {
            Self::Add => Some(Operator::Add),
            Self::Subtract => Some(Operator::Subtract),
            Self::Multiply => Some(Operator::Multiply),
            Self::Divide => Some(Operator::Divide),
            Self::Modulo => Some(Operator::Modulo),
            Self::Power => Some(Operator::Power),
            Self::Remainder | Self::Div | Self::Quot | Self::Float(_) => None,
        }
    }

    fn float(self, a: f64, b: f64) -> f64 {
        // Haskell's `mod'` finds the quotient exactly, so that 0.3 holds 0.1 only twice.
        let whole_quotient = || (a - a.rem_euclid(b.abs())) / b.abs();
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Modulo if b > 0.0 => a - whole_quotient().round() * b,
            Self::Modulo => a - (a / b).floor() * b,
            Self::Remainder => a % b,
            Self::Div => (a / b).floor(),
            Self::Quot => (a / b).trunc(),
            Self::Power => a.powf(b),
            Self::Float(function) => function(a, b),
        }
    }

    /// Applies it to two exact numbers. This fails on a division by zero or a result that is too long.
    pub fn exact(self, a: &Time, b: &Time) -> Result<Time> {
        let quotient = || {
            a.checked_div(b)
                .ok_or_else(|| Error::of(ValueError::DivisionByZero))
        };
        let result = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => quotient()?,
            Self::Modulo => a - quotient()?.floor() * b,
            Self::Remainder => a - truncate(&quotient()?) * b,
            Self::Div => quotient()?.floor(),
            Self::Quot => truncate(&quotient()?),
            Self::Power | Self::Float(_) => return Err(internal_error()),
        };
        if result.as_fraction().is_none() {
            budget::spend(result.bits())?;
            if result.bits() > MAX_BITS {
                return Err(too_large());
            }
        }
        Ok(result)
    }
}

fn too_large() -> Error {
    Error::of(LimitError::NumberTooLarge)
}

fn not_for_controls() -> Error {
    Error::of(ValueError::ArithmeticOnControls)
        .with_hint("Do it to the numbers inside, as in `speed (sqrt \"2 3\")`.")
}
