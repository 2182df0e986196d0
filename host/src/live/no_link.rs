//! Takes the place of `link` in a build without that feature.

use super::band::Bar;
use crate::notice::Notice;
use crate::scheduler::Scheduler;

pub(super) enum Link {}

impl Link {
    pub(super) fn join(_: &mut Scheduler, _: Bar) -> Result<Self, Notice> {
        Err(Notice::NoLink)
    }

    pub(super) fn keep_time(&mut self, _: &mut Scheduler, _: f64) -> Option<Notice> {
        match *self {}
    }
}
