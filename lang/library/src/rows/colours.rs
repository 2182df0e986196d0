//! Colours as values.

use tidal_lang_core::eval::function::Native;
use tidal_lang_core::eval::value::Value;
use tidal_pattern::Colour;

use crate::row::Body::Haskell;
use crate::topic::Topic;

/// Whether `name` is a colour or works on colours. Tidal has none, so a piece may well call a pattern `gold`.
pub(super) fn is_colour(name: &str) -> bool {
    ROWS.iter().any(|row| row.names.contains(&name)) || super::signature(name) == Some("ColourD")
}

/// The signature and the implementation of a CSS colour name.
pub(super) fn named(name: &str) -> Option<(&'static str, Native)> {
    let colour = Colour::named(name)?;
    Some((
        "ColourD",
        Native::new(0, move |_| Ok(Value::Colour(colour))),
    ))
}

pub(super) fn topic(name: &str) -> Option<Topic> {
    let colour = Colour::named(name)?;
    Some(Topic {
        names: vec![name.to_owned()],
        signature: "ColourD".to_owned(),
        meaning: format!("The colour {colour}."),
        example: format!("show {name} == \"{colour}\""),
        family: "Colours",
    })
}

fn from_fractions(channels: [f64; 3]) -> Colour {
    Colour::from_srgb(channels.map(|channel| (channel * 255.0).round() as u8))
}

library! {
    /// A colour. Every other CSS colour name is one too, except `tan`, which is the tangent.
    "red" :: "ColourD",
    r##"map show [red, lightgrey] == ["#ff0000", "#d3d3d3"]"##,
    Haskell("sRGB 1 0 0");

    /// The colour with so much red, green and blue, each from 0 to 1.
    "sRGB" :: "Double -> Double -> Double -> ColourD",
    "sRGB 1 1 0 == yellow",
    native!(|red: f64, green: f64, blue: f64| from_fractions([red, green, blue]));

    /// Mixes so much of the first colour with the rest of the second, in linear light.
    "blend" :: "Double -> ColourD -> ColourD -> ColourD",
    r##"show (blend 0.25 red blue) == "#8900e1""##,
    native!(|weight: f64, first: Colour, second: Colour| first.blend(weight, second));

    /// Keeps so much of a colour's light.
    "darken" :: "Double -> ColourD -> ColourD",
    r##"show (darken 0.5 white) == "#bcbcbc""##,
    Haskell("\\weight colour -> blend weight colour black");
}
