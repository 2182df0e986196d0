//! Reading and writing a [`Time`].

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;

use super::Time;

/// The most digits, and the largest exponent, that a written number may have.
const MAX_DIGITS: u32 = 400;

/// Why some text is not a [`Time`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseTimeError {
    /// It is not written as a number.
    #[error("expected a number such as 2, 0.25 or 1/3")]
    Malformed,
    /// It is a fraction over zero.
    #[error("a fraction cannot have zero below the line")]
    ZeroDenominator,
    /// It has too many digits, or its exponent stands for too many.
    #[error("a number can have at most {MAX_DIGITS} digits")]
    TooLong,
}

/// Reads `3`, `-0.25`, `1e-3`, `1/3` and `1%3`, all exactly.
impl FromStr for Time {
    type Err = ParseTimeError;

    fn from_str(text: &str) -> Result<Time, ParseTimeError> {
        match text.split_once(['/', '%']) {
            Some((above, below)) => decimal(above.trim())?
                .checked_div(&decimal(below.trim())?)
                .ok_or(ParseTimeError::ZeroDenominator),
            None => decimal(text.trim()),
        }
    }
}

fn decimal(text: &str) -> Result<Time, ParseTimeError> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i64 = exponent.parse().map_err(|_| ParseTimeError::Malformed)?;
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(ParseTimeError::Malformed);
    }
    if digits.len() > MAX_DIGITS as usize || exponent.unsigned_abs() > MAX_DIGITS.into() {
        return Err(ParseTimeError::TooLong);
    }
    let digits: BigInt = digits.parse().map_err(|_| ParseTimeError::Malformed)?;
    let digits = Time::from(if mantissa.starts_with('-') {
        -digits
    } else {
        digits
    });
    let shift = exponent - fraction.len() as i64;
    let scale = Time::from(BigInt::from(10).pow(shift.unsigned_abs() as u32));
    Ok(if shift < 0 {
        digits / scale
    } else {
        digits * scale
    })
}

/// Writes `3` or `-1/4`.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.get() {
            Ok((n, 1)) => write!(f, "{n}"),
            Ok((n, d)) => write!(f, "{n}/{d}"),
            Err(big) => write!(f, "{big}"),
        }
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
