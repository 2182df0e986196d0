//! WAV, and its forms RIFX, RF64 and Wave64.

use std::io::{Read, Seek};

use symphonia::core::codecs::audio::well_known::{CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS};

use super::chunks::{Bytes, Order, Style};
use super::{BlockFormat, Encoding, FileError, Format, Layout, Plain, checked_channels};

/// The tag of a format chunk that has a channel mask, and the real tag further on.
const EXTENSIBLE: u64 = 0xfffe;

pub(super) fn read(
    file: &mut Bytes<impl Read + Seek>,
    (first, style): (u64, Style),
) -> Result<Layout, FileError> {
    let (chunks, order) = (file.chunks((first, style))?, style.order());
    let format = (file.find(&chunks, b"fmt ")?).ok_or(FileError::Lacks("format"))?;
    let format = file.body(format)?;
    let data = (file.find(&chunks, b"data")?).ok_or(FileError::Lacks("data"))?;
    let size = match chunks.named(b"ds64") {
        Some(sizes) if data.size == u32::MAX.into() => order.number(&file.body(sizes)?, 8..16),
        _ => data.size,
    };
    let (data, declared_bytes) = file.data(data.start, size, style)?;
    let sampler = chunks.named(b"smpl").map(|chunk| file.body(chunk));
    Ok(Layout {
        format: read_format(&format, order)?,
        data,
        declared_bytes,
        note: sampler.transpose()?.and_then(|body| note(&body, order)),
    })
}

/// The note of a sampler chunk, with its fraction of a semitone.
fn note(body: &[u8], order: Order) -> Option<f64> {
    let [key, fraction] = [12..16, 16..20].map(|place| order.number(body, place) as f64);
    (body.len() >= 20 && key < 128.0).then(|| key + fraction / 2_f64.powi(32))
}

fn read_format(body: &[u8], order: Order) -> Result<Format, FileError> {
    let field = |place| order.number(body, place);
    let (tag, speakers) = match field(0..2) {
        EXTENSIBLE => (field(24..28), field(20..24)),
        tag => (tag, 0),
    };
    let channels = checked_channels(field(2..4))?;
    let (count, block) = (u64::from(channels), field(12..14));
    // The size of a block is wrong more often than the number of bits is.
    let bytes = match (field(14..16), block / count) {
        (0, bytes) | (24, bytes @ 4) => bytes,
        (bits, _) => bits.div_ceil(8),
    };
    let plain = |plain: Plain| plain.encoding(order, channels);
    // Each channel has a preamble with the first frames, and then half a byte for each of the others.
    let adpcm = |codec, preamble: u64, first_frames: u64, group: u64| {
        let groups = (block / count).saturating_sub(preamble) / group;
        let (bytes, frames) = (block, first_frames + 2 * group * groups);
        let format = (groups > 0).then_some(BlockFormat {
            codec,
            bytes,
            frames,
        });
        format
            .map(Encoding::Blocks)
            .ok_or(FileError::Lacks("size of a block"))
    };
    let encoding = match tag {
        0x01 if bytes == 1 => plain(Plain::UnsignedByte),
        0x01 => plain(Plain::Whole(bytes)),
        0x03 => plain(Plain::Float(bytes)),
        0x06 => plain(Plain::ALaw),
        0x07 => plain(Plain::MuLaw),
        0x02 => adpcm(CODEC_ID_ADPCM_MS, 7, 2, 1),
        0x11 => adpcm(CODEC_ID_ADPCM_IMA_WAV, 4, 1, if count == 1 { 1 } else { 4 }),
        // MP3, and the tags of Ogg Vorbis.
        0x55 | 0x674f..=0x6751 | 0x676f..=0x6771 => Ok(Encoding::Stream),
        0x31 => Err(FileError::format_of_superdirt("GSM 6.10")),
        0x38 => Err(FileError::format_of_superdirt("NMS ADPCM")),
        0x40 => Err(FileError::format_of_superdirt("G.721 ADPCM")),
        other => Err(FileError::format(format!("WAV encoding {other:#06x}"))),
    };
    Ok(Format {
        encoding: encoding?,
        rate: field(4..8) as u32,
        channels,
        speakers: speakers as u32,
    })
}
