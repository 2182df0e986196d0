//! Long performances of random saves, in which one stream is left alone and must not notice.
//! `docs/limits.md` gives the method, and the variables that set the sizes.

// These three are the command line's helpers, of which the soak needs only some.
#[allow(dead_code)]
#[path = "../cli/audio.rs"]
mod audio;
#[cfg(target_os = "linux")]
#[allow(dead_code)]
#[path = "../cli/running.rs"]
mod running;
#[allow(dead_code)]
#[path = "../cli/studio.rs"]
mod studio;

#[cfg(target_os = "linux")]
mod card;
mod performer;
mod simulated;

use std::env;
use std::sync::{Mutex, MutexGuard, PoisonError};

use assert_no_alloc::AllocDisabler;
use cap::Cap;

/// Counts live bytes, and aborts if the engine allocates or frees while it renders.
#[global_allocator]
static HEAP: Cap<AllocDisabler> = Cap::new(AllocDisabler, usize::MAX);

/// The heap is counted for the whole process, so its tests take turns.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} must be a whole number"))
    })
}

/// Memory rises and falls with the music, but a leak lifts its floor. So this compares the least
/// reading of the last quarter with that of the second; the first is for warming up.
#[track_caller]
fn assert_flat(what: &str, bytes: &[usize], slack: usize) {
    let floor = |quarter: usize| {
        let readings = &bytes[bytes.len() * quarter / 4..bytes.len() * (quarter + 1) / 4];
        *readings.iter().min().unwrap()
    };
    let floors = [0, 1, 2, 3].map(floor);
    println!(
        "{what}: least in each quarter {:?} kB, most {} kB",
        floors.map(|bytes| bytes / 1000),
        bytes.iter().max().unwrap() / 1000
    );
    assert!(floors[3] <= floors[1] + slack, "{what} grows");
}
