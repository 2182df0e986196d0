//! Units that set a gain by a level.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::ugen::filters::Follower;
use crate::ugen::{Block, Ports, Setup, Ugen, vectorised};
use crate::unit::Line;

/// A normalizer turns nothing up by more than it does a peak of this.
const FAINTEST: f32 = 1e-5;

/// `Limiter` or `Normalizer`. It is two spans late. Over each, its gain goes in a straight line to what
/// suits both that span and the next.
#[derive(Clone)]
pub(super) struct LookAhead {
    raises: bool,
    line: Line,
    /// In frames: a span, and what is left of this one.
    span: usize,
    left: usize,
    ceiling: f32,
    /// Of the span that is coming in, and of the one before.
    peaks: [f32; 2],
    gain: f32,
    slope: f32,
}

impl LookAhead {
    pub(super) fn new(setup: &mut Setup, raises: bool) -> Self {
        let span = ((f64::from(setup.ports.get(2)) * setup.rate).ceil() as usize).clamp(1, 1 << 30);
        Self {
            raises,
            line: setup.line(2.0 * span as f32),
            span,
            left: span,
            ceiling: 1.0,
            peaks: [0.0; 2],
            gain: 1.0,
            slope: 0.0,
        }
    }

    /// Some frames of one span.
    #[inline(always)]
    fn run(&mut self, input: &[f32], out: &mut [f32]) {
        self.line.read_all(2 * self.span, out);
        self.line.write_all(input);
        for (frame, out) in out.iter_mut().enumerate() {
            *out *= self.gain + self.slope * frame as i32 as f32;
        }
        // Sizes are in the order of their bits, and whole numbers vectorise.
        let sizes = input
            .iter()
            .map(|x| if x.is_nan() { 0 } else { x.abs().to_bits() });
        self.peaks[0] = f32::from_bits(sizes.fold(self.peaks[0].to_bits(), u32::max));
        self.gain += self.slope * input.len() as f32;
        self.left -= input.len();
        if self.left == 0 {
            let peak = self.peaks[0].max(self.peaks[1]);
            let wanted = match self.raises {
                true => self.ceiling / peak.max(FAINTEST),
                false if peak > self.ceiling => self.ceiling / peak,
                false => 1.0,
            };
            if !self.gain.is_finite() {
                self.gain = 0.0;
            }
            self.slope = (wanted - self.gain) / self.span as f32;
            (self.peaks, self.left) = ([0.0, self.peaks[0]], self.span);
        }
    }
}

impl Ugen<1, 1> for LookAhead {
    fn tune(&mut self, ports: &Ports) {
        self.ceiling = ports.get(1);
    }

    fn tick(&mut self, input: [f32; 1]) -> [f32; 1] {
        let mut out = [0.0];
        self.run(&input, &mut out);
        out
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                let mut from = 0;
                while from < frames {
                    let to = frames.min(from + self.left);
                    self.run(&input[from..to], &mut out[from..to]);
                    from = to;
                }
            },
        );
    }
}

/// Over each block, its gain goes in a straight line to what the level at the end of that block asks for.
#[derive(Clone)]
pub(super) struct Compander {
    meter: Follower,
    threshold: f32,
    /// Below and above the threshold.
    slopes: [f32; 2],
    gain: f32,
}

impl Compander {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            meter: Follower::meter(setup, 0.0),
            threshold: 0.0,
            slopes: [1.0; 2],
            gain: 0.0,
        }
    }

    fn wanted(&self) -> f32 {
        let level = self.meter.level as f32;
        let gain =
            (level / self.threshold).powf(self.slopes[usize::from(level >= self.threshold)] - 1.0);
        if gain < 1e15 { gain } else { 1.0 }
    }
}

impl Ugen<2, 1> for Compander {
    fn tune(&mut self, ports: &Ports) {
        (self.threshold, self.slopes) = (ports.get(2), ports.from(3));
        self.meter.set_times(ports.from(5));
    }

    fn tick(&mut self, [x, control]: [f32; 2]) -> [f32; 1] {
        self.meter.follow(control.abs());
        let wanted = self.wanted();
        [x * std::mem::replace(&mut self.gain, wanted)]
    }

    fn first(&mut self, input: [f32; 2]) -> [f32; 1] {
        let out = self.tick(input);
        self.gain /= 64.0;
        out
    }

    fn block(&mut self, frames: usize, [input, control]: [&Block; 2], [out]: [&mut Block; 1]) {
        for x in &control[..frames] {
            self.meter.follow(x.abs());
        }
        let (from, to) = (self.gain, self.wanted());
        let slope = (to - from) / frames as f32;
        for (frame, (out, x)) in out.iter_mut().zip(input).enumerate() {
            *out = x * (from + slope * frame as i32 as f32);
        }
        self.gain = to;
    }
}
