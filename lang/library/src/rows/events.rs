//! Patterns seen from inside: arcs, events and queries.

use tidal_action::{Dialect, Source};
use tidal_lang_core::eval::control::{controls_as_inputs, inputs_as_controls};
use tidal_lang_core::eval::convert::{Callback, IntoValue};
use tidal_lang_core::eval::notation::Notation;
use tidal_lang_core::eval::record::{ARC, CONTEXT, EVENT, LEFT, QueryState, RIGHT, STATE};
use tidal_lang_core::eval::value::{AnyPattern, Value, internal_error};
use tidal_lang_core::limits::with_query_stack;
use tidal_lang_core::types::Type;
use tidal_pattern::error::NotationError;
use tidal_pattern::{Arc, ArcStr, ControlMap, Error, Event, Join, Pattern, Result, State, Time};

use crate::row::Body::{Constructor, Haskell};

type Events = Vec<Event<Value>>;

macro_rules! field {
    ($index:literal) => {
        native!(|record: Value| field(&record, $index)?)
    };
}

fn field(record: &Value, index: usize) -> Result<Value> {
    record
        .fields()
        .get(index)
        .ok_or_else(internal_error)?
        .value()
}

fn query(pattern: &Pattern<Value>, arc: &Arc, state: &State) -> Result<Events> {
    let mut events = Vec::new();
    with_query_stack(|| pattern.query_with(arc, state, &mut events)).map(|()| events)
}

fn moving(new_start: Callback<Time, Time>) -> impl Fn(&Arc) -> Result<Arc> {
    move |arc| {
        let shift = new_start(arc.start.clone())? - &arc.start;
        Ok(arc.map(|time| time + &shift))
    }
}

fn with_inputs(
    change: Callback<ControlMap, ControlMap>,
    pattern: &Pattern<Value>,
) -> Pattern<Value> {
    pattern.wrap(move |inner, arc, state, sink| {
        let inputs = controls_as_inputs(&change(inputs_as_controls(state.inputs())?)?);
        inner.run(
            arc,
            &State::new(&inputs).with_spans(state.wants_spans()),
            sink,
        )
    })
}

fn delta_context(column: i64, line: i64, value: Value) -> Value {
    match value {
        Value::Pattern(pattern) => {
            Value::Pattern(pattern.delta_context(column as i32, line as i32))
        }
        other => other,
    }
}

fn join(patterns: &Pattern<AnyPattern>, join: Join) -> Pattern<Value> {
    patterns.bind(join, |inner| inner.values())
}

/// Reads text that was computed, and so has no place in a file for an error to point to.
pub(super) fn parse(item: &Type, text: &str) -> Result<Value> {
    Notation::plain(text, (Source::LIBRARY, 0), Dialect::Today)
        .pattern(item)
        .map_err(|error| {
            Error::of(NotationError::InComputedText {
                text: text.to_string(),
                cause: error.kind().clone().into(),
            })
        })
}

fn to_either(parsed: Result<Value>) -> Value {
    parsed.map_or_else(
        |error| LEFT.make([error.to_string().into_value()]),
        |pattern| RIGHT.make([pattern]),
    )
}

library! {
    /// A stretch of time, from its start to its stop.
    "Arc" :: "Time -> Time -> Arc",
    "stop (Arc 0 0.5) == 0.5",
    Constructor(&ARC);

    /// Where an arc begins.
    "start" :: "ArcF a -> a",
    "start (Arc 1 2) == 1",
    field!(0);

    /// Where an arc ends.
    "stop" :: "ArcF a -> a",
    "stop (Arc 1 2) == 2",
    field!(1);

    /// The start of the cycle that holds a time.
    "sam" :: "Time -> Time",
    "sam 2.5 == 2",
    native!(|time: Time| time.sam());

    /// The start of the next cycle.
    "nextSam" :: "Time -> Time",
    "nextSam 2.5 == 3",
    native!(|time: Time| time.next_sam());

    /// How far a time is into its cycle.
    "cyclePos" :: "Time -> Time",
    "cyclePos 2.5 == 0.5",
    native!(|time: Time| time.cycle_pos());

    /// The places in the code that an event came from.
    "Context" :: "[((Int, Int), (Int, Int))] -> Context",
    "null (contextPosition (Context []))",
    Constructor(&CONTEXT);

    /// The places of a context.
    "contextPosition" :: "Context -> [((Int, Int), (Int, Int))]",
    "null (contextPosition (Context []))",
    field!(0);

    /// An event: its context, its whole if it has one, its part and its value.
    "Event" :: "Context -> Maybe Arc -> Arc -> a -> Event a",
    "value (Event (Context []) Nothing (Arc 0 1) 'a') == 'a'",
    Constructor(&EVENT);

    /// Where an event came from.
    "context" :: "Event a -> Context",
    "map context (queryArc (pure 'a') (Arc 0 1)) == [Context []]",
    field!(0);

    /// The full extent of an event. A signal's events have none.
    "whole" :: "Event a -> Maybe Arc",
    "map whole (queryArc (pure 'a') (Arc 0 0.5)) == [Just (Arc 0 1)]",
    field!(1);

    /// The piece of its whole that an event stands for.
    "part" | "eventPart" :: "Event a -> Arc",
    "map part (queryArc (pure 'a') (Arc 0 0.5)) == [Arc 0 0.5]",
    field!(2);

    /// What an event holds.
    "value" | "eventValue" :: "Event a -> a",
    r#"map value (queryArc "1 2" (Arc 0 1)) == [1, 2]"#,
    field!(3);

    /// An event's whole, or its part if it has none.
    "wholeOrPart" :: "Event a -> Arc",
    "map wholeOrPart (queryArc (pure 'a') (Arc 0 0.5)) == [Arc 0 1]",
    native!(|event: Event<Value>| event.whole_or_part().clone());

    /// Where an event's whole begins.
    "wholeStart" :: "Event a -> Time",
    "map wholeStart (queryArc (pure 'a') (Arc 0.5 1)) == [0]",
    native!(|event: Event<Value>| event.whole_or_part().start.clone());

    /// Where an event's whole ends.
    "wholeStop" :: "Event a -> Time",
    "map wholeStop (queryArc (pure 'a') (Arc 0 0.5)) == [1]",
    native!(|event: Event<Value>| event.whole_or_part().stop.clone());

    /// What a query asks for: an arc, and the control inputs.
    "State" :: "Arc -> ValueMap -> State",
    r#"d1 $ pattern (\(State span inputs) -> query (s "bd sn") (State span inputs))"#,
    Constructor(&STATE);

    /// The arc that a query asks for.
    "arc" :: "State -> Arc",
    r#"d1 $ pattern (queryArc (s "bd sn") . arc)"#,
    field!(0);

    /// The control inputs of a query.
    "controls" :: "State -> ValueMap",
    r#"d1 $ pattern (\asked -> query (s "bd sn") (State (arc asked) (controls asked)))"#,
    field!(1);

    /// Makes a pattern from its query.
    "pattern" :: "(State -> [Event a]) -> Pattern a",
    r#"d1 $ pattern (query (s "bd sn"))"#,
    native!(|answer: Callback<Value, Events>| {
        Pattern::new(move |arc, state, sink| answer(QueryState::value(arc, state)?)?.into_iter().try_for_each(sink))
    });

    /// The events that a pattern gives for a state.
    "query" :: "Pattern a -> State -> [Event a]",
    r#"d1 $ pattern (query (s "bd sn"))"#,
    native!(|pattern: Pattern<Value>, asked: QueryState| {
        query(&pattern, &asked.arc, &State::new(&asked.inputs))?
    });

    /// The events of a pattern in an arc.
    "queryArc" :: "Pattern a -> Arc -> [Event a]",
    r#"length (queryArc (s "bd sn") (Arc 0 2)) == 4"#,
    native!(|pattern: Pattern<Value>, arc: Arc| query(&pattern, &arc, &State::default().anchored())?);

    /// The value of a pattern that is a constant.
    "pureValue" :: "Pattern a -> Maybe a",
    "pureValue (pure 'a') == Just 'a'",
    native!(|pattern: Pattern<Value>| pattern.pure_value().cloned());

    /// How many steps a pattern has in a cycle, where that is known.
    "steps" :: "Pattern a -> Maybe Rational",
    r#"steps (s "bd sn hh") == Just 3"#,
    native!(|pattern: Pattern<Value>| pattern.steps().cloned());

    /// Says how many steps a pattern has in a cycle.
    "setSteps" :: "Maybe Rational -> Pattern a -> Pattern a",
    r#"steps (setSteps (Just 4) (s "bd")) == Just 4"#,
    generic!(|steps: Option<Time>, pattern: Pattern<T>| pattern.with_steps(steps));

    /// Changes each event.
    "withEvent" :: "(Event a -> Event b) -> Pattern a -> Pattern b",
    r#"d1 $ n (withEvent (\e -> e { value = value e + 1 }) "0 2") # s "arpy""#,
    native!(|change: Callback<Event<Value>, Event<Value>>, pattern: Pattern<Value>| {
        pattern.filter_map_events(move |event| change(event).map(Some))
    });

    /// Changes the list of events that each query gives.
    "withEvents" :: "([Event a] -> [Event b]) -> Pattern a -> Pattern b",
    r#"d1 $ withEvents reverse $ s "bd sn""#,
    native!(|change: Callback<Events, Events>, pattern: Pattern<Value>| pattern.with_events(change));

    /// Keeps the events that pass a test.
    "filterEvents" :: "(Event a -> Bool) -> Pattern a -> Pattern a",
    r#"d1 $ filterEvents ((< 0.5) . cyclePos . wholeStart) $ s "hh*8""#,
    native!(|test: Callback<Event<Value>, bool>, pattern: Pattern<Value>| {
        pattern.try_filter_events(move |event| test(event.clone()))
    });

    /// Keeps the events whose value passes a test.
    "filterValues" :: "(a -> Bool) -> Pattern a -> Pattern a",
    r#"d1 $ n (filterValues (> 2) (run 8)) # s "arpy""#,
    native!(|test: Callback<Value, bool>, pattern: Pattern<Value>| {
        pattern.try_filter(move |value| test(value.clone()))
    });

    /// Changes the times that a pattern is asked for.
    "withQueryTime" :: "(Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ withResultTime (/ 2) $ withQueryTime (* 2) $ s "bd sn""#,
    generic!(|change: Callback<Time, Time>, pattern: Pattern<T>| {
        pattern.with_query_time(move |time| change(time.clone()))
    });

    /// Changes the times of a pattern's events.
    "withResultTime" :: "(Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ withResultTime (/ 2) $ withQueryTime (* 2) $ s "bd sn""#,
    generic!(|change: Callback<Time, Time>, pattern: Pattern<T>| {
        pattern.with_result_time(move |time| change(time.clone()))
    });

    /// Flattens a pattern of patterns, with the structure of the inner ones.
    "innerJoin" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ innerJoin (fastFromList [s "bd*2", s "sn*3"])"#,
    native!(|patterns: Pattern<AnyPattern>| join(&patterns, Join::Inner));

    /// Flattens a pattern of patterns, with the structure of the outer one.
    "outerJoin" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ outerJoin (fastFromList [s "bd*2", s "sn*3"])"#,
    native!(|patterns: Pattern<AnyPattern>| join(&patterns, Join::Outer));

    /// Flattens a pattern of patterns, with the structure of both.
    "unwrap" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ unwrap (fastFromList [s "bd*2", s "sn*3"])"#,
    native!(|patterns: Pattern<AnyPattern>| join(&patterns, Join::Mix));

    /// Flattens a pattern of patterns, with a cycle of an inner one in each outer event.
    "squeezeJoin" :: "Pattern (Pattern a) -> Pattern a",
    r#"d1 $ squeezeJoin (fastFromList [s "bd*2", s "sn*3"])"#,
    native!(|patterns: Pattern<AnyPattern>| join(&patterns, Join::Squeeze));

    /// Reads text as mini-notation.
    "parseBP_E" :: "Parseable a => String -> Pattern a",
    r#"d1 $ s (parseBP_E ("bd " ++ "sn"))"#,
    native!(types; |text: ArcStr| parse(&types[0], &text)?);

    /// Reads text as mini-notation, or says why it cannot be.
    "parseBP" :: "Parseable a => String -> Either ParseError (Pattern a)",
    r#"d1 $ either (const silence) s (parseBP "bd sn")"#,
    native!(types; |text: ArcStr| to_either(parse(&types[0], &text)));

    /// Where an event's part begins.
    "eventPartStart" :: "Event a -> Time",
    "map eventPartStart (queryArc (pure 'a') (Arc 0.5 1)) == [0.5]",
    native!(|event: Event<Value>| event.part.start);

    /// Where an event's part ends.
    "eventPartStop" :: "Event a -> Time",
    "map eventPartStop (queryArc (pure 'a') (Arc 0 0.5)) == [0.5]",
    native!(|event: Event<Value>| event.part.stop);

    /// Whether an event starts a sound.
    "eventHasOnset" :: "Event a -> Bool",
    "map eventHasOnset (queryArc (pure 'a') (Arc 0.5 2)) == [False, True]",
    native!(|event: Event<Value>| event.has_onset());

    /// Whether an event has a whole.
    "isDigital" :: "Event a -> Bool",
    "any isDigital (queryArc (pure 'a') (Arc 0 1))",
    native!(|event: Event<Value>| event.is_discrete());

    /// Whether an event is a sample of a signal.
    "isAnalog" :: "Event a -> Bool",
    "any isAnalog (queryArc sine (Arc 0 1))",
    native!(|event: Event<Value>| !event.is_discrete());

    /// Whether an event begins in an arc.
    "onsetIn" :: "Arc -> Event a -> Bool",
    "any (onsetIn (Arc 0 0.5)) (queryArc (pure 'a') (Arc 0.5 1))",
    native!(|arc: Arc, event: Event<Value>| arc.contains(&event.whole_or_part().start));

    /// An event from its whole, its part and its value.
    "toEvent" :: "(((Time, Time), (Time, Time)), a) -> Event a",
    "part (toEvent (((0, 2), (0, 1)), 'a')) == Arc 0 1",
    native!(|given: ((Arc, Arc), Value)| Event::new(Some(given.0.0), given.0.1, given.1));

    /// Changes each value.
    "withValue" :: "(a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n (withValue (* 2) "0 2") # s "arpy""#,
    native!(|change: Callback<Value, Value>, pattern: Pattern<Value>| pattern.try_map(change).with_pure_value(None));

    /// Changes the part of each event.
    "withPart" :: "(Arc -> Arc) -> Pattern a -> Pattern a",
    r#"d1 $ withPart (mapCycle id) $ s "bd sn""#,
    Haskell(r"\change -> withEvent (\event -> event { part = change (part event) })");

    /// Asks a pattern for each cycle separately.
    "splitQueries" :: "Pattern a -> Pattern a",
    "length (queryArc (splitQueries sine) (Arc 0 2)) == 2",
    native!(|pattern: Pattern<Value>| pattern.split_queries());

    /// Changes the arcs that a pattern is asked for.
    "withQueryArc" :: "(Arc -> Arc) -> Pattern a -> Pattern a",
    r#"length (queryArc (withQueryArc (hull (Arc 0 2)) (s "bd")) (Arc 0 1)) == 2"#,
    native!(|change: Callback<Arc, Arc>, pattern: Pattern<Value>| pattern.with_query_arc(move |arc| change(arc.clone())));

    /// Changes the whole and the part of each event.
    "withResultArc" :: "(Arc -> Arc) -> Pattern a -> Pattern a",
    r#"d1 $ withResultArc (mapCycle (/ 2)) $ s "bd sn""#,
    native!(|change: Callback<Arc, Arc>, pattern: Pattern<Value>| pattern.with_result_arc(move |arc| change(arc.clone())));

    /// Moves the arcs that a pattern is asked for, and keeps their lengths.
    "withQueryStart" :: "(Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ withResultStart (subtract 1) $ withQueryStart (+ 1) $ s "<bd sn>""#,
    native!(|change: Callback<Time, Time>, pattern: Pattern<Value>| pattern.with_query_arc(moving(change)));

    /// Moves each event, and keeps its length.
    "withResultStart" :: "(Time -> Time) -> Pattern a -> Pattern a",
    r#"d1 $ withResultStart (subtract 1) $ withQueryStart (+ 1) $ s "<bd sn>""#,
    native!(|change: Callback<Time, Time>, pattern: Pattern<Value>| pattern.with_result_arc(moving(change)));

    /// Tells an editor's highlighting at which column and line a string stands. Editors add it
    /// themselves. On anything but a pattern it does nothing.
    "deltaContext" :: "Int -> Int -> a -> a", r#"d1 $ s (deltaContext 7 0 "bd sn")"#,
    native!(|column: i64, line: i64, value: Value| delta_context(column, line, value));

    /// Changes the control inputs that a pattern sees.
    "withQueryControls" :: "(ValueMap -> ValueMap) -> Pattern a -> Pattern a",
    r#"d1 $ withQueryControls (Map.insert "drum" (VS "bd")) $ s (cS_ "drum")"#,
    native!(|change: Callback<ControlMap, ControlMap>, pattern: Pattern<Value>| with_inputs(change, &pattern));
}
