//! Operators on numbers and signals, and their expansion over arrays.

use std::cell::RefCell;

use num_integer::Integer;
use tidal_graph::Signal;
use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::limits::check_size;
use crate::machine::Machine;
use crate::operators::{self, BINARY, UNARY};
use crate::value::Value;

/// What is done for each set of values that arrays expand to.
pub(super) type Each<'a, 'f> =
    &'f mut dyn FnMut(&mut Machine<'a>, &[Value<'a>]) -> Result<Value<'a>>;

/// The name that the server has for an operator.
pub(super) fn plain_name(name: &str) -> &str {
    match name {
        "%" => "mod",
        "**" => "pow",
        "&" => "bitAnd",
        "|" => "bitOr",
        "<<" => "leftShift",
        ">>" => "rightShift",
        "<!" => "firstArg",
        "|==|" => "==",
        "|!=|" => "!=",
        "asInt" => "asInteger",
        other => other,
    }
}

impl<'a> Machine<'a> {
    /// Multichannel expansion: `each` for the first items of any arrays among `values`, then for the second,
    /// and so on. Shorter arrays start again.
    pub(crate) fn expand(&mut self, values: &[Value<'a>], each: Each<'a, '_>) -> Result<Value<'a>> {
        self.budget.spend(values.len())?;
        if self.building.is_some() && values.iter().any(|it| matches!(it, Value::Function(..))) {
            let called = values.iter().map(|&value| match value {
                Value::Function(..) => self.value(value, &[]),
                _ => Ok(value),
            });
            let called = called.collect::<Result<Vec<_>>>()?;
            return self.deeper(|it| it.expand(&called, each));
        }
        let sizes = values.iter().filter_map(|value| match value {
            Value::Array(array) => Some(array.borrow().len()),
            _ => None,
        });
        let size = match sizes.clone().min() {
            None => return each(self, values),
            Some(0) => 0,
            Some(_) => sizes.max().unwrap_or(0),
        };
        self.array_of(0..size, |it, place| {
            let values = Vec::from_iter(values.iter().map(|value| value.wrapped_at(place)));
            it.deeper(|it| it.expand(&values, each))
        })
    }

    pub(super) fn operator(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let name = plain_name(call.name);
        Ok(Some(match this {
            Value::Class(_) | Value::Dictionary(_) => return Ok(None),
            _ if BINARY.contains(&name) => {
                let other = call.at(0).or(match name {
                    "round" | "roundUp" | "trunc" | "clip2" | "fold2" | "wrap2" | "excess" => {
                        Value::Float(1.0)
                    }
                    "min" | "max" => Value::Int(0),
                    _ => Value::Nil,
                });
                self.with_adverb(name, this, other, call.at(1))?
            }
            _ if UNARY.contains(&name) => self.unary(name, this)?,
            _ => return Ok(None),
        }))
    }

    /// `a *.x b` and the like, which pair the items of two arrays in other ways.
    fn with_adverb(
        &mut self,
        name: &'a str,
        a: Value<'a>,
        b: Value<'a>,
        adverb: Value<'a>,
    ) -> Result<Value<'a>> {
        if matches!(adverb, Value::Nil | Value::Int(0)) || !matches!(a, Value::Array(_)) {
            return self.binary(name, a, b);
        }
        let (left, right) = (self.items(a)?, self.items(b)?);
        let folded = |items: &[Value<'a>], place: usize| {
            items[fold_whole(place as i64, 0, items.len() as i64 - 1) as usize]
        };
        let pairs: Vec<(Value, Value)> = match adverb {
            Value::Symbol("t") | Value::Int(1) => left.into_iter().map(|a| (a, b)).collect(),
            Value::Int(-1) => right.into_iter().map(|b| (a, b)).collect(),
            Value::Symbol("x") => {
                check_size(left.len().saturating_mul(right.len()))?;
                left.iter()
                    .flat_map(|&a| right.iter().map(move |&b| (a, b)))
                    .collect()
            }
            Value::Symbol("f") if !left.is_empty() && !right.is_empty() => {
                (0..left.len().max(right.len()))
                    .map(|place| (folded(&left, place), folded(&right, place)))
                    .collect()
            }
            Value::Symbol("s" | "f") => left.into_iter().zip(right).collect(),
            _ => return Err(Call::new(name, &[]).refuse("the adverb s, f, t, x, 1 or -1", adverb)),
        };
        self.array_of(pairs, |it, (a, b)| it.binary(name, a, b))
    }

    pub(crate) fn binary(
        &mut self,
        name: &'a str,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Result<Value<'a>> {
        self.expand(&[a, b], &mut |it, pair| {
            it.binary_once(name, pair[0], pair[1])
        })
    }

    pub(super) fn unary(&mut self, name: &'a str, x: Value<'a>) -> Result<Value<'a>> {
        self.expand(&[x], &mut |it, x| it.unary_once(name, x[0]))
    }

    pub(super) fn mul_add(
        &mut self,
        x: Value<'a>,
        mul: Value<'a>,
        add: Value<'a>,
    ) -> Result<Value<'a>> {
        let product = self.binary("*", x, mul)?;
        self.binary("+", product, add)
    }

    fn binary_once(&mut self, name: &'a str, a: Value<'a>, b: Value<'a>) -> Result<Value<'a>> {
        let plain = match (a, b) {
            (Value::Int(a), Value::Int(b)) => self.on_wholes(name, a, b),
            _ => None,
        };
        let plain = plain.or_else(|| on_numbers(name, a.number()?, b.number()?));
        // sclang makes no unit for these, so what goes from 0 to 1 is still known to.
        match (plain, name, a.number(), b.number()) {
            (Some(value), ..) => Ok(value),
            (_, "*" | "/", _, Some(1.0)) | (_, "+" | "-", _, Some(0.0))
                if matches!(a, Value::Signal(_)) =>
            {
                Ok(a)
            }
            (_, "*", Some(1.0), _) | (_, "+", Some(0.0), _) if matches!(b, Value::Signal(_)) => {
                Ok(b)
            }
            (_, "*", Some(0.0), _) | (_, "*", _, Some(0.0))
                if a.signal().and(b.signal()).is_some() =>
            {
                Ok(Value::Float(0.0))
            }
            _ => self.on_signals(name, &[a, b]),
        }
    }

    fn unary_once(&mut self, name: &'a str, x: Value<'a>) -> Result<Value<'a>> {
        Ok(match (name, x) {
            ("neg", Value::Int(x)) => Value::Int(x.wrapping_neg()),
            ("abs", Value::Int(x)) => Value::Int(x.wrapping_abs()),
            ("sign", Value::Int(x)) => Value::Int(x.signum()),
            ("bitNot", Value::Int(x)) => Value::Int(!x),
            ("squared", Value::Int(x)) => Value::Int(x.wrapping_pow(2)),
            ("cubed", Value::Int(x)) => Value::Int(x.wrapping_pow(3)),
            ("floor" | "ceil" | "asInteger", Value::Int(_)) => x,
            ("rand", Value::Int(x)) => Value::Int(self.whole_between(0, x - x.signum())),
            ("rand2", Value::Int(x)) => Value::Int(self.whole_between(x.wrapping_neg(), x)),
            ("asInteger", Value::Float(x)) => Value::Int(x as i32),
            ("asInteger", Value::Signal(_) | Value::Optional(_)) if self.event.is_some() => {
                return self.binary("bitOr", x, Value::Int(0));
            }
            ("log2", Value::Int(_) | Value::Float(_)) => {
                Value::Float(x.number().map_or(0.0, f64::log2))
            }
            ("log10", Value::Int(_) | Value::Float(_)) => {
                Value::Float(x.number().map_or(0.0, f64::log10))
            }
            ("coin", Value::Int(_) | Value::Float(_)) => {
                Value::Bool(Some(self.chance.f64()) < x.number())
            }
            ("not", Value::Bool(truth)) => Value::Bool(!truth),
            _ => return self.on_signals(name, &[x]),
        })
    }

    /// A number is a signal too, so the server's formulas do for all that the language does no differently.
    fn on_signals(&mut self, name: &'a str, operands: &[Value<'a>]) -> Result<Value<'a>> {
        for &operand in operands.iter().filter(|_| self.building.is_none()) {
            match operand {
                Value::Inert(_) => return Ok(operand),
                Value::Function(..) => return self.lacking("arithmetic on functions"),
                _ => {}
            }
        }
        let call = Call::new(name, &[]);
        let signals = operands.iter().map(|&it| call.signal(it));
        let signals = signals.collect::<Result<Vec<_>>>()?;
        let are_plain = operands.iter().all(|it| it.number().is_some());
        let builder = self
            .building
            .as_ref()
            .map(|it| &it.builder)
            .filter(|_| !are_plain);
        let numbers = RefCell::new(&mut self.chance);
        let chance = &|| Some(Signal::from(numbers.borrow_mut().f64())).filter(|_| are_plain);
        let made = match (builder, &signals[..]) {
            (Some(builder), [x]) => builder.unary(name, x),
            (Some(builder), [a, b]) => builder.binary(name, a, b),
            (None, [x]) => operators::unary(name, x, chance),
            (None, [a, b]) => operators::binary(name, a, b, chance),
            _ => None,
        };
        let made = made.ok_or_else(|| call.refuse("whole numbers", operands[0]))?;
        if are_plain {
            self.number_or_signal(made)
        } else {
            self.signal(made)
        }
    }

    /// Both ends count, in either order.
    pub(super) fn whole_between(&mut self, a: i32, b: i32) -> i32 {
        self.chance.i32(a.min(b)..=a.max(b))
    }

    fn on_wholes(&mut self, name: &str, a: i32, b: i32) -> Option<Value<'a>> {
        let (wide, step) = (i64::from(a), i64::from(b));
        let in_steps = |x: i64| {
            if b == 0 {
                wide
            } else {
                Integer::div_floor(&x, &step) * step
            }
        };
        let whole = match name {
            "+" => wide + step,
            "-" => wide - step,
            "*" => wide * step,
            "mod" => wide - in_steps(wide),
            "min" => wide.min(step),
            "max" => wide.max(step),
            "absdif" => (wide - step).abs(),
            "round" => in_steps(wide + step / 2),
            "roundUp" => in_steps(wide + step - 1),
            "trunc" => in_steps(wide),
            "bitAnd" => wide & step,
            "bitOr" => wide | step,
            "bitXor" => wide ^ step,
            "leftShift" => wide << step.clamp(0, 32),
            "rightShift" => wide >> step.clamp(0, 32),
            "gcd" => wide.gcd(&step),
            "lcm" => wide.lcm(&step),
            "rrand" => self.whole_between(a, b).into(),
            _ => return None,
        };
        Some(Value::Int(whole as i32))
    }
}

fn on_numbers<'a>(name: &str, a: f64, b: f64) -> Option<Value<'a>> {
    Some(match name {
        "+" => Value::Float(a + b),
        "-" => Value::Float(a - b),
        "*" => Value::Float(a * b),
        "/" => Value::Float(a / b),
        "pow" => Value::Float(a.powf(b)),
        "div" => Value::Int(if b == 0.0 { a } else { (a / b).floor() } as i32),
        "<" => Value::Bool(a < b),
        ">" => Value::Bool(a > b),
        "<=" => Value::Bool(a <= b),
        ">=" => Value::Bool(a >= b),
        _ => return None,
    })
}

/// Both ends count.
pub(super) fn wrap_whole(x: i64, least: i64, most: i64) -> i64 {
    least + (x - least).rem_euclid((most - least + 1).max(1))
}

pub(super) fn fold_whole(x: i64, least: i64, most: i64) -> i64 {
    let width = (most - least).max(0);
    most - ((x - least).rem_euclid((2 * width).max(1)) - width).abs()
}
