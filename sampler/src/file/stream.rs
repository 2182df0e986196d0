//! The files that symphonia reads by itself: FLAC, Ogg, MP3, M4A and CAF.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_ALAC, CODEC_ID_MP3, CODEC_ID_OPUS,
};
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::packet::Packet;
use symphonia::core::units::Timestamp;

use super::{FileError, Header, Opened, Packets};

/// A decoder gives the right audio only once it has had so many frames since a seek.
const RUN_UP_FRAMES: f64 = 16_384.0;

pub(super) struct Stream {
    format: Box<dyn FormatReader>,
    track: u32,
    /// The frames in one unit of the track's time.
    frames_a_tick: f64,
    /// The time of frame 0, and that of the first packet, which may be earlier by an encoder's delay.
    zero: i64,
    earliest: i64,
}

impl Stream {
    /// Reads the bytes of `source` that lie in `range`.
    pub(super) fn open(
        source: Box<dyn MediaSource>,
        range: Range<u64>,
    ) -> Result<Opened, FileError> {
        let mut part = Part {
            source,
            range,
            position: 0,
        };
        part.rewind()?;
        let stream = MediaSourceStream::new(Box::new(part), Default::default());
        let probe = symphonia::default::get_probe();
        let format = probe.probe(&Hint::new(), stream, Default::default(), Default::default())?;
        let track = (format.default_track(TrackType::Audio)).ok_or(FileError::Empty)?;
        let codec = track.codec_params.as_ref().and_then(|codec| codec.audio());
        let codec = codec.ok_or(FileError::Empty)?.clone();
        if (symphonia::default::get_codecs().get_audio_decoder(codec.codec)).is_none() {
            return Err(FileError::format(match codec.codec {
                CODEC_ID_OPUS => "Opus".to_owned(),
                _ => format!("an unusual kind of {}", format.format_info().long_name),
            }));
        }
        let rate = codec.sample_rate.unwrap_or(0);
        let frames_a_tick = track.time_base.map_or(1.0, |tick| {
            f64::from(rate) * f64::from(tick.numer.get()) / f64::from(tick.denom.get())
        });
        let is_estimate = matches!(codec.codec, CODEC_ID_MP3 | CODEC_ID_AAC | CODEC_ID_ALAC);
        let header = Header {
            rate,
            frames: track.num_frames,
            declared: track.num_frames.filter(|_| !is_estimate),
            note: None,
        };
        let zero = track.start_ts.get().max(0);
        let stream = Self {
            track: track.id,
            frames_a_tick,
            zero,
            earliest: (track.start_ts.get()).min(zero - i64::from(track.delay.unwrap_or(0))),
            format,
        };
        Ok((Box::new(stream), codec, header))
    }
}

impl Packets for Stream {
    fn next(&mut self) -> Option<(Packet, i64)> {
        loop {
            let packet = self.format.next_packet().ok()??;
            if packet.track_id == self.track {
                let time = packet.pts.get().saturating_sub(self.zero);
                let time = time.saturating_add_unsigned(packet.trim_start.get());
                return Some((packet, (time as f64 * self.frames_a_tick).round() as i64));
            }
        }
    }

    fn seek(&mut self, frame: u64) -> bool {
        let ticks = (frame as f64 - RUN_UP_FRAMES) / self.frames_a_tick;
        let time = self.zero.saturating_add(ticks as i64);
        // Not every format can go to a time before frame 0.
        [self.earliest, self.zero].into_iter().any(|least| {
            let (ts, track_id) = (Timestamp::new(time.max(least)), self.track);
            (self
                .format
                .seek(SeekMode::Accurate, SeekTo::Timestamp { ts, track_id }))
            .is_ok()
        })
    }
}

/// Some bytes of a file, as if they were all of it.
struct Part {
    source: Box<dyn MediaSource>,
    range: Range<u64>,
    /// From the start of the range.
    position: u64,
}

impl Part {
    fn length(&self) -> u64 {
        self.range.end - self.range.start
    }
}

impl Read for Part {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let left = self.length().saturating_sub(self.position);
        let count = (&mut self.source).take(left).read(out)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Part {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.length().checked_add_signed(step),
        };
        let position = position.ok_or(io::ErrorKind::InvalidInput)?;
        (self.source).seek(SeekFrom::Start(
            self.range.start + position.min(self.length()),
        ))?;
        self.position = position;
        Ok(position)
    }
}

impl MediaSource for Part {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length())
    }
}
