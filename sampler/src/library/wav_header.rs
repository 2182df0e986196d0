//! Deals with the WAV headers that symphonia cannot: a PCM or float format chunk that an editor has
//! padded, which it refuses, and a number of channels that overflows its arithmetic.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::io::MediaSource;

/// More channels than this come from a damaged header.
pub(super) const MOST_CHANNELS: u16 = 64;

const WAV_PCM: u16 = 1;
const WAV_FLOAT: u16 = 3;

/// The bytes of such a format chunk that mean anything.
const MEANINGFUL: u64 = 16;

/// The most chunks that are passed over in search of it.
const MOST_CHUNKS: usize = 256;

/// A file as it would be without the padding in its format chunk. Any other file is as it is.
pub(super) struct Mended {
    file: File,
    /// Where the body of the format chunk lies in the file, if it is padded.
    padded: Option<Range<u64>>,
    /// These two leave out the padding.
    position: u64,
    length: u64,
    /// What a WAV file declares. For any other file it is 0.
    pub(super) wav_channels: u16,
}

impl Mended {
    pub(super) fn new(mut file: File, length: u64) -> io::Result<Self> {
        let format = find_format(&mut file, length).ok().flatten();
        file.rewind()?;
        let mut mended = Self {
            file,
            padded: None,
            position: 0,
            length,
            wav_channels: 0,
        };
        if let Some((body, encoding, channels)) = format {
            mended.wav_channels = channels;
            if matches!(encoding, WAV_PCM | WAV_FLOAT) && body.end > body.start + MEANINGFUL {
                mended.length -= body.end - body.start - MEANINGFUL;
                mended.padded = Some(body);
            }
        }
        Ok(mended)
    }
}

/// Where the body of a WAV file's format chunk lies, with its encoding and its channels.
fn find_format(file: &mut File, length: u64) -> io::Result<Option<(Range<u64>, u16, u16)>> {
    let mut bytes = [0; 12];
    file.read_exact(&mut bytes)?;
    if !bytes.starts_with(b"RIFF") {
        return Ok(None);
    }
    let mut at = 12;
    for _ in 0..MOST_CHUNKS {
        file.seek(SeekFrom::Start(at))?;
        file.read_exact(&mut bytes)?;
        let size = u32::from_le_bytes([bytes[4], bytes[5], bytes[6], bytes[7]]);
        let body = at + 8..at + 8 + u64::from(size).next_multiple_of(2);
        if bytes.starts_with(b"fmt ") {
            let field = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
            let is_whole = body.end <= length && body.end >= body.start + MEANINGFUL;
            return Ok(is_whole.then(|| (body, field(8), field(10))));
        }
        at = body.end;
    }
    Ok(None)
}

impl Read for Mended {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Some(body) = &self.padded else {
            return self.file.read(out);
        };
        let cut = body.start + MEANINGFUL;
        let (place, most) = match self.position.checked_sub(cut) {
            Some(after) => (body.end.saturating_add(after), out.len()),
            None => (self.position, out.len().min((cut - self.position) as usize)),
        };
        self.file.seek(SeekFrom::Start(place))?;
        let count = self.file.read(&mut out[..most])?;
        for (at, byte) in (body.start - 4..).zip((MEANINGFUL as u32).to_le_bytes()) {
            if (place..place + count as u64).contains(&at) {
                out[(at - place) as usize] = byte;
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Mended {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        if self.padded.is_none() {
            return self.file.seek(to);
        }
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.length.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl MediaSource for Mended {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length)
    }
}
