//! Arithmetic that several families of units share.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait.

/// Finds the triggers in a signal. It holds the last value.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge(pub(super) f32);

impl Edge {
    /// Whether the next value is a trigger: above 0, after one that was not.
    #[inline]
    pub(super) fn rises(&mut self, x: f32) -> bool {
        std::mem::replace(&mut self.0, x) <= 0.0 && x > 0.0
    }

    /// If it is, the share of the way from the last value at which the signal crossed 0.
    #[inline]
    pub(super) fn crossing(&mut self, x: f32) -> Option<f32> {
        let last = self.0;
        self.rises(x).then(|| last / (last - x))
    }
}

/// Brings `x` round into the span from `low` up to `high`.
#[inline]
pub(super) fn wrapped(x: f64, low: f64, high: f64) -> f64 {
    if (low..high).contains(&x) {
        x
    } else if low == high {
        low
    } else {
        x - (high - low) * ((x - low) / (high - low)).floor()
    }
}

/// Turns `x` back at `low` and at `high`.
pub(super) fn folded(x: f32, low: f32, high: f32) -> f32 {
    let span = high - low;
    match span == 0.0 {
        true => low,
        false => high - ((x - low).rem_euclid(2.0 * span) - span).abs(),
    }
}

/// What lies between two values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Between {
    Steps,
    Lines,
    /// Catmull and Rom's.
    Curves,
}

impl Between {
    /// By how many values each is drawn through, as SuperCollider says it.
    pub(super) fn numbered(points: f32) -> Self {
        match points {
            4.0.. => Self::Curves,
            2.0.. => Self::Lines,
            _ => Self::Steps,
        }
    }

    /// The point a `share` of the way from `value(0)` to `value(1)`. A curve also reads −1 and 2.
    #[inline]
    pub(super) fn join(self, value: impl Fn(isize) -> f32, share: f32) -> f32 {
        match self {
            Self::Steps => value(0),
            Self::Lines => fundsp::math::lerp(value(0), value(1), share),
            Self::Curves => fundsp::math::spline(value(-1), value(0), value(1), value(2), share),
        }
    }

    /// The same for the newest of four `values`, or for as near to that as can be drawn.
    #[inline]
    pub(super) fn latest(self, values: [f32; 4], share: f32) -> f32 {
        let from = match self {
            Self::Steps => 3,
            Self::Lines => 2,
            Self::Curves => 1,
        };
        self.join(|ahead| values[(from + ahead) as usize], share)
    }
}
