//! Writes WAV files as the sound arrives.
//!
//! The header keeps room for RF64's 64-bit sizes, and turns into one when the file passes 4 GB.

use std::io::{self, Read, Seek, SeekFrom, Write};

use super::loop_chunks;

pub(crate) const HEADER_BYTES: u64 = 94;
/// Samples of this size are floats, and smaller ones are integers.
const FLOAT_BITS: u32 = 32;

/// What a frame is made of.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) channels: u8,
    pub(super) bits: u32,
}

impl Shape {
    const STEREO_FLOATS: Self = Self {
        channels: 2,
        bits: FLOAT_BITS,
    };

    fn bytes(self) -> u64 {
        u64::from(self.channels) * u64::from(self.bits / 8)
    }
}

/// A WAV file that is being written. It is valid up to the last [`commit`](Self::commit).
pub(crate) struct WavWriter<W> {
    file: W,
    rate: u32,
    shape: Shape,
    frames: u64,
    /// The frames that the header tells of.
    committed: u64,
    bytes: Vec<u8>,
}

impl<W: Write + Seek> WavWriter<W> {
    /// A stereo file of floats.
    pub(crate) fn new(file: W, rate: u32) -> io::Result<Self> {
        Self::with_shape(file, rate, Shape::STEREO_FLOATS)
    }

    pub(super) fn with_shape(mut file: W, rate: u32, shape: Shape) -> io::Result<Self> {
        file.write_all(&header(rate, shape, 0))?;
        Ok(Self {
            file,
            rate,
            shape,
            frames: 0,
            committed: 0,
            bytes: Vec::new(),
        })
    }

    pub(crate) fn rate(&self) -> u32 {
        self.rate
    }

    pub(crate) fn write(&mut self, frames: &[[f32; 2]]) -> io::Result<()> {
        self.write_floats(frames.as_flattened())
    }

    /// Each frame's channels in turn.
    pub(super) fn write_floats(&mut self, samples: &[f32]) -> io::Result<()> {
        self.bytes.resize(samples.len() * 4, 0);
        for (bytes, sample) in self.bytes.chunks_exact_mut(4).zip(samples) {
            bytes.copy_from_slice(&sample.to_le_bytes());
        }
        self.write_bytes()
    }

    /// The same for a file of integers.
    pub(super) fn write_integers(&mut self, samples: &[i32]) -> io::Result<()> {
        // Each is written whole, and the next overwrites the bytes that are too many.
        let width = self.shape.bits as usize / 8;
        self.bytes.resize(samples.len() * width + 4, 0);
        for (i, sample) in samples.iter().enumerate() {
            self.bytes[i * width..][..4].copy_from_slice(&sample.to_le_bytes());
        }
        self.bytes.truncate(samples.len() * width);
        self.write_bytes()
    }

    fn write_bytes(&mut self) -> io::Result<()> {
        self.file.write_all(&self.bytes)?;
        self.frames += self.bytes.len() as u64 / self.shape.bytes();
        Ok(())
    }

    /// Brings the header up to date with what has been written.
    pub(crate) fn commit(&mut self) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(0))?;
        self.file
            .write_all(&header(self.rate, self.shape, self.frames))?;
        self.committed = self.frames;
        self.file.seek(SeekFrom::Start(self.length()))?;
        self.file.flush()
    }

    /// Completes it, perhaps as a loop. A chunk of an odd size is followed by one more byte.
    pub(super) fn finish(mut self, loop_cycles: Option<f64>) -> io::Result<()> {
        let chunks = loop_cycles.map(|cycles| loop_chunks::of(self.frames, self.rate, cycles));
        let chunks = chunks.unwrap_or_default();
        self.file.write_all(&[0][..(self.length() % 2) as usize])?;
        self.file.write_all(&chunks)?;
        self.file.seek(SeekFrom::Start(0))?;
        let header = header_before(chunks.len() as u64, self.rate, self.shape, self.frames);
        self.file.write_all(&header)?;
        self.file.flush()
    }

    /// The bytes that the file should have.
    pub(crate) fn length(&self) -> u64 {
        HEADER_BYTES + self.frames * self.shape.bytes()
    }

    /// How many of the frames written lie within the file's first `length` bytes.
    pub(crate) fn frames_within(&self, length: u64) -> u64 {
        (length.saturating_sub(HEADER_BYTES) / self.shape.bytes()).min(self.frames)
    }

    /// Adds frames that are silent until someone else fills them in.
    pub(crate) fn leave_room(&mut self, frames: u64) -> io::Result<()> {
        if frames > 0 {
            self.frames += frames;
            self.file.seek(SeekFrom::Start(self.length() - 1))?;
            self.file.write_all(&[0])?;
        }
        self.commit()
    }

    /// Whether the file still starts with the header that was last written.
    pub(crate) fn has_header(&mut self) -> io::Result<bool>
    where
        W: Read,
    {
        let mut found = Vec::new();
        self.file.seek(SeekFrom::Start(0))?;
        (&mut self.file)
            .take(HEADER_BYTES)
            .read_to_end(&mut found)?;
        self.file.seek(SeekFrom::Start(self.length()))?;
        Ok(found == header(self.rate, self.shape, self.committed))
    }

    pub(crate) fn file(&self) -> &W {
        &self.file
    }

    pub(crate) fn into_file(self) -> W {
        self.file
    }
}

fn header(rate: u32, shape: Shape, frames: u64) -> Vec<u8> {
    header_before(0, rate, shape, frames)
}

/// The header of a file in which `trailing` bytes of other chunks follow the sound.
fn header_before(trailing: u64, rate: u32, shape: Shape, frames: u64) -> Vec<u8> {
    const INTEGER: u16 = 1;
    const IEEE_FLOAT: u16 = 3;
    let encoding = if shape.bits == FLOAT_BITS {
        IEEE_FLOAT
    } else {
        INTEGER
    };
    let data = frames * shape.bytes();
    let riff = HEADER_BYTES - 8 + data.next_multiple_of(2) + trailing;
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
        &encoding.to_le_bytes(),
        &u16::from(shape.channels).to_le_bytes(),
        &rate.to_le_bytes(),
        &rate.saturating_mul(shape.bytes() as u32).to_le_bytes(),
        &(shape.bytes() as u16).to_le_bytes(),
        &(shape.bits as u16).to_le_bytes(),
        &0_u16.to_le_bytes(), // bytes of extension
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
        let head = header(48_000, Shape::STEREO_FLOATS, 1 << 30);
        assert_eq!(head.len() as u64, HEADER_BYTES);
        assert!(head.starts_with(b"RF64\xff\xff\xff\xffWAVEds64"));
        assert_eq!(head[28..36], (8_u64 << 30).to_le_bytes());
    }
}
