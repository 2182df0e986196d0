//! The operators of [`Time`]: a path in machine words, and one in big integers behind it.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use super::{Time, big};

/// A numerator and a positive denominator.
type Fraction = (i64, i64);

impl Time {
    /// `self * factor + offset`, reduced once rather than twice.
    #[inline]
    pub(crate) fn mul_add(&self, factor: &Time, offset: &Time) -> Time {
        let small = || {
            let ((a, b), (c, d), (e, f)) = (
                self.as_fraction()?,
                factor.as_fraction()?,
                offset.as_fraction()?,
            );
            let (n, d) = (a.checked_mul(c)?, b.checked_mul(d)?);
            Some(Time::reduce(
                n.checked_mul(f)?.checked_add(e.checked_mul(d)?)?,
                d.checked_mul(f)?,
            ))
        };
        small().unwrap_or_else(|| self.clone().long_mul_add(factor.clone(), offset.clone()))
    }

    #[cold]
    fn long_mul_add(self, factor: Time, offset: Time) -> Time {
        self * factor + offset
    }

    /// `n / d` in lowest terms, for a positive `d`.
    #[inline]
    pub(super) fn reduce(n: i64, d: i64) -> Time {
        let twos = (n | d).trailing_zeros();
        let (n, d) = (n >> twos, d >> twos);
        if d & (d - 1) == 0 {
            return Time::lowest(n, d);
        }
        match odd_gcd(n.unsigned_abs(), (d >> d.trailing_zeros()) as u64) as i64 {
            1 => Time::lowest(n, d),
            common => Time::lowest(n / common, d / common),
        }
    }
}

/// The greatest common divisor of `n` and an odd number.
#[inline]
fn odd_gcd(n: u64, mut odd: u64) -> u64 {
    // Numerators grow with the cycle and denominators do not: one division evens them out.
    let mut n = n % odd.max(1);
    while n != 0 {
        n >>= n.trailing_zeros();
        (odd, n) = (odd.min(n), odd.abs_diff(n));
    }
    odd
}

#[inline]
fn small_sum((a, b): Fraction, (c, d): Fraction) -> Option<Time> {
    if b == 1 || d == 1 {
        // Adding a whole number leaves a fraction in lowest terms.
        return Some(Time::lowest(
            a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?,
            b * d,
        ));
    }
    if b == d {
        return Some(Time::reduce(a.checked_add(c)?, b));
    }
    // Shared twos are left out of the common denominator, for the sake of times made from floats.
    let twos = (b | d).trailing_zeros();
    let n = a
        .checked_mul(d >> twos)?
        .checked_add(c.checked_mul(b >> twos)?)?;
    Some(Time::reduce(n, b.checked_mul(d >> twos)?))
}

#[inline]
fn small_difference(left: Fraction, (c, d): Fraction) -> Option<Time> {
    small_sum(left, (c.checked_neg()?, d))
}

#[inline]
fn small_product((a, b): Fraction, (c, d): Fraction) -> Option<Time> {
    Some(Time::reduce(a.checked_mul(c)?, b.checked_mul(d)?))
}

#[inline]
fn small_quotient(left: Fraction, (c, d): Fraction) -> Option<Time> {
    let inverse = match c {
        0 => (0, 1),
        1.. => (d, c),
        _ => (-d, c.checked_neg()?),
    };
    small_product(left, inverse)
}

macro_rules! operator {
    ($trait:ident, $method:ident, $small:expr, $big:expr) => {
        impl $trait<&Time> for &Time {
            type Output = Time;

            #[inline]
            fn $method(self, other: &Time) -> Time {
                if let (Some(a), Some(b)) = (self.as_fraction(), other.as_fraction())
                    && let Some(result) = $small(a, b)
                {
                    return result;
                }
                big::calculate(self.clone(), other.clone(), $big)
            }
        }
        operator!(@forward $trait, $method, Time, Time);
        operator!(@forward $trait, $method, Time, &Time);
        operator!(@forward $trait, $method, &Time, Time);
    };
    (@forward $trait:ident, $method:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Time;

            #[inline]
            fn $method(self, other: $right) -> Time {
                <&Time as $trait<&Time>>::$method(&self, &other)
            }
        }
    };
}

operator!(Add, add, small_sum, big::sum);
operator!(Sub, sub, small_difference, big::difference);
operator!(Mul, mul, small_product, big::product);
operator!(Div, div, small_quotient, big::quotient);

impl Neg for &Time {
    type Output = Time;

    #[inline]
    fn neg(self) -> Time {
        Time::ZERO - self
    }
}

impl Neg for Time {
    type Output = Time;

    #[inline]
    fn neg(self) -> Time {
        -&self
    }
}

impl AddAssign<&Time> for Time {
    #[inline]
    fn add_assign(&mut self, other: &Time) {
        *self = &*self + other;
    }
}

impl<'a> Sum<&'a Time> for Time {
    fn sum<I: Iterator<Item = &'a Time>>(times: I) -> Time {
        times.fold(Time::ZERO, |total, time| total + time)
    }
}
