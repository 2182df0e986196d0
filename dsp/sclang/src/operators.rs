//! SuperCollider's operators, as its server has them, in the arithmetic of signals.

use std::f64::consts::{LN_2, LN_10, PI, TAU};

use tidal_graph::{Function, Operator, Signal};

/// Their names in sclang, by their numbers in a compiled SynthDef.
pub(crate) const UNARY: [&str; 54] = [
    "neg",
    "not",
    "isNil",
    "notNil",
    "bitNot",
    "abs",
    "asFloat",
    "asInteger",
    "ceil",
    "floor",
    "frac",
    "sign",
    "squared",
    "cubed",
    "sqrt",
    "exp",
    "reciprocal",
    "midicps",
    "cpsmidi",
    "midiratio",
    "ratiomidi",
    "dbamp",
    "ampdb",
    "octcps",
    "cpsoct",
    "log",
    "log2",
    "log10",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "rand",
    "rand2",
    "linrand",
    "bilinrand",
    "sum3rand",
    "distort",
    "softclip",
    "coin",
    "digitValue",
    "silence",
    "thru",
    "rectWindow",
    "hanWindow",
    "welWindow",
    "triWindow",
    "ramp",
    "scurve",
];
pub(crate) const BINARY: [&str; 49] = [
    "+",
    "-",
    "*",
    "div",
    "/",
    "mod",
    "==",
    "!=",
    "<",
    ">",
    "<=",
    ">=",
    "min",
    "max",
    "bitAnd",
    "bitOr",
    "bitXor",
    "lcm",
    "gcd",
    "round",
    "roundUp",
    "trunc",
    "atan2",
    "hypot",
    "hypotApx",
    "pow",
    "leftShift",
    "rightShift",
    "unsignedRightShift",
    "fill",
    "ring1",
    "ring2",
    "ring3",
    "ring4",
    "difsqr",
    "sumsqr",
    "sqrsum",
    "sqrdif",
    "absdif",
    "thresh",
    "amclip",
    "scaleneg",
    "clip2",
    "excess",
    "fold2",
    "wrap2",
    "firstArg",
    "rrand",
    "exprand",
];

/// Gives a new number from 0 to 1, at the rate of the operands, each time that it is called.
pub(crate) type Chance<'a> = &'a dyn Fn() -> Option<Signal>;

/// There is none for a name that is no such operator.
pub(crate) fn unary(name: &str, x: &Signal, chance: Chance) -> Option<Signal> {
    let window = |inside: Signal| inside * at_least(x, 0.0) * at_least(&1.0.into(), x);
    let log = || x.map(Function::Abs).map(Function::Log);
    Some(match name {
        "neg" => x.map(Function::Negate),
        "not" => not(&above(x, 0.0)),
        "bitNot" => Signal::from(-1.0) - x.combine(Operator::BitOr, 0.0),
        "abs" => x.map(Function::Abs),
        "asFloat" | "asInteger" | "thru" => x.clone(),
        "ceil" => ceil(x),
        "floor" => x.map(Function::Floor),
        "frac" => x - x.map(Function::Floor),
        "sign" => x.map(Function::Signum),
        "squared" => x * x,
        "cubed" => x * x * x,
        "sqrt" => x.map(Function::Abs).map(Function::Sqrt) * x.map(Function::Signum),
        "exp" => x.map(Function::Exp),
        "reciprocal" => x.map(Function::Recip),
        "midicps" => ((x - 69.0) * (LN_2 / 12.0)).map(Function::Exp) * 440.0,
        "cpsmidi" => (log() - 440_f64.ln()) * (12.0 / LN_2) + 69.0,
        "midiratio" => (x * (LN_2 / 12.0)).map(Function::Exp),
        "ratiomidi" => log() * (12.0 / LN_2),
        "dbamp" => (x * (LN_10 / 20.0)).map(Function::Exp),
        "ampdb" => log() * (20.0 / LN_10),
        "octcps" => ((x - 4.75) * LN_2).map(Function::Exp) * 440.0,
        "cpsoct" => (log() - 440_f64.ln()) / LN_2 + 4.75,
        "log" => x.map(Function::Log),
        "log2" => log() / LN_2,
        "log10" => log() / LN_10,
        "sin" => x.map(Function::Sin),
        "cos" => x.map(Function::Cos),
        "tan" => x.map(Function::Tan),
        "asin" => x.map(Function::Asin),
        "acos" => x.map(Function::Acos),
        "atan" => x.map(Function::Atan),
        "sinh" => x.map(Function::Sinh),
        "cosh" => x.map(Function::Cosh),
        "tanh" => x.map(Function::Tanh),
        "rand" => x * chance()?,
        "rand2" => x * (chance()? * 2.0 - 1.0),
        "linrand" => x * chance()?.combine(Operator::Min, chance()?),
        "bilinrand" => x * (chance()? - chance()?),
        "sum3rand" => x * ((chance()? + chance()? + chance()? - 1.5) * (2.0 / 3.0)),
        "coin" => above(x, chance()?),
        "distort" => x / (x.map(Function::Abs) + 1.0),
        "softclip" => {
            // Up to a half, the quotient is 1.
            let size = x.map(Function::Abs).combine(Operator::Max, 0.5);
            x * (&size - 0.25) / (&size * &size)
        }
        "silence" => 0.0.into(),
        "rectWindow" => window(1.0.into()),
        "hanWindow" => window((x * TAU).map(Function::Cos) * -0.5 + 0.5),
        "welWindow" => window((x * PI).map(Function::Sin)),
        "triWindow" => window(not(&(x * 2.0 - 1.0).map(Function::Abs))),
        "ramp" => x.clamp(0.0, 1.0),
        "scurve" => {
            let x = x.clamp(0.0, 1.0);
            &x * &x * (&x * -2.0 + 3.0)
        }
        _ => return None,
    })
}

/// There is none for a name that is no such operator.
pub(crate) fn binary(name: &str, a: &Signal, b: &Signal, chance: Chance) -> Option<Signal> {
    let clipped = || (a.combine(Operator::Min, b)).combine(Operator::Max, b.map(Function::Negate));
    let two_to_the = |power: &Signal| {
        Signal::from(2.0).combine(Operator::Power, power.combine(Operator::BitOr, 0.0))
    };
    let whole = || a.combine(Operator::BitOr, 0.0);
    Some(match name {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "div" => (a / b).map(Function::Floor),
        "mod" | "%" => modulo(a, b),
        "==" => not(&differs(a, b)),
        "!=" => differs(a, b),
        "<" => above(b, a),
        ">" => above(a, b),
        "<=" => at_least(b, a),
        ">=" => at_least(a, b),
        "min" => a.combine(Operator::Min, b),
        "max" => a.combine(Operator::Max, b),
        "bitAnd" | "&" => a.combine(Operator::BitAnd, b),
        "bitOr" | "|" => a.combine(Operator::BitOr, b),
        "bitXor" => a.combine(Operator::BitXor, b),
        "leftShift" | "<<" => whole() * two_to_the(b),
        "rightShift" | ">>" => (whole() / two_to_the(b)).map(Function::Floor),
        "round" => in_steps(a, b, |x| (x + 0.5).map(Function::Floor)),
        "roundUp" => in_steps(a, b, ceil),
        "trunc" => in_steps(a, b, |x| x.map(Function::Floor)),
        "atan2" => a.combine(Operator::Atan2, b),
        "hypot" => (a * a + b * b).map(Function::Sqrt),
        "hypotApx" => {
            let (a, b) = (a.map(Function::Abs), b.map(Function::Abs));
            &a + &b - a.combine(Operator::Min, b) * (std::f64::consts::SQRT_2 - 1.0)
        }
        "pow" | "**" => power(a, b),
        "ring1" => a * b + a,
        "ring2" => a * b + a + b,
        "ring3" => a * a * b,
        "ring4" => a * b * (a - b),
        "difsqr" => a * a - b * b,
        "sumsqr" => a * a + b * b,
        "sqrsum" => (a + b) * (a + b),
        "sqrdif" => (a - b) * (a - b),
        "absdif" => (a - b).map(Function::Abs),
        "thresh" => a * at_least(a, b),
        "amclip" => a * b.combine(Operator::Max, 0.0),
        "scaleneg" => a.combine(Operator::Max, 0.0) + a.combine(Operator::Min, 0.0) * b,
        "clip2" => clipped(),
        "excess" => a - clipped(),
        "fold2" => b - (modulo(&(a + b), &(b * 4.0)) - b * 2.0).map(Function::Abs),
        "wrap2" => modulo(&(a + b), &(b * 2.0)) - b,
        "firstArg" => a.clone(),
        "rrand" => a + (b - a) * chance()?,
        "exprand" => a * (b / a).combine(Operator::Power, chance()?),
        _ => return None,
    })
}

fn above(a: &Signal, b: impl Into<Signal>) -> Signal {
    a.combine(Operator::Above, b)
}

fn at_least(a: &Signal, b: impl Into<Signal>) -> Signal {
    not(&above(&b.into(), a))
}

pub(crate) fn differs(a: &Signal, b: &Signal) -> Signal {
    above(a, b) + above(b, a)
}

fn not(x: &Signal) -> Signal {
    Signal::from(1.0) - x
}

fn ceil(x: &Signal) -> Signal {
    x.map(Function::Negate)
        .map(Function::Floor)
        .map(Function::Negate)
}

/// `f` of `b`, but `at_zero` where that is 0, and so no divisor.
fn unless_zero(b: &Signal, at_zero: &Signal, f: impl Fn(&Signal) -> Signal) -> Signal {
    let is_divisor = differs(b, &0.0.into());
    match is_divisor.constant() {
        Some(0.0) => at_zero.clone(),
        Some(_) => f(b),
        None => f(&(b + not(&is_divisor))) * &is_divisor + at_zero * not(&is_divisor),
    }
}

pub(crate) fn modulo(a: &Signal, b: &Signal) -> Signal {
    unless_zero(b, &0.0.into(), |b| a.combine(Operator::Modulo, b))
}

fn in_steps(a: &Signal, step: &Signal, round: fn(&Signal) -> Signal) -> Signal {
    unless_zero(step, a, |step| round(&(a / step)) * step)
}

/// It keeps the sign of `a`.
fn power(a: &Signal, b: &Signal) -> Signal {
    let size = a.map(Function::Abs);
    match b.constant() {
        Some(2.0) => a * size,
        Some(3.0) => a * a * a,
        _ => size.combine(Operator::Power, b) * (above(&0.0.into(), a) * -2.0 + 1.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_give_what_the_server_gives() {
        let no_chance = &|| None;
        for (name, x, expected) in [
            ("sqrt", -4.0, -2.0),
            ("midicps", 57.0, 220.0),
            ("cpsmidi", 880.0, 81.0),
            ("dbamp", -20.0, 0.1),
            ("softclip", 0.3, 0.3),
            ("softclip", -2.0, -0.875),
            ("distort", -3.0, -0.75),
            ("frac", -0.25, 0.75),
            ("ceil", 1.2, 2.0),
            ("triWindow", 0.25, 0.5),
            ("hanWindow", 1.5, 0.0),
        ] {
            let got = unary(name, &x.into(), no_chance)
                .unwrap()
                .constant()
                .unwrap();
            assert!((got - expected).abs() < 1e-9, "{x}.{name} gave {got}");
        }
        for (a, name, b, expected) in [
            (-2.0, "pow", 2.0, -4.0),
            (-4.0, "pow", 0.5, -2.0),
            (0.0, "pow", 0.0, 1.0),
            (-7.0, "mod", 4.0, 1.0),
            (3.0, "mod", 0.0, 0.0),
            (0.7, "round", 0.5, 0.5),
            (0.7, "round", 0.0, 0.7),
            (0.2, "fold2", 1.0, 0.2),
            (1.2, "fold2", 1.0, 0.8),
            (-3.5, "fold2", 1.0, 0.5),
            (1.2, "wrap2", 1.0, -0.8),
            (1.2, "excess", 1.0, 0.2),
            (2.0, ">=", 2.0, 1.0),
            (13.9, ">>", 2.0, 3.0),
            (6.0, "&", 3.0, 2.0),
        ] {
            let got = binary(name, &a.into(), &b.into(), no_chance)
                .unwrap()
                .constant()
                .unwrap();
            assert!((got - expected).abs() < 1e-9, "{a} {name} {b} gave {got}");
        }
    }
}
