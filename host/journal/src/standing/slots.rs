//! What plays at one moment, and the statements that take a piece from what it would play to that.

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::slot::{Change, Slot};
use tidal_action::{Action, Moment, StreamId};
use tidal_pattern::{ControlValue, Pattern, PatternValue, Time};
use tidal_transport::guarded;

use crate::format::control::value_at;

/// The work that finding a tempo or the value of an input may take.
const STEPS: u64 = 100_000;

/// The action that decides each slot, and the edit that it came from.
#[derive(Default)]
pub(super) struct Slots(BTreeMap<Slot, (Action, Option<u64>)>);

impl Slots {
    pub(super) fn apply(&mut self, actions: Vec<Action>, edit: Option<u64>) {
        for action in actions {
            match Change::of(&action) {
                Change::Takes(slot) => drop(self.0.insert(slot, (action, edit))),
                Change::Releases(slot) => drop(self.0.remove(&slot)),
                Change::EndsSolos => self.0.retain(|slot, _| !matches!(slot, Slot::Solo(_))),
                Change::EndsMutes => self.0.retain(|slot, _| !matches!(slot, Slot::Mute(_))),
                Change::Hushes => self.0.retain(|slot, _| !matches!(slot, Slot::Stream(_))),
                Change::SoundsOnce | Change::Nothing => {}
            }
        }
    }

    /// The edits that some slot still comes from.
    pub(super) fn edits(&self) -> BTreeSet<u64> {
        self.0.values().filter_map(|(_, edit)| *edit).collect()
    }

    /// The statements to add to a piece that has `loaded` those slots, so that it has these.
    pub(super) fn statements_after(&self, loaded: &Self) -> Vec<String> {
        let tempo = (self.cps() != loaded.cps()).then(|| format!("setcps {}", self.cps()));
        let lacking = self
            .0
            .keys()
            .filter_map(|slot| self.statement(slot, loaded));
        let mut seen = BTreeSet::new();
        let mut statements = Vec::from_iter(tempo.into_iter().chain(lacking));
        statements.retain(|statement| seen.insert(statement.clone()));
        // A `do` that is added for one stream may start another.
        let is_added = |slot: &&Slot| self.code(slot).is_some_and(|code| seen.contains(code));
        for slot in BTreeSet::from_iter(loaded.0.keys().chain(self.0.keys().filter(is_added))) {
            if let Slot::Stream(stream) = slot
                && stream.route().is_none()
                && !self.is_heard(stream)
            {
                // A load would pass over `silence`.
                statements.push(format!("{} $ s \"~\"", function_of(stream)));
            }
        }
        statements
    }

    /// What gives `slot` its value, unless it has that when `loaded`.
    fn statement(&self, slot: &Slot, loaded: &Self) -> Option<String> {
        let code = self.code(slot).filter(|&it| Some(it) != loaded.code(slot));
        match (slot, &self.0[slot]) {
            (Slot::Stream(stream), _) if !self.is_heard(stream) => None,
            (Slot::All, _) => Some(format!(
                "-- This runs when you uncomment it and save.\n-- {}",
                code?.replace('\n', "\n-- ")
            )),
            (_, (Action::SetInput(name, values), None)) => setting(name, &last_value(values)?),
            _ => code.map(str::to_owned),
        }
    }

    fn code(&self, slot: &Slot) -> Option<&str> {
        let origin = self.action(slot)?.origin()?;
        (!origin.source().is_private()).then(|| origin.text())
    }

    fn action(&self, slot: &Slot) -> Option<&Action> {
        self.0.get(slot).map(|(action, _)| action)
    }

    fn is_heard(&self, stream: &StreamId) -> bool {
        let has = |slot: fn(StreamId) -> Slot| self.0.contains_key(&slot(stream.clone()));
        let any_solo = self.0.keys().any(|slot| matches!(slot, Slot::Solo(_)));
        has(Slot::Stream) && (has(Slot::Solo) || !any_solo && !has(Slot::Mute))
    }

    /// The one that holds after the first cycle of a pattern of tempos.
    fn cps(&self) -> f64 {
        let cps = match self.action(&Slot::Tempo) {
            Some(Action::SetCps(tempo)) => last_value(tempo),
            _ => None,
        };
        cps.unwrap_or(Moment::default().cps)
    }
}

fn last_value<T: PatternValue>(pattern: &Pattern<T>) -> Option<T> {
    guarded(STEPS, || Ok(value_at(pattern, &Time::new(1023, 1024)))).ok()?
}

fn function_of(stream: &StreamId) -> String {
    match stream.as_str().parse::<u8>() {
        Ok(number @ 1..=16) if number.to_string() == stream.as_str() => format!("d{number}"),
        _ => format!("p {}", quoted(stream.as_str())),
    }
}

fn setting(name: &str, value: &ControlValue) -> Option<String> {
    let name = quoted(name);
    Some(match value {
        ControlValue::Text(text) => format!("setS {name} (pure {})", quoted(text)),
        ControlValue::Int(number) => format!("setI {name} ({number})"),
        _ => format!(
            "setF {name} ({})",
            value.as_f64().filter(|it| it.is_finite())?
        ),
    })
}

/// As a string of Haskell.
fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\{}\\&", u32::from(character)),
        _ => character.to_string(),
    });
    format!("\"{}\"", String::from_iter(escaped))
}
