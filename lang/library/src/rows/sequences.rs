//! Patterns one after another, and one on top of another.

use tidal_lang_core::eval::convert::{Silence, Transform};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{
    Arc, ArcStr, Pattern, Time, cat, fast_from_list, fastcat, from_list, stack, time_cat,
};

use crate::row::Body::Haskell;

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
    Haskell(r"\count -> sized_ count (fastFromList [0 .. count - 1])");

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

    /// Like `fastFromList`, with `Nothing` for a rest.
    "fromMaybes" :: "[Maybe a] -> Pattern a",
    r#"d1 $ n (fromMaybes [Just 0, Nothing, Just 7]) # s "arpy""#,
    Haskell("fastcat . map (maybe silence pure)");

    /// `run 1`, `run 2` and so on up to a number, a cycle each.
    "scan" :: "(Enum a, Num a) => Pattern a -> Pattern a",
    r#"d1 $ n (scan 4) # s "arpy""#,
    Haskell("\\counts -> unwrap (fmap _scan counts)");

    /// `scan` of a plain number.
    "_scan" :: "(Enum a, Num a) => a -> Pattern a",
    r#"d1 $ n (_scan 4) # s "arpy""#,
    Haskell(r"\count -> if isFew_ count then cat (map _run [1 .. count]) else scan_ count");

    /// `repeatCycles` with a plain number.
    "_repeatCycles" | "fastRepeatCycles" :: "Int -> Pattern a -> Pattern a",
    r#"d1 $ _repeatCycles 2 $ s "<bd sn>""#,
    Haskell("repeatCycles . pure");

    /// Fits a pattern, slowed down, into each event of a pattern of rates.
    "slowSqueeze" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ slowSqueeze "2 1" $ s "bd sn hh cp""#,
    native!(|rate: Pattern<Time>, pattern: Pattern<Value>| pattern.slow_squeeze(&rate));

    /// `zoom` between two patterns of times.
    "zoompat" :: "Pattern Time -> Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ zoompat "<0 0.25>" 0.75 $ s "bd sn hh cp""#,
    native!(|start: Pattern<Time>, stop: Pattern<Time>, pattern: Pattern<Value>| {
        start.patternify2(&stop, move |start, stop| pattern.zoom(Arc::new(start, stop)))
    });

    /// `zoom` into an arc.
    "zoomArc" :: "Arc -> Pattern a -> Pattern a",
    r#"d1 $ zoomArc (Arc 0.25 0.75) $ s "bd sn hh cp""#,
    native!(|window: Arc, pattern: Pattern<Value>| pattern.zoom(window));

    /// `compress`, between times that may lie in any one cycle.
    "compressTo" :: "(Time, Time) -> Pattern a -> Pattern a",
    r#"d1 $ compressTo (1.25, 1.75) $ s "bd sn""#,
    native!(|window: Arc, pattern: Pattern<Value>| pattern.compress_to(&window));

    /// Joins a sample's folder and number, as in `"bd:3"`.
    "pick" :: "String -> Int -> String",
    r#"pick "bd" 3 == "bd:3""#,
    native!(|name: ArcStr, number: i64| format!("{name}:{number}"));

    /// Joins a pattern of folders and a pattern of sample numbers.
    "samples" :: "Applicative f => f String -> f Int -> f String",
    r#"d1 $ s $ samples "arpy*4" (run 4)"#,
    Haskell("liftA2 pick");

    /// `samples`, with the numbers' events first.
    "samples'" :: "Applicative f => f String -> f Int -> f String",
    r#"d1 $ s $ samples' "arpy*4" (run 4)"#,
    Haskell("flip (liftA2 (flip pick))");

    /// Plays a part of each sample, by its start and its length.
    "grain" :: "Pattern Double -> Pattern Double -> ControlPattern",
    r#"d1 $ s "bev*4" # grain "0 0.5" 0.1"#,
    Haskell("\\from size -> begin from # end (from + size)");
}
