//! fundsp's filters, for code that runs them frame by frame. They stay stable however they are swept.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::FRAC_1_SQRT_2;
use std::f64::consts::TAU;

use fundsp::DEFAULT_SR;
use fundsp::audionode::AudioNode;
use fundsp::filter::DCBlock;
use fundsp::svf::{
    BandpassMode, FixedSvf, HighpassMode, HighshelfMode, LowpassMode, SvfMode, SvfParams,
};

/// The Q at which a low-pass or a high-pass has no peak.
pub const FLAT: f32 = FRAC_1_SQRT_2;

/// A two-pole state-variable filter.
#[derive(Clone)]
pub struct TwoPole<M: SvfMode<f32>>(FixedSvf<f32, M>);

/// Keeps what is below its frequency.
pub type LowPass = TwoPole<LowpassMode<f32>>;
/// Keeps what is above its frequency.
pub type HighPass = TwoPole<HighpassMode<f32>>;
/// Multiplies what is above its frequency by its gain.
pub type HighShelf = TwoPole<HighshelfMode<f32>>;

impl<M: SvfMode<f32>> TwoPole<M> {
    /// A filter that turns at `frequency`.
    pub fn new(frequency: f32, q: f32) -> Self {
        Self::with_gain(frequency, q, 1.0)
    }

    /// The same, for a kind that has a `gain`.
    pub fn with_gain(frequency: f32, q: f32, gain: f32) -> Self {
        let (cutoff, q) = stable(frequency, q);
        let params = SvfParams {
            sample_rate: 1.0,
            cutoff,
            q,
            gain,
        };
        Self(FixedSvf::new(M::default(), &params))
    }

    /// It takes no time unless something has changed.
    #[inline]
    pub fn tune(&mut self, frequency: f32, q: f32) -> &mut Self {
        let (cutoff, q) = stable(frequency, q);
        if (cutoff, q) != (self.0.cutoff(), self.0.q()) {
            self.0.set_cutoff_q(cutoff, q);
        }
        self
    }

    /// Filters one frame.
    #[inline]
    pub fn tick(&mut self, x: f32) -> f32 {
        self.0.filter_mono(x)
    }
}

impl<M: SvfMode<f32>> Default for TwoPole<M> {
    fn default() -> Self {
        Self::new(0.25, FLAT)
    }
}

#[inline]
pub(super) fn stable(frequency: f32, q: f32) -> (f32, f32) {
    (frequency.abs().clamp(1e-4, 0.46), q.clamp(0.1, 1000.0))
}

/// Keeps a band, which is level at its peak whatever the Q.
#[derive(Clone, Default)]
pub struct BandPass {
    filter: TwoPole<BandpassMode<f32>>,
    /// Undoes the peak of fundsp's filter, which is as high as its Q.
    gain: f32,
}

impl BandPass {
    /// A filter around `frequency`.
    pub fn new(frequency: f32, q: f32) -> Self {
        let filter = TwoPole::new(frequency, q);
        let gain = filter.0.q().recip();
        Self { filter, gain }
    }

    /// As SuperCollider's `BPF` and `BRF` are tuned: the band is `width` times the frequency wide, however high that is.
    pub(crate) fn tune_by_width(&mut self, frequency: f32, width: f32) {
        let angle = std::f32::consts::TAU * frequency.abs().min(0.46);
        self.tune(
            frequency,
            angle.sin() / (2.0 * (0.5 * angle * width).tan()).max(1e-6),
        );
    }

    pub(crate) fn tune(&mut self, frequency: f32, q: f32) {
        self.gain = self.filter.tune(frequency, q).0.q().recip();
    }

    /// Filters one frame.
    #[inline]
    pub fn tick(&mut self, x: f32) -> f32 {
        self.filter.tick(x) * self.gain
    }
}

/// A high-pass that removes only a constant offset. As in SuperCollider, its pole is at 0.995.
#[derive(Clone)]
pub(crate) struct DcBlocker(DCBlock<f32>);

impl Default for DcBlocker {
    fn default() -> Self {
        Self(DCBlock::new((0.005 * DEFAULT_SR / TAU) as f32))
    }
}

impl DcBlocker {
    #[inline]
    pub(crate) fn tick(&mut self, x: f32) -> f32 {
        self.0.filter_mono(x)
    }
}
