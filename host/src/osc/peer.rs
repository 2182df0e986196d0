//! One target, with its socket.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};

use rosc::{OscMessage, OscPacket, OscType};
use tidal_action::{Schedule, Target};
use tidal_transport::Notice;

use super::message::{self, BusNumbers};

/// Seconds between handshakes that get no answer.
const HANDSHAKE_INTERVAL: f64 = 2.0;
/// The most packets that are read at once, so that a flood cannot hold up the sending.
const MAX_REPLIES: usize = 16;

pub(super) struct Peer {
    pub(super) target: Target,
    pub(super) address: SocketAddr,
    pub(super) socket: UdpSocket,
    pub(super) busses: BusNumbers,
    /// Where the values of busses go: the target's port for them, or the one in its handshake.
    pub(super) bus_port: Option<u16>,
    /// The wall time of the next handshake, unless one has been answered.
    greet_at: Option<f64>,
    greetings: u32,
    has_failed: bool,
}

impl Peer {
    /// Unless `remote` is allowed, no name is even looked up.
    pub(super) fn open(target: Target, remote: bool) -> Result<Self, Notice> {
        let local = match target.address.as_str() {
            "localhost" => Some(Ipv4Addr::LOCALHOST.into()),
            address => address.parse().ok().filter(IpAddr::is_loopback),
        };
        if local.is_none() && !remote {
            return Err(Notice::RemoteTarget(describe(&target)));
        }
        let open = || {
            let address = match local {
                Some(ip) => SocketAddr::new(ip, target.port),
                None => look_up(&target)?,
            };
            let own: IpAddr = match address.ip() {
                ip if ip.is_loopback() => ip,
                IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
                IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
            };
            let socket = UdpSocket::bind((own, 0))?;
            socket.set_nonblocking(true)?;
            Ok((address, socket))
        };
        let (address, socket) = open().map_err(|error| cannot_send(&target, error))?;
        Ok(Self {
            greet_at: target.bus_port.map(|_| 0.0),
            bus_port: target.bus_port,
            target,
            address,
            socket,
            busses: BusNumbers::default(),
            greetings: 0,
            has_failed: false,
        })
    }

    /// Gives a notice for the first failure only.
    pub(super) fn send(&mut self, packet: &[u8], port: u16) -> Option<Notice> {
        let error = self
            .socket
            .send_to(packet, (self.address.ip(), port))
            .err()?;
        (!std::mem::replace(&mut self.has_failed, true)).then(|| cannot_send(&self.target, error))
    }

    /// Does what is due of SuperDirt's handshake at wall time `now`.
    pub(super) fn shake_hands(&mut self, now: f64) -> Option<Notice> {
        self.target.bus_port?;
        let mut bytes = [0; 4096];
        for _ in 0..MAX_REPLIES {
            let Ok((length, from)) = self.socket.recv_from(&mut bytes) else {
                break;
            };
            // A bundle may nest without limit, and SuperDirt sends none.
            if from.ip() != self.address.ip() || bytes[0] != b'/' {
                continue;
            }
            let Ok((_, OscPacket::Message(reply))) = rosc::decoder::decode_udp(&bytes[..length])
            else {
                continue;
            };
            match reply.addr.as_str() {
                "/dirt/hello" => self.greet_at = Some(now),
                "/dirt/handshake/reply" if self.greet_at.take().is_some() => {
                    self.busses = BusNumbers(numbers_after("&controlBusIndices", &reply).collect());
                    let port = numbers_after("&serverPort", &reply).next();
                    self.bus_port = port.and_then(|port| port.try_into().ok()).or(self.bus_port);
                    return Some(Notice::Answered(describe(&self.target)));
                }
                _ => {}
            }
        }
        self.greet_at.filter(|&due| due <= now)?;
        self.greet_at = Some(now + HANDSHAKE_INTERVAL);
        self.greetings = self.greetings.saturating_add(1);
        let greeting = message::packet("/dirt/handshake".into(), Schedule::Live, 0.0);
        let waiting = (self.greetings == 2).then(|| Notice::NoAnswer(describe(&self.target)));
        self.send(&greeting, self.address.port()).or(waiting)
    }

    /// Whether a handshake is yet to be answered.
    pub(super) fn is_unanswered(&self) -> bool {
        self.greet_at.is_some()
    }

    /// The message that sets a control bus.
    pub(super) fn bus_message(&self, bus: i64, value: f64) -> OscMessage {
        OscMessage {
            addr: "/c_set".into(),
            args: vec![self.busses.of(bus).into(), (value as f32).into()],
        }
    }
}

fn numbers_after(label: &str, reply: &OscMessage) -> impl Iterator<Item = i32> {
    let label = OscType::from(label);
    let after = reply
        .args
        .iter()
        .skip_while(move |&arg| *arg != label)
        .skip(1);
    after.cloned().map_while(OscType::int)
}

/// SuperCollider listens on IPv4 only, so that comes first.
fn look_up(target: &Target) -> io::Result<SocketAddr> {
    let found = (target.address.as_str(), target.port).to_socket_addrs()?;
    (found.min_by_key(SocketAddr::is_ipv6)).ok_or_else(|| io::Error::other("it has no address"))
}

fn describe(target: &Target) -> String {
    format!("{} at {}:{}", target.name, target.address, target.port)
}

fn cannot_send(target: &Target, error: io::Error) -> Notice {
    let target = describe(target);
    Notice::CannotSend { target, error }
}
