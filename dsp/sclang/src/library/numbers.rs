//! The methods that only plain numbers have.

use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::limits::check_size;
use crate::machine::Machine;
use crate::value::Value;

impl<'a> Machine<'a> {
    pub(super) fn number_method(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let (first, second, number) = (call.at(0), call.at(1), call.number(this)?);
        Ok(Some(match call.name {
            // Once is enough to learn what it defines.
            "do" if number == f64::INFINITY => self.value(first, &[Value::Int(0); 2])?,
            "do" => {
                for count in (0..number.ceil() as i32).map(Value::Int) {
                    self.value(first, &[count, count])?;
                }
                this
            }
            "reverseDo" | "collect" => {
                let counts = self.array((0..call.size(this)?).map(Value::count))?;
                self.send(counts, call)?
            }
            "for" | "forBy" => {
                let (second, function) = match call.name {
                    "for" => (Value::Nil, second),
                    _ => (self.binary("+", this, second)?, call.at(2)),
                };
                let series = self.series(this, second, first, call)?;
                self.ask(series, "do", &[function]).map(|_| this)?
            }
            "series" => self.series(this, first, second, call)?,
            "inclusivelyBetween" => {
                Value::Bool((call.number(first)?..=call.number(second)?).contains(&number))
            }
            "asBoolean" | "booleanValue" => Value::Bool(number > 0.0),
            "isNaN" => Value::Bool(number.is_nan()),
            "nextPowerOfTwo" => Value::Int(number.max(1.0).log2().ceil().exp2() as i32),
            "isPrime" => Value::Bool(is_prime(call.size(this)?)),
            "nthPrime" => {
                let place = call.size(this)?;
                self.budget.spend(place * 100)?;
                Value::count((2..).filter(|&it| is_prime(it)).nth(place).unwrap_or(0))
            }
            "degreeToKey" => {
                let [scale, octave] = call.bind("scale stepsPerOctave=12");
                let scale = match scale {
                    Value::Dictionary(_) => self.ask(scale, "degrees", &[])?,
                    _ => scale,
                };
                let size = self.ask(scale, "size", &[])?;
                let (key, octaves) = (
                    self.ask(scale, "wrapAt", &[this])?,
                    self.binary("div", this, size)?,
                );
                self.mul_add(octaves, octave, key)?
            }
            "gauss" => {
                let radius = (-2.0 * (1.0 - self.chance.f64()).ln()).sqrt();
                let normal = radius * (std::f64::consts::TAU * self.chance.f64()).sin();
                Value::Float(number + normal * call.number(first)?)
            }
            _ => return Ok(None),
        }))
    }

    /// `(first, second .. last)`
    pub(super) fn series(
        &mut self,
        first: Value<'a>,
        second: Value<'a>,
        last: Value<'a>,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let (start, end) = (call.number(first)?, call.number(last)?);
        let step = match second {
            Value::Nil if end < start => -1.0,
            Value::Nil => 1.0,
            _ => call.number(second)? - start,
        };
        // The last item counts even if rounding puts it a little past the end.
        let size = check_size((((end - start) / step + 1e-9).floor() + 1.0) as usize)?;
        let are_whole = [first, second, last]
            .iter()
            .all(|it| !matches!(it, Value::Float(_)));
        self.array((0..size).map(|place| match start + step * place as f64 {
            item if are_whole => Value::Int(item as i32),
            item => Value::Float(item),
        }))
    }
}

fn is_prime(number: usize) -> bool {
    number > 1 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}
