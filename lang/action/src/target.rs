//! Where a boot file asks for events to be sent, besides the built-in engine.

use tidal_pattern::{ArcStr, ControlValue};

/// What `startTidal`, `startStream` or `mkTidal` sets up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setup {
    /// With none, this is the main setup, whose streams also play on the built-in engine. Otherwise
    /// only the streams with this [route](crate::StreamId::route) go to its targets.
    pub route: Option<ArcStr>,
    /// Where events go. SuperDirt at its usual address is not among them: it means the engine.
    pub targets: Vec<Target>,
    /// The address and port on which `/ctrl` is taken, unless `cCtrlListen` is off.
    pub listen: Option<(String, u16)>,
    /// Whether to join an Ableton Link session.
    pub link: bool,
    /// The beats within which Link keeps peers in phase.
    pub quantum: f64,
    /// How many of Link's beats make a cycle.
    pub beats_per_cycle: f64,
}

impl Default for Setup {
    /// What `mkTidal` sets up.
    fn default() -> Self {
        Self {
            route: None,
            targets: Vec::new(),
            listen: Some(("127.0.0.1".into(), 6010)),
            link: false,
            quantum: 4.0,
            beats_per_cycle: 4.0,
        }
    }
}

/// A program that takes events as OSC messages.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// What messages to the user call it.
    pub name: String,
    /// A host name or an IP address.
    pub address: String,
    /// Its UDP port.
    pub port: u16,
    /// The port that takes the values of control busses. With one, it gets SuperDirt's handshake.
    pub bus_port: Option<u16>,
    /// Seconds by which its messages are early, to make up for its own delay.
    pub latency: f64,
    /// When its messages are sent.
    pub schedule: Schedule,
    /// Every event is offered to each of these.
    pub shapes: Vec<MessageShape>,
}

impl Target {
    /// SuperDirt, with its sound server on the usual port of the same host.
    pub fn superdirt(address: &str, port: u16) -> Self {
        Self {
            name: "SuperDirt".into(),
            address: address.into(),
            port,
            bus_port: Some(57110),
            latency: 0.0,
            schedule: Schedule::BundleStamp,
            shapes: vec![MessageShape::Named {
                path: "/dirt/play".into(),
                required: vec!["s".into()],
            }],
        }
    }
}

/// How a target learns when an event sounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// The message comes early, in a bundle that has the time.
    BundleStamp,
    /// The message comes early, and starts with the Unix time in seconds and microseconds.
    MessageStamp,
    /// The message comes when it is due.
    Live,
}

/// How an event is written as an OSC message. In a path, `{name}` or `{name=default}` stands for the
/// value of a control.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum MessageShape {
    /// Every control, as a name and then a value.
    Named {
        /// The OSC address.
        path: String,
        /// An event that lacks one of these controls is not sent.
        required: Vec<String>,
    },
    /// The values of some controls, in a fixed order.
    ArgList {
        /// The OSC address.
        path: String,
        /// The controls. An event that lacks one with no default is not sent.
        args: Vec<(String, Option<ControlValue>)>,
    },
    /// The places in the text that the event came from, for an editor to light.
    Context {
        /// The OSC address.
        path: String,
    },
}
