//! The thread that opens ports as they come, and notices when they go.

use std::any::Any;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem};

use tidal_transport::Notice;

use super::ports::Driver;
use super::sender::PortSwitch;
use crate::device::{self, Device, Direction};
use crate::wall::wait_until;

const INTERVAL: Duration = Duration::from_millis(250);
/// The longest wait for ports to open at the start, and to close at the end.
const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Watcher {
    /// Dropped to end the thread.
    alive: Option<mpsc::Sender<()>>,
    thread: JoinHandle<()>,
}

impl Watcher {
    pub(super) fn start<D: Driver>(
        driver: impl FnOnce() -> D + Send + 'static,
        wanted_ports: Vec<WantedPort>,
        switch: PortSwitch,
        notices: mpsc::Sender<Notice>,
    ) -> io::Result<Self> {
        let (alive, ended) = mpsc::channel();
        let (looked, first_look) = mpsc::sync_channel(1);
        let watch = move || {
            let mut opener = PortOpener {
                driver: driver(),
                switch,
                notices,
            };
            let mut states = Vec::from_iter(wanted_ports.iter().map(|_| State::New));
            loop {
                for (wanted_port, state) in wanted_ports.iter().zip(&mut states) {
                    opener.check(wanted_port, state);
                }
                let _ = looked.try_send(());
                if ended.recv_timeout(INTERVAL) != Err(RecvTimeoutError::Timeout) {
                    break;
                }
            }
        };
        let thread = (thread::Builder::new().name("midi ports".into())).spawn(watch)?;
        let _ = first_look.recv_timeout(PATIENCE);
        let alive = Some(alive);
        Ok(Self { alive, thread })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.alive = None;
        wait_until(PATIENCE, || self.thread.is_finished());
    }
}

/// A port that the user has asked for.
pub(super) struct WantedPort {
    pub(super) wanted: String,
    /// Whether it is to be made under that name, and not looked for.
    pub(super) is_own: bool,
    pub(super) role: Role,
}

/// Takes each message that arrives, on the driver's thread.
pub(super) type Hear = Arc<dyn Fn(&[u8]) + Send + Sync>;

pub(super) enum Role {
    /// With the sender's number for it.
    Output(usize),
    Input(Hear),
}

impl Role {
    fn direction(&self) -> Direction {
        match self {
            Self::Output(_) => Direction::Out,
            Self::Input(_) => Direction::In,
        }
    }
}

enum State {
    New,
    /// The user has been told.
    Missing,
    Open {
        /// With none, it is our own.
        port: Option<Device>,
        _input: Option<Box<dyn Any>>,
    },
}

struct PortOpener<D> {
    driver: D,
    switch: PortSwitch,
    notices: mpsc::Sender<Notice>,
}

impl<D: Driver> PortOpener<D> {
    fn check(&mut self, wanted_port: &WantedPort, state: &mut State) {
        let opened = match &*state {
            State::Open { port: None, .. } => return,
            State::Open {
                port: Some(port), ..
            } => {
                let ports = self.driver.ports(wanted_port.role.direction());
                if ports.is_ok_and(|all| all.contains(port)) {
                    return;
                }
                if let Role::Output(number) = wanted_port.role {
                    self.switch.plug(number, None);
                }
                Err("it has gone".to_owned())
            }
            State::New | State::Missing => self.open(wanted_port),
        };
        match opened {
            Ok(opened) => *state = opened,
            Err(reason) => {
                let before = mem::replace(state, State::Missing);
                // A port of our own has an output too, which says the same.
                let is_told = matches!(before, State::Missing)
                    || wanted_port.is_own && wanted_port.role.direction() == Direction::In;
                if !is_told {
                    let port = wanted_port.wanted.clone();
                    let _ = self.notices.send(Notice::NoMidiPort { port, reason });
                }
            }
        }
    }

    fn open(&mut self, wanted_port: &WantedPort) -> Result<State, String> {
        let (name, driver) = (&wanted_port.wanted, &mut self.driver);
        let port = match wanted_port.is_own {
            true => None,
            false => Some(choose(name, driver.ports(wanted_port.role.direction())?)?),
        };
        let shown = (port.as_ref()).map_or(format!("our own port {name}"), |it| it.name.clone());
        let (_input, notice) = match &wanted_port.role {
            Role::Output(number) => {
                let send = match &port {
                    Some(port) => driver.open_output(port),
                    None => driver.make_output(name),
                };
                self.switch.plug(*number, Some(send?));
                (None, Notice::MidiOut(shown))
            }
            Role::Input(hear) => {
                let hear = hear.clone();
                let on_message = Box::new(move |bytes: &[u8]| hear(bytes));
                let input = match &port {
                    Some(port) => driver.open_input(port, on_message),
                    None => driver.make_input(name, on_message),
                };
                (Some(input?), Notice::MidiIn(shown))
            }
        };
        let _ = self.notices.send(notice);
        Ok(State::Open { port, _input })
    }
}

fn choose(wanted: &str, mut ports: Vec<Device>) -> Result<Device, String> {
    match device::choose(wanted, &ports) {
        Some(index) => Ok(ports.swap_remove(index)),
        None if ports.is_empty() => Err("there are no ports".into()),
        None => {
            let names: Vec<String> = ports.into_iter().map(|port| port.name).collect();
            Err(format!("there are only: {}", names.join(", ")))
        }
    }
}
