//! The socket to a server that speaks PulseAudio's protocol.

use std::io::{BufReader, Read, Write};
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{env, fs, process};

use pulseaudio::protocol::{
    self, AuthParams, AuthReply, Command, CommandReply, DESCRIPTOR_SIZE, MAX_VERSION, Prop, Props,
    ProtocolError, PulseError, SetClientNameReply,
};

use crate::audio::card::CardError;
use crate::audio::priority;
use crate::device::OWN_NAME;

/// The longest wait for an answer, before a stream plays.
const PATIENCE: Duration = Duration::from_secs(2);
/// The length of the secret that lets a client in. The user's own server takes any.
const COOKIE_BYTES: usize = 256;
/// Room for any message about a playing stream.
const MESSAGE_BYTES: usize = 4096;
/// Every other channel is a stream's.
const COMMAND_CHANNEL: u32 = u32::MAX;

impl From<ProtocolError> for CardError {
    fn from(error: ProtocolError) -> Self {
        match error {
            ProtocolError::ServerError(PulseError::NoEntity) => Self::Missing,
            other => Self::Refused(other.to_string()),
        }
    }
}

#[expect(
    clippy::large_enum_variant,
    reason = "a box would allocate on a real-time thread"
)]
pub(super) enum Received {
    /// With its tag.
    Command(u32, Command),
    Sound,
}

pub(super) struct Connection {
    socket: BufReader<UnixStream>,
    /// Of the protocol.
    version: u16,
    /// The last message that was received, with its descriptor.
    message: Vec<u8>,
}

impl Connection {
    pub(super) fn open() -> Result<Self, ProtocolError> {
        let socket = UnixStream::connect(socket_path().unwrap_or_default())?;
        socket.set_read_timeout(Some(PATIENCE))?;
        let mut connection = Self {
            socket: BufReader::new(socket),
            version: MAX_VERSION,
            message: Vec::with_capacity(MESSAGE_BYTES),
        };
        let cookie = pulseaudio::cookie_path_from_env().and_then(|path| fs::read(path).ok());
        let mut cookie = cookie.unwrap_or_default();
        cookie.resize(COOKIE_BYTES, 0);
        let admitted: AuthReply = connection.ask(&Command::Auth(AuthParams {
            version: MAX_VERSION,
            supports_shm: false,
            supports_memfd: false,
            cookie,
        }))?;
        connection.version = admitted.version.min(MAX_VERSION);
        let _: SetClientNameReply = connection.ask(&Command::SetClientName(own_properties()))?;
        Ok(connection)
    }

    /// Sends `command`, and waits for its reply.
    pub(super) fn ask<T: CommandReply>(&mut self, command: &Command) -> Result<T, ProtocolError> {
        protocol::write_command_message(self.socket.get_mut(), 0, command, self.version)?;
        loop {
            if let (_, Command::Reply | Command::Error(_)) = self.receive()? {
                return self.reply();
            }
        }
    }

    /// From now on it waits for as long as it takes. Shutting down the result ends that.
    pub(super) fn keep_open(&self) -> Result<UnixStream, ProtocolError> {
        self.socket.get_ref().set_read_timeout(None)?;
        Ok(self.socket.get_ref().try_clone()?)
    }

    /// Sends a short command without allocating. Its reply will bear `tag`.
    pub(super) fn send(&mut self, tag: u32, command: &Command) -> Result<(), ProtocolError> {
        let mut bytes = [0; 128];
        let length = protocol::encode_command_message(&mut bytes[..], tag, command, self.version)?;
        Ok(self.socket.get_mut().write_all(&bytes[..length])?)
    }

    /// `packet` begins with room for a descriptor, so that the sound leaves in one system call.
    pub(super) fn send_sound(
        &mut self,
        channel: u32,
        packet: &mut [u8],
    ) -> Result<(), ProtocolError> {
        let descriptor = protocol::Descriptor {
            length: (packet.len() - DESCRIPTOR_SIZE) as u32,
            channel,
            offset: 0,
            flags: protocol::DescriptorFlags::empty(),
        };
        protocol::write_descriptor(&mut &mut packet[..DESCRIPTOR_SIZE], &descriptor)?;
        Ok(self.socket.get_mut().write_all(packet)?)
    }

    /// The next command, with its tag.
    pub(super) fn receive(&mut self) -> Result<(u32, Command), ProtocolError> {
        loop {
            if let Received::Command(tag, command) = self.receive_any()? {
                return Ok((tag, command));
            }
        }
    }

    /// The next message. Commands that the crate cannot read are passed over.
    pub(super) fn receive_any(&mut self) -> Result<Received, ProtocolError> {
        loop {
            let descriptor = protocol::read_descriptor(&mut self.socket)?;
            self.message.clear();
            protocol::write_descriptor(&mut self.message, &descriptor)?;
            let mut body = (&mut self.socket).take(descriptor.length.into());
            body.read_to_end(&mut self.message)?;
            if descriptor.channel != COMMAND_CHANNEL {
                return Ok(Received::Sound);
            }
            let read = protocol::read_command_message(&mut &self.message[..], self.version);
            if let Ok((tag, command)) = read {
                return Ok(Received::Command(tag, command));
            }
        }
    }

    /// What the last message holds, if it was sound.
    pub(super) fn sound(&self) -> &[u8] {
        self.message.get(DESCRIPTOR_SIZE..).unwrap_or_default()
    }

    /// What the last message holds, if it was a reply.
    pub(super) fn reply<T: CommandReply>(&self) -> Result<T, ProtocolError> {
        Ok(protocol::read_reply_message(&mut &self.message[..], self.version)?.1)
    }
}

/// A real-time thread that serves a connection. Dropping this shuts the socket, and waits for it to end.
pub(super) struct SocketThread {
    socket: UnixStream,
    thread: Option<JoinHandle<()>>,
}

impl SocketThread {
    pub(super) fn start(
        name: &str,
        socket: UnixStream,
        serve: impl FnOnce() + Send + 'static,
    ) -> Result<Self, ProtocolError> {
        let thread = thread::Builder::new().name(name.into()).spawn(|| {
            priority::set_real_time(true);
            serve();
        })?;
        Ok(Self {
            socket,
            thread: Some(thread),
        })
    }
}

impl Drop for SocketThread {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(Shutdown::Both);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

/// What mixers and patch bays show.
pub(super) fn own_properties() -> Props {
    let mut properties = Props::new();
    let mut set = |key: Prop, text: &str| properties.set_bytes(key.to_c_str(), format!("{text}\0"));
    set(Prop::ApplicationName, OWN_NAME);
    set(Prop::MediaName, OWN_NAME);
    set(Prop::ApplicationProcessId, &process::id().to_string());
    properties
}

/// A server on the network has none, and is left to ALSA's plug-in.
fn socket_path() -> Option<PathBuf> {
    let within = |variable, name| Some(PathBuf::from(env::var_os(variable)?).join(name));
    match env::var("PULSE_SERVER") {
        Ok(server) if !server.is_empty() => {
            let path = server.strip_prefix("unix:").unwrap_or(&server);
            path.starts_with('/').then(|| path.into())
        }
        _ => within("PULSE_RUNTIME_PATH", "native")
            .or_else(|| within("XDG_RUNTIME_DIR", "pulse/native")),
    }
}
