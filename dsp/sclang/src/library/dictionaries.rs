//! Events, dictionaries and environments.

use tidal_pattern::Result;

use super::objects::DO_NOTHING;
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Dictionary, Value};

impl<'a> Machine<'a> {
    pub(crate) fn dictionary(
        &mut self,
        pairs: Vec<(Value<'a>, Value<'a>)>,
    ) -> Result<Dictionary<'a>> {
        self.make_room::<[Value; 2]>(pairs.len())?;
        Ok(self.heap.dictionaries.alloc(pairs.into()))
    }

    /// Where `~name` is looked up.
    pub(crate) fn environment(&self) -> Dictionary<'a> {
        self.environments[self.environments.len() - 1]
    }

    /// Runs `work` with `dictionary` as that.
    pub(crate) fn within<T>(
        &mut self,
        dictionary: Dictionary<'a>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.environments.push(dictionary);
        let result = work(self);
        self.environments.pop();
        result
    }

    fn place_of_key(
        &mut self,
        dictionary: Dictionary<'a>,
        key: Value<'a>,
    ) -> Result<Option<usize>> {
        let (pairs, bytes) = (dictionary.borrow(), key.text().map_or(0, str::len));
        self.budget.spend(1 + pairs.len() * (1 + bytes / 64) / 8)?;
        Ok(pairs.iter().position(|pair| pair.0.is(key)))
    }

    pub(crate) fn look_up(
        &mut self,
        dictionary: Dictionary<'a>,
        key: Value<'a>,
    ) -> Result<Value<'a>> {
        let place = self.place_of_key(dictionary, key)?;
        Ok(place.map_or(Value::Nil, |place| dictionary.borrow()[place].1))
    }

    /// Nil takes the key out.
    pub(crate) fn put(
        &mut self,
        dictionary: Dictionary<'a>,
        key: Value<'a>,
        value: Value<'a>,
    ) -> Result {
        let place = self.place_of_key(dictionary, key)?;
        self.make_room::<Value>(2)?;
        let mut pairs = dictionary.borrow_mut();
        match (place, value) {
            (Some(place), Value::Nil) => drop(pairs.remove(place)),
            (Some(place), _) => pairs[place].1 = value,
            (None, Value::Nil) => {}
            (None, _) => pairs.push((key, value)),
        }
        Ok(())
    }

    /// Those of a dictionary, of an array of associations, or of an array in which keys and values take turns.
    pub(crate) fn pairs(&mut self, value: Value<'a>) -> Result<Vec<(Value<'a>, Value<'a>)>> {
        if let Value::Dictionary(dictionary) = value {
            let pairs = dictionary.borrow().clone();
            return self.budget.spend(pairs.len()).map(|()| pairs);
        }
        let (mut items, mut pairs) = (self.items(value)?.into_iter(), Vec::new());
        while let Some(item) = items.next() {
            pairs.push(match item {
                Value::Association(&key, &value) => (key, value),
                _ => (item, items.next().unwrap_or(Value::Nil)),
            });
        }
        Ok(pairs)
    }

    pub(crate) fn put_all(&mut self, dictionary: Dictionary<'a>, from: Value<'a>) -> Result {
        (self.pairs(from)?.into_iter())
            .try_for_each(|(key, value)| self.put(dictionary, key, value))
    }

    pub(super) fn new_dictionary(&mut self, call: &Call<'a>) -> Answer<'a> {
        let dictionary = self.dictionary(Vec::new())?;
        match call.name {
            "new" => {}
            "newFrom" => self.put_all(dictionary, call.at(0))?,
            "with" => self
                .array(call.arguments.clone())
                .and_then(|it| self.put_all(dictionary, it))?,
            "make" | "use" => return self.dictionary_method(dictionary, call),
            _ => return Ok(None),
        }
        Ok(Some(Value::Dictionary(dictionary)))
    }

    pub(super) fn dictionary_method(
        &mut self,
        dictionary: Dictionary<'a>,
        call: &Call<'a>,
    ) -> Answer<'a> {
        let (this, first, size) = (
            Value::Dictionary(dictionary),
            call.at(0),
            dictionary.borrow().len(),
        );
        Ok(Some(match call.name {
            "at" => self.look_up(dictionary, first)?,
            "includesKey" => Value::Bool(self.place_of_key(dictionary, first)?.is_some()),
            "size" => Value::count(size),
            "isEmpty" => Value::Bool(size == 0),
            "notEmpty" => Value::Bool(size > 0),
            "put" => self.put(dictionary, first, call.at(1)).map(|()| this)?,
            "add" | "putAll" | "putPairs" => self.put_all(dictionary, first).map(|()| this)?,
            "removeAt" => {
                let old = self.look_up(dictionary, first)?;
                self.put(dictionary, first, Value::Nil).map(|()| old)?
            }
            "++" => {
                let copy = self.copy(this)?;
                self.ask(copy, "putAll", &[first])?
            }
            "keys" => self.array(dictionary.borrow().iter().map(|pair| pair.0))?,
            "values" | "asArray" => self.array(dictionary.borrow().iter().map(|pair| pair.1))?,
            "asPairs" | "getPairs" | "asKeyValuePairs" => {
                self.array(dictionary.borrow().iter().flat_map(|pair| [pair.0, pair.1]))?
            }
            "do" | "keysDo" | "keysValuesDo" | "pairsDo" | "collect" => {
                let mut pairs = self.pairs(this)?;
                for (place, (key, value)) in pairs.iter_mut().enumerate() {
                    let place = Value::count(place);
                    *value = match call.name {
                        "do" => self.value(first, &[*value, place])?,
                        "keysDo" => self.value(first, &[*key, place])?,
                        "collect" => self.value(first, &[*value, *key])?,
                        _ => self.value(first, &[*key, *value, place])?,
                    };
                }
                if call.name == "collect" {
                    Value::Dictionary(self.dictionary(pairs)?)
                } else {
                    this
                }
            }
            "use" => self.within(dictionary, |it| it.value(first, &[this]))?,
            "make" => self
                .within(dictionary, |it| it.value(first, &[this]))
                .map(|_| this)?,
            _ => return Ok(None),
        }))
    }

    /// `event.key` and `event.key = value`. A function under the key is called, with the event first.
    pub(super) fn key_as_method(
        &mut self,
        dictionary: Dictionary<'a>,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let this = Value::Dictionary(dictionary);
        if let Some(key) = call.name.strip_suffix('_') {
            return self
                .put(dictionary, Value::Symbol(key), call.at(0))
                .map(|()| this);
        }
        match self.look_up(dictionary, Value::Symbol(call.name))? {
            Value::Nil if DO_NOTHING.contains(&call.name) => Ok(this),
            function @ Value::Function(..) if call.name != "play" => {
                let mut call = call.clone();
                call.arguments.insert(0, this);
                self.apply(function, &call)
            }
            value => Ok(value),
        }
    }
}
