//! Limits on checking and evaluation, so that nothing typed can hang the program.

use tidal_lang_syntax::limits::STACK_GROWTH;
pub use tidal_lang_syntax::limits::{MAX_DIGITS, MAX_NESTING, deeper, with_stack};

/// Steps of type checking in one statement.
pub(crate) const MAX_CHECKING_STEPS: u64 = 2_000_000;

/// Names and arrows in one type.
pub(crate) const MAX_TYPE_SIZE: usize = 1_000;

/// Steps of evaluation in one statement. A step allocates little, so this bounds memory too.
pub const MAX_EVALUATION_STEPS: u64 = 3_000_000;

/// Steps in trying out all the patterns of one statement.
pub const MAX_TRIAL_STEPS: u64 = 30_000_000;

/// Items in a list, or characters in a text, that a library function takes in whole.
pub(crate) const MAX_LIST: usize = 100_000;

/// The stack that a query may use.
const QUERY_STACK: usize = 2 << 20;

/// Runs `work` with stack enough to query a pattern.
pub fn with_query_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(QUERY_STACK, STACK_GROWTH, work)
}
