//! Starting a pattern afresh, and fitting it to a stretch of time.

use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_pattern::{Arc, Pattern, Time};

use crate::row::Body::Haskell;

fn join(patterns: &Pattern<AnyPattern>, delay: fn(&Time) -> Time) -> Pattern<Value> {
    patterns.bind_at_onsets(delay, |inner| inner.values())
}

library! {
    /// Starts the current cycle again at each true event.
    "reset" :: "Pattern Bool -> Pattern a -> Pattern a",
    r#"d1 $ reset "t(3,8)" $ s "bd sn hh cp""#,
    native!(|triggers: Pattern<bool>, pattern: Pattern<Value>| pattern.reset(&triggers));

    /// Starts again from cycle 0 at each true event.
    "restart" :: "Pattern Bool -> Pattern a -> Pattern a",
    r#"d1 $ restart "t/3" $ s "<bd sn hh cp>""#,
    native!(|triggers: Pattern<bool>, pattern: Pattern<Value>| pattern.restart(&triggers));

    /// At each event, jumps to that place in the current cycle.
    "resetTo" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ resetTo "0 0.75" $ s "bd sn hh cp""#,
    native!(|places: Pattern<Time>, pattern: Pattern<Value>| pattern.reset_to(&places));

    /// At each event, jumps to that time.
    "restartTo" :: "Pattern Rational -> Pattern a -> Pattern a",
    r#"d1 $ restartTo "0 2" $ s "<bd sn hh cp>""#,
    native!(|times: Pattern<Time>, pattern: Pattern<Value>| pattern.restart_to(&times));

    /// Flattens a pattern of patterns, starting an inner one's current cycle at each outer event.
    "trigJoin" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ trigJoin (fastFromList [s "bd*2", s "sn*3"])"#,
    native!(|patterns: Pattern<AnyPattern>| join(&patterns, Time::cycle_pos));

    /// Flattens a pattern of patterns, starting an inner one from cycle 0 at each outer event.
    "trigZeroJoin" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ trigZeroJoin (fastFromList [s "<bd cp>", s "sn*3"])"#,
    native!(|patterns: Pattern<AnyPattern>| join(&patterns, Time::clone));

    /// Plays so many steps a cycle.
    "pace" :: "Rational -> Pattern a -> Pattern a",
    r#"d1 $ pace 4 $ s "bd sn hh""#,
    native!(|steps: Time, pattern: Pattern<Value>| pattern.pace(steps));

    /// Changes how many steps a pattern is counted as.
    "withSteps" :: "(Rational -> Rational) -> Pattern a -> Pattern a",
    r#"steps (withSteps (* 2) (s "bd sn")) == Just 4"#,
    Haskell(r"\change given -> setSteps (change <$> steps given) given");

    /// Gives the second pattern the steps of the first.
    "keepSteps" :: "Pattern a -> Pattern b -> Pattern b",
    r#"steps (keepSteps (s "bd sn") (n 1)) == Just 2"#,
    Haskell("setSteps . steps");

    /// The same as `keepSteps`.
    "setStepsFrom" :: "Pattern b -> Pattern a -> Pattern a",
    r#"steps (setStepsFrom (s "bd sn") (n 1)) == Just 2"#,
    Haskell("keepSteps");

    /// Silence that takes up no steps.
    "nothing" :: "Pattern a",
    "steps nothing == Just 0",
    native!(Pattern::<Value>::nothing());

    /// Squeezes into each event as many cycles as it says.
    "fastSqueeze" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ fastSqueeze "1 2" $ s "bd sn""#,
    native!(|rates: Pattern<Time>, pattern: Pattern<Value>| pattern.fast_squeeze(&rates));

    /// `fastGap` with a plain number.
    "_fastGap" :: "Time -> Pattern a -> Pattern a",
    r#"d1 $ _fastGap 2 $ s "bd sn""#,
    native!(|rate: Time, pattern: Pattern<Value>| pattern.fast_gap(rate));

    /// `compress` with an arc.
    "compressArc" :: "Arc -> Pattern a -> Pattern a",
    r#"d1 $ compressArc (Arc 0.25 0.75) $ s "bd sn""#,
    native!(|window: Arc, pattern: Pattern<Value>| pattern.compress(window));

    /// `compressArc` with an arc in any cycle.
    "compressArcTo" :: "Arc -> Pattern a -> Pattern a",
    r#"d1 $ compressArcTo (Arc 2.25 2.75) $ s "bd sn""#,
    Haskell("compressArc . cycleArc");

    /// Fits a cycle to an arc, and goes on at that speed on both sides of it.
    "focusArc" :: "Arc -> Pattern a -> Pattern a",
    r#"d1 $ focusArc (Arc 0.25 0.75) $ s "bd sn""#,
    native!(|window: Arc, pattern: Pattern<Value>| pattern.focus_arc(window));

    /// Plays only from one time to another.
    "playFor" :: "Time -> Time -> Pattern a -> Pattern a",
    r#"d1 $ playFor 0 4 $ s "bd sn""#,
    native!(|start: Time, stop: Time, pattern: Pattern<Value>| pattern.play_during(Arc::new(start, stop)));

    /// Deals the cycles out to so many patterns in turn.
    "separateCycles" :: "Int -> Pattern a -> [Pattern a]",
    r#"d1 $ stack $ separateCycles 2 $ s "<bd sn hh cp>""#,
    native!(|count: i64, pattern: Pattern<Value>| pattern.separate_cycles(count)?);
}
