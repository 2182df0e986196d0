//! Gates, grooves, and rhythms written as numbers or text.

use tidal_lang_core::eval::convert::Transform;
use tidal_pattern::error::ValueError;
use tidal_pattern::{Arc, ArcStr, Error, Pattern, Result, Time, bits, budget, fastcat};

use crate::row::Body::Haskell;

/// One step for each letter of `grid`: `name` of an `x` or of a digit, and else a rest.
fn sequencer(grid: &str, name: &dyn Fn(Option<u32>) -> Result<ArcStr>) -> Result<Pattern<ArcStr>> {
    budget::reserve(grid.len() as u64)?;
    let step = |letter: char| match letter {
        'x' | '0'..='9' => name(letter.to_digit(10)).map(Pattern::pure),
        _ => Ok(Pattern::silence()),
    };
    Ok(fastcat(grid.chars().map(step).collect::<Result<Vec<_>>>()?))
}

/// The first cycle of `words`, sampled `count` times and written as mini-notation.
fn deconstruct(count: i64, words: &Pattern<ArcStr>) -> Result<String> {
    budget::reserve(count.max(0) as u64)?;
    let sampled = words.segment(count);
    let step = |index| {
        let events = sampled.query(Arc::new(
            Time::new(index, count),
            Time::new(index + 1, count),
        ))?;
        let words: Vec<&str> = events.iter().map(|event| event.value.as_str()).collect();
        Ok(match words[..] {
            [] => "~".to_owned(),
            [word] => word.to_owned(),
            _ => format!("[{}]", words.join(", ")),
        })
    };
    Ok((0..count).map(step).collect::<Result<Vec<_>>>()?.join(" "))
}

library! {
    /// Plays one pattern while a boolean pattern is true, and another while it is false.
    "sew" :: "Pattern Bool -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ sew "t f" (s "bd*4") (s "hh*8")"#,
    generic!(|gate: Pattern<bool>, on: Pattern<T>, off: Pattern<T>| on.sew(&gate, &off));

    /// Like `sew`, in the rhythm of the boolean pattern.
    "stitch" :: "Pattern Bool -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ stitch "t(3,8)" (s "bd") (s "hh")"#,
    generic!(|rhythm: Pattern<bool>, on: Pattern<T>, off: Pattern<T>| on.stitch(&rhythm, &off));

    /// Changes a pattern while a boolean pattern is true.
    "while" :: "Pattern Bool -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ while "t f" (# speed 2) $ s "hh*8""#,
    generic!(|gate: Pattern<bool>, change: Transform<T>, pattern: Pattern<T>| {
        change(pattern.clone()).sew(&gate, &pattern)
    });

    /// Swaps true and false.
    "inv" :: "Functor f => f Bool -> f Bool",
    r#"d1 $ struct (inv "t f f") $ s "hh""#,
    Haskell("fmap not");

    /// Delays the second half of each of so many beats by a part of a beat.
    "swingBy" :: "Pattern Time -> Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ swingBy (1/6) 4 $ s "hh*8""#,
    generic!(|fraction: Pattern<Time>, beats: Pattern<Time>, pattern: Pattern<T>| {
        pattern.swing_by(fraction, beats)
    });

    /// `swingBy` a third.
    "swing" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ swing 4 $ s "hh*8""#,
    Haskell("swingBy (pure (1 / 3))");

    /// Delays each event by half its length.
    "press" :: "Pattern a -> Pattern a",
    r#"d1 $ press $ s "bd sn""#,
    Haskell("pressBy 0.5");

    /// Delays each event by a part of its length.
    "pressBy" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ pressBy "<0.25 0.5>" $ s "bd sn""#,
    generic!(|fraction: Pattern<Time>, pattern: Pattern<T>| pattern.press_by(fraction));

    /// `pressBy` a plain number.
    "_pressBy" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _pressBy 0.25 $ s "bd sn""#,
    Haskell("pressBy . pure");

    /// The eight bits of each number, as a rhythm.
    "binary" :: "Pattern Int -> Pattern Bool",
    r#"d1 $ struct (binary "<146 77>") $ s "bd""#,
    native!(|numbers: Pattern<i64>| bits::binary(8, &numbers));

    /// So many bits of each number, as a rhythm.
    "binaryN" :: "Pattern Int -> Pattern Int -> Pattern Bool",
    r#"d1 $ struct (binaryN 16 37450) $ s "bd""#,
    native!(|width: Pattern<i64>, numbers: Pattern<i64>| bits::binary(width, &numbers));

    /// `binaryN` with a plain number of bits.
    "_binaryN" :: "Int -> Pattern Int -> Pattern Bool",
    r#"d1 $ struct (_binaryN 4 "9 5") $ s "bd""#,
    native!(|width: i64, numbers: Pattern<i64>| bits::binary(width, &numbers));

    /// `binaryN` with plain numbers.
    "_binary" :: "Bits b => Int -> b -> Pattern Bool",
    r#"d1 $ struct (_binary 4 9) $ s "bd""#,
    native!(|width: i64, number: i64| bits::cycle_of(number, width));

    /// So many bits of a number, highest first.
    "__binary" :: "Bits b => Int -> b -> [Bool]",
    "__binary 3 6 == [True, True, False]",
    native!(|width: i64, number: i64| {
        bits::of(number, budget::reserve(width.max(0) as u64)?).collect::<Vec<_>>()
    });

    /// The bits of each word's letters, as a rhythm.
    "ascii" :: "Pattern String -> Pattern Bool",
    r#"d1 $ struct (ascii "<hi yo>") $ s "hh""#,
    native!(|words: Pattern<ArcStr>| bits::ascii(&words));

    /// A rhythm of so many steps a cycle, from the gaps between its onsets.
    "necklace" :: "Rational -> [Int] -> Pattern Bool",
    r#"d1 $ struct (necklace 8 [3, 3, 2]) $ s "bd""#,
    native!(|per_cycle: Time, gaps: Vec<i64>| bits::necklace(&per_cycle, &gaps));

    /// A step sequencer: `x` plays a sample, a digit picks one from its folder, the rest is silent.
    "sseq" :: "String -> String -> Pattern String",
    r#"d1 $ s $ sseq "sn" "x..1.2x.""#,
    native!(|name: ArcStr, grid: ArcStr| sequencer(&grid, &|digit| {
        Ok(digit.map_or_else(|| name.clone(), |digit| format!("{name}:{digit}").into()))
    })?);

    /// Several rows of `sseq` at once.
    "sseqs" :: "[(String, String)] -> Pattern String",
    r#"d1 $ s $ sseqs [("bd", "x.x."), ("sn", ".x.1")]"#,
    Haskell("\\rows -> stack [sseq name grid | (name, grid) <- rows]");

    /// Like `sseq`, and a digit picks from a list of samples.
    "sseq'" :: "[String] -> String -> Pattern String",
    r#"d1 $ s $ sseq' ["bd", "sn"] "0.1.x.11""#,
    native!(|names: Vec<ArcStr>, grid: ArcStr| sequencer(&grid, &|digit| {
        let index = digit.unwrap_or(0) as usize;
        names.get(index).cloned().ok_or_else(|| Error::of(ValueError::NoSuchSample { index }))
    })?);

    /// Writes the first cycle of a pattern as mini-notation of so many steps.
    "deconstruct" :: "Int -> Pattern String -> String",
    r#"deconstruct 4 "bd ~ [sn, hh] cp" == "bd ~ [sn, hh] cp""#,
    native!(|count: i64, words: Pattern<ArcStr>| deconstruct(count, &words)?);
}
