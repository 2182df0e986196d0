//! What a start-up file says of samples, MIDI and the sound card.

use tidal_action::Source;

/// The part of a start-up file that becomes settings. What it does not say is empty.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// The samples that it loads, in order.
    pub samples: Vec<Samples>,
    /// What `addMIDI` has named, in order.
    pub midi: Vec<MidiSound>,
    /// The first channel of each orbit, counted from 0.
    pub orbit_channels: Vec<usize>,
    /// How many channels SuperDirt pans over.
    pub dirt_channels: Option<usize>,
    /// `s.options.device`, or `outDevice`.
    pub device: Option<String>,
    /// `s.options.sampleRate`.
    pub sample_rate: Option<u32>,
    /// `s.options.numOutputBusChannels`.
    pub output_channels: Option<usize>,
    /// `s.options.hardwareBufferSize`, in frames.
    pub buffer_frames: Option<usize>,
}

/// One call that loads samples.
#[derive(Clone, Debug)]
pub struct Samples {
    /// The path that it was given.
    pub path: String,
    /// What the path stands for.
    pub kind: SamplesKind,
    /// Whether it adds to a bank of the same name, and does not replace it.
    pub appends: bool,
    /// The text that it stands in.
    pub source: Source,
    /// Its line there, counted from 1.
    pub line: usize,
}

/// What the path of [`Samples`] stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SamplesKind {
    /// `loadSoundFiles` with no path, which loads Dirt-Samples. The path is empty.
    Stock,
    /// `loadSoundFiles`: a pattern, and each folder that fits it is a bank.
    Banks,
    /// `loadSoundFileFolder`: one folder, which is the bank of this name.
    Folder(String),
    /// `loadSoundFile`: one file, for the bank of this name.
    File(String),
}

/// A sound that `addMIDI` has named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MidiSound {
    /// What a piece calls it.
    pub name: String,
    /// Where it goes.
    pub port: MidiPort,
}

/// How a file chose a MIDI output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MidiPort {
    /// `MIDIOut.newByName`.
    Named {
        /// The name of the device.
        device: String,
        /// The name of its port.
        port: String,
    },
    /// `MIDIOut(n)`: a place in SuperCollider's own list, which says nothing of the device.
    Numbered(usize),
}
