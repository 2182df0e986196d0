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

/// No more places than this are kept for one event.
const MAX_MARKS: usize = 256;

/// The places an event came from. Empty unless the query [asked](crate::State::with_spans).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context(Option<Shared<Vec<Mark>>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Mark {
    span: Span,
    /// The byte at which the string that holds it starts.
    string_start: u32,
    /// The columns and lines that `deltaContext` has added.
    moved: [i32; 2],
    /// Whether it counts when events are sorted.
    is_ranked: bool,
}

impl Context {
    /// No place at all.
    pub const NONE: Context = Context(None);

    pub(crate) fn in_string(span: Span, string_start: u32) -> Context {
        let mark = Mark {
            span,
            string_start,
            moved: [0; 2],
            is_ranked: true,
        };
        Context(Some(Shared::new(vec![mark])))
    }

    /// The places, in order and each once.
    pub fn spans(&self) -> Vec<Span> {
        let mut spans: Vec<Span> = self.marks().iter().map(|mark| mark.span).collect();
        spans.sort_unstable();
        spans.dedup();
        spans
    }

    /// What Tidal sorts events by.
    pub(crate) fn rank(&self) -> Vec<(u32, u32)> {
        let each = self.positions().into_iter().zip(self.marks());
        each.filter_map(|(position, mark)| mark.is_ranked.then_some(position))
            .collect()
    }

    /// For note number `index` of a chord. Tidal deals a chord's places out to its notes, the last
    /// first; here each note keeps them all, to be highlighted, and is ranked by its own.
    pub(crate) fn deal(&mut self, index: usize) {
        let marks = self.0.iter_mut().flat_map(Shared::make_mut);
        for (at, mark) in marks.rev().enumerate() {
            mark.is_ranked = at == index;
        }
    }

    /// Each place within its own string, in the order of merging.
    fn positions(&self) -> Vec<(u32, u32)> {
        let within = |Mark {
                          span, string_start, ..
                      }: &Mark| {
            (
                span.start.saturating_sub(*string_start),
                span.end.saturating_sub(*string_start),
            )
        };
        self.marks().iter().map(within).collect()
    }

    /// The places as Tidal tells them to an editor: the column and line of the start, and of the
    /// end. Both count from 1 in the place's own string, plus what
    /// [`delta_context`](crate::Pattern::delta_context) has added.
    pub fn places(&self) -> Vec<[[i32; 2]; 2]> {
        let moves = self.marks().iter().map(|mark| mark.moved);
        let place = |((start, end), [columns, lines]): ((u32, u32), [i32; 2])| {
            let corner = |byte: u32| [columns.saturating_add_unsigned(byte), lines];
            [start, end].map(|byte| corner(byte).map(|number| number.saturating_add(1)))
        };
        let mut places: Vec<_> = self.positions().into_iter().zip(moves).map(place).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    pub(crate) fn moved(mut self, by: [i32; 2]) -> Context {
        for mark in self.0.iter_mut().flat_map(Shared::make_mut) {
            mark.moved = [0, 1].map(|axis| mark.moved[axis].saturating_add(by[axis]));
        }
        self
    }

    fn marks(&self) -> &[Mark] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Adds the places of `other`.
    #[inline]
    pub fn merge(&mut self, other: &Context) {
        self.insert(other, false);
    }

    /// Adds the places of `other`, before its own if `in_front`.
    #[inline]
    pub(crate) fn insert(&mut self, other: &Context, in_front: bool) {
        if other.0.is_some() {
            self.splice(other.marks(), in_front);
        }
    }

    #[cold]
    fn splice(&mut self, more: &[Mark], in_front: bool) {
        let marks = Shared::make_mut(self.0.get_or_insert_default());
        let at = if in_front { 0 } else { marks.len() };
        marks.splice(at..at, more.iter().copied());
        marks.truncate(MAX_MARKS);
    }
}

impl From<Span> for Context {
    fn from(span: Span) -> Context {
        Context::in_string(span, 0)
    }
}
