//! Writes events as the OSC messages that Tidal would send.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rosc::{OscBundle, OscMessage, OscPacket, OscTime, OscType};
use tidal_action::{MessageShape, Schedule};
use tidal_pattern::ControlValue;
use tidal_transport::Cue;

/// Seconds from 1900, where OSC's time starts, to 1970.
pub(super) const UNIX_EPOCH: f64 = 2_208_988_800.0;

/// An event's controls, in the order of their names.
pub(super) type Fields = BTreeMap<Cow<'static, str>, ControlValue>;

/// A target's own numbers for its control busses, from its handshake.
#[derive(Default)]
pub(super) struct BusNumbers(pub(super) Vec<i32>);

impl BusNumbers {
    pub(super) fn of(&self, bus: i64) -> i32 {
        match self.0.len() as i64 {
            0 => bus as i32,
            count => self.0[bus.rem_euclid(count) as usize],
        }
    }
}

/// The controls of `cue`, and what the scheduler knows of it.
pub(super) fn fields(cue: &Cue, busses: &BusNumbers) -> Fields {
    let mut fields = Fields::from([
        ("cps".into(), cue.cps.into()),
        (
            "cycle".into(),
            cue.event.whole_or_part().start.to_f64().into(),
        ),
        ("delta".into(), cue.delta.into()),
    ]);
    if !cue.is_one_off() {
        fields.insert(
            "_id_".into(),
            ControlValue::Text(cue.stream.as_str().into()),
        );
    }
    // A control that follows a bus is sent as the name of that bus, so those come last.
    let (plain, tied): (Vec<_>, Vec<_>) =
        (cue.event.value.entries()).partition(|(name, _)| name.key().tied_control().is_none());
    for (name, value) in plain {
        fields.insert(name.to_string().into(), value.clone());
    }
    for (name, bus) in tied {
        let bus = format!("c{}", busses.of(bus.as_i64().unwrap_or(0)));
        let control = name.with_text(|text| text[1..].to_owned());
        fields.insert(control.into(), ControlValue::Text(bus.into()));
    }
    fields
}

/// The message for an onset, unless it lacks something that the shape needs.
pub(super) fn shaped(shape: &MessageShape, fields: &Fields) -> Option<OscMessage> {
    let (path, args) = match shape {
        MessageShape::Named { path, required } => {
            if !required.iter().all(|name| fields.contains_key(&**name)) {
                return None;
            }
            let pairs = (fields.iter())
                .filter_map(|(name, value)| Some([(&**name).into(), argument(value)?]));
            (path, pairs.flatten().collect())
        }
        MessageShape::ArgList { path, args } => {
            let values = (args.iter())
                .map(|(name, default)| argument(fields.get(&**name).or(default.as_ref())?));
            (path, values.collect::<Option<_>>()?)
        }
        _ => return None,
    };
    let addr = fill_path(path, fields)?;
    Some(OscMessage { addr, args })
}

fn argument(value: &ControlValue) -> Option<OscType> {
    Some(match value {
        // A NUL would end the string early, and shift the arguments after it.
        ControlValue::Text(text) => OscType::String(text.replace('\0', "")),
        ControlValue::Int(number) => OscType::Int(*number as i32),
        ControlValue::Bool(on) => OscType::Int((*on).into()),
        ControlValue::Blob(bytes) => OscType::Blob(bytes.to_vec()),
        number => OscType::Float(number.as_f64()? as f32),
    })
}

/// Replaces each `{name}` and `{name=default}`.
fn fill_path(path: &str, fields: &Fields) -> Option<String> {
    let mut pieces = path.split('{');
    let mut filled = pieces.next()?.to_owned();
    for piece in pieces {
        let (hole, rest) = piece.split_once('}').unwrap_or((piece, ""));
        let (name, default) = hole.split_once('=').unzip();
        filled += &match fields.get(name.unwrap_or(hole)) {
            Some(ControlValue::Text(text)) => text.to_string(),
            Some(ControlValue::Int(number)) => number.to_string(),
            Some(ControlValue::Bool(on)) => if *on { "True" } else { "False" }.into(),
            Some(number) => format!("{:?}", number.as_f64()?),
            None => default?.to_owned(),
        };
        filled += rest;
    }
    Some(filled.replace('\0', ""))
}

/// The bytes that tell a target of `message`, which is due at this Unix time.
pub(super) fn packet(mut message: OscMessage, schedule: Schedule, unix: f64) -> Vec<u8> {
    let packet = match schedule {
        Schedule::BundleStamp => OscPacket::Bundle(OscBundle {
            timetag: OscTime {
                seconds: (unix.floor() + UNIX_EPOCH) as u64 as u32,
                fractional: (unix.fract() * 2_f64.powi(32)) as u32,
            },
            content: vec![OscPacket::Message(message)],
        }),
        Schedule::MessageStamp => {
            let stamp = [unix as i64 as i32, (unix.fract() * 1e6) as i32];
            message.args.splice(..0, stamp.map(OscType::Int));
            OscPacket::Message(message)
        }
        _ => OscPacket::Message(message),
    };
    // Only a writer can fail, and this one is a vector.
    rosc::encoder::encode(&packet).unwrap_or_default()
}
