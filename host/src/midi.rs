//! MIDI: ports that are played and listened to, and standard MIDI files.
//!
//! Both a port and a file get their messages from a [`Translator`], in the order of a
//! [`timeline::Timeline`].

mod drums;
mod file;
mod message;
mod ports;
mod sender;
mod smf;
#[cfg(test)]
mod tests;
mod timeline;
mod watcher;

use std::io;
use std::sync::Arc;
use std::sync::mpsc;

use tidal_pattern::{ArcStr, ControlValue};
use tidal_transport::{Cue, Notice, sound_of};

pub use file::MidiRenderer;
use message::Translator;
pub(crate) use ports::{Direction, Driver, System};
use sender::Sender;
use watcher::Watcher;

/// Sets a control input, from any thread and without waiting.
pub(crate) type SetInput = Arc<dyn Fn(ArcStr, ControlValue) + Send + Sync>;

/// The ports that the user has asked for, each by its id or by part of its name.
#[derive(Default)]
pub(crate) struct MidiSettings {
    /// Names of sounds, each with the port that it plays.
    pub(crate) sounds: Vec<(String, String)>,
    /// The ports whose controllers and keys are control input.
    pub(crate) inputs: Vec<String>,
}

/// The ports, as the control thread sees them. Times are wall times. Dropping it ends every note.
pub(crate) struct Midi {
    /// Each name of a sound, with the number of its port.
    names: Vec<(String, usize)>,
    translator: Translator,
    sender: Sender,
    _watcher: Watcher,
    notices: mpsc::Sender<Notice>,
}

impl Midi {
    /// Gives none if no port is asked for. It waits, briefly, for those that are there to open.
    pub(crate) fn start<D: Driver>(
        settings: &MidiSettings,
        driver: impl FnOnce() -> D + Send + 'static,
        set_input: SetInput,
        notices: mpsc::Sender<Notice>,
    ) -> io::Result<Option<Self>> {
        if settings.sounds.is_empty() && settings.inputs.is_empty() {
            return Ok(None);
        }
        let outputs = distinct(settings.sounds.iter().map(|(_, port)| port.clone()));
        let names = distinct(settings.sounds.iter().filter_map(|(name, port)| {
            Some((name.clone(), outputs.iter().position(|it| it == port)?))
        }));
        let inputs = distinct(settings.inputs.iter().cloned());
        let sender = Sender::start(&outputs, notices.clone())?;
        let switch = sender.switch();
        Ok(Some(Self {
            _watcher: Watcher::start(driver, outputs, inputs, switch, set_input, notices.clone())?,
            names,
            translator: Translator::default(),
            sender,
            notices,
        }))
    }

    /// Gives whether the sound of `cue` names a port. The music's first second is heard at `zero`.
    pub(crate) fn play(&mut self, cue: &Cue, zero: f64) -> bool {
        let sound = sound_of(&cue.event.value).filter(|_| cue.stream.route().is_none());
        let Some((sound, _)) = sound else {
            return false;
        };
        let mut named = false;
        for &(_, port) in self.names.iter().filter(|(name, _)| name == sound) {
            named = true;
            for message in self.translator.translate(&cue.event.value, cue.delta) {
                self.sender.send(port, zero + cue.seconds, message);
            }
        }
        for notice in self.translator.notices() {
            let _ = self.notices.send(notice);
        }
        named
    }

    /// Ends every note at `time`, and forgets what was to come later.
    pub(crate) fn hush(&mut self, time: f64) {
        self.sender.hush(time);
    }

    /// Whether the last note has ended.
    pub(crate) fn is_silent(&self) -> bool {
        self.sender.is_silent()
    }

    /// How many messages have been left out since the last call.
    pub(crate) fn take_lost(&mut self) -> u64 {
        self.sender.take_lost()
    }
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    Vec::from_iter(std::collections::BTreeSet::from_iter(items))
}
