//! Decoding an audio file a little at a time, forgiving the faults that real sample packs have.

use std::fs::{self, File};
use std::io;
use std::ops::RangeInclusive;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;

use super::memory::{Claim, Memory};
use super::wav_header::{MOST_CHANNELS, Mended};
use crate::sound::{Remarks, SoundBuilder};
use crate::{Sound, SoundError};

/// The largest file that is read, in megabytes.
const LARGEST_MB: u64 = 512;
/// The most frames in a sound: 23 minutes at 48 kHz, or 256 MB for each channel.
const MOST_FRAMES: usize = 1 << 26;
/// Sample rates outside this range come from a damaged header.
const RATES: RangeInclusive<u32> = 100..=3_072_000;

/// A file with this much of its declared length is whole: many headers are a few frames out.
const WHOLE_PERCENT: u64 = 99;

/// The packets in one step, which is about a millisecond of work.
const PACKETS_A_STEP: usize = 32;

#[derive(Debug, thiserror::Error)]
pub(super) enum DecodeError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("it is not an ordinary file")]
    NotAFile,
    #[error("it is larger than {LARGEST_MB} MB")]
    TooLarge,
    #[error("it is longer than {MOST_FRAMES} frames")]
    TooLong,
    #[error("it is not WAV, AIFF, FLAC, Ogg Vorbis or MP3 audio, or it is damaged ({0})")]
    Codec(#[from] CodecError),
    #[error("it is damaged")]
    Damaged,
    #[error("it holds no audio")]
    Empty,
    #[error("its sample rate is {0} Hz")]
    Rate(u32),
    #[error("it has {0} channels")]
    Channels(u16),
    #[error("the system has no memory to spare for it")]
    NoSystemMemory,
    #[error("the other samples leave no memory for it")]
    MemoryFull,
}

/// A file whose first two channels are being decoded.
pub(super) struct Decoding {
    path: PathBuf,
    format: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    /// The frames that its header declares.
    declared: Option<u64>,
    /// The frames that there will probably be.
    expected: usize,
    planes: Vec<Vec<f32>>,
    sound: SoundBuilder,
    claim: Claim,
}

impl Decoding {
    /// Reads the header, and refuses a file that is too long before any of it is decoded.
    pub(super) fn start(path: &Path, memory: &Memory) -> Result<Self, DecodeError> {
        let metadata = fs::metadata(path)?;
        // Reading a pipe or a device might never end.
        if !metadata.is_file() {
            return Err(DecodeError::NotAFile);
        }
        match metadata.len() {
            0 => Err(DecodeError::Empty),
            size if size > LARGEST_MB << 20 => Err(DecodeError::TooLarge),
            size => guarded(|| Self::read_header(path, size, memory)),
        }
    }

    fn read_header(path: &Path, size: u64, memory: &Memory) -> Result<Self, DecodeError> {
        let file = Mended::new(File::open(path)?, size)?;
        if file.wav_channels > MOST_CHANNELS {
            return Err(DecodeError::Channels(file.wav_channels));
        }
        let stream = MediaSourceStream::new(Box::new(file), Default::default());
        let probe = symphonia::default::get_probe();
        let format = probe.probe(&Hint::new(), stream, Default::default(), Default::default())?;
        let track = (format.default_track(TrackType::Audio)).ok_or(DecodeError::Empty)?;
        let codec = track.codec_params.as_ref().and_then(|codec| codec.audio());
        let codec = codec.ok_or(DecodeError::Empty)?;
        let rate = codec.sample_rate.unwrap_or(0);
        if !RATES.contains(&rate) {
            return Err(DecodeError::Rate(rate));
        }
        // A WAV file that was cut off, or written to a pipe, declares far more than its size can hold.
        let channels = codec.channels.as_ref().map_or(1, |all| all.count() as u64);
        let bits_a_frame = u64::from(codec.bits_per_coded_sample.unwrap_or(0)) * channels;
        let most = (8 * size).checked_div(bits_a_frame).unwrap_or(u64::MAX);
        let expected = track.num_frames.unwrap_or(0).min(most);
        if expected > MOST_FRAMES as u64 {
            return Err(DecodeError::TooLong);
        }
        let codecs = symphonia::default::get_codecs();
        Ok(Self {
            path: path.to_owned(),
            decoder: codecs.make_audio_decoder(codec, &Default::default())?,
            track: track.id,
            declared: track.num_frames,
            expected: expected as usize,
            format,
            planes: Vec::new(),
            sound: SoundBuilder::new(rate),
            claim: memory.empty_claim(),
        })
    }

    /// Decodes some more. Gives false once there is no more.
    pub(super) fn step(&mut self) -> Result<bool, DecodeError> {
        guarded(|| {
            for _ in 0..PACKETS_A_STEP {
                let Ok(Some(packet)) = self.format.next_packet() else {
                    return Ok(false);
                };
                if packet.track_id == self.track
                    && let Ok(audio) = self.decoder.decode(&packet)
                {
                    audio.copy_to_vecs_planar(&mut self.planes);
                    self.keep_planes()?;
                }
            }
            Ok(true)
        })
    }

    fn keep_planes(&mut self) -> Result<(), DecodeError> {
        let planes = &self.planes[..self.planes.len().min(2)];
        let frames = self.sound.frames() + planes.first().map_or(0, Vec::len);
        if frames > MOST_FRAMES {
            return Err(DecodeError::TooLong);
        }
        if !self.sound.has_room(frames) {
            let room = match frames <= self.expected {
                true => self.expected,
                false => frames + frames / 4,
            };
            if !self.claim.resize(planes.len() * room * size_of::<f32>()) {
                return Err(DecodeError::MemoryFull);
            }
            (self.sound.reserve(planes.len(), room)).map_err(|_| DecodeError::NoSystemMemory)?;
        }
        self.sound.extend(planes);
        Ok(())
    }

    /// The sound, and the memory that it takes. A truncated file gives the audio that it has, and a flaw.
    pub(super) fn finish(mut self) -> Result<(Sound, Claim), DecodeError> {
        if self.sound.frames() == 0 {
            return Err(DecodeError::Empty);
        }
        // The length of an MP3 file is only an estimate.
        let is_mp3 = (self.path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("mp3"));
        let flaw = (self.declared.filter(|_| !is_mp3))
            .and_then(|declared| (100 * self.sound.frames() as u64).checked_div(declared))
            .filter(|&percent| percent < WHOLE_PERCENT)
            .map(|percent| SoundError::Truncated {
                path: self.path,
                percent,
            });
        let sound = self.sound.finish(Remarks {
            flaw,
            ..Remarks::default()
        });
        self.claim.resize(sound.bytes());
        Ok((sound, self.claim))
    }
}

/// A decoder that trips over a damaged file must not take the performance with it.
fn guarded<T>(work: impl FnOnce() -> Result<T, DecodeError>) -> Result<T, DecodeError> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(DecodeError::Damaged))
}
