//! Continuous patterns, and scaling them.

use tidal_lang_core::eval::convert::{Callback, IntoValue};
use tidal_lang_core::eval::number::{self, Binary};
use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::{Note, Pattern, Result, Structure, Time, signal};

use crate::row::Body::Haskell;

/// A pattern of decimals as a pattern of `item`.
pub(super) fn fractional(item: &Type, numbers: Pattern<f64>) -> Value {
    let item = item.clone();
    match item.name() {
        Some(Named::Double | Named::Note) => numbers.into_value(),
        _ => numbers
            .try_map(move |value| number::from_double(&item, value))
            .into_value(),
    }
}

/// A pattern of whole numbers as a pattern of `item`.
pub(super) fn whole(item: &Type, numbers: Pattern<i64>) -> Value {
    let item = item.clone();
    match item.name() {
        Some(Named::Int) => numbers.into_value(),
        Some(Named::Note) => numbers.map(|value| Note(value as f64)).into_value(),
        _ => numbers
            .try_map(move |value| number::from_integer(&item, &value.into()))
            .into_value(),
    }
}

/// A wave of straight lines, which as a pattern of times is exact.
fn straight(item: &Type, numbers: Pattern<f64>, exact: Pattern<Time>) -> Value {
    if item.name() == Some(Named::Rational) {
        exact.into_value()
    } else {
        fractional(item, numbers)
    }
}

fn rising() -> Pattern<Time> {
    signal::sig(Time::cycle_pos)
}

fn falling() -> Pattern<Time> {
    rising().map(|level| Time::ONE - level)
}

fn bipolar(wave: &Pattern<Time>) -> Pattern<Time> {
    wave.map(|level| &level + &level - Time::ONE)
}

/// The number that is `level` of the way from `from` to `to`.
fn between(from: Value, to: Value, level: Value) -> Result<Value> {
    Binary::Add.apply(
        Binary::Multiply.apply(level, &Binary::Subtract.apply(to, &from)?)?,
        &from,
    )
}

fn range(item: &Type, from: &AnyPattern, to: &AnyPattern, levels: &AnyPattern) -> Value {
    if matches!(item.name(), Some(Named::Double | Named::Note)) {
        return levels
            .of::<f64>()
            .range(from.of::<f64>(), to.of::<f64>())
            .into_value();
    }
    let ends = from
        .values()
        .app(&to.values(), Structure::Right, |from, to| {
            (from, to.clone())
        });
    let scale = |(from, to), level: &Value| between(from, to, level.clone());
    ends.try_app(&levels.values(), Structure::Right, scale)
        .into_value()
}

library! {
    /// A sine wave from 0 to 1, once a cycle.
    "sine" :: "Fractional a => Pattern a",
    r#"d1 $ s "arpy*8" # pan sine"#,
    native!(types; fractional(&types[0], signal::sine()));

    /// `sine`, a quarter of a cycle later.
    "cosine" :: "Fractional a => Pattern a",
    r#"d1 $ s "arpy*8" # pan cosine"#,
    native!(types; fractional(&types[0], signal::cosine()));

    /// Rises from 0 to 1 in each cycle.
    "saw" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "arpy*8" # pan saw"#,
    native!(types; straight(&types[0], signal::saw(), rising()));

    /// Falls from 1 to 0 in each cycle.
    "isaw" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "arpy*8" # pan isaw"#,
    native!(types; straight(&types[0], signal::isaw(), falling()));

    /// Rises from 0 to 1 and falls again in each cycle.
    "tri" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "arpy*8" # pan tri"#,
    native!(types; straight(&types[0], signal::tri(), rising().fast_append(&falling())));

    /// 0 for half a cycle, then 1.
    "square" :: "Fractional a => Pattern a",
    r#"d1 $ s "arpy*8" # pan square"#,
    native!(types; fractional(&types[0], signal::square()));

    /// `sine` between -1 and 1.
    "sine2" :: "Fractional a => Pattern a",
    r#"d1 $ s "arpy*8" # note sine2"#,
    native!(types; fractional(&types[0], signal::sine2()));

    /// `cosine` between -1 and 1.
    "cosine2" :: "Fractional a => Pattern a",
    r#"d1 $ s "arpy*8" # note cosine2"#,
    native!(types; fractional(&types[0], signal::cosine2()));

    /// `saw` between -1 and 1.
    "saw2" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "arpy*8" # note saw2"#,
    native!(types; straight(&types[0], signal::saw2(), bipolar(&rising())));

    /// `isaw` between -1 and 1.
    "isaw2" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "arpy*8" # note isaw2"#,
    native!(types; straight(&types[0], signal::isaw2(), bipolar(&falling())));

    /// `tri` between -1 and 1.
    "tri2" :: "(Fractional a, Real a) => Pattern a",
    r#"d1 $ s "arpy*8" # note tri2"#,
    native!(types; straight(&types[0], signal::tri2(), bipolar(&rising().fast_append(&falling()))));

    /// `square` between -1 and 1.
    "square2" :: "Fractional a => Pattern a",
    r#"d1 $ s "arpy*8" # note square2"#,
    native!(types; fractional(&types[0], signal::square2()));

    /// Rises from 0 to 1 in cycle 0, and stays there.
    "envL" :: "Pattern Double",
    r#"d1 $ s "hh*8" # gain (slow 4 envL)"#,
    native!(signal::env_l());

    /// Falls from 1 to 0 in cycle 0, and stays there.
    "envLR" :: "Pattern Double",
    r#"d1 $ s "hh*8" # gain (slow 4 envLR)"#,
    native!(signal::env_lr());

    /// The falling gain of an equal-power crossfade in cycle 0.
    "envEq" :: "Pattern Double",
    r#"d1 $ s "hh*8" # gain (slow 4 envEq)"#,
    native!(signal::env_eq());

    /// The rising gain of an equal-power crossfade in cycle 0.
    "envEqR" :: "Pattern Double",
    r#"d1 $ s "hh*8" # gain (slow 4 envEqR)"#,
    native!(signal::env_eq_r());

    /// Makes a signal from a function of time.
    "sig" :: "(Time -> a) -> Pattern a",
    r#"d1 $ s "hh*8" # pan (sig (fromRational . cyclePos))"#,
    generic!(|level: Callback<Time, T>| signal::try_sig(move |time| level(time.clone())));

    /// Scales values from between 0 and 1 to between two others.
    "range" :: "Num a => Pattern a -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ s "hh*8" # lpf (range 500 5000 sine)"#,
    native!(types; |from: AnyPattern, to: AnyPattern, levels: AnyPattern| {
        range(&types[0], &from, &to, &levels)
    });

    /// Like `range`, on an exponential scale that suits frequencies.
    "rangex" :: "(Functor f, Floating b) => b -> b -> f b -> f b",
    r#"d1 $ s "hh*8" # lpf (rangex 500 5000 sine)"#,
    Haskell("\\low high -> fmap (\\level -> exp (level * (log high - log low) + log low))");

    /// `range` between plain numbers.
    "_range" :: "(Functor f, Num b) => b -> b -> f b -> f b",
    r#"d1 $ s "hh*8" # lpf (_range 500 5000 sine)"#,
    Haskell("\\low high -> fmap (\\level -> level * (high - low) + low)");

    /// The same value at all times.
    "steady" :: "a -> Pattern a",
    r#"d1 $ s "hh*8" # pan (steady 0.25)"#,
    native!(|value: Value| signal::steady(value));

    /// Glides from each value of a pattern to the next.
    "smooth" :: "Fractional a => Pattern a -> Pattern a",
    r#"d1 $ s "hh*8" # pan (smooth "0 1 0.5")"#,
    native!(types; |pattern: Pattern<Value>| {
        let item = types[0].clone();
        pattern.smooth(move |from, to, progress| between(from, to, number::from_rational(&item, &progress)?))
    });

    /// Rounds values to the nearest of so many parts of 1.
    "quantise" | "qround" :: "(Functor f, RealFrac b) => b -> f b -> f b",
    r#"d1 $ s "hh*8" # speed (quantise 4 (1 + sine))"#,
    Haskell("\\parts -> fmap (\\level -> fromInteger (round (level * parts)) / parts)");

    /// Like `quantise`, rounding down.
    "qfloor" :: "(Functor f, RealFrac b) => b -> f b -> f b",
    r#"d1 $ s "hh*8" # speed (qfloor 4 (1 + sine))"#,
    Haskell("\\parts -> fmap (\\level -> fromInteger (floor (level * parts)) / parts)");

    /// Like `quantise`, rounding up.
    "qceiling" :: "(Functor f, RealFrac b) => b -> f b -> f b",
    r#"d1 $ s "hh*8" # speed (qceiling 4 (1 + sine))"#,
    Haskell("\\parts -> fmap (\\level -> fromInteger (ceiling (level * parts)) / parts)");
}
