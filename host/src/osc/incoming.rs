//! Reads packets from the network. They carry values and the names of sounds, never code or a path.

use rosc::{OscMessage, OscPacket, OscTime, OscType};
use tidal_action::{Action, PANIC_SOUND, StreamId};
use tidal_pattern::{ArcStr, ControlMap, ControlName, ControlValue, Key, Pattern, Time};
use tidal_sampler::Synth;
use tidal_transport::{MAX_LEVEL, MAX_NUDGE, Snapshot, TEMPOS, sound_of};

use super::answers::Question;
use super::message::UNIX_EPOCH;
use crate::midi::MixerControl;

/// The longest name or text, in bytes.
const MAX_TEXT: usize = 256;
/// The most controls of one sound. Any more are left out.
const MAX_CONTROLS: usize = 256;
/// MIDI's number for note 0.
const MIDDLE_C: f64 = 60.0;
/// `/setCycle` goes no further, and is rounded to this many parts of a cycle.
const MAX_CYCLE: f64 = 1e12;
const CYCLE_PARTS: i64 = 1 << 16;

/// What a port is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Tidal's: control inputs, and the playback controls.
    Controls,
    /// SuperDirt's: sounds to play.
    Sounds,
}

/// What another program asks for. Times are Unix times, and none means at once.
#[derive(Debug)]
pub(crate) enum Incoming {
    Act(Box<Action>),
    /// Sets a control input.
    Input(ArcStr, ControlValue),
    MuteAll,
    /// Turns a mute or a solo round.
    Toggle(MixerControl),
    Play(Box<ControlMap>, Option<f64>),
    SetBus(i64, f64, Option<f64>),
    Question(Question),
}

/// Why a message was not understood.
pub(crate) type Refusal = String;

pub(crate) struct Reader {
    role: Role,
}

impl Reader {
    pub(crate) fn new(role: Role) -> Self {
        Self { role }
    }

    /// Bundles nest, by a level for every 20 bytes, so this needs a stack to match.
    pub(crate) fn read(&self, bytes: &[u8]) -> Vec<Result<Incoming, Refusal>> {
        let Ok((_, packet)) = rosc::decoder::decode_udp(bytes) else {
            return vec![Err("a packet that is not OSC".into())];
        };
        let (mut messages, mut unread) = (Vec::new(), vec![(packet, None)]);
        while let Some((packet, due)) = unread.pop() {
            match packet {
                OscPacket::Message(message) => match self.message(&message, due) {
                    Ok(asked) => messages.extend(asked.into_iter().map(Ok)),
                    Err(refusal) => messages.push(Err(refusal)),
                },
                OscPacket::Bundle(bundle) => {
                    let due = unix_time(bundle.timetag).or(due);
                    unread.extend(bundle.content.into_iter().rev().map(|inner| (inner, due)));
                }
            }
        }
        messages
    }

    fn message(&self, message: &OscMessage, due: Option<f64>) -> Result<Vec<Incoming>, Refusal> {
        let (address, args) = (message.addr.as_str(), &message.args[..]);
        let asked = match (self.role, address) {
            (Role::Controls, _) => control(address, args).map(|it| vec![it]),
            (Role::Sounds, "/c_set" | "/dirt/setControlBus") => {
                bus_changes(args, due).ok_or("it takes a bus and a number")
            }
            (Role::Sounds, _) => sound(address, args, due).map(|it| vec![it]),
        };
        let shown = &address[..address.floor_char_boundary(64)];
        asked.map_err(|reason| format!("`{shown}`: {reason}"))
    }
}

fn sound(address: &str, args: &[OscType], due: Option<f64>) -> Result<Incoming, &'static str> {
    Ok(match address {
        "/dirt/play" | "/play2" => {
            let controls = controls(args).ok_or("it takes pairs of a name and a value")?;
            match sound_of(&controls) {
                Some((PANIC_SOUND, _)) => Incoming::Act(Box::new(Action::CutSounds)),
                _ => Incoming::Play(Box::new(controls), due),
            }
        }
        "/dirt/handshake" => Incoming::Question(Question::Handshake),
        "/dirt/hello" => Incoming::Question(Question::Hello),
        "/dirt/synth-info" => {
            let name = args.first().and_then(text);
            let synth = Synth::ALL.iter().find(|synth| Some(synth.name()) == name);
            let synth = synth.ok_or("it takes the name of a built-in synth")?;
            Incoming::Question(Question::SynthInfo(*synth))
        }
        _ => return Err(UNKNOWN),
    })
}

fn bus_changes(args: &[OscType], due: Option<f64>) -> Option<Vec<Incoming>> {
    let change = |[bus, value]: &[OscType; 2]| {
        Some(Incoming::SetBus(number(bus)? as i64, number(value)?, due))
    };
    let changes = args.as_chunks().0.iter().take(MAX_CONTROLS).map(change);
    changes
        .collect::<Option<Vec<_>>>()
        .filter(|it| !it.is_empty())
}

fn controls(args: &[OscType]) -> Option<ControlMap> {
    let (pairs, []) = args.as_chunks::<2>() else {
        return None;
    };
    let mut controls = ControlMap::default();
    for [name, given] in pairs {
        let text = text(name)?;
        let Some(value) = value(given).or_else(|| bytes(given).filter(|_| text == "array")) else {
            continue;
        };
        // The first two say nothing of the sound.
        if matches!(text, "_id_" | "cycle")
            || text.starts_with('^')
            || controls.len() == MAX_CONTROLS
        {
            continue;
        }
        let name = ControlName::new(text).ok()?;
        let bus = (value.as_text()).and_then(|text| text.strip_prefix('c')?.parse::<i64>().ok());
        match bus.filter(|_| name.key() != Key::S && text != "sound") {
            Some(bus) => controls.insert(name.key().bus_key(), bus),
            None => controls.insert(name.key(), value),
        }
    }
    split_sound(&mut controls);
    use_midi_note(&mut controls);
    drop_what_is_done(&mut controls);
    Some(controls)
}

const UNKNOWN: &str = "there is no such address on this port";

fn control(address: &str, args: &[OscType]) -> Result<Incoming, &'static str> {
    let stream = || {
        let name = args.first().and_then(name);
        name.map(|name| StreamId::new(&name))
            .ok_or("it takes a stream's name or number")
    };
    let within = |least: f64, most: f64| {
        let number = args.first().and_then(number);
        number
            .filter(|number| (least..=most).contains(number))
            .ok_or("it takes a number, and this one is missing or out of range")
    };
    let tempo = |unit: f64| {
        let given = within(TEMPOS.start() * unit, TEMPOS.end() * unit);
        given.map(|given| Action::SetCps(Pattern::pure(given / unit)))
    };
    let action = match address {
        "/ctrl" => {
            let input = (args.first().and_then(name)).zip(args.get(1).and_then(value));
            let (name, value) = input.ok_or("it takes a name, and a number or a short text")?;
            return Ok(Incoming::Input(name, value));
        }
        "/muteAll" => return Ok(Incoming::MuteAll),
        "/mute" | "/unmute" => Action::Mute(stream()?, address == "/mute"),
        "/solo" | "/unsolo" => Action::Solo(stream()?, address == "/solo"),
        "/silence" => Action::Stop(stream()?),
        "/unmuteAll" => Action::UnmuteAll,
        "/unsoloAll" => Action::UnsoloAll,
        "/hush" => Action::Hush,
        "/panic" => Action::Panic,
        "/volume" => Action::Volume(within(0.0, MAX_LEVEL)?),
        "/fader" => {
            let level = args
                .get(1)
                .and_then(number)
                .filter(|it| (0.0..=MAX_LEVEL).contains(it));
            Action::Fader(
                stream()?,
                level.ok_or("it takes a stream, and a level from 0 to 2")?,
            )
        }
        "/status" => return Ok(Incoming::Question(Question::Status)),
        "/setcps" => tempo(1.0)?,
        "/setbpm" => tempo(Snapshot::BPM_AT_ONE_CPS)?,
        "/setCycle" => {
            let parts = within(-MAX_CYCLE, MAX_CYCLE)? * CYCLE_PARTS as f64;
            Action::SetCycle(Time::new(parts.round() as i64, CYCLE_PARTS))
        }
        "/resetCycles" => Action::SetCycle(Time::ZERO),
        "/nudgeAll" => Action::NudgeAll(within(-MAX_NUDGE, MAX_NUDGE)?),
        _ => return Err(UNKNOWN),
    };
    Ok(Incoming::Act(Box::new(action)))
}

fn take(controls: &mut ControlMap, name: &str) -> Option<ControlValue> {
    controls.remove(ControlName::find(name)?.key())
}

/// In SuperDirt `midinote` overrules `note` and `octave`, and `freq` overrules it. Strudel sends it
/// beside a `note` such as "c4", which names no bus.
fn use_midi_note(controls: &mut ControlMap) {
    let Some(key) = take(controls, "midinote").and_then(|it| it.as_f64()) else {
        return;
    };
    for overruled in [Key::NOTE, Key::NOTE.bus_key(), Key::OCTAVE] {
        controls.remove(overruled);
    }
    controls.insert(Key::NOTE, key - MIDDLE_C);
}

/// Strudel sends these beside the `s` and the `size` that it has made of them.
fn drop_what_is_done(controls: &mut ControlMap) {
    let bank = controls.get(Key::BANK).and_then(ControlValue::as_text);
    if (sound_of(controls).zip(bank)).is_some_and(|((sound, _), bank)| sound.starts_with(&**bank)) {
        controls.remove(Key::BANK);
    }
    if controls.get(Key::SIZE).is_some() {
        take(controls, "roomsize");
    }
}

/// Without an `s`, SuperDirt takes the sound and its index from `sound`, as in `bd:3`, and puts any
/// `bank` in front.
fn split_sound(controls: &mut ControlMap) {
    let sound = take(controls, "sound");
    if let Some(ControlValue::Text(sound)) = sound.filter(|_| controls.get(Key::S).is_none()) {
        let (bank, index) = sound.split_once(':').unwrap_or((&sound, ""));
        let prefix = controls.get(Key::BANK).and_then(ControlValue::as_text);
        let name = [prefix.map_or("", |it| it), bank].concat();
        controls.insert(Key::S, ControlValue::Text(name.into()));
        if let Ok(index) = index.parse::<u32>() {
            controls.insert(Key::N, f64::from(index));
        }
    }
}

/// The first second of 1900 stands for "at once". OSC's seconds wrap in 2036.
fn unix_time(tag: OscTime) -> Option<f64> {
    let seconds = tag.seconds.wrapping_sub(UNIX_EPOCH as u32);
    (tag.seconds != 0).then(|| f64::from(seconds) + f64::from(tag.fractional) / 2_f64.powi(32))
}

fn text(arg: &OscType) -> Option<&str> {
    match arg {
        OscType::String(text) if text.len() <= MAX_TEXT => Some(text),
        _ => None,
    }
}

fn name(arg: &OscType) -> Option<ArcStr> {
    match arg {
        OscType::Int(number) => Some(number.to_string().into()),
        other => text(other).map(ArcStr::from),
    }
}

fn value(arg: &OscType) -> Option<ControlValue> {
    let finite = |number: f64| number.is_finite().then(|| number.into());
    match *arg {
        OscType::Int(number) => Some(ControlValue::Int(number.into())),
        OscType::Long(number) => Some(ControlValue::Int(number)),
        OscType::Float(number) => finite(number.into()),
        OscType::Double(number) => finite(number),
        OscType::Bool(on) => Some(ControlValue::Int(on.into())),
        _ => text(arg).map(|text| ControlValue::Text(text.into())),
    }
}

/// Only MIDI's `sysex` has a use for them.
fn bytes(arg: &OscType) -> Option<ControlValue> {
    match arg {
        OscType::Blob(bytes) => Some(ControlValue::Blob(bytes.clone().into())),
        _ => None,
    }
}

fn number(arg: &OscType) -> Option<f64> {
    value(arg)?.as_f64()
}
