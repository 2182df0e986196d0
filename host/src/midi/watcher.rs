//! The thread that opens ports as they come, and notices when they go.

use std::any::Any;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem};

use tidal_pattern::ControlValue;

use super::SetInput;
use super::message::{CONTROL, NOTE_OFF, NOTE_ON};
use super::ports::{Direction, Driver, Port};
use super::sender::Sockets;
use crate::live::wait_until;
use crate::notice::Notice;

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
        sockets: Sockets,
        set_input: SetInput,
        notices: mpsc::Sender<Notice>,
    ) -> io::Result<Self> {
        let (alive, ended) = mpsc::channel();
        let (looked, first_look) = mpsc::sync_channel(1);
        let watch = move || {
            let mut bay = Bay {
                driver: driver(),
                sockets,
                set_input,
                notices,
            };
            let wishes = |direction, ports: Vec<String>| {
                (0..).zip(ports).map(move |(number, wanted)| Wish {
                    direction,
                    number,
                    wanted,
                    state: State::New,
                })
            };
            let mut wishes: Vec<Wish> =
                (wishes(Direction::Out, outputs).chain(wishes(Direction::In, inputs))).collect();
            loop {
                wishes.iter_mut().for_each(|wish| bay.tend(wish));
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
struct Wish {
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

struct Bay<D> {
    driver: D,
    sockets: Sockets,
    set_input: SetInput,
    notices: mpsc::Sender<Notice>,
}

impl<D: Driver> Bay<D> {
    fn tend(&mut self, wish: &mut Wish) {
        let ports = self.driver.ports(wish.direction);
        let opened = match &wish.state {
            State::Open { port, .. } if ports.iter().any(|all| all.contains(port)) => return,
            State::Open { .. } => {
                if wish.direction == Direction::Out {
                    self.sockets.plug(wish.number, None);
                }
                Err("it has gone".to_owned())
            }
            State::New | State::Missing => ports.and_then(|all| self.open(wish, all)),
        };
        match opened {
            Ok(state) => wish.state = state,
            Err(reason) => {
                let before = mem::replace(&mut wish.state, State::Missing);
                if !matches!(before, State::Missing) {
                    let port = wish.wanted.clone();
                    let _ = self.notices.send(Notice::NoMidiPort { port, reason });
                }
            }
        }
    }

    fn open(&mut self, wish: &Wish, ports: Vec<Port>) -> Result<State, String> {
        let port = choose(&wish.wanted, ports)?;
        let (_input, notice) = match wish.direction {
            Direction::Out => {
                let outlet = self.driver.open_output(&port)?;
                self.sockets.plug(wish.number, Some(outlet));
                (None, Notice::MidiOut(port.name.clone()))
            }
            Direction::In => {
                let set_input = self.set_input.clone();
                let hearer = Box::new(move |bytes: &[u8]| hear(bytes, &set_input));
                let input = self.driver.open_input(&port, hearer)?;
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
