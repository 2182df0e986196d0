//! Keeps the engine's mixer as the sections, the volume and the faders have it.

mod section;
mod wishes;

use std::collections::{BTreeMap, VecDeque};

use tidal_action::{Section, StreamId};
use tidal_sampler::{Change, EngineHandle, MASTER, ORBITS, Owner};

use crate::definitions::Definitions;
use crate::notice::Notice;
use crate::reading::Unused;
use crate::scheduler::{Levels, Reading};
use crate::sounds::Sounds;
use section::Sent;
pub(crate) use wishes::Wishes;

/// The most readings that wait for their time. Only a long `nudgeAll` makes them wait.
const MAX_WAITING: usize = 65_536;

/// What the mixer is changed with, and where its faults go.
pub(crate) struct Desk<'a> {
    pub(crate) engine: &'a mut EngineHandle,
    pub(crate) sounds: &'a Sounds,
    pub(crate) definitions: &'a Definitions,
    pub(crate) unused: Vec<Unused>,
    pub(crate) notices: Vec<Notice>,
}

#[derive(Default)]
pub(crate) struct Mixing {
    waiting: VecDeque<Reading>,
    sections: BTreeMap<Section, Sent>,
    /// What is wanted, and what the engine has been told. A level that is not there is 1.
    volume: Option<f32>,
    faders: BTreeMap<StreamId, f64>,
    sent_volume: Option<f32>,
    sent_faders: BTreeMap<usize, f32>,
    /// The second at which the levels are to move, until the engine has been told of all.
    move_at: Option<f64>,
    is_new_engine: bool,
}

impl Mixing {
    /// For a new engine, which knows nothing.
    pub(crate) fn forget(&mut self) {
        (self.sections, self.sent_volume, self.sent_faders) = Default::default();
        (self.move_at, self.is_new_engine) = (Some(0.0), true);
    }

    /// Has the effects start afresh, so that their tails end.
    pub(crate) fn cut_tails(&mut self) {
        self.sections.values_mut().for_each(Sent::cut_tails);
    }

    pub(crate) fn add(&mut self, readings: impl Iterator<Item = Reading>) {
        self.waiting.extend(readings);
        // Each slice begins with all that a section has, so what is lost here is made good.
        self.waiting
            .drain(..self.waiting.len().saturating_sub(MAX_WAITING));
    }

    /// Sends the readings before the second `until`, as far as there is room for them.
    pub(crate) fn send_sections(
        &mut self,
        until: f64,
        frame_at: impl Fn(f64) -> u64,
        desk: &mut Desk,
    ) {
        while let Some(reading) = self.waiting.front().filter(|it| it.seconds < until) {
            let number = match reading.section {
                Section::Orbit(orbit) => usize::from(orbit) % ORBITS,
                _ => MASTER,
            };
            let sent = self
                .sections
                .entry(reading.section)
                .or_insert_with(|| Sent::new(number));
            if !sent.follow(reading, frame_at(reading.seconds), desk) {
                return;
            }
            self.waiting.pop_front();
        }
    }

    #[inline]
    pub(crate) fn has_readings(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Takes note of `levels`, which are to hold from the second `at` on.
    pub(crate) fn set_levels(&mut self, levels: &Levels, at: f64) {
        (self.volume, self.move_at) = (Some(levels.volume as f32), Some(at));
        self.faders.clone_from(levels.faders());
    }

    /// Sends the levels that have moved. `owners` are the streams that have voices, or may have soon.
    pub(crate) fn send_levels<'a>(
        &mut self,
        owners: impl Iterator<Item = (&'a StreamId, Owner)>,
        frame_at: impl Fn(f64) -> u64,
        engine: &mut EngineHandle,
    ) {
        let Some(seconds) = self.move_at.take() else {
            return;
        };
        let at_once = std::mem::take(&mut self.is_new_engine);
        let (frame, level) = (
            if at_once { 0 } else { frame_at(seconds) },
            self.volume.unwrap_or(1.0),
        );
        if level != self.sent_volume.unwrap_or(1.0) {
            match engine.change_mixer(frame, Change::Volume { level, at_once }) {
                true => self.sent_volume = Some(level),
                false => self.move_at = Some(seconds),
            }
        }
        for (stream, owner) in owners {
            if !self.send_fader(stream, owner, (frame, at_once), engine) {
                self.move_at = Some(seconds);
            }
        }
    }

    /// Gives `owner` the fader of `stream` before its first voice, since it may have been another stream's.
    #[inline]
    pub(crate) fn ready_fader(
        &mut self,
        stream: &StreamId,
        owner: Owner,
        engine: &mut EngineHandle,
    ) {
        if !(self.faders.is_empty() && self.sent_faders.is_empty()) && self.move_at.is_none() {
            self.send_fader(stream, owner, (0, true), engine);
        }
    }

    /// Gives false if there was no room.
    fn send_fader(
        &mut self,
        stream: &StreamId,
        owner: Owner,
        (frame, at_once): (u64, bool),
        engine: &mut EngineHandle,
    ) -> bool {
        let level = self.faders.get(stream).map_or(1.0, |&level| level as f32);
        if level == self.sent_faders.get(&owner.index()).copied().unwrap_or(1.0) {
            return true;
        }
        let is_sent = engine.change_mixer(
            frame,
            Change::Fader {
                owner,
                level,
                at_once,
            },
        );
        self.sent_faders
            .extend(is_sent.then_some((owner.index(), level)));
        is_sent
    }
}
