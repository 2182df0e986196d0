//! What a log must be told besides the changes: the samples, how far the music has got, and its end.

use tidal_pattern::freeing;
use tidal_sampler::Library;

use super::Transport;
use crate::fact::Fact;

/// A log that is cut off ends with its last fact. So it is told of the time this many seconds after a
/// change, and from then on at the longer interval.
const SOON: f64 = 1.0;
const INTERVAL: f64 = 10.0;

pub(super) struct Logged {
    library: Option<Library>,
    /// The second of the music at which the time is next to be told.
    due: f64,
}

impl Default for Logged {
    fn default() -> Self {
        Self {
            library: None,
            due: SOON,
        }
    }
}

impl Logged {
    pub(super) fn note_change(&mut self, fact: &Fact, seconds: f64) {
        if matches!(fact, Fact::Apply(batch) if batch.edit.is_some()) {
            self.due = self.due.min(seconds + SOON);
        }
    }
}

impl Transport {
    /// Takes up the samples of a replay, or any change in the folders.
    pub(super) fn keep_up_library(&mut self) {
        let Some(output) = &mut self.dispatcher.output else {
            return;
        };
        match self.scheduler.take_library() {
            Some(library) => output.sounds.replace(library),
            None => output.sounds.refresh(),
        }
        let library = output.sounds.library();
        if !(self.logged.library.as_ref()).is_some_and(|it| it.is_clone_of(library)) {
            freeing::leave(self.logged.library.replace(library.clone()));
            self.scheduler.note(|| Fact::Library(library.clone()));
        }
    }

    pub(super) fn log_time(&mut self) {
        let seconds = self.scheduler.seconds();
        if seconds >= self.logged.due {
            self.logged.due = seconds + INTERVAL;
            self.scheduler.note(|| Fact::Reached(seconds));
        }
    }

    /// Tells the log that the music is over. Any fade must have begun by now.
    pub fn log_stop(&self) {
        let output = self.dispatcher.output.as_ref();
        self.scheduler.note(|| Fact::Stop {
            seconds: self.scheduler.seconds(),
            fade: output.and_then(|it| Some(it.seconds_at(it.engine.faded_from()?))),
        });
    }
}
