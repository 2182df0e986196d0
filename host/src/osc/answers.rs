//! What a front end may ask of SuperDirt, and our answers in its place.

use std::io;
use std::net::{SocketAddr, UdpSocket};

use rosc::{OscMessage, OscType};
use tidal_action::Schedule;
use tidal_sampler::Synth;

use super::message;

/// As many as SuperDirt offers.
const BUSSES: i32 = 128;
/// The controls that any synth has.
const COMMON_CONTROLS: &str = "sustain freq pan";

#[derive(Debug)]
pub(crate) enum Question {
    Handshake,
    Hello,
    /// Which controls it has.
    SynthInfo(Synth),
}

impl Question {
    pub(super) fn answer(&self, socket: &UdpSocket, asker: SocketAddr) -> io::Result<usize> {
        let (address, args) = match self {
            Self::Handshake => ("/dirt/handshake/reply", handshake(socket.local_addr()?)),
            Self::Hello => ("/dirt/hello/reply", Vec::new()),
            Self::SynthInfo(synth) => {
                let mut words = vec![synth.name().to_owned(), COMMON_CONTROLS.to_owned()];
                words.extend(synth.controls());
                ("/dirt/synth-info/reply", vec![words.join(" ").into()])
            }
        };
        let addr = address.into();
        let packet = message::packet(OscMessage { addr, args }, Schedule::Live, 0.0);
        socket.send_to(&packet, asker)
    }
}

/// This port is its own sound server.
fn handshake(own: SocketAddr) -> Vec<OscType> {
    let about: [OscType; 5] = [
        "&serverHostname".into(),
        own.ip().to_string().into(),
        "&serverPort".into(),
        i32::from(own.port()).into(),
        "&controlBusIndices".into(),
    ];
    about
        .into_iter()
        .chain((0..BUSSES).map(OscType::Int))
        .collect()
}
