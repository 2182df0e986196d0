//! Long performances of random saves, in which one stream is left alone and must not notice.
//! `docs/faults.md` gives the method, and the variables that set the sizes.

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
mod hostile;
mod performer;
mod simulated;

use std::env;
use std::sync::{Mutex, MutexGuard, PoisonError};

use assert_no_alloc::AllocDisabler;
use cap::Cap;

use performer::{PADDING_BYTES, ROUNDS};

/// Bytes by which memory may differ between rounds, since the voices of the moment do.
const SLACK: usize = 1_000_000;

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

/// Whether memory has grown as it would if saves were never freed. `bytes` was read at the end of each
/// round. The first round fills the caches, so the last is compared with the second.
fn leaks(what: &str, bytes: [usize; ROUNDS], saves_a_round: usize) -> bool {
    println!(
        "{what} after each round: {:?} kB",
        bytes.map(|bytes| bytes / 1000)
    );
    let leak_of_every_save = (ROUNDS - 2) * saves_a_round * PADDING_BYTES;
    assert!(
        leak_of_every_save >= 4 * SLACK,
        "too few saves for a leak to show"
    );
    bytes[ROUNDS - 1] > bytes[1] + SLACK
}
