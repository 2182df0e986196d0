//! What the host has to tell the user.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::{fmt, io};

use tidal_lang::{Diagnostic, StreamId};
use tidal_sampler::{Counters, MAX_VOICE_MEGABYTES, SoundError};

use crate::render::MAX_TAIL_SECONDS;
use crate::scheduler::{MAX_NUDGE, TEMPOS};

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
    /// A sound cannot be played.
    Sound {
        /// Why not.
        error: SoundError,
        /// For a name that is not known, the one most like it.
        nearest: Option<String>,
    },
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
    /// The card stopped working.
    CardLost,
    /// The disk was too slow, and the recording lacks this many more seconds.
    RecordingGap(f64),
    /// The recording goes on in this file, because the sample rate changed.
    RecordingMoved(PathBuf),
    /// The recording cannot go on.
    RecordingStopped {
        /// Its file.
        path: PathBuf,
        /// Why not.
        error: io::Error,
    },
}

impl Notice {
    /// What has gone wrong in the engine between two readings.
    pub(crate) fn of_engine(before: Counters, now: Counters) -> impl Iterator<Item = Self> {
        let some = |count: u64| Some(count).filter(|&count| count > 0);
        [
            some(now.late - before.late).map(Self::Late),
            some(now.dropped - before.dropped).map(Self::Dropped),
            some(now.shed - before.shed).map(Self::Shed),
            some(now.too_large - before.too_large).map(Self::TooLarge),
            some(now.lost_changes - before.lost_changes).map(Self::LostChanges),
        ]
        .into_iter()
        .flatten()
    }

    /// Whether something is amiss. Otherwise it only informs.
    pub fn is_warning(&self) -> bool {
        !matches!(
            self,
            Self::Printed(_)
                | Self::Card { .. }
                | Self::Answered(_)
                | Self::MidiOut(_)
                | Self::MidiIn(_)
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
            | Self::OnceFailed(diagnostic)
            | Self::AllFailed(diagnostic) => Some(diagnostic),
            _ => None,
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Printed(text) => f.write_str(text),
            Self::StreamFailed {
                stream,
                fallback: Some(line),
                ..
            } => {
                write!(
                    f,
                    "stream {stream} goes back to its previous pattern, from line {line}"
                )
            }
            Self::StreamFailed {
                stream,
                fallback: None,
                ..
            } => write!(f, "stream {stream} stops"),
            Self::TransitionFailed { stream, .. } => {
                write!(f, "stream {stream} goes straight to its new pattern")
            }
            Self::OnceFailed(_) => f.write_str("the rest of that pattern is left out"),
            Self::AllFailed(_) => f.write_str("the streams play on without `all`"),
            Self::CounterFailed(reason) => write!(f, "a counter's control is left out: {reason}"),
            Self::BadNudge(seconds) => write!(
                f,
                "a nudge of {seconds:?} s is ignored; it can be at most {MAX_NUDGE} s either way"
            ),
            Self::NoLink => f.write_str(
                "this build has no Ableton Link, so it keeps its own time; build it with `--features link`, which needs cmake and libclang",
            ),
            Self::LinkPeers(count) => write!(f, "Link is on; others in the session: {count}"),
            Self::Listening(address) => write!(f, "listening for OSC on {address}"),
            Self::CannotListen { address, error } => {
                write!(f, "no OSC is taken on {address} until that is possible: {error}")
            }
            Self::RemoteListen(host) => write!(
                f,
                "OSC is taken from this machine only, not on {host}; `--allow-remote` allows an IP address"
            ),
            Self::Refused(what) => write!(f, "OSC input is ignored: {what}"),
            Self::RemoteTarget(target) => write!(
                f,
                "nothing is sent to {target}, which is not this machine; `--allow-remote` allows it"
            ),
            Self::CannotSend { target, error } => write!(f, "cannot send to {target}: {error}"),
            Self::Answered(target) => write!(f, "{target} has answered"),
            Self::NoAnswer(target) => write!(f, "{target} does not answer; is it running?"),
            Self::Unsent(count) => write!(f, "events not sent, with too many at once: {count}"),
            Self::MidiOut(port) => write!(f, "MIDI goes to {port}"),
            Self::MidiIn(port) => write!(f, "MIDI comes from {port}"),
            Self::NoMidiPort { port, reason } => write!(
                f,
                "playing on without the MIDI port `{port}` until it appears: {reason}"
            ),
            Self::NoMidiName(name) => write!(
                f,
                "there is no sound called `{name}`; `--midi {name}=PORT` makes it play a MIDI port, `tidal-synth devices` lists those, and `render -o OUT.mid` writes a MIDI file"
            ),
            Self::BadMidi(reason) => write!(f, "a MIDI message is left out: {reason}"),
            Self::NotMidi(controls) => {
                write!(f, "MIDI does not carry `{}`", controls.join("`, `"))?;
                match controls.contains(&"velocity") {
                    true => f.write_str("; `amp` and `gain` set a note's velocity"),
                    false => Ok(()),
                }
            }
            Self::Elsewhere(stream) => {
                write!(f, "stream {stream} plays over OSC only, so it is left out")
            }
            Self::BadTempo(cps) => write!(
                f,
                "the tempo cannot be {cps:?} cycles a second, so it stays as it was; it can be from {} to {}",
                TEMPOS.start(),
                TEMPOS.end()
            ),
            Self::NoTempo(reason) => write!(f, "`setcps` leaves the tempo as it was: {reason}"),
            Self::Sound {
                error,
                nearest: Some(nearest),
            } => {
                write!(
                    f,
                    "{error}; the nearest is `{nearest}`, and `--samples DIR` adds your own"
                )
            }
            Self::Sound { error, .. } => error.fmt(f),
            Self::NoSound(stream) => {
                write!(
                    f,
                    "stream {stream} has events that name no sound; add one, as in `# s \"arpy\"`"
                )
            }
            Self::IgnoredControl(name) => write!(f, "the sound engine does not act on `{name}`"),
            Self::SamplesOnly(name) => write!(f, "`{name}` acts on samples, not on synths"),
            Self::IgnoredBus(name) => write!(
                f,
                "`{name}` cannot follow a bus; each sound keeps the value that it starts with"
            ),
            Self::IgnoredValue { control, words: [] } => {
                write!(f, "`{control}` has no effect unless it is a number")
            }
            Self::IgnoredValue { control, words } => {
                write!(
                    f,
                    "`{control}` has no effect unless it is one of: {}",
                    words.join(" ")
                )
            }
            Self::Late(count) => {
                write!(
                    f,
                    "sounds that started late: {count}; a longer `--lookahead` may help"
                )
            }
            Self::Dropped(count) => write!(f, "sounds left out, with too many at once: {count}"),
            Self::Shed(count) => write!(
                f,
                "quiet sounds faded out early, with too many at once: {count}; `legato` or `cut` keeps sounds from piling up"
            ),
            Self::TooLarge(count) => write!(
                f,
                "sounds left out, since those playing or waiting hold {MAX_VOICE_MEGABYTES} MB: {count}"
            ),
            Self::LostChanges(count) => {
                write!(f, "bus values left out, with too many at once: {count}")
            }
            Self::Skipped(seconds) => write!(
                f,
                "the patterns fell behind, so {seconds:.1} s were skipped"
            ),
            Self::TailCut => {
                write!(
                    f,
                    "the sound still rang {MAX_TAIL_SECONDS} s after the last cycle, and was faded out"
                )
            }
            Self::Card { name, rate } => write!(f, "sound goes to {name}, at {rate} Hz"),
            Self::NoCard(reason) => write!(
                f,
                "{reason}: keeping time silently until one appears; `tidal-synth render` writes a sound file"
            ),
            Self::TooFewChannels(channels) => write!(
                f,
                "the sound card cannot be opened with {channels} channels: it gets the stereo mix"
            ),
            Self::CardLost => {
                f.write_str("the sound card is lost: keeping time silently until one appears")
            }
            Self::RecordingGap(seconds) => {
                write!(
                    f,
                    "the disk was too slow, so the recording lacks {seconds:.2} s"
                )
            }
            Self::RecordingMoved(path) => {
                write!(
                    f,
                    "the sample rate changed, so the recording goes on in {}",
                    path.display()
                )
            }
            Self::RecordingStopped { path, error } => {
                write!(
                    f,
                    "the recording to {} has stopped: {error}",
                    path.display()
                )
            }
        }
    }
}
