//! The delay line of the orbits, which grows into reserved memory as it is written.
//!
//! fundsp's delays fill all their memory when they are made and again when they are reset. For
//! twelve orbits that would be 20 MB, and too slow to clear in the callback.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::BLOCK;

/// Frames that can be read at any age.
pub(crate) struct GrowingLine<T = f32> {
    frames: Vec<T>,
    /// Where the next frame goes.
    at: usize,
    /// How far `frames` may grow. Never above its capacity.
    span: usize,
}

impl<T: Copy + Default> GrowingLine<T> {
    /// A line that can be made to keep up to `most` frames.
    pub(crate) fn new(most: usize) -> Self {
        Self {
            frames: Vec::with_capacity(most),
            at: 0,
            span: 1,
        }
    }

    /// A line that keeps so many `frames`, and at least one.
    pub(crate) fn keeping(frames: usize) -> Self {
        let span = frames.max(1);
        Self {
            span,
            ..Self::new(span)
        }
    }

    /// Keeps at least the last `frames` frames from now on.
    pub(crate) fn keep(&mut self, frames: usize) {
        self.span = self.span.max(frames.min(self.frames.capacity()));
    }

    pub(crate) fn span(&self) -> usize {
        self.span
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// The frame written `age` writes ago, counting from 1. Silence if it was not kept.
    #[inline]
    pub(crate) fn read(&self, age: usize) -> T {
        let index = match self.at.checked_sub(age) {
            Some(index) => index,
            None if age <= self.frames.len() => self.at + self.frames.len() - age,
            None => return T::default(),
        };
        self.frames[index]
    }

    /// Stores the next frame.
    #[inline]
    pub(crate) fn write(&mut self, frame: T) {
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
    pub(crate) fn read_block(&self, age: usize) -> Option<&[T; BLOCK]> {
        let index = match self.at.checked_sub(age) {
            Some(index) => index,
            None => self.at + self.frames.len().checked_sub(age)?,
        };
        self.frames[index..].first_chunk().filter(|_| age >= BLOCK)
    }

    pub(crate) fn write_block(&mut self, frames: &[T; BLOCK]) {
        match self.frames[self.at..].first_chunk_mut() {
            Some(oldest) => {
                *oldest = *frames;
                self.at += BLOCK;
            }
            None => frames.iter().for_each(|&frame| self.write(frame)),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.frames.clear();
        self.at = 0;
    }
}

impl GrowingLine {
    /// Calls `exchange` with each sample of `signal` and the one stored a span earlier, which it
    /// replaces. Whole runs of frames are then processed as vectors.
    #[inline]
    pub(crate) fn pass(&mut self, mut signal: &mut [f32], exchange: impl Fn(&mut f32, &mut f32)) {
        while !signal.is_empty() {
            let start = if self.at == self.span { 0 } else { self.at };
            self.at = (start + signal.len()).min(self.span);
            if self.frames.len() < self.at {
                self.frames.resize(self.at, 0.0);
            }
            let (run, rest) = signal.split_at_mut(self.at - start);
            for (x, stored) in run.iter_mut().zip(&mut self.frames[start..self.at]) {
                exchange(x, stored);
            }
            signal = rest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_what_its_frames_would_be() {
        let [mut blocks, mut frames] = [(); 2].map(|()| GrowingLine::<[f32; 2]>::new(2000));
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
        let mut line = GrowingLine::<[f32; 2]>::new(1000);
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
