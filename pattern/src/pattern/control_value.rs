//! The value of one control. It is declared here, beside the pattern type, because a query reads
//! control inputs and an input can hold a pattern.

use std::fmt;
use std::sync::Arc as Shared;

use arcstr::ArcStr;

use crate::error::LimitError;
use crate::{Error, Inputs, Pattern, Result, Time, budget};

/// A pitch in semitones from middle C, which mini-notation calls `c5`.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Note(pub f64);

/// The value of a control or a control input. Two machine words.
#[derive(Clone, Debug)]
pub enum ControlValue {
    /// A number.
    Float(f64),
    /// A pitch in semitones.
    Note(f64),
    /// A whole number.
    Int(i64),
    /// A name, such as a sound's.
    Text(ArcStr),
    /// On or off.
    Bool(bool),
    /// An exact fraction.
    Rational(Shared<Time>),
    /// Raw bytes.
    Blob(Shared<Vec<u8>>),
    /// Several values.
    List(Shared<Vec<ControlValue>>),
    /// A control input that changes with time, as `setF` makes.
    Pattern(Pattern<ControlValue>),
    /// A value that is only decided when its event is played, as by `nCount`.
    State(Stateful),
}

type Update = dyn Fn(&mut Inputs) -> Result<ControlValue> + Send + Sync;

/// A function that takes a value from the running state, and moves that state on.
#[derive(Clone)]
pub struct Stateful {
    update: Shared<(Box<Update>, u32)>,
}

impl Stateful {
    /// How many sums one value may go through; each adds a call to the stack.
    const MAX_LAYERS: u32 = 256;

    /// Wraps the function.
    pub fn new(
        update: impl Fn(&mut Inputs) -> Result<ControlValue> + Send + Sync + 'static,
    ) -> Stateful {
        Stateful {
            update: Shared::new((Box::new(update), 0)),
        }
    }

    /// The next value.
    ///
    /// # Errors
    /// The function's own.
    pub fn next(&self, state: &mut Inputs) -> Result<ControlValue> {
        budget::or_default(|| (self.update.0)(state))
    }

    fn then(
        &self,
        f: impl Fn(ControlValue) -> Result<ControlValue> + Send + Sync + 'static,
    ) -> ControlValue {
        let (inner, layers) = (self.clone(), self.update.1 + 1);
        let update: Box<Update> = if layers <= Stateful::MAX_LAYERS {
            Box::new(move |state| f(inner.next(state)?))
        } else {
            Box::new(|_| Err(Error::of(LimitError::TooManySums)))
        };
        ControlValue::State(Stateful {
            update: Shared::new((update, layers)),
        })
    }
}

impl fmt::Debug for Stateful {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Stateful")
    }
}

impl ControlValue {
    /// Any kind of number as a float, notes included.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            ControlValue::Float(x) | ControlValue::Note(x) => Some(*x),
            ControlValue::Int(n) => Some(*n as f64),
            ControlValue::Rational(time) => Some(time.to_f64()),
            _ => None,
        }
    }

    /// Any kind of number, rounded down to a whole one.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            ControlValue::Int(n) => Some(*n),
            ControlValue::Rational(time) => time.floor().to_i64(),
            other => other.as_f64().map(|x| x.floor() as i64),
        }
    }

    /// Any kind of finite number, exactly.
    pub fn as_time(&self) -> Option<Time> {
        match self {
            ControlValue::Int(n) => Some((*n).into()),
            ControlValue::Rational(time) => Some((**time).clone()),
            other => Time::from_f64(other.as_f64()?),
        }
    }

    /// The text, if this is text.
    #[inline]
    pub fn as_text(&self) -> Option<&ArcStr> {
        if let ControlValue::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// The boolean, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let ControlValue::Bool(on) = self {
            Some(*on)
        } else {
            None
        }
    }

    /// Applies whichever function suits this kind of number. Other kinds stay as they are.
    pub(crate) fn map_number(&self, float: fn(f64) -> f64, int: fn(i64) -> i64) -> ControlValue {
        match self {
            ControlValue::Float(x) => ControlValue::Float(float(*x)),
            ControlValue::Note(x) => ControlValue::Note(float(*x)),
            ControlValue::Int(n) => ControlValue::Int(int(*n)),
            ControlValue::State(later) => later.then(move |value| Ok(value.map_number(float, int))),
            other => other.clone(),
        }
    }

    /// Combines two numbers. As in Tidal, kinds that do not mix (a note and a whole number among
    /// them) give the left one.
    pub(crate) fn zip_number(
        &self,
        other: &ControlValue,
        float: fn(f64, f64) -> f64,
        int: fn(i64, i64) -> Result<i64>,
    ) -> Result<ControlValue> {
        use ControlValue::{Float, Int, Note, State};
        Ok(match (self, other) {
            (Float(a), Float(b)) => Float(float(*a, *b)),
            (Note(a), Note(b) | Float(b)) | (Float(a), Note(b)) => Note(float(*a, *b)),
            (Int(a), Int(b)) => Int(int(*a, *b)?),
            (Int(a), Float(b)) => Float(float(*a as f64, *b)),
            (Float(a), Int(b)) => Float(float(*a, *b as f64)),
            (State(later), b) => {
                let b = b.clone();
                later.then(move |a| a.zip_number(&b, float, int))
            }
            (a, State(later)) => {
                let a = a.clone();
                later.then(move |b| a.zip_number(&b, float, int))
            }
            (a, _) => a.clone(),
        })
    }
}

/// Tidal's equality: numbers compare across kinds, except that a note only equals a note. Lists,
/// patterns and stateful values equal nothing.
impl PartialEq for ControlValue {
    fn eq(&self, other: &ControlValue) -> bool {
        use ControlValue::{Blob, Bool, Float, Int, Note, Rational, Text};
        match (self, other) {
            (Float(a), Float(b)) | (Note(a), Note(b)) => a == b,
            (Int(a), Int(b)) => a == b,
            (Text(a), Text(b)) => a == b,
            (Bool(a), Bool(b)) => a == b,
            (Blob(a), Blob(b)) => a == b,
            (Float(a), Int(b)) | (Int(b), Float(a)) => *a == *b as f64,
            (Rational(a), b @ (Float(_) | Int(_) | Rational(_)))
            | (b @ (Float(_) | Int(_)), Rational(a)) => b.as_time().is_some_and(|b| **a == b),
            _ => false,
        }
    }
}

macro_rules! conversions {
    ($($type:ty => |$value:ident| $converted:expr;)*) => {$(
        impl From<$type> for ControlValue {
            #[inline]
            fn from($value: $type) -> ControlValue {
                $converted
            }
        }
    )*};
}

conversions! {
    f64 => |x| ControlValue::Float(x);
    Note => |note| ControlValue::Note(note.0);
    i64 => |n| ControlValue::Int(n);
    bool => |on| ControlValue::Bool(on);
    ArcStr => |text| ControlValue::Text(text);
    &str => |text| ControlValue::Text(text.into());
    Time => |time| ControlValue::Rational(Shared::new(time));
    Vec<u8> => |bytes| ControlValue::Blob(Shared::new(bytes));
}
