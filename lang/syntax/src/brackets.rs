//! Finds where mini-notation inside code ends, and where code inside mini-notation ends. This goes
//! by the characters alone, since the names that a statement uses are needed before its types.

use std::iter;
use std::ops::Range;

use tidal_pattern::mini;

use crate::ast::{Hole, HoleRole};
use crate::limits::{MAX_BRACKETED_BYTES, MAX_NESTING};

/// What follows an opening bracket.
pub(crate) struct Extent {
    pub end: End,
    /// The bytes that were read to find that out.
    pub bytes: usize,
    /// Whether a comma stands directly inside it.
    has_comma: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Closed,
    Never,
    TooDeep,
    /// A `{` or a `<` is followed by what only code has, as in a record or a comparison.
    Code,
}

impl Extent {
    pub(crate) fn length(&self) -> Option<usize> {
        (self.end == End::Closed).then_some(self.bytes)
    }
}

/// Follows the bracket that starts `text`, as far as a blank line. A `<` may be an operator, so it
/// is forgotten when a bracket around it closes.
pub(crate) fn extent(text: &str) -> Extent {
    let text = &text[..text.floor_char_boundary(MAX_BRACKETED_BYTES)];
    let (mut open, mut has_comma, mut bytes) = (Vec::new(), false, 0);
    let mut pieces = pieces(text);
    let end = loop {
        let Some(piece) = pieces.next() else {
            break End::Never;
        };
        bytes = piece.end;
        match text.as_bytes()[piece.start] {
            b'\n' if starts_blank(&text[bytes..]) => break End::Never,
            b'(' | b'[' | b'{' | b'<' if open.len() == MAX_NESTING => break End::TooDeep,
            opener @ (b'(' | b'[' | b'{' | b'<') => open.push(opener),
            b'>' if open.last() == Some(&b'<') => drop(open.pop()),
            b')' | b']' | b'}' => match open.iter().rposition(|&opener| opener != b'<') {
                Some(depth) => open.truncate(depth),
                None => break End::Never,
            },
            b',' => has_comma |= open.len() == 1,
            b'=' | b';' | b'&' | b'$' | b'"' if matches!(open[..], [b'{' | b'<']) => {
                break End::Code;
            }
            _ => {}
        }
        if open.is_empty() {
            break End::Closed;
        }
    };
    Extent {
        end,
        bytes,
        has_comma,
    }
}

/// Cuts text into characters, but keeps whole what may hide a bracket: quotes and comments.
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    iter::from_fn(move || {
        let (start, rest) = (at, &text[at..]);
        at += match rest.as_bytes() {
            [b'"', ..] => string_length(rest.as_bytes()),
            [b'\'', _, b'\'', ..] => 3,
            _ if is_comment(rest) => rest.find('\n').unwrap_or(rest.len()),
            _ => rest.chars().next()?.len_utf8(),
        };
        Some(start..at)
    })
}

pub(crate) fn is_comment(text: &str) -> bool {
    text.starts_with("--") && !text.starts_with("--> ")
}

fn starts_blank(lines: &str) -> bool {
    (lines.trim_start_matches([' ', '\t', '\r'])).starts_with('\n')
}

/// The bytes of the quoted text that starts `text`, or of its line if it is not closed there.
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    loop {
        match &text[at..] {
            [] | [b'\n', ..] => return at,
            [b'"', ..] => return at + 1,
            [b'\\', _, ..] => at += 2,
            _ => at += 1,
        }
    }
}

/// The parentheses in mini-notation that hold expressions: those that start a step and have no
/// comma. Every one that Tidal accepts has a comma, as in `bd(3,8)`.
pub(crate) fn holes(text: &str) -> Vec<Hole> {
    let (mut holes, mut roles, mut from) = (Vec::new(), Vec::new(), 0);
    if !text.contains('(') {
        return holes;
    }
    while let Some(gap) = text[from..].find(['(', '[', '{', '<', ')', ']', '}', '>']) {
        let (before, rest) = text.split_at(from + gap);
        from += gap + 1;
        let role = match before.trim_end().chars().next_back() {
            Some('*' | '/' | '%') => HoleRole::Rate,
            Some('\'') => HoleRole::ChordName,
            _ => roles.last().copied().unwrap_or(HoleRole::Step),
        };
        let starts_step = (before.chars().next_back())
            .is_none_or(|last| last.is_whitespace() || "([{<,|.*/%'".contains(last));
        match rest.as_bytes()[0] {
            // Mini-notation this deep is refused anyway.
            _ if roles.len() > mini::MAX_NESTING => break,
            b'(' => match starts_step.then(|| extent(rest)) {
                Some(extent) if !extent.has_comma => {
                    from = before.len() + extent.length().unwrap_or(rest.len());
                    let bytes = before.len()..from;
                    holes.push(Hole { bytes, role });
                }
                _ => roles.push(HoleRole::Count),
            },
            b'[' | b'{' | b'<' => roles.push(role),
            _ => drop(roles.pop()),
        }
    }
    holes
}

/// The bytes of `*2`, `/<2 3>`, `%4`, `(3,8)` and `?` that start `text`.
pub(crate) fn suffixes(text: &str) -> usize {
    let number = |text: &str| match text.starts_with(|c: char| c.is_ascii_digit()) {
        true => text
            .find(|c: char| !c.is_ascii_digit() && c != '.')
            .unwrap_or(text.len()),
        false => 0,
    };
    let mut at = 0;
    loop {
        let rest = &text[at..];
        let length = match rest.as_bytes() {
            [b'*' | b'/' | b'%', b'0'..=b'9', ..] | [b'?', ..] => Some(1 + number(&rest[1..])),
            [b'*' | b'/' | b'%', b'(' | b'[' | b'{' | b'<', ..] => {
                extent(&rest[1..]).length().map(|length| 1 + length)
            }
            [b'(', ..] => Some(extent(rest))
                .filter(|it| it.has_comma)
                .and_then(|it| it.length()),
            _ => None,
        };
        match length {
            Some(length) => at += length,
            None => return at,
        }
    }
}
