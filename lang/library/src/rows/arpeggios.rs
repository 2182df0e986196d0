//! Notes that sound together: spreading them out, or keeping one at a time.

use tidal_lang_core::eval::convert::{Callback, FromValue, Transform};
use tidal_lang_core::eval::number;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{ArcStr, Event, Pattern, Time};

use crate::row::Body::Haskell;

type Chord = Vec<Event<Value>>;

library! {
    /// Plays the notes of each chord one after another.
    "arpeggiate" | "arpg" :: "Pattern a -> Pattern a",
    r#"d1 $ arpeggiate $ n "c'maj e'min7" # s "superpiano""#,
    generic!(|pattern: Pattern<T>| pattern.arpeggiate());

    /// Arpeggiates: up, down, updown, downup, up&down, down&up, converge, diverge, disconverge,
    /// pinkyup, pinkyupdown, thumbup or thumbupdown.
    "arp" :: "Pattern String -> Pattern a -> Pattern a",
    r#"d1 $ arp "<up diverge>" $ n "c'maj7" # s "superpiano""#,
    generic!(|mode: Pattern<ArcStr>, pattern: Pattern<T>| pattern.arp(&mode));

    /// `arp` in one order.
    "_arp" :: "String -> Pattern a -> Pattern a",
    r#"d1 $ _arp "down" $ n "c'maj7" # s "superpiano""#,
    Haskell("arp . pure");

    /// Arpeggiates in the order that a function gives to each chord's events.
    "arpWith" :: "([Event a] -> [Event b]) -> Pattern a -> Pattern b",
    r#"d1 $ arpWith reverse $ n "c'maj7" # s "superpiano""#,
    native!(|arrange: Callback<Chord, Chord>, pattern: Pattern<Value>| pattern.arp_with(arrange));

    /// Strums each chord over its first quarter.
    "rolled" :: "Pattern a -> Pattern a",
    r#"d1 $ rolled $ n "c'maj7" # s "superpiano""#,
    Haskell("rolledBy 0.25");

    /// Strums each chord over a part of its length; downwards if that is negative.
    "rolledBy" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ rolledBy "<0.5 -0.25>" $ n "c'maj7" # s "superpiano""#,
    native!(|fraction: Pattern<Time>, pattern: Pattern<Value>| pattern.rolled_by(fraction));

    /// `rolledBy` a plain number.
    "rolledWith" :: "Rational -> Pattern a -> Pattern a",
    r#"d1 $ rolledWith 0.5 $ n "c'maj7" # s "superpiano""#,
    native!(|fraction: Time, pattern: Pattern<Value>| pattern.rolled_with(fraction));

    /// Like `ply`, and changes each repeat once more than the last.
    "plyWith" :: "(Ord t, Num t) => Pattern t -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ plyWith 3 (|* gain 0.8) $ s "bd sn""#,
    generic!(|count: Pattern<Value>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.ply_with(count.try_map(|count| number::exact(&count)), change)
    });

    /// `plyWith` a plain number.
    "_plyWith" :: "(Ord t, Num t) => t -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _plyWith 3 (|* gain 0.8) $ s "bd sn""#,
    native!(|count: Value, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.ply_with_by(&number::exact(&count)?, &change)
    });

    /// Keeps one event at a time: each waits until those before it have ended.
    "mono" :: "Pattern a -> Pattern a",
    r#"d1 $ mono $ s "[bd sn, hh*3]""#,
    native!(|pattern: Pattern<Value>| pattern.mono());

    /// Plays the items of each list at the same time.
    "flatpat" :: "Pattern [a] -> Pattern a",
    r#"d1 $ n (flatpat (fromList [[0, 4], [2, 5]])) # s "superpiano""#,
    native!(|lists: Pattern<Value>| lists.flat_map(Vec::<Value>::from_value));

    /// Turns each note into a run of semitones that goes so far up or down.
    "chromaticiseBy" | "chromaticizeBy" :: "(Num a, Enum a, Ord a) => Pattern a -> Pattern a -> Pattern a",
    r#"d1 $ note (chromaticiseBy "<2 -3>" "0 7") # s "superpiano""#,
    Haskell("\\spans notes -> innerJoin (fmap (flip _chromaticiseBy notes) spans)");

    /// `chromaticiseBy` a plain number.
    "_chromaticiseBy" :: "(Num a, Enum a, Ord a) => a -> Pattern a -> Pattern a",
    r#"d1 $ note (_chromaticiseBy 2 "0 7") # s "superpiano""#,
    Haskell("\\by -> let ladder from = sized_ (abs by) [from + min by 0 .. from + max by 0] \
        in squeezeJoin . fmap (fastFromList . (if by < 0 then reverse else id) . ladder)");
}
