//! The thread that opens ports as they come, and notices when they go.

use std::any::Any;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem};

use tidal_pattern::ControlValue;
use tidal_transport::Notice;

use super::SetInput;
use super::message::{CONTROL, NOTE_OFF, NOTE_ON};
use super::ports::{Direction, Driver, Port};
use super::sender::PortSwitch;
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
        outputs: Vec<String>,
        inputs: Vec<String>,
        switch: PortSwitch,
        set_input: SetInput,
        notices: mpsc::Sender<Notice>,
    ) -> io::Result<Self> {
        let (alive, ended) = mpsc::channel();
        let (looked, first_look) = mpsc::sync_channel(1);
        let watch = move || {
            let mut opener = PortOpener {
                driver: driver(),
                switch,
                set_input,
                notices,
            };
            let wanted_ports = |direction, ports: Vec<String>| {
                (0..).zip(ports).map(move |(number, wanted)| WantedPort {
                    direction,
                    number,
                    wanted,
                    state: State::New,
                })
            };
            let mut wanted_ports: Vec<WantedPort> = (wanted_ports(Direction::Out, outputs)
                .chain(wanted_ports(Direction::In, inputs)))
            .collect();
            loop {
                wanted_ports
                    .iter_mut()
                    .for_each(|wanted_port| opener.check(wanted_port));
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
struct WantedPort {
    direction: Direction,
    number: usize,
    wanted: String,
    state: State,
}

enum State {
    New,
    /// The user has been told.
    Missing,
    Open {
        port: Port,
        _input: Option<Box<dyn Any>>,
    },
}

struct PortOpener<D> {
    driver: D,
    switch: PortSwitch,
    set_input: SetInput,
    notices: mpsc::Sender<Notice>,
}

impl<D: Driver> PortOpener<D> {
    fn check(&mut self, wanted_port: &mut WantedPort) {
        let ports = self.driver.ports(wanted_port.direction);
        let opened = match &wanted_port.state {
            State::Open { port, .. } if ports.iter().any(|all| all.contains(port)) => return,
            State::Open { .. } => {
                if wanted_port.direction == Direction::Out {
                    self.switch.plug(wanted_port.number, None);
                }
                Err("it has gone".to_owned())
            }
            State::New | State::Missing => ports.and_then(|all| self.open(wanted_port, all)),
        };
        match opened {
            Ok(state) => wanted_port.state = state,
            Err(reason) => {
                let before = mem::replace(&mut wanted_port.state, State::Missing);
                if !matches!(before, State::Missing) {
                    let port = wanted_port.wanted.clone();
                    let _ = self.notices.send(Notice::NoMidiPort { port, reason });
                }
            }
        }
    }

    fn open(&mut self, wanted_port: &WantedPort, ports: Vec<Port>) -> Result<State, String> {
        let port = choose(&wanted_port.wanted, ports)?;
        let (_input, notice) = match wanted_port.direction {
            Direction::Out => {
                let send = self.driver.open_output(&port)?;
                self.switch.plug(wanted_port.number, Some(send));
                (None, Notice::MidiOut(port.name.clone()))
            }
            Direction::In => {
                let set_input = self.set_input.clone();
                let on_message = Box::new(move |bytes: &[u8]| hear(bytes, &set_input));
                let input = self.driver.open_input(&port, on_message)?;
                (Some(input), Notice::MidiIn(port.name.clone()))
            }
        };
        let _ = self.notices.send(notice);
        Ok(State::Open { port, _input })
    }
}

/// The port with this id or name, or else the first whose name contains it.
fn choose(wanted: &str, mut ports: Vec<Port>) -> Result<Port, String> {
    let part = wanted.to_lowercase();
    let exact = (ports.iter()).position(|port| port.id == wanted || port.name == wanted);
    let partial = || (ports.iter()).position(|port| port.name.to_lowercase().contains(&part));
    match exact.or_else(partial) {
        Some(index) => Ok(ports.swap_remove(index)),
        None if ports.is_empty() => Err("there are no ports".into()),
        None => {
            let names: Vec<String> = ports.into_iter().map(|port| port.name).collect();
            Err(format!("there are only: {}", names.join(", ")))
        }
    }
}

/// As with the bridge in Tidal's manual, controllers and keys share the names "0" to "127".
fn hear(bytes: &[u8], set_input: &SetInput) {
    let &[status, number @ ..128, value @ ..128] = bytes else {
        return;
    };
    let value = match status & 0xf0 {
        CONTROL | NOTE_ON => f64::from(value) / 127.0,
        NOTE_OFF => 0.0,
        _ => return,
    };
    set_input(number.to_string().into(), ControlValue::Float(value));
}
