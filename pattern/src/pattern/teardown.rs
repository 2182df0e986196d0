//! Dropping a pattern of any depth in a bounded stack.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem;

use super::{Known, Node};
use crate::freeing;

/// How many nodes deep a drop recurses before it puts the rest off.
const MAX_RECURSION: u32 = 64;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static PUT_OFF: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

impl<T> Drop for Node<T> {
    #[inline(never)]
    fn drop(&mut self) {
        let known = mem::replace(&mut self.known, Known::Nothing);
        // The query holds all that is large, and unlike the rest it is known to be `Send`.
        let query = self.query.take().and_then(freeing::if_allowed);
        let contents = (query, self.pure_value.take(), known);
        let depth = DEPTH.get();
        if depth >= MAX_RECURSION {
            // If the thread is ending and the list is gone, the closure drops them here.
            let _ = PUT_OFF.try_with(move |list| list.borrow_mut().push(Box::new(contents)));
            return;
        }
        DEPTH.set(depth + 1);
        drop(contents);
        if depth == 0 {
            while let Ok(Some(next)) = PUT_OFF.try_with(|list| list.borrow_mut().pop()) {
                drop(next);
            }
        }
        DEPTH.set(depth);
    }
}
