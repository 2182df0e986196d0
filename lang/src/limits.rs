//! How much a piece may ask for, so that nothing typed can hang the program or overflow a stack.

use std::cell::Cell;

use tidal_pattern::{Error, Result};

/// Files that one piece reads, with its boot file and with `:script`.
pub(crate) const MAX_INCLUDED_FILES: usize = 64;

/// Brackets, lambdas and blocks inside each other.
pub(crate) const MAX_NESTING: usize = 256;

/// Bytes of an expression inside mini-notation, or of mini-notation without quotes.
pub(crate) const MAX_BRACKETED_BYTES: usize = 64 << 10;

/// Operators in a row.
pub(crate) const MAX_CHAIN: usize = 1_000;

/// Lines that one text in quotes may run over.
pub(crate) const MAX_TEXT_LINES: usize = 1_000;

/// Digits in a number.
pub(crate) const MAX_DIGITS: usize = 1_000;

/// Steps of type checking in one statement.
pub(crate) const MAX_CHECKING_STEPS: u64 = 2_000_000;

/// Names and arrows in one type.
pub(crate) const MAX_TYPE_SIZE: usize = 1_000;

/// Steps of evaluation in one statement. A step allocates little, so this bounds memory too.
pub(crate) const MAX_EVALUATION_STEPS: u64 = 3_000_000;

/// Steps in trying out all the patterns of one statement.
pub(crate) const MAX_REHEARSAL_STEPS: u64 = 30_000_000;

/// Faulty definitions of a name that are passed over in search of one that works.
pub(crate) const MAX_FAULTY_DEFINITIONS: usize = 64;

/// Unknown names in one reading of a file for which a known one is suggested.
pub(crate) const MAX_SUGGESTIONS: usize = 200;

/// Items in a list, or characters in a text, that a library function takes in whole.
pub(crate) const MAX_LIST: usize = 100_000;

/// Calls waiting for each other.
pub(crate) const MAX_DEPTH: u32 = 20_000;

/// The stack that one level of checking or evaluation may use, and what is added when it is short.
const STACK_MARGIN: usize = 256 << 10;
const STACK_GROWTH: usize = 4 << 20;

/// The stack that a query may use.
const QUERY_STACK: usize = 2 << 20;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Runs `work`, on a new stretch of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_GROWTH, work)
}

/// Runs `work` with stack enough to query a pattern.
pub(crate) fn with_query_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(QUERY_STACK, STACK_GROWTH, work)
}

/// Runs one level of a recursion that the user's code drives.
pub(crate) fn deeper<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    /// Goes back to a depth, also when `work` unwinds.
    struct Return(u32);
    impl Drop for Return {
        fn drop(&mut self) {
            DEPTH.set(self.0);
        }
    }
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        return Err(
            Error::new(format!("this goes more than {MAX_DEPTH} calls deep"))
                .with_hint("Look for a definition that uses itself without end."),
        );
    }
    DEPTH.set(depth + 1);
    let _return = Return(depth);
    with_stack(work)
}
