//! What goes over a socket. Both ends are this program, so it may change from one release to the next.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tidal_lang::MAX_SOURCE_BYTES;

#[cfg(unix)]
pub(crate) use std::os::unix::net::{UnixListener, UnixStream};

#[cfg(windows)]
pub(crate) use uds_windows::{UnixListener, UnixStream};

/// Room for the longest piece, even if most of it has to be escaped.
const MAX_LINE_BYTES: u64 = 3 * MAX_SOURCE_BYTES as u64;

#[derive(Serialize, Deserialize)]
pub(crate) enum Ask {
    /// Is answered with an [`About`].
    About,
    /// Is answered with an [`Answer`].
    Do(Task),
    /// Is followed by [`Gesture`]s, and answered with what a terminal is to show.
    Stage { has_colour: bool },
    /// Is answered with a [`Status`] whenever that changes.
    Watch,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    Code(String),
    /// The lines count from 1.
    Lines {
        path: String,
        text: String,
        lines: RangeInclusive<usize>,
    },
    Stop(Vec<String>),
    /// Mutes a stream, or unmutes it.
    Mute(String),
    Hush,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct About {
    pub process: u32,
    /// The piece of a `play`. Both paths are absolute.
    pub file: Option<String>,
    pub folder: String,
    /// A prompt has no player until something plays.
    pub has_player: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Answer {
    /// Results, and what has changed.
    pub said: Vec<String>,
    pub hints: Vec<String>,
    /// Each in short, and as a terminal shows it.
    pub errors: Vec<(String, String)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Gesture {
    /// Columns and rows.
    Resize(u16, u16),
    Press(Pressed),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Pressed {
    Char(char),
    Control(char),
    Up,
    Down,
    Left,
    Right,
    Esc,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Status {
    pub bpm: f64,
    pub streams: Vec<StreamStatus>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct StreamStatus {
    pub name: String,
    pub is_audible: bool,
    /// Its statement, the line where that started, and the bytes of it that are sounding.
    pub code: String,
    pub line: usize,
    pub sounding: Vec<Range<usize>>,
}

/// One end of a connection.
pub(crate) struct Line(BufReader<UnixStream>);

impl Line {
    pub(crate) fn new(socket: UnixStream) -> Self {
        Self(BufReader::new(socket))
    }

    /// Another handle, for a thread that only sends.
    pub(crate) fn try_clone(&self) -> io::Result<Self> {
        self.0.get_ref().try_clone().map(Self::new)
    }

    /// How long it waits for the other end to send, and to take what is sent.
    pub(crate) fn set_patience(
        &self,
        reading: Option<Duration>,
        writing: Duration,
    ) -> io::Result<()> {
        self.0.get_ref().set_read_timeout(reading)?;
        self.0.get_ref().set_write_timeout(Some(writing))
    }

    pub(crate) fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        let mut bytes = serde_json::to_vec(message)?;
        bytes.push(b'\n');
        self.send_bytes(&bytes)
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.get_mut().write_all(bytes)
    }

    pub(crate) fn receive<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        let mut bytes = Vec::new();
        (&mut self.0)
            .take(MAX_LINE_BYTES)
            .read_until(b'\n', &mut bytes)?;
        match bytes.last() {
            Some(b'\n') => Ok(serde_json::from_slice(&bytes)?),
            _ => Err(io::Error::new(
                io::ErrorKind::UnexpectedEof,
                "the connection has ended",
            )),
        }
    }

    /// Gives none at the end.
    pub(crate) fn receive_bytes(&mut self) -> Option<Vec<u8>> {
        let bytes = self.0.fill_buf().ok()?.to_vec();
        self.0.consume(bytes.len());
        (!bytes.is_empty()).then_some(bytes)
    }

    /// Ends it for every handle.
    pub(crate) fn close(&self) {
        let _ = self.0.get_ref().shutdown(std::net::Shutdown::Both);
    }
}
