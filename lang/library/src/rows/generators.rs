//! Growing material from seeds and rules: random series, Markov chains and L-systems.

use tidal_lang_core::eval::convert::IntoValue;
use tidal_lang_core::eval::number;
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::types::Type;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Error, Pattern, Result, Time, budget, choice, random, stripes};

use crate::row::Body::Haskell;

/// A decimal is rounded on its way to a seed, so it gives other numbers than the same exact time.
fn seed_at(time: &Value) -> Result<i64> {
    match time {
        Value::Double(time) => Ok(random::seed_at_f64(*time)),
        exact => Ok(random::seed_at(&number::exact(exact)?)),
    }
}

fn lot_at(time: &Value) -> Result<f64> {
    match time {
        Value::Double(time) => Ok(random::at_f64(*time)),
        exact => Ok(random::at(&number::exact(exact)?)),
    }
}

fn take(item: &Type, count: i64, numbers: impl Iterator<Item = f64>) -> Result<Vec<Value>> {
    let count = budget::reserve(count.max(0) as u64)?;
    numbers
        .take(count)
        .map(|random| number::from_double(item, random))
        .collect()
}

fn rules(text: &str) -> Result<Vec<(String, String)>> {
    let read = |rule: &str| match rule.split_once(':') {
        Some((from, to)) if !from.is_empty() => Ok((from.to_owned(), to.replace(':', ""))),
        _ => Err(Error::of(ValueError::BadRewriteRule {
            rule: rule.to_string(),
        })
        .with_hint("rules are written like \"a:ab,b:a\"")),
    };
    text.split(',').map(read).collect()
}

library! {
    /// The random number from 0 to 1 that belongs to a time.
    "timeToRand" :: "(RealFrac a, Fractional b) => a -> b",
    "timeToRand 0 == 0.5",
    native!(types; |time: Value| number::from_double(&types[1], lot_at(&time)?)?);

    /// So many random numbers that belong to a time.
    "timeToRands" :: "(RealFrac a, Fractional b) => a -> Int -> [b]",
    "head (timeToRands 2 3) == timeToRand 2",
    native!(types; |time: Value, count: i64| {
        if number::exact(&time)?.is_zero() {
            take(&types[1], count, random::series_at(&Time::ZERO))?
        } else {
            take(&types[1], count, random::series_from(seed_at(&time)?))?
        }
    });

    /// So many random numbers from a seed.
    "timeToRands'" :: "Fractional a => Int -> Int -> [a]",
    "timeToRands' 5 2 == map intSeedToRand [5, xorwise 5]",
    native!(types; |seed: i64, count: i64| take(&types[0], count, random::series_from(seed))?);

    /// The seed that belongs to a time.
    "timeToIntSeed" :: "RealFrac a => a -> Int",
    "intSeedToRand (timeToIntSeed 2) == timeToRand 2",
    native!(|time: Value| seed_at(&time)?);

    /// The number from 0 to 1 that a seed stands for.
    "intSeedToRand" :: "Fractional a => Int -> a",
    "intSeedToRand 268435456 == 0.5",
    native!(types; |seed: i64| number::from_double(&types[0], random::unit(seed))?);

    /// The seed that follows a seed.
    "xorwise" :: "Int -> Int",
    "xorwise 1 == 270369",
    native!(|seed: i64| random::scramble(seed));

    /// Counts up to a number in each cycle, in steps of random lengths.
    "randStruct" :: "Int -> Pattern Int",
    r#"d1 $ n (fromIntegral <$> randStruct 4) # s "arpy""#,
    native!(|count: i64| stripes::rand_struct(count));

    /// A signal of so many arcs of random lengths, which fill a cycle.
    "randArcs" :: "Int -> Pattern [Arc]",
    r#"d1 $ s "hh*4" # speed (fromRational . stop . head <$> randArcs 3)"#,
    native!(|count: i64| stripes::rand_arcs(count).map(IntoValue::into_value));

    /// In each cycle, so many steps of a Markov chain from a first state. Each row has the weights of the states that may follow one.
    "markovPat" :: "Pattern Int -> Pattern Int -> [[Double]] -> Pattern Int",
    r#"d1 $ n (fromIntegral <$> markovPat 8 0 [[1, 3], [2, 1]]) # s "arpy""#,
    native!(|count: Pattern<i64>, first: Pattern<i64>, rows: Vec<Vec<f64>>| {
        choice::markov(count, first, rows)
    });

    /// `markovPat` with plain numbers.
    "_markovPat" :: "Int -> Int -> [[Double]] -> Pattern Int",
    r#"d1 $ n (fromIntegral <$> _markovPat 8 0 [[1, 3], [2, 1]]) # s "arpy""#,
    native!(|count: i64, first: i64, rows: Vec<Vec<f64>>| choice::markov(count, first, rows));

    /// The states that `markovPat` plays in the cycle from a given time, as a list.
    "runMarkov" :: "Int -> [[Double]] -> Int -> Time -> [Int]",
    "runMarkov 3 [[0, 1], [0, 1]] 0 0 == [0, 1, 1]",
    native!(|count: i64, rows: Vec<Vec<f64>>, first: i64, seed: Time| {
        choice::markov_chain(count, &rows, first, &seed)?
    });

    /// Rewrites each character of a text by some rules, so many times over.
    "lindenmayer" :: "Int -> String -> String -> String",
    r#"lindenmayer 3 "a:ab,b:a" "a" == "abaab""#,
    Haskell(
        "\\rounds rules text -> let table = parseLMRule' rules in sized_ rounds $ \
         iterate (concatMap (\\letter -> maybe [letter] id (lookup letter table))) text !! rounds"
    );

    /// `lindenmayer` on digits, as a list of numbers.
    "lindenmayerI" :: "Num b => Int -> String -> String -> [b]",
    r#"lindenmayerI 2 "0:01,1:0" "0" == [0, 1, 0]"#,
    Haskell("\\rounds rules -> map (fromIntegral . digitToInt) . lindenmayer rounds rules");

    /// Reads the rules of `lindenmayer`.
    "parseLMRule" :: "String -> [(String, String)]",
    r#"parseLMRule "a:ab,b:a" == [("a", "ab"), ("b", "a")]"#,
    native!(|text: ArcStr| rules(&text)?);

    /// Like `parseLMRule`, with the character that each rule replaces.
    "parseLMRule'" :: "String -> [(Char, String)]",
    r#"parseLMRule' "a:ab" == [('a', "ab")]"#,
    Haskell("map (\\(from, to) -> (head from, to)) . parseLMRule");
}
