//! The delay line of a voice.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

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
            None => (out.iter_mut().enumerate())
                .for_each(|(later, x)| *x = self.read(age.wrapping_sub(later))),
        }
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
