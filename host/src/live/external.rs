//! The other programs that the music is shared with: MIDI ports, OSC targets and Link.
//!
//! This runs on the control thread, and none of its methods waits.

use std::sync::mpsc::{Receiver, Sender};
use std::{io, mem};

use tidal_action::{MessageShape, Setup, StreamId, Target};
use tidal_transport::{
    BusChange, Cue, Destinations, Fact, InFlight, Notice, Request, Shortage, Transport,
};

use super::bar::Bar;
use super::chores::Chores;
use super::inbox::Inbox;
use super::link::Link;
use super::midi_clock::MidiClock;
use super::settings::PlaySettings;
use crate::midi::{Midi, System};
use crate::monitor::Monitor;
use crate::{osc, wall};

/// The most events that have been handed over for OSC targets and are not yet due.
const MAX_EVENTS_SENT: usize = 32_768;

pub(super) struct External {
    /// The wall time at which the music's first second is heard.
    zero: f64,
    osc: osc::Sender,
    /// Whether any target has been named that takes events. Until then, no cue is copied.
    has_targets: bool,
    /// Whether SuperDirt plays in place of the engine.
    has_superdirt: bool,
    /// Taking it away ends every note.
    pub(super) midi: Option<Midi>,
    midi_clock: MidiClock,
    /// Whether the transport has been told that this clock has stopped.
    is_stopped: bool,
    link: Option<Link>,
    /// Brings the session that is being joined.
    joining: Option<Receiver<Link>>,
    chores: Chores,
    /// The events that the thread for OSC has yet to send, or whose targets have yet to play them.
    sent: InFlight,
    /// Whether to join Link's session as soon as possible.
    joins: bool,
    bar: Bar,
    notices: Sender<Notice>,
}

impl External {
    pub(super) fn new(
        settings: &PlaySettings,
        inbox: &Inbox,
        chores: Chores,
        monitor: Monitor,
        notices: Sender<Notice>,
    ) -> io::Result<Self> {
        let superdirt =
            (settings.superdirt.as_ref()).map(|(host, port)| Target::superdirt(host, *port));
        Ok(Self {
            zero: 0.0,
            has_targets: superdirt.is_some(),
            has_superdirt: superdirt.is_some(),
            osc: osc::Sender::start(superdirt, settings.allow_remote, monitor, notices.clone())?,
            midi: Midi::start(
                &settings.for_midi(),
                System::default,
                inbox.input_setter(),
                notices.clone(),
            )?,
            midi_clock: MidiClock::default(),
            is_stopped: false,
            link: None,
            joining: None,
            chores,
            sent: InFlight::new(MAX_EVENTS_SENT),
            joins: settings.link,
            bar: Bar::default(),
            notices,
        })
    }

    /// Does what the piece has asked for, and keeps the clock with Link's or MIDI's. Call it before the
    /// transport advances. `zero` is the wall time at which the music's first second is heard.
    pub(super) fn prepare(&mut self, transport: &mut Transport, inbox: &mut Inbox, zero: f64) {
        self.zero = zero;
        for request in transport.requests() {
            match request {
                Request::Connect(setup) => self.connect(setup, inbox),
                Request::Link(true) => self.joins = true,
                Request::Link(false) => {
                    self.joins = false;
                    self.leave_link();
                }
            }
        }
        let mut notice = None;
        if mem::take(&mut self.joins) && self.link.is_none() && self.joining.is_none() {
            match Link::join(transport, self.bar, &self.chores) {
                Ok(joining) => self.joining = Some(joining),
                Err(refusal) => notice = Some(refusal),
            }
        }
        if let Some(link) = self.joining.as_ref().and_then(|it| it.try_recv().ok()) {
            (self.link, self.joining) = (Some(link), None);
        }
        let news = (self.link.as_mut()).and_then(|link| link.keep_time(transport, zero));
        let _ = notice.or(news).map(|notice| self.notices.send(notice));
        self.follow_midi_clock(transport);
        let is_stopped = self.midi_clock.is_stopped() && self.link.is_none();
        if mem::replace(&mut self.is_stopped, is_stopped) != is_stopped {
            transport.carry_out(Fact::Silent(is_stopped));
        }
    }

    /// Two clocks would pull against each other, so Link comes first.
    fn follow_midi_clock(&mut self, transport: &mut Transport) {
        for (message, time) in self.midi.iter().flat_map(Midi::clock_messages) {
            if self.link.is_none() {
                let (seconds, beats) = (time - self.zero, self.bar.beats_per_cycle);
                let notice = self.midi_clock.hear(message, seconds, beats, transport);
                let _ = notice.map(|notice| self.notices.send(notice));
            }
        }
    }

    /// What has gone wrong since the last report.
    pub(super) fn report(&mut self) -> Vec<Notice> {
        let lost = self.osc.take_lost() + self.midi.as_mut().map_or(0, Midi::take_lost);
        let mut notices = self.sent.report(Shortage::Sending);
        notices.extend(self.midi.iter_mut().flat_map(Midi::report));
        notices.extend((lost > 0).then_some(Notice::Unsent(lost)));
        notices
    }

    /// Whether there is an OSC target, and room for another of this stream's events.
    fn may_send(&mut self, stream: &StreamId, seconds: f64) -> bool {
        self.has_targets && self.sent.admit(stream, 1, self.zero + seconds, wall::now())
    }

    /// Gives whether it was in a session, or about to be. Leaving one ends threads, which takes time.
    fn leave_link(&mut self) -> bool {
        let was_joined = self.link.is_some() || self.joining.is_some();
        self.chores.free((self.link.take(), self.joining.take()));
        was_joined
    }

    fn connect(&mut self, setup: Setup, inbox: &mut Inbox) {
        if setup.route.is_none() {
            inbox.suggest(setup.listen.as_ref());
            if mem::replace(&mut self.bar, Bar::of(&setup)) != self.bar {
                self.joins |= self.leave_link();
            }
        }
        self.joins |= setup.link;
        let mut shapes = setup.targets.iter().flat_map(|target| &target.shapes);
        self.has_targets |= shapes.any(|shape| !matches!(shape, MessageShape::Context { .. }));
        self.osc.connect(setup);
    }
}

impl Destinations for External {
    fn take_cue(&mut self, cue: &Cue) -> bool {
        let is_midi = (self.midi.as_mut()).is_some_and(|midi| midi.play(cue, self.zero));
        // SuperDirt would look for a sound of that name.
        if !(is_midi && self.has_superdirt) && self.may_send(&cue.stream, cue.seconds) {
            self.osc.send(cue, self.zero);
        }
        is_midi || self.has_superdirt || cue.stream.route().is_some()
    }

    fn set_bus(&mut self, stream: &StreamId, change: BusChange) {
        if self.may_send(stream, change.seconds) {
            self.osc.set_bus(change, self.zero);
        }
    }

    fn cut(&mut self, seconds: f64) {
        if self.has_targets {
            self.osc.send(&Cue::panic(seconds), self.zero);
        }
    }

    fn is_note(&self, cue: &Cue) -> bool {
        self.midi.as_ref().is_some_and(|midi| midi.plays(cue))
    }

    fn end_notes(&mut self, seconds: f64) {
        if let Some(midi) = &mut self.midi {
            midi.hush(self.zero + seconds);
        }
    }
}
