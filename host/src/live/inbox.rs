//! What other programs ask for. Runs on the control thread, and never waits.

use std::collections::HashSet;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};

use tidal_action::{Action, StreamId};
use tidal_pattern::{ArcStr, Pattern};
use tidal_transport::{BusChange, Cue, Notice, Transport};

use super::chores::Chores;
use super::settings::{Listen, PlaySettings};
use crate::midi::{MixerControl, Move, SetInput};
use crate::monitor::Monitor;
use crate::osc::{self, Client, Incoming, Listener, MAX_WAITING, Role};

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
    messages: Receiver<(Client, Incoming)>,
    sender: Sender<(Client, Incoming)>,
    notices: Sender<Notice>,
    /// Where `/ctrl` should be taken, and where it is.
    wanted: Option<SocketAddr>,
    opened: Option<SocketAddr>,
    /// Only the thread of the chores takes this lock.
    controls: Arc<Mutex<Option<Listener>>>,
    chores: Chores,
    follows_piece: bool,
    allow_remote: bool,
    _sounds: Vec<Listener>,
    inputs: HashSet<ArcStr>,
    midi_map: Vec<(String, MixerControl)>,
    monitor: Monitor,
}

impl Inbox {
    pub(super) fn new(
        settings: &PlaySettings,
        chores: Chores,
        monitor: Monitor,
        notices: Sender<Notice>,
    ) -> std::io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        let serve = |&address| {
            Listener::start(
                address,
                Role::Sounds,
                monitor.clone(),
                sender.clone(),
                notices.clone(),
            )
        };
        Ok(Self {
            _sounds: settings.serve.iter().map(serve).collect::<Result<_, _>>()?,
            wanted: match settings.listen {
                Listen::AsThePieceSays => Some((Ipv4Addr::LOCALHOST, osc::USUAL_PORT).into()),
                Listen::At(address) => Some(address),
                Listen::Off => None,
            },
            opened: None,
            controls: Arc::default(),
            chores,
            follows_piece: settings.listen == Listen::AsThePieceSays,
            allow_remote: settings.allow_remote,
            inputs: HashSet::new(),
            midi_map: settings.midi_map.clone(),
            monitor,
            messages,
            sender,
            notices,
        })
    }

    /// A way for MIDI's threads to set control inputs, and work the mixer. What finds the inbox full is lost. MIDI has only
    /// so many names, and they do not count towards the network's.
    pub(super) fn input_setter(&self) -> SetInput {
        let (sender, client) = (self.sender.clone(), Client::new("midi"));
        let map = self.midi_map.clone();
        Arc::new(move |name, value| {
            let mapped = map.iter().filter(|(input, _)| *input == *name);
            let moves = mapped.filter_map(|(_, control)| control.moved(&name, value.as_f64()?));
            let set = Action::SetInput(name.clone(), Pattern::pure(value.clone()));
            for moved in moves.chain([Move::Act(set)]) {
                let incoming = match moved {
                    Move::Act(action) => Incoming::Act(Box::new(action)),
                    Move::Toggle(control) => Incoming::Toggle(control),
                };
                if client.waiting() < MAX_WAITING {
                    let _ = sender.send((client.clone(), incoming));
                }
            }
        })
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
    pub(super) fn deliver(&mut self, transport: &mut Transport, present: Present) {
        self.open_port();
        for _ in 0..MAX_WAITING {
            let Ok((client, message)) = self.messages.try_recv() else {
                break;
            };
            self.carry_out(&client, message, transport, present);
        }
    }

    fn open_port(&mut self) {
        let wanted = self.wanted;
        if std::mem::replace(&mut self.opened, wanted) == wanted {
            return;
        }
        let (controls, monitor, sender, notices) = (
            self.controls.clone(),
            self.monitor.clone(),
            self.sender.clone(),
            self.notices.clone(),
        );
        self.chores.add(move || {
            let listener = wanted.and_then(|address| {
                Listener::start(address, Role::Controls, monitor, sender, notices.clone())
                    .map_err(|error| notices.send(Notice::CannotListen { address, error }))
                    .ok()
            });
            *controls.lock().unwrap_or_else(PoisonError::into_inner) = listener;
        });
    }

    fn carry_out(
        &mut self,
        client: &Client,
        message: Incoming,
        transport: &mut Transport,
        present: Present,
    ) {
        match message {
            // Or else the changes that are being held would undo it.
            Incoming::Act(action) if matches!(*action, Action::Hush | Action::Panic) => {
                transport.launch(vec![*action], None)
            }
            Incoming::Act(action) => {
                if let Action::Mute(stream, _) | Action::Solo(stream, _) = &*action
                    && !transport.knows(stream)
                {
                    return;
                }
                transport.apply([*action]);
            }
            Incoming::Toggle(control) => {
                let mut lanes = transport.snapshot(present.earliest).lanes.into_iter();
                transport.apply(lanes.find_map(|lane| match &control {
                    MixerControl::Mute(stream) if *stream == lane.stream => {
                        Some(Action::Mute(lane.stream, !lane.mute))
                    }
                    MixerControl::Solo(stream) if *stream == lane.stream => {
                        Some(Action::Solo(lane.stream, !lane.solo))
                    }
                    _ => None,
                }));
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
                transport.play(Cue::served(
                    client.stream(),
                    *controls,
                    present.seconds_of(due),
                ));
            }
            Incoming::SetBus(bus, value, due) => transport.set_bus(
                client.stream(),
                BusChange {
                    bus,
                    value,
                    seconds: present.seconds_of(due),
                },
            ),
            // The listener has answered it.
            Incoming::Question(_) => {}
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

#[cfg(test)]
mod tests {
    use tidal_lang::{Options, Piece, Source};

    use super::*;

    #[test]
    fn controllers_and_pads_work_the_mixer() {
        let one = || StreamId::new("1");
        let midi_map = [
            ("cc7", MixerControl::Volume),
            ("ch2.cc1", MixerControl::Fader(one())),
            ("key36", MixerControl::Mute(one())),
            ("cc32", MixerControl::Solo(one())),
            ("key38", MixerControl::Panic),
        ];
        let settings = PlaySettings {
            listen: Listen::Off,
            midi_map: midi_map
                .map(|(name, control)| (name.to_owned(), control))
                .into(),
            ..PlaySettings::default()
        };
        let (chores, notices) = (Chores::start().unwrap(), mpsc::channel().0);
        let mut inbox = Inbox::new(&settings, chores, Monitor::default(), notices).unwrap();
        let (mut transport, set) = (Transport::default(), inbox.input_setter());
        transport.apply(
            Piece::load(Source::new("a", "d1 $ s \"bd\""), Options::default())
                .1
                .actions,
        );
        for (input, value, expected) in [
            ("cc7", 0.5, "0.25 [(1.0, false, false)]"),
            ("ch0.cc1", 0.0, "0.25 [(1.0, false, false)]"),
            ("ch2.cc1", 0.0, "0.25 [(0.0, false, false)]"),
            ("key36", 0.1, "0.25 [(0.0, true, false)]"),
            ("key36", 0.0, "0.25 [(0.0, true, false)]"),
            ("key36", 1.0, "0.25 [(0.0, false, false)]"),
            ("cc32", 1.0, "0.25 [(0.0, false, true)]"),
            ("cc32", 0.0, "0.25 [(0.0, false, false)]"),
            ("key38", 0.0, "0.25 [(0.0, false, false)]"),
            ("key38", 0.7, "0.25 []"),
        ] {
            set(input.into(), value.into());
            inbox.deliver(
                &mut transport,
                Present {
                    unix_zero: 0.0,
                    earliest: 0.0,
                },
            );
            let now = transport.snapshot(0.0);
            let lanes = Vec::from_iter(now.lanes.iter().map(|it| (it.fader, it.mute, it.solo)));
            assert_eq!(
                format!("{} {lanes:?}", now.volume),
                expected,
                "{input} {value}"
            );
        }
    }
}
