//! Finds out whether a pattern is still within an arrangement, whatever has been done to that.

use std::cell::Cell;

use crate::{Arc, Pattern, PatternValue, Result, Time};

thread_local! {
    /// While someone asks, whether the query has met an arrangement before its end.
    static IS_UNDER_WAY: Cell<Option<bool>> = const { Cell::new(None) };
}

impl<T: PatternValue> Pattern<T> {
    /// Marks this pattern as an arrangement that has played through at the cycle `end`.
    pub(super) fn arranged_until(&self, end: Time) -> Pattern<T> {
        self.wrap(move |inner, arc, state, sink| {
            // An arrangement within this one starts again with each section, so it does not count.
            let before = IS_UNDER_WAY.take();
            let result = inner.run(arc, state, sink);
            IS_UNDER_WAY.set(before.map(|before| before || arc.start < end));
            result
        })
    }

    /// Whether `ur`, `seqP` or `seqPLoop` has yet to play through, somewhere in `arc`.
    ///
    /// # Errors
    /// If the query fails.
    #[doc(hidden)]
    pub fn is_arranged_in(&self, arc: &Arc) -> Result<bool> {
        IS_UNDER_WAY.set(Some(false));
        let queried = self.query(arc.clone());
        let is_under_way = IS_UNDER_WAY.take() == Some(true);
        queried.map(|_| is_under_way)
    }
}
