//! Reads and measures the stereo float WAV files that the program and the virtual card write.

use std::fs;
use std::path::Path;

pub(crate) const RATE: usize = 48_000;

#[derive(Default)]
pub(crate) struct Audio {
    pub(crate) left: Vec<f32>,
    pub(crate) right: Vec<f32>,
}

impl Audio {
    /// A finished file, whose header must give its true length.
    pub(crate) fn read(path: &Path) -> Self {
        let (declared, audio) = Self::parse(&fs::read(path).unwrap()).expect("a WAV file");
        assert_eq!(declared, audio.left.len());
        audio
    }

    /// What has reached a file that is still being written.
    #[cfg(target_os = "linux")]
    pub(crate) fn so_far(path: &Path) -> Self {
        Self::parse(&fs::read(path).unwrap_or_default())
            .unwrap_or_default()
            .1
    }

    /// The number of frames according to the header, and those that are there.
    pub(crate) fn parse(bytes: &[u8]) -> Option<(usize, Self)> {
        let mut rest = bytes.get(12..)?;
        loop {
            let size = u32::from_le_bytes(rest.get(4..8)?.try_into().unwrap()) as usize;
            if rest.starts_with(b"data") {
                let sample = |bytes: &[u8]| f32::from_le_bytes(bytes.try_into().unwrap());
                let frames = match rest.get(8 + size..) {
                    Some(after) if after.starts_with(b"smpl") => &rest[8..8 + size],
                    _ => &rest[8..],
                };
                let frames = frames.chunks_exact(8);
                let (left, right) = frames
                    .map(|frame| (sample(&frame[..4]), sample(&frame[4..])))
                    .unzip();
                return Some((size / 8, Self { left, right }));
            }
            rest = rest.get(8 + size..)?;
        }
    }
}

/// Checks that two files have the same samples, but for silence at their ends.
#[cfg(target_os = "linux")]
#[track_caller]
pub(crate) fn assert_same(one: &Audio, other: &Audio, context: &str) {
    for (one, other) in [(&one.left, &other.left), (&one.right, &other.right)] {
        let at = |side: &[f32], frame: usize| side.get(frame).copied().unwrap_or(0.0);
        let mut frames = 0..one.len().max(other.len());
        let differing = frames.find(|&frame| at(one, frame) != at(other, frame));
        assert_eq!(differing, None, "{context}");
    }
    assert!(peak(&one.left) > 0.05, "{context}");
}

/// The frames on which the `click` sample sounds.
pub(crate) fn clicks(side: &[f32]) -> Vec<usize> {
    (0..side.len()).filter(|&frame| side[frame] > 0.1).collect()
}

pub(crate) fn peak(side: &[f32]) -> f32 {
    side.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}
