//! Takes the place of `link` in a build without that feature.

use super::bar::Bar;
use tidal_transport::{Notice, Transport};

pub(super) enum Link {}

impl Link {
    pub(super) fn join(_: &mut Transport, _: Bar) -> Result<Self, Notice> {
        Err(Notice::NoLink)
    }

    pub(super) fn keep_time(&mut self, _: &mut Transport, _: f64) -> Option<Notice> {
        match *self {}
    }
}
