//! The delay line of a voice.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::{STEP, StepFrames, within};

/// The recent past of a signal.
#[derive(Clone)]
pub struct Line {
    /// A power of two of them, which spares each frame a test.
    frames: Box<[f32]>,
    next: usize,
}

impl Line {
    /// A silent line that can be read at an age of up to `frames`.
    pub fn reaching(frames: f32) -> Self {
        Self {
            frames: vec![0.0; Self::bytes_for(frames) / size_of::<f32>()].into(),
            next: 0,
        }
    }

    /// The memory that such a line takes.
    pub(crate) fn bytes_for(frames: f32) -> usize {
        (frames as usize + 3).next_power_of_two() * size_of::<f32>()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.frames)
    }

    /// Stores the next frame.
    #[inline]
    pub fn write(&mut self, x: f32) {
        self.frames[self.next] = x;
        self.next = (self.next + 1) & (self.frames.len() - 1);
    }

    /// Stores the next `frames`.
    #[inline(always)]
    pub(crate) fn write_all(&mut self, frames: &[f32]) {
        match self.frames.get_mut(self.next..self.next + frames.len()) {
            Some(room) => {
                room.copy_from_slice(frames);
                self.next = (self.next + frames.len()) & (self.frames.len() - 1);
            }
            None => frames.iter().for_each(|&x| self.write(x)),
        }
    }

    /// Fills `out` with the frame written `age` writes ago and those after it.
    #[inline(always)]
    pub(crate) fn read_all(&self, age: usize, out: &mut [f32]) {
        let first = self.next.wrapping_sub(age) & (self.frames.len() - 1);
        match self.frames.get(first..first + out.len()) {
            Some(frames) => out.copy_from_slice(frames),
            None if out.len() <= self.frames.len() => {
                let (early, late) = out.split_at_mut(self.frames.len() - first);
                early.copy_from_slice(&self.frames[first..]);
                late.copy_from_slice(&self.frames[..late.len()]);
            }
            None => (out.iter_mut().enumerate())
                .for_each(|(later, x)| *x = self.read(age.wrapping_sub(later))),
        }
    }

    /// A step of [`between`](Self::between), each frame as if one more had been written. The age goes from
    /// `first` towards `last`. They are more than a step, and at most a frame apart.
    #[inline(always)]
    pub(crate) fn step_between(&self, first: f32, last: f32) -> StepFrames {
        let (whole, slope) = (first.min(last) as i32, (last - first) / STEP as f32);
        let (mut frames, mut out) = ([0.0; STEP + 2], [0.0; STEP]);
        self.read_all(whole as usize + 2, &mut frames);
        for (i, out) in out.iter_mut().enumerate() {
            let part = (first - whole as f32) + slope * i as i32 as f32;
            let (near, [oldest, older, newer]) = (
                within(part, 0.0, 1.0),
                [frames[i], frames[i + 1], frames[i + 2]],
            );
            *out = newer + (older - newer) * near + (oldest - older) * (part - near);
        }
        out
    }

    /// The frame written `age` writes ago, counting from 1.
    #[inline]
    pub(crate) fn read(&self, age: usize) -> f32 {
        self.frames[self.next.wrapping_sub(age) & (self.frames.len() - 1)]
    }

    /// Reads between frames in a straight line, which dulls whatever goes round again and again. The
    /// `age` counts as at least 1.
    #[inline]
    pub fn between(&self, age: f32) -> f32 {
        let age = if age > 1.0 { age } else { 1.0 };
        let whole = age as i32;
        let (newer, older) = (self.read(whole as usize), self.read(whole as usize + 1));
        newer + (older - newer) * (age - whole as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_between_frames_is_those_frames_wherever_the_line_wraps() {
        let mut line = Line::reaching(100.0);
        for written in 0..300 {
            line.write((written * 7 % 23) as f32);
            for (first, last) in [(33.0, 33.0), (40.7, 41.6), (99.2, 98.3)] {
                for (i, x) in line.step_between(first, last).into_iter().enumerate() {
                    let age = first + ((last - first) / STEP as f32 - 1.0) * i as f32;
                    assert!((x - line.between(age)).abs() < 1e-3, "{written}, {first}");
                }
            }
        }
    }
}
