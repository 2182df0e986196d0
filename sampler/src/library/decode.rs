//! Making a sound of an audio file, a little at a time.

use std::fs;
use std::path::{Path, PathBuf};

use super::memory::{Claim, Memory};
use crate::file::{AudioFile, FileError, Header, LongFile};
use crate::sound::{Remarks, SoundBuilder};
use crate::{Sound, SoundError};

/// A file with more frames, seconds or bytes than these is read as it plays, and not held in memory.
/// So many frames are 23 minutes at 48 kHz, or 256 MB for each channel.
const MOST_FRAMES: u64 = 1 << 26;
const MOST_SECONDS: u64 = 1400;
const MOST_BYTES: u64 = 512 << 20;
/// The most frames in such a file, which are six hours at 48 kHz. A voice's position has 31 bits for them.
const MOST_LONG_FRAMES: u64 = 1 << 30;

/// A file with this much of its declared length is whole: many headers are a few frames out.
const WHOLE_PERCENT: u64 = 99;

/// The packets in one step, which is about a millisecond of work.
const PACKETS_A_STEP: usize = 32;

/// A file that is being decoded.
pub(super) struct Decoding {
    path: PathBuf,
    file: AudioFile,
    /// Its frames, if it is to be read as it plays. Then only the first are decoded, to see that they can be.
    long: Option<u64>,
    sound: SoundBuilder,
    claim: Claim,
}

impl Decoding {
    /// Reads the header, and judges the length before anything is decoded.
    pub(super) fn start(path: &Path, memory: &Memory) -> Result<Self, FileError> {
        let (file, bytes) = (AudioFile::open(path)?, fs::metadata(path)?.len());
        let Header { rate, frames, .. } = file.header;
        let most = MOST_FRAMES.min(MOST_SECONDS * u64::from(rate));
        let long = frames.filter(|&frames| frames > most || bytes > MOST_BYTES);
        if long.is_some_and(|frames| frames > MOST_LONG_FRAMES) {
            return Err(FileError::TooLong(MOST_LONG_FRAMES));
        }
        Ok(Self {
            path: path.to_owned(),
            file,
            long,
            sound: SoundBuilder::new(rate),
            claim: memory.empty_claim(),
        })
    }

    /// Decodes some more. Gives false once there is no more to do.
    pub(super) fn step(&mut self) -> Result<bool, FileError> {
        let expected = self.file.header.frames.filter(|_| self.long.is_none());
        for _ in 0..PACKETS_A_STEP {
            let Some(run) = self.file.next()? else {
                return Ok(false);
            };
            if run.sides.first().is_some_and(|side| !side.is_empty()) {
                keep(
                    run.sides,
                    expected.unwrap_or(0) as usize,
                    &mut self.sound,
                    &mut self.claim,
                )?;
                if self.long.is_some() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The sound, and the memory that it takes. A truncated file gives the audio that it has, and a flaw.
    pub(super) fn finish(mut self) -> Result<(Sound, Claim), FileError> {
        if self.sound.frames() == 0 {
            return Err(FileError::Empty);
        }
        let Header {
            rate,
            declared,
            note,
            ..
        } = self.file.header;
        let frames = self.long.unwrap_or(self.sound.frames() as u64);
        let flaw = (declared.and_then(|declared| (100 * frames).checked_div(declared)))
            .filter(|&percent| percent < WHOLE_PERCENT)
            .map(|percent| SoundError::Truncated {
                path: self.path,
                percent,
            });
        let remarks = Remarks {
            flaw,
            note,
            ..Remarks::default()
        };
        let sound = if self.long.is_some() {
            let file = LongFile::spawn(self.file, frames)?;
            Sound::of_long_file(
                file,
                [self.sound.channels(), frames as usize],
                rate,
                remarks,
            )
        } else {
            self.sound.finish(remarks)
        };
        self.claim.resize(sound.bytes());
        Ok((sound, self.claim))
    }
}

/// Adds `sides` to a `sound` that will probably have the `expected` frames.
fn keep(
    sides: &[Vec<f32>],
    expected: usize,
    sound: &mut SoundBuilder,
    claim: &mut Claim,
) -> Result<(), FileError> {
    let frames = sound.frames() + sides[0].len();
    if frames as u64 > MOST_FRAMES {
        return Err(FileError::TooLong(MOST_FRAMES));
    }
    if !sound.has_room(frames) {
        let room = match frames <= expected {
            true => expected,
            false => frames + frames / 4,
        };
        if !claim.resize(sides.len() * room * size_of::<f32>()) {
            return Err(FileError::MemoryFull);
        }
        (sound.reserve(sides.len(), room)).map_err(|_| FileError::NoSystemMemory)?;
    }
    sound.extend(sides);
    Ok(())
}
