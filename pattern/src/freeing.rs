//! A limit on how much a thread frees, for one that must keep time.
//!
//! Whoever drops the last reference to a pattern frees all that it holds, and that can be a list of
//! millions of items. So each part of a pattern or of a value asks here before it is freed. Once the
//! thread has freed what it was allowed to, the rest is left over, for it to hand to another thread.
//!
//! ```
//! use tidal_pattern::{Pattern, freeing};
//!
//! let pattern = Pattern::pure("bd").rev().rev();
//! let mut limit = freeing::Limit::new(1);
//! drop(pattern);
//! let left_over = limit.renew();
//! assert!(!left_over.is_empty());
//! std::thread::spawn(|| drop(left_over));
//! ```

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;

/// Parts that have yet to be freed. Dropping this frees them.
pub type LeftOver = Vec<Box<dyn Send>>;

thread_local! {
    static ALLOWED: Cell<u64> = const { Cell::new(u64::MAX) };
    static IS_LIMITED: Cell<bool> = const { Cell::new(false) };
    static LEFT_OVER: RefCell<LeftOver> = const { RefCell::new(Vec::new()) };
}

/// Limits what the thread that made it may free, until it is dropped. A thread has one at a time.
pub struct Limit {
    parts: u64,
    _on_one_thread: PhantomData<*const ()>,
}

impl Limit {
    /// Lets this thread free so many `parts`.
    pub fn new(parts: u64) -> Self {
        ALLOWED.set(parts);
        IS_LIMITED.set(true);
        Self {
            parts,
            _on_one_thread: PhantomData,
        }
    }

    /// Takes what is left over, and lets the thread free as many parts again.
    pub fn renew(&mut self) -> LeftOver {
        ALLOWED.set(self.parts);
        LEFT_OVER.take()
    }
}

impl Drop for Limit {
    fn drop(&mut self) {
        ALLOWED.set(u64::MAX);
        IS_LIMITED.set(false);
        drop(LEFT_OVER.take());
    }
}

/// Gives `part` back if this thread may free it. Otherwise it is left over.
#[inline]
pub fn if_allowed<T: Send + 'static>(part: T) -> Option<T> {
    match ALLOWED.get().checked_sub(1) {
        Some(left) => {
            ALLOWED.set(left);
            Some(part)
        }
        None => {
            add(Box::new(part));
            None
        }
    }
}

/// Frees `parts`, which may be many, unless this thread has a limit. Then they are left over.
pub fn leave(parts: impl Send + 'static) {
    if IS_LIMITED.get() {
        add(Box::new(parts));
    }
}

#[cold]
fn add(part: Box<dyn Send>) {
    LEFT_OVER.with_borrow_mut(|list| list.push(part));
}
