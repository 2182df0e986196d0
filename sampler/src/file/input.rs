//! A sound file that stands in for the audio input. It is decoded as it is needed, so it is not for a callback.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use fundsp::math::spline;
use tidal_dsp::{BLOCK, Block};

use super::{AudioFile, FileError};
use crate::{Input, SoundError};

/// Its first frame goes with the engine's first, and after its last it is silent.
pub struct InputFile {
    path: PathBuf,
    /// There is none after its end.
    file: Option<AudioFile>,
    /// The frames of the file for each of the engine's.
    pace: f64,
    /// Left and right, from the frame `first` on.
    frames: VecDeque<[f32; 2]>,
    first: i64,
    fault: Option<SoundError>,
}

impl InputFile {
    /// For an engine at `rate` frames a second.
    pub fn open(path: &Path, rate: u32) -> Result<Self, SoundError> {
        let file = AudioFile::open(path).map_err(|error| unreadable(path, &error))?;
        Ok(Self {
            path: path.to_owned(),
            pace: f64::from(file.header.rate) / f64::from(rate),
            file: Some(file),
            frames: VecDeque::new(),
            first: 0,
            fault: None,
        })
    }

    /// Why it ended early, if it has since this was last called.
    pub fn take_fault(&mut self) -> Option<SoundError> {
        self.fault.take()
    }

    fn decode_past(&mut self, frame: i64) {
        while self.first + self.frames.len() as i64 <= frame
            && let Some(file) = &mut self.file
        {
            match file.next() {
                Ok(Some(run)) => {
                    let sides = run.sides.first().zip(run.sides.last());
                    let frames = sides
                        .into_iter()
                        .flat_map(|(left, right)| left.iter().zip(right));
                    self.frames
                        .extend(frames.map(|(&left, &right)| [left, right]));
                }
                Ok(None) => self.file = None,
                Err(error) => {
                    (self.file, self.fault) = (None, Some(unreadable(&self.path, &error)))
                }
            }
        }
    }
}

fn unreadable(path: &Path, error: &FileError) -> SoundError {
    SoundError::Unreadable {
        path: path.to_owned(),
        cause: error.to_string(),
    }
}

impl Input for InputFile {
    fn read(&mut self, frame: u64, channels: &mut [Block]) -> u64 {
        let (pace, place) = (self.pace, |later: usize| (frame + later as u64) as f64);
        self.decode_past((place(BLOCK) * pace) as i64 + 2);
        let passed = ((place(0) * pace) as i64 - 1 - self.first).clamp(0, self.frames.len() as i64);
        self.frames.drain(..passed as usize);
        self.first += passed;
        for (side, channel) in channels.iter_mut().take(2).enumerate() {
            let at = |frame: i64| {
                let held = usize::try_from(frame - self.first)
                    .ok()
                    .and_then(|it| self.frames.get(it));
                held.map_or(0.0, |frame| frame[side])
            };
            for (later, x) in channel.iter_mut().enumerate() {
                let place = place(later) * pace;
                let [a, b, c, d] = [-1, 0, 1, 2].map(|by| at(place as i64 + by));
                *x = spline(a, b, c, d, place.fract() as f32);
            }
        }
        0
    }
}
