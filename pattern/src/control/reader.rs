//! Who acts on a control.

/// Who acts on a control. Whoever that is, it is also sent to every OSC target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    /// The sound engine.
    Engine,
    /// The sound engine, and MIDI too.
    EngineAndMidi,
    /// Some of the built-in synths.
    Synths,
    /// MIDI alone.
    Midi,
    /// Nothing that is built in.
    OwnSynth,
    /// A part of an [add-on](super::AddOn) to SuperDirt.
    AddOn,
}

impl Reader {
    /// How the manual says so.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Engine => "The engine acts on it.",
            Self::EngineAndMidi => "The engine and MIDI act on it.",
            Self::Synths => "Some of the engine's synths act on it.",
            Self::Midi => "Only MIDI acts on it.",
            Self::OwnSynth => "Only a synth of your own acts on it.",
            Self::AddOn => "Only the mi-UGens add-on acts on it, and that is not built in.",
        }
    }
}
