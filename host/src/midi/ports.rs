//! The system's MIDI ports. No other module sees midir's types.

use std::any::Any;
use std::collections::HashSet;

use midir::{Ignore, MidiIO, MidiInput, MidiOutput, MidiOutputConnection};

use crate::device::{Device, Direction, OWN_NAME};
use crate::driver_messages::hide_driver_messages;

/// Sends one message, or says why not. Dropping it closes the port.
pub(crate) type SendMessage = Box<dyn FnMut(&[u8]) -> Result<(), String> + Send>;
/// Takes each message that arrives.
pub(crate) type OnMessage = Box<dyn FnMut(&[u8]) + Send>;

/// A way to reach ports. Any method may take any time. Errors are reasons, for the user.
pub(crate) trait Driver {
    fn ports(&mut self, direction: Direction) -> Result<Vec<Device>, String>;
    fn open_output(&mut self, port: &Device) -> Result<SendMessage, String>;
    /// The port is open until the result is dropped.
    fn open_input(&mut self, port: &Device, on_message: OnMessage) -> Result<Box<dyn Any>, String>;
    /// Makes a port of our own, to which other programs connect.
    fn make_output(&mut self, name: &str) -> Result<SendMessage, String>;
    fn make_input(&mut self, name: &str, on_message: OnMessage) -> Result<Box<dyn Any>, String>;
}

/// Keeps the clients that list ports, since other programs are told of each one that is made.
#[derive(Default)]
pub(crate) struct System {
    output: Option<MidiOutput>,
    input: Option<MidiInput>,
}

impl Driver for System {
    fn ports(&mut self, direction: Direction) -> Result<Vec<Device>, String> {
        hide_driver_messages();
        take_news();
        match direction {
            Direction::Out => list(&mut self.output, output_client, |port| port.id()),
            Direction::In => list(&mut self.input, input_client, |port| port.id()),
        }
    }

    fn open_output(&mut self, port: &Device) -> Result<SendMessage, String> {
        let client = output_client()?;
        let port = find(&client, port, |port| port.id())?;
        Ok(sender_of(client.connect(&port, "out").map_err(reason)?))
    }

    fn open_input(
        &mut self,
        port: &Device,
        mut on_message: OnMessage,
    ) -> Result<Box<dyn Any>, String> {
        let client = input_client()?;
        let port = find(&client, port, |port| port.id())?;
        let connection = client.connect(&port, "in", move |_, bytes, ()| on_message(bytes), ());
        Ok(Box::new(connection.map_err(reason)?))
    }

    #[cfg(unix)]
    fn make_output(&mut self, name: &str) -> Result<SendMessage, String> {
        use midir::os::unix::VirtualOutput;
        Ok(sender_of(
            output_client()?.create_virtual(name).map_err(reason)?,
        ))
    }

    #[cfg(unix)]
    fn make_input(
        &mut self,
        name: &str,
        mut on_message: OnMessage,
    ) -> Result<Box<dyn Any>, String> {
        use midir::os::unix::VirtualInput;
        let made = input_client()?.create_virtual(name, move |_, bytes, ()| on_message(bytes), ());
        Ok(Box::new(made.map_err(reason)?))
    }

    #[cfg(not(unix))]
    fn make_output(&mut self, _: &str) -> Result<SendMessage, String> {
        Err(NO_OWN_PORTS.into())
    }

    #[cfg(not(unix))]
    fn make_input(&mut self, _: &str, _: OnMessage) -> Result<Box<dyn Any>, String> {
        Err(NO_OWN_PORTS.into())
    }
}

#[cfg(not(unix))]
const NO_OWN_PORTS: &str =
    "Windows lets no program make a port, so use --midi with one that loopMIDI has made";

/// CoreMIDI changes its list of ports only while the thread's run loop runs.
fn take_news() {
    #[cfg(target_os = "macos")]
    {
        use core_foundation::base::TCFType;
        use core_foundation::runloop::CFRunLoop;
        use core_foundation::string::CFString;

        // Modes are compared by their text, and the library's constant could be read only unsafely.
        let mode = CFString::from_static_string("kCFRunLoopDefaultMode");
        let time = std::time::Duration::from_millis(1);
        CFRunLoop::run_in_mode(mode.as_concrete_TypeRef(), time, false);
    }
}

fn sender_of(mut connection: MidiOutputConnection) -> SendMessage {
    Box::new(move |bytes| connection.send(bytes).map_err(reason))
}

fn find<C: MidiIO>(
    client: &C,
    wanted: &Device,
    id: fn(&C::Port) -> String,
) -> Result<C::Port, String> {
    let (mut ports, devices) = described(client, id);
    let place = devices.iter().position(|device| device == wanted);
    Ok(ports.swap_remove(place.ok_or("it has gone")?))
}

/// The ports of other programs, and in the same order what the user knows them as.
fn described<C: MidiIO>(client: &C, id: fn(&C::Port) -> String) -> (Vec<C::Port>, Vec<Device>) {
    let describe = |port: C::Port| {
        let (id, name) = (id(&port), client.port_name(&port).ok()?);
        (!name.starts_with(OWN_NAME)).then_some((port, Device { id, name }))
    };
    let (ports, devices) = client.ports().into_iter().filter_map(describe).unzip();
    (ports, tell_apart(devices))
}

/// On Windows the ports of one device share an id, and those of programs may have none. The first
/// keeps it, and the others go by their names.
fn tell_apart(mut ports: Vec<Device>) -> Vec<Device> {
    let mut seen = HashSet::from([String::new()]);
    for port in &mut ports {
        if !seen.insert(port.id.clone()) {
            port.id.clone_from(&port.name);
        }
    }
    ports
}

fn list<C: MidiIO>(
    kept: &mut Option<C>,
    open: fn() -> Result<C, String>,
    id: fn(&C::Port) -> String,
) -> Result<Vec<Device>, String> {
    let client = match kept {
        Some(client) => client,
        None => kept.insert(open()?),
    };
    let (_, devices) = described(client, id);
    Ok(devices)
}

const NO_SYSTEM: &str = "the system's MIDI service cannot be reached";

fn output_client() -> Result<MidiOutput, String> {
    MidiOutput::new(OWN_NAME).map_err(|_| NO_SYSTEM.into())
}

fn input_client() -> Result<MidiInput, String> {
    let mut client = MidiInput::new(OWN_NAME).map_err(|_| NO_SYSTEM)?;
    client.ignore(Ignore::SysexAndActiveSense);
    Ok(client)
}

fn reason(error: impl ToString) -> String {
    error.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::choose;

    /// As midir 0.11 reports them for WinMM: the id is the path of the whole device's interface.
    #[test]
    fn on_windows_each_port_of_a_device_can_be_chosen_and_found_again() {
        let usb = r"\\?\usb#vid_1235&pid_0113&mi_01#7&2f3e1b&0&0001#{6994ad04}\global";
        let ports = [
            ("", "Microsoft GS Wavetable Synth"),
            (usb, "Launchpad"),
            (usb, "MIDIOUT2 (Launchpad)"),
        ];
        let ports = tell_apart(Vec::from(ports.map(|(id, name)| Device {
            id: id.into(),
            name: name.into(),
        })));
        let by_id = Vec::from_iter(ports.iter().map(|port| choose(&port.id, &ports)));
        assert_eq!(by_id, [Some(0), Some(1), Some(2)]);
        let chosen = [usb, "launchpad", "midiout2"].map(|it| choose(it, &ports));
        assert_eq!(chosen, [Some(1), Some(1), Some(2)]);
    }
}
