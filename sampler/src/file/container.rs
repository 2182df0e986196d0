//! Finding the format and the data in a WAV or an AIFF file, or in one of their relatives.
//!
//! As little of a header as possible is believed. The size of the whole is not read at all, other
//! chunks are never looked into, and the data ends with the file at the latest.

mod aiff;
mod chunks;
mod sun;
mod wave;

use std::io::{Read, Seek};
use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecId;
use symphonia::core::codecs::audio::well_known::*;

use super::FileError;
use chunks::{Bytes, Order, Style};

/// More channels than this come from a damaged header.
const MOST_CHANNELS: u32 = 1024;

pub(super) struct Layout {
    pub(super) format: Format,
    /// The bytes of audio that the file has.
    pub(super) data: Range<u64>,
    /// How many it should have, if its header knows.
    pub(super) declared_bytes: Option<u64>,
    /// The MIDI note that the recording is of.
    pub(super) note: Option<f64>,
}

pub(super) struct Format {
    pub(super) encoding: Encoding,
    pub(super) rate: u32,
    /// From 1 to [`MOST_CHANNELS`].
    pub(super) channels: u32,
    /// A WAV file's channel mask, or 0.
    pub(super) speakers: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Blocks(BlockFormat),
    /// The data is a file of its own kind, such as MP3.
    Stream,
}

/// Audio in blocks of one size, each of which can be decoded by itself. Neither number is 0.
#[derive(Clone, Copy)]
pub(super) struct BlockFormat {
    pub(super) codec: AudioCodecId,
    pub(super) bytes: u64,
    pub(super) frames: u64,
}

/// Gives none for a file of some other kind.
pub(super) fn read(
    source: &mut (impl Read + Seek),
    length: u64,
) -> Result<Option<Layout>, FileError> {
    let mut file = Bytes { source, length };
    let start = after_tag(&file.at(0, 10)?);
    let head = file.at(start, 12)?;
    let (Some(kind), Some(form)) = (head.get(..4), head.get(8..12)) else {
        return Ok(None);
    };
    let short = |order| (start + 12, Style::Short(order));
    Ok(Some(match (kind, form) {
        (b"RIFF" | b"RF64" | b"BW64", b"WAVE") => wave::read(&mut file, short(Order::Little))?,
        (b"RIFX", b"WAVE") => wave::read(&mut file, short(Order::Big))?,
        (b"riff", _) => wave::read(&mut file, (start + 40, Style::Wave64))?,
        (b"FORM", b"AIFF" | b"AIFC") => aiff::read(&mut file, short(Order::Big), form == b"AIFC")?,
        (b".snd", _) => sun::read(&mut file, start, Order::Big)?,
        (b"dns.", _) => sun::read(&mut file, start, Order::Little)?,
        _ => return Ok(None),
    }))
}

/// Where a file that starts with these bytes really starts. Taggers put ID3 in front of anything.
fn after_tag(head: &[u8]) -> u64 {
    match head {
        [b'I', b'D', b'3', _, _, _, size @ ..] => {
            10 + (size.iter()).fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f))
        }
        _ => 0,
    }
}

fn checked_channels(channels: u64) -> Result<u32, FileError> {
    match channels as u32 {
        channels @ 1..=MOST_CHANNELS => Ok(channels),
        channels => Err(FileError::Channels(channels)),
    }
}

/// How a sample that is not compressed is written. The numbers are bytes.
#[derive(Clone, Copy)]
enum Plain {
    /// Signed, and with any unused bits at the low end.
    Whole(u64),
    Float(u64),
    UnsignedByte,
    ALaw,
    MuLaw,
}

impl Plain {
    fn encoding(self, order: Order, channels: u32) -> Result<Encoding, FileError> {
        let (codecs, bytes) = match self {
            Self::Whole(1) => ([CODEC_ID_PCM_S8; 2], 1),
            Self::Whole(2) => ([CODEC_ID_PCM_S16LE, CODEC_ID_PCM_S16BE], 2),
            Self::Whole(3) => ([CODEC_ID_PCM_S24LE, CODEC_ID_PCM_S24BE], 3),
            Self::Whole(4) => ([CODEC_ID_PCM_S32LE, CODEC_ID_PCM_S32BE], 4),
            Self::Float(4) => ([CODEC_ID_PCM_F32LE, CODEC_ID_PCM_F32BE], 4),
            Self::Float(8) => ([CODEC_ID_PCM_F64LE, CODEC_ID_PCM_F64BE], 8),
            Self::UnsignedByte => ([CODEC_ID_PCM_U8; 2], 1),
            Self::ALaw => ([CODEC_ID_PCM_ALAW; 2], 1),
            Self::MuLaw => ([CODEC_ID_PCM_MULAW; 2], 1),
            Self::Whole(bytes) | Self::Float(bytes) => {
                return Err(FileError::format(format!("{}-bit PCM", 8 * bytes)));
            }
        };
        Ok(Encoding::Blocks(BlockFormat {
            codec: codecs[usize::from(order == Order::Big)],
            bytes: bytes * u64::from(channels),
            frames: 1,
        }))
    }
}
