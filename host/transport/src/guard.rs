//! Running the user's patterns so that they cannot take the thread with them.

use std::panic::{self, AssertUnwindSafe};

use tidal_pattern::{Error, Result, budget};

/// The stack of a thread that runs patterns.
pub const QUERY_STACK_BYTES: usize = 16 << 20;

/// Runs a query under a budget. Even a fault in the library costs only that query.
///
/// # Errors
/// The query's own, or one that says that it met a bug.
pub fn guarded<T>(steps: u64, query: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(|| budget::with(steps, query)))
        .unwrap_or_else(|_| Err(Error::new("this pattern met a bug in tidal-synth")))
}
