//! Switching denormal numbers off. Filters decay into them, and then run at half the speed.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::marker::PhantomData;

/// While this lives, the thread treats denormal numbers as zero. Dropping it restores the mode,
/// so other arithmetic on a rendering thread is not affected.
#[derive(Debug)]
pub struct FlushToZero {
    saved: mode::Word,
    /// The mode belongs to one thread.
    _not_send: PhantomData<*const ()>,
}

impl FlushToZero {
    /// Sets the mode.
    #[must_use = "the mode is restored when this is dropped"]
    pub fn enter() -> Self {
        let saved = mode::read();
        mode::write(saved | mode::FLUSH);
        Self {
            saved,
            _not_send: PhantomData,
        }
    }
}

impl Drop for FlushToZero {
    fn drop(&mut self) {
        mode::write(self.saved);
    }
}

#[cfg(target_arch = "x86_64")]
mod mode {
    use std::arch::asm;

    pub(super) type Word = u32;
    /// The flush-to-zero and denormals-are-zero bits of MXCSR.
    pub(super) const FLUSH: Word = 0x8040;

    pub(super) fn read() -> Word {
        let mut word: Word = 0;
        // SAFETY: stores four bytes into `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub(super) fn write(word: Word) {
        // SAFETY: `word` came from `read`, and differs at most in how denormals are rounded.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod mode {
    use std::arch::asm;

    pub(super) type Word = u64;
    /// The flush-to-zero bit of FPCR.
    pub(super) const FLUSH: Word = 1 << 24;

    pub(super) fn read() -> Word {
        let word: Word;
        // SAFETY: only reads a register that user code may read.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack)) };
        word
    }

    pub(super) fn write(word: Word) {
        // SAFETY: `word` came from `read`, and differs at most in how denormals are rounded.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

/// Other processors keep their denormals.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod mode {
    pub(super) type Word = u32;
    pub(super) const FLUSH: Word = 0;

    pub(super) fn read() -> Word {
        0
    }

    pub(super) fn write(_: Word) {}
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::*;
    use std::hint::black_box;

    #[test]
    fn denormals_vanish_only_while_the_guard_lives() {
        let tiny = || black_box(black_box(f32::MIN_POSITIVE) * black_box(0.25)).to_bits();
        let guard = FlushToZero::enter();
        assert_eq!(tiny(), 0);
        drop(guard);
        assert_ne!(tiny(), 0);
    }
}
