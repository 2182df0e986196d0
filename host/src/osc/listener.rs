//! A UDP port that takes messages.

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use tidal_transport::{Notice, QUERY_STACK_BYTES};

use super::clients::{Client, Clients};
use super::incoming::{Incoming, Reader, Refusal, Role};
use crate::monitor::Monitor;

/// How soon the port is given up after the listener is dropped.
const POLL: Duration = Duration::from_millis(20);
/// A port that is taken is tried again this often.
const RETRY_INTERVAL: Duration = Duration::from_millis(500);
/// The messages that are lost to a flood are told at most this often.
const REPORT_INTERVAL: Duration = Duration::from_secs(5);
/// After this many different faults, no more are told.
const MAX_REFUSALS: usize = 16;

/// Listens until it is dropped.
pub(crate) struct Listener {
    _alive: Arc<()>,
}

impl Listener {
    /// Messages beyond their sender's share are lost: a flood must not pile up.
    pub(crate) fn start(
        address: SocketAddr,
        role: Role,
        monitor: Monitor,
        messages: Sender<(Client, Incoming)>,
        notices: Sender<Notice>,
    ) -> io::Result<Self> {
        let alive = Arc::new(());
        let port = Port {
            alive: alive.clone(),
            role,
            monitor,
            messages,
            notices,
            clients: Clients::default(),
            told: HashSet::new(),
        };
        (thread::Builder::new().name("listener".into()))
            .stack_size(QUERY_STACK_BYTES)
            .spawn(move || port.run(address))?;
        Ok(Self { _alive: alive })
    }
}

struct Port {
    alive: Arc<()>,
    role: Role,
    monitor: Monitor,
    messages: Sender<(Client, Incoming)>,
    notices: Sender<Notice>,
    clients: Clients,
    told: HashSet<Refusal>,
}

impl Port {
    fn run(mut self, address: SocketAddr) {
        let Some(socket) = self.bind(address) else {
            return;
        };
        let (reader, mut bytes) = (Reader::new(self.role), vec![0; 1 << 16]);
        let mut report_at = Instant::now();
        while self.is_wanted() {
            if Instant::now() >= report_at {
                for notice in self.clients.report() {
                    let _ = self.notices.send(notice);
                    report_at = Instant::now() + REPORT_INTERVAL;
                }
            }
            match socket.recv_from(&mut bytes) {
                Ok((length, from)) => (reader.read(&bytes[..length]).into_iter())
                    .for_each(|incoming| self.take(incoming, &socket, from)),
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {}
                // Some systems report here that an answer found nobody.
                Err(_) => thread::sleep(Duration::from_millis(1)),
            }
        }
    }

    fn is_wanted(&self) -> bool {
        Arc::strong_count(&self.alive) > 1
    }

    fn bind(&self, address: SocketAddr) -> Option<UdpSocket> {
        let mut has_failed = false;
        while self.is_wanted() {
            let socket = UdpSocket::bind(address).and_then(|socket| {
                socket.set_read_timeout(Some(POLL))?;
                Ok((socket.local_addr()?, socket))
            });
            match socket {
                Ok((address, socket)) => {
                    if has_failed || self.role == Role::Sounds || address.port() != USUAL_PORT {
                        let _ = self.notices.send(Notice::Listening(address));
                    }
                    return Some(socket);
                }
                Err(_) if has_failed => {}
                Err(error) => drop(self.notices.send(Notice::CannotListen { address, error })),
            }
            has_failed = true;
            thread::sleep(RETRY_INTERVAL);
        }
        None
    }

    fn take(&mut self, incoming: Result<Incoming, Refusal>, socket: &UdpSocket, from: SocketAddr) {
        match incoming {
            Ok(Incoming::Question(question)) => drop(question.answer(&self.monitor, socket, from)),
            Ok(incoming) => {
                if let Some(client) = self.clients.admit(from) {
                    let _ = self.messages.send((client, incoming));
                }
            }
            Err(refusal) => self.refuse(refusal),
        }
    }

    fn refuse(&mut self, refusal: Refusal) {
        if self.told.len() < MAX_REFUSALS && self.told.insert(refusal.clone()) {
            let _ = self.notices.send(Notice::Refused(refusal));
        }
    }
}

/// Where Tidal takes control input.
pub(crate) const USUAL_PORT: u16 = 6010;
