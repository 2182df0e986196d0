//! Limits on the work that a pattern may cause, so that none can hang or exhaust the program.
//!
//! Each thread has a meter of steps; a step is some tens of nanoseconds of work. Queries spend from
//! it, and so may any code that they call. A query made outside [`with`] gets [`DEFAULT_STEPS`].
//!
//! ```
//! use tidal_pattern::{Arc, Pattern, budget};
//!
//! let beat = Pattern::pure("bd");
//! assert!(budget::with(1000, || beat.query(Arc::new(0, 4))).is_ok());
//! assert!(budget::with(1000, || beat.query(Arc::new(0, 4000))).is_err());
//! ```

use std::cell::Cell;

use crate::error::LimitError;
use crate::{Error, Result, memory};

/// The steps allowed to a query that was given no budget: enough for about half a million events.
pub const DEFAULT_STEPS: u64 = 10_000_000;

/// How many functions deep a query may go.
pub const MAX_DEPTH: u32 = 512;

/// The most steps that are laid out in memory at once, for `"a!n"`, `"0 .. n"` or `"a(k,n)"`.
pub const MAX_ITEMS: u64 = 100_000;

/// The longest numerator or denominator of a time, in bits: about 1,200 digits.
pub const MAX_TIME_BITS: u64 = 4096;

/// A query makes sure of its stack once in this many levels.
const LEVELS_A_CHECK: u32 = 16;

/// The bytes of stack that one level may use on the way down, and again on an event's way up.
const LEVEL_STACK: usize = 3 << 10;
const STACK_MARGIN: usize = 128 << 10;
const STACK_GROWTH: usize = 4 << 20;

/// What an event costs on top of its way up through the functions: it may have to be stored.
const EVENT_STEPS: u64 = 12;

/// The bytes that an item which is laid out counts as, if a pattern keeps it.
const ITEM_BYTES: usize = 32;

/// What one thread has spent.
pub(crate) struct Meter {
    /// The steps that are left. It is negative once more have been spent than were allowed.
    steps: Cell<i64>,
    running: Cell<bool>,
    depth: Cell<u32>,
    /// Whether it was a time over [`MAX_TIME_BITS`] that ended the budget.
    long_time: Cell<bool>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            steps: Cell::new(i64::MAX),
            running: Cell::new(false),
            depth: Cell::new(0),
            long_time: Cell::new(false),
        }
    };
}

/// Runs `work` with at most `steps` to spend. Inside another budget, it spends from that one too.
pub fn with<R>(steps: u64, work: impl FnOnce() -> R) -> R {
    /// Gives the steps that are left back to the outer budget, also when `work` unwinds.
    struct OuterBudget {
        kept: i64,
        nested: bool,
    }
    impl Drop for OuterBudget {
        fn drop(&mut self) {
            METER.with(|meter| {
                let left = self.kept.saturating_add(meter.steps.get());
                meter.steps.set(if self.nested { left } else { i64::MAX });
                meter.running.set(self.nested);
                meter
                    .long_time
                    .set(meter.long_time.get() && meter.steps.get() < 0);
            });
        }
    }
    let _outer = METER.with(|meter| {
        let outer = meter.steps.get();
        let allowed = outer.min(signed(steps));
        meter.steps.set(allowed);
        OuterBudget {
            kept: outer - allowed,
            nested: meter.running.replace(true),
        }
    });
    work()
}

/// Runs `work` outside the budget that is in force. It is for work that is done once for the whole
/// process, which would otherwise cost whoever happens to come first.
#[doc(hidden)]
pub fn apart<R>(work: impl FnOnce() -> R) -> R {
    /// Puts the budget back, also when `work` unwinds.
    struct Suspended(i64, bool, bool);
    impl Drop for Suspended {
        fn drop(&mut self) {
            METER.with(|meter| {
                meter.steps.set(self.0);
                meter.running.set(self.1);
                meter.long_time.set(self.2);
            });
        }
    }
    let _suspended = METER.with(|meter| {
        let steps = meter.steps.replace(i64::MAX);
        Suspended(steps, meter.running.take(), meter.long_time.take())
    });
    work()
}

/// Runs `work` under the budget that is in force, or else under the default one.
pub(crate) fn or_default<R>(work: impl FnOnce() -> R) -> R {
    with(remaining().unwrap_or(DEFAULT_STEPS), work)
}

/// The steps left, or `None` outside any budget.
#[inline]
pub fn remaining() -> Option<u64> {
    METER.with(|meter| meter.running.get().then(|| meter.steps.get().max(0) as u64))
}

/// Pays for work that is about to be done.
///
/// # Errors
/// When the budget is used up. It then stays so.
#[inline]
pub fn spend(steps: u64) -> Result {
    if deduct(steps) {
        Ok(())
    } else {
        Err(refuse(steps))
    }
}

/// Pays for work that cannot be refused; if that exceeds the budget, the next [`spend`] fails.
#[inline]
pub fn charge(steps: u64) {
    deduct(steps);
}

/// Ends the budget that is in force, since arithmetic has no error of its own to give.
pub(crate) fn refuse_long_time() {
    METER.with(|meter| {
        if meter.running.get() {
            meter.steps.set(meter.steps.get().min(-1));
            meter.long_time.set(true);
        }
    });
}

/// Pays for laying out `items` things in memory, and returns their number.
///
/// # Errors
/// When there are more than [`MAX_ITEMS`], or the budget is used up.
pub fn reserve(items: u64) -> Result<usize> {
    let count = allow_items(items)?;
    spend(items * EVENT_STEPS)?;
    memory::lay_out(count * ITEM_BYTES);
    Ok(count)
}

/// Like [`reserve`], for things that will be paid for one by one.
///
/// # Errors
/// When there are more than [`MAX_ITEMS`].
#[doc(hidden)]
pub fn allow_items(items: u64) -> Result<usize> {
    if items > MAX_ITEMS {
        return Err(Error::of(LimitError::TooManySteps { limit: MAX_ITEMS })
            .with_hint("use a smaller number"));
    }
    Ok(items as usize)
}

/// Pays for a new event, which every function above the one that makes it will handle.
#[inline]
pub(crate) fn spend_on_event() -> Result {
    spend(EVENT_STEPS + u64::from(METER.with(|meter| meter.depth.get())))
}

/// Runs `work` with this thread's meter, which a query then carries along. Looking it up at every
/// level instead would take a twentieth of a query's instructions.
pub(crate) fn with_meter<R>(work: impl FnOnce(&Meter) -> R) -> R {
    METER.with(work)
}

impl Meter {
    /// Like [`Level::enter`], but does nothing unless a budget is in force, no limit is passed, and
    /// this is not one of the levels at which the stack is checked.
    #[inline]
    pub(crate) fn enter_if_plain(&self) -> Option<PlainLevel<'_>> {
        let (steps, depth) = (self.steps.get(), self.depth.get());
        let is_plain = self.running.get()
            && steps > 0
            && depth < MAX_DEPTH
            && depth % LEVELS_A_CHECK != LEVELS_A_CHECK - 1;
        is_plain.then(|| {
            self.steps.set(steps - 1);
            self.depth.set(depth + 1);
            PlainLevel(self)
        })
    }
}

/// A [`Level`] that needed no checks, left when this is dropped.
pub(crate) struct PlainLevel<'a>(&'a Meter);

impl Drop for PlainLevel<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.depth.set(self.0.depth.get() - 1);
    }
}

/// One level of a query, left when this is dropped.
pub(crate) struct Level(u32);

impl Level {
    #[inline]
    pub(crate) fn enter() -> Result<Level> {
        spend(1)?;
        let depth = METER.with(|meter| meter.depth.replace(meter.depth.get() + 1));
        let level = Level(depth);
        if depth < MAX_DEPTH {
            Ok(level)
        } else {
            Err(too_deep())
        }
    }

    /// Runs the level's query. The user's code may have started it with little stack left.
    pub(crate) fn run_with_stack(self, query: &mut dyn FnMut() -> Result) -> Result {
        let needed = STACK_MARGIN + LEVEL_STACK * self.0 as usize;
        stacker::maybe_grow(needed, STACK_GROWTH, query)
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        METER.with(|meter| meter.depth.set(meter.depth.get() - 1));
    }
}

#[inline]
fn deduct(steps: u64) -> bool {
    METER.with(|meter| {
        if meter.running.get() {
            meter
                .steps
                .set(meter.steps.get().saturating_sub(signed(steps)));
        }
        meter.steps.get() >= 0
    })
}

#[inline]
fn signed(steps: u64) -> i64 {
    i64::try_from(steps).unwrap_or(i64::MAX)
}

/// The error for `steps` that could not be paid. They are not done, so no outer budget pays for them.
#[cold]
fn refuse(steps: u64) -> Error {
    let long_time = METER.with(|meter| {
        let before = meter.steps.get().saturating_add(signed(steps));
        meter.steps.set(before.min(-1));
        meter.long_time.get()
    });
    if long_time {
        return Error::of(LimitError::FractionTooLong {
            limit: MAX_TIME_BITS,
        })
        .with_hint("look for a change of speed that is applied very many times");
    }
    Error::of(LimitError::TooMuchWork)
        .with_hint("look for a very large number, or for something that never ends")
}

#[cold]
fn too_deep() -> Error {
    Error::of(LimitError::PatternTooDeep { limit: MAX_DEPTH })
        .with_hint("look for a definition that uses itself, or a function applied very many times")
}
