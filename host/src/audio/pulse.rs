//! PulseAudio and PipeWire, by PulseAudio's protocol, which needs no library.
//!
//! cpal's host for it is passed over, and the crate beneath it used: that host cannot give its name,
//! keep channels from being remixed, follow the default sink or report a dropout. Its host for
//! PipeWire would keep the program from starting without PipeWire's library.

mod channels;
mod connection;
mod source;
mod stream;

use std::env;
use std::ffi::{CStr, CString};
use std::sync::Arc;

use pulseaudio::protocol::{
    Command, DEFAULT_SINK, DEFAULT_SOURCE, GetSinkInfo, GetSourceInfo, ServerInfo, SinkInfo,
    SinkInfoList, SourceInfo, SourceInfoList,
};

use super::callback::Callback;
use super::card::{Card, CardError, Layout, Listening, Playing, Wishes};
use super::host::Host;
use super::{Line, Service};
use crate::device::{Device, Direction};
use channels::Channels;
use connection::Connection;
use source::Source;
use stream::Stream;

/// This gives PipeWire's usual period, 1,024 frames at 48 kHz. It runs at the least that any program
/// asks for, so that changes neither a DAW's period nor that of a system as it comes.
const PERIODS_A_SECOND: u32 = 48;

pub(super) fn server() -> Option<Box<dyn Service>> {
    let mut connection = Connection::open().ok()?;
    let about: ServerInfo = connection.ask(&Command::GetServerInfo).ok()?;
    let host = match about.server_name {
        Some(name) if name.to_string_lossy().contains("PipeWire") => Host::PipeWire,
        _ => Host::PulseAudio,
    };
    Some(Box::new(Server { connection, host }))
}

struct Server {
    connection: Connection,
    host: Host,
}

impl Server {
    fn describe(&self, id: &CStr, description: Option<&CStr>) -> Device {
        let name = description.unwrap_or(id).to_string_lossy();
        Device {
            id: id.to_string_lossy().into_owned(),
            name: format!("{name} on {}", self.host),
        }
    }
}

/// The sink or the source with this `id`, or else the one in this environment `variable`.
fn chosen(id: Option<&str>, variable: &str) -> Option<CString> {
    CString::new(id.map(String::from).or(env::var(variable).ok())?).ok()
}

fn usual_period(rate: u32) -> u32 {
    (rate / PERIODS_A_SECOND).next_power_of_two()
}

impl Service for Server {
    fn host(&self) -> Host {
        self.host
    }

    fn devices(&mut self, direction: Direction) -> Result<Vec<Device>, CardError> {
        let all = match direction {
            Direction::Out => {
                let sinks: SinkInfoList = self.connection.ask(&Command::GetSinkInfoList)?;
                Vec::from_iter(sinks.into_iter().map(|it| (it.name, it.description)))
            }
            Direction::In => {
                let mut sources: SourceInfoList =
                    self.connection.ask(&Command::GetSourceInfoList)?;
                // Part of an interface's name is to find its input, and not what it plays.
                sources.sort_by_key(|source| source.monitor_of_sink_index.is_some());
                Vec::from_iter(sources.into_iter().map(|it| (it.name, it.description)))
            }
        };
        Ok((all
            .iter()
            .map(|(id, about)| self.describe(id, about.as_deref())))
        .collect())
    }

    fn open(
        mut self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
    ) -> Result<Box<dyn Card>, CardError> {
        let sink_name = chosen(id, "PULSE_SINK");
        let sink: SinkInfo = self.connection.ask(&Command::GetSinkInfo(GetSinkInfo {
            index: None,
            name: Some(sink_name.clone().unwrap_or(DEFAULT_SINK.into())),
        }))?;
        let channels = Channels::choose(self.host, sink.channel_map, wishes.pairs);
        let layout = Layout {
            host: self.host,
            name: self.describe(&sink.name, sink.description.as_deref()).name,
            rate: wishes.rate.unwrap_or(sink.sample_spec.sample_rate),
            pairs: channels.pairs,
            connected: channels.connected,
        };
        Ok(Box::new(Sink {
            connection: self.connection,
            name: sink_name,
            channels,
            layout,
        }))
    }

    fn listen(
        mut self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
        line: &Arc<Line>,
    ) -> Result<Listening, CardError> {
        let source_name = chosen(id, "PULSE_SOURCE");
        let about: SourceInfo = self.connection.ask(&Command::GetSourceInfo(GetSourceInfo {
            index: None,
            name: Some(source_name.clone().unwrap_or(DEFAULT_SOURCE.into())),
        }))?;
        // Where there is no microphone the default is a monitor, and the music would feed back.
        if source_name.is_none() && about.monitor_of_sink_index.is_some() {
            return Err(CardError::Missing);
        }
        let name = self
            .describe(&about.name, about.description.as_deref())
            .name;
        let rate = wishes.rate.unwrap_or(about.sample_spec.sample_rate);
        let period = wishes.input_buffer.unwrap_or(usual_period(rate));
        let source = Source::open(
            self.connection,
            (source_name, about.channel_map),
            (rate, period),
            line,
        )?;
        Ok(Listening {
            host: self.host,
            name,
            _stream: Box::new(source.record()?),
        })
    }
}

struct Sink {
    connection: Connection,
    /// With none, the stream follows the default sink.
    name: Option<CString>,
    channels: Channels,
    layout: Layout,
}

impl Card for Sink {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn play(
        self: Box<Self>,
        buffer: Option<u32>,
        callback: Callback,
    ) -> Result<Box<dyn Playing>, CardError> {
        let rate = self.layout.rate;
        let period = buffer.unwrap_or(usual_period(rate));
        let stream = Stream::open(self.connection, self.name, &self.channels, rate, period)?;
        Ok(Box::new(stream.play(callback)?))
    }
}
