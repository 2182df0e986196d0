//! Takes the place of `link` in a build without that feature.

use super::bar::Bar;
use super::chores::Chores;
use std::sync::mpsc::Receiver;

use tidal_transport::{Notice, Transport};

pub(super) enum Link {}

impl Link {
    pub(super) fn join(_: &mut Transport, _: Bar, _: &Chores) -> Result<Receiver<Self>, Notice> {
        Err(Notice::NoLink)
    }

    pub(super) fn keep_time(&mut self, _: &mut Transport, _: f64) -> Option<Notice> {
        match *self {}
    }
}
