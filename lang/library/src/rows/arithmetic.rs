//! Haskell's numbers. Most of these work on patterns of numbers and on signals too.

use std::cmp::Ordering;

use tidal_graph::{Function, Operator};
use tidal_lang_core::eval::compare::compare;
use tidal_lang_core::eval::convert::IntoValue;
use tidal_lang_core::eval::number::{
    self, Binary, Unary, exact, from_double, from_integer, from_rational,
};
use tidal_lang_core::eval::signal;
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::types::Type;
use tidal_pattern::{Result, Structure, Time};

use crate::row::Body::Haskell;

macro_rules! binary {
    ($operation:ident) => {
        native!(|left: Value, right: Value| Binary::$operation.apply(left, &right)?)
    };
}

macro_rules! unary {
    ($operation:expr) => {
        native!(|operand: Value| $operation.apply(&operand)?)
    };
}

macro_rules! rounding {
    ($round:expr) => {
        native!(types; |number: Value| from_integer(&types[1], &$round(&exact(&number)?))?)
    };
}

fn power(base: Value, exponent: &Value) -> Result<Value> {
    // Tidal's patterns go by way of the logarithm.
    if let Value::Pattern(_) = base {
        let scaled = Binary::Multiply.apply(Unary::Float(Function::Log).apply(&base)?, exponent)?;
        return Unary::Float(Function::Exp).apply(&scaled);
    }
    Binary::Power.apply(base, exponent)
}

/// `max` or `min`, which on patterns and signals go value by value.
fn extreme(left: Value, right: &Value, keep_left: Ordering) -> Result<Value> {
    if let (Value::Pattern(left), Value::Pattern(right)) = (&left, right) {
        let pick = move |left, right: &Value| extreme(left, right, keep_left);
        return Ok(left
            .values()
            .try_app(&right.values(), Structure::Both, pick)
            .into_value());
    }
    if let (Value::Signal(left), Value::Signal(right)) = (&left, right) {
        let operator = if keep_left.is_gt() {
            Operator::Max
        } else {
            Operator::Min
        };
        return signal::built(left.combine(operator, right), 1);
    }
    Ok(if compare(&left, right)? == Some(keep_left) {
        left
    } else {
        right.clone()
    })
}

fn real_to_frac(ty: &Type, number: &Value) -> Result<Value> {
    match number {
        Value::Double(float) => from_double(ty, *float),
        other => from_rational(ty, &exact(other)?),
    }
}

library! {
    /// Adds.
    "+" :: "Num a => a -> a -> a",
    "1 + 2 == 3",
    binary!(Add);

    /// Subtracts.
    "-" :: "Num a => a -> a -> a",
    "3 - 2 == 1",
    binary!(Subtract);

    /// Multiplies.
    "*" :: "Num a => a -> a -> a",
    "2 * 3 == 6",
    binary!(Multiply);

    /// Divides.
    "/" :: "Fractional a => a -> a -> a",
    "3 / 2 == 1.5",
    binary!(Divide);

    /// Divides whole numbers, rounding down.
    "div" :: "Integral a => a -> a -> a",
    "div (-7) 2 == -4",
    binary!(Div);

    /// What `div` leaves over.
    "mod" :: "Integral a => a -> a -> a",
    "mod (-7) 2 == 1",
    binary!(Modulo);

    /// Divides whole numbers, rounding towards zero.
    "quot" :: "Integral a => a -> a -> a",
    "quot (-7) 2 == -3",
    binary!(Quot);

    /// What `quot` leaves over.
    "rem" :: "Integral a => a -> a -> a",
    "rem (-7) 2 == -1",
    binary!(Remainder);

    /// `mod` for any kind of number.
    "mod'" | "gmod" :: "Moddable a => a -> a -> a",
    "mod' 3.5 2 == 1.5",
    binary!(Modulo);

    /// `-` with its arguments swapped, since `(- 1)` is a number.
    "subtract" :: "Num a => a -> a -> a",
    "subtract 1 3 == 2",
    Haskell("flip (-)");

    /// Makes an exact fraction.
    "%" :: "Int -> Int -> Rational",
    "1 % 4 == 0.25",
    native!(|above: Value, below: Value| Binary::Divide.exact(&exact(&above)?, &exact(&below)?)?);

    /// Raises to a whole power.
    "^" :: "(Num a, Integral b) => a -> b -> a",
    "2 ^ 10 == 1024",
    Haskell("raise where
        raise x n | n < 0 = error \"`^` needs a power of 0 or more; `**` takes any\"
                  | n == 0 = 1
                  | n == 1 = x
                  | even n = raise (x * x) (div n 2)
                  | otherwise = raise (x * x) (div n 2) * x");

    /// Raises to any power.
    "**" :: "Floating a => a -> a -> a",
    "9 ** 0.5 == 3",
    native!(|base: Value, exponent: Value| power(base, &exponent)?);

    /// Changes the sign.
    "negate" :: "Num a => a -> a",
    "negate 1 == -1",
    unary!(Unary::Negate);

    /// Drops the sign.
    "abs" :: "Num a => a -> a",
    "abs (-1) == 1",
    unary!(Unary::Abs);

    /// Gives -1, 0 or 1, by the sign.
    "signum" :: "Num a => a -> a",
    "signum (-3) == -1",
    unary!(Unary::Signum);

    /// One over a number.
    "recip" :: "Fractional a => a -> a",
    "recip 4 == 0.25",
    unary!(Unary::Recip);

    /// The square root.
    "sqrt" :: "Floating a => a -> a",
    "sqrt 9 == 3",
    unary!(Unary::Float(Function::Sqrt));

    /// Raises e to a power.
    "exp" :: "Floating a => a -> a",
    "exp 0 == 1",
    unary!(Unary::Float(Function::Exp));

    /// The natural logarithm.
    "log" :: "Floating a => a -> a",
    "log 1 == 0",
    unary!(Unary::Float(Function::Log));

    /// The sine of an angle in radians.
    "sin" :: "Floating a => a -> a",
    "sin (pi / 2) == 1",
    unary!(Unary::Float(Function::Sin));

    /// The cosine of an angle in radians.
    "cos" :: "Floating a => a -> a",
    "cos 0 == 1",
    unary!(Unary::Float(Function::Cos));

    /// The tangent of an angle in radians.
    "tan" :: "Floating a => a -> a",
    "tan 1 > 1.5",
    unary!(Unary::Float(Function::Tan));

    /// The logarithm to a base.
    "logBase" :: "Floating a => a -> a -> a",
    "logBase 2 4 == 2",
    Haskell("\\base x -> log x / log base");

    /// Half a turn, in radians.
    "pi" :: "Floating a => a",
    "floor pi == 3",
    native!(types; from_double(&types[0], std::f64::consts::PI)?);

    /// The larger of two.
    "max" :: "Ord a => a -> a -> a",
    "max 1 2 == 2",
    native!(|left: Value, right: Value| extreme(left, &right, Ordering::Greater)?);

    /// The smaller of two.
    "min" :: "Ord a => a -> a -> a",
    "min 1 2 == 1",
    native!(|left: Value, right: Value| extreme(left, &right, Ordering::Less)?);

    /// Whether a whole number divides by two.
    "even" :: "Integral a => a -> Bool",
    "even 4",
    Haskell("\\n -> mod n 2 == 0");

    /// Whether a whole number does not divide by two.
    "odd" :: "Integral a => a -> Bool",
    "odd 3",
    Haskell("not . even");

    /// Rounds down.
    "floor" :: "(RealFrac a, Integral b) => a -> b",
    "floor (-0.5) == -1",
    rounding!(Time::floor);

    /// Rounds up.
    "ceiling" :: "(RealFrac a, Integral b) => a -> b",
    "ceiling 0.1 == 1",
    rounding!(Time::ceil);

    /// Rounds to the nearest whole number, and a half to the even one.
    "round" :: "(RealFrac a, Integral b) => a -> b",
    "map round [2.5, 3.5, -0.7] == [2, 4, -1]",
    rounding!(number::round);

    /// Rounds towards zero.
    "truncate" :: "(RealFrac a, Integral b) => a -> b",
    "truncate (-1.7) == -1",
    rounding!(number::truncate);

    /// Turns a whole number into any kind of number.
    "fromIntegral" | "fromInteger" | "toInteger" :: "(Integral a, Num b) => a -> b",
    "fromIntegral (length [1, 2]) / 4 == 0.5",
    native!(types; |whole: Value| from_integer(&types[1], &exact(&whole)?)?);

    /// Turns any number into a decimal of another kind.
    "realToFrac" :: "(Real a, Fractional b) => a -> b",
    "realToFrac (1 % 2) == (0.5 :: Double)",
    native!(types; |number: Value| real_to_frac(&types[1], &number)?);

    /// The exact value of a number.
    "toRational" | "toTime" :: "Real a => a -> Rational",
    "toRational (0.5 :: Double) == 1 % 2",
    native!(|number: Value| exact(&number)?);

    /// Turns a fraction into a decimal of any kind.
    "fromRational" | "fromTime" :: "Fractional a => Rational -> a",
    "fromRational (1 % 2) == (0.5 :: Double)",
    native!(types; |ratio: Time| from_rational(&types[0], &ratio)?);

    /// The note so many semitones above middle C.
    "Note" :: "Double -> Note",
    "Note 7 == 7",
    native!(|semitones: f64| semitones);

    /// How many semitones a note is above middle C.
    "unNote" :: "Note -> Double",
    "unNote 7 == 7",
    native!(|semitones: f64| semitones);

    /// Raises to a whole power, which may be negative.
    "^^" :: "(Fractional a, Integral b) => a -> b -> a",
    "2 ^^ (-2) == 0.25",
    Haskell(r"\x power -> (if power < 0 then recip else id) (x ^ abs power)");

    /// The angle that has a sine.
    "asin" :: "Floating a => a -> a",
    "asin 1 == pi / 2",
    unary!(Unary::Float(Function::Asin));

    /// The angle that has a cosine.
    "acos" :: "Floating a => a -> a",
    "acos 1 == 0",
    unary!(Unary::Float(Function::Acos));

    /// The angle that has a tangent.
    "atan" :: "Floating a => a -> a",
    "atan 1 == pi / 4",
    unary!(Unary::Float(Function::Atan));

    /// The angle of a point, given its y and its x.
    "atan2" :: "RealFloat a => a -> a -> a",
    "atan2 1 0 == pi / 2",
    native!(|y: Value, x: Value| Binary::Float(f64::atan2).apply(y, &x)?);

    /// The hyperbolic sine.
    "sinh" :: "Floating a => a -> a",
    "round (sinh 3) == 10",
    unary!(Unary::Float(Function::Sinh));

    /// The hyperbolic cosine.
    "cosh" :: "Floating a => a -> a",
    "cosh 0 == 1",
    unary!(Unary::Float(Function::Cosh));

    /// The hyperbolic tangent, which bends any number to between -1 and 1.
    "tanh" :: "Floating a => a -> a",
    "tanh 100 == 1",
    unary!(Unary::Float(Function::Tanh));

    /// Undoes `sinh`.
    "asinh" :: "Floating a => a -> a",
    "round (asinh 10) == 3",
    unary!(Unary::Float(Function::Asinh));

    /// Undoes `cosh`.
    "acosh" :: "Floating a => a -> a",
    "acosh 1 == 0",
    unary!(Unary::Float(Function::Acosh));

    /// Undoes `tanh`.
    "atanh" :: "Floating a => a -> a",
    "atanh 0.9 > 1.4",
    unary!(Unary::Float(Function::Atanh));

    /// The whole part of a number, and what is left.
    "properFraction" :: "(RealFrac a, Integral b) => a -> (b, a)",
    "properFraction (-1.5) == (-1, -0.5)",
    Haskell(r"\x -> (truncate x, x - fromIntegral (truncate x :: Int))");

    /// `div` for any kind of number.
    "div'" :: "(Real a, Integral b) => a -> a -> b",
    "div' 3.5 1.5 == 2",
    Haskell(r"\a b -> floor (toRational a / toRational b)");

    /// Whether a result is not a number.
    "isNaN" :: "RealFloat a => a -> Bool",
    "isNaN (0 / 0)",
    native!(|number: Value| matches!(number, Value::Double(x) if x.is_nan()));

    /// Whether a result is infinite.
    "isInfinite" :: "RealFloat a => a -> Bool",
    "isInfinite (1 / 0)",
    native!(|number: Value| matches!(number, Value::Double(x) if x.is_infinite()));
}
