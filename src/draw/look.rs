//! The colour and the label that stand for a value.

use std::collections::{HashMap, HashSet};

use tidal_host::{Library, Provider};
use tidal_lang::Datum;
use tidal_pattern::Colour;

use crate::terminal::printable;

/// sRGB bytes.
pub(super) type Rgb = [u8; 3];

pub(super) const WHITE: Rgb = [255; 3];
pub(super) const INK: Rgb = [34; 3];

/// Characters of a label that are kept.
const MAX_LABEL: usize = 80;

const PITCH_CLASSES: [&str; 12] = [
    "c", "cs", "d", "ds", "e", "f", "fs", "g", "gs", "a", "as", "b",
];

/// Light enough to be written on.
const HUES: [Rgb; 11] = [
    [110, 170, 230],
    [245, 160, 80],
    [120, 200, 130],
    [240, 125, 125],
    [180, 150, 225],
    [235, 205, 85],
    [95, 200, 200],
    [235, 150, 200],
    [190, 160, 130],
    [175, 205, 95],
    [150, 165, 190],
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ValueKind {
    Colour,
    Number,
    Sound,
    Other,
}

pub(super) struct Look {
    pub kind: ValueKind,
    pub colour: Rgb,
    /// Free of control characters.
    pub label: String,
    /// Its line in a piano roll: the sound, and how many semitones it is below middle C.
    pub key: (String, i64),
}

/// The numbers that are black and white. They are 0 and 1, unless some lie further out.
#[derive(Clone, Copy)]
pub(super) struct Greys {
    pub low: f64,
    pub high: f64,
}

impl Default for Greys {
    fn default() -> Self {
        Self {
            low: 0.0,
            high: 1.0,
        }
    }
}

impl Greys {
    pub(super) fn take_in(&mut self, value: &Datum) {
        if let Some(number) = number(value) {
            (self.low, self.high) = (self.low.min(number), self.high.max(number));
        }
    }

    /// From 0 to 1. Halving keeps the widest range finite.
    pub(super) fn level(self, number: f64) -> f64 {
        (number / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0)
    }
}

/// Gives names their colours in the order in which they turn up.
pub(super) struct Palette {
    hues: HashMap<String, Rgb>,
    /// For these sounds, `n` is a pitch and not the number of a sample.
    pitched: HashSet<String>,
}

impl Palette {
    /// For a piece that defines these `instruments`.
    pub(super) fn new(instruments: Vec<String>) -> Self {
        let library = Library::built_in();
        let banks = library.banks().into_iter();
        let synths = banks.filter(|(_, _, provider)| matches!(provider, Provider::Synth));
        Self {
            hues: HashMap::new(),
            pitched: synths
                .map(|(name, ..)| name.to_owned())
                .chain(instruments)
                .collect(),
        }
    }

    fn hue(&mut self, name: &str) -> Rgb {
        let next = HUES[self.hues.len() % HUES.len()];
        *self.hues.entry(name.to_owned()).or_insert(next)
    }
}

impl Look {
    pub(super) fn of(value: &Datum, greys: Greys, palette: &mut Palette) -> Self {
        let mut key = Default::default();
        let (kind, colour, label) = if let Some(number) = number(value) {
            let grey = (greys.level(number) * 255.0).round() as u8;
            (ValueKind::Number, [grey; 3], decimal(number))
        } else if let Some(colour) = colour(value) {
            (ValueKind::Colour, colour, written(value))
        } else if let Some((sound, pitch, label)) = sound(value, &palette.pitched) {
            let colour = palette.hue(&sound);
            key = (sound, -(pitch.clamp(-1e6, 1e6).round() as i64));
            (ValueKind::Sound, colour, label)
        } else {
            let label = written(value);
            (ValueKind::Other, palette.hue(&label), label)
        };
        Self {
            kind,
            colour,
            label: shortened(&label),
            key,
        }
    }
}

/// Text that is safe in a terminal and in XML, which has no place for the last two code points.
pub(super) fn shortened(text: &str) -> String {
    let kept: String = text.chars().take(MAX_LABEL).collect();
    printable(&kept).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// A finite number. A string with no type is words, so those that spell numbers count too.
pub(super) fn number(value: &Datum) -> Option<f64> {
    let number = match value {
        Datum::Int(whole) => *whole as f64,
        Datum::Number(number) => *number,
        Datum::Text(text) => text.parse().ok()?,
        _ => return None,
    };
    number.is_finite().then_some(number)
}

pub(super) fn decimal(number: f64) -> String {
    match number.abs() < 1e9 {
        true => ((number * 1e3).round() / 1e3 + 0.0).to_string(),
        false => format!("{number:.2e}"),
    }
}

/// `from`, moved `amount` of the way to `to`.
pub(super) fn mix(from: Rgb, to: Rgb, amount: f64) -> Rgb {
    std::array::from_fn(|channel| {
        let (from, to) = (f64::from(from[channel]), f64::from(to[channel]));
        (from + (to - from) * amount).round() as u8
    })
}

/// What can be read on this background.
pub(super) fn ink_on([red, green, blue]: Rgb) -> Rgb {
    let luma = 0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue);
    if luma < 125.0 { WHITE } else { INK }
}

fn colour(value: &Datum) -> Option<Rgb> {
    let Datum::Text(text) = value else {
        return None;
    };
    match text.strip_prefix('#').filter(|digits| digits.len() == 6) {
        Some(digits) => {
            let [_, channels @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
            Some(channels)
        }
        None => Colour::named(text).map(Colour::to_srgb),
    }
}

/// The sound, the pitch and the label of controls that have either of the first two.
fn sound(value: &Datum, pitched: &HashSet<String>) -> Option<(String, f64, String)> {
    let Datum::Map(controls) = value else {
        return None;
    };
    let control = |wanted: &str| {
        let found = controls.iter().find(|(name, _)| name == wanted);
        found.map(|(_, value)| value)
    };
    let [mut n, mut note, octave] =
        ["n", "note", "octave"].map(|name| control(name).and_then(number));
    let sound = control("s").map(written);
    if sound.as_ref().is_some_and(|name| pitched.contains(name)) {
        note = note.or(n.take());
    }
    let note = note.map(|note| note + 12.0 * (octave.unwrap_or(5.0) - 5.0));
    let index = n.map(decimal);
    let name = [sound.clone(), index].into_iter().flatten();
    let name = name.collect::<Vec<_>>().join(":");
    let label = match note.map(note_name) {
        Some(note) => format!("{note} {name}").trim_end().to_owned(),
        None if name.is_empty() => return None,
        None => name,
    };
    let pitch = n.unwrap_or(0.0) + note.unwrap_or(0.0);
    Some((sound.unwrap_or_default(), pitch, label))
}

fn note_name(pitch: f64) -> String {
    if pitch.fract() != 0.0 || !(-60.0..120.0).contains(&pitch) {
        return decimal(pitch);
    }
    let key = (pitch + 60.0) as usize;
    format!("{}{}", PITCH_CLASSES[key % 12], key / 12)
}

fn written(value: &Datum) -> String {
    match value {
        Datum::Null => "Nothing".into(),
        Datum::Bool(truth) => if *truth { "True" } else { "False" }.into(),
        Datum::Int(whole) => whole.to_string(),
        Datum::Number(number) => decimal(*number),
        Datum::Text(text) => text.chars().take(MAX_LABEL).collect(),
        Datum::List(items) => {
            let items: Vec<_> = items.iter().take(MAX_LABEL).map(written).collect();
            format!("[{}]", items.join(","))
        }
        Datum::Map(controls) => {
            let pair = |(name, value): &(String, Datum)| format!("{name} {}", written(value));
            controls.iter().map(pair).collect::<Vec<_>>().join(", ")
        }
    }
}
