//! The crate as its users see it.

mod arranging;
mod controls;
mod functions;
mod limits;
mod notation;
mod properties;
mod sequences;
mod variations;

use std::fmt::Debug;

use tidal_pattern::mini::Atom;
use tidal_pattern::{Arc, ArcStr, ControlPattern, Pattern, PatternValue, mini, sound};

fn p<T: Atom>(text: &str) -> Pattern<T> {
    mini(text).unwrap()
}

fn words(text: &str) -> Pattern<ArcStr> {
    p(text)
}

fn s(text: &str) -> ControlPattern {
    sound(&p(text))
}

/// The events of the first `cycles`, in query order, as `whole value` or `whole (part) value`.
fn show<T: PatternValue + Debug>(pattern: &Pattern<T>, cycles: i64) -> String {
    let events = pattern.query(Arc::new(0, cycles)).unwrap();
    let shown = events.iter().map(|event| match &event.whole {
        Some(whole) if *whole == event.part => format!("{whole} {:?}", event.value),
        Some(whole) => format!("{whole} ({}) {:?}", event.part, event.value),
        None => format!("({}) {:?}", event.part, event.value),
    });
    shown.collect::<Vec<_>>().join(", ").replace('"', "")
}

/// The values with an onset in the first `cycles`, in the order of time.
fn values<T: PatternValue>(pattern: &Pattern<T>, cycles: i64) -> Vec<T> {
    let mut events = pattern.filter_onsets().query(Arc::new(0, cycles)).unwrap();
    events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
    events.into_iter().map(|event| event.value).collect()
}

fn failure<T: PatternValue + Debug>(pattern: &Pattern<T>) -> String {
    pattern.query(Arc::new(0, 1)).unwrap_err().to_string()
}
