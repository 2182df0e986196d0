//! Haskell's `show`.

use tidal_pattern::{Arc, ArcStr, ControlMap, ControlValue, Event, Pattern, Result, Time, budget};

use super::control::is_control;
use super::convert::FromValue;
use super::record::{ARC, EVENT, RENDER};
use super::value::{Value, internal_error};
use super::{Thunk, list, sequence};
use crate::limits::{deeper, with_query_stack};
use crate::types::data::Shape;
use crate::types::{Named, Type};

const PITCH_CLASSES: [&str; 12] = [
    "c", "cs", "d", "ds", "e", "f", "fs", "g", "gs", "a", "as", "b",
];

/// The fractions that have a character of their own, and those characters.
const VULGAR_FRACTIONS: &str =
    "1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 4/5 1/6 5/6 1/7 1/8 3/8 5/8 7/8 1/9 1/10";
const VULGAR_GLYPHS: &str = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒";

/// A value as Haskell shows it. The type tells a note from a number, and empty text from an empty
/// list.
pub fn show(value: &Value, ty: Option<&Type>) -> Result<String> {
    let item = ty.and_then(Type::item);
    let shown = deeper(|| {
        Ok(match value {
            Value::Int(whole) => whole.to_string(),
            Value::Double(pitch) if ty.and_then(Type::name) == Some(Named::Note) => note(*pitch),
            Value::Double(number) => double(*number),
            Value::Rational(ratio) => rational(ratio),
            Value::Bool(truth) => boolean(*truth),
            Value::Char(character) => quoted(&character.to_string(), '\''),
            Value::Colour(colour) => colour.to_string(),
            Value::Text(text) => quoted(text, '"'),
            Value::Nil | Value::Cons(..) if ty.is_some_and(Type::is_string) => {
                quoted(&ArcStr::from_value(value.clone())?, '"')
            }
            Value::Nil | Value::Cons(..) => {
                format!(
                    "[{}]",
                    list::collect(value.clone(), |each| show(each.force()?, item))?.join(",")
                )
            }
            Value::Tuple(parts) => {
                let types = ty.map(|ty| ty.spine().1).unwrap_or_default();
                let parts = parts
                    .iter()
                    .enumerate()
                    .map(|(index, part)| show(part.force()?, types.get(index).copied()));
                format!("({})", parts.collect::<Result<Vec<_>>>()?.join(","))
            }
            Value::Data(..) if is_control(value) => {
                control(&ControlValue::from_value(value.clone())?)
            }
            Value::Data(..) if sequence::is_sequence(value) => sequence::show(value)?,
            Value::Data(_, ends)
                if value.is_made_by(&ARC) && matches!(ends[0].force()?, Value::Rational(_)) =>
            {
                arc(&Arc::from_value(value.clone())?)
            }
            Value::Data(..) if value.is_made_by(&EVENT) => {
                lines(vec![Event::from_value(value.clone())?], item)?
            }
            Value::Data(_, fields) if value.is_made_by(&RENDER) => {
                ArcStr::from_thunk(&fields[0])?.to_string()
            }
            Value::Controls(_) if ty.is_some_and(|ty| !ty.is_controls() && !ty.has_variables()) => {
                "fromList []".to_owned()
            }
            Value::Data(constructor, fields) => {
                let item = item.filter(|_| ty.and_then(Type::name) == Some(Named::Maybe));
                let name = constructor.name.rsplit('.').next().unwrap_or_default();
                let add = |shown: String, field| Ok(shown + " " + &argument(field, item)?);
                fields.iter().try_fold(name.to_owned(), add)?
            }
            Value::Variant(variant, fields) => declared(variant.shape(), fields)?,
            Value::Controls(map) => controls(map),
            Value::Pattern(pattern) => first_cycle(&pattern.values(), item)?,
            Value::Signal(_) => return Err(super::signal::not_shown()),
            Value::Function(_) | Value::Io(_) => return Err(internal_error()),
        })
    })?;
    budget::spend(shown.len() as u64).map(|()| shown)
}

fn declared(shape: &Shape, fields: &[Thunk]) -> Result<String> {
    let each = (shape.fields.iter().zip(fields).zip(&shape.types)).map(|((name, field), ty)| {
        match name.is_empty() {
            true => Ok(format!(" {}", argument(field, ty.as_ref())?)),
            false => Ok(format!("{name} = {}", show(field.force()?, ty.as_ref())?)),
        }
    });
    let each = each.collect::<Result<Vec<_>>>()?;
    Ok(match shape.fields.iter().all(|name| name.is_empty()) {
        true => format!("{}{}", shape.name, each.concat()),
        false => format!("{} {{{}}}", shape.name, each.join(", ")),
    })
}

fn argument(field: &Thunk, ty: Option<&Type>) -> Result<String> {
    let shown = show(field.force()?, ty)?;
    let bare =
        shown.starts_with(['(', '[', '"', '\'']) || !shown.starts_with('-') && !shown.contains(' ');
    Ok(if bare { shown } else { format!("({shown})") })
}

fn boolean(truth: bool) -> String {
    if truth { "True" } else { "False" }.to_owned()
}

fn double(number: f64) -> String {
    if number.is_infinite() {
        return if number < 0.0 {
            "-Infinity"
        } else {
            "Infinity"
        }
        .to_owned();
    }
    if number == 0.0 || number.is_nan() || (0.1..1e7).contains(&number.abs()) {
        return format!("{number:?}");
    }
    let scientific = format!("{number:e}");
    if scientific.contains('.') {
        scientific
    } else {
        scientific.replace('e', ".0e")
    }
}

fn rational(ratio: &Time) -> String {
    let (numerator, denominator) = ratio.to_big().into_raw();
    if ratio.is_negative() {
        format!("({numerator}) % {denominator}")
    } else {
        format!("{numerator} % {denominator}")
    }
}

fn note(pitch: f64) -> String {
    let nearest = pitch.round_ties_even() as i64;
    format!(
        "{}n ({}{})",
        double(pitch),
        PITCH_CLASSES[nearest.rem_euclid(12) as usize],
        nearest.div_euclid(12) + 5
    )
}

fn quoted(text: &str, quote: char) -> String {
    let escaped = text.chars().map(|character| match character {
        '\n' => "\\n".to_owned(),
        '\t' => "\\t".to_owned(),
        _ if character == quote || character == '\\' => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        _ => format!("\\{}", u32::from(character)),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}

fn controls(map: &ControlMap) -> String {
    let mut each: Vec<String> = map
        .entries()
        .map(|(name, value)| format!("{name}: {}", control(value)))
        .collect();
    each.sort();
    each.join(", ")
}

fn control(value: &ControlValue) -> String {
    match value {
        ControlValue::Float(number) => double(*number) + "f",
        ControlValue::Note(pitch) => note(*pitch),
        ControlValue::Int(whole) => whole.to_string(),
        ControlValue::Text(text) => format!("\"{text}\""),
        ControlValue::Bool(truth) => boolean(*truth),
        ControlValue::Rational(ratio) => time(ratio) + "r",
        ControlValue::Blob(bytes) => format!("{bytes:?}"),
        ControlValue::List(items) => format!(
            "[{}]",
            items.iter().map(control).collect::<Vec<_>>().join(",")
        ),
        ControlValue::Pattern(_) => "(a pattern)".to_owned(),
        ControlValue::State(_) => "(a counter)".to_owned(),
    }
}

fn first_cycle(pattern: &Pattern<Value>, item: Option<&Type>) -> Result<String> {
    match pattern.pure_value() {
        Some(value) => Ok(format!("(pure {})", show(value, item)?)),
        None => lines(with_query_stack(|| pattern.query(Arc::new(0, 1)))?, item),
    }
}

/// An event to a line, in order of time, with the values in a column.
pub fn lines(mut events: Vec<Event<Value>>, item: Option<&Type>) -> Result<String> {
    events.sort_by(|a, b| (&a.part.start, &a.part.stop).cmp(&(&b.part.start, &b.part.stop)));
    let times: Vec<String> = events.iter().map(timing).collect();
    let width = times
        .iter()
        .map(|time| time.chars().count())
        .max()
        .unwrap_or(0);
    let lines = times.iter().zip(&events).map(|(time, event)| {
        budget::spend(width as u64)?;
        let padding = " ".repeat(width - time.chars().count());
        Ok(format!("{padding}{time}|{}", show(&event.value, item)?))
    });
    Ok(lines.collect::<Result<Vec<_>>>()?.join("\n"))
}

/// A fragment has the rest of its whole around it.
fn timing(event: &Event<Value>) -> String {
    let (part, own) = (&event.part, arc(&event.part));
    let Some(whole) = &event.whole else {
        return format!("~{own}~");
    };
    let before = (whole.start != part.start).then(|| time(&whole.start) + "-");
    let after = (whole.stop != part.stop).then(|| format!("-{}", time(&whole.stop)));
    format!(
        "{}({own}){}",
        before.unwrap_or_default(),
        after.unwrap_or_default()
    )
}

fn arc(arc: &Arc) -> String {
    format!("{}>{}", time(&arc.start), time(&arc.stop))
}

/// The cycle, and then the fraction of it as compactly as Unicode can write it: `1½`.
fn time(time: &Time) -> String {
    let cycle = time.floor();
    let plain = (time - &cycle).to_string();
    let digit = |glyphs: &str, text: &str| glyphs.chars().nth(text.parse().ok()?);
    let fraction = match plain.split_once('/') {
        None => return cycle.to_string(),
        Some((above, below)) => {
            let single = VULGAR_FRACTIONS
                .split(' ')
                .zip(VULGAR_GLYPHS.chars())
                .find(|(each, _)| *each == plain);
            match (
                single,
                digit("⁰¹²³⁴⁵⁶⁷⁸⁹", above),
                digit("₀₁₂₃₄₅₆₇₈₉", below),
            ) {
                (Some((_, glyph)), ..) => glyph.to_string(),
                (_, Some(above), Some(below)) => format!("{above}{below}"),
                _ => plain.clone(),
            }
        }
    };
    if cycle == Time::ZERO {
        fraction
    } else {
        format!("{cycle}{fraction}")
    }
}
