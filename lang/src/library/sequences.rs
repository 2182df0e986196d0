//! Patterns one after another, and one on top of another.

use tidal_pattern::{Pattern, Time, cat, fast_from_list, fastcat, from_list, stack, time_cat};

use super::entry::Body::Haskell;
use crate::eval::convert::{Silence, Transform};

library! {
    /// No events. `d1 silence` stops a stream.
    "silence" | "empty" :: "Pattern a",
    r#"d1 $ cat [s "bd sn", silence]"#,
    native!(Pattern::<Silence>::silence());

    /// Plays one cycle of each pattern in turn.
    "cat" | "slowcat" | "slowCat" :: "[Pattern a] -> Pattern a",
    r#"d1 $ cat [s "bd sn", s "hh*4"]"#,
    generic!(|patterns: Vec<Pattern<T>>| cat(patterns));

    /// Fits a cycle of each pattern into every cycle.
    "fastcat" | "fastCat" :: "[Pattern a] -> Pattern a",
    r#"d1 $ fastcat [s "bd sn", s "hh*4"]"#,
    generic!(|patterns: Vec<Pattern<T>>| fastcat(patterns));

    /// Like `fastcat`, with a length for each pattern.
    "timeCat" | "timecat" :: "[(Time, Pattern a)] -> Pattern a",
    r#"d1 $ timeCat [(3, s "bd sn"), (1, s "hh*4")]"#,
    generic!(|weighted: Vec<(Time, Pattern<T>)>| time_cat(weighted));

    /// Plays a cycle of one pattern, then a cycle of the other.
    "append" | "slowAppend" | "slowappend" :: "Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ append (s "bd sn") (s "hh*4")"#,
    generic!(|first: Pattern<T>, second: Pattern<T>| first.append(&second));

    /// Plays one pattern in the first half of each cycle, and the other in the second.
    "fastAppend" | "fastappend" :: "Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ fastAppend (s "bd sn") (s "hh*4")"#,
    generic!(|first: Pattern<T>, second: Pattern<T>| first.fast_append(&second));

    /// Plays the items of a list, one to a cycle.
    "fromList" :: "[a] -> Pattern a",
    r#"d1 $ n (fromList [0, 4, 7]) # s "arpy""#,
    generic!(|items: Vec<T>| from_list(items));

    /// Plays all the items of a list in each cycle.
    "fastFromList" | "listToPat" :: "[a] -> Pattern a",
    r#"d1 $ n (fastFromList [0, 4, 7]) # s "arpy""#,
    generic!(|items: Vec<T>| fast_from_list(items));

    /// Counts from 0 to one below a number in each cycle.
    "run" :: "(Enum a, Num a, Real a) => Pattern a -> Pattern a",
    r#"d1 $ n (run 8) # s "arpy""#,
    Haskell("\\counts -> setSteps (fmap toRational (pureValue counts)) (counts >>= _run)");

    /// `run` of a plain number.
    "_run" :: "(Enum a, Num a) => a -> Pattern a",
    r#"d1 $ n (_run 8) # s "arpy""#,
    Haskell("fastFromList . enumFromTo 0 . subtract 1");

    /// Plays patterns at the same time.
    "stack" :: "[Pattern a] -> Pattern a",
    r#"d1 $ stack [s "bd sn", s "hh*4"]"#,
    generic!(|layers: Vec<Pattern<T>>| stack(layers));

    /// Plays two patterns at the same time.
    "overlay" :: "Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ overlay (s "bd sn") (s "hh*4")"#,
    generic!(|first: Pattern<T>, second: Pattern<T>| first.overlay(&second));

    /// Plays a changed copy on top of a pattern.
    "superimpose" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ superimpose (fast 2) $ s "bd sn""#,
    generic!(|change: Transform<T>, pattern: Pattern<T>| pattern.superimpose(change));

    /// Plays a later, changed copy on top of a pattern.
    "off" :: "Pattern Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ off 0.125 (|+ note 12) $ note "0 7" # s "arpy""#,
    generic!(|cycles: Pattern<Time>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.off(cycles, change)
    });
}
