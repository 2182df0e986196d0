//! SuperCollider's two-pole filters, in a form that runs eight to a vector.
//!
//! Their responses are those of the Audio EQ Cookbook with α = tan(ω/2Q). They are computed as
//! trapezoidal state-variable filters, which unlike biquads stay accurate at 20 Hz in `f32`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

const LOWEST_HZ: f64 = 20.0;
/// As a share of the sample rate. The formula for α breaks down towards a half.
pub(crate) const HIGHEST: f64 = 0.45;

/// What a filter does, in as many lanes as `T` has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Coefficients<T = f32> {
    /// How the state moves on.
    pub(crate) feedback: [T; 3],
    /// The weights of the input and of the two states in the output.
    pub(crate) output: [T; 3],
}

impl Coefficients {
    pub(crate) fn low_pass(hz: f64, q: f64, rate: f64) -> Self {
        Self::design(hz, q, rate, |_| [0.0, 0.0, 1.0])
    }

    pub(crate) fn high_pass(hz: f64, q: f64, rate: f64) -> Self {
        Self::design(hz, q, rate, |damping| [1.0, -damping, -1.0])
    }

    /// A band-pass whose peak is `gain`.
    pub(crate) fn band_pass(hz: f64, q: f64, gain: f64, rate: f64) -> Self {
        Self::design(hz, q, rate, |damping| [0.0, gain * damping, 0.0])
    }

    /// `weights` gives the shares of the input, the band-pass and the low-pass in the output.
    fn design(hz: f64, q: f64, rate: f64, weights: impl Fn(f64) -> [f64; 3]) -> Self {
        let omega = TAU * (hz.abs().max(LOWEST_HZ) / rate).min(HIGHEST);
        let g = (omega / 2.0).tan();
        let damping = (omega / (2.0 * q)).tan() * (1.0 + g * g) / g;
        let a1 = 1.0 / (1.0 + g * (g + damping));
        let (a2, a3) = (g * a1, g * g * a1);
        let [dry, band, low] = weights(damping);
        let through = band * a2 + low * a3;
        Self {
            feedback: [2.0 * a1 - 1.0, 2.0 * a2, 2.0 * a3].map(|c| c as f32),
            output: [dry + through, band * a1 + low * a2, low - through].map(|c| c as f32),
        }
    }

    /// Eight filters side by side.
    pub(crate) fn in_lanes<T: From<[f32; 8]>>(filters: &[Self; 8]) -> Coefficients<T> {
        use std::array::from_fn;
        Coefficients {
            feedback: from_fn(|c| T::from(from_fn(|lane| filters[lane].feedback[c]))),
            output: from_fn(|c| T::from(from_fn(|lane| filters[lane].output[c]))),
        }
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Coefficients<T> {
    /// Filters one frame.
    #[inline(always)]
    pub(crate) fn tick(&self, state: &mut [T; 2], x: T) -> T {
        let ([f0, f1, f2], [o0, o1, o2]) = (self.feedback, self.output);
        let [band, low] = *state;
        let high = x - low;
        *state = [f0 * band + f1 * high, low + f1 * band + f2 * high];
        o0 * x + o1 * band + o2 * low
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The impulse response of a cookbook biquad with these feed-forward terms.
    fn cookbook(hz: f64, q: f64, forward: impl Fn(f64, f64) -> [f64; 3]) -> Vec<f64> {
        let omega = TAU * hz / 48e3;
        let (cos, alpha) = (omega.cos(), (omega / (2.0 * q)).tan());
        let b = forward(cos, alpha);
        let mut y = vec![0.0; 2];
        for i in 0..4000 {
            let input = b.get(i).unwrap_or(&0.0);
            y.push((input + 2.0 * cos * y[i + 1] - (1.0 - alpha) * y[i]) / (1.0 + alpha));
        }
        y.split_off(2)
    }

    #[test]
    fn responses_are_the_cookbooks() {
        for (hz, q) in [(20.0, 1.0), (800.0, 4.0), (5000.0, 32.0), (15000.0, 1.0)] {
            let low = cookbook(hz, q, |c, _| [(1.0 - c) / 2.0, 1.0 - c, (1.0 - c) / 2.0]);
            let high = cookbook(hz, q, |c, _| [(1.0 + c) / 2.0, -1.0 - c, (1.0 + c) / 2.0]);
            let band = cookbook(hz, q, |_, alpha| [alpha, 0.0, -alpha]);
            for (filter, expected) in [
                (Coefficients::low_pass(hz, q, 48e3), low),
                (Coefficients::high_pass(hz, q, 48e3), high),
                (Coefficients::band_pass(hz, q, 1.0, 48e3), band),
            ] {
                let peak = expected.iter().fold(0.0, |peak, y| y.abs().max(peak));
                let mut state = [0.0; 2];
                for (i, y) in expected.iter().enumerate() {
                    let got = filter.tick(&mut state, f32::from(i == 0));
                    assert!(
                        (f64::from(got) - y).abs() < 1e-4 * peak,
                        "{hz} Hz, frame {i}"
                    );
                }
            }
        }
    }
}
