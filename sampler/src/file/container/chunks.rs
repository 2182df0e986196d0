//! Walking the chunks of a file whose sizes may be wrong.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

/// The most chunks that are passed over.
const MOST_CHUNKS: usize = 1024;
/// A chunk that the sizes do not lead to is looked for by its name, in so many bytes.
const SEARCHED_BYTES: u64 = 256 << 10;
/// No more is ever needed of a chunk, but for that of the data.
const MOST_READ: u64 = 64;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Little,
    Big,
}

impl Order {
    /// The number at `place` in `bytes`, or 0 if they end before it does.
    pub(super) fn number(self, bytes: &[u8], place: Range<usize>) -> u64 {
        let digits = bytes.get(place).unwrap_or_default().iter();
        let add = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        match self {
            Self::Little => digits.rev().fold(0, add),
            Self::Big => digits.fold(0, add),
        }
    }
}

/// How a chunk begins.
#[derive(Clone, Copy)]
pub(super) enum Style {
    /// Four letters and a size of four bytes.
    Short(Order),
    /// Sixteen bytes, of which the first four are those letters, and a size of eight that includes both.
    Wave64,
}

impl Style {
    pub(super) fn order(self) -> Order {
        match self {
            Self::Short(order) => order,
            Self::Wave64 => Order::Little,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Chunk {
    name: [u8; 4],
    /// Where its body starts.
    pub(super) start: u64,
    /// The bytes that it claims to have.
    pub(super) size: u64,
}

impl Chunk {
    fn end(self) -> u64 {
        self.start.saturating_add(self.size)
    }
}

pub(super) struct Bytes<'a, S> {
    pub(super) source: &'a mut S,
    pub(super) length: u64,
}

impl<S: Read + Seek> Bytes<'_, S> {
    /// Fewer than `count` if the file ends first.
    pub(super) fn at(&mut self, place: u64, count: u64) -> io::Result<Vec<u8>> {
        let count = count.min(self.length.saturating_sub(place));
        let mut bytes = vec![0; count as usize];
        if count > 0 {
            self.source.seek(SeekFrom::Start(place))?;
            self.source.read_exact(&mut bytes)?;
        }
        Ok(bytes)
    }

    /// The first bytes of a chunk's body.
    pub(super) fn body(&mut self, chunk: Chunk) -> io::Result<Vec<u8>> {
        self.at(chunk.start, chunk.size.min(MOST_READ))
    }

    /// The chunk at `place`, if what is there has a name.
    fn chunk_at(&mut self, place: u64, style: Style) -> io::Result<Option<Chunk>> {
        let (sized, included) = match style {
            Style::Short(_) => (4..8, 0),
            Style::Wave64 => (16..24, 24),
        };
        let head = self.at(place, sized.end as u64)?;
        let name = head.first_chunk().filter(|_| head.len() == sized.end);
        let name = name.filter(|name| name.iter().all(|letter| (b' '..=b'~').contains(letter)));
        Ok(name.map(|&name| Chunk {
            name,
            start: place + sized.end as u64,
            size: style.order().number(&head, sized).saturating_sub(included),
        }))
    }

    fn has_whole_chunk_at(&mut self, place: u64, style: Style) -> io::Result<bool> {
        Ok((self.chunk_at(place, style)?).is_some_and(|chunk| chunk.end() <= self.length))
    }

    /// The chunks that the sizes lead to, from `place` on.
    pub(super) fn chunks(&mut self, (first, style): (u64, Style)) -> io::Result<Chunks> {
        let (mut all, mut place) = (Vec::new(), first);
        while all.len() < MOST_CHUNKS
            && let Some(chunk) = self.chunk_at(place, style)?
        {
            all.push(chunk);
            let padding = match style {
                Style::Short(_) => chunk.size % 2,
                Style::Wave64 => chunk.size.wrapping_neg() % 8,
            };
            place = chunk.end().saturating_add(padding);
            // Some editors leave the padding out.
            if padding > 0
                && !self.has_whole_chunk_at(place, style)?
                && self.has_whole_chunk_at(chunk.end(), style)?
            {
                place = chunk.end();
            }
        }
        Ok(Chunks { all, first, style })
    }

    /// The chunk of this `name`, even if a wrong size before it hides it.
    pub(super) fn find(&mut self, chunks: &Chunks, name: &[u8; 4]) -> io::Result<Option<Chunk>> {
        if let Some(chunk) = chunks.named(name) {
            return Ok(Some(chunk));
        }
        let bytes = self.at(chunks.first, SEARCHED_BYTES)?;
        match bytes.windows(name.len()).position(|it| it == name) {
            Some(offset) => self.chunk_at(chunks.first + offset as u64, chunks.style),
            None => Ok(None),
        }
    }

    /// The bytes of audio that there are from `start` on, and how many there should be, if the header
    /// gives this `size`.
    pub(super) fn data(
        &mut self,
        start: u64,
        size: u64,
        style: Style,
    ) -> io::Result<(Range<u64>, Option<u64>)> {
        let rest = start.min(self.length)..self.length;
        let is_beyond = size > rest.end - rest.start;
        // A program that writes to a pipe, or that was killed, has not come back to fill the size in. It
        // leaves 0 there, or about the largest number that fits.
        let is_unknown = match size {
            0 => !self.has_whole_chunk_at(start, style)?,
            0x7e00_0000..=0x8000_ffff | 0xffff_0000..=0xffff_ffff | 0x7fff_ffff_ffff_0000.. => {
                is_beyond
            }
            _ => false,
        };
        Ok(match (is_unknown, is_beyond) {
            (true, _) => (rest, None),
            (false, true) => (rest, Some(size)),
            (false, false) => (rest.start..rest.start + size, Some(size)),
        })
    }
}

pub(super) struct Chunks {
    all: Vec<Chunk>,
    first: u64,
    style: Style,
}

impl Chunks {
    pub(super) fn named(&self, name: &[u8; 4]) -> Option<Chunk> {
        self.all.iter().find(|chunk| chunk.name == *name).copied()
    }
}
