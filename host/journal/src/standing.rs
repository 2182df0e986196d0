//! The code of a set as it stood at one cycle, written as a piece that plays what was heard then.

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::slot::{Change, Slot};
use tidal_action::{Action, Moment, Source, StreamId};
use tidal_lang::{Options, Piece};
use tidal_pattern::{ControlValue, Pattern, PatternValue, Time};
use tidal_transport::{Fact, guarded};

use crate::code::Edit;
use crate::format::control::value_at;
use crate::reading::Reading;
use crate::replay::{Replay, Turn};

/// The work that finding a tempo or the value of an input may take.
const STEPS: u64 = 100_000;

/// The action that decides each slot, and the edit that it came from.
#[derive(Default)]
struct Slots(BTreeMap<Slot, (Action, Option<u64>)>);

impl Slots {
    fn apply(&mut self, actions: Vec<Action>, edit: Option<u64>) {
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

    fn action(&self, slot: &Slot) -> Option<&Action> {
        self.0.get(slot).map(|(action, _)| action)
    }

    fn is_heard(&self, stream: &StreamId) -> bool {
        let has = |slot: fn(StreamId) -> Slot| self.0.contains_key(&slot(stream.clone()));
        let any_solo = self.0.keys().any(|slot| matches!(slot, Slot::Solo(_)));
        has(Slot::Stream)
            && if any_solo {
                has(Slot::Solo)
            } else {
                !has(Slot::Mute)
            }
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

/// Code that was typed or sent, and not saved.
struct Block {
    source: Source,
    /// Otherwise it counts only for as long as one of its actions does.
    only_defines: bool,
}

#[derive(Default)]
struct Standing {
    slots: Slots,
    /// The latest version of the file that changed the music, with the files that it read.
    file: Option<(Source, Reading)>,
    /// The later versions, by their edits.
    versions: BTreeMap<u64, (Source, Reading)>,
    blocks: BTreeMap<u64, Block>,
    /// The last edit that has taken effect.
    latest: u64,
}

impl Replay {
    /// The file as it played after so many `cycles`, or the blocks of a prompt that still counted. After
    /// that come statements for whatever else was different then.
    pub fn code_at(mut self, cycles: &Time) -> String {
        let mut standing = Standing::default();
        while let Some(turn) = self.next_turn() {
            match turn {
                Turn::Fact(dated) if dated.at > *cycles => break,
                Turn::Fact(dated) => standing.follow(dated.fact),
                Turn::Edit(_, edit, _) if edit.source().is_some_and(Source::is_private) => {}
                Turn::Edit(number, Edit::Save(source) | Edit::Lines(source, _), update) => {
                    let version = (source, self.reading().lock().clone());
                    (standing.versions)
                        .extend((!update.actions.is_empty()).then_some((number, version)));
                }
                Turn::Edit(number, Edit::Run(source) | Edit::Module(source), update) => {
                    let only_defines = update.actions.is_empty()
                        && update.diagnostics.is_empty()
                        && source.text().contains('=');
                    let block = Block {
                        source,
                        only_defines,
                    };
                    standing.blocks.insert(number, block);
                }
                Turn::Edit(..) => {}
            }
        }
        let (name, reading) = (standing.file.clone())
            .map_or_else(Default::default, |(source, reading)| {
                (source.name().to_owned(), reading)
            });
        *self.reading().lock() = reading;
        standing.write(&name, self.options.clone())
    }
}

impl Standing {
    fn follow(&mut self, fact: Fact) {
        match fact {
            Fact::Apply(batch) => {
                if let Some(number) = batch.edit {
                    self.latest = self.latest.max(number);
                    self.file = self.versions.remove(&number).or(self.file.take());
                }
                self.slots.apply(batch.actions, batch.edit);
            }
            Fact::Tempo(cps) => (self.slots).apply(vec![Action::SetCps(Pattern::pure(cps))], None),
            _ => {}
        }
    }

    fn write(&self, name: &str, mut options: Options) -> String {
        let mut parts = Vec::from_iter(self.file.iter().map(|(file, _)| file.text().to_owned()));
        parts.extend(self.blocks_that_count());
        let dialect = options.dialect;
        let is_named = |text: &String| matches!(Source::new("", text).named_dialect(), Ok(Some(_)));
        if dialect != Default::default() && !parts.first().is_some_and(is_named) {
            parts.insert(0, format!("-- tidal {dialect}"));
        }
        (options.literal, options.lines) = (false, None);
        let mut loaded = Slots::default();
        let source = Source::new(name, &joined(&parts));
        loaded.apply(Piece::load(source, options).1.actions, None);
        let differences = self.differences_from(&loaded);
        if !differences.is_empty() {
            parts.push("-- These make it play what was heard at that cycle.".to_owned());
            parts.extend(differences);
        }
        joined(&parts)
    }

    /// In order, with each text at its last place.
    fn blocks_that_count(&self) -> Vec<String> {
        let deciding = BTreeSet::from_iter(self.slots.0.values().filter_map(|(_, edit)| *edit));
        let blocks = self.blocks.range(..=self.latest).rev();
        let counting =
            blocks.filter(|(number, block)| block.only_defines || deciding.contains(number));
        let mut seen = BTreeSet::new();
        let texts = counting.map(|(_, block)| block.source.text().trim_matches('\n'));
        let mut texts = Vec::from_iter(texts.filter(|text| seen.insert(*text)).map(str::to_owned));
        texts.reverse();
        texts
    }

    /// The statements that take a piece which has `loaded` these slots to what was playing.
    fn differences_from(&self, loaded: &Slots) -> Vec<String> {
        let (mut statements, mut silences) = (Vec::new(), Vec::new());
        if self.slots.cps() != loaded.cps() {
            statements.push(format!("setcps {}", self.slots.cps()));
        }
        for slot in BTreeSet::from_iter(self.slots.0.keys().chain(loaded.0.keys())) {
            let [played, written] = [&self.slots, loaded].map(|it| it.action(slot));
            let code = played
                .and_then(code_of)
                .filter(|&it| Some(it) != written.and_then(code_of));
            match (slot, played) {
                (Slot::Stream(stream), _) if !self.slots.is_heard(stream) => {
                    let is_given_up = stream.route().is_some() || written.or(played).is_none();
                    silences.extend((!is_given_up).then_some((stream, written.is_some(), code)));
                }
                (Slot::All, _) => statements.extend(code.map(|code| {
                    format!(
                        "-- This runs when you uncomment it and save.\n-- {}",
                        code.replace('\n', "\n-- ")
                    )
                })),
                (Slot::Input(name), Some(Action::SetInput(_, values)))
                    if self.slots.0[slot].1.is_none() =>
                {
                    statements.extend(last_value(values).and_then(|value| setting(name, &value)));
                }
                _ => statements.extend(code.map(str::to_owned)),
            }
        }
        let mut seen = BTreeSet::new();
        statements.retain(|statement| seen.insert(statement.clone()));
        // A block that is added for one stream may start another.
        let may_play = |&(_, is_written, code): &(_, bool, Option<&str>)| {
            is_written || code.is_some_and(|it| seen.contains(it))
        };
        let silent = silences.into_iter().filter(may_play);
        statements.extend(silent.map(|(stream, ..)| format!("{} $ s \"~\"", function_of(stream))));
        statements
    }
}

fn joined(parts: &[String]) -> String {
    let parts = Vec::from_iter(parts.iter().map(|part| part.trim_end_matches('\n')));
    parts.join("\n\n") + "\n"
}

fn last_value<T: PatternValue>(pattern: &Pattern<T>) -> Option<T> {
    guarded(STEPS, || Ok(value_at(pattern, &Time::new(1023, 1024)))).ok()?
}

fn code_of(action: &Action) -> Option<&str> {
    let origin = action.origin()?;
    (!origin.source().is_private()).then(|| origin.text())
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
