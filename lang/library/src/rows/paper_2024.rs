//! The names of the paper of 2024 that mean nothing else today. Its binds are in `binds`, and the
//! names that do clash are in its dialect.

use tidal_lang_core::eval::record::ARC;
use tidal_pattern::{Join, Pattern, PatternValue, Time, fastcat};

use crate::row::Body::{Constructor, Haskell};

/// Unlike `<~`, it takes no short cut for a constant, so parts are cut at each event of `cycles`.
fn early<T: PatternValue>(cycles: &Pattern<Time>, pattern: &Pattern<T>) -> Pattern<T> {
    let subject = pattern.clone();
    let shifted = cycles.map(move |cycles| subject.rot_l(cycles));
    shifted.join(Join::Inner).with_steps_of(pattern)
}

library! {
    /// A value, once a cycle: `pure` for patterns.
    "atom" :: "a -> Pattern a",
    r#"d1 $ s (atom "bd")"#,
    Haskell("pure");

    /// Squeezes a cycle of each pattern into one cycle, as `fastcat` does.
    "interlaceCycle" :: "[Pattern a] -> Pattern a",
    r#"d1 $ interlaceCycle [s "bd sn", s "hh*3"]"#,
    generic!(|patterns: Vec<Pattern<T>>| fastcat(patterns));

    /// Plays a number of cycles earlier.
    "early" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ early "<0 0.25>" $ s "bd sn""#,
    generic!(|cycles: Pattern<Time>, pattern: Pattern<T>| early(&cycles, &pattern));

    /// Plays a number of cycles later.
    "late" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ late "<0 0.25>" $ s "bd sn""#,
    generic!(|cycles: Pattern<Time>, pattern: Pattern<T>| early(&cycles.map(|time| -time), &pattern));

    /// `early` by a plain number.
    "_early" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _early 0.25 $ s "bd sn""#,
    Haskell("rotL");

    /// `late` by a plain number.
    "_late" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _late 0.25 $ s "bd sn""#,
    Haskell("rotR");

    /// A pattern if a condition holds, and else silence.
    "_ifpat" :: "Bool -> Pattern a -> Pattern a",
    r#"d1 $ _ifpat True $ s "bd sn""#,
    Haskell(r"\plays subject -> if plays then subject else silence");

    /// Changes the times of a pattern's events, as `withResultTime` does.
    "withEventTime" :: "(Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ withEventTime (/ 2) $ withQueryTime (* 2) $ s "bd sn""#,
    Haskell("withResultTime");

    /// Changes the times of a pattern's events by one function, and of its queries by the inverse.
    "withTime" :: "(Time -> Time) -> (Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ withTime (/ 2) (* 2) $ s "bd sn""#,
    Haskell(r"\forth back -> withResultTime forth . withQueryTime back");

    /// The papers' word for an `Arc`, as a constructor and as a type.
    "TimeSpan" | "Span" :: "Time -> Time -> Arc",
    "TimeSpan 0 1 == Arc 0 1",
    Constructor(&ARC);

    /// The papers' word for an event's `part`.
    "active" :: "Event a -> Arc",
    "map active (queryArc (atom 'a') (Arc 0 0.5)) == [Arc 0 0.5]",
    Haskell("part");

    /// Changes both ends of an arc.
    "withSpanTime" :: "(Time -> Time) -> Arc -> Arc",
    "withSpanTime (* 2) (Arc 1 2) == Arc 2 4",
    Haskell(r"\change extent -> Arc (change (start extent)) (change (stop extent))");

    /// Cuts an arc where cycles begin, as `arcCyclesZW` does.
    "splitSpan" :: "Arc -> [Arc]",
    "splitSpan (Arc 0.5 2) == [Arc 0.5 1, Arc 1 2]",
    Haskell("arcCyclesZW");

    /// What two arcs share, if anything, as `subArc` gives it.
    "maybeSect" :: "Arc -> Arc -> Maybe Arc",
    "maybeSect (Arc 0 1) (Arc 1 2) == Nothing",
    Haskell("subArc");
}
