//! The errors of the parser, each with its place and a hint.

use super::Parser;
use crate::Error;
use crate::error::{LimitError, NotationError, SyntaxError};
use crate::mini::MAX_NESTING;
use crate::mini::atom::Word;
use crate::mini::scanner::is_letter_or_digit;

impl Parser<'_> {
    /// For a next character that fits nowhere, in a pattern of `T`.
    pub(super) fn unexpected<T: Word>(&self) -> Error {
        let sign = self.text.peek().unwrap_or(' ');
        if is_letter_or_digit(sign) {
            let (word, span) = self.text.word_here();
            return Error::of(NotationError::WrongWord {
                word: word.to_string(),
                wanted: T::WANTED,
            })
            .with_hint(format!("write {}", T::EXAMPLE))
            .at(span);
        }
        let span = self.text.span(self.text.position, sign.len_utf8());
        let (fault, hint) = match sign {
            ']' | '>' | '}' | ')' => {
                return Error::of(SyntaxError::UnopenedBracket {
                    closer: sign.into(),
                })
                .with_hint("remove it, or add the bracket that opens it")
                .with_replacement(span, "")
                .at(span);
            }
            '*' | '/' => (
                NotationError::NoStepFor { sign },
                "put it straight after a step or a bracket, as in `bd*2` or `[bd(3,8)]*2`",
            ),
            '(' => (
                NotationError::NoStepFor { sign },
                "steps are grouped with `[ ]`; a rhythm goes straight after its step, as in `bd(3,8)`",
            ),
            '!' | '@' | '_' | '?' => (
                NotationError::NoStepFor { sign },
                "put it after a step; to use two kinds, add brackets, as in `[bd!2]@3`",
            ),
            ',' | '|' => (
                NotationError::MisplacedSign { sign },
                "give it brackets of its own, as in `<[bd|sn] [cp, hh]>`",
            ),
            '%' => (
                NotationError::MisplacedSign { sign },
                "it sets the steps of a polymeter, as in `{bd sn cp}%4`",
            ),
            '\'' => (
                NotationError::MisplacedSign { sign },
                "a chord follows a note in a pattern of notes, as in `n \"c'maj\"`",
            ),
            ':' => (
                NotationError::MisplacedSign { sign },
                "a sample's number follows its name in a pattern of sounds, as in `s \"bd:3\"`",
            ),
            _ => {
                return Error::of(NotationError::UnknownSign { sign })
                    .with_hint(format!("write {}, or `~` for a rest", T::EXAMPLE))
                    .at(span);
            }
        };
        Error::of(fault).with_hint(hint).at(span)
    }

    /// For a bracket whose inside has ended without its `closer`.
    pub(super) fn unclosed<T: Word>(&self, opened_at: usize, closer: char) -> Error {
        let opener = &self.text.since(opened_at)[..1];
        match self.text.peek() {
            None => Error::of(SyntaxError::UnclosedBracket {
                opener: opener.to_string(),
            })
            .with_hint(format!("add a `{closer}`"))
            .with_replacement(self.text.span(self.text.position, 0), closer)
            .at(self.text.span(opened_at, 1)),
            Some(other @ (']' | '>' | '}' | ')')) => Error::of(SyntaxError::WrongCloser {
                opener: opener.to_string(),
                closer: other,
            })
            .with_hint(format!("close it with `{closer}`"))
            .at(self.text.span(opened_at, 1)),
            Some(_) => self.unexpected::<T>(),
        }
    }

    /// For the sign at `sign`, which lacks the `T` that has to follow it.
    pub(super) fn missing<T: Word>(&self, sign: usize, wanted: &str, example: &str) -> Error {
        if self.text.peek().is_some_and(is_letter_or_digit) {
            return self.unexpected::<T>();
        }
        let written = self.text.since(sign).trim_end();
        self.text
            .error_from(
                sign,
                NotationError::NothingAfterSign {
                    sign: written.to_string(),
                    wanted: wanted.to_string(),
                },
            )
            .with_hint(format!("for example `{example}`"))
    }

    pub(super) fn incomplete_euclid(&self, start: usize) -> Error {
        self.text
            .error_from(start, NotationError::IncompleteEuclid)
            .with_hint("three pulses in eight steps is `bd(3,8)`")
    }

    pub(super) fn too_deep(&self) -> Error {
        Error::of(LimitError::BracketsTooDeep { limit: MAX_NESTING })
            .at(self.text.span(self.text.position, 1))
    }
}
