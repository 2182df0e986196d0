//! A limit on the memory that the values of one piece or prompt keep.
//!
//! The [`budget`](crate::budget) bounds what one statement or query makes, but a lazy value keeps what
//! has been worked out of it, and so may grow with each. Every definition and statement is therefore a
//! [`Holder`], which is charged for whatever is made while one of its values is worked out, until that
//! is freed. What a query makes for itself is freed with it, and is charged to nobody.
//!
//! Bytes are estimated from the number of parts, so the limit is met at the same place on every machine.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::mem;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};
use std::sync::{Arc as Shared, Mutex, MutexGuard, PoisonError, Weak};

use crate::error::LimitError;
use crate::{Error, Result};

/// What all the holders of an account may keep together.
pub const MAX_KEPT_MEGABYTES: usize = 512;

/// The last part of the limit, which is only for modest holders. Each may have 1/32 of what is left of it.
const RESERVE: usize = 64 << 20;
const MODEST_PARTS: usize = 32;

/// A holder may always have this much, so that there is a way to go on.
const FLOOR: usize = 32 << 10;

/// What one part counts as, with its share of the closures and frames that only it refers to.
const PART_BYTES: usize = 160;

/// The account is told of a holder's changes in steps of this size.
const GRAIN: usize = 16 << 10;

/// Growth of this size is given back when a statement is refused.
const LARGE: usize = 256 << 10;

thread_local! {
    static CURRENT: RefCell<Option<Holder>> = const { RefCell::new(None) };
    /// Bytes that have been laid out for the next pattern to keep.
    static LAID_OUT: Cell<usize> = const { Cell::new(0) };
    static STATEMENT: RefCell<Option<Statement>> = const { RefCell::new(None) };
}

/// The statement that a thread is running.
struct Statement {
    holder: Holder,
    /// The definitions that it has asked for.
    used: BTreeMap<*const Tally, Weak<Tally>>,
    if_refused: Vec<Box<dyn FnOnce()>>,
}

/// Values that can be worked out again.
pub trait Cache: Send + Sync {
    /// Lets go of them.
    fn forget(&self);
}

/// The memory of one piece or prompt. Clones share it.
#[derive(Clone, Default)]
pub struct Account(Shared<Totals>);

#[derive(Default)]
struct Totals {
    /// Signed, since two threads may report in either order.
    bytes: AtomicIsize,
    /// The holders that have ever been [`LARGE`].
    large: Mutex<Vec<Weak<Tally>>>,
}

/// A definition or a statement, as one that keeps memory. Each clone counts as one part.
pub struct Holder(Shared<Tally>);

struct Tally {
    account: Account,
    /// Bytes besides those of the parts.
    extra: AtomicUsize,
    /// The bytes that the account has been told of.
    reported: AtomicUsize,
    is_listed: AtomicBool,
    cache: Mutex<Option<Weak<dyn Cache>>>,
}

impl Account {
    /// Runs a statement as a new holder. If it fails, what it made definitions keep is given back.
    ///
    /// # Errors
    /// Those of `work`, or when it keeps more than its share.
    pub fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let before = self.large();
        let holder = self.holder();
        let outer = STATEMENT.replace(Some(Statement {
            holder: holder.clone(),
            used: BTreeMap::new(),
            if_refused: Vec::new(),
        }));
        let entered = enter(Some(&holder));
        let result = work().and_then(|done| holder.check().map(|()| done));
        drop(entered);
        if let (Some(statement), Err(_)) = (STATEMENT.replace(outer), &result) {
            statement.if_refused.into_iter().for_each(|free| free());
            self.grown_since(&before).iter().for_each(forget);
            // After `ys = drop 1 xs`, it is `ys` that keeps what `xs` has grown by.
            if !self.grown_since(&before).is_empty() {
                statement.used.values().for_each(forget);
            }
        }
        result
    }

    fn holder(&self) -> Holder {
        Holder(Shared::new(Tally {
            account: self.clone(),
            extra: AtomicUsize::new(0),
            reported: AtomicUsize::new(0),
            is_listed: AtomicBool::new(false),
            cache: Mutex::new(None),
        }))
    }

    /// Each large holder with its bytes.
    fn large(&self) -> Vec<(Weak<Tally>, usize)> {
        let mut listed = lock(&self.0.large);
        listed.retain(|tally| tally.strong_count() > 0);
        let sized =
            |tally: &Weak<Tally>| Some((tally.clone(), tally.upgrade()?.reported.load(Relaxed)));
        listed.iter().filter_map(sized).collect()
    }

    fn grown_since(&self, before: &[(Weak<Tally>, usize)]) -> Vec<Weak<Tally>> {
        let has_grown = |(tally, bytes): &(Weak<Tally>, usize)| {
            let had = before.iter().find(|(other, _)| other.ptr_eq(tally));
            *bytes >= had.map_or(0, |(_, bytes)| *bytes) + LARGE
        };
        let grown = self.large().into_iter().filter(has_grown);
        grown.map(|(tally, _)| tally).collect()
    }
}

fn forget(tally: &Weak<Tally>) {
    let cache = (tally.upgrade()).and_then(|tally| lock(&tally.cache).as_ref()?.upgrade());
    cache.inspect(|cache| cache.forget());
}

impl Holder {
    /// The one that is charged for what this thread makes.
    pub fn current() -> Option<Self> {
        CURRENT.try_with(|current| current.borrow().clone()).ok()?
    }

    /// A new holder on the same account.
    #[must_use]
    pub fn another(&self) -> Self {
        self.0.account.holder()
    }

    /// Names what is to be forgotten if a statement that made this holder grow is refused.
    pub fn keeps_in(&self, cache: Weak<dyn Cache>) {
        *lock(&self.0.cache) = Some(cache);
    }

    /// Notes that the running statement, if there is one, has asked for this definition.
    pub fn note_use(&self) {
        STATEMENT.with_borrow_mut(|statement| {
            if let Some(Statement { used, .. }) = statement {
                (used.entry(Shared::as_ptr(&self.0))).or_insert_with(|| Shared::downgrade(&self.0));
            }
        });
    }

    /// If this is the running statement, `free` is called should that be refused. Nothing can use its
    /// values by then.
    pub fn if_refused(&self, free: impl FnOnce() + 'static) {
        STATEMENT.with_borrow_mut(|statement| {
            if let Some(statement) = statement.as_mut().filter(|it| it.holder.is(self)) {
                statement.if_refused.push(Box::new(free));
            }
        });
    }

    /// Whether the two are clones.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
    }

    /// What it is charged for.
    #[inline]
    pub fn bytes(&self) -> usize {
        Shared::strong_count(&self.0) * PART_BYTES + self.0.extra.load(Relaxed)
    }

    /// Asks whether it may grow. No holder may have more than is still free, so the largest is the
    /// first to be refused.
    ///
    /// # Errors
    /// When it has its share already.
    pub fn check(&self) -> Result {
        let bytes = self.0.reported.load(Relaxed);
        if bytes <= FLOOR {
            return Ok(());
        }
        let total = self.0.account.0.bytes.load(Relaxed).max(0) as usize;
        let free = (MAX_KEPT_MEGABYTES << 20).saturating_sub(total);
        let share = (free.saturating_sub(RESERVE)).max(free.min(RESERVE) / MODEST_PARTS);
        if bytes <= share {
            Ok(())
        } else {
            Err(refusal())
        }
    }

    #[inline]
    fn settle(&self) {
        let bytes = self.bytes();
        if bytes.abs_diff(self.0.reported.load(Relaxed)) >= GRAIN {
            self.report(bytes);
        }
    }

    #[cold]
    fn report(&self, bytes: usize) {
        let totals = &self.0.account.0;
        let change = bytes as isize - self.0.reported.swap(bytes, Relaxed) as isize;
        totals.bytes.fetch_add(change, Relaxed);
        if bytes >= LARGE && !self.0.is_listed.swap(true, Relaxed) {
            lock(&totals.large).push(Shared::downgrade(&self.0));
        }
    }
}

impl Clone for Holder {
    fn clone(&self) -> Self {
        self.settle();
        Self(self.0.clone())
    }
}

impl Drop for Holder {
    fn drop(&mut self) {
        self.settle();
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        let reported = *self.reported.get_mut() as isize;
        self.account.0.bytes.fetch_sub(reported, Relaxed);
    }
}

/// What one part of a value or a pattern costs its holder, until this is dropped.
pub struct Charge {
    holder: Holder,
    extra: AtomicUsize,
}

impl Charge {
    /// Charges one part to a holder.
    #[inline]
    pub fn to(holder: Holder) -> Self {
        let extra = AtomicUsize::new(0);
        Self { holder, extra }
    }

    /// The charge for a new pattern, which is taken to keep what has just been [laid out](lay_out).
    #[inline]
    pub(crate) fn for_pattern() -> Option<Self> {
        let charge = Self::to(Holder::current()?);
        charge.add(PART_BYTES + LAID_OUT.take());
        Some(charge)
    }

    /// Who is charged.
    #[inline]
    pub fn holder(&self) -> &Holder {
        &self.holder
    }

    /// Adds the bytes of something that the part alone refers to, such as a long text.
    pub fn add(&self, bytes: usize) {
        self.extra.fetch_add(bytes, Relaxed);
        self.holder.0.extra.fetch_add(bytes, Relaxed);
        self.holder.settle();
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        let copy = Self::to(self.holder.clone());
        copy.add(self.extra.load(Relaxed));
        copy
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        let extra = *self.extra.get_mut();
        if extra > 0 {
            self.holder.0.extra.fetch_sub(extra, Relaxed);
        }
    }
}

/// Notes a table of so many bytes, which the next pattern to be made probably keeps.
pub fn lay_out(bytes: usize) {
    LAID_OUT.set(LAID_OUT.get().saturating_add(bytes));
}

/// Until the result is dropped, what this thread makes is charged to `holder`, or to nobody.
#[must_use]
pub fn enter(holder: Option<&Holder>) -> Entered {
    let outer = CURRENT.with_borrow_mut(|current| match (&*current, holder) {
        (None, None) => None,
        (Some(current), Some(holder)) if current.is(holder) => None,
        _ => Some(mem::replace(current, holder.cloned())),
    });
    let laid_out = LAID_OUT.take();
    Entered { outer, laid_out }
}

/// Goes back to the holder from before [`enter`].
pub struct Entered {
    /// None if the holder has not changed.
    outer: Option<Option<Holder>>,
    laid_out: usize,
}

impl Drop for Entered {
    fn drop(&mut self) {
        LAID_OUT.set(self.laid_out);
        if let Some(outer) = self.outer.take() {
            drop(CURRENT.replace(outer));
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cold]
fn refusal() -> Error {
    Error::of(LimitError::TooMuchMemory {
        megabytes: MAX_KEPT_MEGABYTES,
    })
    .with_hint("a name keeps all of a list that has been used, until it is defined anew")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Grows a new holder by 1/16 MB at a time, until it is refused or has `megabytes`.
    fn grown(account: &Account, megabytes: usize) -> Charge {
        let charge = Charge::to(account.holder());
        while charge.holder.check().is_ok() && charge.holder.bytes() < megabytes << 20 {
            charge.add(64 << 10);
        }
        charge
    }

    fn megabytes(charge: &Charge) -> usize {
        charge.holder.bytes() >> 20
    }

    #[test]
    fn greedy_holders_stay_within_the_limit_and_leave_room_for_modest_ones() {
        let account = Account::default();
        let early = grown(&account, 1);
        let greedy: Vec<_> = (0..20).map(|_| grown(&account, 1000)).collect();
        assert_eq!(
            greedy.iter().map(megabytes).take(2).collect::<Vec<_>>(),
            [223, 111]
        );
        let total: usize = greedy.iter().map(|charge| charge.holder.bytes()).sum();
        assert!(total < MAX_KEPT_MEGABYTES << 20);
        assert!(early.holder.check().is_ok() && greedy[0].holder.check().is_err());
        assert_eq!(megabytes(&grown(&account, 1)), 1);
        assert_eq!(megabytes(&grown(&Account::default(), 200)), 200);
        drop((early, greedy));
        assert_eq!(account.0.bytes.load(Relaxed), 0);
    }
}
