//! Arithmetic on times that overflow machine words. Each operation pays for its length.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Time;
use crate::budget;

/// A numerator and a denominator that may have common factors and any signs.
type Unreduced = (BigInt, BigInt);

/// What the allocations of one operation cost, in steps.
const OPERATION_STEPS: u64 = 12;

/// Like the other cold paths it takes copies: a reference would force the times out of registers.
#[cold]
#[inline(never)]
pub(super) fn calculate(a: Time, b: Time, op: fn(&BigRational, &BigRational) -> Unreduced) -> Time {
    pay_for(a.bits() + b.bits());
    let (numerator, denominator) = op(&a.to_big(), &b.to_big());
    if numerator.is_zero() || denominator.is_zero() {
        return Time::ZERO;
    }
    let mut common = BigInt::from(gcd(numerator.magnitude(), denominator.magnitude()));
    if denominator.is_negative() {
        common = -common;
    }
    let result = Time::from_lowest(BigRational::new_raw(
        numerator / &common,
        denominator / &common,
    ));
    if result.bits() > budget::MAX_TIME_BITS {
        budget::refuse_long_time();
    }
    result
}

/// Pays for multiplying or dividing numbers of this many bits in all.
pub(super) fn pay_for(bits: u64) {
    let words = bits / 64;
    budget::charge(OPERATION_STEPS + words + words.saturating_mul(words) / 16);
}

/// For numbers that are not zero.
fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    // The binary method takes a turn for each bit of the longer number; a division evens them out.
    let short = a.min(b);
    let rest = a.max(b) % short;
    let bits = short.bits();
    if let (Some(short), Some(rest)) = (short.to_u128(), rest.to_u128()) {
        budget::charge(bits / 8);
        return short.gcd(&rest).into();
    }
    if rest.is_zero() {
        return short.clone();
    }
    budget::charge(bits + bits.saturating_mul(bits) / 2048);
    short.gcd(&rest)
}

pub(super) fn sum(a: &BigRational, b: &BigRational) -> Unreduced {
    (
        a.numer() * b.denom() + b.numer() * a.denom(),
        a.denom() * b.denom(),
    )
}

pub(super) fn difference(a: &BigRational, b: &BigRational) -> Unreduced {
    sum(a, &-b)
}

pub(super) fn product(a: &BigRational, b: &BigRational) -> Unreduced {
    (a.numer() * b.numer(), a.denom() * b.denom())
}

pub(super) fn quotient(a: &BigRational, b: &BigRational) -> Unreduced {
    (a.numer() * b.denom(), a.denom() * b.numer())
}
