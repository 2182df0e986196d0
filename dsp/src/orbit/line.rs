//! Delay lines that grow into reserved memory as they are written.
//!
//! fundsp's delays fill all their memory when they are made and again when they are reset. For
//! twelve orbits that would be 20 MB, and too slow to clear in the callback.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::BLOCK;

/// Stereo frames that can be read at any age.
pub(super) struct Line {
    frames: Vec<[f32; 2]>,
    /// Where the next frame goes.
    at: usize,
    /// How far `frames` may grow. Never above its capacity.
    span: usize,
}

impl Line {
    /// A line that can be made to keep up to `most` frames.
    pub(super) fn new(most: usize) -> Self {
        Self {
            frames: Vec::with_capacity(most),
            at: 0,
            span: 1,
        }
    }

    /// Keeps at least the last `frames` frames from now on.
    pub(super) fn keep(&mut self, frames: usize) {
        self.span = self.span.max(frames.min(self.frames.capacity()));
    }

    pub(super) fn span(&self) -> usize {
        self.span
    }

    pub(super) fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// The frame written `age` writes ago, counting from 1. Silence if it was not kept.
    #[inline]
    pub(super) fn read(&self, age: usize) -> [f32; 2] {
        let index = match self.at.checked_sub(age) {
            Some(index) => index,
            None if age <= self.frames.len() => self.at + self.frames.len() - age,
            None => return [0.0; 2],
        };
        self.frames[index]
    }

    #[inline]
    pub(super) fn write(&mut self, frame: [f32; 2]) {
        // It grows only where it would wrap, which leaves the frames in order.
        if self.at == self.span {
            self.at = 0;
        }
        match self.frames.get_mut(self.at) {
            Some(oldest) => *oldest = frame,
            None => self.frames.push(frame),
        }
        self.at += 1;
    }

    /// What [`read`](Self::read) would give before each of the next writes, for an `age` of at
    /// least a block. `None` where the line wraps or has not kept them.
    #[inline]
    pub(super) fn read_block(&self, age: usize) -> Option<&[[f32; 2]; BLOCK]> {
        let index = match self.at.checked_sub(age) {
            Some(index) => index,
            None => self.at + self.frames.len().checked_sub(age)?,
        };
        self.frames[index..].first_chunk().filter(|_| age >= BLOCK)
    }

    pub(super) fn write_block(&mut self, frames: &[[f32; 2]; BLOCK]) {
        match self.frames[self.at..].first_chunk_mut() {
            Some(oldest) => {
                *oldest = *frames;
                self.at += BLOCK;
            }
            None => frames.iter().for_each(|&frame| self.write(frame)),
        }
    }

    pub(super) fn clear(&mut self) {
        self.frames.clear();
        self.at = 0;
    }
}

/// One channel with a fixed delay, which lets whole runs of frames be processed as vectors.
pub(super) struct Ring {
    samples: Vec<f32>,
    at: usize,
    length: usize,
}

impl Ring {
    pub(super) fn new(length: usize) -> Self {
        let length = length.max(1);
        Self {
            samples: Vec::with_capacity(length),
            at: 0,
            length,
        }
    }

    /// Calls `exchange` with each sample of `signal` and the one stored a delay earlier, which it
    /// replaces.
    #[inline]
    pub(super) fn pass(&mut self, mut signal: &mut [f32], exchange: impl Fn(&mut f32, &mut f32)) {
        while !signal.is_empty() {
            let end = (self.at + signal.len()).min(self.length);
            if self.samples.len() < end {
                self.samples.resize(end, 0.0);
            }
            let (run, rest) = signal.split_at_mut(end - self.at);
            for (x, stored) in run.iter_mut().zip(&mut self.samples[self.at..end]) {
                exchange(x, stored);
            }
            self.at = if end == self.length { 0 } else { end };
            signal = rest;
        }
    }

    pub(super) fn clear(&mut self) {
        self.samples.clear();
        self.at = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_what_its_frames_would_be() {
        let [mut blocks, mut frames] = [(); 2].map(|()| Line::new(2000));
        let mut whole_blocks = 0;
        for round in 0..60 {
            let span = if round < 30 { 700 } else { 1100 };
            blocks.keep(span);
            frames.keep(span);
            let block = std::array::from_fn(|i| [(round * BLOCK + i) as f32; 2]);
            let ages = [1, BLOCK - 1, BLOCK, 333, span];
            let read = ages.map(|age| blocks.read_block(age).copied());
            whole_blocks += read.iter().flatten().count();
            blocks.write_block(&block);
            for (i, frame) in block.into_iter().enumerate() {
                for (age, read) in ages.into_iter().zip(&read) {
                    assert!(
                        read.is_none_or(|read| read[i] == frames.read(age)),
                        "{round}, {age}"
                    );
                }
                frames.write(frame);
            }
        }
        assert!(whole_blocks > 100, "{whole_blocks}");
    }

    #[test]
    fn a_line_touches_only_what_it_keeps_and_grows_in_order() {
        let mut line = Line::new(1000);
        line.keep(5);
        (1..=13).for_each(|i| line.write([i as f32; 2]));
        assert_eq!(
            (line.frames.len(), line.read(5)[0], line.read(6)[0]),
            (5, 9.0, 0.0)
        );
        line.keep(20);
        for i in 14..100 {
            line.write([i as f32; 2]);
            for age in 1..=(i - 13).min(20) {
                assert_eq!(line.read(age)[0], (i + 1 - age) as f32);
            }
        }
        assert_eq!(line.frames.len(), 20);
    }
}
