//! Playing a file that is too long to hold in memory.
//!
//! The voice's playhead runs ahead on the file's own thread, and sends its blocks through a ring. Only
//! [`FromDisk::read`] runs in the audio callback, where it must not allocate, free, lock or wait.

use std::ops::Range;

use rtrb::{Consumer, Producer, RingBuffer};
use tidal_dsp::{BLOCK, Block, Kernel, ONE_FRAME, Stereo};

use super::playhead::Playhead;
use crate::Sound;
use crate::file::{Feed, Filled, LongFile, Pages};
use crate::sound::PADDING;

/// How far the playhead runs ahead. That is at least more than a render makes at a time.
const AHEAD_SECONDS: f64 = 0.75;
const LEAST_BLOCKS_AHEAD: usize = 128;
/// The blocks that are made for one voice before the next has its turn.
const BLOCKS_A_TURN: usize = 32;

/// The voice's end of the ring.
pub(super) struct FromDisk {
    ring: Consumer<Stereo>,
    /// How many blocks are still to be played, and how many were passed over before they came.
    blocks_left: u64,
    missed: u64,
    /// The latest block, of which the last `unread` frames are still to be handed out.
    block: Stereo,
    unread: usize,
    /// Whether that block stands in for one that had not come.
    is_gap: bool,
    has_had_a_gap: bool,
}

impl FromDisk {
    /// Has `file` run `playhead` for so many `seconds`, at `rate` frames a second.
    pub(super) fn start(file: &LongFile, playhead: Playhead, seconds: f64, rate: f64) -> Self {
        let blocks = |seconds: f64| (seconds * rate / BLOCK as f64).ceil() as usize;
        let ahead = blocks(AHEAD_SECONDS).max(LEAST_BLOCKS_AHEAD);
        let (producer, ring) = RingBuffer::new(ahead.min(blocks(seconds)));
        let blocks_left = blocks(seconds) as u64;
        file.add(Ahead {
            playhead,
            ring: producer,
            blocks_left,
            window: Vec::new(),
        });
        Self {
            ring,
            blocks_left,
            missed: 0,
            block: [Block::SILENT; 2],
            unread: 0,
            is_gap: false,
            has_had_a_gap: false,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.ring.buffer().capacity() * size_of::<Stereo>()
    }

    /// The peak of its latest block. Before the first, it counts as loud.
    pub(super) fn level(&self) -> f32 {
        let some = self.block.iter().flat_map(|side| side.iter().step_by(13));
        Some(some.fold(0.0, |level, x| x.abs().max(level)))
            .filter(|&level| level > 0.0)
            .unwrap_or(1.0)
    }

    pub(super) fn has_had_a_gap(&self) -> bool {
        self.has_had_a_gap
    }

    /// Writes the next frames of both sides into `frames` of `out`.
    #[inline(never)]
    pub(super) fn read(&mut self, out: &mut Stereo, mut frames: Range<usize>) {
        while !frames.is_empty() {
            if self.unread == 0 {
                self.take_block();
            }
            let run = self.unread.min(frames.len());
            for (out, block) in out.iter_mut().zip(&self.block) {
                out[frames.start..][..run].copy_from_slice(&block[BLOCK - self.unread..][..run]);
            }
            frames.start += run;
            self.unread -= run;
        }
    }

    /// If the disk is behind, the voice keeps its time, and ramps into and out of the gap.
    fn take_block(&mut self) {
        while self.missed > 0 && self.ring.pop().is_ok() {
            self.missed -= 1;
        }
        let next = (self.missed == 0).then(|| self.ring.pop().ok()).flatten();
        let was_gap = std::mem::replace(&mut self.is_gap, next.is_none());
        if self.is_gap && self.blocks_left > 0 {
            self.missed += 1;
            self.has_had_a_gap = true;
        }
        let last = self.block.each_ref().map(|side| side[BLOCK - 1]);
        self.block = next.unwrap_or([Block::SILENT; 2]);
        if self.is_gap || was_gap {
            for (side, last) in self.block.iter_mut().zip(last) {
                for (i, x) in side.iter_mut().enumerate() {
                    let share = (i + 1) as f32 / BLOCK as f32;
                    *x = share * *x + (1.0 - share) * last;
                }
            }
        }
        (self.unread, self.blocks_left) = (BLOCK, self.blocks_left.saturating_sub(1));
    }
}

/// The file's end of the ring.
struct Ahead {
    playhead: Playhead,
    ring: Producer<Stereo>,
    blocks_left: u64,
    /// The frames around those that are being resampled.
    window: Vec<f32>,
}

impl Feed for Ahead {
    fn fill(&mut self, pages: &mut Pages) -> Filled {
        let kernel = Kernel::fastest();
        let mut resample = |_: &Sound, side, position: i64, step: i64, out: &mut [f32]| {
            let ends =
                [position, position + step * out.len() as i64].map(|at| at.div_euclid(ONE_FRAME));
            let (first, last, padding) =
                (ends[0].min(ends[1]), ends[0].max(ends[1]), PADDING as i64);
            // Positions count the padding before the file, and the window has as much on either side.
            pages.copy(side, first - 2 * padding..last + 1, &mut self.window);
            kernel.resample(
                &self.window,
                position - (first - padding) * ONE_FRAME,
                step,
                out,
            );
        };
        for _ in 0..BLOCKS_A_TURN {
            if self.blocks_left == 0 || self.ring.is_abandoned() {
                return Filled::ForGood;
            } else if self.ring.is_full() {
                return Filled::ForNow;
            }
            let mut block = [Block::SILENT; 2];
            self.playhead.read_runs(&mut resample, &mut block, 0..BLOCK);
            let _ = self.ring.push(block);
            self.blocks_left -= 1;
        }
        Filled::Partly
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_voice_whose_blocks_are_late_ramps_through_the_gap_and_keeps_its_time() {
        let (mut sender, ring) = RingBuffer::new(4);
        let mut voice = FromDisk {
            ring,
            blocks_left: 5,
            missed: 0,
            block: [Block::SILENT; 2],
            unread: 0,
            is_gap: false,
            has_had_a_gap: false,
        };
        let (mut out, mut heard) = ([Block::SILENT; 2], Vec::new());
        for sent in [&[0.1][..], &[], &[], &[0.2, 0.3, 0.4, 0.5], &[]] {
            for &level in sent {
                sender.push([Block([level; BLOCK]), Block::SILENT]).unwrap();
            }
            voice.read(&mut out, 0..BLOCK);
            heard.extend_from_slice(&*out[0]);
        }
        let ends = [1, 2, 3, 4, 5].map(|block| heard[block * BLOCK - 1]);
        assert_eq!(ends, [0.1, 0.0, 0.0, 0.4, 0.5]);
        assert!(
            heard[..4 * BLOCK]
                .windows(2)
                .all(|pair| (pair[1] - pair[0]).abs() < 0.004)
        );
        assert!(voice.has_had_a_gap());
    }
}
