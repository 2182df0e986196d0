//! Functions that count in steps rather than cycles.

use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Pattern, Time, step_alt, step_cat};

use crate::row::Body::Haskell;

library! {
    /// Fits patterns into a cycle, with all their steps equally long.
    "stepcat" :: "[Pattern a] -> Pattern a",
    r#"d1 $ stepcat [s "bd sn hh", s "cp cp"]"#,
    native!(|patterns: Vec<Pattern<Value>>| step_cat(patterns));

    /// `stepcat` of one pattern from each list in turn.
    "stepalt" :: "[[Pattern a]] -> Pattern a",
    r#"d1 $ stepalt [[s "bd sn", s "bd"], [s "hh"]]"#,
    native!(|groups: Vec<Vec<Pattern<Value>>>| step_alt(&groups));

    /// Plays a pattern's patterns one after another, with all steps equally long.
    "stepJoin" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ stepJoin $ fastFromList [s "bd sn hh", s "cp"]"#,
    native!(|patterns: Pattern<Pattern<Value>>| patterns.step_join());

    /// Keeps the first so many steps; the last if that is negative.
    "steptake" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [steptake "1 2" (s "bd sn hh"), s "cp"]"#,
    native!(|amount: Pattern<Time>, pattern: Pattern<Value>| pattern.step_take(amount));

    /// `steptake` with a plain number.
    "_take" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [_take 2 (s "bd sn hh"), s "cp"]"#,
    Haskell("steptake . pure");

    /// Drops the last so many steps; the first if that is negative.
    "stepdrop" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [stepdrop "1 2" (s "bd sn hh"), s "cp"]"#,
    native!(|amount: Pattern<Time>, pattern: Pattern<Value>| pattern.step_drop(amount));

    /// `stepdrop` with a plain number.
    "_stepdrop" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [_stepdrop 2 (s "bd sn hh"), s "cp"]"#,
    Haskell("stepdrop . pure");

    /// Counts each step as several.
    "expand" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [expand "1 2" (s "bd sn hh"), s "cp"]"#,
    native!(|amount: Pattern<Time>, pattern: Pattern<Value>| pattern.expand(amount));

    /// `expand` with a plain number.
    "_expand" :: "Rational -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [_expand 2 (s "bd sn hh"), s "cp"]"#,
    Haskell("expand . pure");

    /// Counts several steps as one.
    "contract" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [contract "1 2" (s "bd sn hh"), s "cp"]"#,
    native!(|amount: Pattern<Time>, pattern: Pattern<Value>| pattern.contract(amount));

    /// `contract` with a plain number.
    "_contract" :: "Rational -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [_contract 2 (s "bd sn hh"), s "cp"]"#,
    Haskell("contract . pure");

    /// Repeats a pattern so many times, with that many times the steps.
    "extend" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [extend "1 2" (s "bd sn hh"), s "cp"]"#,
    native!(|amount: Pattern<Time>, pattern: Pattern<Value>| pattern.extend(amount));

    /// `extend` with a plain number.
    "_extend" :: "Rational -> Pattern a -> Pattern a",
    r#"d1 $ stepcat [_extend 2 (s "bd sn hh"), s "cp"]"#,
    Haskell("extend . pure");

    /// Lets a function take a pattern as its argument, with the results joined by `stepJoin`.
    "s_patternify" :: "(a -> Pattern b -> Pattern c) -> Pattern a -> Pattern b -> Pattern c",
    r#"d1 $ s_patternify _take "1 2" $ s "bd sn hh""#,
    Haskell("\\f amounts input -> let one amount = f amount input \
        in maybe (stepJoin (fmap one amounts)) one (pureValue amounts)");

    /// `s_patternify` for two arguments.
    "s_patternify2" :: "(a -> b -> c -> Pattern d) -> Pattern a -> Pattern b -> c -> Pattern d",
    r#"d1 $ s_patternify2 (\a b -> _take a . _expand b) "1 2" 2 $ s "bd sn hh""#,
    Haskell("\\f firsts seconds input -> stepJoin (fmap ($ input) (liftA2 f firsts seconds))");
}
