//! Choosing among the events of a pattern, and gathering them.

use tidal_lang_core::eval::compare::equal;
use tidal_lang_core::eval::convert::{Callback, FromValue, IntoValue};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Event, Pattern, Result, Time, budget};

use crate::row::Body::Haskell;

type Pair<'a> = (&'a Event<Value>, &'a Event<Value>);

fn same_times((a, b): Pair) -> bool {
    a.whole == b.whole && a.part == b.part
}

fn collect(
    pattern: &Pattern<Value>,
    together: impl Fn(Pair) -> Result<bool> + Send + Sync + 'static,
) -> Pattern<Value> {
    pattern.with_events(move |events| {
        let groups = Event::gather(events, |a, b| together((a, b)))?;
        Ok(groups
            .into_iter()
            .map(|group| group.map(Vec::into_value))
            .collect())
    })
}

fn collect_by(test: Value, pattern: &Pattern<Value>) -> Pattern<Value> {
    collect(pattern, move |(a, b)| {
        bool::from_value(test.apply([a.clone().into_thunk(), b.clone().into_thunk()])?)
    })
}

fn uncollect(groups: Vec<Event<Value>>) -> Result<Vec<Event<Value>>> {
    let mut events = Vec::new();
    for group in groups {
        let (event, values) = group.take_value();
        let values = Vec::<Value>::from_value(values)?;
        budget::reserve(values.len() as u64)?;
        events.extend(
            values
                .into_iter()
                .map(|value| event.clone().map(|()| value)),
        );
    }
    Ok(events)
}

fn filter_when(test: Callback<Time, bool>, pattern: &Pattern<Value>) -> Pattern<Value> {
    pattern.try_filter_events(move |event| test(event.whole_or_part().start.clone()))
}

library! {
    /// Keeps the events that begin at a time that passes a test.
    "filterWhen" :: "(Time -> Bool) -> Pattern a -> Pattern a",
    r#"d1 $ filterWhen ((< 0.5) . cyclePos) $ s "hh*8""#,
    native!(|test: Callback<Time, bool>, pattern: Pattern<Value>| filter_when(test, &pattern));

    /// Drops each `Nothing`, and unwraps the rest.
    "filterJust" :: "Pattern (Maybe a) -> Pattern a",
    r#"d1 $ s $ filterJust $ fastFromList [Just "bd", Nothing]"#,
    Haskell("fmap fromJust . filterValues isJust");

    /// Keeps the events that start a sound.
    "filterOnsets" :: "Pattern a -> Pattern a",
    r#"null (queryArc (filterOnsets (s "bd")) (Arc 0.5 1))"#,
    native!(|pattern: Pattern<Value>| pattern.filter_onsets());

    /// Drops the events of signals.
    "filterDigital" :: "Pattern a -> Pattern a",
    "null (queryArc (filterDigital sine) (Arc 0 1))",
    native!(|pattern: Pattern<Value>| pattern.filter_events(Event::is_discrete));

    /// Keeps only the events of signals.
    "filterAnalog" :: "Pattern a -> Pattern a",
    r#"null (queryArc (filterAnalog (s "bd")) (Arc 0 1))"#,
    native!(|pattern: Pattern<Value>| pattern.filter_events(|event| !event.is_discrete()));

    /// Gathers the values of events that have the same times into lists.
    "collect" :: "Eq a => Pattern a -> Pattern [a]",
    r#"map value (queryArc (collect "[0,4] 7") (Arc 0 1)) == [[0, 4], [7]]"#,
    native!(|pattern: Pattern<Value>| collect(&pattern, |pair| Ok(same_times(pair))));

    /// Like `collect`, with a test of which events belong together.
    "collectBy" :: "Eq a => (Event a -> Event a -> Bool) -> Pattern a -> Pattern [a]",
    r#"map value (queryArc (collectBy sameDur "[0,4] 7") (Arc 0 1)) == [[0, 4], [7]]"#,
    native!(|test: Value, pattern: Pattern<Value>| collect_by(test, &pattern));

    /// Plays the values of each list at the same time.
    "uncollect" :: "Pattern [a] -> Pattern a",
    r#"d1 $ n (uncollect (pure [0, 4, 7])) # s "arpy""#,
    native!(|pattern: Pattern<Value>| pattern.with_events(uncollect));

    /// Whether two events have the same whole and part.
    "sameDur" :: "Event a -> Event a -> Bool",
    "sameDur (toEvent (((0, 1), (0, 1)), 'a')) (toEvent (((0, 1), (0, 1)), 'b'))",
    native!(|a: Event<Value>, b: Event<Value>| same_times((&a, &b)));

    /// Whether two events are fragments of one, and touch.
    "isAdjacent" :: "Eq a => Event a -> Event a -> Bool",
    "isAdjacent (toEvent (((0, 2), (0, 1)), 'a')) (toEvent (((0, 2), (1, 2)), 'a'))",
    native!(|a: Event<Value>, b: Event<Value>| a.adjoins(&b) && equal(&a.value, &b.value)?);

    /// Joins pairs of fragments that touch.
    "defragParts" :: "Eq a => [Event a] -> [Event a]",
    r#"length (defragParts (queryArc (splitQueries (slow 2 (s "bd"))) (Arc 0 2))) == 1"#,
    native!(|events: Vec<Event<Value>>| Event::defragment(events, equal)?);
}
