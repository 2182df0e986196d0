//! The controls of one event, and Tidal's arithmetic on them.

use std::fmt;

use smallvec::SmallVec;

use super::{ControlName, ControlValue, Key};
use crate::error::{LimitError, ValueError};
use crate::{Error, Inputs, Result};

type NamedValue = (ControlName, ControlValue);

/// The most controls that [`ControlMap::combine`] gives one event. Each look-up goes through them.
const MAX_CONTROLS: usize = 4096;

/// Room made for entries when a map outgrows the one that it holds inline.
const USUAL_SIZE: usize = 8;

/// The controls of one event: a short list in the order of its keys.
///
/// ```
/// use tidal_pattern::{ControlMap, Key, Operator};
///
/// let mut controls = ControlMap::single(Key::SPEED, 2.0);
/// controls.combine(Operator::Multiply, &ControlMap::single(Key::SPEED, 1.5))?;
/// assert_eq!(controls.number(Key::SPEED), Some(3.0));
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
#[derive(Default, PartialEq)]
pub struct ControlMap(SmallVec<[NamedValue; 1]>);

/// How two maps combine. Each gives a map with the controls of both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `|<|`: the left value wins.
    KeepLeft,
    /// `|>|` and `#`: the right value wins.
    KeepRight,
    /// `|+|`.
    Add,
    /// `|-|`: adds the negation, so a control that is only on the right comes out negated.
    Subtract,
    /// `|*|`.
    Multiply,
    /// `|/|`: multiplies by the reciprocal, and Tidal takes a whole number to be its own.
    Divide,
    /// `|%|`, with the sign of the right value.
    Modulo,
}

impl ControlMap {
    /// A map with no controls.
    pub const fn new() -> ControlMap {
        ControlMap(SmallVec::new_const())
    }

    /// A map with one control.
    #[inline]
    pub fn single(key: Key, value: impl Into<ControlValue>) -> ControlMap {
        ControlMap(SmallVec::from_buf([(key.into(), value.into())]))
    }

    /// How many controls there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The controls, in the order of their keys.
    #[inline]
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&ControlName, &ControlValue)> {
        self.0.iter().map(|(name, value)| (name, value))
    }

    /// Like [`entries`](Self::entries), with keys. Any name of the user's own is then kept for good,
    /// since its key may outlive the map.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Key, &ControlValue)> {
        self.0.iter().map(|(name, value)| (name.kept_key(), value))
    }

    /// The value of a control.
    #[inline]
    pub fn get(&self, key: Key) -> Option<&ControlValue> {
        self.position(key).ok().map(|index| &self.0[index].1)
    }

    /// The value of a control, if it is any kind of number.
    #[inline]
    pub fn number(&self, key: Key) -> Option<f64> {
        self.get(key)?.as_f64()
    }

    /// Sets a control.
    #[inline]
    pub fn insert(&mut self, key: Key, value: impl Into<ControlValue>) {
        match self.position(key) {
            Ok(index) => self.0[index].1 = value.into(),
            Err(index) => self.insert_at(index, (key.into(), value.into())),
        }
    }

    /// Takes a control out.
    pub fn remove(&mut self, key: Key) -> Option<ControlValue> {
        self.position(key).ok().map(|index| self.0.remove(index).1)
    }

    /// Whether every control of `other` is here with the same value.
    pub fn includes(&self, other: &ControlMap) -> bool {
        other
            .entries()
            .all(|(name, value)| self.get(name.key()) == Some(value))
    }

    /// Combines `other` into this map, as its right-hand side.
    ///
    /// # Errors
    /// For a remainder by zero, or more than 4,096 controls.
    pub fn combine(&mut self, operator: Operator, other: &ControlMap) -> Result {
        for (name, right) in &other.0 {
            self.combine_one(operator, name.key(), right)?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn combine_one(
        &mut self,
        operator: Operator,
        key: Key,
        right: &ControlValue,
    ) -> Result {
        let right = match operator {
            Operator::Subtract => right.map_number(|x| -x, i64::wrapping_neg),
            Operator::Divide => right.map_number(f64::recip, |n| n),
            _ => right.clone(),
        };
        match self.position(key) {
            Ok(index) => operator.apply(&mut self.0[index].1, right)?,
            Err(_) if self.len() >= MAX_CONTROLS => return Err(too_many_controls()),
            Err(index) => self.insert_at(index, (key.into(), right)),
        }
        Ok(())
    }

    /// The map with `float` applied to its floats and notes, and `int` to its whole numbers: the
    /// way `negate`, `abs`, `signum` and `recip` work on controls.
    pub fn map_numbers(&self, float: fn(f64) -> f64, int: fn(i64) -> i64) -> ControlMap {
        ControlMap(
            self.entries()
                .map(|(name, value)| (name.clone(), value.map_number(float, int)))
                .collect(),
        )
    }

    /// Decides every [stateful](ControlValue::State) value, in the order of their names. Call it
    /// once for each onset, in the order in which they are played.
    ///
    /// # Errors
    /// The first error of a stateful value.
    pub fn resolve_state(&mut self, state: &mut Inputs) -> Result {
        let mut pending: Vec<&mut NamedValue> = self
            .0
            .iter_mut()
            .filter(|(_, value)| matches!(value, ControlValue::State(_)))
            .collect();
        pending.sort_by(|(a, _), (b, _)| a.with_text(|a| b.with_text(|b| a.cmp(b))));
        for (_, value) in pending {
            if let ControlValue::State(later) = value {
                *value = later.next(state)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn position(&self, key: Key) -> Result<usize, usize> {
        match self.0.iter().position(|entry| entry.0.key() >= key) {
            Some(index) if self.0[index].0.key() == key => Ok(index),
            later => Err(later.unwrap_or(self.0.len())),
        }
    }

    #[inline]
    fn insert_at(&mut self, index: usize, entry: NamedValue) {
        if self.0.len() == 1 && !self.0.spilled() {
            self.0.grow(USUAL_SIZE);
        }
        // New keys mostly belong at or near the end, where this beats a call to move memory.
        self.0.push(entry);
        let entries = self.0.as_mut_slice();
        for later in (index + 1..entries.len()).rev() {
            entries.swap(later - 1, later);
        }
    }
}

impl Operator {
    /// For `Subtract` and `Divide`, `right` has already been inverted.
    fn apply(self, left: &mut ControlValue, right: ControlValue) -> Result {
        *left = match self {
            Operator::KeepLeft => return Ok(()),
            Operator::KeepRight => right,
            Operator::Add | Operator::Subtract => {
                left.zip_number(&right, |a, b| a + b, |a, b| Ok(a.wrapping_add(b)))?
            }
            Operator::Multiply | Operator::Divide => {
                left.zip_number(&right, |a, b| a * b, |a, b| Ok(a.wrapping_mul(b)))?
            }
            Operator::Modulo if right.as_f64() == Some(0.0) => return Err(remainder_by_zero()),
            Operator::Modulo => left.zip_number(&right, float_modulo, int_modulo)?,
        };
        Ok(())
    }
}

fn float_modulo(a: f64, b: f64) -> f64 {
    // Haskell floors the exact quotient; `%` is exact too, where `a / b` may round up to a whole.
    let rest = a % b;
    let rest = if rest != 0.0 && (rest < 0.0) != (b < 0.0) {
        rest + b
    } else {
        rest
    };
    a - ((a - rest) / b).round() * b
}

fn int_modulo(a: i64, b: i64) -> Result<i64> {
    match b {
        0 => Err(remainder_by_zero()),
        -1 => Ok(0),
        _ => Ok(num_integer::mod_floor(a, b)),
    }
}

#[cold]
fn too_many_controls() -> Error {
    Error::of(LimitError::TooManyControls {
        limit: MAX_CONTROLS,
    })
}

fn remainder_by_zero() -> Error {
    Error::of(ValueError::RemainderByZero)
}

impl Clone for ControlMap {
    #[inline]
    fn clone(&self) -> ControlMap {
        match self.0.as_slice() {
            [] => ControlMap::new(),
            [only] => ControlMap(SmallVec::from_buf([only.clone()])),
            entries => {
                // A copy is usually about to gain a control.
                let mut copy = Vec::with_capacity(USUAL_SIZE.max(entries.len() + 2));
                copy.extend_from_slice(entries);
                ControlMap(SmallVec::from_vec(copy))
            }
        }
    }
}

/// Of two values for one key, the later wins.
impl<V: Into<ControlValue>> FromIterator<(Key, V)> for ControlMap {
    fn from_iter<I: IntoIterator<Item = (Key, V)>>(entries: I) -> ControlMap {
        let mut map = ControlMap::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl fmt::Debug for ControlMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries()).finish()
    }
}
