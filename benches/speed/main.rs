//! `cargo bench [FILTER]` runs criterion. `cargo bench -- deadline` reports the callback's slow cases,
//! `cargo bench -- costs` what each synth, effect and unit takes to mix, and `cargo bench -- fundsp` how
//! our own parts compare with fundsp's.

mod callback;
mod costs;
mod deadline;
mod graphs;
mod language;
mod parts;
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
    if std::env::args().any(|argument| argument == "fundsp") {
        return parts::report();
    }
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    callback::buffers(&mut criterion);
    callback::striate(&mut criterion);
    graphs::starts(&mut criterion);
    patterns::queries(&mut criterion);
    language::large_file(&mut criterion);
    criterion.final_summary();
}
