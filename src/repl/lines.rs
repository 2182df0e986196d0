//! Cuts a stream of bytes into lines, however they end and in whatever pieces they come.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use tidal_lang::MAX_SOURCE_BYTES;

use crate::text;

/// Of a line that is too long, only enough is kept to tell that it is.
pub(super) struct Lines<R> {
    reader: R,
    /// A line is given at its CR, since no LF may ever follow.
    after_return: bool,
}

impl<R> Lines<R> {
    pub(super) fn new(reader: R) -> Self {
        Self {
            reader,
            after_return: false,
        }
    }
}

impl<R: Read> Lines<BufReader<R>> {
    /// Waits for a line, and gives it with those that have arrived whole behind it.
    pub(super) fn next_batch(&mut self) -> Option<Vec<String>> {
        let mut batch = vec![self.next()?];
        while self.has_whole_line() {
            batch.extend(self.next());
        }
        Some(batch)
    }

    fn has_whole_line(&self) -> bool {
        let rest = match self.reader.buffer() {
            [b'\n', rest @ ..] if self.after_return => rest,
            rest => rest,
        };
        rest.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let mut line = Vec::new();
        loop {
            let bytes = match self.reader.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                // A terminal that has been closed gives an error in place of an end.
                Ok([]) | Err(_) => return (!line.is_empty()).then(|| text::decode(&line)),
                Ok(bytes) => bytes,
            };
            if std::mem::take(&mut self.after_return) && bytes[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(bytes.len());
            if line.len() <= MAX_SOURCE_BYTES {
                line.extend_from_slice(&bytes[..length]);
            }
            self.after_return = bytes.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Some(text::decode(&line));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_of_any_size_give_the_same_lines() {
        let bytes = b"caf\xc3\xa9\r\n\r\nb\rc\n\ncaf\xe9";
        for size in 1..=bytes.len() {
            let lines: Vec<_> = Lines::new(BufReader::with_capacity(size, &bytes[..])).collect();
            assert_eq!(lines, ["café", "", "b", "c", "", "café"]);
        }
    }

    #[test]
    fn a_batch_has_every_line_that_has_arrived_and_waits_for_no_other() {
        let pieces = (&b"a\r\nb\r\n"[..]).chain(&b"c\nd"[..]).chain(&b"e\n"[..]);
        let mut lines = Lines::new(BufReader::new(pieces));
        let batches: Vec<_> = std::iter::from_fn(|| lines.next_batch()).collect();
        assert_eq!(batches, [&["a", "b"][..], &["c"], &["de"]]);
    }
}
