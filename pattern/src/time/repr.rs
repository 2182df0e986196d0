//! How a [`Time`](super::Time) is stored: two machine words, whether it is small or big.
//!
//! An enum would say the same safely, but the compiler keeps that one in memory, and stalls each
//! time it copies what it has just written in halves. A plain pair stays in registers, and
//! takes about a third off the time of a query.

use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;
use std::ptr;
use std::sync::Arc as Shared;

use num_rational::BigRational;

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();
const BIG: NonZeroI64 = NonZeroI64::new(-1).unwrap();

// The address of a big number must fit the numerator.
const _: () = assert!(size_of::<usize>() <= size_of::<i64>());

/// With a positive denominator, a fraction. Otherwise `numerator` is an address that came from
/// [`Shared::into_raw`], and this value owns one count of that number.
pub(super) struct Repr {
    numerator: i64,
    denominator: NonZeroI64,
}

impl Repr {
    /// A denominator that is not positive counts as 1.
    #[inline]
    pub(super) const fn small(numerator: i64, denominator: i64) -> Repr {
        let denominator = match NonZeroI64::new(denominator) {
            Some(positive) if denominator > 0 => positive,
            _ => UNIT,
        };
        Repr {
            numerator,
            denominator,
        }
    }

    pub(super) fn big(number: BigRational) -> Repr {
        let address = Shared::into_raw(Shared::new(number)).expose_provenance();
        Repr {
            numerator: address as i64,
            denominator: BIG,
        }
    }

    /// The fraction, or else the big number.
    #[inline]
    pub(super) fn get(&self) -> Result<(i64, i64), &BigRational> {
        if self.denominator.is_positive() {
            return Ok((self.numerator, self.denominator.get()));
        }
        // SAFETY: only `big` and `clone` make this form, and the count that `self` owns keeps the
        // number alive for as long as `self` is borrowed.
        Err(unsafe { &*pointer(self.numerator) })
    }
}

#[inline]
fn pointer(address: i64) -> *const BigRational {
    ptr::with_exposed_provenance(address as usize)
}

impl Clone for Repr {
    #[inline]
    fn clone(&self) -> Repr {
        if self.denominator.is_negative() {
            // SAFETY: the pointer is from `into_raw`, and `self` still owns a count of it.
            unsafe { retain(pointer(self.numerator)) };
        }
        Repr { ..*self }
    }
}

impl Drop for Repr {
    #[inline]
    fn drop(&mut self) {
        if self.denominator.is_negative() {
            // SAFETY: the pointer is from `into_raw`, and this gives up the count that `self` owns.
            unsafe { release(pointer(self.numerator)) };
        }
    }
}

#[cold]
#[inline(never)]
unsafe fn retain(number: *const BigRational) {
    // SAFETY: the caller holds a count of a pointer from `into_raw`.
    unsafe { Shared::increment_strong_count(number) }
}

#[cold]
#[inline(never)]
unsafe fn release(number: *const BigRational) {
    // SAFETY: the caller hands over its count of a pointer from `into_raw`.
    unsafe { Shared::decrement_strong_count(number) }
}

impl PartialEq for Repr {
    #[inline]
    fn eq(&self, other: &Repr) -> bool {
        match (self.get(), other.get()) {
            (Ok(a), Ok(b)) => a == b,
            // Both are in lowest terms.
            (Err(a), Err(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            _ => false,
        }
    }
}

impl Eq for Repr {}

impl Hash for Repr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.get()
            .map_err(|big| (big.numer(), big.denom()))
            .hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_big_number_lives_as_long_as_its_last_copy() {
        let first = Repr::big(BigRational::from_integer(7.into()));
        // SAFETY: `first` owns a count of this pointer, and the new `Shared` gets one of its own.
        let watcher = unsafe {
            retain(pointer(first.numerator));
            Shared::from_raw(pointer(first.numerator))
        };
        let second = first.clone();
        assert_eq!(Shared::strong_count(&watcher), 3);
        drop(first);
        assert_eq!(second.get(), Err(&*watcher));
        drop(second);
        assert_eq!(Shared::strong_count(&watcher), 1);
    }
}
