//! Cutting samples up, and placing them between the speakers.

use tidal_pattern::{ControlMap, ControlPattern, Pattern, Time};

use crate::eval::convert::Transform;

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
}
