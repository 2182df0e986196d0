//! Making controls of any name. Tidal's own are in `control_forms`.

use tidal_lang_core::eval::control::blob;
use tidal_lang_core::eval::convert::Callback;
use tidal_lang_core::eval::number::from_integer;
use tidal_lang_core::eval::{Thunk, take};
use tidal_pattern::{
    ArcStr, ControlKind, ControlMap, ControlName, ControlPattern, ControlValue, Note, Operator,
    Pattern, Result, Time, drum, drum_number, midinote,
};

use crate::row::Body::Haskell;

fn field(kind: ControlKind, name: &str, text: &str) -> Result<ControlMap> {
    let name = ControlName::new(name)?;
    Ok(kind
        .read(text)
        .map(|value| (name.key(), value))
        .into_iter()
        .collect())
}

fn group(readers: Vec<Callback<ArcStr, ControlMap>>, names: &Pattern<ArcStr>) -> ControlPattern {
    if readers.is_empty() {
        return Pattern::silence();
    }
    names.try_map(move |name| {
        let mut controls = ControlMap::new();
        let pieces = name.split(':').filter(|piece| !piece.is_empty());
        for (piece, read) in pieces.zip(&readers) {
            controls.combine(Operator::KeepLeft, &read(piece.into())?)?;
        }
        Ok(controls)
    })
}

library! {
    /// Makes a control of decimal numbers with this name.
    "pF" :: "String -> Pattern Double -> ControlPattern",
    r#"d1 $ s "arpy*2" # pF "speed" "1 2""#,
    native!(|name: ArcStr, values: Pattern<f64>| values.control(ControlName::new(&name)?.key()));

    /// Makes a control of whole numbers with this name.
    "pI" :: "String -> Pattern Int -> ControlPattern",
    r#"d1 $ s "arpy*2" # pI "cut" 1"#,
    native!(|name: ArcStr, values: Pattern<i64>| values.control(ControlName::new(&name)?.key()));

    /// Makes a control of words with this name.
    "pS" :: "String -> Pattern String -> ControlPattern",
    r#"d1 $ s "arpy*2" # pS "vowel" "a o""#,
    native!(|name: ArcStr, values: Pattern<ArcStr>| values.control(ControlName::new(&name)?.key()));

    /// Makes a control of notes with this name.
    "pN" :: "String -> Pattern Note -> ControlPattern",
    r#"d1 $ s "arpy*2" # pN "note" "c e""#,
    native!(|name: ArcStr, values: Pattern<Note>| values.control(ControlName::new(&name)?.key()));

    /// Makes a control of booleans with this name.
    "pB" :: "String -> Pattern Bool -> ControlPattern",
    r#"d1 $ s "arpy*2" # pB "flash" "t f""#,
    native!(|name: ArcStr, values: Pattern<bool>| values.control(ControlName::new(&name)?.key()));

    /// Makes a control of exact fractions with this name.
    "pR" :: "String -> Pattern Rational -> ControlPattern",
    r#"d1 $ s "arpy*2" # pR "legato" "1%3""#,
    native!(|name: ArcStr, values: Pattern<Time>| values.control(ControlName::new(&name)?.key()));

    /// Makes a control of lists of bytes with this name.
    "pX" :: "String -> Pattern [Word8] -> ControlPattern",
    r#"d1 $ s "bd sn" # pX "array" (pure [1, 2])"#,
    native!(|name: ArcStr, values: Pattern<Vec<i64>>| values.map(blob).control(ControlName::new(&name)?.key()));

    /// Sets `note` by MIDI note number, where middle C is 60.
    "midinote" :: "Pattern Note -> ControlPattern",
    r#"d1 $ midinote "60 64 67" # s "arpy""#,
    native!(|numbers: Pattern<Note>| midinote(&numbers));

    /// Sets `n` to the General MIDI note of each named drum.
    "drum" :: "Pattern String -> ControlPattern",
    r#"d1 $ drum "bd sn" # s "midi""#,
    native!(|names: Pattern<ArcStr>| drum(&names));

    /// The General MIDI note of a named drum, or 0.
    "drumN" :: "Num a => String -> a",
    r#"drumN "sn" == 38"#,
    native!(types; |name: ArcStr| from_integer(&types[0], &drum_number(&name).into())?);

    /// Makes a control whose words set several others, with colons between their values.
    "grp" :: "[String -> ValueMap] -> Pattern String -> ControlPattern",
    r#"d1 $ grp [mS "s", mF "speed"] "bd:2 sn:0.5""#,
    native!(|readers: Vec<Callback<ArcStr, ControlMap>>, names: Pattern<ArcStr>| group(readers, &names));

    /// A decimal number in a `grp`.
    "mF" :: "String -> String -> ValueMap",
    r#"d1 $ grp [mS "s", mF "speed"] "bd:0.5""#,
    native!(|name: ArcStr, text: ArcStr| field(ControlKind::Float, &name, &text)?);

    /// A whole number in a `grp`.
    "mI" :: "String -> String -> ValueMap",
    r#"d1 $ grp [mS "s", mI "cut"] "bd:1""#,
    native!(|name: ArcStr, text: ArcStr| field(ControlKind::Int, &name, &text)?);

    /// A word in a `grp`.
    "mS" :: "String -> String -> ValueMap",
    r#"d1 $ grp [mS "s", mS "vowel"] "bd:a""#,
    native!(|name: ArcStr, text: ArcStr| field(ControlKind::Text, &name, &text)?);

    /// Sets a control from its value for the sound before, which is kept under the second name.
    "pStateF" :: "String -> String -> (Maybe Double -> Double) -> ControlPattern",
    r#"d1 $ s "arpy*4" # pStateF "n" "steps" (maybe 0 (+ 2))"#,
    native!(|control: ArcStr, name: ArcStr, next: Callback<Option<f64>, f64>| Pattern::stateful(ControlName::new(&control)?.key(), name, next));

    /// Gives a control the next value of a list for each sound. The second name keeps the place.
    "pStateList" :: "String -> String -> [Value] -> ControlPattern",
    r#"d1 $ s "arpy*4" # pStateList "n" "tune" [VF 0, VF 3, VF 5]"#,
    native!(|control: ArcStr, name: ArcStr, values: Thunk| take::in_turn::<ControlValue>(ControlName::new(&control)?.key(), name, &values)?);

    /// `pStateList` for numbers.
    "pStateListF" :: "String -> String -> [Double] -> ControlPattern",
    r#"d1 $ s "arpy*4" # pStateListF "n" "tune" [0, 3, 5]"#,
    Haskell(r"\control name numbers -> pStateList control name [VF x | x <- numbers]");

    /// `pStateList` for words.
    "pStateListS" :: "String -> String -> [String] -> ControlPattern",
    r#"d1 $ s "arpy*4" # pStateListS "vowel" "mouth" ["a", "e", "o"]"#,
    Haskell(r"\control name texts -> pStateList control name [VS x | x <- texts]");
}
