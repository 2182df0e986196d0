//! The methods that every value has.

use tidal_graph::Pace;
use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Handle, Value};

/// They would play, draw, post, write, run or send something. Each gives its receiver.
#[rustfmt::skip]
pub(super) const DO_NOTHING: &[&str] = &[
    "play", "stop", "free", "release", "run", "reset", "set", "clear", "close", "trace", "query", "update",
    "plot", "plot2", "scope", "freqscope", "gui", "inspect", "browse", "test", "dump", "poll", "dpoll",
    "post", "postln", "postf", "postcs", "postc", "postcln", "warn", "error", "inform", "debug", "speak",
    "reportError", "write", "mkdir", "setenv", "openOS", "openDocument", "unixCmd", "systemCmd",
    "runInTerminal", "include", "exit", "checkBadValues", "spec_", "inEnvir",
    "freeze", "asUGenInput", "asControlInput",
];

impl<'a> Machine<'a> {
    pub(super) fn object_method(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let first = call.at(0);
        let is_a = |class: &str| Value::Bool(this.classes().contains(&class));
        Ok(Some(match (call.name, this) {
            ("value" | "valueEnvir" | "next" | "dereference", _) => self.apply(this, call)?,
            ("valueArray", _) => {
                let mut call = call.clone();
                let last = call.arguments.pop().unwrap_or(Value::Nil);
                call.arguments.extend(self.items(last)?);
                self.apply(this, &call)?
            }
            ("perform" | "tryPerform", _) => {
                let call = Call {
                    name: call.text(first)?,
                    ..call.without(1)
                };
                self.deeper(|it| it.send(this, &call))?
            }
            ("==", _) => self.equality(this, first)?,
            ("!=", _) => {
                let is_equal = self.equality(this, first)?;
                self.ask(is_equal, "not", &[])?
            }
            ("===", _) => Value::Bool(this.is(first)),
            ("!==", _) => Value::Bool(!this.is(first)),
            ("->", _) => Value::Association(self.boxed(this)?, self.boxed(first)?),
            ("key", Value::Association(&key, _)) => key,
            ("asRef" | "reference", _) => Value::Ref(self.boxed(this)?),
            ("!" | "dup", _) => {
                let [count] = call.bind("n=2");
                self.fill(count, this, call)?
            }
            ("copy" | "shallowCopy", _) => self.copy(this)?,
            ("deepCopy", Value::Array(_)) => self.each_asked(this, call)?,
            ("deepCopy", _) => self.copy(this)?,
            ("asArray" | "asList" | "asCollection", _) => {
                let items = self.items(this)?;
                self.array(items)?
            }
            ("bubble", _) | ("add", Value::Nil) => {
                self.array([if this.is_nil() { first } else { this }])?
            }
            ("++" | "addAll", Value::Nil) => first,
            ("collect" | "select" | "reject" | "detect", Value::Nil) => this,
            ("unbubble" | "flat" | "sum" | "mean" | "source", _) => this,
            ("as", _) => self.ask(first, "newFrom", &[this])?,
            ("asString" | "asCompileString" | "cs", _) => Value::Text(self.as_text(this)?),
            ("asSymbol", _) => Value::Symbol(self.as_text(this)?),
            ("++", Value::Char(_) | Value::Int(_) | Value::Float(_)) => {
                let text = Value::Text(self.as_text(this)?);
                self.ask(text, "++", &[first])?
            }
            ("ascii", Value::Char(character)) => Value::Int(character as i32),
            ("binaryValue" | "asInteger" | "asInt", Value::Bool(truth)) => Value::Int(truth.into()),
            ("name", Value::Class(name) | Value::Module(name)) => Value::Symbol(name),
            ("class", _) => Value::Class(this.classes()[0]),
            ("isKindOf" | "isMemberOf", _) => {
                Value::Bool(matches!(first, Value::Class(it) if this.classes().contains(&it)))
            }
            ("isNumber", _) => is_a("Number"),
            ("isInteger", _) => is_a("Integer"),
            ("isFloat", _) => is_a("Float"),
            ("isString", _) => is_a("String"),
            ("isFunction", _) => is_a("Function"),
            ("isUGen", _) => is_a("UGen"),
            ("isArray" | "isSequenceableCollection", _) => is_a("Array"),
            ("isCollection", _) => is_a("Collection"),
            ("size" | "rank", _) => Value::Int(0),
            ("index", Value::Handle(Handle::Bus(first, _))) => Value::Int(first),
            ("numChannels", Value::Handle(Handle::Bus(_, channels))) => Value::Int(channels),
            ("numChannels", Value::Signal(_) | Value::Int(_) | Value::Float(_)) => Value::Int(1),
            ("rate", Value::Signal(_) | Value::Int(_) | Value::Float(_) | Value::Array(_)) => {
                Value::Symbol(match self.fastest(this)? {
                    Pace::Initial => "scalar",
                    Pace::Control => "control",
                    Pace::Audio => "audio",
                    Pace::Demand => "demand",
                })
            }
            _ => return Ok(None),
        }))
    }

    /// An array of what each item of `array` answers.
    pub(super) fn each_asked(&mut self, array: Value<'a>, call: &Call<'a>) -> Result<Value<'a>> {
        let items = self.items(array)?;
        self.array_of(items, |it, item| it.deeper(|it| it.send(item, call)))
    }

    pub(crate) fn copy(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        match value {
            Value::Array(array) => self.array(array.borrow().clone()),
            Value::Dictionary(pairs) => self
                .dictionary(pairs.borrow().clone())
                .map(Value::Dictionary),
            Value::Envelope(envelope) => self.envelope(envelope.get()),
            _ => Ok(value),
        }
    }

    /// The rate of the fastest signal in `value`.
    pub(super) fn fastest(&mut self, value: Value<'a>) -> Result<Pace> {
        let paces = self.flat(value, usize::MAX)?.into_iter().map(Value::pace);
        Ok(paces.max().unwrap_or(Pace::Initial))
    }

    /// `==`. In a SynthDef it compares the units themselves, and not what they give.
    pub(super) fn equality(&mut self, a: Value<'a>, b: Value<'a>) -> Result<Value<'a>> {
        match self.equality_for_event(a, b)? {
            Some(answer) => Ok(answer),
            None => self.are_equal(a, b).map(Value::Bool),
        }
    }

    pub(super) fn are_equal(&mut self, a: Value<'a>, b: Value<'a>) -> Result<bool> {
        let (Value::Array(_), Value::Array(_)) = (a, b) else {
            return self
                .budget
                .spend(1 + a.text().map_or(0, str::len) / 64)
                .map(|()| a.is(b));
        };
        let (a, b) = (self.items(a)?, self.items(b)?);
        let mut are_equal = a.len() == b.len();
        for (a, b) in a.into_iter().zip(b) {
            are_equal = are_equal && self.deeper(|it| it.are_equal(a, b))?;
        }
        Ok(are_equal)
    }
}
