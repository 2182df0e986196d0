//! Playing shifted copies of a pattern.

use tidal_lang_core::eval::convert::Transform;
use tidal_lang_core::eval::number;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{ControlPattern, Pattern, Time};

library! {
    /// Plays so many copies, this far apart, each quieter than the last by a factor.
    "echo" :: "Pattern Integer -> Pattern Rational -> Pattern Double -> ControlPattern -> ControlPattern",
    r#"d1 $ echo 4 0.125 0.8 $ s "bd sn hh cp""#,
    native!(|count: Pattern<i64>, delay: Pattern<Time>, feedback: Pattern<f64>, pattern: ControlPattern| {
        pattern.echo(count, delay, feedback)
    });

    /// `echo` with plain numbers.
    "_echo" :: "Integer -> Rational -> Double -> ControlPattern -> ControlPattern",
    r#"d1 $ _echo 4 0.125 0.8 $ s "bd sn hh cp""#,
    native!(|count: i64, delay: Time, feedback: f64, pattern: ControlPattern| {
        pattern.echo(count, delay, feedback)
    });

    /// Plays so many copies, whose gain falls towards a level, this far apart.
    "stut" :: "Pattern Integer -> Pattern Double -> Pattern Rational -> ControlPattern -> ControlPattern",
    r#"d1 $ stut 4 0.5 0.125 $ s "bd sn hh cp""#,
    native!(|count: Pattern<i64>, floor: Pattern<f64>, delay: Pattern<Time>, pattern: ControlPattern| {
        pattern.stut(count, floor, delay)
    });

    /// `stut` with plain numbers.
    "_stut" :: "Integer -> Double -> Rational -> ControlPattern -> ControlPattern",
    r#"d1 $ _stut 4 0.5 0.125 $ s "bd sn hh cp""#,
    native!(|count: i64, floor: f64, delay: Time, pattern: ControlPattern| {
        pattern.stut(count, floor, delay)
    });

    /// Plays so many copies, this far apart, each changed once more than the last.
    "echoWith" | "stutWith" | "stut'" :: "Pattern Int -> Pattern Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ echoWith 3 0.125 (|* speed 1.5) $ s "bd sn hh cp""#,
    generic!(|count: Pattern<i64>, delay: Pattern<Time>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.echo_with(count, delay, change)
    });

    /// `echoWith` with plain numbers.
    "_echoWith" | "_stutWith" :: "(Num n, Ord n) => n -> Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _echoWith 3 0.125 (|* speed 1.5) $ s "bd sn hh cp""#,
    native!(|count: Value, delay: Time, change: Transform<Value>, pattern: Pattern<Value>| {
        let count = number::exact(&count)?.ceil().max(Time::ONE);
        pattern.echo_with(count.to_i64().unwrap_or(i64::MAX), delay, change)
    });

    /// Plays so many copies, spread over the cycle and over the speakers.
    "spin" :: "Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ spin 3 $ s "bd sn hh cp""#,
    native!(|count: Pattern<i64>, pattern: ControlPattern| pattern.spin(count));

    /// `spin` with a plain number.
    "_spin" :: "Int -> ControlPattern -> ControlPattern",
    r#"d1 $ _spin 3 $ s "bd sn hh cp""#,
    native!(|count: i64, pattern: ControlPattern| pattern.spin(count));

    /// Stretches some controls over so many cycles, and sets them on each pattern at its own phase.
    "weave" :: "Time -> ControlPattern -> [ControlPattern] -> ControlPattern",
    r#"d1 $ weave 4 (pan sine) [s "bd*2", s "hh*4"]"#,
    native!(|cycles: Time, controls: ControlPattern, patterns: Vec<ControlPattern>| {
        controls.weave(cycles, &patterns)
    });

    /// Stretches a pattern over so many cycles, and gives it to each function at its own phase.
    "weaveWith" | "weave'" :: "Time -> Pattern a -> [Pattern a -> Pattern a] -> Pattern a",
    r#"d1 $ weaveWith 3 (s "bd sn hh") [fast 2, (# speed 2)]"#,
    generic!(|cycles: Time, pattern: Pattern<T>, changes: Vec<Transform<T>>| {
        pattern.weave_with(cycles, changes)
    });

    /// Plays two patterns, each distorted in turn over 16 cycles.
    "interlace" :: "ControlPattern -> ControlPattern -> ControlPattern",
    r#"d1 $ interlace (s "bd sn") (s "hh*4")"#,
    native!(|first: ControlPattern, second: ControlPattern| first.interlace(&second));
}
