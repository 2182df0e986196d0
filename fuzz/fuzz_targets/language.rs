//! Any text can be loaded, saved over and queried, and its messages are safe for a terminal.
//!
//! What follows a form feed in the input is the second version of the file.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tidal_lang::{Action, Diagnostic, Expression, Options, Piece, Source, Update};
use tidal_pattern::{Arc, Time, budget};

/// Far less than the program allows, so that inputs which only use it up do not slow the search.
const STEPS: u64 = 60_000;

fn tell(diagnostic: &Diagnostic) {
    let told = diagnostic.render(false);
    assert!(
        told.chars().all(|c| c == '\n' || !c.is_control()),
        "{told:?}"
    );
}

fn arc() -> Arc {
    Arc::new(Time::new(-1, 3), Time::new(5, 4))
}

fn play(update: &Update) {
    update.diagnostics.iter().for_each(tell);
    for action in &update.actions {
        if let Action::Play {
            pattern, origin, ..
        } = action
            && let Err(error) = budget::with(STEPS, || pattern.query(arc()))
        {
            tell(&origin.explain(&error));
        }
    }
}

fuzz_target!(|text: &str| {
    let (first, second) = text.split_once('\u{c}').unwrap_or((text, ""));
    let source = |text| Source::new("fuzz", text);
    let (mut piece, loaded) =
        budget::with(STEPS, || Piece::load(source(first), Options::default()));
    play(&loaded);
    play(&budget::with(STEPS, || piece.save(source(second))));
    match budget::with(STEPS, || Expression::evaluate(source(first))) {
        Ok(expression) => drop(budget::with(STEPS, || expression.data().query(arc()))),
        Err(diagnostic) => tell(&diagnostic),
    }
});
