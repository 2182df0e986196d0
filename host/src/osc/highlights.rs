//! Tells an editor which steps of the text are sounding.
//!
//! It asks the patterns again on a thread of its own, so the scheduler never pays for places.

use std::net::{SocketAddr, UdpSocket};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use rosc::{OscMessage, OscType};
use tidal_action::{MessageShape, Schedule};
use tidal_pattern::{Arc, Time};
use tidal_transport::{Notice, QUERY_STACK_BYTES, Snapshot};

use super::message;
use super::peer::Peer;
use crate::monitor::Monitor;
use crate::wall;

/// An editor clears a mark that is not renewed within 1/30 s.
const INTERVAL: Duration = Duration::from_millis(20);
/// The most messages in one such interval.
const MAX_MESSAGES: usize = 1024;
/// The arcs that are asked for are multiples of one part in this many of a cycle.
const GRAIN: i64 = 1 << 16;

/// Sends highlights until it is dropped.
pub(super) struct Highlights {
    _alive: Sender<()>,
}

impl Highlights {
    /// Gives none for a target that has no shape for them.
    pub(super) fn start(peer: &Peer, monitor: Monitor) -> Result<Option<Self>, Notice> {
        let Some(path) = peer.target.shapes.iter().find_map(|shape| match shape {
            MessageShape::Context { path } => Some(path.replace('\0', "")),
            _ => None,
        }) else {
            return Ok(None);
        };
        let (alive, ended) = mpsc::channel();
        let started = peer.socket.try_clone().and_then(|socket| {
            let editor = Editor {
                socket,
                address: peer.address,
                schedule: peer.target.schedule,
                path,
            };
            (thread::Builder::new().name("highlights".into()))
                .stack_size(QUERY_STACK_BYTES)
                .spawn(move || editor.follow(&monitor, &ended))
        });
        let target = peer.target.name.clone();
        started.map_err(|error| Notice::CannotSend { target, error })?;
        Ok(Some(Self { _alive: alive }))
    }
}

struct Editor {
    socket: UdpSocket,
    address: SocketAddr,
    schedule: Schedule,
    path: String,
}

impl Editor {
    fn follow(&self, monitor: &Monitor, ended: &Receiver<()>) {
        while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            let (snapshot, unix) = (monitor.snapshot(), wall::now() + wall::unix_offset());
            for args in sounding(&snapshot).take(MAX_MESSAGES) {
                let addr = self.path.clone();
                let packet = message::packet(OscMessage { addr, args }, self.schedule, unix);
                // An editor that is not listening misses nothing that matters.
                let _ = self.socket.send_to(&packet, self.address);
            }
        }
    }
}

/// The arguments of a message for each place of each event of the coming interval.
fn sounding(snapshot: &Snapshot) -> impl Iterator<Item = Vec<OscType>> {
    let grain = |cycle: f64| Time::new((cycle * GRAIN as f64) as i64, GRAIN);
    let length = 1.25 * INTERVAL.as_secs_f64() * snapshot.cps;
    let arc = Arc::new(grain(snapshot.cycle), grain(snapshot.cycle + length));
    let lanes = (snapshot.lanes.iter()).filter(|lane| lane.audible && snapshot.cycle >= 0.0);
    lanes.flat_map(move |lane| {
        let events = snapshot.events(lane, &arc).into_iter();
        events.flat_map(move |event| {
            let whole = event.whole_or_part();
            let microseconds = 1e6 * whole.duration().to_f64() / snapshot.cps;
            let about: [OscType; 3] = [
                lane.stream.as_str().replace('\0', "").into(),
                (microseconds as f32).into(),
                (whole.start.to_f64() as f32).into(),
            ];
            event.context.places().into_iter().map(move |place| {
                let corners = place.as_flattened().iter().copied().map(OscType::Int);
                about.iter().cloned().chain(corners).collect()
            })
        })
    })
}
