//! A number type for fundsp's ladder: `f32`, but for its `tanh`.
//!
//! Each frame of that filter waits for the `tanh` of the one before, and libm's took half the time of a
//! whole voice. fundsp's nodes take any type of number, so this changes nothing else.

use std::fmt;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use fundsp::typenum::U1;
use fundsp::{Float, Frame, Num, Real};

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct QuickTanh(pub(super) f32);

/// Methods that do what the same trait's do for `f32`, given the kind of each argument and result.
macro_rules! as_for_f32 {
    ($class:ident: $($method:ident($($argument:ident: $kind:ty),*);)*) => {$(
        #[inline]
        fn $method($($argument: $kind),*) -> Self {
            Self(<f32 as $class>::$method($($argument),*))
        }
    )*};
    ($class:ident: $($method:ident $(with $other:ident)?),*) => {$(
        #[inline]
        fn $method(self $(, $other: Self)?) -> Self {
            Self(<f32 as $class>::$method(self.0 $(, $other.0)?))
        }
    )*};
}

macro_rules! operators {
    ($($class:ident $method:ident $assigning:ident $assign:ident,)*) => {$(
        impl $class for QuickTanh {
            type Output = Self;
            as_for_f32!($class: $method with other);
        }

        impl $assigning for QuickTanh {
            fn $assign(&mut self, other: Self) {
                self.0.$assign(other.0);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign,
}

impl Neg for QuickTanh {
    type Output = Self;
    as_for_f32!(Neg: neg);
}

impl fmt::Display for QuickTanh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Num for QuickTanh {
    type Size = U1;
    as_for_f32!(Num: zero(); one(); new(x: i64); from_f64(x: f64); from_f32(x: f32););
    as_for_f32!(Num: abs, signum, floor, ceil, round, min with other, max with other, pow with other);
}

impl Float for QuickTanh {
    const PI: Self = Self(f32::PI);
    const TAU: Self = Self(f32::TAU);
    const SQRT_2: Self = Self(f32::SQRT_2);
    as_for_f32!(Float: tan, exp, sin, cos, sqrt);
    as_for_f32!(Float: from_frame(frame: &Frame<f32, U1>););

    #[inline]
    fn from_float<T: Float>(x: T) -> Self {
        Self(x.to_f32())
    }

    fn to_f64(self) -> f64 {
        self.0.into()
    }

    #[inline]
    fn to_f32(self) -> f32 {
        self.0
    }

    fn to_i64(self) -> i64 {
        self.0.to_i64()
    }

    fn reduce_add(self) -> f32 {
        self.0
    }

    fn to_frame(self) -> Frame<f32, U1> {
        self.0.to_frame()
    }

    fn set(&mut self, _: usize, value: f32) {
        self.0 = value;
    }

    fn get(&self, _: usize) -> f32 {
        self.0
    }
}

impl Real for QuickTanh {
    as_for_f32!(Real: exp2, log, log2, log10, atan);

    /// Lambert's continued fraction, cut off after seven terms. That reaches 1 at 4.97.
    #[inline]
    fn tanh(self) -> Self {
        let x = self.0.clamp(-4.97, 4.97);
        let (second, fourth) = (x * x, (x * x) * (x * x));
        let above = (135_135.0 + 17_325.0 * second) + fourth * (378.0 + second);
        let below = (135_135.0 + 62_370.0 * second) + fourth * (3150.0 + 28.0 * second);
        Self(x * above / below)
    }
}

#[cfg(test)]
mod tests {
    use fundsp::audionode::AudioNode;
    use fundsp::moog::Moog;

    use super::*;

    #[test]
    fn the_ladder_gives_what_it_does_with_plain_numbers() {
        for (cutoff, resonance, level) in [(200.0, 0.0, 0.1), (3000.0, 0.5, 1.0), (15e3, 0.3, 30.0)]
        {
            let mut plain = Moog::<f32, U1>::new(cutoff, resonance);
            let mut quick = Moog::<_, U1>::new(QuickTanh(cutoff), QuickTanh(resonance));
            for frame in 0..4000 {
                let x = level * ((frame % 200) as f32 / 100.0 - 1.0);
                let (plain, quick) = (plain.filter_mono(x), quick.filter_mono(x));
                assert!((plain - quick).abs() < 5e-4, "{cutoff} Hz, frame {frame}");
            }
        }
    }
}
