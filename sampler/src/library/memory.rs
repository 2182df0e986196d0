//! The limit on the memory that loaded samples take together.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// Samples of more bytes than this leave [`KEPT_FOR_SHORT`] free, so that they cannot shut out a drum.
const SHORT_BYTES: usize = 8 << 20;
const KEPT_FOR_SHORT: usize = 256 << 20;

/// The bytes that are still free. Clones share them.
#[derive(Clone)]
pub(super) struct Memory(Arc<AtomicUsize>);

/// Bytes that are given back when this is dropped.
pub(super) struct Claim(Memory, usize);

impl Memory {
    pub(super) fn new(bytes: usize) -> Self {
        Self(Arc::new(bytes.into()))
    }

    pub(super) fn empty_claim(&self) -> Claim {
        Claim(self.clone(), 0)
    }
}

impl Claim {
    /// Makes it a claim of so many `bytes`. Gives false, and leaves it as it was, if they are not free.
    pub(super) fn resize(&mut self, bytes: usize) -> bool {
        let kept = if bytes > SHORT_BYTES.max(self.1) {
            KEPT_FOR_SHORT
        } else {
            0
        };
        let rest = |free: usize| {
            (free + self.1)
                .checked_sub(bytes)
                .filter(|&rest| rest >= kept)
        };
        let is_free = self.0.0.fetch_update(Relaxed, Relaxed, rest).is_ok();
        if is_free {
            self.1 = bytes;
        }
        is_free
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.0.0.fetch_add(self.1, Relaxed);
    }
}

#[cfg(test)]
pub(super) mod tests {
    use std::fs;

    use super::*;
    use crate::{Library, SoundError};

    /// So many frames of 8-bit mono, each of which takes four bytes once it is decoded.
    pub(crate) fn wav(frames: u32) -> Vec<u8> {
        let format = b"WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data";
        let [whole, data] = [frames + 36, frames].map(u32::to_le_bytes);
        [
            b"RIFF",
            &whole[..],
            format,
            &data,
            &vec![9; frames as usize],
        ]
        .concat()
    }

    #[test]
    fn long_samples_leave_room_for_short_ones() {
        let memory = Memory::new(KEPT_FOR_SHORT + 3 * SHORT_BYTES);
        let mut claims = [(); 3].map(|()| memory.empty_claim());
        assert!(claims[0].resize(2 * SHORT_BYTES));
        assert!(!claims[1].resize(2 * SHORT_BYTES));
        assert!(claims[1].resize(SHORT_BYTES) && claims[2].resize(SHORT_BYTES));
    }

    #[test]
    fn files_past_the_limit_share_one_error_and_a_removed_file_gives_its_memory_back() {
        let folder = tempfile::tempdir().unwrap();
        let bank = folder.path().join("x");
        fs::create_dir(&bank).unwrap();
        let add = |name| fs::write(bank.join(name), wav(1000)).unwrap();
        ["0.wav", "1.wav", "2.wav"].into_iter().for_each(add);
        let roots = crate::library::Roots {
            required: vec![folder.path().into()],
            ..Default::default()
        };
        let (library, _) = Library::list(roots, Memory::new(6000));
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
