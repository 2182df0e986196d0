//! Texts that hold code, and places in them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc as Shared;

use tidal_pattern::{Result, Span};

use crate::Dialect;

/// The most bytes that a piece may have.
pub const MAX_SOURCE_BYTES: usize = 8 << 20;

/// The bit that is set in the number of a private text, so that any span tells whether it lies in one.
const PRIVATE: u32 = 1 << 31;

/// A named text: one version of a file, or something typed. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Source(Shared<Content>, Dialect);

#[derive(Debug)]
struct Content {
    /// What its spans hold as their [`Span::source`].
    number: u32,
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    /// The number in the spans of the library's own definitions, which no message points to.
    #[doc(hidden)]
    pub const LIBRARY: u32 = 0;

    /// A text, with the name that messages call it by.
    pub fn new(name: &str, text: &str) -> Self {
        Self::numbered(Self::number_of(name, text), name, text)
    }

    /// A text that may not be code at all, such as notes that a stranger's piece names as a script.
    /// It runs like any other, but diagnostics give only the places of its faults.
    pub fn private(name: &str, text: &str) -> Self {
        Self::numbered(Self::number_of(name, text) | PRIVATE, name, text)
    }

    /// Whether it was made by [`private`](Self::private).
    pub fn is_private(&self) -> bool {
        self.0.number & PRIVATE != 0
    }

    pub(crate) fn is_private_span(span: Span) -> bool {
        span.source & PRIVATE != 0
    }

    fn number_of(name: &str, text: &str) -> u32 {
        // Code can read the number in an event's context. Were it counted, and not a hash, it would
        // tell one piece what else the process has read.
        let mut hasher = DefaultHasher::new();
        (name, text).hash(&mut hasher);
        (hasher.finish() as u32 & !PRIVATE).max(Self::LIBRARY + 1)
    }

    /// Code of the library's own.
    #[doc(hidden)]
    pub fn in_library(text: &str) -> Self {
        Self::numbered(Self::LIBRARY, "library", text)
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
        let named = self.named_dialect().ok().flatten();
        Self(self.0, named.unwrap_or(dialect))
    }

    /// The dialect that a first line such as `-- tidal 0.9` names.
    ///
    /// # Errors
    /// When the name looks like a misspelt dialect. `-- tidal jam` is an ordinary comment.
    pub fn named_dialect(&self) -> Result<Option<Dialect>> {
        let line = &self.text()[self.line_range(1)];
        let comment = line.trim_start_matches('\u{feff}').trim_start();
        let words = comment.strip_prefix("--").unwrap_or("").split_whitespace();
        let [tidal, name] = words.take(3).collect::<Vec<_>>()[..] else {
            return Ok(None);
        };
        if !tidal.eq_ignore_ascii_case("tidal") {
            return Ok(None);
        }
        match name.parse::<Dialect>() {
            Ok(dialect) => Ok(Some(dialect)),
            Err(error) if Dialect::is_misspelt(name) => {
                let end = line.trim_end().len();
                Err(error.at(self.span(end - name.len()..end)))
            }
            Err(_) => Ok(None),
        }
    }

    /// Whether the two are clones of one value, and not only the same text read twice.
    #[doc(hidden)]
    pub fn is_clone_of(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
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

    /// The span of some bytes of this text.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.0.number, bytes)
    }

    /// The bytes of `span`, moved to the nearest whole characters of the text.
    pub fn range(&self, span: Span) -> Range<usize> {
        let start = self.text().floor_char_boundary(span.start as usize);
        start..self.text().ceil_char_boundary(span.end as usize).max(start)
    }

    /// The text that `span` covers.
    pub fn slice(&self, span: Span) -> &str {
        &self.text()[self.range(span)]
    }

    /// The line that holds a byte, counted from 1.
    pub fn line_at(&self, offset: usize) -> usize {
        self.0.line_starts.partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, without its break. A line that the text does not have is empty, at its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = &self.0.line_starts;
        let end = self.text().len();
        match line.checked_sub(1).and_then(|index| starts.get(index)) {
            Some(&start) => start..starts.get(line).map_or(end, |next| next - 1),
            None => end..end,
        }
    }
}
