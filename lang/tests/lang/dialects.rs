//! The old dialects, and how one is chosen.

mod choosing;
mod paper_2010;
mod v0_4;
mod v0_9;

use tidal_lang::{Datum, Diagnostic, Expression, Source};
use tidal_pattern::{Arc, Time};

fn evaluate(dialect: &str, code: &str) -> Result<Expression, Diagnostic> {
    Expression::evaluate(Source::new("case", code).or_dialect(dialect.parse().unwrap()))
}

fn shown(value: &Datum) -> String {
    match value {
        Datum::Int(whole) => whole.to_string(),
        Datum::Number(number) => ((number * 1000.0).round() / 1000.0 + 0.0).to_string(),
        Datum::Text(text) => text.clone(),
        Datum::Map(controls) => {
            let each = controls
                .iter()
                .map(|(name, value)| format!("{name}={}", shown(value)));
            each.collect::<Vec<_>>().join("/")
        }
        other => panic!("{other:?}"),
    }
}

/// The first cycle in so many equal steps, with `~` for a step that has no onset and `+` between
/// the values of a step that has several. Asking in slices has to give the same.
#[track_caller]
fn grid(dialect: &str, code: &str, steps: i64) -> String {
    let pattern = evaluate(dialect, code)
        .unwrap_or_else(|error| panic!("{}", error.render(false)))
        .data();
    let in_slices = |count: i64| {
        let slice = |index| Arc::new(Time::new(index, count), Time::new(index + 1, count));
        let events = (0..count).flat_map(|index| pattern.query(slice(index)).unwrap());
        let mut grid = vec![Vec::new(); steps as usize];
        for event in events.filter(|event| event.has_onset()) {
            let step = &event.part.start * &Time::from(steps);
            assert!(step.is_integer(), "{code} has an onset at step {step}");
            grid[step.to_i64().unwrap() as usize].push(shown(&event.value));
        }
        let words = grid.into_iter().map(|mut values| {
            values.sort();
            if values.is_empty() {
                "~".to_owned()
            } else {
                values.join("+")
            }
        });
        words.collect::<Vec<_>>().join(" ")
    };
    let at_once = in_slices(1);
    assert_eq!(at_once, in_slices(7), "{code} in slices");
    at_once
}

/// Each piece of code has the grid beside it.
#[track_caller]
fn assert_grids(dialect: &str, cases: &[(&str, &str)]) {
    let faults = cases.iter().filter_map(|(code, expected)| {
        let found = grid(dialect, code, expected.split(' ').count() as i64);
        (found != *expected).then(|| format!("{code}\n  gives {found}\n  not   {expected}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

#[track_caller]
fn error(dialect: &str, code: &str) -> String {
    match evaluate(dialect, code) {
        Ok(expression) => (expression.data().query(Arc::new(0, 1)))
            .expect_err(code)
            .to_string(),
        Err(error) => error.render(false),
    }
}
