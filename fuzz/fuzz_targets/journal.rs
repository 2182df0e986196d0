//! Any bytes can be opened as a journal and replayed, and give their code at a cycle.

#![no_main]

use std::path::Path;

use libfuzzer_sys::fuzz_target;
use tidal_action::Source;
use tidal_journal::Set;
use tidal_pattern::{Time, budget};
use tidal_transport::{Cue, Scheduler, Transport};

/// Far less than the program allows, so that inputs which only use it up do not slow the search.
const STEPS: u64 = 60_000;

fn read_nothing(_: &Path) -> Result<Source, String> {
    Err("there are no files".to_owned())
}

fuzz_target!(|bytes: &[u8]| {
    let Ok(set) = Set::of_bytes(bytes) else {
        return;
    };
    set.seconds_at(&set.cycles);
    let mut scheduler = Scheduler::new();
    drop(scheduler.follow(Box::new(set.replay(read_nothing).unwrap())));
    scheduler.end_at(Time::integer(8));
    let mut transport = Transport::new(scheduler);
    budget::with(STEPS, || {
        // A journal can put the clock back, so each step is from where that stands.
        for _ in 0..32 {
            let now = transport.scheduler().seconds();
            transport.advance(now, now + 0.25, &mut |_: &Cue| {});
        }
        set.replay(read_nothing).unwrap().code_at(&set.cycles);
    });
});
