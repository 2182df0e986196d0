//! A message on its way to a method, and the arguments that the method takes from it.

use tidal_graph::Signal;
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result};

use crate::limits::check_size;
use crate::value::Value;

/// What a method gives, or nothing if there is none of that name.
pub(crate) type Answer<'a> = Result<Option<Value<'a>>>;

#[derive(Clone)]
pub(crate) struct Call<'a> {
    pub(crate) name: &'a str,
    pub(crate) arguments: Vec<Value<'a>>,
    pub(crate) keywords: Vec<(&'a str, Value<'a>)>,
}

impl<'a> Call<'a> {
    pub(crate) fn new(name: &'a str, arguments: &[Value<'a>]) -> Self {
        Self {
            name,
            arguments: arguments.to_vec(),
            keywords: Vec::new(),
        }
    }

    /// The same, but with the first `count` arguments left out.
    pub(crate) fn without(&self, count: usize) -> Self {
        let mut call = self.clone();
        call.arguments.drain(..count.min(self.arguments.len()));
        call
    }

    /// The argument at `place`, or nil.
    pub(crate) fn at(&self, place: usize) -> Value<'a> {
        self.arguments.get(place).copied().unwrap_or(Value::Nil)
    }

    /// The argument of this name or at this place. As in sclang, one that no method asks for does no harm.
    pub(crate) fn given(&self, place: usize, name: &str) -> Option<Value<'a>> {
        self.keyword(name).or(self.arguments.get(place).copied())
    }

    pub(crate) fn keyword(&self, name: &str) -> Option<Value<'a>> {
        let mut keywords = self.keywords.iter();
        keywords.rfind(|(key, _)| *key == name).map(|it| it.1)
    }

    /// The arguments of a method with a `signature` such as `"lo=0 hi=1.0 warp=lin spec"`. A default is a
    /// number, a truth or a symbol, or else nil.
    pub(crate) fn bound(&self, signature: &'static str) -> impl Iterator<Item = Value<'a>> {
        let parameters = signature.split_whitespace().enumerate();
        parameters.map(|(place, parameter)| {
            let (name, default) = parameter.split_once('=').unwrap_or((parameter, ""));
            self.given(place, name).unwrap_or_else(|| {
                match (default, default.parse(), default.parse()) {
                    ("", ..) => Value::Nil,
                    ("true" | "false", ..) => Value::Bool(default == "true"),
                    (_, Ok(whole), _) => Value::Int(whole),
                    (_, _, Ok(number)) => Value::Float(number),
                    _ => Value::Symbol(default),
                }
            })
        })
    }

    /// The same, to be taken apart.
    pub(crate) fn bind<const N: usize>(&self, signature: &'static str) -> [Value<'a>; N] {
        let mut values = self.bound(signature);
        std::array::from_fn(|_| {
            values
                .next()
                .expect("a signature has a name for each value")
        })
    }

    /// The error for a value that this method cannot take.
    pub(crate) fn refuse(&self, wanted: &'static str, given: Value) -> Error {
        match given {
            Value::Inert(why) => why.clone(),
            Value::Optional(_) => Error::of(SclangError::DependsOnEvent),
            _ => Error::of(SclangError::WrongValue {
                taker: self.name.to_owned(),
                wanted,
                given: given.description(),
            }),
        }
    }

    pub(crate) fn number(&self, value: Value) -> Result<f64> {
        (value.number()).ok_or_else(|| self.refuse("a plain number", value))
    }

    pub(crate) fn whole(&self, value: Value) -> Result<i64> {
        Ok((self.number(value)? as i32).into())
    }

    /// A number of items, which an array can have.
    pub(crate) fn size(&self, value: Value) -> Result<usize> {
        check_size(self.number(value)? as usize)
    }

    pub(crate) fn signal(&self, value: Value) -> Result<Signal> {
        (value.signal()).ok_or_else(|| self.refuse("a number or a signal", value))
    }

    pub(crate) fn text(&self, value: Value<'a>) -> Result<&'a str> {
        (value.text()).ok_or_else(|| self.refuse("a text or a symbol", value))
    }

    pub(crate) fn truth(&self, value: Value) -> Result<bool> {
        match value {
            Value::Bool(truth) => Ok(truth),
            _ => Err(self.refuse("true or false", value)),
        }
    }
}
