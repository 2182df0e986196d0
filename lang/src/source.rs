//! Texts that hold code, and places in them.

use std::ops::Range;
use std::sync::Arc as Shared;
use std::sync::atomic::{AtomicU32, Ordering};

use tidal_pattern::Span;

use crate::Dialect;

/// The number in the spans of the library's own definitions, which no message points to.
pub(crate) const LIBRARY: u32 = 0;

static NEXT_NUMBER: AtomicU32 = AtomicU32::new(LIBRARY + 1);

/// A named text: one version of a file, or something typed. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Source(Shared<Content>, Dialect);

#[derive(Debug)]
struct Content {
    number: u32,
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    /// A text, with the name that messages call it by.
    pub fn new(name: &str, text: &str) -> Self {
        Self::numbered(NEXT_NUMBER.fetch_add(1, Ordering::Relaxed), name, text)
    }

    pub(crate) fn in_library(text: &str) -> Self {
        Self::numbered(LIBRARY, "library", text)
    }

    fn numbered(number: u32, name: &str, text: &str) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(breaks).collect();
        let content = Content {
            number,
            name: name.into(),
            text: text.into(),
            line_starts,
        };
        Self(Shared::new(content), Dialect::Today).or_dialect(Dialect::Today)
    }

    /// The same text, in `dialect` unless its first line names one.
    #[must_use]
    pub fn or_dialect(self, dialect: Dialect) -> Self {
        let named = Dialect::named_in(&self).ok().flatten();
        Self(self.0, named.unwrap_or(dialect))
    }

    /// The dialect that it is read in.
    pub fn dialect(&self) -> Dialect {
        self.1
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The code.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Whether `span` lies in this text.
    pub fn holds(&self, span: Span) -> bool {
        span.source == self.0.number
    }

    pub(crate) fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.0.number, bytes)
    }

    /// The bytes of `span`, moved to the nearest whole characters of the text.
    pub(crate) fn range(&self, span: Span) -> Range<usize> {
        let start = self.text().floor_char_boundary(span.start as usize);
        start..self.text().ceil_char_boundary(span.end as usize).max(start)
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text()[self.range(span)]
    }

    /// The line that holds a byte, counted from 1.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        self.0.line_starts.partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, without its break.
    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        let starts = &self.0.line_starts;
        starts[line - 1]..starts.get(line).map_or(self.text().len(), |next| next - 1)
    }
}
