//! AIFF, and AIFC, which names an encoding.

use std::io::{Read, Seek};

use symphonia::core::codecs::audio::well_known::CODEC_ID_ADPCM_IMA_QT;

use super::chunks::Order::{Big, Little};
use super::chunks::{Bytes, Style};
use super::{BlockFormat, Encoding, FileError, Format, Layout, Plain, checked_channels};

/// The sound chunk starts with an offset to its data, and a size of blocks that means nothing here.
const PREAMBLE: u64 = 8;

pub(super) fn read(
    file: &mut Bytes<impl Read + Seek>,
    (first, style): (u64, Style),
    is_aifc: bool,
) -> Result<Layout, FileError> {
    let chunks = file.chunks((first, style))?;
    let common = (file.find(&chunks, b"COMM")?).ok_or(FileError::Lacks("format"))?;
    let common = file.body(common)?;
    let sound = (file.find(&chunks, b"SSND")?).ok_or(FileError::Lacks("data"))?;
    let skipped = PREAMBLE + Big.number(&file.at(sound.start, PREAMBLE)?, 0..4);
    let size = sound.size.saturating_sub(skipped);
    let (data, declared_bytes) = file.data(sound.start + skipped, size, style)?;
    Ok(Layout {
        format: read_format(&common, is_aifc)?,
        data,
        declared_bytes,
        note: None,
    })
}

fn read_format(body: &[u8], is_aifc: bool) -> Result<Format, FileError> {
    let channels = checked_channels(Big.number(body, 0..2))?;
    let whole = Plain::Whole(Big.number(body, 6..8).div_ceil(8));
    let plain = |plain: Plain, order| plain.encoding(order, channels);
    let name = body.get(18..22).filter(|_| is_aifc).unwrap_or(b"NONE");
    let encoding = match &name.to_ascii_lowercase()[..] {
        b"none" | b"twos" => plain(whole, Big),
        b"sowt" => plain(whole, Little),
        b"in24" => plain(Plain::Whole(3), Big),
        b"in32" => plain(Plain::Whole(4), Big),
        b"42ni" | b"42n1" | b"ni24" => plain(Plain::Whole(3), Little),
        b"23ni" | b"ni32" => plain(Plain::Whole(4), Little),
        b"fl32" => plain(Plain::Float(4), Big),
        b"fl64" => plain(Plain::Float(8), Big),
        b"raw " => plain(Plain::UnsignedByte, Big),
        b"alaw" => plain(Plain::ALaw, Big),
        b"ulaw" => plain(Plain::MuLaw, Big),
        b"ima4" => Ok(Encoding::Blocks(BlockFormat {
            codec: CODEC_ID_ADPCM_IMA_QT,
            bytes: 34 * u64::from(channels),
            frames: 64,
        })),
        b"gsm " => Err(FileError::format_of_superdirt("GSM 6.10")),
        b"dwvw" => Err(FileError::format_of_superdirt("DWVW")),
        _ => Err(FileError::format(format!("AIFC `{}`", name.escape_ascii()))),
    };
    // A float of 80 bits: a biased exponent, and 64 bits of which the first is worth 1.
    let exponent = Big.number(body, 8..10) as i32 - 16_383 - 63;
    let rate = Big.number(body, 10..18) as f64 * 2_f64.powi(exponent);
    Ok(Format {
        encoding: encoding?,
        rate: rate.round() as u32,
        channels,
        speakers: 0,
    })
}
