//! Mini-notation: the language inside the quotes.
//!
//! [`parse`] reads text into a tree of [`Node`]s, and [`Node::to_pattern`] compiles that.
//! [`mini`](crate::mini()) does both. What a word means depends on the type that is asked for: see
//! [`Atom`].
//!
//! A tree is a value like any other. It can be built, taken apart, rewritten and printed back:
//!
//! ```
//! use tidal_pattern::mini::{self, Form, Node};
//!
//! let bar = mini::parse::<i64>("0 [2 4]*2")?;
//! let higher = bar.rewrite(|note| Ok(Node::atom(note + 7)))?;
//! let both = Node::sequence([higher, Form::Rest.into()]);
//! assert_eq!(both.to_notation()?, "[7 [9 11]*2] ~");
//! # Ok::<(), tidal_pattern::Error>(())
//! ```
//!
//! [`Node::lsystem`], [`Node::markov`] and [`Node::automaton`] grow new material from one.

mod atom;
mod automaton;
mod compile;
mod markov;
mod numbers;
mod parser;
mod print;
mod rewrite;
mod scanner;
mod splice;
mod tree;

pub use atom::{Atom, Opaque};
pub use splice::Splice;
pub use tree::{Embedded, Form, Length, Node, Step};

use crate::{Pattern, Result, Span, budget};

/// How many brackets deep mini-notation may go.
pub const MAX_NESTING: usize = 48;

/// How many nodes deep a tree may be made by rewriting.
pub const MAX_TREE_DEPTH: usize = 128;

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
    parse_spliced(text, source, offset, &[])
}

/// Like [`parse_at`], with some stretches of the text given their meaning by the caller. The
/// `splices` are in the order of the text.
///
/// # Errors
/// The first fault in the text, or a splice of another type than its place needs.
pub fn parse_spliced<T: Atom>(
    text: &str,
    source: u32,
    offset: usize,
    splices: &[Splice],
) -> Result<Node<T>> {
    let everything = Span::new(source, offset..offset.saturating_add(text.len()));
    budget::or_default(|| parser::parse(scanner::Scanner::new(text, everything), splices))
        .map_err(|error| error.or_at(everything))
}

/// The pitch of a note name such as `cs4`, in semitones from middle C. Text after it is ignored.
pub fn note_number(name: &str) -> Option<i64> {
    scanner::Scanner::new(name, Span::default())
        .note_name()
        .ok()?
}
