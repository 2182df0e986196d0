//! Envelopes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use smallvec::SmallVec;

/// Levels joined by curves. It holds its last level. One of up to five points allocates nothing.
pub(crate) struct Contour {
    /// Times, which do not decrease, and the levels then.
    points: SmallVec<[(f32, f32); 5]>,
    /// 0 is straight. The more above that, the more of each move comes early.
    haste: f32,
    /// Makes a curve arrive at its level.
    scale: f32,
}

impl Contour {
    pub(crate) fn new(points: &[(f32, f32)], haste: f32) -> Self {
        Self {
            points: points.into(),
            haste,
            scale: (-haste).exp_m1().recip(),
        }
    }

    /// For a patch that shapes its own level.
    pub(crate) fn full() -> Self {
        Self::new(&[(0.0, 1.0)], 0.0)
    }

    /// Full level, but for the first `rise` and the last `fall` of the time up to 1.
    pub(crate) fn flat(rise: f32, fall: f32, haste: f32) -> Self {
        let points = [(0.0, 0.0), (rise, 1.0), (1.0 - fall, 1.0), (1.0, 0.0)];
        Self::new(&points, haste)
    }

    /// Up in `rise`, and straight away down in `fall`.
    pub(crate) fn struck(rise: f32, fall: f32, haste: f32) -> Self {
        Self::new(&[(0.0, 0.0), (rise, 1.0), (rise + fall, 0.0)], haste)
    }

    /// A drum that is up in 5 ms and dies away over the note.
    pub(crate) fn drum(seconds: f32, haste: f32) -> Self {
        Self::struck(0.005 / seconds, 1.0, haste)
    }

    /// Half a sine, squared, over the time up to 1.
    pub(crate) fn bell() -> Self {
        let point = |i: u8| {
            let time = f32::from(i) / 32.0;
            (time, super::swell(time - 0.25))
        };
        Self::new(&Vec::from_iter((0..=32).map(point)), 0.0)
    }

    #[inline]
    pub(crate) fn at(&self, time: f32) -> f32 {
        let mut before = self.points[0];
        for &(end, to) in &self.points[1..] {
            let (start, from) = before;
            if time < end {
                return if from == to {
                    to
                } else {
                    from + (to - from) * self.bend((time - start) / (end - start))
                };
            }
            before = (end, to);
        }
        before.1
    }

    /// How far a move has got after the share `u` of its time.
    #[inline]
    fn bend(&self, u: f32) -> f32 {
        if self.haste == 0.0 {
            u
        } else {
            ((-self.haste * u).exp() - 1.0) * self.scale
        }
    }
}

/// The same curves, frame by frame, for a graph. It holds its last level.
#[derive(Clone)]
pub(crate) struct Segments {
    /// The frames, the level at the end and the haste of those to come, the last first.
    ahead: Vec<(u64, f64, f64)>,
    /// Frames left of this segment, and the level at its end.
    left: u64,
    goal: f64,
    level: f64,
    /// What the level gains with the next frame, and what that is multiplied by with each.
    slope: f64,
    ratio: f64,
}

impl Segments {
    /// Starts at `level`. Each segment is its seconds, its level at the end, and its haste.
    pub(crate) fn new(
        level: f64,
        segments: impl DoubleEndedIterator<Item = [f64; 3]>,
        rate: f64,
    ) -> Self {
        let in_frames =
            |[seconds, to, haste]: [f64; 3]| ((seconds * rate).round() as u64, to, haste);
        Self {
            ahead: segments.rev().map(in_frames).collect(),
            left: 0,
            goal: level,
            level,
            slope: 0.0,
            ratio: 1.0,
        }
    }

    pub(crate) fn fill(&mut self, mut out: &mut [f32]) {
        while !out.is_empty() {
            while self.left == 0 {
                self.begin_next();
            }
            let (run, rest) = out.split_at_mut(self.left.min(out.len() as u64) as usize);
            self.left -= run.len() as u64;
            if self.slope == 0.0 {
                run.fill(self.level as f32);
            } else {
                for x in run {
                    *x = self.level as f32;
                    self.level += self.slope;
                    self.slope *= self.ratio;
                }
            }
            out = rest;
        }
    }

    fn begin_next(&mut self) {
        let (frames, to, haste) = self.ahead.pop().unwrap_or((u64::MAX, self.goal, 0.0));
        (self.left, self.level) = (frames, self.goal);
        let share = (frames.max(1) as f64).recip();
        let first = match haste == 0.0 {
            true => share,
            false => (-haste * share).exp_m1() / (-haste).exp_m1(),
        };
        (self.slope, self.ratio, self.goal) =
            ((to - self.level) * first, (-haste * share).exp(), to);
    }
}
