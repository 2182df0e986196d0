//! Reads and changes the items of an array.

use tidal_pattern::Result;

use super::arithmetic::{fold_whole, wrap_whole};
use crate::call::{Answer, Call};
use crate::limits::check_size;
use crate::machine::Machine;
use crate::value::{Array, Value};

impl<'a> Machine<'a> {
    pub(super) fn array_method(&mut self, array: Array<'a>, call: &Call<'a>) -> Answer<'a> {
        for methods in [
            Self::reading,
            Self::changing,
            Self::reshaping,
            Self::iteration,
            Self::table_method,
        ] {
            if let Some(value) = methods(self, array, call)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn reading(&mut self, array: Array<'a>, call: &Call<'a>) -> Answer<'a> {
        let (this, first, size) = (Value::Array(array), call.at(0), array.borrow().len());
        let last = size as i64 - 1;
        let at = |place: i64| {
            array
                .borrow()
                .get(place as usize)
                .copied()
                .unwrap_or(Value::Nil)
        };
        Ok(Some(match call.name {
            "size" | "numChannels" => Value::count(size),
            "lastIndex" => Value::Int(last as i32),
            "isEmpty" => Value::Bool(size == 0),
            "notEmpty" => Value::Bool(size > 0),
            "asArray" | "asList" | "array" | "asSignal" => this,
            "first" => at(0),
            "last" => at(last),
            "unbubble" if size == 1 => at(0),
            "at" | "slice" | "clipAt" | "|@|" | "wrapAt" | "@@" | "foldAt" | "@|@" => {
                self.expand(&[first], &mut |it, index| {
                    if let (Value::Signal(_) | Value::Optional(_), Some(_)) = (index[0], &it.event)
                    {
                        return it.item_for_event(array, index[0], call);
                    }
                    let place = call.whole(index[0])?;
                    Ok(at(match call.name {
                        "at" | "slice" => place,
                        "clipAt" | "|@|" => place.min(last).max(0),
                        "wrapAt" | "@@" => wrap_whole(place, 0, last),
                        _ => fold_whole(place, 0, last),
                    }))
                })?
            }
            "blendAt" => {
                let place = call.number(first)?.min(last as f64).max(0.0);
                let next = at((place as i64 + 1).min(last));
                self.ask(
                    at(place as i64),
                    "blend",
                    &[next, Value::Float(place.fract())],
                )?
            }
            "copySeries" | "copyRange" | "copyToEnd" | "copyFromStart" => {
                let places = self.places(size, call)?;
                self.array(places.into_iter().map(|place| at(place as i64)))?
            }
            "choose" => at(self.whole_between(0, last.max(0) as i32).into()),
            "wchoose" => {
                let (weights, mut left) = (self.numbers(first, call)?, self.chance.f64());
                let is_chosen = |weight: &f64| {
                    left -= weight;
                    left < 0.0
                };
                at(weights
                    .iter()
                    .position(is_chosen)
                    .map_or(last, |it| it as i64))
            }
            "indexOf" | "indexOfEqual" => self
                .place_of(array, first)?
                .map_or(Value::Nil, Value::count),
            "includes" | "includesEqual" => Value::Bool(self.place_of(array, first)?.is_some()),
            "shape" | "rank" => {
                let (mut sizes, mut inner) = (Vec::new(), this);
                while let Value::Array(array) = inner {
                    check_size(sizes.len())?;
                    sizes.push(Value::count(array.borrow().len()));
                    inner = inner.wrapped_at(0);
                }
                let rank = Value::count(sizes.len());
                let shape = self.array(sizes)?;
                if call.name == "rank" { rank } else { shape }
            }
            "join" => {
                let texts = self.items(this)?.into_iter().map(|item| self.as_text(item));
                let texts = texts.collect::<Result<Vec<_>>>()?;
                let between = self.as_text(first.or(Value::Text("")))?;
                Value::Text(self.joined(&texts, between)?)
            }
            "asEvent" | "asDict" => self.ask(Value::Class("Event"), "newFrom", &[this])?,
            "degreeToKey" => self.each_asked(this, call)?,
            _ => return Ok(None),
        }))
    }

    fn changing(&mut self, array: Array<'a>, call: &Call<'a>) -> Answer<'a> {
        let (first, second, size) = (call.at(0), call.at(1), array.borrow().len());
        let place = |index: Value| match call.whole(index)? as usize {
            place if place < size => Ok(place),
            _ => Err(call.refuse("an index within the array", index)),
        };
        match call.name {
            "put" => {
                for index in self.items(first)? {
                    array.borrow_mut()[place(index)?] = second;
                }
            }
            "putSeries" => {
                for place in self.places(size, call)? {
                    array.borrow_mut()[place] = call.at(3);
                }
            }
            "fill" => self
                .budget
                .spend(size)
                .map(|()| array.borrow_mut().fill(first))?,
            "swap" => array.borrow_mut().swap(place(first)?, place(second)?),
            "add" | "addFirst" | "insert" | "addAll" => {
                let (place, items) = match call.name {
                    "add" => (size, vec![first]),
                    "addFirst" => (0, vec![first]),
                    "insert" => (call.size(first)?.min(size), vec![second]),
                    _ => (size, self.items(first)?),
                };
                self.make_room::<Value>(items.len())?;
                self.budget
                    .spend((check_size(size + items.len())? - place) / 16)?;
                array.borrow_mut().splice(place..place, items);
            }
            "removeAt" | "remove" | "pop" => {
                let place = match call.name {
                    "removeAt" => Some(place(first)?),
                    "remove" => self.place_of(array, first)?,
                    _ => size.checked_sub(1),
                };
                self.budget.spend(size / 16)?;
                return Ok(Some(
                    place.map_or(Value::Nil, |it| array.borrow_mut().remove(it)),
                ));
            }
            "clear" => array.borrow_mut().clear(),
            _ => return Ok(None),
        }
        Ok(Some(Value::Array(array)))
    }

    /// The places that a range such as `[1..3]` covers among `size`.
    pub(super) fn places(&mut self, size: usize, call: &Call<'a>) -> Result<Vec<usize>> {
        let (first, second, last) = match call.name {
            "copyRange" => (call.at(0), Value::Nil, call.at(1)),
            "copyFromStart" => (Value::Nil, Value::Nil, call.at(0)),
            _ => (call.at(0), call.at(1), call.at(2)),
        };
        let first = call.whole(first.or(Value::Int(0)))?;
        let step = if second.is_nil() {
            1
        } else {
            call.whole(second)? - first
        };
        let end = if step < 0 { 0 } else { size as i64 - 1 };
        let last = if last.is_nil() {
            end
        } else {
            call.whole(last)?
        };
        let is_covered = |&place: &usize| {
            let place = place as i64;
            step != 0
                && (place - first) % step == 0
                && (place - first) * step.signum() >= 0
                && (last - place) * step.signum() >= 0
        };
        self.budget.spend(size)?;
        let mut places = Vec::from_iter((0..size).filter(is_covered));
        if step < 0 {
            places.reverse();
        }
        Ok(places)
    }

    fn place_of(&mut self, array: Array<'a>, wanted: Value<'a>) -> Result<Option<usize>> {
        for (place, item) in self.items(Value::Array(array))?.into_iter().enumerate() {
            if self.are_equal(item, wanted)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The items of `value`, which must be plain numbers.
    pub(crate) fn numbers(&mut self, value: Value<'a>, call: &Call<'a>) -> Result<Vec<f64>> {
        self.items(value)?
            .into_iter()
            .map(|it| call.number(it))
            .collect()
    }
}
