//! What other programs ask for. Runs on the control thread, and never waits.

use std::collections::HashSet;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

use tidal_lang::{Action, StreamId};
use tidal_pattern::{ArcStr, Pattern};

use super::{Listen, PlaySettings};
use crate::midi::SetInput;
use crate::notice::Notice;
use crate::osc::{self, Listener, Order, Role};
use crate::scheduler::{BusChange, Cue, Scheduler};

/// The most orders that wait, and so the most that one tick carries out.
const CAPACITY: usize = 4096;
/// The most control inputs that can be named from outside. Every query sees them all.
const MAX_INPUTS: usize = 1024;
/// As in SuperDirt, a time that is more than this many seconds off is taken for a wrong clock, and
/// the sound gets [`WRONG_CLOCK_DELAY`] seconds.
const MAX_WAIT: f64 = 42.0;
const WRONG_CLOCK_DELAY: f64 = 0.2;

/// What the control thread has to do for an order.
pub(super) enum Errand {
    Act(Vec<Action>),
    Play(Box<Cue>),
    SetBus(BusChange),
}

/// How the music's seconds stand to Unix time.
#[derive(Clone, Copy)]
pub(super) struct Present {
    /// The Unix time at which the music's first second is heard.
    pub(super) unix_zero: f64,
    /// The earliest second of the music at which a new sound is in time.
    pub(super) earliest: f64,
}

pub(super) struct Inbox {
    orders: Receiver<Order>,
    sender: SyncSender<Order>,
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
        let (sender, orders) = mpsc::sync_channel(CAPACITY);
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
            orders,
            sender,
            notices,
        })
    }

    /// A way for other threads to set control inputs. What finds the inbox full is lost.
    pub(super) fn input_setter(&self) -> SetInput {
        let sender = self.sender.clone();
        Arc::new(move |name, value| drop(sender.try_send(Order::Input(name, value))))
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

    /// What there is to do for the orders that wait.
    pub(super) fn errands(&mut self, scheduler: &Scheduler, present: Present) -> Vec<Errand> {
        self.open_port();
        let orders: Vec<Order> = self.orders.try_iter().take(CAPACITY).collect();
        let errand = |order| self.errand(order, scheduler, present);
        orders.into_iter().filter_map(errand).collect()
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

    fn errand(&mut self, order: Order, scheduler: &Scheduler, present: Present) -> Option<Errand> {
        let seconds = |due: Option<f64>| match due.map(|unix| unix - present.unix_zero) {
            Some(seconds) if (seconds - present.earliest).abs() <= MAX_WAIT => seconds,
            Some(_) => present.earliest + WRONG_CLOCK_DELAY,
            None => present.earliest,
        };
        Some(match order {
            Order::Act(action) => match &*action {
                Action::Mute(stream, _) | Action::Solo(stream, _) if !scheduler.knows(stream) => {
                    return None;
                }
                _ => Errand::Act(vec![*action]),
            },
            Order::Input(name, value) => {
                if self.inputs.len() < MAX_INPUTS
                    && self.inputs.insert(name.clone())
                    && self.inputs.len() == MAX_INPUTS
                {
                    let refusal = format!("any new input after the first {MAX_INPUTS}");
                    let _ = self.notices.send(Notice::Refused(refusal));
                }
                self.inputs.get(&name)?;
                Errand::Act(vec![Action::SetInput(name, Pattern::pure(value))])
            }
            Order::MuteAll => {
                let mute = |(stream, _): (&StreamId, _)| Action::Mute(stream.clone(), true);
                Errand::Act(scheduler.playing().map(mute).collect())
            }
            Order::Play(controls, due) => {
                Errand::Play(Box::new(Cue::served(*controls, seconds(due))))
            }
            Order::SetBus(bus, value, due) => Errand::SetBus(BusChange {
                bus,
                value,
                seconds: seconds(due),
            }),
            Order::Handshake => return None,
        })
    }
}
