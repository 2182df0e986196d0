//! Cutting each cycle into equal slices, and playing them in another order.

use tidal_lang_core::eval::value::Value;
use tidal_pattern::{ControlPattern, Pattern};

use crate::row::Body::Haskell;

library! {
    /// Plays each of so many slices once a cycle, in a random order.
    "shuffle" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ shuffle 4 $ s "bd sn hh cp""#,
    generic!(|count: Pattern<i64>, pattern: Pattern<T>| pattern.shuffle(count));

    /// `shuffle` with a plain number.
    "_shuffle" :: "Int -> Pattern a -> Pattern a",
    r#"d1 $ _shuffle 4 $ s "bd sn hh cp""#,
    Haskell("\\count -> setSteps Nothing . shuffle (pure count)");

    /// Plays so many slices a cycle, each picked at random.
    "scramble" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ scramble 4 $ s "bd sn hh cp""#,
    generic!(|count: Pattern<i64>, pattern: Pattern<T>| pattern.scramble(count));

    /// `scramble` with a plain number.
    "_scramble" :: "Int -> Pattern a -> Pattern a",
    r#"d1 $ _scramble 4 $ s "bd sn hh cp""#,
    Haskell("\\count -> setSteps (Just (toRational count)) . scramble (pure count)");

    /// Switches among so many slices by their number.
    "_rearrangeWith" :: "Pattern Int -> Int -> Pattern a -> Pattern a",
    r#"d1 $ _rearrangeWith "3 0 1 1" 4 $ s "bd sn hh cp""#,
    native!(|numbers: Pattern<i64>, count: i64, pattern: Pattern<Value>| {
        pattern.rearrange(&numbers, count)
    });

    /// `run`, in a new random order each cycle.
    "randrun" :: "Int -> Pattern Int",
    r#"d1 $ n (fromIntegral <$> randrun 4) # s "arpy""#,
    native!(|count: i64| Pattern::randrun(count));

    /// Cuts each cycle into so many slices, and fits them into a pattern of their numbers.
    "bite" :: "Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ bite 4 "0 2*2 1" $ s "bd sn hh cp""#,
    generic!(|count: Pattern<i64>, numbers: Pattern<i64>, pattern: Pattern<T>| {
        pattern.bite(count, &numbers)
    });

    /// `bite` with a plain number of slices.
    "_bite" :: "Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ _bite 4 "0 2*2 1" $ s "bd sn hh cp""#,
    Haskell("\\count numbers -> setSteps (steps numbers) . bite (pure count) numbers");

    /// Like `bite`, and samples change speed with their slice.
    "chew" :: "Pattern Int -> Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ chew 4 "0 2*2 1" $ s "bd sn hh cp""#,
    native!(|count: Pattern<i64>, numbers: Pattern<i64>, pattern: ControlPattern| {
        pattern.chew(count, &numbers)
    });

    /// `chew` with a plain number of slices.
    "_chew" :: "Int -> Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ _chew 4 "0 2*2 1" $ s "bd sn hh cp""#,
    Haskell("\\count numbers -> setSteps (steps numbers) . chew (pure count) numbers");

    /// Like `squeezeJoin`, and samples speed up as much as they are squeezed.
    "squeezeJoinUp" :: "Pattern ControlPattern -> ControlPattern",
    r#"d1 $ squeezeJoinUp $ fastFromList [s "bd sn", s "hh"]"#,
    native!(|patterns: Pattern<ControlPattern>| patterns.squeeze_join_up());

    /// Weaves two patterns, as warp and weft, with so many threads.
    "tabby" :: "Int -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ tabby 4 (s "bd sn hh cp") (s "arpy*4")"#,
    native!(|size: i64, warp: Pattern<Value>, weft: Pattern<Value>| warp.tabby(size, &weft));
}
