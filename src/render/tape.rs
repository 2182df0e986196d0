//! Keeps a render's samples on disk, for work that needs to know the whole of it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const SAMPLE_BYTES: u64 = 4;

/// Frames in a temporary file that has no name. Silence is not written.
pub(super) struct Tape {
    folder: PathBuf,
    pub(super) channels: usize,
    /// It is begun with the first sound.
    file: Option<File>,
    samples: u64,
}

impl Tape {
    /// The `folder` should be the output's, since the system's temporary folder may be in memory.
    pub(super) fn new(folder: &Path, channels: usize) -> Self {
        Self {
            folder: folder.to_owned(),
            channels,
            file: None,
            samples: 0,
        }
    }

    pub(super) fn frames(&self) -> u64 {
        self.samples / self.channels as u64
    }

    pub(super) fn is_silent(&self) -> bool {
        self.file.is_none()
    }

    /// Adds whole frames, each with its channels in turn.
    pub(super) fn append(&mut self, samples: &[f32]) -> io::Result<()> {
        if samples.iter().any(|&sample| sample != 0.0) {
            let file = match &mut self.file {
                Some(file) => file,
                none => none.insert(tempfile::tempfile_in(&self.folder)?),
            };
            let bytes = Vec::from_iter(samples.iter().map(|sample| sample.to_ne_bytes()));
            file.seek(SeekFrom::Start(self.samples * SAMPLE_BYTES))?;
            file.write_all(bytes.as_flattened())?;
        }
        self.samples += samples.len() as u64;
        Ok(())
    }

    /// Adds the frames from `first` on to those in `sum`. Past the end there is silence.
    pub(super) fn mix_into(&self, first: u64, sum: &mut [f32]) -> io::Result<()> {
        let Some(mut file) = self.file.as_ref() else {
            return Ok(());
        };
        let wanted = sum.len() as u64 * SAMPLE_BYTES;
        let mut bytes = Vec::with_capacity(wanted as usize);
        file.seek(SeekFrom::Start(first * self.channels as u64 * SAMPLE_BYTES))?;
        file.take(wanted).read_to_end(&mut bytes)?;
        for (sum, &sample) in sum.iter_mut().zip(bytes.as_chunks().0) {
            *sum += f32::from_ne_bytes(sample);
        }
        Ok(())
    }
}
