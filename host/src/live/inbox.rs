//! What other programs ask for. Runs on the control thread, and never waits.

use std::collections::HashSet;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

use tidal_action::{Action, StreamId};
use tidal_pattern::{ArcStr, Pattern};
use tidal_transport::{BusChange, Cue, Destinations, Notice, Transport};

use super::settings::{Listen, PlaySettings};
use crate::midi::SetInput;
use crate::osc::{self, Incoming, Listener, Role};

/// The most messages that wait, and so the most that one tick carries out.
const CAPACITY: usize = 4096;
/// The most control inputs that can be named from outside. Every query sees them all.
const MAX_INPUTS: usize = 1024;
/// As in SuperDirt, a time that is more than this many seconds off is taken for a wrong clock, and
/// the sound gets [`WRONG_CLOCK_DELAY`] seconds.
const MAX_WAIT: f64 = 42.0;
const WRONG_CLOCK_DELAY: f64 = 0.2;

/// How the music's seconds stand to Unix time.
#[derive(Clone, Copy)]
pub(super) struct Present {
    /// The Unix time at which the music's first second is heard.
    pub(super) unix_zero: f64,
    /// The earliest second of the music at which a new sound is in time.
    pub(super) earliest: f64,
}

impl Present {
    /// The second of the music for something that is due at this Unix time, or else at once.
    fn seconds_of(self, due: Option<f64>) -> f64 {
        match due.map(|unix| unix - self.unix_zero) {
            Some(seconds) if (seconds - self.earliest).abs() <= MAX_WAIT => seconds,
            Some(_) => self.earliest + WRONG_CLOCK_DELAY,
            None => self.earliest,
        }
    }
}

pub(super) struct Inbox {
    messages: Receiver<Incoming>,
    sender: SyncSender<Incoming>,
    notices: Sender<Notice>,
    /// Where `/ctrl` should be taken, and where it is.
    wanted: Option<SocketAddr>,
    controls: Option<Listener>,
    follows_piece: bool,
    allow_remote: bool,
    _sounds: Vec<Listener>,
    inputs: HashSet<ArcStr>,
}

impl Inbox {
    pub(super) fn new(settings: &PlaySettings, notices: Sender<Notice>) -> std::io::Result<Self> {
        let (sender, messages) = mpsc::sync_channel(CAPACITY);
        let serve =
            |&address| Listener::start(address, Role::Sounds, sender.clone(), notices.clone());
        Ok(Self {
            _sounds: settings.serve.iter().map(serve).collect::<Result<_, _>>()?,
            wanted: match settings.listen {
                Listen::AsThePieceSays => Some((Ipv4Addr::LOCALHOST, osc::USUAL_PORT).into()),
                Listen::At(address) => Some(address),
                Listen::Off => None,
            },
            controls: None,
            follows_piece: settings.listen == Listen::AsThePieceSays,
            allow_remote: settings.allow_remote,
            inputs: HashSet::new(),
            messages,
            sender,
            notices,
        })
    }

    /// A way for other threads to set control inputs. What finds the inbox full is lost.
    pub(super) fn input_setter(&self) -> SetInput {
        let sender = self.sender.clone();
        Arc::new(move |name, value| drop(sender.try_send(Incoming::Input(name, value))))
    }

    /// Takes up the address that a boot file gives for `/ctrl`, unless the user has given one.
    pub(super) fn suggest(&mut self, listen: Option<&(String, u16)>) {
        if !self.follows_piece {
            return;
        }
        self.wanted = listen.map(|(host, port)| {
            let ip = host.parse::<IpAddr>().ok();
            let allowed = ip.filter(|ip| self.allow_remote || ip.is_loopback());
            if allowed.is_none() && host != "localhost" {
                let _ = self.notices.send(Notice::RemoteListen(host.clone()));
            }
            SocketAddr::new(allowed.unwrap_or(Ipv4Addr::LOCALHOST.into()), *port)
        });
    }

    /// Does what the messages that wait ask for.
    pub(super) fn deliver(
        &mut self,
        transport: &mut Transport,
        others: &mut impl Destinations,
        present: Present,
    ) {
        self.open_port();
        for _ in 0..CAPACITY {
            let Ok(message) = self.messages.try_recv() else {
                break;
            };
            self.carry_out(message, transport, others, present);
        }
    }

    fn open_port(&mut self) {
        if self.wanted == self.controls.as_ref().map(|port| port.address) {
            return;
        }
        self.controls = self.wanted.and_then(|address| {
            Listener::start(
                address,
                Role::Controls,
                self.sender.clone(),
                self.notices.clone(),
            )
            .map_err(|error| self.notices.send(Notice::CannotListen { address, error }))
            .ok()
        });
        self.wanted = self.controls.as_ref().map(|port| port.address);
    }

    fn carry_out(
        &mut self,
        message: Incoming,
        transport: &mut Transport,
        others: &mut impl Destinations,
        present: Present,
    ) {
        match message {
            Incoming::Act(action) => {
                if let Action::Mute(stream, _) | Action::Solo(stream, _) = &*action
                    && !transport.knows(stream)
                {
                    return;
                }
                transport.apply([*action]);
            }
            Incoming::Input(name, value) => {
                if self.admits_input(&name) {
                    transport.apply([Action::SetInput(name, Pattern::pure(value))]);
                }
            }
            Incoming::MuteAll => {
                let mute = |(stream, _): (&StreamId, _)| Action::Mute(stream.clone(), true);
                let mut actions: Vec<Action> = transport.scheduler().playing().map(mute).collect();
                actions.push(Action::EndNotes);
                transport.apply(actions);
            }
            Incoming::Play(controls, due) => {
                transport.play(&Cue::served(*controls, present.seconds_of(due)), others);
            }
            Incoming::SetBus(bus, value, due) => transport.set_bus(BusChange {
                bus,
                value,
                seconds: present.seconds_of(due),
            }),
            // The listener has answered it.
            Incoming::Handshake => {}
        }
    }

    fn admits_input(&mut self, name: &ArcStr) -> bool {
        if self.inputs.len() < MAX_INPUTS
            && self.inputs.insert(name.clone())
            && self.inputs.len() == MAX_INPUTS
        {
            let refusal = format!("any new input after the first {MAX_INPUTS}");
            let _ = self.notices.send(Notice::Refused(refusal));
        }
        self.inputs.contains(name)
    }
}
