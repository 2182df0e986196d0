//! A compressor with a soft knee, which turns all its channels down together.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::bus::{glide, pace};
use crate::unit::fallen;
use crate::{BLOCK, Block, Bus, Busses, Stereo};

/// The name, the default and the range of each control. The first switches it on.
pub const COMPRESSOR_CONTROLS: [(&str, f64, [f64; 2]); 5] = [
    ("compressor", -20.0, [-100.0, 24.0]),
    ("compressorRatio", 4.0, [1.0, 1000.0]),
    ("compressorAttack", 0.01, [1e-4, 10.0]),
    ("compressorRelease", 0.15, [1e-3, 10.0]),
    ("compressorGain", 0.0, [-60.0, 36.0]),
];

/// The decibels around the threshold in which the ratio grows to its full size.
const KNEE: f32 = 6.0;
/// The share of the release for which a peak is held, so that the gain does not follow a low note's waves.
const HOLD: f64 = 0.125;

pub(super) struct Compressor {
    rate: f64,
    settings: [f64; COMPRESSOR_CONTROLS.len()],
    /// The decibels that the recent peaks call for, and for how many more frames.
    wanted: f32,
    held: u32,
    /// The decibels that are being taken away.
    taken: f32,
    pub(super) gains: Block,
}

impl Compressor {
    pub(super) fn new(values: &[Option<f64>], rate: f64) -> Self {
        let setting = |place: usize| {
            let (_, default, [least, most]) = COMPRESSOR_CONTROLS[place];
            let given = values.get(place).copied().flatten();
            given.unwrap_or(default).clamp(least, most)
        };
        Self {
            rate,
            settings: std::array::from_fn(setting),
            wanted: 0.0,
            held: 0,
            taken: 0.0,
            gains: Block::SILENT,
        }
    }

    /// Works out the gains for the block in `lanes`. Each control follows the bus at its place.
    pub(super) fn listen(&mut self, lanes: &[Stereo], busses: &Busses) {
        let [.., boost_before] = self.settings;
        for (place, setting) in self.settings.iter_mut().enumerate() {
            if let Some(target) = busses.get(Bus::new(place as f64)) {
                let (_, _, [least, most]) = COMPRESSOR_CONTROLS[place];
                *setting = glide(*setting, target.clamp(least, most), pace(BLOCK, self.rate));
            }
        }
        let [threshold, ratio, attack, release, boost] = self.settings;
        let [falling, rising] =
            [attack, release].map(|it| -(-1.0 / (it * self.rate)).exp_m1() as f32);
        let (slope, hold) = (
            1.0 - ratio.recip() as f32,
            (HOLD * release * self.rate) as u32,
        );
        for (frame, gain) in self.gains.iter_mut().enumerate() {
            let sides = lanes.as_flattened().iter();
            let peak = sides.fold(1e-6_f32, |peak, side| peak.max(side[frame].abs()));
            let over = 20.0 * peak.log10() - threshold as f32;
            let in_knee = (over + KNEE / 2.0).clamp(0.0, KNEE);
            let wanted = slope * (in_knee * in_knee / (2.0 * KNEE) + (over - KNEE / 2.0).max(0.0));
            if wanted >= self.wanted {
                (self.wanted, self.held) = (wanted, hold);
            } else if self.held > 0 {
                self.held -= 1;
            } else {
                self.wanted += rising * (wanted - self.wanted);
            }
            self.taken += falling * (self.wanted - self.taken);
            let boost = boost_before + (boost - boost_before) * frame as f64 / BLOCK as f64;
            // `fallen` only falls, so it is counted from above the highest boost.
            *gain = 100.0 * fallen(40.0 + self.taken - boost as f32);
        }
    }
}
