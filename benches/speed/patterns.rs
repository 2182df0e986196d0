//! A cycle of a pattern, asked for in 32 slices as the scheduler would.

use std::hint::black_box;

use criterion::Criterion;
use tidal_lang::{Expression, Source};
use tidal_pattern::{Arc, Time};

const SLICES: i64 = 32;

/// A name, a Tidal expression and its Strudel twin on each line.
const PATTERNS: &str = include_str!("../patterns.tsv");

pub(crate) fn queries(criterion: &mut Criterion) {
    for line in PATTERNS.lines() {
        let columns: Vec<&str> = line.split('\t').collect();
        let expression = Expression::evaluate(Source::new(columns[0], columns[1]));
        let pattern = expression
            .ok()
            .and_then(|it| it.controls())
            .expect("it is a control pattern");
        for first_cycle in [0, 1_000_000_000] {
            let (mut slice, mut events) = (first_cycle * SLICES, Vec::new());
            let name = format!("query/{}/from cycle {first_cycle}", columns[0]);
            criterion.bench_function(&name, |bencher| {
                bencher.iter(|| {
                    for _ in 0..SLICES {
                        let arc = Arc::new(Time::new(slice, SLICES), Time::new(slice + 1, SLICES));
                        events.clear();
                        pattern.query_into(&arc, &mut events).expect("it is cheap");
                        black_box(&events);
                        slice += 1;
                    }
                });
            });
        }
    }
}
