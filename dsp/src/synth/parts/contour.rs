//! Envelopes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

/// Levels joined by curves. It holds its last level.
pub(in crate::synth) struct Contour {
    /// Times, which do not decrease, and the levels then.
    points: Vec<(f32, f32)>,
    /// 0 is straight. The more above that, the more of each move comes early.
    haste: f32,
}

impl Contour {
    pub(in crate::synth) fn new(points: &[(f32, f32)], haste: f32) -> Self {
        Self {
            points: points.to_vec(),
            haste,
        }
    }

    /// For a patch that shapes its own level.
    pub(in crate::synth) fn full() -> Self {
        Self::new(&[(0.0, 1.0)], 0.0)
    }

    /// Full level, but for the first `rise` and the last `fall` of the time up to 1.
    pub(in crate::synth) fn flat(rise: f32, fall: f32, haste: f32) -> Self {
        let points = [(0.0, 0.0), (rise, 1.0), (1.0 - fall, 1.0), (1.0, 0.0)];
        Self::new(&points, haste)
    }

    /// Up in `rise`, and straight away down in `fall`.
    pub(in crate::synth) fn struck(rise: f32, fall: f32, haste: f32) -> Self {
        Self::new(&[(0.0, 0.0), (rise, 1.0), (rise + fall, 0.0)], haste)
    }

    /// A drum that is up in 5 ms and dies away over the note.
    pub(in crate::synth) fn drum(seconds: f32, haste: f32) -> Self {
        Self::struck(0.005 / seconds, 1.0, haste)
    }

    /// Half a sine, squared, over the time up to 1.
    pub(in crate::synth) fn bell() -> Self {
        let point = |i: u8| {
            let time = f32::from(i) / 32.0;
            (time, super::swell(time - 0.25))
        };
        Self {
            points: (0..=32).map(point).collect(),
            haste: 0.0,
        }
    }

    pub(in crate::synth) fn at(&self, time: f32) -> f32 {
        let mut before = self.points[0];
        for &(end, to) in &self.points[1..] {
            let (start, from) = before;
            if time < end {
                return if from == to {
                    to
                } else {
                    from + (to - from) * bend((time - start) / (end - start), self.haste)
                };
            }
            before = (end, to);
        }
        before.1
    }
}

/// How far a move has got after the share `u` of its time.
fn bend(u: f32, haste: f32) -> f32 {
    if haste == 0.0 {
        u
    } else {
        (1.0 - (-haste * u).exp()) / (1.0 - (-haste).exp())
    }
}
