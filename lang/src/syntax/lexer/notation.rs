//! Expressions inside mini-notation, and mini-notation without quotes.

use std::ops::Range;

use tidal_pattern::Result;

use super::{Lexer, is_space, read_all};
use crate::diagnostic::error_at;
use crate::limits::MAX_NESTING;
use crate::source::Source;
use crate::syntax::ast::{Enclosure, Literal, Text};
use crate::syntax::brackets::{self, End};
use crate::syntax::token::{Kind, Token};

/// The tokens of some `bytes` of a literal, which start with an ordinary bracket. Those inside it
/// open mini-notation in every dialect.
pub(in crate::syntax) fn tokens_within(
    source: &Source,
    text: &Text,
    bytes: Range<usize>,
) -> Vec<Token> {
    // Columns matter only from one line to the next.
    let line = match text.value[bytes.clone()].contains('\n') {
        true => text.value[..bytes.start].rfind('\n').map_or(0, |at| at + 1),
        false => bytes.start,
    };
    let mut lexer = Lexer {
        text: &text.value[line..bytes.end],
        column: if line == 0 { text.column } else { 0 },
        within: Some((text, line)),
        notation_from: Some(bytes.start - line + 1),
        ..Lexer::new(source)
    };
    lexer.advance(bytes.start - line);
    read_all(lexer)
}

/// The token of a finished literal.
pub(super) fn literal(mut text: Text) -> Kind {
    text.holes = brackets::holes(&text.value);
    Kind::Literal(Literal::Text(text.into()))
}

impl Lexer<'_> {
    /// Reads mini-notation, if a bracket at the cursor opens some.
    pub(super) fn unquoted(&mut self) -> Option<Result<Kind>> {
        self.notation_from.filter(|&from| from <= self.at)?;
        let (start, rest) = (self.at, self.rest());
        let end = match rest.as_bytes() {
            [b'<', ..] => End::Closed(self.alternation_length()?),
            [b'[', ..] => brackets::extent(rest).end,
            [b'{', b'-' | b'}', ..] => return None,
            [b'{', ..] if !self.opens_block() => {
                Some(brackets::extent(rest)).filter(|it| !it.has_code)?.end
            }
            _ => return None,
        };
        let length = match end {
            End::Closed(length) => length,
            End::Never => return None,
            End::TooDeep => {
                self.advance(1);
                let message = format!("this is nested more than {MAX_NESTING} deep");
                let error = error_at(self.span_from(start), message);
                self.advance(self.rest_of_line().len());
                return Some(Err(error));
            }
        };
        let suffixes = brackets::suffixes(&rest[length..]);
        let enclosure = match rest.starts_with('[') && suffixes == 0 {
            true => Enclosure::Square,
            false => Enclosure::Other,
        };
        let mut text = Text::new(enclosure, self.span_from(start), self.column);
        let written = self.advance(length + suffixes);
        for piece in brackets::pieces(written) {
            if brackets::is_comment(&written[piece.clone()]) {
                piece.for_each(|at| text.push(' ', self.offset(start + at)));
                continue;
            }
            for (at, character) in written[piece.clone()].char_indices() {
                text.push(character, self.offset(start + piece.start + at));
            }
        }
        Some(Ok(literal(text)))
    }

    fn opens_block(&self) -> bool {
        let before = self.text[..self.at].trim_end();
        let word = before.rsplit(|c: char| !c.is_alphanumeric()).next();
        matches!(word, Some("do" | "let" | "of" | "where"))
    }

    /// The bytes of `<a b>`; or nothing for the `<` of `a < b`, `a<b`, `(<3)` or an operator.
    fn alternation_length(&self) -> Option<usize> {
        let before = self.text[..self.at].chars().next_back();
        let inside = self.rest().trim_start_matches('<');
        let step = inside.strip_prefix('-').unwrap_or(inside);
        let starts_with_rest = inside.starts_with("~ ");
        let opens = before.is_none_or(|last| is_space(last) || "([{,".contains(last))
            && (starts_with_rest
                || step.starts_with(|c: char| c.is_alphanumeric() || "([{".contains(c)));
        let length = opens.then(|| brackets::extent(self.rest()))?.length()?;
        // In `0.25 <~ a |> b`, the `>` is part of an operator too.
        let ends_with_step = self.rest()[..length - 1]
            .ends_with(|c: char| c.is_alphanumeric() || ")]}>".contains(c));
        (!starts_with_rest || ends_with_step).then_some(length)
    }
}
