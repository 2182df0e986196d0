//! Changing a pattern only at times, and giving it a rhythm.

use tidal_lang_core::eval::convert::{Callback, Transform};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Arc, ControlMap, ControlPattern, Pattern, Time};

library! {
    /// Changes a pattern in one of every so many cycles.
    "every" :: "Pattern Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ every 3 rev $ s "bd sn hh""#,
    generic!(|period: Pattern<i64>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.every(period, change)
    });

    /// `every` with a plain number.
    "_every" :: "Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _every 3 rev $ s "bd sn hh""#,
    generic!(|period: i64, change: Transform<T>, pattern: Pattern<T>| pattern.every(period, change));

    /// Like `every`, and says which cycle of each group is changed.
    "every'" :: "Pattern Int -> Pattern Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ every' 4 3 (fast 2) $ s "bd sn""#,
    generic!(|period: Pattern<i64>, offset: Pattern<i64>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.every_from(period, offset, change)
    });

    /// In each group of so many cycles, changes a pattern from a given cycle on.
    "whenmod" :: "Pattern Time -> Pattern Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ whenmod 8 6 (fast 2) $ s "bd sn""#,
    generic!(|period: Pattern<Time>, from: Pattern<Time>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.whenmod(period, from, change)
    });

    /// Changes a pattern in the cycles whose number passes a test.
    "when" :: "(Int -> Bool) -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ when odd (fast 2) $ s "bd sn""#,
    generic!(|test: Callback<i64, bool>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.when(test, change)
    });

    /// Changes a pattern within a part of each cycle.
    "within" :: "(Time, Time) -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ within (0, 0.5) (fast 2) $ s "bd sn hh cp""#,
    generic!(|window: Arc, change: Transform<T>, pattern: Pattern<T>| pattern.within(window, change));

    /// Changes the events that have certain controls.
    "fix" :: "(ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern -> ControlPattern",
    r#"d1 $ fix (# speed 2) (s "sn") $ s "bd sn""#,
    native!(|change: Transform<ControlMap>, test: ControlPattern, pattern: ControlPattern| {
        pattern.fix(change, &test)
    });

    /// Changes the events that lack certain controls.
    "unfix" :: "(ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern -> ControlPattern",
    r#"d1 $ unfix (# speed 2) (s "sn") $ s "bd sn""#,
    native!(|change: Transform<ControlMap>, test: ControlPattern, pattern: ControlPattern| {
        pattern.unfix(change, &test)
    });

    /// Plays a pattern's values in the rhythm of a boolean pattern.
    "struct" :: "Pattern Bool -> Pattern a -> Pattern a",
    r#"d1 $ struct "t f t t" $ s "bd""#,
    generic!(|rhythm: Pattern<bool>, pattern: Pattern<T>| pattern.structure(&rhythm));

    /// Lets a pattern through only where a boolean pattern is true.
    "mask" :: "Pattern Bool -> Pattern a -> Pattern a",
    r#"d1 $ mask "t f t t" $ s "hh*8""#,
    generic!(|gate: Pattern<bool>, pattern: Pattern<T>| pattern.mask(&gate));

    /// Takes so many equal samples of a pattern in each cycle.
    "segment" | "discretise" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ speed (segment 8 (1 + saw)) # s "hh""#,
    generic!(|count: Pattern<Time>, pattern: Pattern<T>| pattern.segment(count));

    /// Repeats each event so many times within its own length.
    "ply" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ ply 2 $ s "bd sn""#,
    generic!(|count: Pattern<Time>, pattern: Pattern<T>| pattern.ply(count));

    /// `ply` by a plain number.
    "_ply" :: "Rational -> Pattern a -> Pattern a",
    r#"d1 $ _ply 2 $ s "bd sn""#,
    generic!(|count: Time, pattern: Pattern<T>| pattern.ply(count));

    /// `whenmod` with plain numbers.
    "_whenmod" :: "Time -> Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _whenmod 8 6 rev $ s "bd sn hh cp""#,
    native!(|period: Time, from: Time, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.whenmod(period, from, change).with_steps_of(&pattern)
    });

    /// Makes one change in the cycles whose number passes a test, and another in the rest.
    "ifp" :: "(Int -> Bool) -> (Pattern a -> Pattern a) -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ ifp even rev (fast 2) $ s "bd sn hh cp""#,
    generic!(|test: Callback<i64, bool>, yes: Transform<T>, no: Transform<T>, pattern: Pattern<T>| {
        let either = no(pattern.clone()).when(test, |_| yes(pattern.clone()));
        either.with_steps_of(&pattern).with_pure_value(None)
    });

    /// Squeezes every other cycle into its middle half, like a breakbeat.
    "brak" :: "Pattern a -> Pattern a",
    r#"d1 $ brak $ s "bd sn hh cp""#,
    generic!(|pattern: Pattern<T>| pattern.brak());

    /// `within` an `Arc`.
    "withinArc" :: "Arc -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ withinArc (Arc 0 0.5) (fast 2) $ s "bd sn hh cp""#,
    native!(|window: Arc, change: Transform<Value>, pattern: Pattern<Value>| pattern.within(window, change));

    /// Like `within`, but the change sees the part as a whole cycle.
    "within'" :: "(Time, Time) -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ within' (0, 0.5) rev $ s "bd sn hh cp""#,
    native!(|window: Arc, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.within_zoomed(window, change)
    });

    /// Plays the reversed pattern within a part of each cycle.
    "revArc" :: "(Time, Time) -> Pattern a -> Pattern a",
    r#"d1 $ revArc (0.25, 0.75) $ s "bd sn hh cp""#,
    native!(|window: Arc, pattern: Pattern<Value>| pattern.within(window, |pattern| pattern.rev()));

    /// Changes the next of so many parts in each cycle.
    "chunk" :: "Pattern Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ chunk 4 (hurry 2) $ s "bd sn hh cp""#,
    generic!(|parts: Pattern<i64>, change: Transform<T>, pattern: Pattern<T>| pattern.chunk(parts, change));

    /// `chunk` with a plain number.
    "_chunk" :: "Integral b => b -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _chunk 4 (hurry 2) $ s "bd sn hh cp""#,
    native!(|parts: i64, change: Transform<Value>, pattern: Pattern<Value>| pattern.chunk(parts, change));

    /// Like `chunk`, going backwards through the parts.
    "chunk'" :: "Integral b => Pattern b -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ chunk' 4 (hurry 2) $ s "bd sn hh cp""#,
    native!(|parts: Pattern<i64>, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.chunk(parts.map(i64::saturating_neg), change)
    });

    /// `chunk'` with a plain number.
    "_chunk'" :: "Integral b => b -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _chunk' 4 (hurry 2) $ s "bd sn hh cp""#,
    native!(|parts: i64, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.chunk(parts.saturating_neg(), change)
    });

    /// `segment` with a plain number.
    "_segment" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ speed (_segment 8 (1 + saw)) # s "hh""#,
    native!(|count: Time, pattern: Pattern<Value>| pattern.segment(count));
}
