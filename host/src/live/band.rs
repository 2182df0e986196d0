//! Everyone that the music is shared with, besides the engine. Runs on the control thread.

use std::io;
use std::sync::mpsc::Sender;

use tidal_lang::{Setup, Target};

use super::PlaySettings;
use crate::notice::Notice;
use crate::osc;
use crate::scheduler::{Cue, Request, Scheduler};
use crate::snapshot::Monitor;

/// None of its methods waits. Times called `zero` are the wall time at which the music's first
/// second is heard.
pub(super) struct Band {
    osc: osc::Sender,
    /// Whether any target has been named. Until then, no cue is copied.
    has_targets: bool,
    /// Whether SuperDirt plays in place of the engine.
    has_superdirt: bool,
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
        Ok(Self {
            has_targets: superdirt.is_some(),
            has_superdirt: superdirt.is_some(),
            osc: osc::Sender::start(superdirt, settings.allow_remote, monitor, notices.clone())?,
            notices,
        })
    }

    /// Does what the piece has asked for. Call it before the scheduler advances.
    pub(super) fn prepare(&mut self, scheduler: &mut Scheduler) {
        for request in scheduler.requests() {
            match request {
                Request::Connect(setup) => self.connect(setup),
                Request::Link(false) => {}
                Request::Link(true) => drop(self.notices.send(Notice::NoLink)),
            }
        }
    }

    /// Sends `cue` wherever it goes. Gives whether the engine should play it too.
    pub(super) fn share(&mut self, cue: &Cue, zero: f64) -> bool {
        if self.has_targets {
            self.osc.send(cue, zero);
        }
        !self.has_superdirt && cue.stream.route().is_none()
    }

    /// Sends what else the scheduler's last advance has brought.
    pub(super) fn follow(&mut self, scheduler: &Scheduler, zero: f64) {
        if self.has_targets {
            (scheduler.bus_changes().iter()).for_each(|&change| self.osc.set_bus(change, zero));
        }
    }

    /// What has gone wrong since the last report.
    pub(super) fn report(&mut self) -> Option<Notice> {
        let lost = self.osc.take_lost();
        (lost > 0).then_some(Notice::Unsent(lost))
    }

    fn connect(&mut self, setup: Setup) {
        self.has_targets |= !setup.targets.is_empty();
        self.osc.connect(setup);
    }
}
