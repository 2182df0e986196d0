//! Divisors, the halves of a fraction, and `Data.Bits`.

use num_bigint::BigInt;
use tidal_lang_core::eval::number::exact;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Result, Time};

use crate::row::Body::Haskell;

fn bitwise(left: &Value, right: &Value, combine: fn(BigInt, BigInt) -> BigInt) -> Result<Value> {
    let bits = |whole| exact(whole).map(|whole| whole.to_big().to_integer());
    Ok(Value::Int(combine(bits(left)?, bits(right)?).into()))
}

library! {
    /// `div` and `mod` together.
    "divMod" :: "Integral a => a -> a -> (a, a)",
    "divMod (-7) 2 == (-4, 1)",
    Haskell(r"\a b -> (div a b, mod a b)");

    /// `quot` and `rem` together.
    "quotRem" :: "Integral a => a -> a -> (a, a)",
    "quotRem (-7) 2 == (-3, -1)",
    Haskell(r"\a b -> (quot a b, rem a b)");

    /// The greatest common divisor.
    "gcd" :: "Integral a => a -> a -> a",
    "gcd 12 (-8) == 4",
    Haskell(r"\a b -> if b == 0 then abs a else gcd b (rem a b)");

    /// The least common multiple.
    "lcm" :: "Integral a => a -> a -> a",
    "lcm 4 6 == 12",
    Haskell(r"\a b -> if b == 0 then 0 else abs (a * div b (gcd a b))");

    /// The top of a fraction in its lowest terms.
    "numerator" :: "Rational -> Int",
    "numerator 0.75 == 3",
    native!(|ratio: Time| Value::Int(ratio.to_big().into_raw().0.into()));

    /// The bottom of a fraction in its lowest terms.
    "denominator" :: "Rational -> Int",
    "denominator 0.75 == 4",
    native!(|ratio: Time| Value::Int(ratio.to_big().into_raw().1.into()));

    /// The bits that both numbers have.
    ".&." :: "Int -> Int -> Int",
    "6 .&. 3 == 2",
    native!(|a: Value, b: Value| bitwise(&a, &b, |a, b| a & b)?);

    /// The bits that either number has.
    ".|." :: "Int -> Int -> Int",
    "6 .|. 3 == 7",
    native!(|a: Value, b: Value| bitwise(&a, &b, |a, b| a | b)?);

    /// The bits that only one of two numbers has.
    "xor" :: "Int -> Int -> Int",
    "xor 6 3 == 5",
    native!(|a: Value, b: Value| bitwise(&a, &b, |a, b| a ^ b)?);

    /// Turns every bit over.
    "complement" :: "Int -> Int",
    "complement 5 == -6",
    Haskell("xor (-1)");

    /// Doubles so many times.
    "shiftL" :: "Int -> Int -> Int",
    "shiftL 3 2 == 12",
    Haskell(r"\x places -> x * 2 ^ places");

    /// Halves so many times, rounding down.
    "shiftR" :: "Int -> Int -> Int",
    "shiftR 13 2 == 3",
    Haskell(r"\x places -> div x (2 ^ places)");

    /// Whether a bit is set. The lowest is number 0.
    "testBit" :: "Int -> Int -> Bool",
    "map (testBit 5) [0, 1, 2] == [True, False, True]",
    Haskell(r"\x place -> odd (shiftR x place)");

    /// How many of a number's 64 bits are set.
    "popCount" :: "Int -> Int",
    "popCount 7 == 3",
    native!(|whole: i64| i64::from(whole.count_ones()));
}
