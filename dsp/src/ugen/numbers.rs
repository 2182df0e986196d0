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

/// The point a `share` of the way between the middle two of four, on the Catmull-Rom curve.
#[inline]
pub(super) fn cubic([a, b, c, d]: [f32; 4], share: f32) -> f32 {
    fundsp::math::spline(a, b, c, d, share)
}
