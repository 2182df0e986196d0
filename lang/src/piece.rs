//! What a file means: which of its statements play when it is loaded, and when it is saved.
//!
//! Real files are full of older takes, and of commands such as `hush` to run by hand. So a piece
//! remembers which statement each stream came from, and changes only what an edit changed.

mod graphs;
mod history;
mod load;
mod save;

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::slot::{Change, Slot, plays};
use tidal_action::{Action, Diagnostic, Dialect, Moment, Source, StreamId};
use tidal_lang_library as library;
use tidal_pattern::memory::Account;
use tidal_pattern::{ArcStr, ControlPattern, Pattern};

use crate::adviser::Adviser;
use crate::document::{Document, Outcome, Subjects};
use crate::{Options, Update};

/// A file as it was last saved, and what is playing from it.
pub struct Piece {
    options: Options,
    memory: Account,
    /// The dialect that it was last read in.
    dialect: Dialect,
    /// One for each statement, in order.
    records: Vec<StatementRecord>,
    owners: BTreeMap<Slot, Owner>,
    /// The effects, in the order in which the player has them.
    effects: Vec<ArcStr>,
    last_id: StatementId,
    moment: Moment,
    adviser: Adviser,
}

/// Identifies a statement across saves. One that appeared later has a higher number.
type StatementId = u64;

/// What is remembered of a statement from one version of the file to the next.
struct StatementRecord {
    id: StatementId,
    fingerprint: u64,
    words: Vec<ArcStr>,
    subjects: Subjects,
    /// The instruments and effects that it has defined, each with its place among them.
    graphs: BTreeMap<Slot, usize>,
    /// Whether it was typed after the file was loaded.
    edited: bool,
    /// If it has not worked yet, its [meaning](Notebook::meaning) when it last failed.
    failed_as: Option<u64>,
}

/// The statement that decides a slot.
struct Owner {
    statement: StatementId,
    /// The statement's [meaning](Notebook::meaning) when it ran; none if it has to run again.
    meaning: Option<u64>,
    hushed_by: Option<StatementId>,
    /// Whether the statement is a bare pattern, which names no stream.
    is_bare: bool,
}

impl Piece {
    /// Tells the next save what `getnow`, `getcps` and `getState` give.
    pub fn observe(&mut self, moment: Moment) {
        self.moment = moment;
    }

    /// The change from one dialect's first tempo to the present one's, unless the piece sets its own.
    fn first_tempo(&self, before: Dialect) -> Option<Action> {
        let cps = self.dialect.first_cps();
        let is_due = cps != before.first_cps() && !self.owners.contains_key(&Slot::Tempo);
        is_due.then(|| Action::SetCps(Pattern::pure(cps.unwrap_or(Moment::default().cps))))
    }

    /// Adds the hints that have not been given yet, and puts everything in the order of the file.
    fn add_hints(
        &mut self,
        document: &Document,
        actions: &[Action],
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        diagnostics.extend(self.adviser.news(document.hints(), actions));
        diagnostics.sort_by_key(Diagnostic::line);
    }

    fn new_record(
        &mut self,
        document: &Document,
        position: usize,
        edited: bool,
    ) -> StatementRecord {
        let statement = &document.statements[position];
        self.last_id += 1;
        StatementRecord {
            id: self.last_id,
            fingerprint: statement.fingerprint,
            words: statement.words.clone(),
            subjects: document.subjects(position),
            graphs: BTreeMap::new(),
            edited,
            failed_as: None,
        }
    }

    /// Notes what an action of the statement at `position` does to what is playing.
    fn note_action(&mut self, action: &Action, document: &Document, position: usize) {
        let statement = self.records[position].id;
        match Change::of(action) {
            Change::Takes(slot) => {
                self.records[position].note_graph(&slot);
                let owner = Owner {
                    statement,
                    meaning: Some(document.meaning(position)),
                    hushed_by: None,
                    is_bare: plays(action) && document.outcome(position) != Outcome::Plays,
                };
                self.owners.insert(slot, owner);
            }
            Change::Releases(slot) => drop(self.owners.remove(&slot)),
            Change::EndsSolos => self.owners.retain(|slot, _| !matches!(slot, Slot::Solo(_))),
            Change::EndsMutes => self.owners.retain(|slot, _| !matches!(slot, Slot::Mute(_))),
            Change::Hushes => {
                for (slot, owner) in &mut self.owners {
                    if matches!(slot, Slot::Stream(_)) {
                        owner.hushed_by.get_or_insert(statement);
                    }
                }
            }
            Change::SoundsOnce | Change::Nothing => {}
        }
    }

    /// Whether the file defines a stream, in which case no bare pattern plays. It does if one of
    /// its statements gives a stream a pattern, or did so before it became faulty.
    fn has_streams(&self, document: &Document) -> bool {
        let held: BTreeSet<StatementId> = (self.owners.iter())
            .filter(|(slot, owner)| matches!(slot, Slot::Stream(_)) && !owner.is_bare)
            .map(|(_, owner)| owner.statement)
            .collect();
        self.records.iter().enumerate().any(|(position, record)| {
            self.options.includes(document, position)
                && match document.outcome(position) {
                    Outcome::Plays => true,
                    Outcome::Fails => held.contains(&record.id),
                    Outcome::Other => false,
                }
        })
    }
}

impl Options {
    fn includes(&self, document: &Document, position: usize) -> bool {
        let (first, last) = document.lines(position);
        document.is_boot(position)
            || self
                .lines
                .as_ref()
                .is_none_or(|lines| first <= *lines.end() && last >= *lines.start())
            || document.defines_graphs(position)
    }
}

/// A bare pattern, played as `d1` would play it.
fn play_bare(pattern: &ControlPattern, document: &Document, position: usize) -> Action {
    Action::play(
        StreamId::new("1"),
        library::on_orbit(pattern, 0),
        None,
        document.origin(position),
    )
}

/// The errors of every statement in a file.
pub fn check(source: Source, options: Options) -> Vec<Diagnostic> {
    Piece::load(source, options).1.diagnostics
}
