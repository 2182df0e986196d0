//! Writes sound files that get their names only when they are complete.

mod loop_chunks;
mod quantiser;
pub(crate) mod wav;

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use flac_codec::encode::{FlacSampleWriter, Options};

use crate::pending_file::PendingFile;
use quantiser::Quantiser;
use wav::{Shape, WavWriter};

/// A kind of sound file. 16 bits are dithered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// WAV with 16-bit integers.
    Wav16,
    /// WAV with 24-bit integers.
    Wav24,
    /// WAV with 32-bit floats, which are the engine's own samples.
    WavFloat,
    /// FLAC with 16 bits.
    Flac16,
    /// FLAC with 24 bits.
    Flac24,
}

impl Format {
    /// The ending of its files' names, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Wav16 | Self::Wav24 | Self::WavFloat => "wav",
            Self::Flac16 | Self::Flac24 => "flac",
        }
    }

    fn bits(self) -> u32 {
        match self {
            Self::Wav16 | Self::Flac16 => 16,
            Self::Wav24 | Self::Flac24 => 24,
            Self::WavFloat => 32,
        }
    }
}

/// A sound file that is being written. Dropped, it leaves no trace.
pub struct SoundFile {
    encoder: Encoder,
    quantiser: Quantiser,
    pending: PendingFile,
}

enum Encoder {
    Float(WavWriter<File>),
    Integer(WavWriter<File>),
    Flac(
        Box<FlacSampleWriter<io::BufWriter<Watched>>>,
        Arc<OnceLock<io::Error>>,
    ),
}

impl SoundFile {
    /// Starts a stereo file of `rate` frames a second, in a temporary file beside `path`.
    ///
    /// # Errors
    /// If that cannot be written, or `path` is something other than a file that may be replaced.
    pub fn create(path: &Path, rate: u32, format: Format) -> io::Result<Self> {
        Self::with_channels(path, rate, format, 2)
    }

    /// The same for a file of so many `channels`.
    ///
    /// # Errors
    /// Also if there are none, or more than FLAC's eight.
    pub fn with_channels(path: &Path, rate: u32, format: Format, channels: u8) -> io::Result<Self> {
        if channels == 0 {
            return Err(io::Error::other("a file needs a channel"));
        }
        let (file, pending) = PendingFile::start(path)?;
        let bits = format.bits();
        let shape = Shape { channels, bits };
        let encoder = match format {
            Format::WavFloat => Encoder::Float(WavWriter::with_shape(file, rate, shape)?),
            Format::Wav16 | Format::Wav24 => {
                Encoder::Integer(WavWriter::with_shape(file, rate, shape)?)
            }
            Format::Flac16 | Format::Flac24 => {
                let failed = Arc::default();
                let buffer = io::BufWriter::new(Watched {
                    file,
                    failure: Arc::clone(&failed),
                });
                let flac =
                    FlacSampleWriter::new(buffer, Options::default(), rate, bits, channels, None);
                Encoder::Flac(Box::new(flac.map_err(flac_error)?), failed)
            }
        };
        Ok(Self {
            encoder,
            quantiser: Quantiser::new(bits),
            pending,
        })
    }

    /// Chooses other dither, for files that will be mixed: the same noise would add up faster.
    #[must_use]
    pub fn with_dither_seed(mut self, seed: u64) -> Self {
        self.quantiser.reseed(seed);
        self
    }

    /// Adds frames, left and right.
    ///
    /// # Errors
    /// If the disk refuses them.
    pub fn write(&mut self, frames: &[[f32; 2]]) -> io::Result<()> {
        self.write_samples(frames.as_flattened())
    }

    /// Adds whole frames, each with all its channels in turn.
    ///
    /// # Errors
    /// If the disk refuses them.
    pub fn write_samples(&mut self, samples: &[f32]) -> io::Result<()> {
        match &mut self.encoder {
            Encoder::Float(wav) => wav.write_floats(samples),
            Encoder::Integer(wav) => wav.write_integers(self.quantiser.convert(samples)),
            Encoder::Flac(flac, _) => flac
                .write(self.quantiser.convert(samples))
                .map_err(flac_error),
        }
    }

    /// Writes what is left.
    ///
    /// # Errors
    /// If the disk refuses it, or a FLAC file would be empty.
    pub fn finish(self) -> io::Result<PendingFile> {
        self.close(None)
    }

    /// The same for a loop of so many `cycles`. A WAV file is given its loop points and its tempo.
    ///
    /// # Errors
    /// As for [`finish`](Self::finish).
    pub fn finish_loop(self, cycles: f64) -> io::Result<PendingFile> {
        self.close(Some(cycles))
    }

    fn close(self, loop_cycles: Option<f64>) -> io::Result<PendingFile> {
        match self.encoder {
            Encoder::Float(wav) | Encoder::Integer(wav) => wav.finish(loop_cycles)?,
            Encoder::Flac(flac, failed) => {
                flac.finalize().map_err(flac_error)?;
                Arc::into_inner(failed)
                    .and_then(OnceLock::into_inner)
                    .map_or(Ok(()), Err)?;
            }
        }
        Ok(self.pending)
    }
}

fn flac_error(error: flac_codec::Error) -> io::Error {
    match error {
        flac_codec::Error::Io(error) => error,
        flac_codec::Error::NoSamples => io::Error::other("a FLAC file cannot be empty"),
        other => io::Error::other(other),
    }
}

/// The FLAC encoder writes byte by byte and never gives its writer back. Its buffer is flushed on
/// being dropped, where a full disk would go unnoticed, so the file reports failures itself.
struct Watched {
    file: File,
    failure: Arc<OnceLock<io::Error>>,
}

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect_err(|error| {
            if error.kind() != io::ErrorKind::Interrupted {
                let _ = self
                    .failure
                    .set(io::Error::new(error.kind(), error.to_string()));
            }
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl io::Seek for Watched {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
