//! The system's MIDI ports. No other module sees midir's types.

use std::any::Any;

use midir::{Ignore, MidiIO, MidiInput, MidiOutput};

use crate::driver_messages::hide_driver_messages;

/// What other programs know this one as.
const CLIENT: &str = "tidal-synth";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Out,
    In,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub(crate) id: String,
    pub(crate) name: String,
}

/// Sends one message, or says why not. Dropping it closes the port.
pub(crate) type SendMessage = Box<dyn FnMut(&[u8]) -> Result<(), String> + Send>;
/// Takes each message that arrives.
pub(crate) type OnMessage = Box<dyn FnMut(&[u8]) + Send>;

/// A way to reach ports. Any method may take any time. Errors are reasons, for the user.
pub(crate) trait Driver {
    fn ports(&mut self, direction: Direction) -> Result<Vec<Port>, String>;
    fn open_output(&mut self, port: &Port) -> Result<SendMessage, String>;
    /// The port is open until the result is dropped.
    fn open_input(&mut self, port: &Port, on_message: OnMessage) -> Result<Box<dyn Any>, String>;
}

/// Keeps the clients that list ports, since other programs are told of each one that is made.
#[derive(Default)]
pub(crate) struct System {
    output: Option<MidiOutput>,
    input: Option<MidiInput>,
}

impl Driver for System {
    fn ports(&mut self, direction: Direction) -> Result<Vec<Port>, String> {
        hide_driver_messages();
        match direction {
            Direction::Out => list(&mut self.output, output_client, |port| port.id()),
            Direction::In => list(&mut self.input, input_client, |port| port.id()),
        }
    }

    fn open_output(&mut self, port: &Port) -> Result<SendMessage, String> {
        let client = output_client()?;
        let port = client.find_port_by_id(&port.id).ok_or("it has gone")?;
        let mut connection = client.connect(&port, "out").map_err(reason)?;
        Ok(Box::new(move |bytes| {
            connection.send(bytes).map_err(reason)
        }))
    }

    fn open_input(
        &mut self,
        port: &Port,
        mut on_message: OnMessage,
    ) -> Result<Box<dyn Any>, String> {
        let mut client = input_client()?;
        client.ignore(Ignore::All);
        let port = client.find_port_by_id(&port.id).ok_or("it has gone")?;
        let connection = client.connect(&port, "in", move |_, bytes, ()| on_message(bytes), ());
        Ok(Box::new(connection.map_err(reason)?))
    }
}

fn list<C: MidiIO>(
    kept: &mut Option<C>,
    open: fn() -> Result<C, String>,
    id: fn(&C::Port) -> String,
) -> Result<Vec<Port>, String> {
    let client = match kept {
        Some(client) => client,
        None => kept.insert(open()?),
    };
    let describe = |port: &C::Port| {
        let name = client.port_name(port).ok()?;
        (!name.starts_with(CLIENT)).then(|| Port { id: id(port), name })
    };
    Ok(client.ports().iter().filter_map(describe).collect())
}

const NO_SYSTEM: &str = "the system's MIDI service cannot be reached";

fn output_client() -> Result<MidiOutput, String> {
    MidiOutput::new(CLIENT).map_err(|_| NO_SYSTEM.into())
}

fn input_client() -> Result<MidiInput, String> {
    MidiInput::new(CLIENT).map_err(|_| NO_SYSTEM.into())
}

fn reason(error: impl ToString) -> String {
    error.to_string()
}
