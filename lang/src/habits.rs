//! Better hints for mistakes that come from writing in another way: with decimal commas, with the
//! comments of other languages, with notes as on paper, or in Strudel.

mod strudel;

use std::ops::Range;

use tidal_action::Source;
use tidal_pattern::error::{NotationError, SyntaxError};
use tidal_pattern::{Error, ErrorKind, Span};

/// Bytes of a statement that is looked at. A habit shows in short ones too.
const MAX_BYTES: usize = 4000;

/// A hint, and perhaps some bytes of the statement with what to write in their place.
type Remedy = (String, Option<(Range<usize>, String)>);

/// The error of the statement at `span`, with another hint if a habit explains it.
pub(crate) fn explain(error: Error, source: &Source, span: Span) -> Error {
    let (text, start) = (source.slice(span), source.range(span).start);
    let place = error.span().filter(|&it| source.holds(it));
    let place = source.range(place.unwrap_or(span));
    if text.len() > MAX_BYTES || place.start < start || place.end > start + text.len() {
        return error;
    }
    let (code, place) = (code_alone(text), place.start - start..place.end - start);
    let remedy = match error.kind() {
        ErrorKind::Notation(
            NotationError::WrongWord { .. } | NotationError::UnknownSign { .. },
        ) => notes(text, place.start),
        ErrorKind::Type(_) | ErrorKind::Syntax(SyntaxError::StrayComma) => {
            strudel::remedy(text).or_else(|| decimal_commas(text, &code, place))
        }
        ErrorKind::Name(_) | ErrorKind::Syntax(_) => {
            strudel::remedy(text).or_else(|| comment(&code, place.start))
        }
        _ => None,
    };
    match remedy {
        Some((hint, Some((bytes, instead)))) => (error.with_hint(hint))
            .with_replacement(source.span(start + bytes.start..start + bytes.end), instead),
        Some((hint, None)) => error.with_hint(hint),
        None => error,
    }
}

/// The bytes of `text`, with spaces for whatever is in quotes or in a comment.
fn code_alone(text: &str) -> Vec<u8> {
    let mut code = Vec::from(text);
    let mut until = None;
    for at in 0..code.len() {
        match (until, code[at]) {
            (Some(end), byte) if byte == end => until = None,
            (Some(_), _) => code[at] = b' ',
            (None, b'"') => until = Some(b'"'),
            (None, b'-') if code[at..].starts_with(b"--") => until = Some(b'\n'),
            (None, _) => {}
        }
    }
    code
}

/// For a stray comma, or a tuple where none is wanted, whose commas all stand between digits.
fn decimal_commas(text: &str, code: &[u8], place: Range<usize>) -> Option<Remedy> {
    let is_digit = |at: usize| code.get(at).is_some_and(u8::is_ascii_digit);
    let is_number = |at: &usize| is_digit(*at) || code.get(*at) == Some(&b',');
    let bytes = match code.get(place.start)? {
        b',' => {
            let start = (0..place.start).rev().take_while(is_number).last()?;
            start..(place.start..).take_while(is_number).last()? + 1
        }
        b'(' => place,
        _ => return None,
    };
    let (mut mended, mut depth) = (Vec::from(&text[bytes.clone()]), 0);
    for at in bytes.clone() {
        match code[at] {
            b'(' | b'[' if at > bytes.start => depth += 1,
            b')' | b']' => depth -= 1,
            b',' if depth != 0 => {}
            b',' if is_digit(at - 1) && is_digit(at + 1) => mended[at - bytes.start] = b'.',
            b',' => return None,
            _ => {}
        }
    }
    let mended = String::from_utf8(mended).ok();
    let mended = mended.filter(|mended| *mended != text[bytes.clone()])?;
    let hint = format!("A decimal is written with a point: `{mended}`.");
    Some((hint, Some((bytes, mended))))
}

/// For an error at or after the sign that starts a comment in C or JavaScript.
fn comment(code: &[u8], place: usize) -> Option<Remedy> {
    let starts = |at: usize, sign: &[u8]| {
        code[at..].starts_with(sign) && (at == 0 || b" \t\n\")".contains(&code[at - 1]))
    };
    (0..=place.min(code.len())).find_map(|at| match () {
        () if starts(at, b"//") => Some((
            "A comment starts with `--`.".to_owned(),
            Some((at..at + 2, "--".to_owned())),
        )),
        () if starts(at, b"/*") => Some((
            "A comment starts with `--`, or stands between `{-` and `-}`.".to_owned(),
            None,
        )),
        () => None,
    })
}

/// For an error in a step such as `C#` or `Eb4`. It respells every note in the same quotes.
fn notes(text: &str, place: usize) -> Option<Remedy> {
    let start = text.get(..place)?.rfind('"')? + 1;
    let end = place + text[place..].find('"')?;
    let is_of_sounds = |name: &str| matches!(name, "s" | "sound");
    let before = text[..start - 1].trim_end();
    if before
        .rsplit([' ', '(', '$', '#'])
        .next()
        .is_some_and(is_of_sounds)
    {
        return None;
    }
    let in_step = |c: char| c.is_alphanumeric() || "#♯♭'".contains(c);
    let (mut mended, mut at, mut is_explained) = (String::new(), start, false);
    for piece in text[start..end].split_inclusive(|c| !in_step(c)) {
        let step = piece.trim_end_matches(|c| !in_step(c));
        let respelt = respell(step).filter(|respelt| respelt != step);
        is_explained |= respelt.is_some() && (at..at + step.len()).contains(&place);
        mended += respelt.as_deref().unwrap_or(step);
        mended += &piece[step.len()..];
        at += piece.len();
    }
    let hint =
        format!("Notes have small letters, with `s` for sharp and `f` for flat: `{mended}`.");
    is_explained.then_some((hint, Some((start..end, mended))))
}

fn respell(step: &str) -> Option<String> {
    let (note, chord) = step.split_at(step.find('\'').unwrap_or(step.len()));
    let name = note.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut signs = name.chars().map(|sign| sign.to_ascii_lowercase());
    let letter = signs.next().filter(|letter| ('a'..='g').contains(letter))?;
    let accidentals = signs.map(|sign| match sign {
        '#' | '♯' | 's' => Some('s'),
        'b' | '♭' | 'f' => Some('f'),
        _ => None,
    });
    let accidentals: String = accidentals.collect::<Option<_>>()?;
    Some(format!(
        "{letter}{accidentals}{}{chord}",
        &note[name.len()..]
    ))
}
