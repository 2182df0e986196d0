//! The actions and the values that can be written down, since they hold no pattern but a constant.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use tidal_action::{Action, StreamId};
use tidal_pattern::{Arc, ControlValue, Pattern, PatternValue, Time};

/// How deep lists may lie in lists. The reader of JSON has a limit too.
const MAX_DEPTH: usize = 32;

/// An exact number of cycles: a decimal if that is short, or else a fraction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Cycles(pub(crate) Time);

impl fmt::Display for Cycles {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let decimal = self.0.to_f64().to_string();
        match decimal.len() < 20 && decimal.parse().as_ref() == Ok(&self.0) {
            true => formatter.write_str(&decimal),
            false => self.0.fmt(formatter),
        }
    }
}

impl From<Cycles> for String {
    fn from(cycles: Cycles) -> Self {
        cycles.to_string()
    }
}

impl TryFrom<String> for Cycles {
    type Error = <Time as FromStr>::Err;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Stream {
    Plain(String),
    Routed { name: String, route: String },
}

impl From<&StreamId> for Stream {
    fn from(stream: &StreamId) -> Self {
        let name = stream.as_str().to_owned();
        match stream.route().map(ToString::to_string) {
            Some(route) => Self::Routed { name, route },
            None => Self::Plain(name),
        }
    }
}

impl From<Stream> for StreamId {
    fn from(stream: Stream) -> Self {
        match stream {
            Stream::Plain(name) => Self::new(&name),
            Stream::Routed { name, route } => Self::on(Some(route.into()), &name),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Value {
    Note(f64),
    Int(i64),
    Fraction(Cycles),
    Bytes(Vec<u8>),
    List(Vec<Value>),
    /// JSON has no infinite numbers.
    Special(String),
    #[serde(untagged)]
    Float(f64),
    #[serde(untagged)]
    Text(String),
    #[serde(untagged)]
    Bool(bool),
}

impl Value {
    /// A pattern gives the value that it has at the cycle `now`.
    pub(crate) fn of(value: &ControlValue, now: &Time) -> Option<Self> {
        Self::at_depth(value, now, 0)
    }

    fn at_depth(value: &ControlValue, now: &Time, depth: usize) -> Option<Self> {
        let inner = |value: &ControlValue| Self::at_depth(value, now, depth + 1);
        Some(match value {
            _ if depth > MAX_DEPTH => return None,
            ControlValue::Float(x) | ControlValue::Note(x) if !x.is_finite() => {
                Self::Special(x.to_string())
            }
            ControlValue::Float(x) => Self::Float(*x),
            ControlValue::Note(x) => Self::Note(*x),
            ControlValue::Int(x) => Self::Int(*x),
            ControlValue::Text(text) => Self::Text(text.to_string()),
            ControlValue::Bool(x) => Self::Bool(*x),
            ControlValue::Rational(x) => Self::Fraction(Cycles(Time::clone(x))),
            ControlValue::Blob(bytes) => Self::Bytes(bytes.to_vec()),
            ControlValue::List(items) => Self::List(items.iter().filter_map(inner).collect()),
            ControlValue::Pattern(values) => return inner(&value_at(values, now)?),
            ControlValue::State(_) => return None,
        })
    }
}

impl From<Value> for ControlValue {
    fn from(value: Value) -> Self {
        match value {
            Value::Note(x) => Self::Note(x),
            Value::Int(x) => Self::Int(x),
            Value::Fraction(x) => Self::Rational(x.0.into()),
            Value::Bytes(bytes) => Self::Blob(bytes.into()),
            Value::List(items) => {
                Self::List(Vec::from_iter(items.into_iter().map(Into::into)).into())
            }
            Value::Special(text) => Self::Float(text.parse().unwrap_or(f64::NAN)),
            Value::Float(x) => Self::Float(x),
            Value::Text(text) => Self::Text(text.into()),
            Value::Bool(x) => Self::Bool(x),
        }
    }
}

pub(crate) fn value_at<T: PatternValue>(pattern: &Pattern<T>, cycle: &Time) -> Option<T> {
    Some(
        pattern
            .query(Arc::instant(cycle.clone()))
            .ok()?
            .pop()?
            .value,
    )
}

/// What a key, a fader or a message does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Control {
    Stop(Stream),
    Hush,
    Panic,
    CutSounds,
    EndNotes,
    Solo(Stream, bool),
    UnsoloAll,
    Mute(Stream, bool),
    UnmuteAll,
    Cps(f64),
    Cycle(Cycles),
    Nudge(f64),
    Input(String, Value),
    Volume(f64),
    Fader(Stream, f64),
}

impl Control {
    /// There is none for an action that only code gives, or that only shows something.
    // The lint refuses a wildcard that stands for a known action, so a new one cannot be forgotten.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn of(action: &Action) -> Option<Self> {
        Some(match action {
            Action::Stop(stream) => Self::Stop(stream.into()),
            Action::Hush => Self::Hush,
            Action::Panic => Self::Panic,
            Action::CutSounds => Self::CutSounds,
            Action::EndNotes => Self::EndNotes,
            Action::Solo(stream, on) => Self::Solo(stream.into(), *on),
            Action::UnsoloAll => Self::UnsoloAll,
            Action::Mute(stream, on) => Self::Mute(stream.into(), *on),
            Action::UnmuteAll => Self::UnmuteAll,
            Action::SetCps(tempo) => Self::Cps(value_at(tempo, &Time::ZERO)?),
            Action::SetCycle(cycle) => Self::Cycle(Cycles(cycle.clone())),
            Action::NudgeAll(seconds) => Self::Nudge(*seconds),
            Action::SetInput(name, values) => {
                let value = value_at(values, &Time::ZERO)?;
                Self::Input(name.to_string(), Value::of(&value, &Time::ZERO)?)
            }
            Action::Volume(level) => Self::Volume(*level),
            Action::Fader(stream, level) => Self::Fader(stream.into(), *level),
            Action::Play { .. }
            | Action::Leave { .. }
            | Action::Once { .. }
            | Action::Overlay { .. }
            | Action::All(_)
            | Action::Connect(_)
            | Action::Link(_)
            | Action::Define { .. }
            | Action::Undefine(..)
            | Action::OrderEffects(_)
            | Action::Rig(_)
            | Action::Mix(..)
            | Action::List
            | Action::Print(_)
            | Action::Draw { .. } => return None,
            _ => return None,
        })
    }

    /// Whether nothing is left of what `earlier` did, if both come at one instant.
    pub(crate) fn overrides(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Input(own, _), Self::Input(other, _)) => own == other,
            (Self::Fader(own, _), Self::Fader(other, _)) => own == other,
            (Self::Volume(_), Self::Volume(_)) => true,
            _ => false,
        }
    }
}

impl From<Control> for Action {
    fn from(control: Control) -> Self {
        match control {
            Control::Stop(stream) => Self::Stop(stream.into()),
            Control::Hush => Self::Hush,
            Control::Panic => Self::Panic,
            Control::CutSounds => Self::CutSounds,
            Control::EndNotes => Self::EndNotes,
            Control::Solo(stream, on) => Self::Solo(stream.into(), on),
            Control::UnsoloAll => Self::UnsoloAll,
            Control::Mute(stream, on) => Self::Mute(stream.into(), on),
            Control::UnmuteAll => Self::UnmuteAll,
            Control::Cps(cps) => Self::SetCps(Pattern::pure(cps)),
            Control::Cycle(cycle) => Self::SetCycle(cycle.0),
            Control::Nudge(seconds) => Self::NudgeAll(seconds),
            Control::Input(name, value) => Self::SetInput(name.into(), Pattern::pure(value.into())),
            Control::Volume(level) => Self::Volume(level),
            Control::Fader(stream, level) => Self::Fader(stream.into(), level),
        }
    }
}
