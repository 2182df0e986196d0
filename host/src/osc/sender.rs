//! The thread that sends events to OSC targets.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem};

use rosc::OscMessage;
use tidal_action::{Schedule, Setup, Target};
use tidal_pattern::ArcStr;
use tidal_transport::{BusChange, Cue, Notice};

use super::highlights::Highlights;
use super::message;
use super::peer::Peer;
use crate::monitor::Monitor;
use crate::wall;

/// The most events that wait to be sent, and apart from those the most that are held until due.
const MAX_WAITING: usize = 65_536;
/// The most targets that are open at once.
const MAX_PEERS: usize = 64;
/// Seconds between looks for answers to handshakes.
const POLL: f64 = 0.02;
/// Seconds for which a new target's answer is waited for, since its busses are known only from that:
/// before the music starts, and while it plays.
const FIRST_PATIENCE: f64 = 0.3;
const LATER_PATIENCE: f64 = 0.03;
/// Seconds for which messages that are held until due may still be sent at the end.
const CLOSING_TIME: f64 = 0.5;

enum Job {
    Connect(Setup),
    /// With the wall time of the music's start.
    Cue(Box<Cue>, f64),
    Bus(BusChange, f64),
}

/// Hands work to the thread. Only starting it and dropping it wait, briefly.
pub(crate) struct Sender {
    jobs: Option<mpsc::Sender<Job>>,
    backlog: Arc<AtomicUsize>,
    lost: u64,
    thread: Option<JoinHandle<()>>,
}

impl Sender {
    /// Every stream without a route also goes to `own`, which the user named and so may be anywhere.
    /// The targets of setups may be only if `remote`.
    pub(crate) fn start(
        own: Option<Target>,
        remote: bool,
        monitor: Monitor,
        notices: mpsc::Sender<Notice>,
    ) -> io::Result<Self> {
        let (jobs, taken) = mpsc::channel();
        let backlog = Arc::new(AtomicUsize::new(0));
        let mut dispatcher = Dispatcher {
            peers: BTreeMap::new(),
            serial: 0,
            held: BinaryHeap::new(),
            has_main_setup: false,
            remote,
            unix_offset: wall::unix_offset(),
            backlog: backlog.clone(),
            monitor,
            notices,
        };
        let (greeting, greeted) = mpsc::channel::<()>();
        let thread = thread::Builder::new().name("osc".into()).spawn(move || {
            own.into_iter()
                .for_each(|own| dispatcher.open(own, Owner::User));
            dispatcher.await_answers(0, FIRST_PATIENCE);
            drop(greeting);
            dispatcher.run(&taken);
        })?;
        let _ = greeted.recv_timeout(Duration::from_secs_f64(2.0 * FIRST_PATIENCE));
        Ok(Self {
            jobs: Some(jobs),
            backlog,
            lost: 0,
            thread: Some(thread),
        })
    }

    pub(crate) fn connect(&self, setup: Setup) {
        self.hand_over(Job::Connect(setup));
    }

    /// `zero` is the wall time at which the music's first second is heard.
    pub(crate) fn send(&mut self, cue: &Cue, zero: f64) {
        if self.has_room() {
            self.hand_over(Job::Cue(Box::new(cue.clone()), zero));
        }
    }

    pub(crate) fn set_bus(&mut self, change: BusChange, zero: f64) {
        if self.has_room() {
            self.hand_over(Job::Bus(change, zero));
        }
    }

    /// How many events have found no room since this was last called.
    pub(crate) fn take_lost(&mut self) -> u64 {
        mem::take(&mut self.lost)
    }

    fn has_room(&mut self) -> bool {
        let has_room = self.backlog.load(Relaxed) < MAX_WAITING;
        self.lost += u64::from(!has_room);
        has_room
    }

    fn hand_over(&self, job: Job) {
        self.backlog.fetch_add(1, Relaxed);
        let _ = self.jobs.as_ref().map(|jobs| jobs.send(job));
    }
}

impl Drop for Sender {
    /// The thread may be looking up a name, which takes any time, so it is not joined.
    fn drop(&mut self) {
        self.jobs = None;
        let deadline = wall::now() + 2.0 * CLOSING_TIME;
        let thread = self.thread.take();
        while thread.as_ref().is_some_and(|thread| !thread.is_finished()) && wall::now() < deadline
        {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

#[derive(Clone, PartialEq)]
enum Owner {
    User,
    /// The setup with this route.
    Setup(Option<ArcStr>),
}

struct Opened {
    peer: Peer,
    owner: Owner,
    _highlights: Option<Highlights>,
}

/// A packet that waits until it is due. Those of one microsecond keep their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Held {
    microseconds: i64,
    serial: u64,
    peer: u64,
    port: u16,
    packet: Vec<u8>,
}

struct Dispatcher {
    peers: BTreeMap<u64, Opened>,
    /// Numbers peers and held packets.
    serial: u64,
    held: BinaryHeap<Reverse<Held>>,
    has_main_setup: bool,
    remote: bool,
    unix_offset: f64,
    backlog: Arc<AtomicUsize>,
    monitor: Monitor,
    notices: mpsc::Sender<Notice>,
}

impl Dispatcher {
    fn run(mut self, jobs: &Receiver<Job>) {
        let mut poll_at = 0.0;
        loop {
            let now = wall::now();
            if now >= poll_at {
                poll_at = now + POLL;
                self.poll(now);
            }
            let wake_at = self.send_due(now).map_or(poll_at, |due| due.min(poll_at));
            match wall::receive(jobs, Duration::from_secs_f64(wake_at - now)) {
                Ok(job) => self.work(job),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        let end = wall::now() + CLOSING_TIME;
        while self.send_due(wall::now()).is_some_and(|due| due < end) {
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn poll(&mut self, now: f64) {
        self.unix_offset = wall::unix_offset();
        for Opened { peer, .. } in self.peers.values_mut() {
            let _ = (peer.shake_hands(now)).map(|notice| self.notices.send(notice));
        }
    }

    /// Waits until the peers with a number above `after` have answered, but no longer than `patience`.
    fn await_answers(&mut self, after: u64, patience: f64) {
        let end = wall::now() + patience;
        while (self.peers.range(after + 1..)).any(|(_, it)| it.peer.is_unanswered())
            && wall::now() < end
        {
            self.poll(wall::now());
            self.send_due(wall::now());
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn work(&mut self, job: Job) {
        self.backlog.fetch_sub(1, Relaxed);
        let mut messages_due = Vec::new();
        match job {
            Job::Connect(setup) => self.connect(setup),
            Job::Cue(cue, zero) => {
                for (&id, Opened { peer, owner, .. }) in &self.peers {
                    if self.takes(owner, cue.stream.route()) {
                        let fields = message::fields(&cue, &peer.busses);
                        let shapes = peer.target.shapes.iter();
                        let messages = shapes.filter_map(|shape| message::shaped(shape, &fields));
                        let (port, due) = (peer.address.port(), zero + cue.seconds);
                        messages_due.extend(messages.map(|message| (id, port, message, due)));
                    }
                }
            }
            Job::Bus(change, zero) => {
                messages_due.extend(self.peers.iter().filter_map(|(&id, Opened { peer, .. })| {
                    let message = peer.bus_message(change.bus, change.value);
                    Some((id, peer.bus_port?, message, zero + change.seconds))
                }));
            }
        }
        for (peer, port, message, due) in messages_due {
            self.post(peer, port, message, due);
        }
    }

    /// Where no setup is the main one, streams that have no route go to them all.
    fn takes(&self, owner: &Owner, route: Option<&ArcStr>) -> bool {
        match owner {
            Owner::User => route.is_none(),
            Owner::Setup(own) => own.as_ref() == route || route.is_none() && !self.has_main_setup,
        }
    }

    /// A target that the new setup keeps stays open, with its handshake.
    fn connect(&mut self, setup: Setup) {
        self.has_main_setup |= setup.route.is_none();
        let (owner, mut targets) = (Owner::Setup(setup.route), setup.targets);
        self.peers.retain(|_, opened| {
            let kept = targets.iter().position(|new| *new == opened.peer.target);
            opened.owner != owner || kept.map(|place| targets.remove(place)).is_some()
        });
        let earlier = self.serial;
        for target in targets {
            self.open(target, owner.clone());
        }
        self.await_answers(earlier, LATER_PATIENCE);
    }

    fn open(&mut self, target: Target, owner: Owner) {
        let peer = match self.peers.len() < MAX_PEERS {
            true => Peer::open(target, self.remote || owner == Owner::User),
            false => Err(Notice::CannotSend {
                target: target.name,
                error: io::Error::other(format!("{MAX_PEERS} targets are open already")),
            }),
        };
        let opened = peer.and_then(|peer| {
            let _highlights = Highlights::start(&peer, self.monitor.clone())?;
            Ok(Opened {
                peer,
                owner,
                _highlights,
            })
        });
        self.serial += 1;
        match opened {
            Ok(opened) => drop(self.peers.insert(self.serial, opened)),
            Err(notice) => drop(self.notices.send(notice)),
        }
    }

    fn post(&mut self, peer: u64, port: u16, message: OscMessage, due: f64) {
        let target = &self.peers[&peer].peer.target;
        let due = due - target.latency;
        let packet = message::packet(message, target.schedule, due + self.unix_offset);
        if target.schedule != Schedule::Live || self.held.len() >= MAX_WAITING {
            return self.send(peer, port, &packet);
        }
        self.serial += 1;
        self.held.push(Reverse(Held {
            microseconds: (due * 1e6) as i64,
            serial: self.serial,
            peer,
            port,
            packet,
        }));
    }

    /// Gives the wall time at which the next packet is due.
    fn send_due(&mut self, now: f64) -> Option<f64> {
        loop {
            let due = self.held.peek()?.0.microseconds as f64 / 1e6;
            if due > now {
                return Some(due);
            }
            let Reverse(held) = self.held.pop()?;
            self.send(held.peer, held.port, &held.packet);
        }
    }

    fn send(&mut self, peer: u64, port: u16, packet: &[u8]) {
        let opened = self.peers.get_mut(&peer);
        if let Some(notice) = opened.and_then(|opened| opened.peer.send(packet, port)) {
            let _ = self.notices.send(notice);
        }
    }
}
