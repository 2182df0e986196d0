//! Goes through the items of an array, mostly with a function.

use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Array, Value};

impl<'a> Machine<'a> {
    pub(super) fn iteration(&mut self, array: Array<'a>, call: &Call<'a>) -> Answer<'a> {
        let (this, function) = (Value::Array(array), call.at(0));
        Ok(Some(match call.name {
            "do" => self.mapped(this, function).map(|_| this)?,
            "reverseDo" => {
                let reversed = self.ask(this, "reverse", &[])?;
                self.mapped(reversed, function).map(|_| this)?
            }
            "pairsDo" | "keysValuesDo" => {
                for (place, pair) in self.items(this)?.chunks_exact(2).enumerate() {
                    self.value(function, &[pair[0], pair[1], Value::count(2 * place)])?;
                }
                this
            }
            "collect" => {
                let mapped = self.mapped(this, function)?;
                self.array(mapped)?
            }
            "select" | "reject" | "removeAllSuchThat" | "takeThese" | "count" | "detect"
            | "detectIndex" | "any" | "every" => self.tested(array, call)?,
            "sum" | "mean" | "product" => {
                let terms = self.mapped(this, function)?;
                let count = Value::count(terms.len());
                let (name, start) = if call.name == "product" {
                    ("*", 1)
                } else {
                    ("+", 0)
                };
                let all = (terms.into_iter())
                    .try_fold(Value::Int(start), |all, term| self.binary(name, all, term))?;
                if call.name == "mean" {
                    self.binary("/", all, count)?
                } else {
                    all
                }
            }
            "inject" => {
                let mut so_far = call.at(0);
                for (place, item) in self.items(this)?.into_iter().enumerate() {
                    so_far = self.value(call.at(1), &[so_far, item, Value::count(place)])?;
                }
                so_far
            }
            "reduce" => {
                let mut items = self.items(this)?.into_iter();
                let first = items.next().unwrap_or(Value::Nil);
                items.try_fold(first, |so_far, item| match function {
                    Value::Symbol(name) => self.ask(so_far, name, &[item]),
                    _ => self.value(function, &[so_far, item]),
                })?
            }
            "minItem" | "maxItem" | "minIndex" | "maxIndex" => {
                let name = if call.name.starts_with("min") {
                    "<"
                } else {
                    ">"
                };
                let (keys, mut best) = (self.mapped(this, function)?, 0);
                for (place, &key) in keys.iter().enumerate() {
                    if call.truth(self.ask(key, name, &[keys[best]])?)? {
                        best = place;
                    }
                }
                if call.name.ends_with("Item") {
                    this.wrapped_at(best)
                } else {
                    Value::count(best)
                }
            }
            "sort" => {
                let items = self.items(this)?;
                array.replace(self.sorted(&items, call)?);
                this
            }
            _ => return Ok(None),
        }))
    }

    /// What `function` gives for each item and its place, or with no function the items.
    pub(super) fn mapped(
        &mut self,
        array: Value<'a>,
        function: Value<'a>,
    ) -> Result<Vec<Value<'a>>> {
        let items = self.items(array)?;
        if function.is_nil() {
            return Ok(items);
        }
        let each = |(place, item)| self.value(function, &[item, Value::count(place)]);
        items.into_iter().enumerate().map(each).collect()
    }

    /// The methods whose function is a test.
    fn tested(&mut self, array: Array<'a>, call: &Call<'a>) -> Result<Value<'a>> {
        let (mut passed, mut failed) = (Vec::new(), Vec::new());
        for (place, item) in self.items(Value::Array(array))?.into_iter().enumerate() {
            let place = Value::count(place);
            match (
                call.truth(self.value(call.at(0), &[item, place])?)?,
                call.name,
            ) {
                (true, "detect") => return Ok(item),
                (true, "detectIndex") => return Ok(place),
                (holds @ true, "any") | (holds @ false, "every") => return Ok(Value::Bool(holds)),
                (true, _) => passed.push(item),
                (false, _) => failed.push(item),
            }
        }
        match call.name {
            "select" => self.array(passed),
            "reject" => self.array(failed),
            "count" => Ok(Value::count(passed.len())),
            "any" | "every" => Ok(Value::Bool(call.name == "every")),
            "detect" | "detectIndex" => Ok(Value::Nil),
            _ => {
                array.replace(failed);
                self.array(passed)
            }
        }
    }

    /// A merge sort, since the standard one may panic if a file's function is no true order.
    fn sorted(&mut self, items: &[Value<'a>], call: &Call<'a>) -> Result<Vec<Value<'a>>> {
        if items.len() < 2 {
            return Ok(items.to_vec());
        }
        let (left, right) = items.split_at(items.len() / 2);
        let (left, right) = (self.sorted(left, call)?, self.sorted(right, call)?);
        let (mut left, mut right, mut merged) = (&left[..], &right[..], Vec::new());
        while let (&[a, ..], &[b, ..]) = (left, right) {
            let is_in_order = match call.at(0) {
                Value::Nil => self.ask(a, "<=", &[b])?,
                function => self.value(function, &[a, b])?,
            };
            let side = if call.truth(is_in_order)? {
                &mut left
            } else {
                &mut right
            };
            merged.extend(side.split_off_first());
        }
        Ok([&merged[..], left, right].concat())
    }
}
