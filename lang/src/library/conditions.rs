//! Changing a pattern only at times, and giving it a rhythm.

use tidal_pattern::{Arc, ControlMap, ControlPattern, Pattern, Time};

use crate::eval::convert::{Callback, Transform};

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

    /// Spreads some hits as evenly as can be over some steps.
    "euclid" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ euclid 3 8 $ s "bd""#,
    generic!(|hits: Pattern<i64>, steps: Pattern<i64>, pattern: Pattern<T>| pattern.euclid(hits, steps));

    /// `euclid` with plain numbers.
    "_euclid" :: "Int -> Int -> Pattern a -> Pattern a",
    r#"d1 $ _euclid 3 8 $ s "bd""#,
    generic!(|hits: i64, steps: i64, pattern: Pattern<T>| pattern.euclid(hits, steps));

    /// Plays the steps that `euclid` leaves silent.
    "euclidInv" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ euclidInv 3 8 $ s "hh""#,
    generic!(|hits: Pattern<i64>, steps: Pattern<i64>, pattern: Pattern<T>| {
        pattern.euclid_inv(hits, steps)
    });
}
