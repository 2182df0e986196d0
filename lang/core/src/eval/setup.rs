//! Tidal's records for targets, shapes and settings, and the [`Setup`] that they describe.

use std::ops::RangeInclusive;

use tidal_action::{MessageShape, Schedule, Setup, Target};
use tidal_pattern::error::{NameError, ValueError};
use tidal_pattern::{ArcStr, ControlValue, Error, Result};

use super::convert::FromValue;
use super::record::constructors;
use super::value::{Constructor, Value, internal_error};

constructors! {
    TARGET = "Target" 0 [
        "oName", "oAddress", "oPort", "oBusPort", "oLatency", "oWindow", "oSchedule", "oHandshake"
    ];
    PRE = "Pre" 0 [""];
    LIVE = "Live" 1 [];
    BUNDLE_STAMP = "BundleStamp" 0 [];
    MESSAGE_STAMP = "MessageStamp" 1 [];
    OSC = "OSC" 0 ["", ""];
    OSC_CONTEXT = "OSCContext" 1 [""];
    NAMED = "Named" 0 ["requiredArgs"];
    ARG_LIST = "ArgList" 1 [""];
    CONFIG = "Config" 0 [
        "cCtrlListen", "cCtrlAddr", "cCtrlPort", "cCtrlBroadcast", "cVerbose", "cQuantum",
        "cBeatsPerCycle", "cFrameTimespan", "cEnableLink", "cSkipTicks", "cProcessAhead",
        "cTempoAddr", "cTempoPort", "cTempoClientPort", "cClockConfig"
    ];
    CLOCK_CONFIG = "ClockConfig" 0 [
        "clockQuantum", "clockBeatsPerCycle", "clockFrameTimespan", "clockEnableLink",
        "clockSkipTicks", "clockProcessAhead"
    ];
    TEMPO = "Tempo" 0 ["atTime", "atCycle", "cps"];
    OSC_SHAPE = "OscShape" 0 ["path", "params", "timestamp"];
    FLOAT_PARAM = "F" 0 ["", ""];
    INT_PARAM = "I" 1 ["", ""];
    STRING_PARAM = "S" 2 ["", ""];
}

/// Where SuperDirt listens, and for what.
const SUPERDIRT: (u16, &str) = (57120, "/dirt/play");

/// Seconds. Some boot files make a target late, with a negative latency.
const LATENCIES: RangeInclusive<f64> = -10.0..=10.0;

const BEATS: RangeInclusive<f64> = 0.001..=1000.0;

/// The value of a record's field.
pub fn field<T: FromValue>(record: &Value, name: &str) -> Result<T> {
    let Value::Data(constructor, fields) = record else {
        return Err(internal_error());
    };
    let found = (constructor.fields.iter().zip(&**fields)).find(|(own, _)| **own == name);
    let missing = || {
        Error::of(NameError::FieldOfAnotherRecord {
            constructor: constructor.name.to_owned(),
            field: name.to_string(),
        })
    };
    T::from_thunk(found.ok_or_else(missing)?.1)
}

/// What `startStream` makes of its arguments.
pub fn setup(config: &Value, wanted: &[(Value, Vec<Value>)]) -> Result<Setup> {
    let (mut targets, mut has_engine) = (Vec::new(), false);
    for (record, shapes) in wanted {
        let mut target = target(record, shapes)?;
        let is_engine = |shape: &MessageShape| matches!(shape, MessageShape::Named { path, .. } if (target.port, path.as_str()) == SUPERDIRT);
        if target.shapes.iter().any(is_engine) {
            target.shapes.retain(|shape| !is_engine(shape));
            (has_engine, target.bus_port) = (true, None);
            if target.shapes.is_empty() {
                continue;
            }
        }
        targets.push(target);
    }
    let route = match targets.first() {
        _ if has_engine => None,
        Some(first) => Some(format!("{}:{}", first.address, first.port).into()),
        None => return Err(Error::of(ValueError::NoTarget)),
    };
    let listen = match field(config, "cCtrlListen")? {
        true => Some((
            address(config, "cCtrlAddr")?,
            port(field(config, "cCtrlPort")?, "cCtrlPort")?,
        )),
        false => None,
    };
    // Versions differ in where they keep the clock's settings. The one that was changed counts.
    let clock: Value = field(config, "cClockConfig")?;
    let beats = |outer, inner, usual| match number(config, outer, BEATS)? {
        unchanged if unchanged == usual => number(&clock, inner, BEATS),
        changed => Ok(changed),
    };
    let mut setup = Setup::default();
    (setup.route, setup.targets, setup.listen) = (route, targets, listen);
    setup.link = field(config, "cEnableLink")? || field(&clock, "clockEnableLink")?;
    setup.quantum = beats("cQuantum", "clockQuantum", setup.quantum)?;
    setup.beats_per_cycle = beats(
        "cBeatsPerCycle",
        "clockBeatsPerCycle",
        setup.beats_per_cycle,
    )?;
    Ok(setup)
}

/// A line on each thing that a `Config` asks for and that is not done.
pub fn unmet(config: &Value) -> Result<Vec<&'static str>> {
    let is_local = matches!(
        field::<ArcStr>(config, "cTempoAddr")?.as_str(),
        "127.0.0.1" | "localhost" | "0.0.0.0"
    );
    let notes = [
        (
            field(config, "cCtrlBroadcast")?,
            "`cCtrlBroadcast` is ignored: nothing is broadcast",
        ),
        (
            !is_local,
            "`cTempoAddr` is ignored: share the tempo with `enableLink`",
        ),
    ];
    Ok(notes
        .into_iter()
        .filter_map(|(asked, note)| asked.then_some(note))
        .collect())
}

fn target(record: &Value, shapes: &[Value]) -> Result<Target> {
    let schedule: Value = field(record, "oSchedule")?;
    let bus_port: Option<i64> = field(record, "oBusPort")?;
    let name: ArcStr = field(record, "oName")?;
    let mut target = Target::superdirt(
        &address(record, "oAddress")?,
        port(field(record, "oPort")?, "oPort")?,
    );
    target.name = name.to_string();
    target.bus_port = bus_port
        .map(|number| port(number, "oBusPort"))
        .transpose()?;
    target.latency = number(record, "oLatency", LATENCIES)?;
    target.schedule = match schedule.fields().first() {
        Some(stamp) if stamp.force()?.is_made_by(&BUNDLE_STAMP) => Schedule::BundleStamp,
        Some(_) => Schedule::MessageStamp,
        None => Schedule::Live,
    };
    target.shapes = shapes.iter().map(shape).collect::<Result<_>>()?;
    Ok(target)
}

fn shape(record: &Value) -> Result<MessageShape> {
    let (path, rest) = record.fields().split_first().ok_or_else(internal_error)?;
    let path = ArcStr::from_thunk(path)?.to_string();
    if !path.starts_with('/') || path.contains(char::is_control) {
        return Err(Error::of(ValueError::BadOscAddress { path })
            .with_hint("One starts with a slash, as in \"/note\"."));
    }
    let Some(arguments) = rest.first() else {
        return Ok(MessageShape::Context { path });
    };
    let arguments = arguments.force()?;
    let list = arguments.fields().first().ok_or_else(internal_error)?;
    Ok(if arguments.is_made_by(&NAMED) {
        let required = Vec::<ArcStr>::from_thunk(list)?
            .iter()
            .map(ArcStr::to_string)
            .collect();
        MessageShape::Named { path, required }
    } else {
        let args = Vec::<(ArcStr, Option<ControlValue>)>::from_thunk(list)?.into_iter();
        let args = args
            .map(|(name, default)| (name.to_string(), default))
            .collect();
        MessageShape::ArgList { path, args }
    })
}

fn address(record: &Value, name: &str) -> Result<String> {
    let text: ArcStr = field(record, name)?;
    if text.is_empty() || text.contains(|c: char| c.is_whitespace() || c.is_control()) {
        return Err(Error::of(ValueError::BadHost {
            field: name.to_string(),
            text: text.to_string(),
        }));
    }
    Ok(text.to_string())
}

fn port(number: i64, name: &str) -> Result<u16> {
    (u16::try_from(number).ok().filter(|&port| port > 0)).ok_or_else(|| {
        Error::of(ValueError::BadPort {
            field: name.to_string(),
            number,
        })
    })
}

fn number(record: &Value, name: &str, allowed: RangeInclusive<f64>) -> Result<f64> {
    let (number, least, most) = (field(record, name)?, allowed.start(), allowed.end());
    match allowed.contains(&number) {
        true => Ok(number),
        false => Err(Error::of(ValueError::SettingOutOfRange {
            field: name.to_string(),
            number: number.to_string(),
            least: least.to_string(),
            most: most.to_string(),
        })),
    }
}
