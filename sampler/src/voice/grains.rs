//! `timescale`: playing a span in overlapping grains, so that its length changes and not its pitch.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{ONE_FRAME, Param, Params};

/// The length of a grain at `timescale 1` and `timescalewin 1`.
const GRAIN_SECONDS: f64 = 0.05;
/// The least and the most frames of the sample from one grain to the next.
const HOPS: (f64, f64) = (16.0, 1e6);

/// Two heads that read at the voice's speed. At each hop the older one is dropped, and a new one
/// starts from a mark that moves `timescale` times more slowly.
///
/// Positions are distances from the start of the span, in [`ONE_FRAME`].
pub(super) struct Grains {
    /// The older and the newer.
    pub(super) heads: [i64; 2],
    mark: f64,
    timescale: f64,
    hop: f64,
    since_hop: f64,
    /// Where the newer head begins to take over and how long that takes, as shares of a hop.
    crossfade: (f32, f32),
}

impl Grains {
    /// `None` without `timescale`. `rate` is the sample's.
    pub(super) fn new(params: &Params, rate: u32) -> Option<Box<Self>> {
        let timescale = params
            .get(Param::Timescale)
            .filter(|&t| t > 0.0 && t != 1.0)?;
        let seconds =
            GRAIN_SECONDS * timescale.clamp(0.1, 2.0) * params.or(Param::TimescaleWin, 1.0);
        let hop = (seconds * f64::from(rate) / timescale).clamp(HOPS.0, HOPS.1);
        let width = (0.15 * timescale).clamp(0.1, 0.3);
        // SuperDirt's windows cross here.
        let middle = (timescale - 1.0) / 2.0;
        Some(Box::new(Self {
            heads: [0; 2],
            mark: 0.0,
            timescale: timescale.max(1e-6),
            hop: hop * ONE_FRAME as f64,
            since_hop: 0.0,
            crossfade: (
                (middle - width / 2.0).clamp(0.0, 1.0 - width) as f32,
                width as f32,
            ),
        }))
    }

    /// How many of the `wanted` frames come before the next hop. At least 1.
    pub(super) fn frames_before_hop(&self, step: i64, wanted: usize) -> usize {
        (((self.hop - self.since_hop) / step.abs() as f64).ceil() as usize).clamp(1, wanted)
    }

    /// Blends what the older head has read into what the newer one has.
    pub(super) fn blend(&self, step: i64, older: &[f32], newer: &mut [f32]) {
        let (from, width) = self.crossfade;
        let first = ((self.since_hop / self.hop) as f32 - from) / width;
        let per_frame = (step.abs() as f64 / self.hop) as f32 / width;
        for (i, (new, old)) in newer.iter_mut().zip(older).enumerate() {
            let t = (first + per_frame * i as f32).clamp(0.0, 1.0);
            *new = old + (*new - old) * t * t * (3.0 - 2.0 * t);
        }
    }

    /// Moves on by `distance` at the voice's speed, in a span of this length.
    pub(super) fn advance(&mut self, distance: i64, span: i64) {
        self.heads = self.heads.map(|head| head + distance);
        self.mark = (self.mark + distance as f64 / self.timescale).rem_euclid(span as f64);
        self.since_hop += distance.abs() as f64;
        if self.since_hop >= self.hop {
            self.since_hop = 0.0;
            self.heads = [self.heads[1], self.mark as i64];
        }
    }
}
