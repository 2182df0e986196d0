//! What the transport and the host have to tell the user.

mod words;

use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;

use tidal_action::{Diagnostic, Section, StreamId};
use tidal_sampler::SoundError;

use crate::looper::LoopFault;

/// Something that the user should know. None of these stops the music.
///
/// It displays as a line of text, in which the user's own words are not escaped.
#[derive(Debug)]
#[non_exhaustive]
pub enum Notice {
    /// The piece printed this.
    Printed(String),
    /// A stream's pattern failed while it played.
    StreamFailed {
        /// Which stream.
        stream: StreamId,
        /// Where and why.
        diagnostic: Box<Diagnostic>,
        /// The line of the earlier pattern that took over. With none, the stream has stopped.
        fallback: Option<usize>,
    },
    /// A transition failed, and its stream went straight to the new pattern.
    TransitionFailed {
        /// Which stream.
        stream: StreamId,
        /// Where and why.
        diagnostic: Box<Diagnostic>,
    },
    /// A pattern given to `once`, `first` or `forId` failed while it played.
    OnceFailed(Box<Diagnostic>),
    /// The function given to `all` failed, and is no longer applied.
    AllFailed(Box<Diagnostic>),
    /// An instrument or an effect could not be defined, or could not play a note.
    GraphFailed(Box<Diagnostic>),
    /// The sound goes to SuperDirt, which cannot play the piece's instruments and effects.
    GraphsElsewhere,
    /// A counter such as `nCount` gave no value, for this reason.
    CounterFailed(String),
    /// This nudge, in seconds, was refused.
    BadNudge(f64),
    /// Ableton Link was asked for, and this build lacks it.
    NoLink,
    /// The Link session now has this many others in it.
    LinkPeers(u64),
    /// OSC is taken at this address.
    Listening(SocketAddr),
    /// OSC cannot be taken at an address. It is tried again and again.
    CannotListen {
        /// Where.
        address: SocketAddr,
        /// Why not.
        error: io::Error,
    },
    /// A piece asked to listen at this address, which is not loopback and has not been allowed.
    RemoteListen(String),
    /// This came from the network and was ignored.
    Refused(String),
    /// This OSC target is on another machine, which has not been allowed.
    RemoteTarget(String),
    /// Messages do not reach an OSC target.
    CannotSend {
        /// Which one.
        target: String,
        /// Why not.
        error: io::Error,
    },
    /// This OSC target has answered the handshake.
    Answered(String),
    /// This OSC target has not.
    NoAnswer(String),
    /// This many more events were not sent, because too many were waiting.
    Unsent(u64),
    /// MIDI now goes to the port of this name.
    MidiOut(String),
    /// Control input now comes from the MIDI port of this name.
    MidiIn(String),
    /// The music follows a MIDI clock, now at this many beats a minute.
    MidiClock(f64),
    /// That clock has stopped its song, and the music is silent until it starts again.
    MidiClockStopped,
    /// A MIDI port cannot be used. It is tried again and again.
    NoMidiPort {
        /// What the user has called it.
        port: String,
        /// Why not.
        reason: String,
    },
    /// There is no sound of this name, which suggests that it is meant for a MIDI port.
    NoMidiName(String),
    /// A MIDI message cannot be made, for this reason.
    BadMidi(&'static str),
    /// MIDI has no message for these controls.
    NotMidi(Vec<&'static str>),
    /// This stream plays on an OSC target only, so a render leaves it out.
    Elsewhere(StreamId),
    /// This tempo, in cycles a second, was refused.
    BadTempo(f64),
    /// The pattern given to `setcps` has no tempo in it, for this reason.
    NoTempo(String),
    /// An action reached a part of the program that cannot carry it out.
    NotCarriedOut(&'static str),
    /// A save or a statement was refused, since it has more actions than this.
    TooManyActions(usize),
    /// A sound cannot be played.
    Sound {
        /// Why not.
        error: SoundError,
        /// For a name that is not known, the one most like it.
        nearest: Option<String>,
    },
    /// There is no sound of this name, which a `bank` has made. The sound's plain name plays.
    NotInBank(String),
    /// The built-in kit plays this name, which is not that of a stock bank.
    StandIn(&'static str),
    /// A control belongs to this synth or effect of the mi-UGens add-on.
    NoAddOn(&'static str),
    /// A stream has events with no `s`.
    NoSound(StreamId),
    /// The engine does nothing with this control.
    IgnoredControl(&'static str),
    /// This control was given to a synth, and acts only on samples.
    SamplesOnly(&'static str),
    /// This control was tied to a bus, and cannot follow one.
    IgnoredBus(&'static str),
    /// The engine does nothing with this value of a control.
    IgnoredValue {
        /// The control's name.
        control: &'static str,
        /// The words that it takes; none if it takes numbers.
        words: &'static [&'static str],
    },
    /// A stream, or a client of `serve`, has had more than its share of something, and has lost some
    /// of what it asked for. The notices that are [totals](Self::is_total) include the same losses.
    #[non_exhaustive]
    Lost {
        /// Which stream.
        stream: StreamId,
        /// What it had too much of.
        shortage: Shortage,
        /// How many more sounds, values or messages it has lost.
        count: u64,
    },
    /// This many more voices started late.
    Late(u64),
    /// This many more voices were not played.
    Dropped(u64),
    /// This many more voices were faded out early, to make room or to keep up.
    Shed(u64),
    /// This many more voices were not played, for want of memory.
    TooLarge(u64),
    /// This many more changes of busses were not made.
    LostChanges(u64),
    /// The scheduler fell behind, and left out this many seconds.
    Skipped(f64),
    /// Sound that rang on and on after the last cycle was faded out.
    TailCut,
    /// The sound now goes to this card.
    Card {
        /// The system's name for it.
        name: String,
        /// Its frames a second.
        rate: u32,
    },
    /// There is no card to play on, for this reason.
    NoCard(String),
    /// The card cannot be opened with this many channels, so it gets the mix.
    TooFewChannels(u16),
    /// Only so many channels reach the output. The others have ports, which the user can connect.
    Unconnected(u16),
    /// The card does not play at the rate that was asked for, but at this one, in Hz.
    OtherRate(u32),
    /// The card does not take the buffer that was asked for, but one of this many frames.
    OtherBuffer(u32),
    /// The card ran out of sound this many more times.
    Dropouts(u64),
    /// After dropouts, the buffer now has this many frames.
    LargerBuffer(u32),
    /// The card stopped working.
    CardLost,
    /// The disk was too slow, and the recording lacks this many more seconds.
    RecordingGap(f64),
    /// The recording goes on in this file, because the sample rate changed.
    RecordingMoved(PathBuf),
    /// The recording's file was deleted, moved or written to, so it goes on in another.
    RecordingRescued {
        /// The name that it had.
        from: PathBuf,
        /// Its file from now on, into which what was left of the earlier sound is copied.
        to: PathBuf,
        /// How much of the earlier sound was no longer there.
        lost_seconds: f64,
    },
    /// Something is wrong with the journal of the set, which this says.
    #[doc(hidden)]
    Journal(String),
    /// The recording cannot go on.
    RecordingStopped {
        /// Its file.
        path: PathBuf,
        /// Why not.
        error: io::Error,
    },
    /// The pattern of a section failed while it played.
    #[non_exhaustive]
    SectionFailed {
        /// Which section.
        section: Section,
        /// Where and why.
        diagnostic: Box<Diagnostic>,
        /// The line of the earlier pattern that took over. With none, the controls stay as they were.
        fallback: Option<usize>,
    },
    /// A section does nothing with this control.
    NotInSection(&'static str),
    /// This control was given to a sound, and acts only on sections.
    SectionsOnly(&'static str),
    /// The sound goes to SuperDirt, on which the mixer cannot act.
    MixerElsewhere,
    /// A start-up file's effects of an orbit reach only two speakers of a ring.
    OrbitEffectsInStereo,
    /// Something was to play the audio input, and none has been asked for.
    NoInputGiven,
    /// The audio input now comes from the device of this name.
    Input(String),
    /// The audio input cannot be opened, for this reason. It is tried again and again.
    NoInput(String),
    /// Some of the audio input is missing from its files, since the disk was too slow.
    KeptInputGap,
    /// The audio input stopped working.
    InputLost,
    /// The audio input was too late for the music this many more times.
    InputGaps(u64),
    /// The card cannot be opened with this many speakers, so sounds are panned over two.
    TooFewSpeakers(u16),
    /// The looper did not do what an event asked.
    Looper(LoopFault),
    /// A bank of loops has been saved in this folder.
    LoopsSaved(PathBuf),
    /// A bank of loops could not be saved.
    LoopsNotSaved {
        /// Where.
        path: PathBuf,
        /// Why not.
        error: io::Error,
    },
}

/// What a stream can have more than its share of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortage {
    /// Places for sounds that wait for their time.
    Waiting,
    /// Memory for voices.
    Memory,
    /// Time for making voices.
    Making,
    /// Time for mixing, or places for voices that sound.
    Mixing,
    /// Time for loading samples.
    Loading,
    /// Places for changes of control busses.
    Busses,
    /// Places for messages to MIDI ports and OSC targets.
    Sending,
    /// Places for messages from a client of `serve`.
    Receiving,
    /// What an instrument or an effect may take for one note, or the range of its numbers.
    Graphs,
    /// Time for reading long files as they play.
    Disk,
}

impl Shortage {
    pub(crate) const ALL: [Self; 10] = [
        Self::Waiting,
        Self::Memory,
        Self::Making,
        Self::Mixing,
        Self::Loading,
        Self::Busses,
        Self::Sending,
        Self::Receiving,
        Self::Graphs,
        Self::Disk,
    ];
}

impl Notice {
    /// A [`Lost`](Self::Lost), unless `count` is 0.
    #[doc(hidden)]
    pub fn lost(stream: &StreamId, shortage: Shortage, count: u64) -> Option<Self> {
        (count > 0).then(|| Self::Lost {
            stream: stream.clone(),
            shortage,
            count,
        })
    }

    /// Whether it only adds up losses that [`Lost`](Self::Lost) tells stream by stream.
    pub fn is_total(&self) -> bool {
        matches!(
            self,
            Self::Dropped(_) | Self::Shed(_) | Self::TooLarge(_) | Self::LostChanges(_)
        )
    }

    /// Whether something is amiss. Otherwise it only informs.
    pub fn is_warning(&self) -> bool {
        !matches!(
            self,
            Self::Printed(_)
                | Self::StandIn(_)
                | Self::Card { .. }
                | Self::Input(_)
                | Self::LoopsSaved(_)
                | Self::Answered(_)
                | Self::MidiOut(_)
                | Self::MidiIn(_)
                | Self::MidiClock(_)
                | Self::MidiClockStopped
                | Self::LinkPeers(_)
                | Self::Listening(_)
                | Self::CannotListen { .. }
                | Self::RemoteListen(_)
        )
    }

    /// The place in the piece that is at fault, to be shown before the notice itself.
    pub fn cause(&self) -> Option<&Diagnostic> {
        match self {
            Self::StreamFailed { diagnostic, .. }
            | Self::TransitionFailed { diagnostic, .. }
            | Self::SectionFailed { diagnostic, .. }
            | Self::OnceFailed(diagnostic)
            | Self::GraphFailed(diagnostic)
            | Self::AllFailed(diagnostic) => Some(diagnostic),
            _ => None,
        }
    }
}
