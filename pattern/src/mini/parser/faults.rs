//! The words for what can be wrong with mini-notation.

use super::Parser;
use crate::Error;
use crate::mini::MAX_NESTING;
use crate::mini::atom::Word;
use crate::mini::scanner::is_letter_or_digit;

impl Parser<'_> {
    /// For a next character that fits nowhere, in a pattern of `T`.
    pub(super) fn unexpected<T: Word>(&self) -> Error {
        let found = self.text.peek().unwrap_or(' ');
        if is_letter_or_digit(found) {
            let (word, span) = self.text.word_here();
            return Error::new(format!("`{word}` is not {}", T::WANTED))
                .with_hint(format!("write {}", T::EXAMPLE))
                .at(span);
        }
        let (fault, hint) = match found {
            ']' | '>' | '}' | ')' => (
                "closes nothing",
                "remove it, or add the bracket that opens it",
            ),
            '*' | '/' => (
                "has no step to work on",
                "put it straight after a step or a bracket, as in `bd*2` or `[bd(3,8)]*2`",
            ),
            '(' => (
                "has no step to work on",
                "steps are grouped with `[ ]`; a rhythm goes straight after its step, as in `bd(3,8)`",
            ),
            '!' | '@' | '_' | '?' => (
                "has no step to work on",
                "put it after a step; to use two kinds, add brackets, as in `[bd!2]@3`",
            ),
            ',' | '|' => (
                "cannot be used here",
                "give it brackets of its own, as in `<[bd|sn] [cp, hh]>`",
            ),
            '%' => (
                "cannot be used here",
                "it sets the steps of a polymeter, as in `{bd sn cp}%4`",
            ),
            '\'' => (
                "cannot be used here",
                "a chord follows a note in a pattern of notes, as in `n \"c'maj\"`",
            ),
            ':' => (
                "cannot be used here",
                "a sample's number follows its name in a pattern of sounds, as in `s \"bd:3\"`",
            ),
            _ => ("has no meaning in mini-notation", ""),
        };
        let shown = if found.is_ascii_graphic() {
            found.to_string()
        } else {
            found.escape_debug().to_string()
        };
        let hint = if hint.is_empty() {
            format!("write {}, or `~` for a rest", T::EXAMPLE)
        } else {
            hint.to_owned()
        };
        Error::new(format!("this `{shown}` {fault}"))
            .with_hint(hint)
            .at(self.text.span(self.text.position, found.len_utf8()))
    }

    /// For a bracket whose inside has ended without its `closer`.
    pub(super) fn unclosed<T: Word>(&self, opened_at: usize, closer: char) -> Error {
        let opener = &self.text.since(opened_at)[..1];
        match self.text.peek() {
            None => Error::new(format!("this `{opener}` is never closed"))
                .with_hint(format!("add a `{closer}`"))
                .at(self.text.span(opened_at, 1)),
            Some(other @ (']' | '>' | '}' | ')')) => Error::new(format!(
                "this `{opener}` is still open at the next `{other}`"
            ))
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
            .error_from(sign, format!("`{written}` needs {wanted} after it"))
            .with_hint(format!("for example `{example}`"))
    }

    pub(super) fn half_a_euclid(&self, start: usize) -> Error {
        self.text
            .error_from(
                start,
                "a Euclidean rhythm needs a number of pulses and a number of steps",
            )
            .with_hint("three pulses in eight steps is `bd(3,8)`")
    }

    pub(super) fn too_deep(&self) -> Error {
        Error::new(format!("brackets can be at most {MAX_NESTING} deep"))
            .at(self.text.span(self.text.position, 1))
    }
}
