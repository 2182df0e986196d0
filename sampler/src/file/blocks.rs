//! The data of a WAV or an AIFF file, cut into packets for symphonia's decoders.

use std::io::{BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::audio::{Channels, Position};
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::io::MediaSource;
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

use super::container::{BlockFormat, Layout};
use super::{FileError, Header, Opened, Packets};

/// The frames in a packet of plain samples. A compressed block is a packet by itself.
const PLAIN_FRAMES: u64 = 1152;

pub(super) struct Blocks {
    source: BufReader<Box<dyn MediaSource>>,
    format: BlockFormat,
    data: Range<u64>,
    blocks_a_packet: u64,
    /// The next block, and how many there are.
    left: Range<u64>,
}

impl Blocks {
    pub(super) fn open(
        source: Box<dyn MediaSource>,
        layout: &Layout,
        format: BlockFormat,
    ) -> Result<Opened, FileError> {
        let count = (layout.data.end - layout.data.start) / format.bytes;
        if count == 0 {
            return Err(FileError::Empty);
        }
        let mut blocks = Self {
            source: BufReader::with_capacity(64 << 10, source),
            format,
            data: layout.data.clone(),
            blocks_a_packet: if format.frames == 1 { PLAIN_FRAMES } else { 1 },
            left: 0..count,
        };
        blocks.source.seek(SeekFrom::Start(layout.data.start))?;
        let (rate, channels) = (layout.format.rate, layout.format.channels);
        let speakers = Position::from_bits(layout.format.speakers.into());
        let speakers = speakers.filter(|all| all.bits().count_ones() == channels);
        let mut codec = AudioCodecParameters::new();
        codec
            .for_codec(format.codec)
            .with_sample_rate(rate)
            .with_channels(
                speakers.map_or(Channels::Discrete(channels as u16), Channels::Positioned),
            )
            .with_frames_per_block(format.frames)
            .with_max_frames_per_packet(format.frames * blocks.blocks_a_packet.min(count));
        let declared = |bytes: u64| (bytes / format.bytes).saturating_mul(format.frames);
        let header = Header {
            rate,
            frames: Some(count * format.frames),
            declared: layout.declared_bytes.map(declared),
            note: layout.note,
        };
        Ok((Box::new(blocks), codec, header))
    }
}

impl Packets for Blocks {
    fn next(&mut self) -> Option<(Packet, i64)> {
        let count = self.blocks_a_packet.min(self.left.end - self.left.start);
        let mut bytes = vec![0; (count * self.format.bytes) as usize];
        (count > 0 && self.source.read_exact(&mut bytes).is_ok()).then(|| {
            let first = self.left.start * self.format.frames;
            self.left.start += count;
            let frames = Duration::new(count * self.format.frames);
            let packet = Packet::new(0, Timestamp::ZERO, frames, bytes);
            (packet, first as i64)
        })
    }

    fn seek(&mut self, frame: u64) -> bool {
        self.left.start = (frame / self.format.frames).min(self.left.end);
        let place = self.data.start + self.left.start * self.format.bytes;
        self.source.seek(SeekFrom::Start(place)).is_ok()
    }
}
