//! Reads TOML one entry at a time, so that a mistake costs only its own key.

use std::ops::Range;

use toml::de::{DeTable, DeValue};

/// How many lines that look like entries a value may run over, as a table in braces does.
const MAX_INNER_ENTRIES: usize = 32;

/// A key and what it is given.
#[derive(Debug, PartialEq)]
pub(super) struct Entry {
    /// The tables that it is in, and then its own name.
    pub names: Vec<String>,
    /// Each as it would follow a flag.
    pub values: Vec<String>,
    /// Bytes of the text.
    pub key_at: usize,
    pub value_at: usize,
}

/// A byte of the text, and what is wrong there.
pub(super) type Fault = (usize, String);

/// `is_path` tells the keys in whose values a backslash is Windows's separator.
pub(super) fn entries(text: &str, is_path: fn(&str) -> bool) -> Vec<Result<Entry, Fault>> {
    let mut starts = vec![0];
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        if at > 0 && (key_of(line).is_some() || is_header(line)) {
            starts.push(at);
        }
        at += line.len();
    }
    starts.push(text.len());

    let (mut found, mut index) = (Vec::new(), 0);
    // It is none after a faulty header, whose keys must not pass for those of the table before.
    let mut table = Some(Vec::new());
    while index + 1 < starts.len() {
        let start = starts[index];
        let read = |end: usize| read_one(text, start..end, is_path);
        let mut ends = starts[index + 1..].iter().take(MAX_INNER_ENTRIES).zip(1..);
        let (read, length) = (ends.find_map(|(&end, length)| Some((Ok(read(end).ok()?), length))))
            .unwrap_or_else(|| (read(starts[index + 1]), 1));
        index += length;
        let opens_table = is_header(&text[start..]);
        match (read, opens_table) {
            (Err((at, fault)), true) => {
                table = None;
                found.push(Err((at, format!("{fault}, so its keys are passed over"))));
            }
            (Err(fault), false) => found.push(Err(fault)),
            (Ok(mut read), true) => table = read.pop().map(|header| header.names),
            (Ok(read), false) => found.extend(read.into_iter().filter_map(|mut entry| {
                entry.names.splice(..0, table.clone()?);
                Some(Ok(entry))
            })),
        }
    }
    found
}

fn is_header(line: &str) -> bool {
    line.trim_start_matches([' ', '\t']).starts_with('[')
}

/// The last name of the key that a line starts to set, whether or not it does so rightly.
fn key_of(line: &str) -> Option<&str> {
    let line = line.lines().next()?.trim_start();
    let head = line.split(['=', ':']).next()?;
    let is_key = match line.starts_with(['"', '\'']) {
        // Otherwise it is an item of a list.
        true => head.len() < line.len() && head.matches(['"', '\'']).count() % 2 == 0,
        false => !line.is_empty() && !line.starts_with(['#', ']', '}', ',']),
    };
    let last = head.rsplit('.').next().filter(|_| is_key)?;
    Some(last.trim().trim_matches(['"', '\'']))
}

fn read_one(
    text: &str,
    range: Range<usize>,
    is_path: fn(&str) -> bool,
) -> Result<Vec<Entry>, Fault> {
    let (start, written) = (range.start, &text[range]);
    let readable = match key_of(written).is_some_and(is_path) {
        true => with_slashes(written),
        false => written.to_owned(),
    };
    let table = DeTable::parse(&readable).map_err(|error| {
        let at = error.span().map_or(0, |span| span.start);
        let at = written.floor_char_boundary(at.min(written.trim_end().len()));
        (start + at, explain(error.message(), written))
    })?;
    let mut entries = Vec::new();
    flatten(table.get_ref(), &[], start, &mut entries)?;
    Ok(entries)
}

/// Windows's paths are pasted with single backslashes, which TOML would refuse or read as escapes.
/// Each byte keeps its place, and `\u00e9` its meaning.
fn with_slashes(text: &str) -> String {
    let mut parts = text.split('\\');
    let mut slashed = parts.next().unwrap_or_default().to_owned();
    let mut is_paired = false;
    for part in parts {
        let digits = part.strip_prefix('u').and_then(|rest| rest.get(..4));
        let is_escape = digits.is_some_and(|it| it.bytes().all(|it| it.is_ascii_hexdigit()));
        slashed.push(if is_escape && !is_paired { '\\' } else { '/' });
        slashed += part;
        is_paired = part.is_empty() && !is_paired;
    }
    slashed
}

fn explain(message: &str, written: &str) -> String {
    let code = written.split('#').next().unwrap_or_default();
    if code.contains(['“', '”', '‘', '’']) {
        "curly quotes are not quotes here; write \"straight\" ones".to_owned()
    } else if code.contains('\u{a0}') {
        "there is a non-breaking space in this line; write a plain one".to_owned()
    } else if !code.contains('=') && !is_header(code) {
        "a setting is written `key = value`, and a comment starts with `#`".to_owned()
    } else {
        message.replace('\n', "; ")
    }
}

/// An empty table, which is all that a header makes, gives an entry with no values.
fn flatten(
    table: &DeTable,
    outer: &[String],
    start: usize,
    entries: &mut Vec<Entry>,
) -> Result<(), Fault> {
    for (key, value) in table {
        let names = [outer, &[key.get_ref().to_string()]].concat();
        let items = match value.get_ref() {
            DeValue::Table(inner) if !inner.is_empty() => {
                flatten(inner, &names, start, entries)?;
                continue;
            }
            DeValue::Table(_) => &[],
            DeValue::Array(items) => &items[..],
            _ => std::slice::from_ref(value),
        };
        let values = items.iter().map(|item| {
            let fault = "this must be a text in quotes, a number, `true` or `false`";
            as_flag_value(item.get_ref()).ok_or((start + item.span().start, fault.to_owned()))
        });
        entries.push(Entry {
            names,
            values: values.collect::<Result<_, _>>()?,
            key_at: start + key.span().start,
            value_at: start + value.span().start,
        });
    }
    Ok(())
}

fn as_flag_value(value: &DeValue) -> Option<String> {
    Some(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(it) => i128::from_str_radix(it.as_str(), it.radix())
            .ok()?
            .to_string(),
        DeValue::Float(number) => number.as_str().to_owned(),
        DeValue::Boolean(on) => on.to_string(),
        DeValue::Datetime(_) | DeValue::Array(_) | DeValue::Table(_) => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each entry as `a.b=x,y`, and each fault as `!` and its line.
    fn read(text: &str) -> Vec<String> {
        let shown = |entry: Result<Entry, Fault>| match entry {
            Ok(it) => format!("{}={}", it.names.join("."), it.values.join(",")),
            Err((at, _)) => format!("!{}", text[..at].matches('\n').count() + 1),
        };
        let entries = entries(text, |key| key == "samples");
        entries.into_iter().map(shown).collect()
    }

    #[test]
    fn values_tables_and_lists_are_read_as_toml_has_them() {
        let text = "# mine\nrate = 44_100 # Hz\ndialect = 0.9\nmidi = [\n  \"a=B: 1\",\n  'c=d', # e\n]\n\
                    repl = {\n  quiet = true,\n}\n[render]\nbits = 24\n\"midi\".x = \"y\"";
        let expected = [
            "rate=44100",
            "dialect=0.9",
            "midi=a=B: 1,c=d",
            "repl.quiet=true",
            "render.bits=24",
            "render.midi.x=y",
        ];
        assert_eq!(read(text), expected);
    }

    #[test]
    fn a_mistake_costs_only_its_key() {
        for faulty in [
            "b = [\"x\"",
            "b = \"x",
            "b = x",
            "b =",
            "b: 2",
            "b",
            "-- a note",
            "b = “x”",
            "b = {",
            "b = \"\"\"",
            "b = [[1]]",
            "b = 2 3",
        ] {
            let text = format!("a = 1\n{faulty}\nc = [3]\nd = \"4\"\n");
            assert_eq!(read(&text), ["a=1", "!2", "c=3", "d=4"], "{faulty}");
        }
    }

    #[test]
    fn the_keys_of_a_faulty_header_join_no_other_table() {
        let text = "a = 1\n[render\nb = 2\n[play]\nc = 3";
        assert_eq!(read(text), ["a=1", "!2", "play.c=3"]);
    }

    #[test]
    fn a_backslash_in_a_path_is_a_separator() {
        let text = r#"samples = ["C:\Users\new\", "a\\b", 'a\b', "caf\u00e9", "a\\u1234"]
                      device = "a\tb""#;
        let expected = [
            "samples=C:/Users/new/,a//b,a/b,café,a//u1234",
            "device=a\tb",
        ];
        assert_eq!(read(text), expected);
    }

    #[test]
    fn any_text_gives_places_that_are_in_it() {
        let pieces = [
            "samples", "=", " ", "\n", "[", "]", "{", "}", "\"", "'", "\\", "é", ".", ",", "#",
            "1", "\\u", "“",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let text: String = (0..random.usize(..24))
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect();
            for entry in entries(&text, |key| key == "samples") {
                let at = entry.map_or_else(|(at, _)| at, |it| it.key_at.max(it.value_at));
                assert!(text.is_char_boundary(at), "{text:?}");
            }
        }
    }
}
