//! Tidal's `Value`: what one control holds, as a data type of the language.

use std::sync::Arc as Shared;

use tidal_pattern::error::LimitError;
use tidal_pattern::{
    ControlMap, ControlName, ControlValue, Error, Inputs, Operator, Pattern, Result, Stateful,
};

use super::convert::{Callback, FromValue, IntoValue};
use super::function::unary;
use super::list;
use super::record::{VB, VF, VI, VLIST, VN, VPATTERN, VR, VS, VSTATE, VX};
use super::value::{Value, internal_error};
use crate::limits::MAX_NESTING;

/// Whether one of the constructors of Tidal's `Value` made this.
pub(crate) fn is_control(value: &Value) -> bool {
    [
        &VF, &VN, &VI, &VS, &VB, &VR, &VX, &VLIST, &VPATTERN, &VSTATE,
    ]
    .iter()
    .any(|constructor| value.is_made_by(constructor))
}

/// A control value of raw bytes. As in Haskell, a byte is the low eight bits of a number.
pub fn blob(numbers: Vec<i64>) -> ControlValue {
    let bytes = numbers.into_iter().map(|number| number as u8);
    bytes.collect::<Vec<_>>().into()
}

/// Control inputs as the map that the language holds them in.
pub fn inputs_as_controls(inputs: &Inputs) -> Result<ControlMap> {
    let mut controls = ControlMap::new();
    for (name, value) in inputs {
        set_named(&mut controls, name, value.clone())?;
    }
    Ok(controls)
}

/// Sets the control with this name, within the limit on how many one map can have.
pub(crate) fn set_named(controls: &mut ControlMap, name: &str, value: ControlValue) -> Result {
    let one = ControlMap::single(ControlName::new(name)?.key(), value);
    controls.combine(Operator::KeepRight, &one)
}

/// The reverse of [`inputs_as_controls`].
pub fn controls_as_inputs(controls: &ControlMap) -> Inputs {
    controls
        .entries()
        .map(|(name, value)| (name.with_text(|text| text.into()), value.clone()))
        .collect()
}

fn read(value: &Value, depth: usize) -> Result<ControlValue> {
    let (Value::Data(constructor, _), [field]) = (value, value.fields()) else {
        return Err(internal_error());
    };
    if depth > MAX_NESTING {
        return Err(Error::of(LimitError::ControlValueTooDeep));
    }
    Ok(match (constructor.name, field.value()?) {
        ("VN", Value::Double(pitch)) => ControlValue::Note(pitch),
        (_, Value::Double(number)) => number.into(),
        (_, Value::Rational(ratio)) => ratio.into(),
        (_, Value::Bool(truth)) => truth.into(),
        (_, whole @ Value::Int(_)) => i64::from_value(whole)?.into(),
        (_, Value::Pattern(values)) => {
            ControlValue::Pattern(values.values().try_map(ControlValue::from_value))
        }
        (_, function @ Value::Function(_)) => {
            let update = Callback::<ControlMap, (ControlMap, ControlValue)>::from_value(function)?;
            ControlValue::State(Stateful::new(move |state| {
                let (after, value) = update(inputs_as_controls(state)?)?;
                *state = controls_as_inputs(&after);
                Ok(value)
            }))
        }
        ("VX", bytes) => blob(Vec::from_value(bytes)?),
        ("VList", items) => ControlValue::List(Shared::new(list::collect(items, |item| {
            read(item.force()?, depth + 1)
        })?)),
        (_, text) => ControlValue::Text(FromValue::from_value(text)?),
    })
}

impl FromValue for ControlValue {
    fn from_value(value: Value) -> Result<Self> {
        read(&value, 0)
    }
}

impl IntoValue for ControlValue {
    fn into_value(self) -> Value {
        let (constructor, field) = match self {
            Self::Float(number) => (&VF, number.into_value()),
            Self::Note(pitch) => (&VN, pitch.into_value()),
            Self::Int(whole) => (&VI, whole.into_value()),
            Self::Text(text) => (&VS, text.into_value()),
            Self::Bool(truth) => (&VB, truth.into_value()),
            Self::Rational(ratio) => (&VR, Value::Rational((*ratio).clone())),
            Self::Blob(bytes) => {
                let numbers = bytes.iter().map(|&byte| i64::from(byte));
                (&VX, numbers.collect::<Vec<_>>().into_value())
            }
            Self::List(items) => (&VLIST, items.to_vec().into_value()),
            Self::Pattern(values) => {
                let values: Pattern<Value> = values.map(Self::into_value);
                (&VPATTERN, values.into_value())
            }
            Self::State(later) => {
                let update = unary(move |before| {
                    let mut state = controls_as_inputs(&ControlMap::from_thunk(before)?);
                    let value = later.next(&mut state)?;
                    Ok((inputs_as_controls(&state)?, value).into_value())
                });
                (&VSTATE, update)
            }
        };
        constructor.make([field])
    }
}
