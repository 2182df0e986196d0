//! The library's data types, and the Rust types that they stand for.

use std::cmp::Ordering;

use tidal_pattern::{Arc, Context, ControlMap, Event, Inputs, Result, Span, State};

use super::control::{controls_as_inputs, inputs_as_controls};
use super::convert::{FromValue, IntoValue};
use super::value::{Constructor, Value};

macro_rules! constructors {
    ($($id:ident = $name:literal $rank:literal $fields:tt;)*) => {
        $(#[doc = concat!("The constructor `", $name, "`.")]
        pub static $id: Constructor = Constructor { name: $name, rank: $rank, fields: &$fields };)*
    };
}

pub(super) use constructors;

constructors! {
    NOTHING = "Nothing" 0 [];
    JUST = "Just" 1 [""];
    LEFT = "Left" 0 [""];
    RIGHT = "Right" 1 [""];
    LESS = "LT" 0 [];
    EQUAL = "EQ" 1 [];
    GREATER = "GT" 2 [];
    ARC = "Arc" 0 ["start", "stop"];
    CONTEXT = "Context" 0 ["contextPosition"];
    EVENT = "Event" 0 ["context", "whole", "part", "value"];
    STATE = "State" 0 ["arc", "controls"];
    MAP = "fromList" 0 [""];
    SET = "Set.fromList" 0 [""];
    DOWN = "Down" 0 [""];
    SUM = "Sum" 0 ["getSum"];
    PRODUCT = "Product" 0 ["getProduct"];
    ANY = "Any" 0 ["getAny"];
    ALL = "All" 0 ["getAll"];
    ENDO = "Endo" 0 ["appEndo"];
    CONTROLLER_SHAPE = "ControllerShape" 0 ["latency"];
    PICTURE = "Picture" 1 [""];
    RENDER = "Render" 0 [""];
    VS = "VS" 0 ["svalue"];
    VB = "VB" 1 ["bvalue"];
    VX = "VX" 2 ["xvalue"];
    VF = "VF" 3 ["fvalue"];
    VN = "VN" 3 ["nvalue"];
    VI = "VI" 3 ["ivalue"];
    VR = "VR" 3 ["rvalue"];
    VLIST = "VList" 4 ["lvalue"];
    VSTATE = "VState" 5 ["statevalue"];
    VPATTERN = "VPattern" 6 ["pvalue"];
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Result<Self> {
        value.fields().first().map(T::from_thunk).transpose()
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self) -> Value {
        self.map_or_else(|| NOTHING.make([]), |inner| JUST.make([inner.into_value()]))
    }
}

impl FromValue for Ordering {
    fn from_value(value: Value) -> Result<Self> {
        Ok(value.is_made_by(&GREATER).cmp(&value.is_made_by(&LESS)))
    }
}

impl IntoValue for Ordering {
    fn into_value(self) -> Value {
        match self {
            Self::Less => LESS.make([]),
            Self::Equal => EQUAL.make([]),
            Self::Greater => GREATER.make([]),
        }
    }
}

/// A pair of times converts too, as in `zoom (0, 0.5)`.
impl FromValue for Arc {
    fn from_value(value: Value) -> Result<Self> {
        FromValue::from_value(value).map(|(start, stop)| Self { start, stop })
    }
}

impl IntoValue for Arc {
    fn into_value(self) -> Value {
        ARC.make([self.start.into_value(), self.stop.into_value()])
    }
}

/// Tidal's positions are a column and a line; here they are a byte and the number of a source.
type Position = (i64, i64);

impl FromValue for Context {
    fn from_value(value: Value) -> Result<Self> {
        let mut context = Self::NONE;
        for positions in value.fields() {
            for ((start, source), (end, _)) in Vec::<(Position, Position)>::from_thunk(positions)? {
                context.merge(
                    &Span {
                        source: source as u32,
                        start: start as u32,
                        end: end as u32,
                    }
                    .into(),
                );
            }
        }
        Ok(context)
    }
}

impl IntoValue for Context {
    fn into_value(self) -> Value {
        let position = |span: &Span, byte: u32| -> Position { (byte.into(), span.source.into()) };
        let spans = self.spans();
        let positions = spans
            .iter()
            .map(|span| (position(span, span.start), position(span, span.end)));
        CONTEXT.make([positions.collect::<Vec<_>>().into_value()])
    }
}

impl<T: FromValue> FromValue for Event<T> {
    fn from_value(value: Value) -> Result<Self> {
        FromValue::from_value(value).map(|(context, whole, part, value)| Self {
            whole,
            part,
            value,
            context,
        })
    }
}

impl<T: IntoValue> IntoValue for Event<T> {
    fn into_value(self) -> Value {
        EVENT.make([
            self.context.into_value(),
            self.whole.into_value(),
            self.part.into_value(),
            self.value.into_value(),
        ])
    }
}

/// Tidal's `State`: what a query asks for.
pub struct QueryState {
    /// The arc that is queried.
    pub arc: Arc,
    /// The control inputs.
    pub inputs: Inputs,
}

impl QueryState {
    /// The language's `State` for a query of `arc`.
    pub fn value(arc: &Arc, state: &State) -> Result<Value> {
        Ok(STATE.make([
            arc.clone().into_value(),
            inputs_as_controls(state.inputs())?.into_value(),
        ]))
    }
}

impl FromValue for QueryState {
    fn from_value(value: Value) -> Result<Self> {
        let (arc, controls): (Arc, ControlMap) = FromValue::from_value(value)?;
        Ok(Self {
            arc,
            inputs: controls_as_inputs(&controls),
        })
    }
}
