//! `Array.fill` and its kin.

use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::Value;

impl<'a> Machine<'a> {
    /// `blank` is what an array of this class is filled with at first.
    pub(super) fn new_array(&mut self, blank: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        Ok(Some(match call.name {
            "new" => self.array([])?,
            "with" => self.array(call.arguments.clone())?,
            "newFrom" | "newUsing" => {
                let items = self.items(call.at(0))?;
                self.array(items)?
            }
            "newClear" => self.fill(call.at(0).or(Value::Int(0)), blank, call)?,
            "fill" | "fillND" => {
                let [size, function] = call.bind("size function");
                self.fill(size, function, call)?
            }
            "fill2D" => {
                let [rows, columns, function] = call.bind("rows cols function");
                self.fill_levels(&[rows, columns], &[], function, call)?
            }
            "series" | "geom" | "fib" => {
                let [size, mut item, mut step] = call.bind(match call.name {
                    "series" => "size start=0 step=1",
                    "geom" => "size start grow",
                    _ => "size a=0.0 b=1.0",
                });
                self.array_of(0..call.size(size)?, |it, _| {
                    let next =
                        it.binary(if call.name == "geom" { "*" } else { "+" }, item, step)?;
                    let last = std::mem::replace(&mut item, next);
                    if call.name != "fib" {
                        return Ok(last);
                    }
                    item = step;
                    Ok(std::mem::replace(&mut step, next))
                })?
            }
            "interpolation" => {
                let [size, start, end] = call.bind("size start=0.0 end=1.0");
                let (size, width) = (call.size(size)?, self.binary("-", end, start)?);
                let share = |place: usize| Value::Float(place as f64 / (size.max(2) - 1) as f64);
                self.array_of(0..size, |it, place| it.mul_add(width, share(place), start))?
            }
            "rand" | "exprand" | "linrand" | "rand2" => {
                let [size, least, most] = call.bind("size minVal=0.0 maxVal=1.0");
                self.array_of(0..call.size(size)?, |it, _| match call.name {
                    "rand" => it.binary("rrand", least, most),
                    "exprand" => it.binary("exprand", least, most),
                    "rand2" => it.unary("rand2", call.at(1).or(most)),
                    _ => {
                        let share = it.unary("linrand", Value::Float(1.0))?;
                        it.ask(least, "blend", &[most, share])
                    }
                })?
            }
            _ => return Ok(None),
        }))
    }

    /// What `item` gives for each place. `size` may be an array, with a size for each level.
    pub(super) fn fill(
        &mut self,
        size: Value<'a>,
        item: Value<'a>,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let sizes = self.items(size.or(Value::Int(0)))?;
        self.fill_levels(&sizes, &[], item, call)
    }

    fn fill_levels(
        &mut self,
        sizes: &[Value<'a>],
        places: &[Value<'a>],
        item: Value<'a>,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let Some((&size, inner)) = sizes.split_first() else {
            return match item {
                Value::Function(..) => self.value(item, places),
                _ => self.copy(item),
            };
        };
        self.array_of(0..call.size(size)?, |it, place| {
            let places = [places, &[Value::count(place)]].concat();
            it.budget.spend(places.len() / 4)?;
            it.deeper(|it| it.fill_levels(inner, &places, item, call))
        })
    }
}
