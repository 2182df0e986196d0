//! The words of each notice.

use std::fmt;

use tidal_sampler::{MAX_VOICE_MEGABYTES, SoundError};

use super::{Notice, Shortage};
use crate::limits::{MAX_NUDGE, MAX_TAIL_SECONDS, TEMPOS};

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Printed(text) | Self::Journal(text) => f.write_str(text),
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
            Self::SectionFailed { section, fallback: Some(line), .. } => {
                write!(f, "`{section}` goes back to its previous pattern, from line {line}")
            }
            Self::SectionFailed { section, .. } => {
                write!(f, "`{section}` keeps the values that it had last")
            }
            Self::NotInSection(name) => write!(f, "`{name}` does nothing on `master` or `onOrbit`"),
            Self::SectionsOnly(name) => {
                write!(f, "`{name}` acts on `master` and `onOrbit`, and not on single sounds")
            }
            Self::KeptInputGap => {
                f.write_str("the disk is too slow, so the input that is kept has a gap")
            }
            Self::MixerElsewhere => f.write_str(
                "sections, the volume and the faders do nothing to what SuperDirt plays",
            ),
            Self::OrbitEffectsInStereo => f.write_str(
                "a start-up file's effects of an orbit act only on the first two speakers",
            ),
            Self::NoInputGiven => f.write_str("there is no audio input to play: give one with `--input`"),
            Self::Input(name) => write!(f, "sound comes in from {name}"),
            Self::NoInput(reason) => write!(f, "{reason}: the audio input is silent until that changes"),
            Self::InputLost => f.write_str("the audio input is lost, and is silent until it is back"),
            Self::InputGaps(count) => write!(f, "gaps in the audio input: {count}"),
            Self::TooFewSpeakers(count) => write!(
                f,
                "the sound card cannot be opened with {count} speakers, so sounds are panned over two"
            ),
            Self::Looper(fault) => fault.fmt(f),
            Self::LoopsSaved(path) => write!(f, "the loops are saved in {}", path.display()),
            Self::LoopsNotSaved { path, error } => {
                write!(f, "cannot save the loops in {}: {error}", path.display())
            }
            Self::OnceFailed(_) => f.write_str("the rest of that pattern is left out"),
            Self::AllFailed(_) => f.write_str("the streams play on without `all`"),
            Self::GraphFailed(_) => f.write_str("the other sounds play on"),
            Self::GraphsElsewhere => f.write_str(
                "SuperDirt cannot play the instruments and effects that are defined here; without `--superdirt` they sound",
            ),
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
            Self::MidiClock(bpm) => write!(f, "following the MIDI clock, at about {bpm:.0} beats a minute"),
            Self::MidiClockStopped => {
                f.write_str("the MIDI clock has stopped: the music is silent until it starts again")
            }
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
            Self::NotCarriedOut(reason) => write!(f, "a statement is left out: {reason}"),
            Self::TooManyActions(most) => write!(f, "the music stays as it was, since no more than {most} things can be done at once"),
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
            Self::Sound { error: error @ SoundError::Unknown { .. }, .. } => {
                write!(f, "{error}; `--samples DIR` adds your own")
            }
            Self::Sound { error, .. } => error.fmt(f),
            Self::NotInBank(name) => write!(
                f,
                "there is no sound named `{name}`, so what that `bank` lacks plays by its plain name"
            ),
            Self::StandIn(name) => write!(
                f,
                "no folder has `{name}`, so a stand-in from the built-in kit plays; `--samples DIR` adds your own"
            ),
            Self::NoAddOn(part) => write!(
                f,
                "`{part}` of the mi-UGens add-on is not built in, so sounds play without its controls"
            ),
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
            Self::Lost {
                stream,
                shortage,
                count,
            } => {
                let (cause, lost) = cause_and_loss(*shortage);
                write!(f, "stream {stream} {cause}; {lost}: {count}")?;
                match shortage {
                    Shortage::Mixing => f.write_str("; `legato` or `cut` keeps sounds from piling up"),
                    _ => Ok(()),
                }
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
            Self::Unconnected(0) => {
                f.write_str("no channel is connected: connect the ports of tidal-synth in a patch bay")
            }
            Self::Unconnected(channels) => write!(
                f,
                "only the first {channels} channels reach that output: connect the other ports of tidal-synth in a DAW or a patch bay"
            ),
            Self::OtherRate(rate) => write!(
                f,
                "the sound card cannot be opened at the rate that was asked for: it stays at {rate} Hz"
            ),
            Self::OtherBuffer(frames) => write!(
                f,
                "the sound card cannot be opened with the buffer that was asked for: it takes {frames} frames at a time"
            ),
            Self::Dropouts(count) => write!(
                f,
                "the sound dropped out; a larger --buffer helps, or on JACK a larger period; dropouts: {count}"
            ),
            Self::LargerBuffer(frames) => write!(
                f,
                "after repeated dropouts the buffer is now {frames} frames; --buffer keeps one size"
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
            Self::RecordingRescued {
                from,
                to,
                lost_seconds,
            } => {
                let (from, to) = (from.display(), to.display());
                write!(
                    f,
                    "{from} was removed or changed, so the recording goes on in {to}, "
                )?;
                match *lost_seconds > 0.0 {
                    true => write!(f, "which lacks {lost_seconds:.2} s that were overwritten"),
                    false => f.write_str("which has the earlier sound too"),
                }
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

fn cause_and_loss(shortage: Shortage) -> (&'static str, &'static str) {
    const SOUNDS: &str = "sounds left out";
    match shortage {
        Shortage::Waiting => ("has more than its share of sounds waiting", SOUNDS),
        Shortage::Memory => ("has more than its share of the memory for sounds", SOUNDS),
        Shortage::Making => ("starts sounds faster than they can be made", SOUNDS),
        Shortage::Mixing => (
            "plays more than its share of sounds at once",
            "quiet sounds faded out early or left out",
        ),
        Shortage::Loading => ("has samples that did not load in time", SOUNDS),
        Shortage::Disk => (
            "plays a long file faster than it can be read",
            "sounds with gaps",
        ),
        Shortage::Busses => ("sets busses more often than its share", "values left out"),
        Shortage::Sending => ("sends more than its share of messages", "events not sent"),
        Shortage::Graphs => (
            "has an instrument or an effect that fails",
            "sounds ended early or left out",
        ),
        Shortage::Receiving => (
            "sends messages faster than they can be taken",
            "messages left out",
        ),
    }
}
