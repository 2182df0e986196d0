//! Places in source text, for errors and for highlighting what sounds.

use std::ops::Range;
use std::sync::Arc as Shared;

/// A range of bytes in some source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// Which text; the caller does the numbering.
    pub source: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The given bytes of text number `source`.
    pub fn new(source: u32, bytes: Range<usize>) -> Span {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span {
            source,
            start: narrow(bytes.start),
            end: narrow(bytes.end),
        }
    }

    /// The bytes, ready for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The places an event came from. Empty unless the query [asked](crate::State::with_spans).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context(Option<Shared<Vec<Span>>>);

impl Context {
    /// No place at all.
    pub const NONE: Context = Context(None);

    /// The places, in order and each once.
    pub fn spans(&self) -> &[Span] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Adds the places of `other`.
    #[inline]
    pub fn merge(&mut self, other: &Context) {
        if other.0.is_some() {
            self.extend(other.spans());
        }
    }

    #[cold]
    fn extend(&mut self, more: &[Span]) {
        let spans = Shared::make_mut(self.0.get_or_insert_default());
        spans.extend(more);
        spans.sort_unstable();
        spans.dedup();
    }
}

impl From<Span> for Context {
    fn from(span: Span) -> Context {
        Context(Some(Shared::new(vec![span])))
    }
}
