//! Names that only the library's own code and the dialects can use.

use std::sync::Arc as Shared;

use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::definition::Definition;
use tidal_lang_core::eval::number::{exact, from_integer};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::scope::{Library, Scope};
use tidal_pattern::{ArcStr, Pattern, Result, Time, budget, scan};

use super::{Builtins, implementation, remembered};
use crate::row::Body::Haskell;

/// The nearest whole number, or 0 for a negative one. So many items are in `[1 .. count]`.
fn whole(count: &Value) -> Result<u64> {
    let nearest = (exact(count)? + Time::new(1, 2)).floor().max(Time::ZERO);
    Ok(nearest.to_i64().map_or(u64::MAX, i64::unsigned_abs))
}

library! {
    /// Its second argument, which lays out so many items. It fails at once if that is too many.
    "sized_" :: "Num a => a -> b -> b", "sized_ 2 True",
    native!(|count: Value, result: Thunk| {
        budget::allow_items(whole(&count)?)?;
        result.value()?
    });

    /// `_scan` of 2 or more, which lays out nothing.
    "scan_" :: "Num a => a -> Pattern a", r#"d1 $ n (scan_ 4) # s "arpy""#,
    native!(types; |count: Value| {
        let (count, item) = (budget::allow_items(whole(&count)?)?, types[0].clone());
        scan(count as i64).try_map(move |index| from_integer(&item, &index.into()))
            .with_steps(None)
            .with_pure_value(None)
    });

    /// The same events, with another pure value.
    "setPureValue_" :: "Maybe a -> Pattern a -> Pattern a", "pureValue (setPureValue_ (Just 1) 2) == Just 1",
    native!(|value: Option<Value>, pattern: Pattern<Value>| pattern.with_pure_value(value));

    /// Pairs of values, with the structure of both, which have a pure value if both have one.
    "paired_" :: "Pattern a -> Pattern b -> Pattern (a, b)", "pureValue (paired_ 1 2) == Just (1, 2)",
    Haskell(r"\a b -> setPureValue_ (liftA2 (,) (pureValue a) (pureValue b)) (liftA2 (,) a b)");

    /// For a device and a channel of Tidal 0.x, the name of a stream and what makes its events MIDI's.
    "midiTarget_" :: "String -> Int -> IO (ID, ControlPattern -> ControlPattern)", r#"midiTarget_ "synth" 1"#,
    native!(|device: ArcStr, channel: i64| super::older::midi::target(device, channel)?);

    /// Whether `[1 .. n]` has fewer than two items.
    "isFew_" :: "Num a => a -> Bool", "isFew_ 1",
    native!(|count: Value| whole(&count)? < 2);
}

pub(crate) fn find(name: &str) -> Option<Shared<Definition>> {
    let row = ROWS.iter().find(|row| row.names.contains(&name))?;
    remembered(&format!("private {name}"), || {
        Some((row.signature, implementation(&row.body)))
    })
}

/// What the library's own code sees.
pub(super) struct OwnScope;

impl Scope for OwnScope {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        Ok(find(name).or_else(|| super::find(name)))
    }

    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    fn library(&self) -> &'static dyn Library {
        &Builtins
    }
}
