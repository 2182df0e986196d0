//! Random numbers and random changes. They depend on the time alone, and are Tidal's own.

use tidal_pattern::{Pattern, random};

use super::signals::{fractional, whole};
use crate::eval::convert::Transform;

macro_rules! with_chance {
    ($chance:literal) => {
        generic!(|change: Transform<T>, pattern: Pattern<T>| pattern.sometimes_by($chance, change))
    };
}

library! {
    /// A random signal from 0 to 1.
    "rand" :: "Fractional a => Pattern a",
    r#"d1 $ s "hh*8" # pan rand"#,
    native!(types; fractional(&types[0], random::rand()));

    /// Random whole numbers from 0 to one below a limit.
    "irand" :: "Num a => Pattern Int -> Pattern a",
    r#"d1 $ s "arpy*8" # n (irand 8)"#,
    native!(types; |limit: Pattern<i64>| whole(&types[0], random::irand(limit)));

    /// A signal from 0 to 1 that drifts to a new random value in each cycle.
    "perlin" :: "Fractional a => Pattern a",
    r#"d1 $ s "hh*8" # pan perlin"#,
    native!(types; fractional(&types[0], random::perlin()));

    /// A signal of items picked at random from a list.
    "choose" :: "[a] -> Pattern a",
    r#"d1 $ s "arpy*8" # note (choose [0, 4, 7])"#,
    generic!(|items: Vec<T>| random::choose(items));

    /// Picks from a list by a signal from 0 to 1.
    "chooseBy" :: "Pattern Double -> [a] -> Pattern a",
    r#"d1 $ s "arpy*8" # note (chooseBy sine [0, 4, 7])"#,
    generic!(|selector: Pattern<f64>, items: Vec<T>| random::choose_by(&selector, items));

    /// Picks one item at random for each cycle.
    "cycleChoose" :: "[a] -> Pattern a",
    r#"d1 $ s (cycleChoose ["bd", "sn"])"#,
    generic!(|items: Vec<T>| random::cycle_choose(items));

    /// Drops half of the events, at random.
    "degrade" :: "Pattern a -> Pattern a",
    r#"d1 $ degrade $ s "hh*8""#,
    generic!(|pattern: Pattern<T>| pattern.degrade_by(0.5));

    /// Drops events with this probability.
    "degradeBy" :: "Pattern Double -> Pattern a -> Pattern a",
    r#"d1 $ degradeBy 0.3 $ s "hh*8""#,
    generic!(|chance: Pattern<f64>, pattern: Pattern<T>| pattern.degrade_by(chance));

    /// `degradeBy` a plain number.
    "_degradeBy" :: "Double -> Pattern a -> Pattern a",
    r#"d1 $ _degradeBy 0.3 $ s "hh*8""#,
    generic!(|chance: f64, pattern: Pattern<T>| pattern.degrade_by(chance));

    /// Keeps just the events that `degradeBy` drops.
    "unDegradeBy" :: "Pattern Double -> Pattern a -> Pattern a",
    r#"d1 $ unDegradeBy 0.3 $ s "hh*8""#,
    generic!(|chance: Pattern<f64>, pattern: Pattern<T>| pattern.undegrade_by(chance));

    /// Changes events with this probability.
    "sometimesBy" :: "Pattern Double -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ sometimesBy 0.3 (# speed 2) $ s "hh*8""#,
    generic!(|chance: Pattern<f64>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.sometimes_by(chance, change)
    });

    /// Changes one event in ten, at random.
    "almostNever" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ almostNever (# speed 2) $ s "hh*8""#,
    with_chance!(0.1);

    /// Changes a quarter of the events, at random.
    "rarely" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ rarely (# speed 2) $ s "hh*8""#,
    with_chance!(0.25);

    /// Changes half of the events, at random.
    "sometimes" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ sometimes (# speed 2) $ s "hh*8""#,
    with_chance!(0.5);

    /// Changes three quarters of the events, at random.
    "often" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ often (# speed 2) $ s "hh*8""#,
    with_chance!(0.75);

    /// Changes nine events in ten, at random.
    "almostAlways" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ almostAlways (# speed 2) $ s "hh*8""#,
    with_chance!(0.9);

    /// Changes whole cycles with this probability.
    "someCyclesBy" | "somecyclesBy" :: "Pattern Double -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ someCyclesBy 0.3 (fast 2) $ s "bd sn""#,
    generic!(|chance: Pattern<f64>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.some_cycles_by(chance, change)
    });

    /// Changes half of the cycles, at random.
    "someCycles" | "somecycles" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ someCycles (fast 2) $ s "bd sn""#,
    generic!(|change: Transform<T>, pattern: Pattern<T>| pattern.some_cycles_by(0.5, change));
}
