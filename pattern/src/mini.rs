//! Mini-notation: the language inside the quotes.
//!
//! [`parse`] reads text into a tree of [`Node`]s, and [`Node::to_pattern`] compiles that.
//! [`mini`](crate::mini()) does both. What a word means depends on the type that is asked for: see
//! [`Atom`].

mod atom;
mod compile;
mod numbers;
mod parser;
mod scanner;
mod tree;

pub use atom::Atom;
pub use tree::{Form, Length, Node, Step};

use crate::{Pattern, Result, Span, budget};

/// How many brackets deep mini-notation may go.
pub const MAX_NESTING: usize = 48;

/// The pattern that `text` describes.
///
/// ```
/// use tidal_pattern::{Arc, mini};
///
/// let events = mini::<i64>("0 [2 4] <7 9>")?.query(Arc::new(1, 2))?;
/// assert_eq!(events.iter().map(|event| event.value).collect::<Vec<_>>(), [0, 2, 4, 9]);
///
/// let error = mini::<i64>("0 [2 4").unwrap_err();
/// assert_eq!(error.message(), "this `[` is never closed");
/// assert_eq!(error.span().unwrap().range(), 2..3);
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
///
/// # Errors
/// Those of [`parse`] and of [`Node::to_pattern`].
pub fn mini<T: Atom>(text: &str) -> Result<Pattern<T>> {
    parse(text)?.to_pattern()
}

/// Reads `text` into a tree whose spans are bytes of that text, in source 0.
///
/// # Errors
/// The first fault in the text, with its span.
pub fn parse<T: Atom>(text: &str) -> Result<Node<T>> {
    parse_at(text, 0, 0)
}

/// Like [`parse`] for text that starts at byte `offset` of `source`, where its spans then point.
///
/// # Errors
/// The first fault in the text, with its span.
pub fn parse_at<T: Atom>(text: &str, source: u32, offset: usize) -> Result<Node<T>> {
    let everything = Span::new(source, offset..offset.saturating_add(text.len()));
    budget::or_default(|| parser::parse(scanner::Scanner::new(text, everything)))
        .map_err(|error| error.or_at(everything))
}

/// The pitch of a note name such as `cs4`, in semitones from middle C. Text after it is ignored.
pub fn note_number(name: &str) -> Option<i64> {
    scanner::Scanner::new(name, Span::default())
        .note_name()
        .ok()?
}
