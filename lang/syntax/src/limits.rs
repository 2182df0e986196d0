//! Limits on the size and depth of code, so that nothing typed can overflow a stack.

use std::cell::Cell;

use tidal_pattern::error::LimitError;
use tidal_pattern::{Error, Result};

/// Brackets, lambdas and blocks inside each other.
pub const MAX_NESTING: usize = 256;

/// Bytes of an expression inside mini-notation, or of mini-notation without quotes.
pub(crate) const MAX_BRACKETED_BYTES: usize = 64 << 10;

/// Operators in a row.
pub(crate) const MAX_CHAIN: usize = 1_000;

/// Lines that one text in quotes may run over.
pub(crate) const MAX_TEXT_LINES: usize = 1_000;

/// Digits in a number.
pub const MAX_DIGITS: usize = 1_000;

/// Calls waiting for each other.
pub(crate) const MAX_DEPTH: u32 = 20_000;

/// The bytes of stack that one level of checking or evaluation may use.
const STACK_MARGIN: usize = 256 << 10;

/// The bytes that are added to a stack that is nearly used up.
pub const STACK_GROWTH: usize = 4 << 20;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Runs `work`, on a new stretch of stack if this one is nearly used up.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_GROWTH, work)
}

/// Runs one level of a recursion that the user's code drives.
pub fn deeper<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    /// Goes back to a depth, also when `work` unwinds.
    struct Return(u32);
    impl Drop for Return {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        return Err(Error::of(LimitError::CallsTooDeep { limit: MAX_DEPTH })
            .with_hint("Look for a definition that uses itself without end."));
    }
    DEPTH.set(depth + 1);
    let _return = Return(depth);
    with_stack(work)
}
