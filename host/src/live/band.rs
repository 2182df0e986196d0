//! Everyone that the music is shared with, besides the engine. Runs on the control thread.

use std::sync::mpsc::Sender;
use std::{io, mem};

use tidal_lang::{Setup, Target};

use super::PlaySettings;
use super::inbox::Inbox;
use super::link::Link;
use crate::midi::{Midi, System};
use crate::notice::Notice;
use crate::osc;
use crate::scheduler::{Cue, Request, Scheduler};
use crate::snapshot::Monitor;

/// How cycles are counted in Link's beats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bar {
    /// The beats within which peers keep in phase.
    pub(super) quantum: f64,
    pub(super) beats_per_cycle: f64,
}

impl Bar {
    fn of(setup: &Setup) -> Self {
        Self {
            quantum: setup.quantum,
            beats_per_cycle: setup.beats_per_cycle,
        }
    }

    #[cfg(feature = "link")]
    pub(super) fn bpm(self, cps: f64) -> f64 {
        cps * 60.0 * self.beats_per_cycle
    }
}

impl Default for Bar {
    fn default() -> Self {
        Self::of(&Setup::default())
    }
}

/// None of its methods waits. Times called `zero` are the wall time at which the music's first
/// second is heard.
pub(super) struct Band {
    osc: osc::Sender,
    /// Whether any target has been named. Until then, no cue is copied.
    has_targets: bool,
    /// Whether SuperDirt plays in place of the engine.
    has_superdirt: bool,
    pub(super) inbox: Inbox,
    /// Taking it away ends every note.
    pub(super) midi: Option<Midi>,
    link: Option<Link>,
    /// Whether to join Link's session as soon as possible.
    joins: bool,
    bar: Bar,
    notices: Sender<Notice>,
}

impl Band {
    pub(super) fn new(
        settings: &PlaySettings,
        monitor: Monitor,
        notices: Sender<Notice>,
    ) -> io::Result<Self> {
        let superdirt =
            (settings.superdirt.as_ref()).map(|(host, port)| Target::superdirt(host, *port));
        let inbox = Inbox::new(settings, notices.clone())?;
        Ok(Self {
            has_targets: superdirt.is_some(),
            has_superdirt: superdirt.is_some(),
            osc: osc::Sender::start(superdirt, settings.allow_remote, monitor, notices.clone())?,
            midi: Midi::start(
                settings,
                System::default,
                inbox.input_setter(),
                notices.clone(),
            )?,
            inbox,
            link: None,
            joins: settings.link,
            bar: Bar::default(),
            notices,
        })
    }

    /// Does what the piece has asked for, and keeps the clock with Link's. Call it before the
    /// scheduler advances.
    pub(super) fn prepare(&mut self, scheduler: &mut Scheduler, zero: f64) {
        for request in scheduler.requests() {
            match request {
                Request::Connect(setup) => self.connect(setup),
                Request::Link(true) => self.joins = true,
                Request::Link(false) => (self.joins, self.link) = (false, None),
            }
        }
        let mut notice = None;
        if mem::take(&mut self.joins) && self.link.is_none() {
            match Link::join(scheduler, self.bar) {
                Ok(link) => self.link = Some(link),
                Err(refusal) => notice = Some(refusal),
            }
        }
        let news = (self.link.as_mut()).and_then(|link| link.keep_time(scheduler, zero));
        let _ = notice.or(news).map(|notice| self.notices.send(notice));
    }

    /// Sends `cue` wherever it goes. Gives whether the engine should play it too.
    pub(super) fn share(&mut self, cue: &Cue, zero: f64) -> bool {
        let is_midi = (self.midi.as_mut()).is_some_and(|midi| midi.play(cue, zero));
        // SuperDirt would look for a sound of that name.
        if self.has_targets && !(is_midi && self.has_superdirt) {
            self.osc.send(cue, zero);
        }
        !is_midi && !self.has_superdirt && cue.stream.route().is_none()
    }

    /// Sends what else the scheduler's last advance has brought.
    pub(super) fn follow(&mut self, scheduler: &Scheduler, zero: f64) {
        if self.has_targets {
            (scheduler.bus_changes().iter()).for_each(|&change| self.osc.set_bus(change, zero));
        }
    }

    /// What has gone wrong since the last report.
    pub(super) fn report(&mut self) -> Option<Notice> {
        let lost = self.osc.take_lost() + self.midi.as_mut().map_or(0, Midi::take_lost);
        (lost > 0).then_some(Notice::Unsent(lost))
    }

    fn connect(&mut self, setup: Setup) {
        if setup.route.is_none() {
            self.inbox.suggest(setup.listen.as_ref());
            if mem::replace(&mut self.bar, Bar::of(&setup)) != self.bar {
                self.joins |= self.link.take().is_some();
            }
        }
        self.joins |= setup.link;
        self.has_targets |= !setup.targets.is_empty();
        self.osc.connect(setup);
    }
}
