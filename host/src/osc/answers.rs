//! What another program may ask of us, or of SuperDirt, and our answers.

use std::io;
use std::net::{SocketAddr, UdpSocket};

use rosc::{OscMessage, OscType};
use tidal_action::Schedule;
use tidal_sampler::Synth;
use tidal_transport::Snapshot;

use super::message;
use crate::monitor::Monitor;

/// As many as SuperDirt offers.
const BUSSES: i32 = 128;
/// The controls that any synth has.
const COMMON_CONTROLS: &str = "sustain freq pan";
/// These keep a status within one packet.
const MAX_STREAMS: usize = 64;
const MAX_TEXT_BYTES: usize = 256;

#[derive(Debug)]
pub(crate) enum Question {
    Handshake,
    Hello,
    /// Which controls it has.
    SynthInfo(Synth),
    /// What the stage view shows.
    Status,
}

impl Question {
    pub(super) fn answer(
        &self,
        monitor: &Monitor,
        socket: &UdpSocket,
        asker: SocketAddr,
    ) -> io::Result<usize> {
        let (address, args) = match self {
            Self::Handshake => ("/dirt/handshake/reply", handshake(socket.local_addr()?)),
            Self::Status => ("/status/reply", status(&monitor.snapshot())),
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

/// Names and values in turn, as in `/dirt/play`.
fn status(snapshot: &Snapshot) -> Vec<OscType> {
    let short = |text: &str| text[..text.floor_char_boundary(MAX_TEXT_BYTES)].replace('\0', "");
    let numbers = [
        ("cycle", snapshot.cycle),
        ("cps", snapshot.cps),
        ("bpm", snapshot.bpm()),
        ("volume", snapshot.volume),
        ("level", snapshot.mix_level.into()),
        ("limiting", snapshot.limiting.into()),
        ("input", snapshot.input_level.unwrap_or(0.0).into()),
    ];
    let mut args = Vec::from_iter(
        numbers
            .into_iter()
            .flat_map(|(name, value)| [name.into(), (value as f32).into()]),
    );
    args.extend([
        "all".into(),
        short(snapshot.all.as_ref().map_or("", |all| all.text())).into(),
    ]);
    for lane in snapshot.lanes.iter().take(MAX_STREAMS) {
        let name = |what: &str| short(&format!("{what}:{}", lane.stream)).into();
        args.extend([name("fader"), (lane.fader as f32).into()]);
        args.extend([name("mute"), i32::from(lane.mute).into()]);
        args.extend([name("solo"), i32::from(lane.solo).into()]);
    }
    args
}
