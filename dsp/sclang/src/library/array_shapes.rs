//! Makes a new array of the items of another.

use tidal_pattern::Result;

use super::arithmetic::fold_whole;
use crate::call::{Answer, Call};
use crate::limits::check_size;
use crate::machine::Machine;
use crate::value::{Array, Value};

impl<'a> Machine<'a> {
    pub(super) fn reshaping(&mut self, array: Array<'a>, call: &Call<'a>) -> Answer<'a> {
        let (this, first, size) = (Value::Array(array), call.at(0), array.borrow().len());
        let count = |default: i32| call.whole(first.or(Value::Int(default)));
        let last = size.saturating_sub(1);
        // So many items, each from the place that `from` gives for its own.
        let picked = |count: usize, from: &dyn Fn(usize) -> usize| -> Result<Vec<Value<'a>>> {
            Ok((0..check_size(count)?)
                .map(|place| this.wrapped_at(from(place)))
                .collect())
        };
        let folded = |place: usize| fold_whole(place as i64, 0, last as i64) as usize;
        let items = match call.name {
            "++" => [self.items(this)?, self.items(first)?].concat(),
            "+++" => {
                let rows = self.flop(&[this, first])?.into_iter();
                rows.map(|row| self.flat(row, 1).and_then(|it| self.array(it)))
                    .collect::<Result<_>>()?
            }
            "reverse" => picked(size, &|place| last - place)?,
            "rotate" => {
                let by = (-count(1)?).rem_euclid(size.max(1) as i64) as usize;
                picked(size, &|place| place + by)?
            }
            "mirror" => picked(size + last, &folded)?,
            "mirror1" => picked(2 * last, &folded)?,
            "mirror2" => picked(2 * size, &|place| place.min(2 * size - 1 - place))?,
            "stutter" | "dupEach" => {
                let times = count(2)?.max(0) as usize;
                picked(size.saturating_mul(times), &|place| place / times)?
            }
            "wrapExtend" => picked(call.size(first)?, &|place| place)?,
            "clipExtend" => picked(call.size(first)?, &|place| place.min(last))?,
            "foldExtend" => picked(call.size(first)?, &folded)?,
            "extend" => {
                let mut items = self.items(this)?;
                items.resize(call.size(first)?, call.at(1));
                items
            }
            "keep" | "drop" => {
                let (count, keeps) = (call.whole(first)?, call.name == "keep");
                let some = (count.unsigned_abs() as usize).min(size);
                let kept = if keeps { some } else { size - some };
                let start = if keeps == (count >= 0) {
                    0
                } else {
                    size - kept
                };
                picked(kept, &|place| start + place)?
            }
            "scramble" => {
                let mut items = self.items(this)?;
                self.chance.shuffle(&mut items);
                items
            }
            "flat" => self.flat(this, usize::MAX)?,
            "flatten" => self.flat(this, count(1)?.max(0) as usize)?,
            "flop" => {
                let columns = self.items(this)?;
                self.flop(&columns)?
            }
            "lace" => {
                let length = call.size(first.or(Value::count(size)))?;
                let each = |place: usize| this.wrapped_at(place).wrapped_at(place / size.max(1));
                (0..length).map(each).collect()
            }
            "clump" => {
                let items = self.items(this)?;
                let clumps = items.chunks(call.size(first)?.max(1));
                clumps
                    .map(|clump| self.array(clump.to_vec()))
                    .collect::<Result<_>>()?
            }
            "integrate" | "differentiate" => {
                let mut items = self.items(this)?;
                for place in 1..size {
                    items[place] = match call.name {
                        "integrate" => self.binary("+", items[place - 1], items[place])?,
                        _ => self.binary("-", items[place], this.wrapped_at(place - 1))?,
                    };
                }
                items
            }
            "normalizeSum" => {
                let sum = self.ask(this, "sum", &[])?;
                return self.binary("/", this, sum).map(Some);
            }
            "normalize" if !array.borrow().is_empty() => {
                let [least, most] = call.bind("min=0.0 max=1.0");
                let ends = [
                    self.ask(this, "minItem", &[])?,
                    self.ask(this, "maxItem", &[])?,
                ];
                return self
                    .ask(this, "linlin", &[ends[0], ends[1], least, most])
                    .map(Some);
            }
            _ => return Ok(None),
        };
        self.array(items).map(Some)
    }

    /// The items of `value`, with so many `levels` of arrays among them opened.
    pub(crate) fn flat(&mut self, value: Value<'a>, levels: usize) -> Result<Vec<Value<'a>>> {
        let mut flat = Vec::new();
        for item in self.items(value)? {
            match item {
                Value::Array(_) if levels > 0 => {
                    flat.extend(self.deeper(|it| it.flat(item, levels - 1))?)
                }
                _ => flat.push(item),
            }
            check_size(flat.len())?;
        }
        self.budget.spend(flat.len() / 4).map(|()| flat)
    }

    /// An array of the first item of each column, one of the second, and so on.
    pub(crate) fn flop(&mut self, columns: &[Value<'a>]) -> Result<Vec<Value<'a>>> {
        let sizes = columns.iter().map(|column| match column {
            Value::Array(array) => array.borrow().len(),
            _ => 1,
        });
        let row = |place| self.array(columns.iter().map(|column| column.wrapped_at(place)));
        (0..sizes.max().unwrap_or(0)).map(row).collect()
    }
}
