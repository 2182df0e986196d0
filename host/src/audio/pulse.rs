//! PulseAudio and PipeWire, by PulseAudio's protocol, which needs no library.
//!
//! cpal's host for it is passed over, and the crate beneath it used: that host cannot give its name,
//! keep channels from being remixed, follow the default sink or report a dropout. Its host for
//! PipeWire would keep the program from starting without PipeWire's library.

mod channels;
mod connection;
mod stream;

use std::env;
use std::ffi::{CStr, CString};

use pulseaudio::protocol::{
    Command, DEFAULT_SINK, GetSinkInfo, ServerInfo, SinkInfo, SinkInfoList,
};

use super::Service;
use super::callback::Callback;
use super::card::{Card, CardError, Layout, Playing, Wishes};
use super::host::Host;
use crate::device::Device;
use channels::Channels;
use connection::Connection;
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
    fn describe(&self, sink: &SinkInfo) -> Device {
        let text = |text: &CStr| text.to_string_lossy().into_owned();
        let name = text(sink.description.as_ref().unwrap_or(&sink.name));
        Device {
            id: text(&sink.name),
            name: format!("{name} on {}", self.host),
        }
    }
}

impl Service for Server {
    fn host(&self) -> Host {
        self.host
    }

    fn outputs(&mut self) -> Result<Vec<Device>, CardError> {
        let sinks: SinkInfoList = self.connection.ask(&Command::GetSinkInfoList)?;
        Ok(sinks.iter().map(|sink| self.describe(sink)).collect())
    }

    fn open(
        mut self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
    ) -> Result<Box<dyn Card>, CardError> {
        let named = id.map(String::from).or(env::var("PULSE_SINK").ok());
        let sink_name = named.and_then(|name| CString::new(name).ok());
        let sink: SinkInfo = self.connection.ask(&Command::GetSinkInfo(GetSinkInfo {
            index: None,
            name: Some(sink_name.clone().unwrap_or(DEFAULT_SINK.into())),
        }))?;
        let channels = Channels::choose(self.host, sink.channel_map, wishes.pairs);
        let layout = Layout {
            host: self.host,
            name: self.describe(&sink).name,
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
        let period = buffer.unwrap_or((rate / PERIODS_A_SECOND).next_power_of_two());
        let stream = Stream::open(self.connection, self.name, &self.channels, rate, period)?;
        Ok(Box::new(stream.play(callback)?))
    }
}
