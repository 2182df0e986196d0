//! Taking values, patterns and arguments from lists: in turn, at random, or by number.

use std::cmp::Ordering;

use tidal_lang_core::eval::convert::{FromValue, Item};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::eval::{Thunk, compare, number};
use tidal_pattern::{Pattern, Result, Time, cat, choice, fastcat, random};

use crate::row::Body::Haskell;

/// What `function` makes of `subject` with each of `items`. One that fails does so in its turn.
fn variants<T: Item>(function: &Value, items: Vec<Thunk>, subject: &Thunk) -> Vec<Pattern<T>> {
    let variant = |item| {
        let made = function.apply([item, subject.clone()]);
        made.and_then(Pattern::from_value)
            .unwrap_or_else(Pattern::fail)
    };
    items.into_iter().map(variant).collect()
}

fn order<T: Item>(left: &T, right: &T) -> Result<Option<Ordering>> {
    compare::compare(&left.clone().into_value(), &right.clone().into_value())
}

fn decimals(numbers: &Pattern<Value>) -> Pattern<f64> {
    numbers.try_map(|value| Ok(number::exact(&value)?.to_f64()))
}

library! {
    /// A signal of items picked at random, each as often as its weight says.
    "wchoose" :: "[(a, Pattern Double)] -> Pattern a",
    r#"d1 $ s "arpy*8" # note (wchoose [(0, 3), (7, 1)])"#,
    native!(|items: Vec<(Value, Pattern<f64>)>| choice::wchoose_by(&random::rand(), items));

    /// Picks from a weighted list by a signal from 0 to 1.
    "wchooseBy" :: "Pattern Double -> [(a, Pattern Double)] -> Pattern a",
    r#"d1 $ s "arpy*8" # note (wchooseBy saw [(0, 3), (7, 1)])"#,
    native!(|selector: Pattern<f64>, items: Vec<(Value, Pattern<f64>)>| {
        choice::wchoose_by(&selector, items)
    });

    /// Plays one of the patterns in each cycle, picked at random.
    "randcat" :: "[Pattern a] -> Pattern a",
    r#"d1 $ randcat [s "bd sn", s "hh*4"]"#,
    generic!(|patterns: Vec<Pattern<T>>| choice::randcat(patterns));

    /// Like `randcat`, with a weight for each pattern.
    "wrandcat" :: "[(Pattern a, Pattern Double)] -> Pattern a",
    r#"d1 $ wrandcat [(s "bd sn", 3), (s "hh*4", 1)]"#,
    generic!(|patterns: Vec<(Pattern<T>, Pattern<f64>)>| choice::wrandcat(patterns));

    /// Gives a function each argument of a list in turn, a cycle each.
    "spread" | "slowspread" :: "(b -> c -> Pattern a) -> [b] -> c -> Pattern a",
    r#"d1 $ spread fast [1, 2, 3] $ s "bd sn hh cp""#,
    generic!(|function: Value, items: Vec<Thunk>, subject: Thunk| {
        cat(variants::<T>(&function, items, &subject))
    });

    /// Like `spread`, with all the turns in one cycle.
    "fastspread" :: "(b -> c -> Pattern a) -> [b] -> c -> Pattern a",
    r#"d1 $ fastspread fast [1, 2] $ s "bd sn hh cp""#,
    generic!(|function: Value, items: Vec<Thunk>, subject: Thunk| {
        fastcat(variants::<T>(&function, items, &subject))
    });

    /// Like `spread`, with an argument picked at random for each cycle.
    "spreadChoose" | "spreadr" :: "(b -> c -> Pattern a) -> [b] -> c -> Pattern a",
    r#"d1 $ spreadChoose fast [1, 2, 3] $ s "bd sn hh cp""#,
    generic!(|function: Value, items: Vec<Thunk>, subject: Thunk| {
        choice::switch_at_random(variants::<T>(&function, items, &subject))
    });

    /// Like `spread`, with the arguments in a pattern.
    "spread'" :: "Monad m => (a -> b -> m c) -> m a -> b -> m c",
    r#"d1 $ spread' _fast "1 2" $ s "bd sn hh cp""#,
    Haskell("\\function arguments -> (arguments >>=) . flip function");

    /// Looks numbers up in a list, from a start that moves on by so many places each cycle.
    "fit" :: "Pattern Int -> [a] -> Pattern Int -> Pattern a",
    r#"d1 $ s (fit 1 ["bd", "sn", "hh"] "0 1")"#,
    native!(|places: Pattern<i64>, items: Vec<Value>, indices: Pattern<i64>| indices.fit(places, items));

    /// `fit` with a plain number.
    "_fit" :: "Int -> [a] -> Pattern Int -> Pattern a",
    r#"d1 $ s (_fit 1 ["bd", "sn", "hh"] "0 1")"#,
    native!(|places: i64, items: Vec<Value>, indices: Pattern<i64>| indices.fit(places, items));

    /// Cuts a pattern, sped up, into so many pieces as one pattern numbers them, and plays them as another does.
    "fit'" :: "Pattern Time -> Int -> Pattern Int -> Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ fit' 1 2 "0 1" "1 1 0" $ s "bd sn hh cp""#,
    generic!(|rate: Pattern<Time>, count: i64, from: Pattern<i64>, to: Pattern<i64>, pattern: Pattern<T>| {
        pattern.refit(&rate, count, &from, &to)
    });

    /// Keeps the rhythm, and moves the values so many events earlier.
    "rot" :: "Ord a => Pattern Int -> Pattern a -> Pattern a",
    r#"d1 $ rot 1 $ s "bd ~ sn hh""#,
    generic!(|places: Pattern<i64>, pattern: Pattern<T>| pattern.rot_by(places, order));

    /// `rot` with a plain number.
    "_rot" :: "Ord a => Int -> Pattern a -> Pattern a",
    r#"d1 $ _rot 1 $ s "bd ~ sn hh""#,
    native!(|places: i64, pattern: Pattern<Value>| pattern.rot_by(places, order));

    /// Shares so many steps among the items of a list, from evenly at 0 to unevenly at 1.
    "permstep" :: "RealFrac b => Int -> [a] -> Pattern b -> Pattern a",
    r#"d1 $ s (permstep 8 ["bd", "sn", "hh"] rand)"#,
    native!(|steps: i64, items: Vec<Value>, selector: Pattern<Value>| {
        choice::permstep(steps, items, &decimals(&selector))
    });
}
