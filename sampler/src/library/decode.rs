//! Decoding an audio file, forgiving the faults that real sample packs have.

use std::io::{self, Cursor};
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::{fs, panic};

use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::TrackType;
use symphonia::core::formats::probe::Hint;
use symphonia::core::io::MediaSourceStream;

use crate::{Sound, SoundError};

/// The largest file that is read, in megabytes.
const LARGEST_MB: u64 = 512;
/// The most frames in a sound: 23 minutes at 48 kHz, or 256 MB for each channel.
const MOST_FRAMES: usize = 1 << 26;
/// Sample rates outside this range come from a damaged header.
const RATES: RangeInclusive<u32> = 100..=3_072_000;
/// So do more channels than this.
const MOST_CHANNELS: u16 = 64;

/// A file with this much of its declared length is whole: many headers are a few frames out.
const WHOLE_PERCENT: u64 = 99;

const WAV_PCM: u16 = 1;
const WAV_FLOAT: u16 = 3;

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
}

/// Decodes the file's first two channels. A truncated file gives the audio that it has, and a flaw.
pub(super) fn file(path: &Path) -> Result<Sound, DecodeError> {
    let metadata = fs::metadata(path)?;
    // Reading a pipe or a device might never end.
    if !metadata.is_file() {
        return Err(DecodeError::NotAFile);
    }
    match metadata.len() {
        0 => return Err(DecodeError::Empty),
        size if size > LARGEST_MB << 20 => return Err(DecodeError::TooLarge),
        _ => {}
    }
    let mut bytes = fs::read(path)?;
    vet_wav_format(&mut bytes)?;
    // A decoder that trips over a damaged file must not take the performance with it.
    let (sound, declared) =
        panic::catch_unwind(|| decode(bytes)).unwrap_or(Err(DecodeError::Damaged))?;
    // The length of an MP3 file is only an estimate.
    let is_mp3 = (path.extension()).is_some_and(|ending| ending.eq_ignore_ascii_case("mp3"));
    let flaw = (declared.filter(|_| !is_mp3))
        .and_then(|declared| (100 * sound.frames() as u64).checked_div(declared))
        .filter(|&percent| percent < WHOLE_PERCENT)
        .map(|percent| SoundError::Truncated {
            path: path.to_owned(),
            percent,
        });
    Ok(sound.with_flaw(flaw))
}

/// The sound, and the frames that its header declares.
fn decode(bytes: Vec<u8>) -> Result<(Sound, Option<u64>), DecodeError> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
    let mut format = symphonia::default::get_probe().probe(
        &Hint::new(),
        stream,
        Default::default(),
        Default::default(),
    )?;
    let track = format
        .default_track(TrackType::Audio)
        .ok_or(DecodeError::Empty)?;
    let codec =
        (track.codec_params.as_ref().and_then(|codec| codec.audio())).ok_or(DecodeError::Empty)?;
    let (track_id, rate) = (track.id, codec.sample_rate.unwrap_or(0));
    let declared = track.num_frames;
    if !RATES.contains(&rate) {
        return Err(DecodeError::Rate(rate));
    }
    let mut decoder =
        symphonia::default::get_codecs().make_audio_decoder(codec, &Default::default())?;

    let mut sides: [Vec<f32>; 2] = Default::default();
    let mut planes: Vec<Vec<f32>> = Vec::new();
    while let Ok(Some(packet)) = format.next_packet() {
        if packet.track_id != track_id {
            continue;
        }
        let Ok(audio) = decoder.decode(&packet) else {
            continue;
        };
        audio.copy_to_vecs_planar(&mut planes);
        for (side, plane) in sides.iter_mut().zip(&planes) {
            side.extend_from_slice(plane);
        }
        if sides[0].len() > MOST_FRAMES {
            return Err(DecodeError::TooLong);
        }
    }
    match sides {
        [left, _] if left.is_empty() => Err(DecodeError::Empty),
        [left, right] if right.is_empty() => Ok((Sound::mono(left, rate), declared)),
        [left, right] => Ok((Sound::stereo(left, right, rate), declared)),
    }
}

/// Deals with the WAV headers that symphonia cannot: a PCM or float format chunk that an editor
/// has padded, which it refuses, and a number of channels that overflows its arithmetic.
fn vet_wav_format(bytes: &mut Vec<u8>) -> Result<(), DecodeError> {
    const MEANINGFUL: usize = 16;
    let Some(body) = wav_format(bytes).filter(|body| body.len() >= MEANINGFUL) else {
        return Ok(());
    };
    let field =
        |at: usize| u16::from_le_bytes([bytes[body.start + at], bytes[body.start + at + 1]]);
    let (encoding, channels) = (field(0), field(2));
    if channels > MOST_CHANNELS {
        return Err(DecodeError::Channels(channels));
    }
    if matches!(encoding, WAV_PCM | WAV_FLOAT) {
        bytes[body.start - 4..body.start].copy_from_slice(&(MEANINGFUL as u32).to_le_bytes());
        bytes.drain(body.start + MEANINGFUL..body.end);
    }
    Ok(())
}

/// Where the body of a WAV file's format chunk lies.
fn wav_format(bytes: &[u8]) -> Option<Range<usize>> {
    let mut rest = bytes.strip_prefix(b"RIFF")?.get(8..)?;
    loop {
        let (name, after_name) = rest.split_first_chunk::<4>()?;
        let (size, body) = after_name.split_first_chunk::<4>()?;
        rest = body.get((u32::from_le_bytes(*size) as usize).checked_next_multiple_of(2)?..)?;
        if name == b"fmt " {
            return Some(bytes.len() - body.len()..bytes.len() - rest.len());
        }
    }
}
