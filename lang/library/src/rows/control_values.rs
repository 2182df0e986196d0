//! Tidal's `Value`, and reading and testing the controls of events.

use tidal_lang_core::eval::convert::{FromValue, IntoValue, Maker};
use tidal_lang_core::eval::map;
use tidal_lang_core::eval::record::{VB, VF, VI, VLIST, VN, VPATTERN, VR, VS, VSTATE, VX};
use tidal_lang_core::eval::value::{self, Value};
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::error::ValueError;
use tidal_pattern::{
    ArcStr, ControlMap, ControlName, ControlPattern, ControlValue, Error, Note, Pattern, Result,
    Time,
};

use crate::row::Body::{Constructor, Haskell};

type Side = Maker<ControlPattern, Value>;

/// A test of what is wanted of a control against its value.
type Test = Box<dyn Fn(Value, &ControlValue) -> Result<bool> + Send + Sync>;

/// Tidal reads any number as a note, but a note as nothing else.
fn unless_note(value: &ControlValue) -> Option<&ControlValue> {
    (!matches!(value, ControlValue::Note(_))).then_some(value)
}

pub(super) fn float(value: &ControlValue) -> Option<f64> {
    unless_note(value)?.as_f64()
}

pub(super) fn whole(value: &ControlValue) -> Option<i64> {
    unless_note(value)?.as_i64()
}

pub(super) fn ratio(value: &ControlValue) -> Option<Time> {
    unless_note(value)?.as_time()
}

pub(super) fn note(value: &ControlValue) -> Option<Note> {
    value.as_f64().map(Note)
}

pub(super) fn truth(value: &ControlValue) -> Option<bool> {
    value.as_bool()
}

pub(super) fn text(value: &ControlValue) -> Option<ArcStr> {
    value.as_text().cloned()
}

fn to_value(ty: &Type, plain: Value) -> Result<Value> {
    let constructor = match ty.name() {
        Some(Named::Double) => &VF,
        Some(Named::Note) => &VN,
        Some(Named::Int) => &VI,
        Some(Named::Rational) => &VR,
        Some(Named::Bool) => &VB,
        Some(Named::List) => &VS,
        _ => return Err(Error::of(ValueError::NotAControlValue)),
    };
    Ok(constructor.make([plain]))
}

fn held_by(constructor: &value::Constructor, value: &Value) -> Result<Value> {
    match value.fields() {
        [held] if value.is_made_by(constructor) => held.value(),
        _ => Err(Error::of(ValueError::WrongConstructor {
            constructor: constructor.name,
        })),
    }
}

fn extract(
    name: &str,
    pattern: &ControlPattern,
    read: fn(&ControlValue) -> Option<Value>,
) -> Result<Pattern<Value>> {
    let name = ControlName::new(name)?;
    Ok(pattern.try_filter_map(move |controls| Ok(controls.get(name.key()).and_then(read))))
}

/// Whether the controls have every name of a map, each with a value that passes `test`.
fn all_pass(test: Test) -> impl Fn(&ControlMap, &Value) -> Result<bool> {
    move |controls, wanted| {
        for (name, wanted) in map::pairs(wanted)? {
            match ControlName::find(&ArcStr::from_value(name)?)
                .and_then(|name| controls.get(name.key()))
            {
                Some(own) if test(wanted, own)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

/// As in Tidal, both ends must be of the value's own kind, and a word must equal both.
fn in_range(range: Value, value: &ControlValue) -> Result<bool> {
    use ControlValue::{Float, Int, Note, Text};
    let (low, high) = <(ControlValue, ControlValue)>::from_value(range)?;
    Ok(match (&low, value, &high) {
        (Float(low), Float(x), Float(high)) | (Note(low), Note(x), Note(high)) => {
            low <= x && x <= high
        }
        (Int(low), Int(x), Int(high)) => low <= x && x <= high,
        (Text(low), Text(x), Text(high)) => low == x && x == high,
        _ => false,
    })
}

library! {
    /// A decimal number as the value of a control.
    "VF" :: "Double -> Value",
    "getF (VF 0.5) == Just 0.5",
    Constructor(&VF);

    /// A note as the value of a control.
    "VN" :: "Note -> Value",
    "getN (VN 7) == Just 7",
    Constructor(&VN);

    /// A whole number as the value of a control.
    "VI" :: "Int -> Value",
    "getI (VI 2) == Just 2",
    Constructor(&VI);

    /// A boolean as the value of a control.
    "VB" :: "Bool -> Value",
    "getB (VB True) == Just True",
    Constructor(&VB);

    /// A fraction as the value of a control.
    "VR" :: "Rational -> Value",
    "getR (VR 2) == Just 2",
    Constructor(&VR);

    /// A word as the value of a control.
    "VS" :: "String -> Value",
    r#"getS (VS "a") == Just "a""#,
    Constructor(&VS);

    /// Bytes as the value of a control.
    "VX" :: "[Word8] -> Value",
    "getBlob (VX [1, 2]) == Just [1, 2]",
    Constructor(&VX);

    /// Several values as one.
    "VList" :: "[Value] -> Value",
    "getList (VList [VI 1]) == Just [VI 1]",
    Constructor(&VLIST);

    /// A pattern as the value of a control input.
    "VPattern" :: "Pattern Value -> Value",
    r#"length (queryArc (valueToPattern (VPattern (VF <$> "1 2"))) (Arc 0 1)) == 2"#,
    Constructor(&VPATTERN);

    /// A value that is taken from the running state when its sound is played.
    "VState" :: "(ValueMap -> (ValueMap, Value)) -> Value",
    r#"d1 $ s "bd" # pure (Map.singleton "n" (VState (\state -> (state, VF 1))))"#,
    Constructor(&VSTATE);

    /// A number, a boolean or a word as the value of a control.
    "toValue" :: "Valuable a => a -> Value",
    "toValue True == VB True",
    native!(types; |plain: Value| to_value(&types[0], plain)?);

    /// A value as a decimal number, if it can be one. A note is not one.
    "getF" :: "Value -> Maybe Double",
    "getF (VX []) == Nothing",
    native!(|value: ControlValue| float(&value));

    /// A value as a note, if it can be one.
    "getN" :: "Value -> Maybe Note",
    "getN (VX []) == Nothing",
    native!(|value: ControlValue| note(&value));

    /// A value as a whole number, if it can be one. A note is not one.
    "getI" :: "Value -> Maybe Int",
    "getI (VX []) == Nothing",
    native!(|value: ControlValue| whole(&value));

    /// A value as a boolean, if it can be one.
    "getB" :: "Value -> Maybe Bool",
    "getB (VX []) == Nothing",
    native!(|value: ControlValue| truth(&value));

    /// A value as a fraction, if it can be one. A note is not one.
    "getR" :: "Value -> Maybe Rational",
    "getR (VX []) == Nothing",
    native!(|value: ControlValue| ratio(&value));

    /// A value as a word, if it can be one.
    "getS" :: "Value -> Maybe String",
    "getS (VX []) == Nothing",
    native!(|value: ControlValue| text(&value));

    /// What a `VF` holds.
    "fvalue" :: "Value -> Double",
    "fvalue (VF 0.5) == 0.5",
    native!(|value: Value| held_by(&VF, &value)?);

    /// What a `VN` holds.
    "nvalue" :: "Value -> Note",
    "nvalue (VN 7) == 7",
    native!(|value: Value| held_by(&VN, &value)?);

    /// What a `VI` holds.
    "ivalue" :: "Value -> Int",
    "ivalue (VI 2) == 2",
    native!(|value: Value| held_by(&VI, &value)?);

    /// What a `VB` holds.
    "bvalue" :: "Value -> Bool",
    "bvalue (VB True) == True",
    native!(|value: Value| held_by(&VB, &value)?);

    /// What a `VR` holds.
    "rvalue" :: "Value -> Rational",
    "rvalue (VR 2) == 2",
    native!(|value: Value| held_by(&VR, &value)?);

    /// What a `VS` holds.
    "svalue" :: "Value -> String",
    r#"svalue (VS "a") == "a""#,
    native!(|value: Value| held_by(&VS, &value)?);

    /// The values of one control, where `getF` can read them.
    "extractF" :: "String -> ControlPattern -> Pattern Double",
    r#"map value (queryArc (extractF "x" (pF "x" (pure 0.5))) (Arc 0 1)) == [0.5]"#,
    native!(|name: ArcStr, pattern: ControlPattern| extract(&name, &pattern, |value| float(value).map(IntoValue::into_value))?);

    /// The values of one control, where `getN` can read them.
    "extractN" :: "String -> ControlPattern -> Pattern Note",
    r#"map value (queryArc (extractN "x" (pN "x" (pure 7))) (Arc 0 1)) == [7]"#,
    native!(|name: ArcStr, pattern: ControlPattern| extract(&name, &pattern, |value| note(value).map(IntoValue::into_value))?);

    /// The values of one control, where `getI` can read them.
    "extractI" :: "String -> ControlPattern -> Pattern Int",
    r#"map value (queryArc (extractI "x" (pI "x" (pure 2))) (Arc 0 1)) == [2]"#,
    native!(|name: ArcStr, pattern: ControlPattern| extract(&name, &pattern, |value| whole(value).map(IntoValue::into_value))?);

    /// The values of one control, where `getB` can read them.
    "extractB" :: "String -> ControlPattern -> Pattern Bool",
    r#"map value (queryArc (extractB "x" (pB "x" (pure True))) (Arc 0 1)) == [True]"#,
    native!(|name: ArcStr, pattern: ControlPattern| extract(&name, &pattern, |value| truth(value).map(IntoValue::into_value))?);

    /// The values of one control, where `getR` can read them.
    "extractR" :: "String -> ControlPattern -> Pattern Rational",
    r#"map value (queryArc (extractR "x" (pR "x" (pure 2))) (Arc 0 1)) == [2]"#,
    native!(|name: ArcStr, pattern: ControlPattern| extract(&name, &pattern, |value| ratio(value).map(IntoValue::into_value))?);

    /// The values of one control, where `getS` can read them.
    "extractS" :: "String -> ControlPattern -> Pattern String",
    r#"map value (queryArc (extractS "x" (pS "x" (pure "a"))) (Arc 0 1)) == ["a"]"#,
    native!(|name: ArcStr, pattern: ControlPattern| extract(&name, &pattern, |value| text(value).map(IntoValue::into_value))?);

    /// The bytes of a `VX`.
    "getBlob" :: "Value -> Maybe [Word8]",
    "getBlob (VI 1) == Nothing",
    Haskell(r"\given -> listToMaybe [bytes | VX bytes <- [given]]");

    /// The values of a `VList`.
    "getList" :: "Value -> Maybe [Value]",
    "getList (VI 1) == Nothing",
    Haskell(r"\given -> listToMaybe [items | VList items <- [given]]");

    /// The pattern of a `VPattern`, or any other value once a cycle.
    "valueToPattern" :: "Value -> Pattern Value",
    "pureValue (valueToPattern (VI 1)) == Just (VI 1)",
    Haskell(r"\given -> head ([inner | VPattern inner <- [given]] ++ [pure given])");

    /// Like `contrast`, with a test of each wanted value against the event's own.
    "contrastBy" :: "(a -> Value -> Bool) -> (ControlPattern -> Pattern b) -> (ControlPattern -> Pattern b) -> Pattern (Map String a) -> ControlPattern -> Pattern b",
    r#"d1 $ contrastBy (<) (# crush 4) id (n 2) $ n "0 3" # s "arpy""#,
    native!(|test: Value, matching: Side, others: Side, wanted: Pattern<Value>, pattern: ControlPattern| {
        let passes = move |wanted: Value, own: &ControlValue| bool::from_value(test.apply([wanted.into(), own.clone().into_thunk()])?);
        pattern.contrast_by(all_pass(Box::new(passes)), matching, others, &wanted)
    });

    /// Like `contrast`, for the events whose controls lie in ranges.
    "contrastRange" :: "(ControlPattern -> Pattern a) -> (ControlPattern -> Pattern a) -> Pattern (Map String (Value, Value)) -> ControlPattern -> Pattern a",
    r#"d1 $ contrastRange (# crush 4) rev (pure (Map.singleton "n" (VN 1, VN 4))) $ n "0 3" # s "arpy""#,
    native!(|matching: Side, others: Side, ranges: Pattern<Value>, pattern: ControlPattern| {
        pattern.contrast_by(all_pass(Box::new(in_range)), matching, others, &ranges)
    });

    /// Applies a function to the events whose controls lie in ranges.
    "fixRange" :: "(ControlPattern -> ControlPattern) -> Pattern (Map String (Value, Value)) -> ControlPattern -> ControlPattern",
    r#"d1 $ fixRange (# crush 4) (pure (Map.singleton "n" (VN 1, VN 4))) $ n "0 3" # s "arpy""#,
    Haskell("flip contrastRange id");

    /// Applies a function to the events that `fixRange` leaves alone.
    "unfixRange" :: "(ControlPattern -> ControlPattern) -> Pattern (Map String (Value, Value)) -> ControlPattern -> ControlPattern",
    r#"d1 $ unfixRange (# crush 4) (pure (Map.singleton "n" (VN 1, VN 4))) $ n "0 3" # s "arpy""#,
    Haskell(r"\outside -> contrastRange id outside");
}
