//! Events as lines of text: plain for people, JSON for programs.

use std::fmt::{self, Display, Formatter, Write};

use tidal_lang::{Datum, StreamId};
use tidal_pattern::Event;

use crate::terminal;

/// `stream 1  0>1/2 of 0>1  n: 1, s: "bd"`
pub(super) struct Plain<'a>(pub(super) Option<&'a StreamId>, pub(super) &'a Event<Datum>);

/// `{"stream":"1","whole":["0","1"],"part":["0","1/2"],"value":{"n":1,"s":"bd"}}`
pub(super) struct Json<'a>(pub(super) Option<&'a StreamId>, pub(super) &'a Event<Datum>);

impl Display for Plain<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(
            stream,
            Event {
                whole, part, value, ..
            },
        ) = self;
        if let Some(stream) = stream {
            write!(f, "stream {}  ", terminal::printable(stream.as_str()))?;
        }
        let when = match whole {
            Some(whole) if whole == part => part.to_string(),
            Some(whole) => format!("{part} of {whole}"),
            None => format!("~{part}"),
        };
        write!(f, "{when:<10}  ")?;
        match value {
            Datum::Map(entries) => separated(f, entries, ", ", |f, (name, value)| {
                write!(f, "{}: ", terminal::printable(name))?;
                datum(f, value)
            }),
            _ => datum(f, value),
        }
    }
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(
            stream,
            Event {
                whole, part, value, ..
            },
        ) = self;
        f.write_char('{')?;
        if let Some(stream) = stream {
            write!(f, r#""stream":{},"#, Quoted(stream.as_str()))?;
        }
        match whole {
            Some(whole) => write!(f, r#""whole":["{}","{}"],"#, whole.start, whole.stop)?,
            None => f.write_str(r#""whole":null,"#)?,
        }
        write!(f, r#""part":["{}","{}"],"value":"#, part.start, part.stop)?;
        datum(f, value)?;
        f.write_char('}')
    }
}

fn datum(f: &mut Formatter<'_>, value: &Datum) -> fmt::Result {
    match value {
        Datum::Null => f.write_str("null"),
        Datum::Bool(on) => on.fmt(f),
        Datum::Int(n) => n.fmt(f),
        // JSON has no NaN and no infinities, but readers take a number this large for one.
        Datum::Number(x) if x.is_nan() => f.write_str("null"),
        Datum::Number(x) if x.is_infinite() => write!(f, "{}e999", x.signum()),
        Datum::Number(x) if *x == 0.0 || (1e-6..1e15).contains(&x.abs()) => x.fmt(f),
        Datum::Number(x) => write!(f, "{x:e}"),
        Datum::Text(text) => Quoted(text).fmt(f),
        Datum::List(items) => {
            f.write_char('[')?;
            separated(f, items, ",", datum)?;
            f.write_char(']')
        }
        Datum::Map(entries) => {
            f.write_char('{')?;
            separated(f, entries, ",", |f, (name, value)| {
                write!(f, "{}:", Quoted(name))?;
                datum(f, value)
            })?;
            f.write_char('}')
        }
    }
}

fn separated<T>(
    f: &mut Formatter<'_>,
    items: &[T],
    separator: &str,
    write: fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { separator })?;
        write(f, item)?;
    }
    Ok(())
}

/// A JSON string that is also safe for a terminal, which takes more escaping than JSON asks for.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(f, "\\{character}")?,
                _ if terminal::is_control(character) => {
                    write!(f, "\\u{:04x}", u32::from(character))?
                }
                _ => f.write_char(character)?,
            }
        }
        f.write_char('"')
    }
}

#[cfg(test)]
mod tests {
    use tidal_pattern::Arc;

    use super::*;

    fn json(value: Datum) -> String {
        let line = Json(None, &Event::new(None, Arc::new(0, 1), value)).to_string();
        line.replace(r#"{"whole":null,"part":["0","1"],"value":"#, "")
            .replace('}', "")
    }

    #[test]
    fn text_is_escaped_for_json_and_for_terminals() {
        assert_eq!(
            json(Datum::Text("é\"\\\n\x1b\u{9b}".into())),
            r#""é\"\\\u000a\u001b\u009b""#
        );
    }

    #[test]
    fn every_number_is_valid_json() {
        let numbers = [2.0, -0.25, 1e300, f64::NEG_INFINITY, f64::NAN].map(Datum::Number);
        assert_eq!(
            json(Datum::List(numbers.into())),
            "[2,-0.25,1e300,-1e999,null]"
        );
    }
}
