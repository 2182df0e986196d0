//! Writes stereo 32-bit float WAV files as the sound arrives.
//!
//! The header keeps room for RF64's 64-bit sizes, and turns into one when the file passes 4 GB.

use std::fs;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const FRAME_BYTES: u64 = 8;
const HEADER_BYTES: u64 = 94;

/// A WAV file that gets its name only when it is complete. Dropped before that, it leaves no trace.
pub struct WavFile {
    writer: WavWriter<NamedTempFile>,
    path: PathBuf,
}

impl WavFile {
    /// Starts a file of `rate` frames a second, in a temporary file beside `path`.
    ///
    /// # Errors
    /// If that cannot be written, or `path` is something other than a file that may be replaced.
    pub fn create(path: &Path, rate: u32) -> io::Result<Self> {
        // Through a link, it is the target that is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder)?;
        let mut draft = tempfile::Builder::new();
        draft.prefix(".tidal-synth-").suffix(".part");
        match fs::metadata(&path) {
            Ok(old) if !old.is_file() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Ok(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Ok(old) => _ = draft.permissions(old.permissions()),
            // Those of any new file, not a temporary file's private ones.
            #[cfg(unix)]
            Err(_) => _ = draft.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666)),
            #[cfg(not(unix))]
            Err(_) => {}
        }
        Ok(Self {
            writer: WavWriter::new(draft.tempfile_in(folder)?, rate)?,
            path,
        })
    }

    /// Adds frames, left and right.
    ///
    /// # Errors
    /// If the disk refuses them.
    pub fn write(&mut self, frames: &[[f32; 2]]) -> io::Result<()> {
        self.writer.write(frames)
    }

    /// Puts the file in place of any that has its name.
    ///
    /// # Errors
    /// If that fails; the old file is then as it was.
    pub fn finish(mut self) -> io::Result<()> {
        self.writer.commit()?;
        self.writer
            .file
            .persist(&self.path)
            .map(drop)
            .map_err(|failed| failed.error)
    }
}

/// A WAV file that is being written. It is valid up to the last [`commit`](Self::commit).
pub(crate) struct WavWriter<W> {
    file: W,
    rate: u32,
    frames: u64,
    bytes: Vec<u8>,
}

impl<W: Write + Seek> WavWriter<W> {
    pub(crate) fn new(mut file: W, rate: u32) -> io::Result<Self> {
        file.write_all(&header(rate, 0))?;
        Ok(Self {
            file,
            rate,
            frames: 0,
            bytes: Vec::new(),
        })
    }

    pub(crate) fn rate(&self) -> u32 {
        self.rate
    }

    pub(crate) fn write(&mut self, frames: &[[f32; 2]]) -> io::Result<()> {
        let samples = frames.as_flattened();
        self.bytes.resize(samples.len() * 4, 0);
        for (bytes, sample) in self.bytes.chunks_exact_mut(4).zip(samples) {
            bytes.copy_from_slice(&sample.to_le_bytes());
        }
        self.file.write_all(&self.bytes)?;
        self.frames += frames.len() as u64;
        Ok(())
    }

    /// Brings the header up to date with what has been written.
    pub(crate) fn commit(&mut self) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(0))?;
        self.file.write_all(&header(self.rate, self.frames))?;
        self.file
            .seek(SeekFrom::Start(HEADER_BYTES + self.frames * FRAME_BYTES))?;
        self.file.flush()
    }
}

fn header(rate: u32, frames: u64) -> Vec<u8> {
    const IEEE_FLOAT: u16 = 3;
    let data = frames * FRAME_BYTES;
    let riff = HEADER_BYTES - 8 + data;
    let large = riff >= u64::from(u32::MAX);
    let short = |size: u64| if large { u32::MAX } else { size as u32 }.to_le_bytes();
    let long = |size: u64| if large { size } else { 0 }.to_le_bytes();
    let fields: &[&[u8]] = &[
        if large { b"RF64" } else { b"RIFF" },
        &short(riff),
        b"WAVE",
        if large { b"ds64" } else { b"JUNK" },
        &28_u32.to_le_bytes(),
        &long(riff),
        &long(data),
        &long(frames),
        &0_u32.to_le_bytes(), // sizes of other chunks
        b"fmt ",
        &18_u32.to_le_bytes(),
        &IEEE_FLOAT.to_le_bytes(),
        &2_u16.to_le_bytes(), // channels
        &rate.to_le_bytes(),
        &rate.saturating_mul(FRAME_BYTES as u32).to_le_bytes(),
        &(FRAME_BYTES as u16).to_le_bytes(),
        &32_u16.to_le_bytes(), // bits a sample
        &0_u16.to_le_bytes(),  // bytes of extension
        b"fact",
        &4_u32.to_le_bytes(),
        &short(frames),
        b"data",
        &short(data),
    ];
    fields.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_goes_on_after_a_commit() {
        let mut bytes = Vec::new();
        let mut wav = WavWriter::new(io::Cursor::new(&mut bytes), 44_100).unwrap();
        for frame in [[0.25, -0.5], [1.0, 0.0]] {
            wav.write(&[frame]).unwrap();
            wav.commit().unwrap();
        }
        let (head, data) = bytes.split_at(HEADER_BYTES as usize);
        assert_eq!(head[4..8], (bytes.len() as u32 - 8).to_le_bytes());
        assert!(head.ends_with(b"data\x10\0\0\0"));
        assert_eq!(
            data,
            [0.25_f32, -0.5, 1.0, 0.0].map(f32::to_le_bytes).concat()
        );
    }

    #[test]
    fn past_four_gigabytes_the_header_is_rf64() {
        let head = header(48_000, 1 << 30);
        assert_eq!(head.len() as u64, HEADER_BYTES);
        assert!(head.starts_with(b"RF64\xff\xff\xff\xffWAVEds64"));
        assert_eq!(head[28..36], (8_u64 << 30).to_le_bytes());
    }
}
