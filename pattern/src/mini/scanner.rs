//! A position in mini-notation text.

use crate::{Error, ErrorKind, Span};

/// Reads characters, and makes spans and errors that point into the source. It is `pub` only
/// because the sealed part of [`Atom`](super::Atom) mentions it.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    /// In bytes.
    pub(super) position: usize,
    /// Where `text` lies in its source.
    origin: Span,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, origin: Span) -> Scanner<'a> {
        Scanner {
            text,
            position: 0,
            origin,
        }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// The text from `start` up to here.
    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.position]
    }

    /// Takes the next character if `read` makes something of it.
    pub(super) fn take<R>(&mut self, read: impl FnOnce(char) -> Option<R>) -> Option<R> {
        let next = self.peek()?;
        read(next).inspect(|_| self.position += next.len_utf8())
    }

    /// Takes `expected` if it comes next.
    pub(super) fn eat(&mut self, expected: char) -> bool {
        self.take(|next| (next == expected).then_some(())).is_some()
    }

    pub(super) fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let start = self.position;
        while self.take(|next| test(next).then_some(())).is_some() {}
        self.since(start)
    }

    pub(super) fn skip_spaces(&mut self) {
        self.take_while(char::is_whitespace);
    }

    pub(super) fn digits(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_digit())
    }

    /// The characters that a name may go on with.
    pub(super) fn name(&mut self) -> &'a str {
        self.take_while(is_in_name)
    }

    /// The span from `start` up to here, without trailing spaces.
    pub(super) fn span_from(&self, start: usize) -> Span {
        self.span(start, self.since(start).trim_end().len())
    }

    pub(super) fn span(&self, start: usize, length: usize) -> Span {
        let start = self.origin.start as usize + start;
        Span::new(self.origin.source, start..start + length)
    }

    /// An error about the text from `start` up to here.
    pub(super) fn error_from(&self, start: usize, kind: impl Into<ErrorKind>) -> Error {
        Error::of(kind).at(self.span_from(start))
    }

    /// The whole word that the next character belongs to, and its span.
    pub(super) fn word_here(&self) -> (&'a str, Span) {
        let start = self.text[..self.position]
            .trim_end_matches(is_letter_or_digit)
            .len();
        let mut end = *self;
        end.take_while(is_letter_or_digit);
        (end.since(start), end.span_from(start))
    }
}

fn is_in_name(c: char) -> bool {
    is_letter_or_digit(c) || ":.-_".contains(c)
}

/// Whether [`Scanner::name`] takes all of `text`.
pub(super) fn is_name(text: &str) -> bool {
    text.chars().all(is_in_name)
}

pub(super) fn is_letter_or_digit(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit()
}
