//! Changed copies of a pattern, played with it.

use tidal_lang_core::eval::convert::{Item, Maker, Transform};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{ControlMap, ControlPattern, Pattern, Time, stack};

use crate::row::Body::Haskell;

fn layers<T: Item>(makers: &[Maker<Value, T>], input: &Value) -> Vec<Pattern<T>> {
    makers.iter().map(|make| make(input.clone())).collect()
}

library! {
    /// Plays what each of several functions makes of a pattern, all at once.
    "layer" :: "[b -> Pattern a] -> b -> Pattern a",
    r#"d1 $ layer [id, rev, fast 2] $ s "bd sn hh""#,
    generic!(|makers: Vec<Maker<Value, T>>, input: Value| stack(layers(&makers, &input)));

    /// `off` by a plain number.
    "_off" :: "Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _off 0.125 (# crush 4) $ s "bd sn""#,
    native!(|cycles: Time, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.superimpose(|copy| change(copy.rot_r(cycles)))
    });

    /// Plays a later copy, with something added to its values, on top of a pattern.
    "offadd" :: "Num a => Pattern Time -> Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note (offadd 0.125 7 "0 3") # s "arpy""#,
    Haskell("\\cycles -> off cycles . flip (+)");

    /// Plays so many copies, each later than the last.
    "stutter" :: "Integral i => i -> Time -> Pattern a -> Pattern a",
    r#"d1 $ stutter 3 0.0625 $ s "bd sn""#,
    generic!(|count: i64, gap: Time, pattern: Pattern<T>| pattern.stutter(count, &gap));

    /// Stacks patterns, each with the controls of the first argument shifted further on.
    "stackwith" :: "Unionable a => Pattern a -> [Pattern a] -> Pattern a",
    r#"d1 $ stackwith (pan "0 1") [s "bd*4", s "hh*4"]"#,
    Haskell("\\shared layers -> if null layers then silence else \
        stack [one # rotL (place % length layers) shared | (place, one) <- zip [0 ..] layers]");

    /// Adds ghost notes: quieter, shorter and higher echoes.
    "ghost" :: "ControlPattern -> ControlPattern",
    r#"d1 $ ghost $ s "~ sn""#,
    native!(|pattern: ControlPattern| pattern.ghost(&Time::new(1, 8)));

    /// `ghost`, on a grid of a given length.
    "ghost'" :: "Time -> ControlPattern -> ControlPattern",
    r#"d1 $ ghost' 0.0625 $ s "~ sn""#,
    native!(|gap: Time, pattern: ControlPattern| pattern.ghost(&gap));

    /// `ghost'`, with a function that makes the echoes.
    "ghostWith" | "ghost''" :: "Time -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ ghostWith 0.0625 (|* gain 0.8) $ s "~ sn""#,
    generic!(|gap: Time, change: Transform<T>, pattern: Pattern<T>| pattern.ghost_with(&gap, change));

    /// Like `jux`, with each side in a cut group of its own.
    "juxcut" :: "(ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern",
    r#"d1 $ juxcut rev $ s "bev*2 sn""#,
    native!(|change: Transform<ControlMap>, pattern: ControlPattern| pattern.jux_cut(change));

    /// Like `jux`, across a ring of four speakers.
    "jux4" :: "(ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern",
    r#"d1 $ jux4 rev $ s "bd sn hh""#,
    native!(|change: Transform<ControlMap>, pattern: ControlPattern| pattern.jux4(change));

    /// Like `layer`, with the layers spread evenly round the speakers.
    "jux'" :: "[t -> ControlPattern] -> t -> ControlPattern",
    r#"d1 $ jux' [id, rev, fast 2] $ s "bd sn hh""#,
    native!(|makers: Vec<Maker<Value, ControlMap>>, input: Value| {
        ControlPattern::jux_all(&layers(&makers, &input))
    });

    /// Like `jux'`, with a cut group for each layer.
    "juxcut'" :: "[t -> ControlPattern] -> t -> ControlPattern",
    r#"d1 $ juxcut' [id, rev, fast 2] $ s "bd sn hh""#,
    native!(|makers: Vec<Maker<Value, ControlMap>>, input: Value| {
        ControlPattern::jux_cut_all(&layers(&makers, &input))
    });
}
