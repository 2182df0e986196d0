//! All that reaches a transport from outside. The same facts at the same cycles give the same sound.

use std::sync::Arc as Shared;

use tidal_action::Action;
use tidal_pattern::Time;
use tidal_sampler::Library;

/// Some actions of one instant.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    /// The number of the edit whose code gave them. Without one they come from a key, a fader or a
    /// message, and hold no pattern but a constant.
    pub edit: Option<u64>,
    /// In order.
    pub actions: Vec<Action>,
}

impl From<Vec<Action>> for Batch {
    fn from(actions: Vec<Action>) -> Self {
        Self {
            edit: None,
            actions,
        }
    }
}

/// Something that has happened to a transport, or is to happen again.
#[derive(Clone)]
pub enum Fact {
    /// Actions are carried out. Of an edit, a log is told only the number.
    Apply(Batch),
    /// Another program's clock sets the tempo, in cycles a second.
    Tempo(f64),
    /// It makes every cycle this many seconds later.
    Delay(f64),
    /// It has so many cycles left out.
    Skip(Time),
    /// It stops, so that nothing sounds, or it starts again.
    Silent(bool),
    /// The sounds of these names play MIDI ports, and not the engine.
    MidiSounds(Vec<String>),
    /// The samples are these from now on.
    Library(Library),
    /// A new engine plays.
    Output {
        /// Its frames a second.
        rate: u32,
        /// The speakers of its ring, or 2.
        speakers: usize,
    },
    /// The audio input has become older by another time than the music that it is played with.
    InputDelay {
        /// The second of the music from which it is.
        from: f64,
        /// By how many.
        seconds: f64,
    },
    /// The music has gone on until this second.
    Reached(f64),
    /// It ends with its last onsets.
    Stop {
        /// The second at which it does.
        seconds: f64,
        /// The second at which it began to fade out, if an engine got that far.
        fade: Option<f64>,
    },
}

/// A fact, and when it holds.
#[derive(Clone)]
pub struct Dated {
    /// The cycles that have been played by then, wherever `setCycle` has gone.
    pub at: Time,
    /// What happens.
    pub fact: Fact,
}

/// Takes each fact as it happens. It is called on the transport's thread, so it must not wait.
pub type Log = Shared<dyn Fn(Dated) + Send + Sync>;

/// Facts that are to happen again, in order. One that has none ready may have more later.
pub type Facts = Box<dyn Iterator<Item = Dated> + Send>;
