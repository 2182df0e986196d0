//! Cutting samples up, and placing them between the speakers.

use tidal_lang_core::eval::convert::Transform;
use tidal_pattern::{ControlMap, ControlPattern, Pattern, Time};

library! {
    /// Cuts each sample into so many pieces, which play one after another.
    "chop" :: "Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ rev $ chop 8 $ s "breaks165""#,
    native!(|pieces: Pattern<i64>, pattern: ControlPattern| pattern.chop(pieces));

    /// `chop` by a plain number.
    "_chop" :: "Int -> ControlPattern -> ControlPattern",
    r#"d1 $ rev $ _chop 8 $ s "breaks165""#,
    native!(|pieces: i64, pattern: ControlPattern| pattern.chop(pieces));

    /// Plays a pattern so many times a cycle, each time with the next piece of its samples.
    "striate" :: "Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ striate 4 $ s "bd sn""#,
    native!(|pieces: Pattern<i64>, pattern: ControlPattern| pattern.striate(pieces));

    /// Like `striate`, with the length of each piece as a share of its sample.
    "striateBy" | "striate'" :: "Pattern Int -> Pattern Double -> ControlPattern -> ControlPattern",
    r#"d1 $ striateBy 16 0.1 $ s "breaks165""#,
    native!(|pieces: Pattern<i64>, length: Pattern<f64>, pattern: ControlPattern| {
        pattern.striate_by(pieces, length)
    });

    /// Speeds up both a pattern and its samples.
    "hurry" :: "Pattern Rational -> ControlPattern -> ControlPattern",
    r#"d1 $ hurry 2 $ s "bd sn""#,
    native!(|rate: Pattern<Time>, pattern: ControlPattern| pattern.hurry(rate));

    /// Plays a pattern on the left, and a changed copy on the right.
    "jux" :: "(ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern",
    r#"d1 $ jux rev $ s "bd sn hh""#,
    native!(|change: Transform<ControlMap>, pattern: ControlPattern| pattern.jux(change));

    /// Like `jux`, with the two this far apart, from 0 to 1.
    "juxBy" :: "Pattern Double -> (ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern",
    r#"d1 $ juxBy 0.5 rev $ s "bd sn hh""#,
    native!(|width: Pattern<f64>, change: Transform<ControlMap>, pattern: ControlPattern| {
        pattern.jux_by(width, change)
    });

    /// `striate` with a plain number.
    "_striate" :: "Int -> ControlPattern -> ControlPattern",
    r#"d1 $ _striate 4 $ s "bd sn hh cp""#,
    native!(|pieces: i64, pattern: ControlPattern| pattern.striate(pieces));

    /// `striateBy` with plain numbers.
    "_striateBy" :: "Int -> Double -> ControlPattern -> ControlPattern",
    r#"d1 $ _striateBy 16 0.1 $ s "breaks165""#,
    native!(|pieces: i64, length: f64, pattern: ControlPattern| pattern.striate_by(pieces, length));

    /// Like `chop`, with every other piece silent.
    "gap" :: "Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ gap 8 $ s "breaks165""#,
    native!(|pieces: Pattern<i64>, pattern: ControlPattern| pattern.gap(pieces));

    /// `gap` with a plain number.
    "_gap" :: "Int -> ControlPattern -> ControlPattern",
    r#"d1 $ _gap 8 $ s "breaks165""#,
    native!(|pieces: i64, pattern: ControlPattern| pattern.gap(pieces));

    /// Cuts each sample into so many slices, and plays those that a pattern numbers.
    "slice" :: "Pattern Int -> Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ slice 8 "0 2 7 3" $ s "breaks165""#,
    native!(|slices: Pattern<i64>, indices: Pattern<i64>, pattern: ControlPattern| {
        pattern.slice(slices, &indices)
    });

    /// Plays one of so many slices of each sample.
    "_slice" :: "Int -> Int -> ControlPattern -> ControlPattern",
    r#"d1 $ _slice 8 2 $ s "breaks165""#,
    native!(|slices: i64, index: i64, pattern: ControlPattern| pattern.one_slice(slices, index));

    /// Plays one of so many slices of each sample, picked at random for each cycle.
    "randslice" :: "Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ randslice 8 $ s "breaks165""#,
    native!(|slices: Pattern<i64>, pattern: ControlPattern| pattern.randslice(slices));

    /// Like `slice`, with each slice at the speed that fills its step.
    "splice" :: "Pattern Int -> Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ splice 8 "0 [2 7] 3" $ s "breaks165""#,
    native!(|slices: Pattern<i64>, indices: Pattern<i64>, pattern: ControlPattern| {
        pattern.splice(slices, &indices)
    });

    /// `splice` with a plain number of slices.
    "_splice" :: "Int -> Pattern Int -> ControlPattern -> ControlPattern",
    r#"d1 $ _splice 8 "0 [2 7] 3" $ s "breaks165""#,
    native!(|slices: i64, indices: Pattern<i64>, pattern: ControlPattern| {
        pattern.splice(slices, &indices).with_steps_of(&indices)
    });

    /// Slows a pattern down, and makes each sample last so many cycles.
    "loopAt" :: "Pattern Time -> ControlPattern -> ControlPattern",
    r#"d1 $ loopAt 2 $ chop 8 $ s "breaks165""#,
    native!(|cycles: Pattern<Time>, pattern: ControlPattern| pattern.loop_at(cycles));

    /// Striates a pattern, and slows it down by each number of a list in turn.
    "smash" :: "Pattern Int -> [Pattern Time] -> ControlPattern -> ControlPattern",
    r#"d1 $ smash 3 [1, 2] $ s "bd sn hh cp""#,
    native!(|pieces: Pattern<i64>, rates: Vec<Pattern<Time>>, pattern: ControlPattern| {
        pattern.striate(pieces).slow_in_turn(rates)
    });

    /// Like `smash`, with `chop` in place of `striate`.
    "smash'" :: "Int -> [Pattern Time] -> ControlPattern -> ControlPattern",
    r#"d1 $ smash' 3 [1, 2] $ s "bd sn hh cp""#,
    native!(|pieces: i64, rates: Vec<Pattern<Time>>, pattern: ControlPattern| {
        pattern.chop(pieces).slow_in_turn(rates)
    });

    /// Chops each sample, and sets a cycle of some controls across its pieces.
    "splat" :: "Pattern Int -> ControlPattern -> ControlPattern -> ControlPattern",
    r#"d1 $ splat 4 (speed "1 2") $ s "bd sn hh cp""#,
    native!(|pieces: Pattern<i64>, controls: ControlPattern, pattern: ControlPattern| {
        pattern.splat(pieces, &controls)
    });

    /// Narrows `begin` and `end` to a part of what they play now.
    "mergePlayRange" :: "(Double, Double) -> ValueMap -> ValueMap",
    r#"d1 $ mergePlayRange (0, 0.5) <$> s "breaks165""#,
    native!(|part: (f64, f64), controls: ControlMap| controls.narrowed_to(part));
}
