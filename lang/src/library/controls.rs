//! Controls. Tidal's own are derived from the table in `tidal_pattern`.

use tidal_pattern::{
    ArcStr, Control, ControlPattern, ControlValue, Key, Kind, Note, Pattern, Time, drum, grp,
    midinote,
};

use crate::eval::convert::{FromValue, IntoValue, Item};
use crate::eval::function::Native;

pub(super) fn names() -> impl Iterator<Item = String> {
    Control::all()
        .iter()
        .flat_map(|control| [&control.name].into_iter().chain(control.aliases))
        .map(|&name| name.to_owned())
}

/// The signature and the implementation of the control function called `name`.
pub(super) fn derive(name: &str) -> Option<(&'static str, Native)> {
    let Control { key, kind, .. } = *Control::find(name)?;
    Some(match kind {
        Kind::Float => ("Pattern Double -> ControlPattern", setter::<f64>(key)),
        Kind::Note => ("Pattern Note -> ControlPattern", setter::<Note>(key)),
        Kind::Int => ("Pattern Int -> ControlPattern", setter::<i64>(key)),
        Kind::Text => ("Pattern String -> ControlPattern", setter::<ArcStr>(key)),
        Kind::Blob => (
            "Pattern [Word8] -> ControlPattern",
            function(move |bytes| blobs(bytes).control(key)),
        ),
        Kind::Group(fields) => (
            "Pattern String -> ControlPattern",
            function(move |names| grp(fields, names)),
        ),
    })
}

fn setter<T: Item + Into<ControlValue>>(key: Key) -> Native {
    function(move |values: &Pattern<T>| values.control(key))
}

fn function<T: Item>(
    make: impl Fn(&Pattern<T>) -> ControlPattern + Send + Sync + 'static,
) -> Native {
    Native::new(1, move |call| {
        Ok(make(&Pattern::from_thunk(&call.arguments[0])?).into_value())
    })
}

/// As in Haskell, a byte is the low eight bits of a number.
fn blobs(lists: &Pattern<Vec<i64>>) -> Pattern<ControlValue> {
    lists.map(|numbers| {
        ControlValue::Blob(
            numbers
                .iter()
                .map(|&number| number as u8)
                .collect::<Vec<_>>()
                .into(),
        )
    })
}

library! {
    /// Makes a control of decimal numbers with this name.
    "pF" :: "String -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*2" # pF "speed" "1 2""#,
    native!(|name: ArcStr, values: Pattern<f64>| values.control(Key::intern(&name)?));

    /// Makes a control of whole numbers with this name.
    "pI" :: "String -> Pattern Int -> ControlPattern",
    r#"d1 $ s "arpy*2" # pI "cut" 1"#,
    native!(|name: ArcStr, values: Pattern<i64>| values.control(Key::intern(&name)?));

    /// Makes a control of words with this name.
    "pS" :: "String -> Pattern String -> ControlPattern",
    r#"d1 $ s "arpy*2" # pS "vowel" "a o""#,
    native!(|name: ArcStr, values: Pattern<ArcStr>| values.control(Key::intern(&name)?));

    /// Makes a control of notes with this name.
    "pN" :: "String -> Pattern Note -> ControlPattern",
    r#"d1 $ s "arpy*2" # pN "note" "c e""#,
    native!(|name: ArcStr, values: Pattern<Note>| values.control(Key::intern(&name)?));

    /// Makes a control of booleans with this name.
    "pB" :: "String -> Pattern Bool -> ControlPattern",
    r#"d1 $ s "arpy*2" # pB "flash" "t f""#,
    native!(|name: ArcStr, values: Pattern<bool>| values.control(Key::intern(&name)?));

    /// Makes a control of exact fractions with this name.
    "pR" :: "String -> Pattern Rational -> ControlPattern",
    r#"d1 $ s "arpy*2" # pR "legato" "1%3""#,
    native!(|name: ArcStr, values: Pattern<Time>| values.control(Key::intern(&name)?));

    /// Makes a control of lists of bytes with this name.
    "pX" :: "String -> Pattern [Word8] -> ControlPattern",
    r#"d1 $ s "bd sn" # pX "array" (pure [1, 2])"#,
    native!(|name: ArcStr, values: Pattern<Vec<i64>>| blobs(&values).control(Key::intern(&name)?));

    /// Sets `note` by MIDI note number, where middle C is 60.
    "midinote" :: "Pattern Note -> ControlPattern",
    r#"d1 $ midinote "60 64 67" # s "arpy""#,
    native!(|numbers: Pattern<Note>| midinote(&numbers));

    /// Sets `n` to the General MIDI note of each named drum.
    "drum" :: "Pattern String -> ControlPattern",
    r#"d1 $ drum "bd sn" # s "midi""#,
    native!(|names: Pattern<ArcStr>| drum(&names));
}
