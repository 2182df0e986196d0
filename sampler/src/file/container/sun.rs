//! The `.snd` files of Sun and NeXT, which old sample packs have under any extension.

use std::io::{Read, Seek};

use super::chunks::{Bytes, Order, Style};
use super::{FileError, Format, Layout, Plain, checked_channels};

pub(super) fn read(
    file: &mut Bytes<impl Read + Seek>,
    start: u64,
    order: Order,
) -> Result<Layout, FileError> {
    let head = file.at(start, 24)?;
    let [offset, size, encoding, rate, channels] =
        [4, 8, 12, 16, 20].map(|at| order.number(&head, at..at + 4));
    let channels = checked_channels(channels)?;
    let plain = match encoding {
        1 => Plain::MuLaw,
        2..=5 => Plain::Whole(encoding - 1),
        6 => Plain::Float(4),
        7 => Plain::Float(8),
        27 => Plain::ALaw,
        23 | 25 | 26 => return Err(FileError::format_of_superdirt("G.72x ADPCM")),
        other => return Err(FileError::format(format!("Sun encoding {other}"))),
    };
    let (data, declared_bytes) = file.data(start + offset, size, Style::Short(order))?;
    Ok(Layout {
        format: Format {
            encoding: plain.encoding(order, channels)?,
            rate: rate as u32,
            channels,
            speakers: 0,
        },
        data,
        declared_bytes,
        note: None,
    })
}
