//! The arithmetic of signals.

/// A function of one number. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "they are Haskell's functions")]
pub enum Function {
    Negate,
    Abs,
    Signum,
    Recip,
    Floor,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

/// A function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// The remainder with the sign of the divisor.
    Modulo,
    /// `**`
    Power,
    /// The smaller.
    Min,
    /// The larger.
    Max,
    /// 1 if the first is larger, and otherwise 0.
    Above,
    /// The angle of the point whose y is the first, and whose x is the second.
    Atan2,
    /// The bits that both have, as whole numbers of 32 bits.
    BitAnd,
    /// The bits that either has.
    BitOr,
    /// The bits that just one has.
    BitXor,
}

/// What any step costs, however little it works out.
pub(crate) const STEP_COST: u32 = 15;

impl Function {
    /// What it does to a number.
    pub fn on_numbers(self) -> fn(f64) -> f64 {
        match self {
            Self::Negate => |x| -x,
            Self::Abs => f64::abs,
            Self::Signum => |x| if x == 0.0 { x } else { x.signum() },
            Self::Recip => f64::recip,
            Self::Floor => f64::floor,
            Self::Sqrt => f64::sqrt,
            Self::Exp => f64::exp,
            Self::Log => f64::ln,
            Self::Sin => f64::sin,
            Self::Cos => f64::cos,
            Self::Tan => f64::tan,
            Self::Asin => f64::asin,
            Self::Acos => f64::acos,
            Self::Atan => f64::atan,
            Self::Sinh => f64::sinh,
            Self::Cosh => f64::cosh,
            Self::Tanh => f64::tanh,
            Self::Asinh => f64::asinh,
            Self::Acosh => f64::acosh,
            Self::Atanh => f64::atanh,
        }
    }

    pub(crate) fn cost(self) -> u32 {
        match self {
            Self::Negate | Self::Abs | Self::Signum | Self::Recip | Self::Sqrt => STEP_COST,
            Self::Floor => 3 * STEP_COST,
            Self::Asinh | Self::Acosh | Self::Atanh => 900,
            _ => 150,
        }
    }
}

impl Operator {
    /// What it does to two numbers.
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Modulo => a - (a / b).floor() * b,
            Self::Power => a.powf(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Above => f64::from(a > b),
            Self::Atan2 => a.atan2(b),
            Self::BitAnd => (a as i32 & b as i32).into(),
            Self::BitOr => (a as i32 | b as i32).into(),
            Self::BitXor => (a as i32 ^ b as i32).into(),
        }
    }

    /// The number that, on its right, leaves the other as it is.
    pub(crate) fn identity(self) -> Option<f64> {
        match self {
            Self::Add | Self::Subtract => Some(0.0),
            Self::Multiply | Self::Divide | Self::Power => Some(1.0),
            _ => None,
        }
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply)
    }

    pub(crate) fn cost(self) -> u32 {
        match self {
            Self::Modulo => 4 * STEP_COST,
            Self::Power | Self::Atan2 => 400,
            Self::BitAnd | Self::BitOr | Self::BitXor => 100,
            _ => STEP_COST,
        }
    }
}
