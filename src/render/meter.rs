//! The loudness and the peak of a render, as ITU-R BS.1770 has them.

use std::{fmt, io};

use ebur128::{Channel, EbuR128, Mode};

pub(super) struct Meter {
    meter: EbuR128,
    /// Finding the peaks between samples takes longer than rendering a simple piece.
    finds_true_peak: bool,
    peak: f64,
}

/// What a [`Meter`] has found.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    /// In LUFS. A sound that is shorter than 0.4 s, or below -70 LUFS, has none.
    pub(super) loudness: Option<f64>,
    /// In dB below full scale.
    pub(super) peak: f64,
    is_true_peak: bool,
}

impl Meter {
    pub(super) fn new(channels: usize, rate: u32, finds_true_peak: bool) -> io::Result<Self> {
        let mode = match finds_true_peak {
            true => Mode::I | Mode::TRUE_PEAK,
            false => Mode::I,
        };
        let mut meter = EbuR128::new(channels as u32, rate, mode).map_err(io::Error::other)?;
        // The speakers of a ring count alike. The default is the weights of 5.1.
        (meter.set_channel_map(&vec![Channel::Center; channels])).map_err(io::Error::other)?;
        Ok(Self {
            meter,
            finds_true_peak,
            peak: 0.0,
        })
    }

    /// Takes whole frames, and gives their peak as a factor of full scale.
    pub(super) fn add(&mut self, samples: &[f32]) -> io::Result<f64> {
        (self.meter.add_frames_f32(samples)).map_err(io::Error::other)?;
        // The bits of positive floats are in their order, and integers are compared many at a time.
        let bits = samples.iter().map(|sample| sample.abs().to_bits());
        let mut peak = f64::from(f32::from_bits(bits.fold(0, u32::max)));
        if self.finds_true_peak {
            for channel in 0..self.meter.channels() {
                peak = peak.max(
                    self.meter
                        .prev_true_peak(channel)
                        .map_err(io::Error::other)?,
                );
            }
        }
        self.peak = self.peak.max(peak);
        Ok(peak)
    }

    pub(super) fn measured(&self) -> Measured {
        Measured {
            loudness: (self.meter.loudness_global().ok()).filter(|lufs| lufs.is_finite()),
            peak: 20.0 * self.peak.log10(),
            is_true_peak: self.finds_true_peak,
        }
    }
}

impl fmt::Display for Measured {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.peak.is_finite() {
            return write!(out, "it is silent");
        }
        match self.loudness {
            Some(lufs) => write!(out, "loudness {lufs:.1} LUFS")?,
            None => write!(out, "too short or quiet to have a loudness")?,
        }
        match self.is_true_peak {
            true => write!(out, ", true peak {:.1} dBTP", self.peak),
            false => write!(out, ", peak {:.1} dBFS", self.peak),
        }
    }
}
