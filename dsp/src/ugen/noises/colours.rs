//! White and pink noise, a block at a time.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::{Block, Setup, Ugen, vectorised};

/// Random words. Each is a hash of its place, so that many can be made side by side.
#[derive(Clone)]
pub(super) struct White {
    place: u32,
    /// Two sources that pass the same places still differ.
    key: u32,
}

impl White {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            place: setup.seed as u32,
            key: (setup.seed >> 32) as u32,
        }
    }

    #[inline(always)]
    fn word_at(&self, ahead: usize) -> u32 {
        let x = self.place.wrapping_add(ahead as u32);
        let x = (x ^ (x >> 16)).wrapping_mul(0x7feb_352d) ^ self.key;
        let x = (x ^ (x >> 15)).wrapping_mul(0x846c_a68b);
        x ^ (x >> 16)
    }

    /// A block of words, of which `count` are used up.
    #[inline(always)]
    fn words<const N: usize>(&mut self, count: usize) -> [u32; N] {
        let mut words = [0; N];
        for (ahead, word) in words.iter_mut().enumerate() {
            *word = self.word_at(ahead);
        }
        self.place = self.place.wrapping_add(count as u32);
        words
    }
}

/// From −1 to 1.
#[inline(always)]
pub(super) fn level_of(word: u32) -> f32 {
    word as i32 as f32 / 2_147_483_648.0
}

impl Ugen<0, 1> for White {
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.words(1).map(level_of)
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                for (out, word) in out.iter_mut().zip(self.words::<64>(frames)) {
                    *out = level_of(word);
                }
            },
        );
    }
}

/// The sum of white noise and sixteen random values, each of which changes half as often as the last.
#[derive(Clone)]
pub(super) struct Pink {
    choices: White,
    values: White,
    rows: [i32; 16],
    total: i32,
}

impl Pink {
    pub(super) fn new(setup: &Setup) -> Self {
        let mut values = White::new(setup);
        let choices = White {
            key: !values.key,
            place: !values.place,
        };
        let rows = values.words(16).map(|word| (word >> 16) as i32);
        Self {
            choices,
            values,
            rows,
            total: rows.iter().sum(),
        }
    }

    /// The high half of `word` replaces a row.
    #[inline(always)]
    fn next_total(&mut self, choice: u32, word: u32) -> i32 {
        let (row, value) = (choice.trailing_zeros() as usize % 16, (word >> 16) as i32);
        self.total += value - std::mem::replace(&mut self.rows[row], value);
        self.total
    }

    /// Its low half is the white noise. Each of the seventeen values goes from 0 to 1/8.
    #[inline(always)]
    fn level(total: i32, word: u32) -> f32 {
        (total + (word & 0xffff) as i32) as f32 / (8.0 * 65_536.0) - 1.0
    }
}

impl Ugen<0, 1> for Pink {
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let ([choice], [word]) = (self.choices.words(1), self.values.words(1));
        [Self::level(self.next_total(choice, word), word)]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                let (choices, words) = (
                    self.choices.words::<64>(frames),
                    self.values.words::<64>(frames),
                );
                let mut totals = [0; 64];
                for frame in 0..frames.min(totals.len()) {
                    totals[frame] = self.next_total(choices[frame], words[frame]);
                }
                *out = array::from_fn(|frame| Self::level(totals[frame], words[frame]));
            },
        );
    }
}
