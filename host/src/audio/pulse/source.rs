//! A stream that records. Its thread waits for nothing but the socket.

use std::ffi::CString;
use std::sync::Arc;
use std::time::SystemTime;

use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{
    ChannelMap, Command, CreateRecordStreamReply, LatencyParams, ProtocolError, RecordLatency,
    RecordStreamParams, SampleFormat, SampleSpec,
};

use super::connection::{Connection, Received, SocketThread, own_properties};
use crate::audio::input::{Line, Writer};
use crate::wall;

const SAMPLE_BYTES: usize = size_of::<f32>();
/// The tag of the one command that is sent while it records.
const TIMING: u32 = 1;

pub(super) struct Source {
    connection: Connection,
    /// The server's number for it.
    number: u32,
    rate: f64,
    frame_bytes: usize,
    writer: Writer,
    is_asking: bool,
}

impl Source {
    /// With no `name`, it follows the default source. The `period` is in frames.
    pub(super) fn open(
        mut connection: Connection,
        (name, map): (Option<CString>, ChannelMap),
        (rate, period): (u32, u32),
        line: &Arc<Line>,
    ) -> Result<Self, ProtocolError> {
        let channels = map.num_channels();
        let frame_bytes = usize::from(channels.max(1)) * SAMPLE_BYTES;
        let parameters = RecordStreamParams {
            sample_spec: SampleSpec {
                format: SampleFormat::Float32Le,
                channels,
                sample_rate: rate,
            },
            channel_map: map,
            buffer_attr: BufferAttr {
                fragment_size: period.saturating_mul(frame_bytes as u32),
                ..BufferAttr::default()
            },
            props: own_properties(),
            flags: StreamFlags {
                adjust_latency: true,
                // In place of an interface that is unplugged, the server would give the laptop's microphone.
                no_move: name.is_some(),
                ..StreamFlags::default()
            },
            source_name: name,
            ..RecordStreamParams::default()
        };
        let made: CreateRecordStreamReply =
            connection.ask(&Command::CreateRecordStream(parameters))?;
        Ok(Self {
            connection,
            number: made.channel,
            rate: rate.into(),
            frame_bytes,
            writer: Writer::new(line.clone(), rate, channels.into()),
            is_asking: false,
        })
    }

    pub(super) fn record(mut self) -> Result<SocketThread, ProtocolError> {
        let socket = self.connection.keep_open()?;
        SocketThread::start("pulse input", socket, move || drop(self.take_all()))
    }

    fn take_all(&mut self) -> Result<(), ProtocolError> {
        loop {
            match self.connection.receive_any()? {
                Received::Sound => self.take_sound()?,
                Received::Command(TIMING, Command::Reply | Command::Error(_)) => self.note_age(),
                Received::Command(_, Command::RecordStreamKilled(_)) => return Ok(()),
                Received::Command(..) => {}
            }
        }
    }

    fn take_sound(&mut self) -> Result<(), ProtocolError> {
        let samples = self.connection.sound().as_chunks().0;
        self.writer.write(samples, f32::from_le_bytes);
        if std::mem::replace(&mut self.is_asking, true) {
            return Ok(());
        }
        let question = Command::GetRecordLatency(LatencyParams {
            channel: self.number,
            now: SystemTime::UNIX_EPOCH,
        });
        self.connection.send(TIMING, &question)
    }

    /// The monitor of a sink has its sound before that is heard, by the latency of the sink.
    fn note_age(&mut self) {
        self.is_asking = false;
        if let Ok(timing) = self.connection.reply::<RecordLatency>() {
            let unsent = timing
                .write_offset
                .saturating_sub(timing.read_offset)
                .max(0);
            let unsent = unsent as f64 / self.frame_bytes as f64 / self.rate;
            let latency = (timing.source_usec as f64 - timing.sink_usec as f64) / 1e6;
            self.writer.note_age(unsent + latency, wall::now());
        }
    }
}
