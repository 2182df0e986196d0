//! Speeding up, shifting, reversing and cutting time.

use tidal_pattern::{Arc, Pattern, Time};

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
}
