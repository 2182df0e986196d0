//! The limit on the memory that loaded samples take together.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// The bytes that are still free. Clones share them.
#[derive(Clone)]
pub(super) struct Memory(Arc<AtomicUsize>);

/// Bytes that are given back when this is dropped.
pub(super) struct Claim(Memory, usize);

impl Memory {
    pub(super) fn new(bytes: usize) -> Self {
        Self(Arc::new(bytes.into()))
    }

    pub(super) fn claim(&self, bytes: usize) -> Option<Claim> {
        let taken = (self.0).fetch_update(Relaxed, Relaxed, |free| free.checked_sub(bytes));
        taken.ok().map(|_| Claim(self.clone(), bytes))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.0.0.fetch_add(self.1, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::{Library, SoundError};

    #[test]
    fn files_past_the_limit_share_one_error_and_a_removed_file_gives_its_memory_back() {
        let folder = tempfile::tempdir().unwrap();
        let bank = folder.path().join("x");
        fs::create_dir(&bank).unwrap();
        // 1,000 frames of 8-bit mono, which take 4 kB once decoded.
        let header = b"RIFF\x0c\x04\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\xe8\x03\0\0";
        let add = |name| fs::write(bank.join(name), [&header[..], &[9; 1000]].concat()).unwrap();
        ["0.wav", "1.wav", "2.wav"].into_iter().for_each(add);
        let (library, _) = Library::list(vec![folder.path().into()], Memory::new(6000));
        let errors = [0.0, 1.0, 2.0].map(|n| library.load("x", n).err());
        let full = Some(SoundError::MemoryFull);
        assert_eq!(errors, [None, full.clone(), full]);
        assert!(library.load("bd", 0.0).is_ok());

        fs::remove_file(bank.join("0.wav")).unwrap();
        let rescanned = library.rescan().unwrap();
        drop(library);
        assert_eq!(rescanned.load("x", 0.0).unwrap().frames(), 1000);
    }
}
