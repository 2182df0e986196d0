//! Expressions inside mini-notation, and mini-notation without quotes.

use std::ops::Range;

use tidal_action::Source;
use tidal_pattern::error::{LimitError, SyntaxError};
use tidal_pattern::{Error, Result};

use super::{Lexer, is_space, read_all};
use crate::ast::{Enclosure, Literal, Text};
use crate::brackets::{self, End};
use crate::limits::MAX_NESTING;
use crate::token::{Token, TokenKind};

/// How many times over a text may be read in search of the ends of brackets.
const LOOK_AHEAD: usize = 8;

/// The tokens of some `bytes` of a literal, which start with an ordinary bracket. Those inside it
/// open mini-notation if `is_mixed`, whatever the dialect.
pub(crate) fn tokens_within(
    source: &Source,
    text: &Text,
    bytes: Range<usize>,
    is_mixed: bool,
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
        notation_from: is_mixed.then_some(bytes.start - line + 1),
        ..Lexer::new(source)
    };
    lexer.advance(bytes.start - line);
    read_all(lexer)
}

/// The token of a finished literal.
pub(super) fn literal(mut text: Text) -> TokenKind {
    text.holes = brackets::holes(&text.value);
    TokenKind::Literal(Literal::Text(text.into()))
}

impl Lexer<'_> {
    /// Reads mini-notation, if a bracket at the cursor opens some.
    pub(super) fn unquoted(&mut self) -> Option<Result<TokenKind>> {
        self.notation_from.filter(|&from| from <= self.at)?;
        let (start, rest) = (self.at, self.rest());
        let opener = match rest.as_bytes() {
            [b'{', b'-' | b'}', ..] => return None,
            [b'<', ..] if self.may_open_alternation() => '<',
            [b'{', ..] if !self.opens_block() => '{',
            [b'[', ..] => '[',
            _ => return None,
        };
        // Each bracket looks ahead, so those that turn out to be code share an allowance.
        let allowance =
            (LOOK_AHEAD * (self.text.len() + start)).saturating_sub(self.bytes_read_ahead);
        let extent = brackets::extent(&rest[..rest.floor_char_boundary(allowance)]);
        let Some(length) = extent
            .length()
            .filter(|&it| !is_between_operators(&rest[..it]))
        else {
            self.bytes_read_ahead += extent.bytes;
            let error = match (opener, extent.end) {
                ('[' | '{', End::TooDeep) => {
                    Error::of(LimitError::CodeTooDeep { limit: MAX_NESTING })
                }
                ('{', End::Never) => Error::of(SyntaxError::UnclosedBracket {
                    opener: opener.into(),
                }),
                _ => return None,
            };
            self.advance(1);
            let error = error.at(self.span_from(start));
            self.advance(self.rest_of_line().len());
            return Some(Err(error));
        };
        let suffixes = brackets::suffixes(&rest[length..]);
        let enclosure = match opener == '[' && suffixes == 0 {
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

    /// Not the `<` of `a < b`, `a<b` or `<$>`.
    fn may_open_alternation(&self) -> bool {
        let before = self.text[..self.at].chars().next_back();
        let inside = self.rest().trim_start_matches('<');
        let step = inside.strip_prefix('-').unwrap_or(inside);
        before.is_none_or(|last| is_space(last) || "([{,".contains(last))
            && (inside.starts_with("~ ")
                || step.starts_with(|c: char| c.is_alphanumeric() || "([{".contains(c)))
    }
}

/// Whether what looks like an alternation is the middle of `0.25 <~ a |> b`.
fn is_between_operators(brackets: &str) -> bool {
    let inside = brackets
        .strip_prefix("<~")
        .and_then(|it| it.strip_suffix('>'));
    inside.is_some_and(|it| !it.ends_with(|c: char| c.is_alphanumeric() || ")]}>".contains(c)))
}
