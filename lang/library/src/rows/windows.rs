//! Fitting patterns into parts of a cycle, and parts of a cycle into the whole.

use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Arc, Pattern, Result, Time, budget};

use crate::row::Body::Haskell;

fn equal_parts(arc: &Arc, count: i64) -> Result<Vec<Arc>> {
    budget::reserve(count.max(0) as u64)?;
    let cut = |index| &arc.start + arc.duration() * Time::new(index, count);
    Ok((0..count)
        .map(|index| Arc::new(cut(index), cut(index + 1)))
        .collect())
}

library! {
    /// Squeezes one pattern into the first part of each cycle, and another into the rest.
    "wedge" :: "Pattern Time -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ wedge 0.25 (s "bd*2") (s "hh*4")"#,
    generic!(|share: Pattern<Time>, first: Pattern<T>, second: Pattern<T>| first.wedge(share, &second));

    /// `wedge` with a plain number.
    "_wedge" :: "Time -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ _wedge 0.25 (s "bd*2") (s "hh*4")"#,
    native!(|share: Time, first: Pattern<Value>, second: Pattern<Value>| first.wedge(share, &second));

    /// Plays a pattern only on some steps, out of so many in a cycle.
    "beat" :: "Pattern Time -> Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ beat "0, 6, 10" 16 $ s "bd""#,
    native!(|step: Pattern<Time>, steps: Pattern<Time>, pattern: Pattern<Value>| pattern.beat(step, steps));

    /// `beat` with plain numbers, and a join that says where the structure comes from.
    "__beat" :: "(Pattern (Pattern a) -> Pattern a) -> Time -> Time -> Pattern a -> Pattern a",
    r#"d1 $ __beat innerJoin 1 4 $ s "bd""#,
    Haskell("\\flatten step steps -> flatten . fmap (beat (pure step) (pure steps) . pure)");

    /// Stretches each cycle so that it has no silence at its start or its end.
    "stretch" :: "Pattern a -> Pattern a",
    r#"d1 $ stretch $ s "~ bd sn ~""#,
    native!(|pattern: Pattern<Value>| pattern.stretch());

    /// Zooms in on a part of this length, from the start of the cycle at 0 to its end at 1.
    "index" :: "Real b => b -> Pattern b -> Pattern a -> Pattern a",
    r#"d1 $ index 0.5 "<0 1>" $ s "bd sn hh cp""#,
    Haskell(
        "\\size places whole -> places >>= \\place -> \
         let from = toRational (place * (1 - size)) in zoom (from, from + toRational size) whole"
    );

    /// Plays a cycle of a pattern in each true event of a rhythm.
    "substruct" :: "Pattern Bool -> Pattern a -> Pattern a",
    r#"d1 $ substruct "t f t" $ s "bd sn""#,
    native!(|rhythm: Pattern<bool>, pattern: Pattern<Value>| pattern.substruct(&rhythm));

    /// Like `substruct`, with numbers that pick earlier cycles of the pattern.
    "substruct'" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ substruct' "0 1 2" $ s "bd <sn cp>""#,
    native!(|slots: Pattern<i64>, pattern: Pattern<Value>| pattern.substruct_numbered(&slots));

    /// Plays a pattern so many times a cycle, at random speeds.
    "stripe" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ stripe 3 $ s "bd sn hh cp""#,
    generic!(|count: Pattern<i64>, pattern: Pattern<T>| pattern.stripe(count));

    /// `stripe` with a plain number.
    "_stripe" :: "Int -> Pattern a -> Pattern a",
    r#"d1 $ _stripe 3 $ s "bd sn hh cp""#,
    native!(|count: i64, pattern: Pattern<Value>| pattern.stripe(count));

    /// Plays a pattern so many times in as many cycles, at random speeds.
    "slowstripe" :: "Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ slowstripe 3 $ s "bd sn hh cp""#,
    native!(|count: Pattern<i64>, pattern: Pattern<Value>| pattern.slowstripe(count));

    /// Cuts an arc into so many equal ones.
    "chopArc" :: "Arc -> Int -> [Arc]",
    "chopArc (Arc 0 2) 2 == [Arc 0 1, Arc 1 2]",
    native!(|arc: Arc, count: i64| equal_parts(&arc, count)?);

    /// The shortest arc that covers some arcs; cycle 0 if there are none.
    "enclosingArc" :: "[Arc] -> Arc",
    "enclosingArc [Arc 1 2, Arc 3 4] == Arc 1 4",
    native!(|arcs: Vec<Arc>| arcs.into_iter().reduce(|a, b| a.hull(&b)).unwrap_or(Arc::new(0, 1)));
}
