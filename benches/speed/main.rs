//! `cargo bench [FILTER]` runs criterion. `cargo bench -- deadline` reports the callback's slow cases,
//! and `cargo bench -- costs` what each synth and effect takes to mix.

mod callback;
mod costs;
mod deadline;
mod language;
mod patterns;
mod stage;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    if std::env::args().any(|argument| argument == "deadline") {
        return deadline::report();
    }
    if std::env::args().any(|argument| argument == "costs") {
        return costs::report();
    }
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    callback::buffers(&mut criterion);
    callback::striate(&mut criterion);
    patterns::queries(&mut criterion);
    language::large_file(&mut criterion);
    criterion.final_summary();
}
