//! The lists of the `…Take` controls, which may be endless.

use parking_lot::Mutex;
use tidal_pattern::{ArcStr, ControlPattern, ControlValue, Key, Pattern, Result, budget};

use super::convert::FromValue;
use super::{Thunk, list};

/// A longer list is worked out only as it is played.
const LONGEST_ROUND: usize = 256;

/// Gives a control the next item of `values` for each sound, and keeps the place under `name`.
pub fn in_turn<T: FromValue + Into<ControlValue>>(
    key: Key,
    name: ArcStr,
    values: &Thunk,
) -> Result<ControlPattern> {
    let first = list::items(values.clone()).take(LONGEST_ROUND + 1);
    if first.collect::<Result<Vec<_>>>()?.len() <= LONGEST_ROUND {
        let values = Vec::<T>::from_thunk(values)?.into_iter().map(T::into);
        return Ok(Pattern::take_turns(key, name, values.collect()));
    }
    // The last index that was asked for and the list from there, so that it is walked only once.
    let (values, place) = (values.clone(), Mutex::new((0, values.clone())));
    let item = move |index: u64| {
        let (mut at, mut rest) = place.lock().clone();
        if at > index {
            (at, rest) = (0, values.clone());
        }
        while let Some((head, tail)) = list::split(rest.force()?)? {
            if at == index {
                return T::from_thunk(&head).map(|value| Some(value.into()));
            }
            (at, rest) = (at + 1, tail);
            *place.lock() = (at, rest.clone());
            budget::spend(1)?;
        }
        Ok(None)
    };
    Ok(Pattern::take_turns_lazily(key, name, item))
}
