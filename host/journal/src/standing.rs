//! The code of a set as it stood at one cycle, written as a piece that plays what was heard then.

mod slots;

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::{Action, Dialect, Source};
use tidal_lang::{Options, Piece};
use tidal_pattern::{Pattern, Time};
use tidal_transport::Fact;

use crate::code::Edit;
use crate::reading::Reading;
use crate::replay::{Replay, Turn};
use slots::Slots;

/// One version of the file, with the other files that it read.
type Version = (Source, Reading);

/// Code that was typed or sent, and not saved.
struct Block {
    text: String,
    /// Otherwise it counts only for as long as one of its actions does.
    defines: bool,
}

#[derive(Default)]
struct Standing {
    slots: Slots,
    /// The latest version that changed the music.
    file: Option<Version>,
    /// These two are by their edits. A version waits here until it takes effect.
    versions: BTreeMap<u64, Version>,
    blocks: BTreeMap<u64, Block>,
    /// The last edit that has taken effect.
    latest: u64,
}

impl Replay {
    /// The file as it played after so many `cycles`, and the blocks of a prompt that still counted. After
    /// those come statements for whatever else was different then.
    pub fn code_at(mut self, cycles: &Time) -> String {
        let mut standing = Standing::default();
        while let Some(turn) = self.next_turn() {
            match turn {
                Turn::Fact(dated) if dated.at > *cycles => break,
                turn => standing.follow(turn, &self.reading().lock()),
            }
        }
        let mut parts = standing.parts(self.options.dialect);
        let (file, reading) = standing.file.unzip();
        *self.reading().lock() = reading.unwrap_or_default();
        let source = Source::new(file.as_ref().map_or("", Source::name), &joined(&parts));
        let differences = standing
            .slots
            .statements_after(&loaded(source, &self.options));
        if !differences.is_empty() {
            parts.push("-- These make it play what was heard at that cycle.".to_owned());
            parts.extend(differences);
        }
        joined(&parts)
    }
}

impl Standing {
    /// `reading` is that of the latest edit.
    fn follow(&mut self, turn: Turn, reading: &Reading) {
        match turn {
            Turn::Fact(dated) => self.carry_out(dated.fact),
            Turn::Edit { edit, .. } if edit.source().is_some_and(Source::is_private) => {}
            Turn::Edit {
                number,
                edit,
                has_actions,
                defines,
            } => {
                let mut add = |text| drop(self.blocks.insert(number, Block { text, defines }));
                match edit {
                    Edit::Save(source) | Edit::Lines(source, _) if has_actions => {
                        self.versions.insert(number, (source, reading.clone()));
                    }
                    Edit::Run(source) => add(source.text().trim_matches('\n').to_owned()),
                    Edit::Module(source) => add(format!(":load {}", source.name())),
                    _ => {}
                }
            }
        }
    }

    fn carry_out(&mut self, fact: Fact) {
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

    /// The file and then the blocks that count, each at its last place, for code in this `dialect`.
    fn parts(&self, dialect: Dialect) -> Vec<String> {
        let (deciding, mut seen) = (self.slots.edits(), BTreeSet::new());
        let counts = |&(number, block): &(&u64, &Block)| block.defines || deciding.contains(number);
        let blocks = self.blocks.range(..=self.latest).rev().filter(counts);
        let blocks = blocks
            .map(|(_, block)| &*block.text)
            .filter(|text| seen.insert(*text));
        let file = self.file.iter().map(|(file, _)| file.text());
        let mut parts = Vec::from_iter(blocks.chain(file).map(str::to_owned));
        let is_named = |text: &String| matches!(Source::new("", text).named_dialect(), Ok(Some(_)));
        if dialect != Dialect::default() && !parts.last().is_some_and(is_named) {
            parts.push(format!("-- tidal {dialect}"));
        }
        parts.reverse();
        parts
    }
}

/// What `source` plays when it is loaded with no flags, and with the files of these `options`.
fn loaded(source: Source, options: &Options) -> Slots {
    let (mut plain, mut slots) = (Options::default(), Slots::default());
    plain.files.clone_from(&options.files);
    slots.apply(Piece::load(source, plain).1.actions, None);
    slots
}

fn joined(parts: &[String]) -> String {
    let parts = Vec::from_iter(parts.iter().map(|part| part.trim_end_matches('\n')));
    parts.join("\n\n") + "\n"
}
