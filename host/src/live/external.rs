//! The other programs that the music is shared with: MIDI ports, OSC targets and Link.
//!
//! This runs on the control thread, and none of its methods waits.

use std::sync::mpsc::Sender;
use std::{io, mem};

use tidal_action::{Setup, Target};
use tidal_transport::{BusChange, Cue, Destinations, Notice, Request, Transport};

use super::bar::Bar;
use super::inbox::Inbox;
use super::link::Link;
use super::settings::PlaySettings;
use crate::midi::{Midi, System};
use crate::monitor::Monitor;
use crate::osc;

pub(super) struct External {
    /// The wall time at which the music's first second is heard.
    zero: f64,
    osc: osc::Sender,
    /// Whether any target has been named. Until then, no cue is copied.
    has_targets: bool,
    /// Whether SuperDirt plays in place of the engine.
    has_superdirt: bool,
    /// Taking it away ends every note.
    pub(super) midi: Option<Midi>,
    link: Option<Link>,
    /// Whether to join Link's session as soon as possible.
    joins: bool,
    bar: Bar,
    notices: Sender<Notice>,
}

impl External {
    pub(super) fn new(
        settings: &PlaySettings,
        inbox: &Inbox,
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
            link: None,
            joins: settings.link,
            bar: Bar::default(),
            notices,
        })
    }

    /// Does what the piece has asked for, and keeps the clock with Link's. Call it before the
    /// transport advances. `zero` is the wall time at which the music's first second is heard.
    pub(super) fn prepare(&mut self, transport: &mut Transport, inbox: &mut Inbox, zero: f64) {
        self.zero = zero;
        for request in transport.requests() {
            match request {
                Request::Connect(setup) => self.connect(setup, inbox),
                Request::Link(true) => self.joins = true,
                Request::Link(false) => (self.joins, self.link) = (false, None),
            }
        }
        let mut notice = None;
        if mem::take(&mut self.joins) && self.link.is_none() {
            match Link::join(transport, self.bar) {
                Ok(link) => self.link = Some(link),
                Err(refusal) => notice = Some(refusal),
            }
        }
        let news = (self.link.as_mut()).and_then(|link| link.keep_time(transport, zero));
        let _ = notice.or(news).map(|notice| self.notices.send(notice));
    }

    /// What has gone wrong since the last report.
    pub(super) fn report(&mut self) -> Option<Notice> {
        let lost = self.osc.take_lost() + self.midi.as_mut().map_or(0, Midi::take_lost);
        (lost > 0).then_some(Notice::Unsent(lost))
    }

    fn connect(&mut self, setup: Setup, inbox: &mut Inbox) {
        if setup.route.is_none() {
            inbox.suggest(setup.listen.as_ref());
            if mem::replace(&mut self.bar, Bar::of(&setup)) != self.bar {
                self.joins |= self.link.take().is_some();
            }
        }
        self.joins |= setup.link;
        self.has_targets |= !setup.targets.is_empty();
        self.osc.connect(setup);
    }
}

impl Destinations for External {
    fn take_cue(&mut self, cue: &Cue) -> bool {
        let is_midi = (self.midi.as_mut()).is_some_and(|midi| midi.play(cue, self.zero));
        // SuperDirt would look for a sound of that name.
        if self.has_targets && !(is_midi && self.has_superdirt) {
            self.osc.send(cue, self.zero);
        }
        is_midi || self.has_superdirt || cue.stream.route().is_some()
    }

    fn set_bus(&mut self, change: BusChange) {
        if self.has_targets {
            self.osc.set_bus(change, self.zero);
        }
    }

    fn end_notes(&mut self, seconds: f64) {
        if let Some(midi) = &mut self.midi {
            midi.hush(self.zero + seconds);
        }
    }
}
