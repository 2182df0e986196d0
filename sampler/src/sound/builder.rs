//! Putting a sound together as it is decoded, so that nothing long is left to do at the end.

use std::collections::TryReserveError;
use std::hint::black_box;
use std::sync::Arc;

use super::{PADDING, PEAK_FRAMES, Remarks, Sample, Sound};
use crate::file::tamed;

/// A sound of more frames than this is given room only if the system has [`SPARE_BYTES`] more to give.
/// Any other allocation that fails ends the program.
const LONG_FRAMES: usize = 1 << 20;
const SPARE_BYTES: usize = 256 << 20;

pub(crate) struct SoundBuilder {
    /// Each begins with its padding. The first frames decide how many there are.
    sides: Vec<Vec<f32>>,
    peaks: Vec<f32>,
    rate: u32,
}

impl SoundBuilder {
    pub(crate) fn new(rate: u32) -> Self {
        Self {
            sides: Vec::new(),
            peaks: Vec::new(),
            rate: rate.max(1),
        }
    }

    pub(crate) fn frames(&self) -> usize {
        self.sides.first().map_or(0, |side| side.len() - PADDING)
    }

    pub(crate) fn channels(&self) -> usize {
        self.sides.len()
    }

    /// Whether it can grow to so many `frames` without allocating.
    pub(crate) fn has_room(&self, frames: usize) -> bool {
        (self.sides.first()).is_some_and(|side| side.capacity() >= frames + 2 * PADDING)
    }

    /// Makes room for so many `frames` in all.
    pub(crate) fn reserve(
        &mut self,
        channels: usize,
        frames: usize,
    ) -> Result<(), TryReserveError> {
        let mut spare = Vec::<u8>::new();
        if frames > LONG_FRAMES {
            spare.try_reserve_exact(SPARE_BYTES)?;
        }
        self.begin(channels);
        for side in &mut self.sides {
            side.try_reserve_exact(frames + 2 * PADDING - side.len())?;
        }
        // Otherwise the compiler may leave out an allocation that nothing uses.
        black_box(spare);
        Ok(())
    }

    /// Adds as many frames as the shortest of `planes` has. NaN becomes silence.
    pub(crate) fn extend(&mut self, planes: &[Vec<f32>]) {
        self.begin(planes.len());
        let count = planes.iter().map(Vec::len).min().unwrap_or(0);
        // If a file loses a channel on the way, the other takes its place.
        for (side, plane) in self.sides.iter_mut().zip(planes.iter().cycle()) {
            let first = side.len();
            side.reserve_exact(count + PADDING);
            side.extend(plane[..count].iter().map(|&x| tamed(x)));
            (self.peaks).resize((side.len() + PADDING).div_ceil(PEAK_FRAMES), 0.0);
            for stretch in first / PEAK_FRAMES..side.len().div_ceil(PEAK_FRAMES) {
                let (from, to) = (stretch * PEAK_FRAMES, (stretch + 1) * PEAK_FRAMES);
                // As bits, since integers are compared a vector at a time.
                let added = side[from.max(first)..to.min(side.len())].iter();
                let loudest = added.map(|x| x.abs().to_bits()).max().unwrap_or(0);
                self.peaks[stretch] = self.peaks[stretch].max(f32::from_bits(loudest));
            }
        }
    }

    pub(crate) fn finish(mut self, remarks: Remarks) -> Sound {
        self.begin(1);
        let frames = self.frames();
        for side in &mut self.sides {
            side.resize(side.len() + PADDING, 0.0);
            side.shrink_to_fit();
        }
        Sound(Arc::new(Sample {
            sides: self.sides,
            frames,
            long: None,
            take: None,
            peaks: self.peaks,
            remarks,
            rate: self.rate,
            maker: None,
        }))
    }

    fn begin(&mut self, channels: usize) {
        if self.sides.is_empty() {
            self.sides = vec![vec![0.0; PADDING]; channels];
        }
    }
}
