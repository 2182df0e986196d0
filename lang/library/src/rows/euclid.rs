//! Spreading hits evenly over steps.

use tidal_lang_core::eval::value::Value;
use tidal_pattern::Pattern;

library! {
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

    /// `euclidInv` with plain numbers.
    "_euclidInv" :: "Int -> Int -> Pattern a -> Pattern a",
    r#"d1 $ _euclidInv 3 8 $ s "hh""#,
    native!(|hits: i64, steps: i64, pattern: Pattern<Value>| pattern.euclid_inv(hits, steps));

    /// Like `_euclid`, but silent for fewer hits than none.
    "_euclid'" :: "Int -> Int -> Pattern a -> Pattern a",
    r#"d1 $ _euclid' 3 8 $ s "bd""#,
    native!(|hits: i64, steps: i64, pattern: Pattern<Value>| pattern.euclid(hits.max(0), steps));

    /// Plays one pattern on the hits of `euclid`, and another on the other steps.
    "euclidFull" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ euclidFull 3 8 (s "bd") (s "hh")"#,
    native!(|hits: Pattern<i64>, steps: Pattern<i64>, on: Pattern<Value>, off: Pattern<Value>| {
        on.euclid_full(hits, steps, &off)
    });

    /// Like `euclid`, started so many steps in.
    "euclidOff" | "eoff" :: "Pattern Int -> Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ euclidOff 3 8 2 $ s "bd""#,
    native!(|hits: Pattern<i64>, steps: Pattern<i64>, offset: Pattern<i64>, pattern: Pattern<Value>| {
        pattern.euclid_off(hits, steps, offset)
    });

    /// `euclidOff` with plain numbers.
    "_euclidOff" :: "Int -> Int -> Int -> Pattern a -> Pattern a",
    r#"d1 $ _euclidOff 3 8 2 $ s "bd""#,
    native!(|hits: i64, steps: i64, offset: i64, pattern: Pattern<Value>| {
        pattern.euclid_off(hits, steps, offset)
    });

    /// A boolean pattern on the hits of `euclidOff`, and its opposite on the other steps.
    "euclidOffBool" :: "Pattern Int -> Pattern Int -> Pattern Int -> Pattern Bool -> Pattern Bool",
    r#"d1 $ struct (euclidOffBool 3 8 2 "t") $ s "bd""#,
    native!(|hits: Pattern<i64>, steps: Pattern<i64>, offset: Pattern<i64>, pattern: Pattern<bool>| {
        pattern.euclid_off_bool(hits, steps, offset)
    });

    /// `euclidOffBool` with plain numbers.
    "_euclidOffBool" :: "Int -> Int -> Int -> Pattern Bool -> Pattern Bool",
    r#"d1 $ struct (_euclidOffBool 3 8 2 "t") $ s "bd""#,
    native!(|hits: i64, steps: i64, offset: i64, pattern: Pattern<bool>| {
        pattern.euclid_off_bool(hits, steps, offset)
    });

    /// True on the hits of `euclid`, and false on the other steps.
    "_euclidBool" :: "Int -> Int -> Pattern Bool",
    r#"d1 $ struct (_euclidBool 3 8) $ s "bd""#,
    native!(|hits: i64, steps: i64| Pattern::pure(true).euclid_off_bool(hits, steps, 0));

    /// Spreads hits over the hits of another Euclidean rhythm: `[5, 9, 16]` is 5 of 9 of 16.
    "distrib" :: "[Pattern Int] -> Pattern a -> Pattern a",
    r#"d1 $ distrib [5, 9, 16] $ s "hh""#,
    native!(|counts: Vec<Pattern<i64>>, pattern: Pattern<Value>| pattern.distrib(counts));

    /// `distrib` with plain numbers.
    "_distrib" :: "[Int] -> Pattern a -> Pattern a",
    r#"d1 $ _distrib [5, 9, 16] $ s "hh""#,
    native!(|counts: Vec<i64>, pattern: Pattern<Value>| {
        pattern.distrib(counts.into_iter().map(Pattern::pure))
    });
}
