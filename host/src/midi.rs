//! MIDI: ports that are played and listened to, and standard MIDI files.
//!
//! Both a port and a file get their messages from a [`Translator`], in the order of a
//! [`timeline::Timeline`].

mod drums;
mod file;
mod input;
mod map;
mod message;
mod parts;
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
use tidal_transport::{Cue, InFlight, Notice, Shortage, sound_of};

use crate::wall;
pub use file::MidiRenderer;
pub(crate) use input::ClockMessage;
pub use map::MixerControl;
pub(crate) use map::Move;
use message::Translator;
pub(crate) use ports::{Driver, System};
use sender::Sender;
use watcher::{Hear, Role, WantedPort, Watcher};

/// The most messages of a clock that wait for the control thread.
const MAX_CLOCK_MESSAGES: usize = 256;

/// Sets a control input, from any thread and without waiting.
pub(crate) type SetInput = Arc<dyn Fn(ArcStr, ControlValue) + Send + Sync>;

/// The ports that the user has asked for, each by its id or by part of its name.
#[derive(Default)]
pub(crate) struct MidiSettings {
    /// Names of sounds, each with the port that it plays.
    pub(crate) sounds: Vec<(String, String)>,
    /// The ports whose controllers and keys are control input.
    pub(crate) inputs: Vec<String>,
    /// The port whose clock is followed.
    pub(crate) clock: Option<String>,
    /// Those of the ports above that are to be made, and not looked for.
    pub(crate) own: Vec<String>,
}

/// The ports, as the control thread sees them. Times are wall times. Dropping it ends every note.
pub(crate) struct Midi {
    /// Each name of a sound, with the number of its port.
    names: Vec<(String, usize)>,
    translator: Translator,
    sender: Sender,
    waiting: InFlight,
    clock: mpsc::Receiver<(ClockMessage, f64)>,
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
        let inputs = distinct(settings.inputs.iter().chain(&settings.clock));
        if settings.sounds.is_empty() && inputs.is_empty() {
            return Ok(None);
        }
        let outputs = distinct(settings.sounds.iter().map(|(_, port)| port.clone()));
        let names = distinct(settings.sounds.iter().filter_map(|(name, port)| {
            Some((name.clone(), outputs.iter().position(|it| it == port)?))
        }));
        let (ticks, clock) = mpsc::sync_channel(MAX_CLOCK_MESSAGES);
        let input = |port: &String| {
            let set_input = settings.inputs.contains(port).then(|| set_input.clone());
            let ticks = (settings.clock.as_ref() == Some(port)).then(|| ticks.clone());
            Role::Input(hearer(set_input, ticks))
        };
        let roles = (outputs.iter().zip((0..).map(Role::Output)))
            .chain(inputs.into_iter().map(|port| (port, input(port))));
        let wanted = Vec::from_iter(roles.map(|(port, role)| WantedPort {
            wanted: port.clone(),
            is_own: settings.own.contains(port),
            role,
        }));
        let sender = Sender::start(&outputs, notices.clone())?;
        let switch = sender.switch();
        Ok(Some(Self {
            _watcher: Watcher::start(driver, wanted, switch, notices.clone())?,
            clock,
            names,
            translator: Translator::default(),
            sender,
            waiting: InFlight::new(sender::MAX_WAITING),
            notices,
        }))
    }

    /// What the clock that is followed has sent since the last call, each with its time.
    pub(crate) fn clock_messages(&self) -> impl Iterator<Item = (ClockMessage, f64)> {
        self.clock.try_iter().take(MAX_CLOCK_MESSAGES)
    }

    /// Whether the sound of `cue` names a port.
    pub(crate) fn plays(&self, cue: &Cue) -> bool {
        ports_of(&self.names, cue).next().is_some()
    }

    /// Gives whether the sound of `cue` names a port. The music's first second is heard at `zero`.
    pub(crate) fn play(&mut self, cue: &Cue, zero: f64) -> bool {
        let mut named = false;
        for port in ports_of(&self.names, cue) {
            named = true;
            let messages = self.translator.translate(&cue.event.value, cue.delta);
            let due = zero + cue.seconds;
            if (self.waiting).admit(&cue.stream, messages.len(), due, wall::now()) {
                (messages.into_iter()).for_each(|message| self.sender.send(port, due, message));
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
        self.waiting.empty();
    }

    /// Whether the last note has ended.
    pub(crate) fn is_silent(&self) -> bool {
        self.sender.is_silent()
    }

    /// The streams that have had more than their share since the last call.
    pub(crate) fn report(&mut self) -> Vec<Notice> {
        self.waiting.report(Shortage::Sending)
    }

    /// How many other messages have been left out since the last call.
    pub(crate) fn take_lost(&mut self) -> u64 {
        self.sender.take_lost()
    }
}

fn hearer(
    set_input: Option<SetInput>,
    clock: Option<mpsc::SyncSender<(ClockMessage, f64)>>,
) -> Hear {
    Arc::new(move |bytes| {
        if let Some((clock, message)) = clock.as_ref().zip(input::clock_message(bytes)) {
            let _ = clock.try_send((message, wall::now()));
        }
        if let Some((set_input, (names, value))) = set_input.as_ref().zip(input::inputs(bytes)) {
            (names.into_iter()).for_each(|name| set_input(name, ControlValue::Float(value)));
        }
    })
}

fn ports_of(names: &[(String, usize)], cue: &Cue) -> impl Iterator<Item = usize> {
    let sound = sound_of(&cue.event.value).filter(|_| cue.stream.route().is_none());
    let is_named = move |name: &str| sound.is_some_and(|(sound, _)| sound == name);
    (names.iter()).filter_map(move |(name, port)| is_named(name).then_some(*port))
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    Vec::from_iter(std::collections::BTreeSet::from_iter(items))
}
