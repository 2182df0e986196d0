//! Exact time, counted in cycles.

mod arithmetic;
mod big;
mod repr;
mod text;

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use repr::Repr;
pub use text::ParseTimeError;

/// An exact rational number of cycles: two machine words, or big integers when those overflow.
///
/// No operation wraps, rounds or panics. Dividing by zero with `/` gives zero; use
/// [`checked_div`](Self::checked_div) to notice it.
///
/// ```
/// use tidal_pattern::Time;
///
/// let t = Time::new(7, 3) + Time::new(1, 6);
/// assert_eq!(t.to_string(), "5/2");
/// assert_eq!(t.sam(), Time::from(2));
/// assert_eq!("0.3".parse(), Ok(Time::new(3, 10)));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Time(
    /// Always in lowest terms and in the smaller form that fits, so equal times are equal here.
    Repr,
);

impl Time {
    /// The start of cycle 0.
    pub const ZERO: Time = Time::integer(0);
    /// One cycle.
    pub const ONE: Time = Time::integer(1);

    /// A whole number of cycles.
    #[inline]
    pub const fn integer(cycles: i64) -> Time {
        Time(Repr::small(cycles, 1))
    }

    /// `numerator / denominator`, or zero if the denominator is zero.
    #[inline]
    pub fn new(numerator: i64, denominator: i64) -> Time {
        if denominator > 0 {
            Time::reduce(numerator, denominator)
        } else {
            Time::integer(numerator) / Time::integer(denominator)
        }
    }

    /// For a fraction that is already in lowest terms, with a positive denominator.
    #[inline]
    fn lowest(numerator: i64, denominator: i64) -> Time {
        Time(Repr::small(numerator, denominator))
    }

    /// The exact value of a float; `None` for NaN and the infinities.
    pub fn from_f64(value: f64) -> Option<Time> {
        // Most floats that become times are short binary fractions.
        const SCALE: i64 = 1 << 30;
        let scaled = value * SCALE as f64;
        if scaled.abs() < i64::MAX as f64 && (scaled as i64) as f64 == scaled {
            return Some(Time::reduce(scaled as i64, SCALE));
        }
        BigRational::from_float(value).map(Time::from)
    }

    /// The nearest float, with ties to even.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        const EXACT: u64 = 1 << f64::MANTISSA_DIGITS;
        match self.as_fraction() {
            Some((n, d)) if n.unsigned_abs() <= EXACT && d as u64 <= EXACT => n as f64 / d as f64,
            _ => self.clone().big_to_f64(),
        }
    }

    #[cold]
    fn big_to_f64(self) -> f64 {
        big::pay_for(self.bits());
        self.to_big().to_f64().unwrap_or(f64::NAN)
    }

    /// The same number in big integers.
    pub fn to_big(&self) -> BigRational {
        match self.0.get() {
            Ok((n, d)) => BigRational::new_raw(n.into(), d.into()),
            Err(big) => big.clone(),
        }
    }

    /// The numerator and the positive denominator in lowest terms, if both fit a machine word.
    #[inline]
    pub fn as_fraction(&self) -> Option<(i64, i64)> {
        self.0.get().ok()
    }

    /// The number itself, if it is whole and fits a machine word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.as_fraction().and_then(|(n, d)| (d == 1).then_some(n))
    }

    /// The length in bits of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match self.0.get() {
            Ok((n, d)) => (n.unsigned_abs() | d as u64).ilog2() as u64 + 1,
            Err(big) => big.numer().bits().max(big.denom().bits()),
        }
    }

    /// Whether this is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0.get(), Ok((0, _)))
    }

    /// Whether this is below zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match self.0.get() {
            Ok((n, _)) => n < 0,
            Err(big) => big.is_negative(),
        }
    }

    /// Whether this is above zero.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// Whether this is a whole number.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match self.0.get() {
            Ok((_, d)) => d == 1,
            Err(big) => big.is_integer(),
        }
    }

    /// The distance from zero.
    pub fn abs(&self) -> Time {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The greatest whole number that is not above this one.
    #[inline]
    pub fn floor(&self) -> Time {
        match self.as_fraction() {
            Some((n, d)) if d & (d - 1) == 0 => Time::integer(n >> d.trailing_zeros()),
            Some((n, d)) => Time::integer(n.div_euclid(d)),
            None => self.clone().big_floor(),
        }
    }

    #[cold]
    fn big_floor(self) -> Time {
        big::pay_for(self.bits());
        Time::from_lowest(self.to_big().floor())
    }

    /// The least whole number that is not below this one.
    pub fn ceil(&self) -> Time {
        if self.is_integer() {
            self.clone()
        } else {
            self.next_sam()
        }
    }

    /// The start of the cycle that this time lies in.
    #[inline]
    pub fn sam(&self) -> Time {
        self.floor()
    }

    /// The start of the next cycle.
    #[inline]
    pub fn next_sam(&self) -> Time {
        self.floor() + Time::ONE
    }

    /// How far into its cycle this time lies, from 0 up to 1.
    #[inline]
    pub fn cycle_pos(&self) -> Time {
        self - self.floor()
    }

    /// The quotient, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Time) -> Option<Time> {
        (!divisor.is_zero()).then(|| self / divisor)
    }

    /// The remainder with the sign of `divisor` (Haskell's `mod'`), or `None` if that is zero.
    pub fn checked_mod(&self, divisor: &Time) -> Option<Time> {
        Some(self - self.checked_div(divisor)?.floor() * divisor)
    }

    /// One over this number; zero for zero.
    #[inline]
    pub fn recip(&self) -> Time {
        match self.as_fraction() {
            Some((n, d)) if n > 0 => Time::lowest(d, n),
            Some((0, _)) => Time::ZERO,
            Some((n, d)) if n != i64::MIN => Time::lowest(-d, -n),
            _ => self.clone().big_recip(),
        }
    }

    #[cold]
    fn big_recip(self) -> Time {
        big::pay_for(self.bits());
        Time::from_lowest(self.to_big().recip())
    }

    /// The least number that both divide a whole number of times.
    pub fn lcm(&self, other: &Time) -> Time {
        let ratio = self / other;
        let times = match ratio.as_fraction() {
            _ if ratio.is_zero() => Time::ZERO,
            Some((_, d)) => Time::integer(d),
            None => ratio.to_big().denom().clone().into(),
        };
        (self * times).abs()
    }

    /// The number of this time's cycle, divided by `count` (positive): quotient and remainder.
    #[inline]
    pub(crate) fn cycle_div_mod(&self, count: i64) -> (Time, i64) {
        let cycle = self.floor();
        if let Some(cycle) = cycle.to_i64() {
            return (cycle.div_euclid(count).into(), cycle.rem_euclid(count));
        }
        let count = Time::from(count);
        let rounds = (&cycle / &count).floor();
        let rest = cycle - &rounds * count;
        (rounds, rest.to_i64().unwrap_or(0))
    }

    #[cold]
    fn big_cmp(self, other: Time) -> Ordering {
        big::pay_for(self.bits() + other.bits());
        // Cross-multiplied, because num-rational's own comparison recurses on long fractions.
        let (a, b) = (self.to_big(), other.to_big());
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }
}

impl Default for Time {
    fn default() -> Time {
        Time::ZERO
    }
}

impl From<i64> for Time {
    #[inline]
    fn from(cycles: i64) -> Time {
        Time::integer(cycles)
    }
}

impl From<BigInt> for Time {
    fn from(cycles: BigInt) -> Time {
        Time::from_lowest(BigRational::from_integer(cycles))
    }
}

impl From<BigRational> for Time {
    fn from(big: BigRational) -> Time {
        if big.denom().is_zero() {
            Time::ZERO
        } else {
            Time::from_lowest(big.reduced())
        }
    }
}

impl Time {
    fn from_lowest(big: BigRational) -> Time {
        match (big.numer().to_i64(), big.denom().to_i64()) {
            (Some(n), Some(d)) => Time::lowest(n, d),
            _ => Time(Repr::big(big)),
        }
    }
}

impl Ord for Time {
    #[inline]
    fn cmp(&self, other: &Time) -> Ordering {
        match (self.as_fraction(), other.as_fraction()) {
            (Some((a, b)), Some((c, d))) => (a as i128 * d as i128).cmp(&(c as i128 * b as i128)),
            _ => self.clone().big_cmp(other.clone()),
        }
    }
}

impl PartialOrd for Time {
    #[inline]
    fn partial_cmp(&self, other: &Time) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
