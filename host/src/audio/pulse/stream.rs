//! A playing stream. Its thread runs the callback whenever the server asks for sound, and waits for
//! nothing but the socket.

use std::ffi::CString;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, SystemTime};

use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{
    Command, CreatePlaybackStreamReply, DESCRIPTOR_SIZE, LatencyParams, PlaybackLatency,
    PlaybackStreamParams, ProtocolError, SampleFormat, SampleSpec,
    SetPlaybackStreamBufferAttrParams,
};

use super::channels::Channels;
use super::connection::{Connection, SocketThread, own_properties};
use crate::audio::callback::{Callback, Status};
use crate::audio::card::{CardError, Playing};
use crate::audio::samples;
use crate::wall::wait_until;

/// The server keeps one period for the sink, and two in hand besides the one that it asks for.
const PERIODS: u32 = 4;
/// An idle sink may sleep for two seconds before it takes a new stream, which is no fault.
const WAKING_TIME: Duration = Duration::from_millis(2500);
/// The most frames in one packet.
const PACKET_FRAMES: usize = 1024;
const SAMPLE_BYTES: usize = size_of::<f32>();
/// The tags of the commands that are sent while it plays.
const TIMING: u32 = 1;
const RESIZING: u32 = 2;

pub(super) struct Stream {
    connection: Connection,
    /// The server's number for it.
    number: u32,
    rate: u32,
    channels: usize,
    /// In frames.
    period: u32,
    /// The bytes that the server has asked for and has yet to get.
    owed: usize,
    /// The bytes sent since the timing was asked for, until the answer comes.
    sent_since_asking: Option<usize>,
    /// The frame after which the server's timing is to be believed. PipeWire's first is a period early.
    settled_at: u64,
    samples: Vec<f32>,
    packet: Vec<u8>,
}

impl Stream {
    pub(super) fn open(
        mut connection: Connection,
        sink_name: Option<CString>,
        channels: &Channels,
        rate: u32,
        period: u32,
    ) -> Result<Self, ProtocolError> {
        let count = usize::from(channels.map.num_channels());
        let period = period.min(longest_period(rate));
        let parameters = PlaybackStreamParams {
            sample_spec: SampleSpec {
                format: SampleFormat::Float32Le,
                channels: count as u8,
                sample_rate: rate,
            },
            channel_map: channels.map,
            sink_name,
            buffer_attr: buffer_of(period, count),
            props: own_properties(),
            flags: StreamFlags {
                adjust_latency: true,
                no_remix_channels: channels.pairs > 0,
                ..StreamFlags::default()
            },
            ..PlaybackStreamParams::default()
        };
        let made: CreatePlaybackStreamReply =
            connection.ask(&Command::CreatePlaybackStream(parameters))?;
        Ok(Self {
            connection,
            number: made.channel,
            rate,
            channels: count,
            period,
            owed: made.requested_bytes as usize,
            sent_since_asking: None,
            settled_at: (made.requested_bytes as usize / (count * SAMPLE_BYTES)) as u64
                + u64::from(period),
            samples: vec![0.0; PACKET_FRAMES * count],
            packet: vec![0; DESCRIPTOR_SIZE + PACKET_FRAMES * count * SAMPLE_BYTES],
        })
    }

    pub(super) fn play(mut self, mut callback: Callback) -> Result<PlayingStream, CardError> {
        let (status, period) = (callback.status(), Arc::new(AtomicU32::new(self.period)));
        status.announce_buffer(half_of_all(self.period));
        let (socket, wanted) = (self.connection.keep_open()?, period.clone());
        let (settled_at, rate) = (self.settled_at, self.rate);
        let _thread = SocketThread::start("pulse", socket, move || {
            let _ = self.feed(&mut callback, &wanted);
            callback.status().mark_gone();
        })?;
        wait_until(WAKING_TIME, || {
            status.frames() > settled_at || status.is_gone()
        });
        Ok(PlayingStream {
            _thread,
            period,
            rate,
            status,
        })
    }

    fn feed(&mut self, callback: &mut Callback, wanted: &AtomicU32) -> Result<(), ProtocolError> {
        loop {
            self.send_owed(callback)?;
            self.resize(wanted.load(Relaxed))?;
            match self.connection.receive()? {
                (_, Command::Request(request)) => self.owed += request.length as usize,
                (_, Command::Underflow(_)) => callback.count_dropout(),
                (TIMING, Command::Reply | Command::Error(_)) => self.note_delay(callback),
                (_, Command::PlaybackStreamKilled(_)) => return Ok(()),
                _ => {}
            }
        }
    }

    fn send_owed(&mut self, callback: &mut Callback) -> Result<(), ProtocolError> {
        let frame_bytes = self.channels * SAMPLE_BYTES;
        if self.owed < frame_bytes {
            return Ok(());
        }
        while self.owed >= frame_bytes {
            let frames = (self.owed / frame_bytes).min(PACKET_FRAMES);
            let samples = &mut self.samples[..frames * self.channels];
            samples::fill(callback, samples, self.channels);
            let packet = &mut self.packet[..DESCRIPTOR_SIZE + frames * frame_bytes];
            let places = packet[DESCRIPTOR_SIZE..].as_chunks_mut().0;
            for (bytes, sample) in places.iter_mut().zip(samples) {
                *bytes = sample.to_le_bytes();
            }
            self.connection.send_sound(self.number, packet)?;
            self.owed -= frames * frame_bytes;
            self.sent_since_asking = self.sent_since_asking.map(|it| it + frames * frame_bytes);
        }
        if self.sent_since_asking.is_some() {
            return Ok(());
        }
        self.sent_since_asking = Some(0);
        let question = Command::GetPlaybackLatency(LatencyParams {
            channel: self.number,
            now: SystemTime::UNIX_EPOCH,
        });
        self.connection.send(TIMING, &question)
    }

    fn note_delay(&mut self, callback: &mut Callback) {
        let since = self.sent_since_asking.take().unwrap_or(0);
        let timing = self.connection.reply::<PlaybackLatency>();
        let has_settled = callback.status().frames() > self.settled_at;
        if let Some(timing) = timing.ok().filter(|timing| timing.playing && has_settled) {
            let queued = timing.write_offset.saturating_sub(timing.read_offset);
            let frames = (queued.max(0) as usize + since) / (self.channels * SAMPLE_BYTES);
            let queued = Duration::from_secs_f64(frames as f64 / f64::from(self.rate));
            callback.note_delay(queued + Duration::from_micros(timing.sink_usec));
        }
    }

    /// The stream stays, and so do the connections that the user has made to its ports.
    fn resize(&mut self, period: u32) -> Result<(), ProtocolError> {
        if std::mem::replace(&mut self.period, period) == period {
            return Ok(());
        }
        let command = Command::SetPlaybackStreamBufferAttr(SetPlaybackStreamBufferAttrParams {
            index: self.number,
            buffer_attr: buffer_of(period, self.channels),
            adjust_latency: true,
            early_requests: false,
        });
        self.connection.send(RESIZING, &command)
    }
}

fn buffer_of(period: u32, channels: usize) -> BufferAttr {
    let bytes = period.saturating_mul((channels * SAMPLE_BYTES) as u32);
    BufferAttr {
        target_length: bytes.saturating_mul(PERIODS),
        minimum_request_length: bytes,
        ..BufferAttr::default()
    }
}

/// All that the server asks for at once stays under a second, or it would be taken for a failing card.
fn longest_period(rate: u32) -> u32 {
    rate / (PERIODS + 1)
}

/// The control thread keeps two buffers ahead, and the server may ask for all of its own at once.
fn half_of_all(period: u32) -> u32 {
    period.saturating_mul(PERIODS / 2)
}

pub(super) struct PlayingStream {
    _thread: SocketThread,
    period: Arc<AtomicU32>,
    rate: u32,
    status: Arc<Status>,
}

impl Playing for PlayingStream {
    fn buffer(&self) -> u32 {
        self.period.load(Relaxed)
    }

    fn resize(&mut self, frames: u32) -> bool {
        let frames = frames.min(longest_period(self.rate));
        self.status.announce_buffer(half_of_all(frames));
        self.period.swap(frames, Relaxed) != frames
    }
}
