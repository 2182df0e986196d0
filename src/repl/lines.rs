//! Cuts a stream of bytes into lines, however they end and in whatever pieces they come.

use std::io::{BufRead, ErrorKind};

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
    use std::io::BufReader;

    use super::*;

    #[test]
    fn pieces_of_any_size_give_the_same_lines() {
        let bytes = b"caf\xc3\xa9\r\n\r\nb\rc\n\ncaf\xe9";
        for size in 1..=bytes.len() {
            let lines: Vec<_> = Lines::new(BufReader::with_capacity(size, &bytes[..])).collect();
            assert_eq!(lines, ["café", "", "b", "c", "", "café"]);
        }
    }
}
