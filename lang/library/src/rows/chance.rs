//! Random numbers and random changes. They depend on the time alone, and are Tidal's own.

use tidal_lang_core::eval::convert::Transform;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Pattern, Time, random, signal};

use super::signals::{fractional, whole};
use crate::row::Body::Haskell;

macro_rules! with_chance {
    ($chance:literal) => {
        generic!(|change: Transform<T>, pattern: Pattern<T>| pattern.sometimes_by($chance, change))
    };
}

macro_rules! with_chance_after {
    ($chance:literal) => {
        native!(|change: Transform<Value>, pattern: Pattern<Value>| pattern
            .sometimes_after($chance, change))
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

    /// `someCyclesBy` with a plain number.
    "_someCyclesBy" :: "Double -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _someCyclesBy 0.3 rev $ s "bd sn hh cp""#,
    native!(|chance: f64, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.some_cycles_by(chance, change).with_steps_of(&pattern)
    });

    /// Leaves a pattern as it is.
    "never" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ never rev $ s "bd sn hh cp""#,
    Haskell("const id");

    /// Changes every event.
    "always" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ always rev $ s "bd sn hh cp""#,
    Haskell("($)");

    /// Like `sometimesBy`, but picks the changed events after the change.
    "sometimesBy'" :: "Pattern Double -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ sometimesBy' 0.3 (fast 2) $ s "bd sn hh cp""#,
    native!(|chance: Pattern<f64>, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.sometimes_after(chance, change)
    });

    /// The same as `almostNever`, as in Tidal.
    "almostNever'" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ almostNever' (fast 2) $ s "bd sn hh cp""#,
    Haskell("almostNever");

    /// `sometimesBy' 0.25`.
    "rarely'" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ rarely' (fast 2) $ s "bd sn hh cp""#,
    with_chance_after!(0.25);

    /// `sometimesBy' 0.5`.
    "sometimes'" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ sometimes' (fast 2) $ s "bd sn hh cp""#,
    with_chance_after!(0.5);

    /// `sometimesBy' 0.75`.
    "often'" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ often' (fast 2) $ s "bd sn hh cp""#,
    with_chance_after!(0.75);

    /// `sometimesBy' 0.9`.
    "almostAlways'" :: "(Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ almostAlways' (fast 2) $ s "bd sn hh cp""#,
    with_chance_after!(0.9);

    /// `unDegradeBy` with a plain number.
    "_unDegradeBy" :: "Double -> Pattern a -> Pattern a",
    r#"d1 $ _unDegradeBy 0.3 $ s "hh*8""#,
    native!(|chance: f64, pattern: Pattern<Value>| pattern.undegrade_by(chance));

    /// Drops the events at which a signal is below a number.
    "_degradeByUsing" :: "Pattern Double -> Double -> Pattern a -> Pattern a",
    r#"d1 $ _degradeByUsing sine 0.5 $ s "hh*8""#,
    native!(|randoms: Pattern<f64>, chance: f64, pattern: Pattern<Value>| {
        pattern.degrade_by_using(&randoms, chance)
    });

    /// Like `degradeBy`, and drops the same events for so many cycles in a row.
    "degradeOverBy" :: "Int -> Pattern Double -> Pattern a -> Pattern a",
    r#"d1 $ degradeOverBy 4 0.5 $ s "hh*8""#,
    native!(|cycles: i64, chance: Pattern<f64>, pattern: Pattern<Value>| {
        pattern.degrade_over_by(cycles, &chance)
    });

    /// Drops ever more events over so many cycles, counted from cycle 0.
    "fadeOut" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ fadeOut 4 $ s "hh*8""#,
    native!(|cycles: Time, pattern: Pattern<Value>| pattern.fade_out(Time::ZERO, cycles));

    /// `fadeOut` from a given cycle on.
    "fadeOutFrom" :: "Time -> Time -> Pattern a -> Pattern a",
    r#"d1 $ fadeOutFrom 2 4 $ s "hh*8""#,
    native!(|from: Time, cycles: Time, pattern: Pattern<Value>| pattern.fade_out(from, cycles));

    /// Drops ever fewer events over so many cycles, counted from cycle 0.
    "fadeIn" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ fadeIn 4 $ s "hh*8""#,
    native!(|cycles: Time, pattern: Pattern<Value>| pattern.fade_in(Time::ZERO, cycles));

    /// `fadeIn` from a given cycle on.
    "fadeInFrom" :: "Time -> Time -> Pattern a -> Pattern a",
    r#"d1 $ fadeInFrom 2 4 $ s "hh*8""#,
    native!(|from: Time, cycles: Time, pattern: Pattern<Value>| pattern.fade_in(from, cycles));

    /// `irand` with a plain number.
    "_irand" :: "Num a => Int -> Pattern a",
    r#"d1 $ s "arpy*8" # n (_irand 8)"#,
    native!(types; |limit: i64| whole(&types[0], random::irand(limit)));

    /// A signal of random booleans.
    "brand" :: "Pattern Bool",
    r#"d1 $ struct (segment 8 brand) $ s "hh""#,
    native!(random::rand().map(|random| random < 0.5));

    /// A signal of booleans that are true with this probability.
    "brandBy" :: "Pattern Double -> Pattern Bool",
    r#"d1 $ struct (segment 8 (brandBy 0.7)) $ s "hh""#,
    native!(|chance: Pattern<f64>| random::brand_by(chance));

    /// `brandBy` with a plain number.
    "_brandBy" :: "Double -> Pattern Bool",
    r#"d1 $ struct (segment 8 (_brandBy 0.7)) $ s "hh""#,
    native!(|chance: f64| random::brand_by(chance));

    /// A random signal from 0 to 0.5: the lower half of a bell curve, as in Tidal.
    "normal" :: "(Floating a, Ord a) => Pattern a",
    r#"d1 $ s "hh*8" # pan normal"#,
    native!(types; fractional(&types[0], random::normal()));

    /// `perlin`, driven by a signal in place of the time.
    "perlinWith" :: "Fractional a => Pattern Double -> Pattern a",
    r#"d1 $ s "hh*8" # pan (perlinWith (saw * 4))"#,
    native!(types; |places: Pattern<f64>| fractional(&types[0], random::perlin_with(&places)));

    /// Smooth noise over a plane, whose axes are the time and a signal.
    "perlin2" :: "Pattern Double -> Pattern Double",
    r#"d1 $ s "hh*8" # pan (perlin2 sine)"#,
    native!(|y: Pattern<f64>| random::perlin2_with(&signal::sig(Time::to_f64), &y));

    /// Smooth noise over a plane, whose axes are two signals.
    "perlin2With" :: "Pattern Double -> Pattern Double -> Pattern Double",
    r#"d1 $ s "hh*8" # pan (perlin2With cosine sine)"#,
    native!(|x: Pattern<f64>, y: Pattern<f64>| random::perlin2_with(&x, &y));
}
