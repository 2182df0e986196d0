//! Reads packets from the network. They carry values and the names of sounds, never code or a path.

use rosc::{OscMessage, OscPacket, OscTime, OscType};
use tidal_action::{Action, StreamId};
use tidal_pattern::{ArcStr, ControlMap, ControlName, ControlValue, Key, Pattern, Time};
use tidal_transport::{MAX_NUDGE, TEMPOS};

use super::message::UNIX_EPOCH;

/// The longest name or text, in bytes.
const MAX_TEXT: usize = 256;
/// The most controls of one sound. Any more are left out.
const MAX_CONTROLS: usize = 256;
/// `/setbpm` counts four beats to a cycle.
const BPM_AT_ONE_CPS: f64 = 240.0;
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
    Play(Box<ControlMap>, Option<f64>),
    SetBus(i64, f64, Option<f64>),
    Handshake,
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
                OscPacket::Message(message) => messages.push(self.message(&message, due)),
                OscPacket::Bundle(bundle) => {
                    let due = unix_time(bundle.timetag).or(due);
                    unread.extend(bundle.content.into_iter().rev().map(|inner| (inner, due)));
                }
            }
        }
        messages
    }

    fn message(&self, message: &OscMessage, due: Option<f64>) -> Result<Incoming, Refusal> {
        let (address, args) = (message.addr.as_str(), &message.args[..]);
        let incoming = match (self.role, address) {
            (Role::Controls, _) => control(address, args),
            (Role::Sounds, "/dirt/play" | "/play2") => controls(args)
                .map(|controls| Incoming::Play(Box::new(controls), due))
                .ok_or("it takes pairs of a name and a value"),
            (Role::Sounds, "/c_set") => (args.first().and_then(number))
                .zip(args.get(1).and_then(number))
                .map(|(bus, value)| Incoming::SetBus(bus as i64, value, due))
                .ok_or("it takes a bus and a number"),
            (Role::Sounds, "/dirt/handshake") => Ok(Incoming::Handshake),
            (Role::Sounds, _) => Err(UNKNOWN),
        };
        let shown = &address[..address.floor_char_boundary(64)];
        incoming.map_err(|reason| format!("`{shown}`: {reason}"))
    }
}

fn controls(args: &[OscType]) -> Option<ControlMap> {
    let (pairs, []) = args.as_chunks::<2>() else {
        return None;
    };
    let mut controls = ControlMap::default();
    for [name, given] in pairs {
        let (text, Some(value)) = (text(name)?, value(given)) else {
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
        "/setcps" => tempo(1.0)?,
        "/setbpm" => tempo(BPM_AT_ONE_CPS)?,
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

/// Without an `s`, SuperDirt takes the bank and the index from `sound`, as in `bd:3`.
fn split_sound(controls: &mut ControlMap) {
    let sound = ControlName::find("sound").and_then(|name| controls.remove(name.key()));
    if let Some(ControlValue::Text(sound)) = sound.filter(|_| controls.get(Key::S).is_none()) {
        let (bank, index) = sound.split_once(':').unwrap_or((&sound, ""));
        controls.insert(Key::S, ControlValue::Text(bank.into()));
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

fn number(arg: &OscType) -> Option<f64> {
    value(arg)?.as_f64()
}
