//! Building a piece from named or numbered patterns, and choosing among them.

use tidal_lang_core::eval::compare::equal;
use tidal_lang_core::eval::convert::{Callback, Item, Transform};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Arc, ArcStr, ControlMap, ControlPattern, Pattern, Result, Time, arrange};

use crate::row::Body::Haskell;

type Named<T> = Vec<(ArcStr, T)>;
type Changes = Vec<Transform<Value>>;

fn timed<T: Item>(sections: Vec<(Time, Time, Pattern<T>)>) -> Vec<(Arc, Pattern<T>)> {
    sections
        .into_iter()
        .map(|(start, stop, pattern)| (Arc::new(start, stop), pattern))
        .collect()
}

fn each(changes: &Changes, pattern: &Pattern<Value>) -> Vec<Pattern<Value>> {
    changes
        .iter()
        .map(|change| change(pattern.clone()))
        .collect()
}

fn replacement(table: &[(Value, Value)], value: &Value) -> Result<Option<Value>> {
    for (from, to) in table {
        if equal(from, value)? {
            return Ok(Some(to.clone()));
        }
    }
    Ok(None)
}

library! {
    /// Plays each pattern once, from a start to a stop in cycles.
    "seqP" :: "[(Time, Time, Pattern a)] -> Pattern a",
    r#"d1 $ seqP [(0, 4, s "bd*2"), (2, 4, s "hh*4")]"#,
    generic!(|sections: Vec<(Time, Time, Pattern<T>)>| arrange::seq_p(timed(sections)));

    /// `seqP`, over and over.
    "seqPLoop" :: "[(Time, Time, Pattern a)] -> Pattern a",
    r#"d1 $ seqPLoop [(0, 4, s "bd*2"), (2, 4, s "hh*4")]"#,
    generic!(|sections: Vec<(Time, Time, Pattern<T>)>| arrange::seq_p_loop(timed(sections)));

    /// Loops the first so many cycles of a pattern.
    "timeLoop" :: "Pattern Time -> Pattern a -> Pattern a",
    r#"d1 $ timeLoop 1.5 $ s "bd sn hh cp""#,
    native!(|cycles: Pattern<Time>, pattern: Pattern<Value>| pattern.time_loop(cycles));

    /// Plays named patterns to a plan that lasts so many cycles. `name:effect` adds a named effect.
    "ur" :: "Time -> Pattern String -> [(String, Pattern a)] -> [(String, Pattern a -> Pattern a)] -> Pattern a",
    r#"d1 $ ur 4 "a b:back" [("a", s "bd*2"), ("b", s "sn hh")] [("back", rev)]"#,
    generic!(|cycles: Time, plan: Pattern<ArcStr>, parts: Named<Pattern<T>>, effects: Named<Transform<T>>| {
        arrange::ur(cycles, &plan, parts, effects)
    });

    /// Fits a cycle of a named pattern into each event with its name.
    "inhabit" :: "[(String, Pattern a)] -> Pattern String -> Pattern a",
    r#"d1 $ inhabit [("a", s "bd*2"), ("b", s "sn hh")] "a b a""#,
    native!(|parts: Named<Pattern<Value>>, names: Pattern<ArcStr>| arrange::inhabit(parts, &names));

    /// Fits a cycle of a numbered pattern into each event with its number.
    "squeeze" :: "Pattern Int -> [Pattern a] -> Pattern a",
    r#"d1 $ squeeze "0 1 0" [s "bd*2", s "sn hh"]"#,
    native!(|numbers: Pattern<i64>, parts: Vec<Pattern<Value>>| arrange::squeeze(&numbers, parts));

    /// Switches among patterns with a number from 0 to 1.
    "select" :: "Pattern Double -> [Pattern a] -> Pattern a",
    r#"d1 $ select "<0 1>" [s "bd*2", s "sn hh"]"#,
    generic!(|places: Pattern<f64>, parts: Vec<Pattern<T>>| arrange::select(&places, parts));

    /// `select` with a plain number.
    "_select" :: "Double -> [Pattern a] -> Pattern a",
    r#"d1 $ _select 1 [s "bd*2", s "sn hh"]"#,
    Haskell("select . pure");

    /// Switches among functions with a number from 0 to 1.
    "selectF" :: "Pattern Double -> [Pattern a -> Pattern a] -> Pattern a -> Pattern a",
    r#"d1 $ selectF "<0 0.5>" [rev, fast 2] $ s "bd sn""#,
    native!(|places: Pattern<f64>, changes: Changes, pattern: Pattern<Value>| {
        arrange::select_evenly(&places, each(&changes, &pattern))
    });

    /// `selectF` with a plain number.
    "_selectF" :: "Double -> [Pattern a -> Pattern a] -> Pattern a -> Pattern a",
    r#"d1 $ _selectF 0.5 [rev, fast 2] $ s "bd sn""#,
    Haskell("\\place changes -> _pickF (floor (fromIntegral (length changes) * min 0.999999 (max 0 place))) changes");

    /// Switches among functions by their number.
    "pickF" :: "Pattern Int -> [Pattern a -> Pattern a] -> Pattern a -> Pattern a",
    r#"d1 $ pickF "<0 1>" [rev, fast 2] $ s "bd sn""#,
    native!(|numbers: Pattern<i64>, changes: Changes, pattern: Pattern<Value>| {
        arrange::pick(&numbers, each(&changes, &pattern))
    });

    /// `pickF` with a plain number.
    "_pickF" :: "Int -> [Pattern a -> Pattern a] -> Pattern a -> Pattern a",
    r#"d1 $ _pickF 1 [rev, fast 2] $ s "bd sn""#,
    Haskell("\\number changes -> changes !! mod number (length changes)");

    /// Applies one function of a list in each cycle, in turn.
    "spreadf" :: "[a -> Pattern b] -> a -> Pattern b",
    r#"d1 $ spreadf [rev, fast 2] $ s "bd sn""#,
    Haskell("\\changes input -> cat [change input | change <- changes]");

    /// Plays a cycle of a pattern at each of several lengths in turn.
    "spaceOut" :: "[Time] -> Pattern a -> Pattern a",
    r#"d1 $ spaceOut [1, 0.5, 2] $ s "bd sn""#,
    generic!(|lengths: Vec<Time>, pattern: Pattern<T>| pattern.space_out(&lengths));

    /// Over so many cycles, changes a pattern once more each time.
    "soak" :: "Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ soak 4 (hurry 1.5) $ s "bd sn""#,
    native!(|depth: i64, change: Transform<Value>, pattern: Pattern<Value>| pattern.soak(depth, change));

    /// Like `soak`, and combines each stage with all that came before.
    "snowball" :: "Int -> (Pattern a -> Pattern a -> Pattern a) -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ snowball 4 overlay (0.125 ~>) $ s "bd sn""#,
    native!(|depth: i64, combine: Callback<Pattern<Value>, Transform<Value>>, change: Transform<Value>, pattern: Pattern<Value>| {
        let combine = |built, next| combine(built).map_or_else(Pattern::fail, |with| with(next));
        pattern.snowball(depth, combine, change)
    });

    /// `every`, for each of several periods.
    "foldEvery" :: "[Int] -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ foldEvery [3, 4] (fast 2) $ s "bd sn""#,
    generic!(|periods: Vec<i64>, change: Transform<T>, pattern: Pattern<T>| {
        pattern.fold_every(&periods, change)
    });

    /// `every'` with plain numbers.
    "_every'" :: "Int -> Int -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ _every' 4 3 (fast 2) $ s "bd sn""#,
    Haskell("\\period offset -> when (\\number -> mod number period == offset)");

    /// Changes a pattern at the times that pass a test.
    "whenT" :: "(Time -> Bool) -> (Pattern a -> Pattern a) -> Pattern a -> Pattern a",
    r#"d1 $ whenT (< 1.5) (# speed 2) $ s "bd sn""#,
    native!(|test: Callback<Time, bool>, change: Transform<Value>, pattern: Pattern<Value>| {
        pattern.when_playing(test, change)
    });

    /// Changes the events that have certain controls in one way, and the rest in another.
    "contrast" :: "(ControlPattern -> ControlPattern) -> (ControlPattern -> ControlPattern) -> ControlPattern -> ControlPattern -> ControlPattern",
    r#"d1 $ contrast (# speed 2) (# crush 4) (s "sn") $ s "bd sn""#,
    native!(|matching: Transform<ControlMap>, others: Transform<ControlMap>, test: ControlPattern, pattern: ControlPattern| {
        pattern.contrast(matching, others, &test)
    });

    /// Replaces values by a table, and drops those that are not in it.
    "swap" :: "Eq a => [(a, b)] -> Pattern a -> Pattern b",
    r#"d1 $ s $ swap [(0, "bd"), (1, "sn")] (run 2)"#,
    native!(|table: Vec<(Value, Value)>, pattern: Pattern<Value>| {
        pattern.try_filter_map(move |value| replacement(&table, &value))
    });
}
