//! The half-cosine fade that begins and ends voices.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

/// A half cosine between silence and full level, placed on a count of frames.
#[derive(Clone, Copy, Debug)]
pub struct Fade {
    start: u64,
    frames: u32,
    rising: bool,
}

impl Fade {
    /// From silence at frame 0 to full level `frames` later.
    pub fn rise(frames: u32) -> Self {
        Self {
            start: 0,
            frames,
            rising: true,
        }
    }

    /// From full level at `start` to silence `frames` later.
    pub fn fall(start: u64, frames: u32) -> Self {
        Self {
            start,
            frames,
            rising: false,
        }
    }

    /// The first frame after the fade.
    #[inline]
    pub fn end(&self) -> u64 {
        self.start + u64::from(self.frames)
    }

    /// Scales the part of `signal` that lies inside the fade. `signal[0]` is frame `first`.
    #[inline]
    pub fn apply(&self, first: u64, signal: &mut [f32]) {
        let from = self.start.max(first);
        let to = self.end().min(first + signal.len() as u64);
        if from < to {
            let inside = &mut signal[(from - first) as usize..(to - first) as usize];
            self.scale((from - self.start) as u32, inside);
        }
    }

    /// Kept out of line, since most blocks of most voices never get here.
    #[inline(never)]
    fn scale(&self, elapsed: u32, signal: &mut [f32]) {
        let per_frame = 1.0 / self.frames as f32;
        let swing = if self.rising { 0.5 } else { -0.5 };
        for (i, x) in signal.iter_mut().enumerate() {
            let centred = (elapsed as f32 + i as i32 as f32) * per_frame - 0.5;
            *x *= 0.5 + swing * sin_pi(centred);
        }
    }
}

/// sin(πx) to 2e-6 for x in ±0.5, as a polynomial so that the loop above is vectorised.
#[inline]
fn sin_pi(x: f32) -> f32 {
    let square = x * x;
    x * (3.141_582 + square * (-5.167_143 + square * (2.541_899 - square * 0.554_636)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fall_is_a_half_cosine_wherever_the_signal_is_split() {
        let mut signal = [1.0; 80];
        let (early, late) = signal.split_at_mut(33);
        let fade = Fade::fall(110, 48);
        fade.apply(100, early);
        fade.apply(133, late);
        assert_eq!(signal[..10], [1.0; 10]);
        for (i, x) in signal[10..58].iter().enumerate() {
            let expected = 0.5 + 0.5 * (std::f32::consts::PI * i as f32 / 48.0).cos();
            assert!((x - expected).abs() < 1e-5, "frame {i}: {x}");
        }
    }
}
