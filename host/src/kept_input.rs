//! The audio input of a render: a sound file, or the files in which a player has kept its own.

use std::path::{Path, PathBuf};

use tidal_sampler::{BLOCK, Block, INPUT_CHANNELS, Input, InputFile, SoundError};

/// Files are decoded this many frames at a time on the way to a late start, which bounds the memory.
const STRIDE: u64 = 1 << 16;

/// The audio input of a set, in a stereo file for each pair of channels that was not silent.
#[derive(Clone, Debug)]
pub struct KeptInput {
    /// The file that they lie beside, and are named after.
    pub beside: PathBuf,
    /// From each of these seconds on, the seconds by which the input was older than the music.
    pub delays: Vec<(f64, f64)>,
}

impl KeptInput {
    /// `gig.input.wav` for the first pair of `gig.journal`, `gig.input-3.wav` for the second, and so on.
    pub(crate) fn file(beside: &Path, pair: usize) -> PathBuf {
        beside.with_extension(match pair {
            0 => "input.wav".to_owned(),
            _ => format!("input-{}.wav", 2 * pair + 1),
        })
    }

    /// The files that there are, each with the number of its pair.
    pub fn files(&self) -> Vec<(usize, PathBuf)> {
        let all = (0..INPUT_CHANNELS / 2).map(|pair| (pair, Self::file(&self.beside, pair)));
        all.filter(|(_, file)| file.is_file()).collect()
    }
}

pub(crate) struct InputFiles {
    pairs: Vec<(usize, InputFile)>,
    /// Those of [`KeptInput`], in frames.
    delays: Vec<(u64, u64)>,
    /// The frame of the files that goes with the engine's first, and the frame that has been reached.
    pub(crate) first: u64,
    reached: u64,
}

impl InputFiles {
    /// For an engine at `rate` frames a second.
    pub(crate) fn open(
        files: &[(usize, PathBuf)],
        delays: &[(f64, f64)],
        rate: u32,
    ) -> Result<Self, SoundError> {
        let open = |(pair, path): &(usize, PathBuf)| Ok((*pair, InputFile::open(path, rate)?));
        let frames = |seconds: f64| (seconds * f64::from(rate)).round() as u64;
        Ok(Self {
            pairs: files.iter().map(open).collect::<Result<_, _>>()?,
            delays: (delays.iter().map(|&(from, by)| (frames(from), frames(by)))).collect(),
            first: 0,
            reached: 0,
        })
    }

    /// Why one ended early, if it has since this was last called.
    pub(crate) fn take_fault(&mut self) -> Option<SoundError> {
        self.pairs
            .iter_mut()
            .find_map(|(_, file)| file.take_fault())
    }
}

impl Input for InputFiles {
    fn read(&mut self, frame: u64, channels: &mut [Block]) -> u64 {
        let frame = frame + self.first;
        for (pair, file) in &mut self.pairs {
            for passed in (self.reached..frame).step_by(STRIDE as usize) {
                file.read(passed, &mut []);
            }
            file.read(frame, &mut channels[2 * *pair..]);
        }
        self.reached = frame + BLOCK as u64;
        let known = self.delays.partition_point(|&(from, _)| from <= frame);
        self.delays[..known].last().map_or(0, |&(_, by)| by)
    }
}
