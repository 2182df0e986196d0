//! Strings and symbols.

use tidal_graph::Ugen;
use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::limits::check_size;
use crate::machine::Machine;
use crate::value::Value;

/// sclang prints so many digits of a number.
const DIGITS: usize = 14;

impl<'a> Machine<'a> {
    pub(super) fn text_method(
        &mut self,
        this: Value<'a>,
        text: &'a str,
        call: &Call<'a>,
    ) -> Answer<'a> {
        let first = call.at(0);

        Ok(Some(match (call.name, this) {
            ("kr" | "ar" | "ir" | "tr", Value::Symbol(_)) => {
                let [default, lag] = call.bind("val lag");
                let default = match call.keyword("spec") {
                    Some(spec) if default.is_nil() => {
                        let spec = self.ask(spec, "asSpec", &[])?;
                        self.ask(spec, "default", &[])?
                    }
                    _ => default,
                };
                self.named_control(text, call.name, default, lag)?
            }
            ("++" | "+", _) if matches!(first, Value::Inert(_)) => first,
            ("++" | "+", _) => {
                let other = self.as_text(first)?;
                Value::Text(self.joined(&[text, other], if call.name == "+" { " " } else { "" })?)
            }
            ("format", _) => {
                let mut parts = Vec::new();
                for (place, part) in text.split('%').enumerate() {
                    if let Some(&value) = place.checked_sub(1).and_then(|it| call.arguments.get(it))
                    {
                        parts.push(self.as_text(value)?);
                    }
                    parts.push(part);
                }
                Value::Text(self.joined(&parts, "")?)
            }
            // Files ask this to learn whether a plug-in is installed.
            ("asClass", Value::Symbol(_)) if text == "SuperDirt" || Ugen::find(text).is_some() => {
                Value::Class(text)
            }
            ("asClass", Value::Symbol(_)) => Value::Nil,
            ("envirGet", Value::Symbol(_)) => self.environment_variable(text)?,
            ("envirPut", Value::Symbol(_)) => {
                self.set_environment_variable(text, first).map(|()| first)?
            }
            ("size", Value::Text(_)) => Value::count(text.chars().count()),
            ("isEmpty", _) => Value::Bool(text.is_empty()),
            ("notEmpty", _) => Value::Bool(!text.is_empty()),
            ("<", _) => Value::Bool(text < call.text(first)?),
            (">", _) => Value::Bool(text > call.text(first)?),
            ("<=", _) => Value::Bool(text <= call.text(first)?),
            (">=", _) => Value::Bool(text >= call.text(first)?),
            ("beginsWith", _) => Value::Bool(text.starts_with(self.as_text(first)?)),
            ("endsWith", _) => Value::Bool(text.ends_with(self.as_text(first)?)),
            ("contains" | "includes", _) => Value::Bool(text.contains(self.as_text(first)?)),
            ("find", _) => text
                .find(call.text(first)?)
                .map_or(Value::Nil, Value::count),
            ("toLower", _) => self.text(&text.to_ascii_lowercase())?,
            ("toUpper", _) => self.text(&text.to_ascii_uppercase())?,
            ("stripWhiteSpace", _) => Value::Text(text.trim()),
            ("asInteger" | "asInt", _) => {
                Value::Int(text.trim().parse::<f64>().unwrap_or(0.0) as i32)
            }
            ("asFloat", _) => Value::Float(text.trim().parse().unwrap_or(0.0)),
            ("split", _) => {
                let between = self.as_text(first.or(Value::Char('/')))?;
                self.array(text.split(between).map(Value::Text))?
            }
            ("replace" | "tr", _) => {
                let (old, new) = (
                    self.as_text(first)?,
                    self.as_text(call.at(1).or(Value::Text("")))?,
                );
                Value::Text(self.joined(&Vec::from_iter(text.split(old)), new)?)
            }
            (
                "at" | "first" | "last" | "do" | "copySeries" | "copyRange" | "copyToEnd" | "keep"
                | "drop" | "reverse",
                Value::Text(_),
            ) => {
                let characters = self.array(text.chars().map(Value::Char))?;
                match self.send(characters, call)? {
                    part @ Value::Array(_) => self.ask(part, "join", &[])?,
                    character => character,
                }
            }
            _ => return self.path_method(this, text, call),
        }))
    }

    pub(super) fn joined(&mut self, parts: &[&str], between: &str) -> Result<&'a str> {
        check_size(parts.iter().map(|part| part.len() + between.len()).sum())?;
        self.keep_text(&parts.join(between))
    }

    /// `asString`.
    pub(crate) fn as_text(&mut self, value: Value<'a>) -> Result<&'a str> {
        let text = match value {
            Value::Text(text) | Value::Symbol(text) | Value::Path(text) | Value::Class(text) => {
                return Ok(text);
            }
            Value::Bool(truth) => truth.to_string(),
            Value::Char(character) => character.to_string(),
            Value::Int(number) => number.to_string(),
            Value::Float(number) => {
                let rounded = format!("{number:.*e}", DIGITS - 1).parse();
                format!("{:?}", rounded.unwrap_or(number))
            }
            Value::Array(_) => {
                let items = self.ask(value, "join", &[Value::Text(", ")])?;
                format!("[ {} ]", self.as_text(items)?)
            }
            Value::Inert(_) | Value::Signal(_) | Value::Optional(_) if self.event.is_some() => {
                return Ok("?");
            }
            _ => value.description(),
        };
        self.keep_text(&text)
    }
}
