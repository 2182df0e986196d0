//! Speeding up, shifting, reversing and cutting time.

use tidal_lang_core::eval::convert::{FromValue, IntoValue, Item, Transform};
use tidal_lang_core::eval::number::Binary;
use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_lang_core::types::Type;
use tidal_pattern::{Arc, ControlMap, ControlValue, Pattern, Result, Structure, Time};

use super::signals::fractional;

/// Not `generic!`, since the change may give a pattern of another type than it takes.
fn inside(
    types: &[Type],
    count: Pattern<Time>,
    change: Value,
    pattern: &AnyPattern,
) -> Result<Value> {
    fn run<T: Item>(count: Pattern<Time>, change: Value, pattern: &AnyPattern) -> Result<Value> {
        Ok(pattern
            .of::<T>()
            .inside(count, Transform::<T>::from_value(change)?)
            .into_value())
    }
    if types.iter().all(Type::is_controls) {
        run::<ControlMap>(count, change, pattern)
    } else {
        run::<Value>(count, change, pattern)
    }
}

/// Lengths in cycles at the current tempo, from lengths in units of which a second has `per_second`.
fn in_cycles(item: &Type, per_second: f64, lengths: &Pattern<Value>) -> Result<Pattern<Value>> {
    let tempo = Pattern::input("_cps".into(), Some(1.0), ControlValue::as_f64);
    let unit =
        Pattern::<Value>::from_value(fractional(item, tempo.map(move |cps| cps / per_second)))?;
    Ok(unit.try_app(lengths, Structure::Right, |unit, length| {
        Binary::Multiply.apply(unit, length)
    }))
}

library! {
    /// Speeds a pattern up.
    "fast" | "density" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ fast 2 $ s "bd sn""#,
    generic!(|rate: Pattern<Time>, pattern: Pattern<T>| pattern.fast(rate));

    /// `fast` by a plain number.
    "_fast" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _fast 2 $ s "bd sn""#,
    generic!(|rate: Time, pattern: Pattern<T>| pattern.fast(rate));

    /// Slows a pattern down.
    "slow" | "sparsity" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ slow 2 $ s "bd sn""#,
    generic!(|rate: Pattern<Time>, pattern: Pattern<T>| pattern.slow(rate));

    /// `slow` by a plain number.
    "_slow" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _slow 2 $ s "bd sn""#,
    generic!(|rate: Time, pattern: Pattern<T>| pattern.slow(rate));

    /// Speeds each cycle up, and leaves the rest of it silent.
    "fastGap" | "densityGap" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ fastGap 2 $ s "bd sn""#,
    generic!(|rate: Pattern<Time>, pattern: Pattern<T>| pattern.fast_gap(rate));

    /// Plays a pattern earlier, by a number of cycles.
    "<~" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ 0.25 <~ s "bd sn""#,
    generic!(|cycles: Pattern<Time>, pattern: Pattern<T>| pattern.rot_l(cycles));

    /// Plays a pattern later, by a number of cycles.
    "~>" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ 0.25 ~> s "bd sn""#,
    generic!(|cycles: Pattern<Time>, pattern: Pattern<T>| pattern.rot_r(cycles));

    /// `<~` by a plain number.
    "rotL" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ rotL 0.25 $ s "bd sn""#,
    generic!(|cycles: Time, pattern: Pattern<T>| pattern.rot_l(cycles));

    /// `~>` by a plain number.
    "rotR" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ rotR 0.25 $ s "bd sn""#,
    generic!(|cycles: Time, pattern: Pattern<T>| pattern.rot_r(cycles));

    /// Plays each cycle backwards.
    "rev" :: "Pattern a -> Pattern a",
    r#"d1 $ rev $ s "bd sn hh""#,
    generic!(|pattern: Pattern<T>| pattern.rev());

    /// Plays forwards, then backwards.
    "palindrome" :: "Pattern a -> Pattern a",
    r#"d1 $ palindrome $ s "bd sn hh""#,
    generic!(|pattern: Pattern<T>| pattern.palindrome());

    /// Starts each cycle one of so many parts further on.
    "iter" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ iter 4 $ s "bd sn hh cp""#,
    generic!(|parts: Pattern<i64>, pattern: Pattern<T>| pattern.iter(parts));

    /// `iter` by a plain number.
    "_iter" :: "Int -> Pattern a -> Pattern a",
    r#"d1 $ _iter 4 $ s "bd sn hh cp""#,
    generic!(|parts: i64, pattern: Pattern<T>| pattern.iter(parts));

    /// Starts each cycle one of so many parts further back.
    "iter'" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ iter' 4 $ s "bd sn hh cp""#,
    generic!(|parts: Pattern<i64>, pattern: Pattern<T>| pattern.iter_back(parts));

    /// Plays each cycle so many times before going on to the next.
    "repeatCycles" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ repeatCycles 2 $ s "<bd sn>""#,
    generic!(|times: Pattern<i64>, pattern: Pattern<T>| pattern.repeat_cycles(times));

    /// Stretches a part of each cycle over the whole of it.
    "zoom" :: "(Time, Time) -> Pattern a -> Pattern a",
    r#"d1 $ zoom (0.25, 0.75) $ s "bd sn hh cp""#,
    generic!(|window: Arc, pattern: Pattern<T>| pattern.zoom(window));

    /// Squeezes each cycle into a part of itself.
    "compress" :: "(Time, Time) -> Pattern a -> Pattern a",
    r#"d1 $ compress (0.25, 0.75) $ s "bd sn""#,
    generic!(|window: Arc, pattern: Pattern<T>| pattern.compress(window));

    /// Plays only the first part of each cycle.
    "trunc" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ trunc 0.75 $ s "bd sn hh cp""#,
    generic!(|fraction: Pattern<Time>, pattern: Pattern<T>| pattern.trunc(fraction));

    /// Repeats the first part of each cycle to fill it.
    "linger" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ linger 0.25 $ s "bd sn hh cp""#,
    generic!(|fraction: Pattern<Time>, pattern: Pattern<T>| pattern.linger(fraction));

    /// `iter'` with a plain number.
    "_iter'" :: "Int -> Pattern a -> Pattern a",
    r#"d1 $ _iter' 4 $ s "bd sn hh cp""#,
    native!(|parts: i64, pattern: Pattern<Value>| pattern.iter_back(parts));

    /// `trunc` with a plain number.
    "_trunc" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _trunc 0.75 $ s "bd sn hh cp""#,
    native!(|fraction: Time, pattern: Pattern<Value>| pattern.trunc(fraction));

    /// `linger` with a plain number.
    "_linger" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _linger 0.25 $ s "bd sn hh cp""#,
    native!(|fraction: Time, pattern: Pattern<Value>| pattern.linger(fraction));

    /// Makes a change as if each cycle were so many cycles.
    "inside" :: "Pattern Time -> (Pattern a -> Pattern b) -> Pattern a -> Pattern b",
    r#"d1 $ inside 2 rev $ s "bd sn hh cp""#,
    native!(types; |count: Pattern<Time>, change: Value, pattern: AnyPattern| {
        inside(types, count, change, &pattern)?
    });

    /// `inside` with a plain number.
    "_inside" :: "Time -> (Pattern a -> Pattern b) -> Pattern a -> Pattern b",
    r#"d1 $ _inside 2 rev $ s "bd sn hh cp""#,
    native!(types; |count: Time, change: Value, pattern: AnyPattern| {
        inside(types, count.into(), change, &pattern)?
    });

    /// Makes a change as if so many cycles were one.
    "outside" :: "Pattern Time -> (Pattern a -> Pattern b) -> Pattern a -> Pattern b",
    r#"d1 $ outside 2 rev $ s "<bd sn> hh""#,
    native!(types; |count: Pattern<Time>, change: Value, pattern: AnyPattern| {
        inside(types, count.map(|count| count.recip()), change, &pattern)?
    });

    /// `outside` with a plain number.
    "_outside" :: "Time -> (Pattern a -> Pattern b) -> Pattern a -> Pattern b",
    r#"d1 $ _outside 2 rev $ s "<bd sn> hh""#,
    native!(types; |count: Time, change: Value, pattern: AnyPattern| {
        inside(types, count.recip().into(), change, &pattern)?
    });

    /// Plays the first cycle over and over.
    "loopFirst" :: "Pattern a -> Pattern a",
    r#"d1 $ loopFirst $ degrade $ s "hh*8""#,
    native!(|pattern: Pattern<Value>| pattern.loop_first());

    /// Turns seconds into cycles, at the current tempo.
    "sec" :: "Fractional a => Pattern a -> Pattern a",
    r#"d1 $ off (sec 0.1) id $ s "bd sn hh cp""#,
    native!(types; |seconds: Pattern<Value>| in_cycles(&types[0], 1.0, &seconds)?);

    /// Turns milliseconds into cycles, at the current tempo.
    "msec" :: "Fractional a => Pattern a -> Pattern a",
    r#"d1 $ off (msec 100) id $ s "bd sn hh cp""#,
    native!(types; |milliseconds: Pattern<Value>| in_cycles(&types[0], 1000.0, &milliseconds)?);
}
