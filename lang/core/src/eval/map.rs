//! `Data.Map`. A map from text to control values is held as controls, and so is an empty map of any
//! type. Any other is a list of pairs in the order of their keys.

use tidal_pattern::{ArcStr, ControlMap, ControlName, ControlValue, Result, budget};

use super::compare::equal;
use super::control::{is_control, set_named};
use super::convert::{FromValue, IntoValue};
use super::record::MAP;
use super::value::{Value, internal_error};

/// A key and its value.
pub type Pair = (Value, Value);

/// The pairs of a map, in the order of their keys.
pub fn pairs(map: &Value) -> Result<Vec<Pair>> {
    let Value::Controls(controls) = map else {
        return Vec::from_thunk(map.fields().first().ok_or_else(internal_error)?);
    };
    budget::spend(controls.len() as u64)?;
    let mut named: Vec<_> = controls
        .entries()
        .map(|(name, value)| (name.with_text(|text| ArcStr::from(text)), value))
        .collect();
    named.sort_by(|(a, _), (b, _)| a.cmp(b));
    Ok(named
        .into_iter()
        .map(|(name, value)| (Value::Text(name), value.clone().into_value()))
        .collect())
}

/// The map of these pairs, whose keys must be in order and all different.
pub fn of_pairs(pairs: Vec<Pair>) -> Result<Value> {
    let mut controls = ControlMap::new();
    for (key, value) in &pairs {
        let name = is_control(value).then(|| ArcStr::from_value(key.clone()));
        let Some(Ok(name)) = name else {
            return Ok(MAP.make([pairs.into_value()]));
        };
        set_named(
            &mut controls,
            &name,
            ControlValue::from_value(value.clone())?,
        )?;
    }
    Ok(Value::Controls(controls))
}

/// The value that a map has for a key.
pub fn lookup(wanted: Value, map: &Value) -> Result<Option<Value>> {
    if let Value::Controls(controls) = map
        && !controls.is_empty()
    {
        let found = ControlName::find(&ArcStr::from_value(wanted)?)
            .and_then(|name| controls.get(name.key()));
        return Ok(found.cloned().map(ControlValue::into_value));
    }
    for (key, value) in pairs(map)? {
        if equal(&key, &wanted)? {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

/// Whether a value is a map, in either of its two forms.
pub fn is_map(value: &Value) -> bool {
    matches!(value, Value::Controls(_)) || value.is_made_by(&MAP)
}

/// Applies `function` to every value.
pub fn map(function: &Value, map: &Value) -> Result<Value> {
    let changed = pairs(map)?
        .into_iter()
        .map(|(key, value)| Ok((key, function.apply([value.into()])?)));
    of_pairs(changed.collect::<Result<_>>()?)
}
