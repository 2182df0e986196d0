//! The filters of the built-in synths, a step at a time.
//!
//! Frame by frame, each result would wait for the last. But four frames of a linear filter are a weighted sum
//! of their input and of the state before them, and so is the state after them. The weights are cheap enough
//! to be worked out anew as a filter is swept.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array::from_fn;

use fundsp::svf::SvfCoefs;
use wide::f32x4;

use super::filter::stable;
use super::{Ladder, StepFrames};

/// A filter of up to four `POLES`. It is silent until it is tuned.
#[derive(Clone, Copy, Default)]
pub(crate) struct StepFilter<const POLES: usize> {
    state: f32x4,
    heard: Weights,
    kept: Weights,
}

/// What each value of the state, and each of four frames of input, adds to four results.
#[derive(Clone, Copy, Default)]
struct Weights {
    of_state: [f32x4; 4],
    of_input: [f32x4; 4],
}

/// The sum of the first `N` of `vectors`, each times its lane of `by`.
#[inline(always)]
fn weigh<const N: usize>(vectors: &[f32x4; 4], by: [f32; 4]) -> f32x4 {
    let pair = |i: usize| vectors[i] * by[i] + vectors[i + 1] * by[i + 1];
    if N > 2 { pair(0) + pair(2) } else { pair(0) }
}

impl<const POLES: usize> StepFilter<POLES> {
    /// Becomes the filter that makes a frame by `tick`, from a state and an input. Each lane is a filter.
    #[inline(always)]
    pub(crate) fn tune(&mut self, tick: impl Fn(&mut [f32x4; 4], f32x4) -> f32x4) {
        // Lane j of row i is what value j of the state gives value i in one frame.
        let mut rows = from_fn(|i| f32x4::from(from_fn(|j| f32::from(i == j && i < POLES))));
        let first_heard = tick(&mut rows, f32x4::ZERO);
        let mut fed = [f32x4::ZERO; 4];
        let direct = tick(&mut fed, f32x4::ONE).to_array()[0];
        let fed = fed.map(|value| value.to_array()[0]);

        let columns = f32x4::transpose(rows);
        let onwards = |matrix: &[f32x4; 4], first: f32x4| {
            let mut all = [first; 4];
            for i in 1..4 {
                all[i] = weigh::<POLES>(matrix, all[i - 1].to_array());
            }
            all
        };
        let squared =
            |matrix: [f32x4; 4]| from_fn(|i| weigh::<POLES>(&matrix, matrix[i].to_array()));
        let [fourth, third, second, first] = onwards(&columns, fed.into());
        self.kept = Weights {
            of_state: squared(squared(columns)),
            of_input: [first, second, third, fourth],
        };
        let of_state = f32x4::transpose(onwards(&rows, first_heard));
        let [a, b, c, _] = weigh::<POLES>(&of_state, fed).to_array();
        self.heard = Weights {
            of_state,
            of_input: [
                [direct, a, b, c].into(),
                [0.0, direct, a, b].into(),
                [0.0, 0.0, direct, a].into(),
                [0.0, 0.0, 0.0, direct].into(),
            ],
        };
    }

    #[inline(always)]
    pub(crate) fn filter(&mut self, signal: &mut StepFrames) {
        let mut state = self.state;
        for frames in signal.as_chunks_mut::<4>().0 {
            let (before, input) = (state.to_array(), *frames);
            let (heard, kept) = (&self.heard, &self.kept);
            state = weigh::<4>(&kept.of_input, input) + weigh::<POLES>(&kept.of_state, before);
            *frames = (weigh::<4>(&heard.of_input, input)
                + weigh::<POLES>(&heard.of_state, before))
            .to_array();
        }
        self.state = state;
    }
}

impl StepFilter<4> {
    /// Becomes a [`Ladder`] that is tuned so.
    #[inline(always)]
    pub(crate) fn tune_ladder(&mut self, frequency: f32, resonance: f32) {
        let mut ladder = Ladder::default();
        ladder.tune(frequency, resonance);
        self.tune(
            #[inline(always)]
            |stages, x| ladder.next(stages, x),
        );
    }
}

impl StepFilter<2> {
    /// A [`LowPass`](super::LowPass).
    pub(crate) fn low_pass(frequency: f32, q: f32) -> Self {
        let ((cutoff, q), mut filter) = (stable(frequency, q), Self::default());
        filter.tune_like(SvfCoefs::lowpass(1.0, cutoff, q));
        filter
    }

    /// Becomes a [`BandPass`](super::BandPass) of this `gain`, with its input added.
    #[inline(always)]
    pub(crate) fn tune_band_added(&mut self, frequency: f32, q: f32, gain: f32) {
        let (cutoff, q) = stable(frequency, q);
        self.tune_like(SvfCoefs {
            m0: 1.0,
            m1: gain / q,
            ..SvfCoefs::bandpass(1.0, cutoff, q)
        });
    }

    /// Becomes the state-variable filter that fundsp has designed.
    #[inline(always)]
    fn tune_like(&mut self, design: SvfCoefs<f32>) {
        self.tune(|[band_state, low_state, ..], x| {
            let high = x - *low_state;
            let band = *band_state * design.a1 + high * design.a2;
            let low = *low_state + *band_state * design.a2 + high * design.a3;
            (*band_state, *low_state) = (band * 2.0 - *band_state, low * 2.0 - *low_state);
            x * design.m0 + band * design.m1 + low * design.m2
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unit::{BandPass, LowPass};

    fn assert_same<const N: usize>(mut steps: StepFilter<N>, mut tick: impl FnMut(f32) -> f32) {
        for step in 0..64 {
            let input = from_fn(|it| ((32 * step + it) % 37) as f32 / 37.0);
            let mut signal = input;
            steps.filter(&mut signal);
            for (x, y) in input.into_iter().zip(signal) {
                assert!((tick(x) - y).abs() < 1e-4, "step {step}");
            }
        }
    }

    #[test]
    fn a_step_at_once_is_the_same_as_its_frames_one_by_one() {
        for (frequency, resonance) in [(0.001, 0.0), (0.05, 0.9), (0.46, 0.5)] {
            let (mut ladder, mut steps) = (Ladder::default(), StepFilter::default());
            ladder.tune(frequency, resonance);
            steps.tune_ladder(frequency, resonance);
            assert_same(steps, |x| ladder.tick(x));

            let q = 0.5 + 5.0 * resonance;
            let mut low = LowPass::new(frequency, q);
            assert_same(StepFilter::low_pass(frequency, q), |x| low.tick(x));

            let (mut band, mut steps) = (BandPass::new(frequency, q), StepFilter::default());
            steps.tune_band_added(frequency, q, -1.3);
            assert_same(steps, |x| x - 1.3 * band.tick(x));
        }
    }
}
