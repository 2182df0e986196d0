//! JACK. cpal plays on it; a client of ours finds a free name and the ports to play to, and connects them.
//!
//! The library is loaded when it is first needed, so the program starts without it.

use std::sync::Arc;

use ::jack::{Client, ClientOptions, PortFlags};
use cpal::traits::HostTrait;
use tidal_sampler::INPUT_CHANNELS;

use super::callback::Callback;
use super::card::{Card, CardError, Layout, Listening, Playing, Wishes};
use super::cpal_card::CpalCard;
use super::host::Host;
use super::{Line, Service, alsa_routing, cpal_input};
use crate::device::{Device, Direction, OWN_NAME};

type JackDevice = <cpal::platform::JackHost as HostTrait>::Device;

/// The client that a JACK server gives to its card. PipeWire has none of this name.
const SYSTEM: &str = "system";

pub(super) fn own_server() -> Option<Box<dyn Service>> {
    reach(true)
}

/// PipeWire in JACK's place, or a server without a card.
pub(super) fn other_server() -> Option<Box<dyn Service>> {
    reach(false)
}

fn reach(with_system: bool) -> Option<Box<dyn Service>> {
    let name = format!("{OWN_NAME}_setup");
    let server = Server(Client::new(&name, ClientOptions::NO_START_SERVER).ok()?.0);
    let has_system = (server.inputs(PortFlags::empty()).iter()).any(|it| client_of(it) == SYSTEM);
    (has_system == with_system).then(|| Box::new(server) as _)
}

struct Server(Client);

impl Server {
    /// The ports that take sound.
    fn inputs(&self, flags: PortFlags) -> Vec<String> {
        (self.0).ports(None, Some("audio"), PortFlags::IS_INPUT | flags)
    }

    /// The ports that give sound.
    fn outputs(&self, flags: PortFlags) -> Vec<String> {
        (self.0).ports(None, Some("audio"), PortFlags::IS_OUTPUT | flags)
    }

    /// A second copy of the program must not connect the ports of the first.
    fn free_name(&self, direction: Direction) -> String {
        let is_free = |name: &String| self.0.port_by_name(&own_port(name, direction, 0)).is_none();
        let numbered = (2..1000).map(|number| format!("{OWN_NAME}-{number}"));
        let mut names = [OWN_NAME.to_owned()].into_iter().chain(numbered);
        names.find(is_free).unwrap_or_default()
    }
}

impl Service for Server {
    fn host(&self) -> Host {
        Host::Jack
    }

    fn devices(&mut self, direction: Direction) -> Result<Vec<Device>, CardError> {
        let ports = match direction {
            Direction::Out => self.inputs(PortFlags::empty()),
            Direction::In => self.outputs(PortFlags::empty()),
        };
        let mut devices: Vec<Device> = Vec::new();
        for port in ports {
            let id = client_of(&port).to_owned();
            if devices.iter().all(|device| device.id != id) {
                let name = format!("{id} on {}", Host::Jack);
                devices.push(Device { id, name });
            }
        }
        Ok(devices)
    }

    fn open(
        self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
    ) -> Result<Box<dyn Card>, CardError> {
        let targets = targets(
            id,
            &self.inputs(PortFlags::empty()),
            alsa_routing::jack_ports(),
            self.inputs(PortFlags::IS_PHYSICAL),
        );
        let name = self.free_name(Direction::Out);
        let device = JackDevice::default_output_device(&name, false, false)?;
        let mut card = CpalCard::new(Host::Jack, device.into(), wishes)?;
        let channels = 2 * u16::from(card.layout.pairs.max(1));
        card.layout.name = name_of(&targets);
        let links = links(channels.into(), targets.len());
        card.layout.connected = Some(links.len() as u16).filter(|&count| count < channels);
        let ports = |(own, target): (usize, usize)| {
            (
                own_port(&name, Direction::Out, own),
                targets[target].clone(),
            )
        };
        Ok(Box::new(JackCard {
            card,
            links: links.into_iter().map(ports).collect(),
            server: *self,
        }))
    }

    fn listen(
        self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
        line: &Arc<Line>,
    ) -> Result<Listening, CardError> {
        let (all, physical) = (
            self.outputs(PortFlags::empty()),
            self.outputs(PortFlags::IS_PHYSICAL),
        );
        let mut sources = targets(id, &all, Vec::new(), physical);
        sources.truncate(INPUT_CHANNELS);
        let (name, pairs) = (
            self.free_name(Direction::In),
            sources.len().div_ceil(2) as u8,
        );
        let device = JackDevice::default_input_device(&name, false, false)?;
        let wishes = Wishes {
            pairs,
            ..wishes.clone()
        };
        let mut listening = cpal_input::listen(Host::Jack, &device.into(), &wishes, line)?;
        listening.name = name_of(&sources);
        for (own, source) in links(INPUT_CHANNELS, sources.len()) {
            let _ = (self.0)
                .connect_ports_by_name(&sources[source], &own_port(&name, Direction::In, own));
        }
        Ok(listening)
    }
}

fn name_of(ports: &[String]) -> String {
    match ports.first() {
        Some(port) => format!("{} on {}", client_of(port), Host::Jack),
        None => Host::Jack.to_string(),
    }
}

struct JackCard {
    card: CpalCard,
    links: Vec<(String, String)>,
    server: Server,
}

impl Card for JackCard {
    fn layout(&self) -> &Layout {
        &self.card.layout
    }

    fn play(
        self: Box<Self>,
        buffer: Option<u32>,
        callback: Callback,
    ) -> Result<Box<dyn Playing>, CardError> {
        let playing = Box::new(self.card).play(buffer, callback)?;
        for (own, target) in &self.links {
            // A patch bay may have been quicker, or the user may have forbidden it.
            let _ = self.server.0.connect_ports_by_name(own, target);
        }
        Ok(playing)
    }
}

/// The name that cpal gives to a channel of the client `name`.
fn own_port(name: &str, direction: Direction, channel: usize) -> String {
    match direction {
        Direction::Out => format!("{name}_out:out_{channel}"),
        Direction::In => format!("{name}_in:in_{channel}"),
    }
}

fn client_of(port: &str) -> &str {
    port.split_once(':').map_or(port, |(client, _)| client)
}

/// The ports to play to, in order: those of the `wanted` client, or else where ALSA's default card is
/// `routed`, as the sound of other programs is, or else those of the first `physical` card.
fn targets(
    wanted: Option<&str>,
    inputs: &[String],
    mut routed: Vec<String>,
    physical: Vec<String>,
) -> Vec<String> {
    routed.retain(|port| wanted.is_none() && inputs.contains(port));
    let first = routed.first().or(physical.first());
    let client = wanted.or(first.map(|port| client_of(port)));
    let others = (inputs.iter()).filter(|it| Some(client_of(it)) == client && !routed.contains(it));
    routed.iter().chain(others).cloned().collect()
}

/// Each of our channels that is connected, with its target. A lone target gets both of the first pair.
fn links(channels: usize, targets: usize) -> Vec<(usize, usize)> {
    match targets {
        1 => vec![(0, 0), (1, 0)],
        _ => (0..channels.min(targets)).map(|it| (it, it)).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(wanted: Option<&str>, routed: &str) -> String {
        let ports = |text: &str| Vec::from_iter(text.split_whitespace().map(String::from));
        let inputs = ports("daw:a daw:b system:1 system:2 system:3 system:4 hdmi:1");
        let physical = ports("system:1 system:2 system:3 system:4 hdmi:1");
        targets(wanted, &inputs, ports(routed), physical).join(" ")
    }

    #[test]
    fn it_plays_to_the_named_client_or_where_alsa_is_routed_or_to_the_first_card() {
        assert_eq!(chosen(None, ""), "system:1 system:2 system:3 system:4");
        assert_eq!(chosen(None, "gone:1"), chosen(None, ""));
        assert_eq!(chosen(None, "daw:b daw:a"), "daw:b daw:a");
        let second_pair = chosen(None, "system:3 system:4");
        assert_eq!(second_pair, "system:3 system:4 system:1 system:2");
        assert_eq!(chosen(Some("hdmi"), "daw:a"), "hdmi:1");
    }

    #[test]
    fn channels_without_a_target_stay_unconnected() {
        assert_eq!(links(8, 2), [(0, 0), (1, 1)]);
        assert_eq!(links(2, 8), [(0, 0), (1, 1)]);
        assert_eq!(links(2, 1), [(0, 0), (1, 0)]);
        assert_eq!(links(2, 0), []);
    }
}
