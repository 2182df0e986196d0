//! Reading an audio file, a packet at a time and from any place.
//!
//! The headers of WAV and AIFF files are read here, since real sample packs have many faults in them
//! that libsndfile, and so SuperDirt, reads through. symphonia is given only their format and their
//! data. It reads the other kinds of file by itself.

mod blocks;
mod container;
mod downmix;
mod error;
mod input;
mod long;
mod pages;
mod stream;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::ops::RangeInclusive;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::io::MediaSource;
use symphonia::core::packet::Packet;

use blocks::Blocks;
use container::Encoding;
use downmix::Downmix;
pub(crate) use error::FileError;
pub use input::InputFile;
pub(crate) use long::{Feed, Filled, LongFile};
pub(crate) use pages::Pages;
use stream::Stream;

/// Sample rates outside this range come from a damaged header.
const RATES: RangeInclusive<u32> = 100..=3_072_000;

/// Decoded float files may exceed full scale, but by more than this (24 dB) they are broken.
const LOUDEST: f32 = 16.0;

/// What a header says.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Header {
    pub(crate) rate: u32,
    /// How many frames there will probably be.
    pub(crate) frames: Option<u64>,
    /// How many there would be if the file were whole, where that is known exactly.
    pub(crate) declared: Option<u64>,
    /// The MIDI note that the recording is of.
    pub(crate) note: Option<f64>,
}

/// Where the packets of a file come from.
trait Packets: Send {
    /// The next one, with the frame on which its audio starts.
    fn next(&mut self) -> Option<(Packet, i64)>;

    /// Goes to `frame` or some way before it. Gives false if that cannot be done.
    fn seek(&mut self, frame: u64) -> bool;
}

type Opened = (Box<dyn Packets>, AudioCodecParameters, Header);

/// An open file. Its audio comes as one channel or two.
pub(crate) struct AudioFile {
    pub(crate) header: Header,
    packets: Box<dyn Packets>,
    codec: AudioCodecParameters,
    /// Made when it is first needed, since that can take longer than reading the header.
    decoder: Option<Box<dyn AudioDecoder>>,
    planes: Vec<Vec<f32>>,
    downmix: Downmix,
}

/// The audio of one packet.
pub(crate) struct Run<'a> {
    /// The frame of the file on which it starts.
    pub(crate) start: i64,
    /// One or two, of the same length, which may be 0.
    pub(crate) sides: &'a [Vec<f32>],
}

impl AudioFile {
    /// Reads the header, and decodes nothing.
    pub(crate) fn open(path: &Path) -> Result<Self, FileError> {
        // Reading a pipe or a device might never end.
        if !fs::metadata(path)?.is_file() {
            return Err(FileError::NotAFile);
        }
        guarded(|| Self::of(Box::new(File::open(path)?))).map_err(|error| error.named_by(path))
    }

    fn of(mut source: Box<dyn MediaSource>) -> Result<Self, FileError> {
        let length = source.byte_len().filter(|&length| length > 0);
        let length = length.ok_or(FileError::Empty)?;
        let (packets, codec, header) = match container::read(&mut source, length)? {
            None => Stream::open(source, 0..length)?,
            Some(layout) if layout.data.is_empty() => return Err(FileError::Empty),
            Some(layout) => match layout.format.encoding {
                Encoding::Blocks(blocks) => Blocks::open(source, &layout, blocks)?,
                Encoding::Stream => {
                    let (packets, codec, header) = Stream::open(source, layout.data)?;
                    let note = layout.note;
                    (packets, codec, Header { note, ..header })
                }
            },
        };
        if !RATES.contains(&header.rate) {
            return Err(FileError::Rate(header.rate));
        }
        Ok(Self {
            header,
            packets,
            codec,
            decoder: None,
            planes: Vec::new(),
            downmix: Downmix::default(),
        })
    }

    /// Decodes the next packet, if there is one. A damaged one gives no frames.
    pub(crate) fn next(&mut self) -> Result<Option<Run<'_>>, FileError> {
        let Some(start) = guarded(|| self.decode())? else {
            return Ok(None);
        };
        let sides = &self.planes[..self.planes.len().min(2)];
        Ok(Some(Run { start, sides }))
    }

    fn decode(&mut self) -> Result<Option<i64>, FileError> {
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            none => {
                let codecs = symphonia::default::get_codecs();
                none.insert(codecs.make_audio_decoder(&self.codec, &Default::default())?)
            }
        };
        let Some((packet, start)) = self.packets.next() else {
            return Ok(None);
        };
        let Ok(audio) = decoder.decode(&packet) else {
            self.planes.iter_mut().for_each(Vec::clear);
            return Ok(Some(start));
        };
        audio.copy_to_vecs_planar(&mut self.planes);
        let speakers = match audio.spec().channels() {
            Channels::Positioned(positions) => positions.bits(),
            _ => 0,
        };
        self.downmix.apply(speakers, &mut self.planes);
        Ok(Some(start))
    }

    /// Goes to `frame` or some way before it. Gives false if that cannot be done.
    pub(crate) fn seek(&mut self, frame: u64) -> bool {
        self.decoder.iter_mut().for_each(|decoder| decoder.reset());
        guarded(|| Ok(self.packets.seek(frame))).unwrap_or(false)
    }
}

/// A decoded value as it is played. NaN becomes silence.
#[inline]
pub(crate) fn tamed(x: f32) -> f32 {
    match x.is_finite() {
        true => x.clamp(-LOUDEST, LOUDEST),
        false => 0.0,
    }
}

/// A decoder that trips over a damaged file must not take the performance with it.
fn guarded<T>(work: impl FnOnce() -> Result<T, FileError>) -> Result<T, FileError> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(FileError::Damaged))
}

/// Reads `bytes` as a WAV or an AIFF file, to its end and again from its middle, and lets any panic
/// through. What symphonia reads by itself is left alone.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    use symphonia::core::codecs::audio::well_known::CODEC_ID_ADPCM_MS;

    let (mut source, length) = (std::io::Cursor::new(bytes.to_vec()), bytes.len() as u64);
    let Ok(Some(layout)) = container::read(&mut source, length) else {
        return;
    };
    assert!(layout.data.start <= layout.data.end && layout.data.end <= length);
    if matches!(layout.format.encoding, Encoding::Blocks(_))
        && let Ok(mut file) = AudioFile::of(Box::new(source))
    {
        let frames = file.header.frames.expect("blocks can be counted");
        assert!(frames <= 2 * length);
        for from in [0, frames / 2] {
            assert!(file.packets.seek(from));
            // On damaged data, symphonia's decoder of this kind overflows, which only a debug build minds.
            let is_decoded = file.codec.codec != CODEC_ID_ADPCM_MS;
            while let Some(start) = match is_decoded {
                true => file.decode().ok().flatten(),
                false => file.packets.next().map(|(_, start)| start),
            } {
                assert!((start as u64) < frames);
            }
        }
    }
}
