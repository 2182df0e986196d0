//! What Tidal builds its own functions from, and people build theirs from.

use tidal_action::Moment;
use tidal_lang_core::eval::convert::IntoValue;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::map;
use tidal_lang_core::eval::record::CONTROLLER_SHAPE;
use tidal_lang_core::eval::route::Route;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{ArcStr, Result};

use super::performing::input;
use crate::row::Body::{Constructor, Haskell};

/// The inputs as a map, each with the value that it has now.
fn inputs(moment: &Moment) -> Result<Value> {
    let pair = |name: &ArcStr| Some((name.clone().into_value(), input(moment, name)?));
    map::of_pairs(moment.inputs.keys().filter_map(pair).collect())
}

library! {
    /// A pattern from its query, its steps, and the value that it counts as when it is an argument.
    "Pattern" :: "(State -> [Event a]) -> Maybe Rational -> Maybe a -> Pattern a",
    r#"d1 $ Pattern (query (s "bd sn")) Nothing Nothing"#,
    Haskell(r"\answer count constant -> setSteps count (setPureValue_ constant (pattern answer))");

    /// Lets a function take a pattern as its first argument.
    "patternify" :: "(a -> b -> Pattern c) -> Pattern a -> b -> Pattern c",
    r#"d1 $ patternify _fast "1 2" $ s "bd sn""#,
    Haskell(r"\f amounts input -> let one amount = f amount input in maybe (innerJoin (fmap one amounts)) one (pureValue amounts)");

    /// `patternify` that keeps the steps of the last argument.
    "patternify'" :: "(a -> Pattern b -> Pattern c) -> Pattern a -> Pattern b -> Pattern c",
    r#"d1 $ patternify' _fast "1 2" $ s "bd sn""#,
    Haskell(r"\f amounts input -> setSteps (steps input) (patternify f amounts input)");

    /// `patternify` for two arguments.
    "patternify2" | "patternify2'" :: "(a -> b -> c -> Pattern d) -> Pattern a -> Pattern b -> c -> Pattern d",
    r#"d1 $ patternify2 _euclid "<3 5>" 8 $ s "bd""#,
    Haskell(r"\f firsts seconds -> patternify (uncurry f) (paired_ firsts seconds)");

    /// `patternify` for three arguments.
    "patternify3" :: "(a -> b -> c -> Pattern d -> Pattern e) -> Pattern a -> Pattern b -> Pattern c -> Pattern d -> Pattern e",
    r#"d1 $ patternify3 _stut "2 3" 0.5 0.125 $ s "bd""#,
    Haskell(r"\f firsts seconds -> patternify2 (uncurry f) (paired_ firsts seconds)");

    /// `patternify3` that keeps the steps of the last argument.
    "patternify3'" :: "(a -> b -> c -> Pattern d -> Pattern e) -> Pattern a -> Pattern b -> Pattern c -> Pattern d -> Pattern e",
    r#"d1 $ patternify3' _stut "2 3" 0.5 0.125 $ s "bd""#,
    Haskell(r"\f firsts seconds thirds input -> setSteps (steps input) (patternify3 f firsts seconds thirds input)");

    /// Like `patternify`, with a cycle of each result squeezed into its argument's event.
    "patternifySqueeze" :: "(a -> Pattern b -> Pattern c) -> Pattern a -> Pattern b -> Pattern c",
    r#"d1 $ patternifySqueeze _fast "1 2" $ s "bd sn""#,
    Haskell(r"\f amounts input -> squeezeJoin (fmap (flip f input) amounts)");

    /// `<*>`, with no steps.
    "applyPatToPatBoth" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n (applyPatToPatBoth ((+) <$> "0 4") "0 1 2") # s "arpy""#,
    Haskell(r"\functions -> setSteps Nothing . (functions <*>)");

    /// `<*`, with no steps.
    "applyPatToPatLeft" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n (applyPatToPatLeft ((+) <$> "0 4") "0 1 2") # s "arpy""#,
    Haskell(r"\functions -> setSteps Nothing . (functions <*)");

    /// `*>`, with no steps.
    "applyPatToPatRight" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n (applyPatToPatRight ((+) <$> "0 4") "0 1 2") # s "arpy""#,
    Haskell(r"\functions -> setSteps Nothing . (functions *>)");

    /// `<<*`, with the steps of the left.
    "applyPatToPatSqueeze" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n (applyPatToPatSqueeze ((+) <$> "0 4") "0 1 2") # s "arpy""#,
    Haskell(r"\functions -> setSteps (steps functions) . (functions <<*)");

    /// `trigZeroJoin` for true, and `trigJoin` for false.
    "_trigJoin" :: "Bool -> Pattern (Pattern a) -> Pattern a",
    r#"d1 $ _trigJoin True $ fastFromList [s "bd*4", s "sn*4"]"#,
    Haskell("bool trigJoin trigZeroJoin");

    /// The second pattern, with the steps and the pure value of the first.
    "keepMeta" :: "Pattern a -> Pattern a -> Pattern a",
    r#"steps (keepMeta (s "a b c") (s "a")) == Just 3"#,
    Haskell(r"\model -> setSteps (steps model) . setPureValue_ (pureValue model)");

    /// Changes the context of each event.
    "withContext" :: "(Context -> Context) -> Pattern a -> Pattern a",
    r#"d1 $ withContext (const (Context [])) $ s "bd sn""#,
    Haskell(r"\change input -> keepMeta input (withEvent (\event -> event { context = change (context event) }) input)");

    /// Gives each event this context.
    "setContext" :: "Context -> Pattern a -> Pattern a",
    r#"d1 $ setContext (Context []) $ s "bd sn""#,
    Haskell("withContext . const");

    /// The places of all the contexts.
    "combineContexts" :: "[Context] -> Context",
    "combineContexts [] == Context []",
    Haskell(r"\contexts -> Context [place | each <- contexts, place <- contextPosition each]");

    /// What a function finds in the control of this name, for each event in which it finds anything.
    "_extract" :: "(Value -> Maybe a) -> String -> ControlPattern -> Pattern a",
    r#"d1 $ s (_extract getS "s" (s "bd sn"))"#,
    Haskell(r"\get name -> filterJust . withValue (maybe Nothing get . Map.lookup name)");

    /// Where a stream keeps its control inputs and counters, for `readMVar`.
    #[role(Auxiliary, TakesRoute)]
    "sStateMV" :: "Stream -> MVar ValueMap",
    r#"setF "tone" 0.5 >> readMVar (sStateMV tidal)"#,
    native!(|_route: Route| Io::new(|io_state| inputs(&io_state.moment).map(Into::into)));

    /// The version of Tidal whose meaning files have here.
    "tidal_version" :: "String",
    r#"take 4 tidal_version == "1.10""#,
    native!(ArcStr::from("1.10.3"));

    /// The settings for a MIDI device in Tidal 0.x, of which nothing is used. See `midiStream`.
    "ControllerShape" :: "Double -> ControllerShape",
    "ControllerShape 0.1 == ControllerShape 0.1",
    Constructor(&CONTROLLER_SHAPE);
}
