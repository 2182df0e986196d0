//! Text that waits for a reader: a little in memory, and the rest in a file with no name.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::mem;

const MEMORY_BYTES: usize = 1 << 20;
const FILE_BYTES: u64 = 256 << 20;
/// How much is read back from the file at a time.
const CHUNK_BYTES: u64 = 64 << 10;

/// What is in memory is the oldest, then comes what is in the file, and then what was left out.
#[derive(Default)]
pub(super) struct Backlog {
    memory: Vec<u8>,
    overflow: Option<Overflow>,
    left_out: u64,
}

struct Overflow {
    file: File,
    read: u64,
    written: u64,
}

impl Backlog {
    pub(super) fn is_empty(&self) -> bool {
        self.memory.is_empty() && self.overflow.is_none() && self.left_out == 0
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        let fits = self.memory.len() + bytes.len() <= MEMORY_BYTES;
        if self.is_empty() || fits && self.overflow.is_none() && self.left_out == 0 {
            self.memory.extend_from_slice(bytes);
        } else if self.left_out > 0 || self.store(bytes).is_err() {
            self.left_out += bytes.len() as u64;
        }
    }

    /// The oldest bytes. In place of those that could not be kept comes a line that says so.
    pub(super) fn pop(&mut self) -> Vec<u8> {
        if !self.memory.is_empty() {
            return mem::take(&mut self.memory);
        }
        let Some(mut overflow) = self.overflow.take() else {
            let bytes = mem::take(&mut self.left_out);
            return format!("warning: {bytes} bytes were left out here, since nobody read them\n")
                .into();
        };
        let unread = overflow.written - overflow.read;
        let mut chunk = vec![0; unread.min(CHUNK_BYTES) as usize];
        let found = overflow.file.seek(SeekFrom::Start(overflow.read));
        if (found.and_then(|_| overflow.file.read_exact(&mut chunk))).is_err() {
            self.left_out += unread;
            return Vec::new();
        }
        overflow.read += chunk.len() as u64;
        self.overflow = (overflow.read < overflow.written).then_some(overflow);
        chunk
    }

    fn store(&mut self, bytes: &[u8]) -> io::Result<()> {
        let overflow = match &mut self.overflow {
            Some(overflow) => overflow,
            none => none.insert(Overflow {
                file: tempfile::tempfile()?,
                read: 0,
                written: 0,
            }),
        };
        let end = overflow.written + bytes.len() as u64;
        if end > FILE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        overflow.file.seek(SeekFrom::Start(overflow.written))?;
        overflow.file.write_all(bytes)?;
        overflow.written = end;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pop_all(backlog: &mut Backlog) -> Vec<u8> {
        std::iter::from_fn(|| (!backlog.is_empty()).then(|| backlog.pop()))
            .collect::<Vec<_>>()
            .concat()
    }

    #[test]
    fn all_comes_back_in_order_and_little_is_in_memory() {
        let (mut backlog, mut pushed, mut popped) = (Backlog::default(), Vec::new(), Vec::new());
        for round in 0..200_u8 {
            let bytes = vec![round; 1 + usize::from(round % 7) * 20_000];
            backlog.push(&bytes);
            pushed.extend(bytes);
            assert!(backlog.memory.len() <= MEMORY_BYTES);
            if round % 40 == 39 {
                popped.extend(backlog.pop());
            }
        }
        popped.extend(pop_all(&mut backlog));
        assert!(pushed.len() > 8 * MEMORY_BYTES && popped == pushed);
    }

    #[test]
    fn what_cannot_be_kept_is_told_of_in_its_place() {
        let mut backlog = Backlog::default();
        backlog.push(b"first\n");
        backlog.push(&vec![0; FILE_BYTES as usize + 1]);
        backlog.push(b"more\n");
        let told = "first\nwarning: 268435462 bytes were left out here, since nobody read them\n";
        assert_eq!(pop_all(&mut backlog), told.as_bytes());
        backlog.push(b"later\n");
        assert_eq!(pop_all(&mut backlog), b"later\n");
    }
}
