//! What Tidal has gained since 1.10.0.

use tidal_lang_core::eval::convert::{IntoValue, Transform};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Pattern, Time, step_zip};

use crate::row::Body::Haskell;

library! {
    /// From a start, loops so many cycles.
    "ribbon" | "rib" :: "Pattern Time -> Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ ribbon 7 2 $ n (segment 8 (irand 8)) # s "arpy""#,
    generic!(|start: Pattern<Time>, cycles: Pattern<Time>, pattern: Pattern<T>| pattern.ribbon(start, cycles));

    /// `ribbon` with plain numbers.
    "_ribbon" :: "Time -> Time -> Pattern a -> Pattern a",
    r#"d1 $ _ribbon 0.25 0.5 $ s "bd sn hh cp""#,
    Haskell(r"\start cycles -> ribbon (pure start) (pure cycles)");

    /// During each true event, applies a function to a loop of what plays there.
    "into" :: "Pattern Bool -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ into "t f" (fast 2) $ s "bd sn hh cp""#,
    generic!(|pieces: Pattern<bool>, change: Transform<T>, pattern: Pattern<T>| pattern.in_pieces(&pieces, change));

    /// A pattern of patterns: for each true event a loop of what plays there, and for each false one the pattern itself.
    "unjoin" :: "Pattern Bool -> Pattern a -> Pattern (Pattern a)",
    r#"d1 $ squeezeJoin $ unjoin "t f" $ s "bd sn hh cp""#,
    Haskell(r"\pieces -> unjoinfunc pieces id");

    /// `unjoin`, with a function for the loops.
    "unjoinfunc" :: "Pattern Bool -> (Pattern a -> Pattern a) -> Pattern a -> Pattern (Pattern a)",
    r#"d1 $ innerJoin $ unjoinfunc "t f" rev $ s "bd sn hh cp""#,
    native!(|pieces: Pattern<bool>, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.unjoin_with(&pieces, change).map(IntoValue::into_value)
    });

    /// `into` for one of so many parts of each cycle in turn. Below zero it is silent, as in Tidal.
    "chunkinto" | "chunkInto" :: "Pattern Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ chunkinto 4 (hurry 2) $ s "bd sn hh cp""#,
    generic!(|count: Pattern<i64>, change: Transform<T>, pattern: Pattern<T>| pattern.chunk_into(count, change));

    /// `chunkinto` with a plain number.
    "_chunkinto" :: "Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _chunkinto 4 (hurry 2) $ s "bd sn hh cp""#,
    Haskell("chunkinto . pure");

    /// Plays all of time backwards, and not each cycle by itself.
    "revv" :: "Pattern a -> Pattern a",
    r#"d1 $ revv $ s "<bd sn hh> cp""#,
    generic!(|pattern: Pattern<T>| pattern.revv());

    /// Plays a step from each pattern in turn.
    "stepzip" :: "[Pattern a] -> Pattern a",
    r#"d1 $ stepzip [s "bd sn", s "hh cp hh"]"#,
    native!(|patterns: Vec<Pattern<Value>>| step_zip(&patterns));

    /// Whether it is known how many steps a pattern has.
    "hasSteps" :: "Pattern a -> Bool",
    r#"hasSteps (s "bd sn")"#,
    Haskell("isJust . steps");

    /// Changes the whole and the part of each event.
    "withEventArc" :: "(Arc -> Arc) -> Pattern a -> Pattern a",
    r#"d1 $ withEventArc (mapCycle (/ 2)) $ s "bd sn""#,
    Haskell(r"\change -> withValue id . withResultArc change");

    /// The number of a note's name.
    "_fromNote" :: "Num a => String -> a",
    r#"_fromNote "e5" == 4"#,
    Haskell(r"\name -> head (map value (queryArc (fromNote (pure name)) (Arc 0 1)))");

    /// In an `ArgList`, an argument that has no default.
    "required" :: "Maybe Value",
    "isNothing required",
    Haskell("Nothing");
}
