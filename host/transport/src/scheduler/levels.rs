//! The volume and the streams' faders, which the performer sets and the piece does not.

use std::collections::BTreeMap;

use tidal_action::StreamId;

use crate::limits::MAX_LEVEL;
use crate::notice::Notice;

/// The most faders that can be away from 1. Other programs can make up the names of streams.
const MAX_FADERS: usize = 1024;

pub(crate) struct Levels {
    pub(crate) volume: f64,
    /// Those that are not at 1. As a mute does, a fader outlasts its stream's pattern.
    faders: BTreeMap<StreamId, f64>,
    /// Whether any has changed since the dispatcher took them.
    pub(crate) have_moved: bool,
}

impl Default for Levels {
    fn default() -> Self {
        Self {
            volume: 1.0,
            faders: BTreeMap::new(),
            have_moved: false,
        }
    }
}

impl Levels {
    /// Sets the fader of a `stream`, or with none the volume.
    pub(super) fn set(&mut self, stream: Option<StreamId>, level: f64) -> Result<(), Notice> {
        if !(0.0..=MAX_LEVEL).contains(&level) {
            return Err(Notice::NotCarriedOut("a level must be from 0 to 2"));
        }
        match stream {
            None => self.volume = level,
            Some(stream) if level == 1.0 => drop(self.faders.remove(&stream)),
            Some(stream) if self.faders.len() < MAX_FADERS || self.faders.contains_key(&stream) => {
                self.faders.insert(stream, level);
            }
            Some(_) => return Err(Notice::NotCarriedOut("there are too many faders")),
        }
        self.have_moved = true;
        Ok(())
    }

    pub(crate) fn fader(&self, stream: &StreamId) -> f64 {
        self.faders.get(stream).copied().unwrap_or(1.0)
    }

    pub(crate) fn faders(&self) -> &BTreeMap<StreamId, f64> {
        &self.faders
    }
}
