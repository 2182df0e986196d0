//! Functions of the paper of 2010, for which a pattern's steps are its period.

use crate::row::Body::Haskell;

library! {
    /// So many steps in a straight line, from one number to another.
    "tween" :: "Fractional a => a -> a -> Int -> Pattern a",
    r#"d1 $ pan (tween 0 1 8) # s "hh""#,
    Haskell("\\from to count -> let { period = fromIntegral count; \
        share time = fromRational (cyclePos time * period / max 1 (period - 1)); \
        line = sig (\\time -> from + (to - from) * share time) } \
        in if count < 1 then error \"`tween` needs 1 step or more\" \
        else setSteps (Just period) (_segment period line)");

    /// Plays patterns together step for step, each repeated until all end together. That takes one cycle.
    "combine" :: "[Pattern a] -> Pattern a",
    r#"d1 $ s (combine ["bd sn", "hh hh oh"])"#,
    Haskell("\\layers -> let { period = fmap (foldr lcmr 1) (mapM steps layers); perCycle = fromMaybe 4 } \
        in setSteps period (stack [_fast (perCycle period / perCycle (steps layer)) layer | layer <- layers])");

    /// Keeps the events that begin a phrase, which are those that follow a silence.
    "onsets" :: "Pattern a -> Pattern a",
    r#"d1 $ onsets (s "bd sn ~ cp hh ~")"#,
    Haskell("\\source -> let { \
        before state time = query source (State (Arc (time - 1 / 1024) time) (controls state)); \
        begins state event = not (any ((>= wholeStart event) . wholeStop) (before state (wholeStart event))) } \
        in setSteps (steps source) (pattern (\\state -> filter (begins state) (query source state)))");

    /// Changes the tempo on every beat, in beats a minute. A step is a beat, and a cycle has four.
    #[role(Auxiliary)]
    "tempo" :: "Pattern Double -> IO ()",
    "tempo (tween 120 240 32)",
    Haskell("\\bpm -> p \"tempo\" (cps (_slow (fromMaybe 4 (steps bpm) / 4) (fmap (/ 240) bpm)))");
}
