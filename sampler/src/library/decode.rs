//! Decoding an audio file, forgiving the faults that real sample packs have.

use std::io::{self, Cursor};
use std::path::Path;
use std::{fs, panic};

use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::TrackType;
use symphonia::core::formats::probe::Hint;
use symphonia::core::io::MediaSourceStream;

use crate::Sound;

/// The largest file that is read, in megabytes.
const LARGEST_MB: u64 = 512;
/// The most frames in a sound: 23 minutes at 48 kHz, or 256 MB for each channel.
const MOST_FRAMES: usize = 1 << 26;
/// Sample rates outside this range come from a damaged header.
const RATES: std::ops::RangeInclusive<u32> = 100..=3_072_000;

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
}

/// Decodes the file's first two channels. A truncated file gives the audio that it has.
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
    trim_pcm_format(&mut bytes);
    // A decoder that trips over a damaged file must not take the performance with it.
    panic::catch_unwind(|| decode(bytes)).unwrap_or(Err(DecodeError::Damaged))
}

fn decode(bytes: Vec<u8>) -> Result<Sound, DecodeError> {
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
        [left, right] if right.is_empty() => Ok(Sound::mono(left, rate)),
        [left, right] => Ok(Sound::stereo(left, right, rate)),
    }
}

/// Cuts the format chunk of a PCM or float WAV file to the 16 bytes that mean something.
/// Some editors pad it to a length that symphonia refuses.
fn trim_pcm_format(bytes: &mut Vec<u8>) -> Option<()> {
    const MEANINGFUL: usize = 16;
    if !bytes.starts_with(b"RIFF") {
        return None;
    }
    let mut at = 12;
    loop {
        let (name, rest) = bytes.get(at..)?.split_first_chunk::<4>()?;
        let (size, body) = rest.split_first_chunk::<4>()?;
        let size = u32::from_le_bytes(*size) as usize;
        let padded = body.get(..size.checked_next_multiple_of(2)?)?;
        let end = at + 8 + padded.len();
        if name == b"fmt " {
            if size > MEANINGFUL && matches!(padded, [1 | 3, 0, ..]) {
                bytes[at + 4..at + 8].copy_from_slice(&(MEANINGFUL as u32).to_le_bytes());
                bytes.drain(at + 8 + MEANINGFUL..end);
            }
            return Some(());
        }
        at = end;
    }
}
