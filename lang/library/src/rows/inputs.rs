//! Control input: values from outside the pattern, such as a fader's or `setF`'s.

use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::function::Native;
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::types::Type;
use tidal_pattern::{ArcStr, Join, Note, Pattern, Time};

use super::control_values::{float, note, ratio, text, truth, whole};
use super::events::parse;
use crate::topic::Topic;

/// `in0` to `in127`: one for each MIDI controller.
pub(super) fn numbered_names() -> impl Iterator<Item = String> {
    (0..128).map(|number| format!("in{number}"))
}

/// The signature and the implementation of one of the [`numbered_names`].
pub(super) fn numbered(name: &str) -> Option<(&'static str, Native)> {
    let input = ArcStr::from(name.strip_prefix("in")?);
    numbered_names().find(|known| known == name)?;
    let read = Native::new(0, move |_| {
        Ok(Pattern::input(input.clone(), Some(0.0), float).into_value())
    });
    Some(("Pattern Double", read))
}

fn notation(item: Type, name: ArcStr) -> Pattern<Value> {
    Pattern::input(name, None, text).bind(Join::Inner, move |written| {
        parse(&item, &written)
            .and_then(Pattern::from_value)
            .unwrap_or_else(Pattern::fail)
    })
}

pub(super) fn numbered_topic(name: &str) -> Option<Topic> {
    let (signature, _) = numbered(name)?;
    Some(Topic {
        names: vec![name.to_owned()],
        signature: signature.to_owned(),
        meaning: "The control input of this number, or 0 until it is set.".to_owned(),
        example: format!("d1 $ s \"hh*4\" # pan {name}"),
        family: "Control input",
    })
}

library! {
    /// A control input as a decimal number, with a value for while it is unset.
    "cF" :: "Double -> String -> Pattern Double",
    r#"d1 $ s "bd*4" # pan (cF 0.5 "knob")"#,
    native!(|default: f64, name: ArcStr| Pattern::input(name, Some(default), float));

    /// A control input as a decimal number, which is 0 while it is unset.
    "cF0" :: "String -> Pattern Double",
    r#"d1 $ s "bd*4" # pan (cF0 "knob")"#,
    native!(|name: ArcStr| Pattern::input(name, Some(f64::default()), float));

    /// A control input as a decimal number, with no events while it is unset.
    "cF_" :: "String -> Pattern Double",
    r#"length (query (cF_ "knob") (State (Arc 0 1) (Map.singleton "knob" (VF 0.5)))) == 1"#,
    native!(|name: ArcStr| Pattern::input(name, None, float));

    /// A control input as a note, with a value for while it is unset.
    "cN" :: "Note -> String -> Pattern Note",
    r#"d1 $ s "arpy*4" # note (cN 7 "knob")"#,
    native!(|default: Note, name: ArcStr| Pattern::input(name, Some(default), note));

    /// A control input as a note, which is 0 while it is unset.
    "cN0" :: "String -> Pattern Note",
    r#"d1 $ s "arpy*4" # note (cN0 "knob")"#,
    native!(|name: ArcStr| Pattern::input(name, Some(Note::default()), note));

    /// A control input as a note, with no events while it is unset.
    "cN_" :: "String -> Pattern Note",
    r#"length (query (cN_ "knob") (State (Arc 0 1) (Map.singleton "knob" (VN 7)))) == 1"#,
    native!(|name: ArcStr| Pattern::input(name, None, note));

    /// A control input as a whole number, with a value for while it is unset.
    "cI" :: "Int -> String -> Pattern Int",
    r#"d1 $ s "bd*4" # cut (cI 2 "knob")"#,
    native!(|default: i64, name: ArcStr| Pattern::input(name, Some(default), whole));

    /// A control input as a whole number, which is 0 while it is unset.
    "cI0" :: "String -> Pattern Int",
    r#"d1 $ s "bd*4" # cut (cI0 "knob")"#,
    native!(|name: ArcStr| Pattern::input(name, Some(i64::default()), whole));

    /// A control input as a whole number, with no events while it is unset.
    "cI_" :: "String -> Pattern Int",
    r#"length (query (cI_ "knob") (State (Arc 0 1) (Map.singleton "knob" (VI 2)))) == 1"#,
    native!(|name: ArcStr| Pattern::input(name, None, whole));

    /// A control input as a boolean, with a value for while it is unset.
    "cB" :: "Bool -> String -> Pattern Bool",
    r#"d1 $ s "bd*4" # pB "flash" (cB True "knob")"#,
    native!(|default: bool, name: ArcStr| Pattern::input(name, Some(default), truth));

    /// A control input as a boolean, which is false while it is unset.
    "cB0" :: "String -> Pattern Bool",
    r#"d1 $ s "bd*4" # pB "flash" (cB0 "knob")"#,
    native!(|name: ArcStr| Pattern::input(name, Some(bool::default()), truth));

    /// A control input as a boolean, with no events while it is unset.
    "cB_" :: "String -> Pattern Bool",
    r#"length (query (cB_ "knob") (State (Arc 0 1) (Map.singleton "knob" (VB True)))) == 1"#,
    native!(|name: ArcStr| Pattern::input(name, None, truth));

    /// A control input as a fraction, with a value for while it is unset.
    "cR" | "cT" :: "Rational -> String -> Pattern Rational",
    r#"d1 $ (cR 2 "knob") ~> s "bd*4""#,
    native!(|default: Time, name: ArcStr| Pattern::input(name, Some(default), ratio));

    /// A control input as a fraction, which is 0 while it is unset.
    "cR0" | "cT0" :: "String -> Pattern Rational",
    r#"d1 $ (cR0 "knob") ~> s "bd*4""#,
    native!(|name: ArcStr| Pattern::input(name, Some(Time::default()), ratio));

    /// A control input as a fraction, with no events while it is unset.
    "cR_" | "cT_" :: "String -> Pattern Rational",
    r#"length (query (cR_ "knob") (State (Arc 0 1) (Map.singleton "knob" (VR 2)))) == 1"#,
    native!(|name: ArcStr| Pattern::input(name, None, ratio));

    /// A control input as a word, with a value for while it is unset.
    "cS" :: "String -> String -> Pattern String",
    r#"d1 $ s "bd*4" # vowel (cS "a" "knob")"#,
    native!(|default: ArcStr, name: ArcStr| Pattern::input(name, Some(default), text));

    /// A control input as a word, which is empty while it is unset.
    "cS0" :: "String -> Pattern String",
    r#"d1 $ s "bd*4" # vowel (cS0 "knob")"#,
    native!(|name: ArcStr| Pattern::input(name, Some(ArcStr::default()), text));

    /// A control input as a word, with no events while it is unset.
    "cS_" :: "String -> Pattern String",
    r#"length (query (cS_ "knob") (State (Arc 0 1) (Map.singleton "knob" (VS "a")))) == 1"#,
    native!(|name: ArcStr| Pattern::input(name, None, text));

    /// A control input that holds mini-notation.
    "cP" :: "Parseable a => String -> Pattern a",
    r#"length (query (s (cP "beat")) (State (Arc 0 1) (Map.singleton "beat" (VS "bd*3")))) == 3"#,
    native!(types; |name: ArcStr| notation(types[0].clone(), name));
}
