//! How to play.

use std::net::SocketAddr;
use std::path::PathBuf;

use crate::audio::{Host, USUAL_BUFFER, Wishes};
use crate::midi::{MidiSettings, MixerControl};

/// How to play.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlaySettings {
    /// The sound server or driver. Without it, the best of those that are running.
    pub host: Option<Host>,
    /// The sound card's id, or part of its name. Without it, the system's default.
    pub device: Option<String>,
    /// Frames a second. Without it, the card's own rate.
    pub rate: Option<u32>,
    /// The frames that the card should ask for at a time. Left at its default, it stands for the
    /// system's own period, which grows after dropouts.
    pub buffer: u32,
    /// Whether `buffer` is meant as it is, even at its default.
    pub keep_buffer: bool,
    /// How many pairs of channels to open. Orbit k plays on pair k modulo this.
    pub pairs: u8,
    /// The pair of each orbit in turn, in place of that rule. The list is gone round as often as it takes.
    pub orbit_pairs: Vec<u8>,
    /// Seconds by which patterns are queried before they sound.
    pub lookahead: f64,
    /// A new WAV file for all that is played, from the start of cycle 0.
    pub record: Option<PathBuf>,
    /// The host and port of a SuperDirt that plays in place of the engine. No card is opened.
    pub superdirt: Option<(String, u16)>,
    /// Whether a piece may send to other machines, and listen to them.
    pub allow_remote: bool,
    /// Seconds from when the card says that a sound is played to when it is heard. OSC, MIDI and Link
    /// are that much later.
    pub latency: f64,
    /// Where `/ctrl` and the playback controls are taken.
    pub listen: Listen,
    /// Where `/dirt/play` and `/c_set` are taken, as SuperDirt and its sound server take them.
    pub serve: Vec<SocketAddr>,
    /// Whether to join an Ableton Link session from the start.
    pub link: bool,
    /// Names of sounds that play a MIDI port, each with that port's id or part of its name.
    pub midi: Vec<(String, String)>,
    /// The MIDI ports whose controllers and keys are control input.
    pub midi_in: Vec<String>,
    /// The MIDI port whose clock the music follows.
    pub midi_clock: Option<String>,
    /// Names of MIDI ports to make. Each is played by the sound of its name, and gives control input.
    pub virtual_midi: Vec<String>,
    /// Control inputs of MIDI, such as `cc7` or `ch9.key36`, each with what it works.
    pub midi_map: Vec<(String, MixerControl)>,
    /// With more than two, sounds are panned round a ring of so many, and `pairs` does not count.
    pub speakers: u8,
    /// The audio input's id, part of its name, or `default`. Without it, none is opened.
    pub input: Option<String>,
    /// Seconds by which the input's sound is older than its device says. Loops allow for them.
    pub input_latency: f64,
    /// The folder in which `persistLoops` saves its banks.
    pub loops: Option<PathBuf>,
    /// The file beside which the audio input is kept.
    #[doc(hidden)]
    pub input_beside: Option<PathBuf>,
}

/// Where a [`Player`](crate::Player) takes control input over OSC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listen {
    /// Where a boot file says, or else at 127.0.0.1:6010.
    AsThePieceSays,
    /// Here, whatever the piece says.
    At(SocketAddr),
    /// Nowhere.
    Off,
}

impl Default for PlaySettings {
    fn default() -> Self {
        Self {
            host: None,
            device: None,
            rate: None,
            buffer: USUAL_BUFFER,
            keep_buffer: false,
            pairs: 1,
            orbit_pairs: Vec::new(),
            lookahead: 0.15,
            record: None,
            superdirt: None,
            allow_remote: false,
            latency: 0.0,
            listen: Listen::AsThePieceSays,
            serve: Vec::new(),
            link: false,
            midi: Vec::new(),
            midi_in: Vec::new(),
            midi_clock: None,
            virtual_midi: Vec::new(),
            midi_map: Vec::new(),
            speakers: 2,
            input: None,
            input_latency: 0.0,
            loops: None,
            input_beside: None,
        }
    }
}

impl PlaySettings {
    pub(super) fn for_card(&self) -> Wishes {
        Wishes {
            host: self.host,
            device: self.device.clone(),
            rate: self.rate,
            earlier_rate: None,
            pairs: if self.speakers > 2 {
                self.speakers.div_ceil(2)
            } else {
                self.pairs
            },
            input_buffer: None,
        }
    }

    pub(super) fn for_input(&self) -> Option<Wishes> {
        Some(Wishes {
            device: Some(self.input.clone()?).filter(|name| name != "default"),
            pairs: 1,
            input_buffer: self.fixed_buffer(),
            ..self.for_card()
        })
    }

    pub(super) fn fixed_buffer(&self) -> Option<u32> {
        (self.keep_buffer || self.buffer != USUAL_BUFFER).then_some(self.buffer)
    }

    pub(super) fn for_midi(&self) -> MidiSettings {
        let own = self.virtual_midi.iter().map(|it| (it.clone(), it.clone()));
        MidiSettings {
            sounds: self.midi.iter().cloned().chain(own).collect(),
            inputs: [&self.midi_in[..], &self.virtual_midi].concat(),
            clock: self.midi_clock.clone(),
            own: self.virtual_midi.clone(),
        }
    }
}
