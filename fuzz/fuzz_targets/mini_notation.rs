//! Any text, read as each type of pattern and queried, gives events or an error that lies in it.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tidal_pattern::mini::Atom;
use tidal_pattern::{Arc, ArcStr, Colour, Note, Time, budget, mini};

/// Far less than the program allows, so that inputs which only use it up do not slow the search.
const STEPS: u64 = 20_000;

fn read_and_query<T: Atom>(text: &str) {
    match budget::with(STEPS, || mini::<T>(text)) {
        Ok(pattern) => {
            let instant = Arc::instant(Time::new(1, 3));
            for arc in [Arc::new(-1, 2), instant, Arc::new(1 << 40, (1 << 40) + 1)] {
                let _ = budget::with(STEPS, || pattern.query(arc));
            }
        }
        Err(error) => {
            let place = error.span().map(|span| span.range());
            assert!(place.is_none_or(|place| text.get(place).is_some()));
        }
    }
}

fuzz_target!(|text: &str| {
    read_and_query::<ArcStr>(text);
    read_and_query::<Note>(text);
    read_and_query::<f64>(text);
    read_and_query::<i64>(text);
    read_and_query::<Time>(text);
    read_and_query::<bool>(text);
    read_and_query::<char>(text);
    read_and_query::<Colour>(text);
});
