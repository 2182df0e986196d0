//! Colours, for patterns that are drawn.

use std::fmt;

/// A colour in linear light, each channel from 0 to 1. It prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Colour {
    /// Red, green and blue.
    pub linear: [f64; 3],
}

impl Colour {
    /// The colour with this CSS name, such as `tomato`.
    pub fn named(name: &str) -> Option<Colour> {
        // The parser takes other notations and any case as well, but only one spelling of grey.
        if !name.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return None;
        }
        let rgba = color::parse_color(&name.replace("grey", "gray"))
            .ok()?
            .to_alpha_color::<color::Srgb>()
            .to_rgba8();
        (rgba.a == u8::MAX).then(|| Colour::from_srgb([rgba.r, rgba.g, rgba.b]))
    }

    /// The colour with these sRGB bytes.
    pub fn from_srgb(bytes: [u8; 3]) -> Colour {
        let decode = |x: f64| {
            if x <= 0.04045 {
                x / 12.92
            } else {
                ((x + 0.055) / 1.055).powf(2.4)
            }
        };
        Colour {
            linear: bytes.map(|byte| decode(f64::from(byte) / 255.0)),
        }
    }

    /// The nearest sRGB bytes.
    pub fn to_srgb(self) -> [u8; 3] {
        let encode = |x: f64| {
            if x <= 0.003_130_8 {
                x * 12.92
            } else {
                1.055 * x.powf(1.0 / 2.4) - 0.055
            }
        };
        self.linear
            .map(|light| (encode(light) * 255.0).round_ties_even() as u8)
    }

    /// A mix of `weight` of this colour with the rest of `other`.
    pub fn blend(self, weight: f64, other: Colour) -> Colour {
        Colour {
            linear: std::array::from_fn(|i| {
                weight * self.linear[i] + (1.0 - weight) * other.linear[i]
            }),
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.to_srgb();
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
