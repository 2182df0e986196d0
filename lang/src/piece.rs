//! What a file means: which of its statements play when it is loaded, and when it is saved.
//!
//! Real files are notebooks, full of older takes and of `hush`es to press by hand. So a piece
//! remembers which statement each stream came from, and changes only what an edit changed.

mod history;
mod load;
mod save;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use tidal_action::slot::{Change, Slot, plays};
use tidal_action::{Action, Diagnostic, Dialect, Moment, Source, StreamId};
use tidal_lang_library as library;
use tidal_pattern::{ArcStr, ControlPattern, ErrorKind, Pattern};

use crate::notebook::{Notebook, Outcome, Subjects};
use crate::{Options, Update};

/// A file as it was last saved, and what is playing from it.
pub struct Piece {
    options: Options,
    /// The dialect that it was last read in.
    dialect: Dialect,
    /// One for each statement, in order.
    entries: Vec<Entry>,
    owners: BTreeMap<Slot, Owner>,
    last_turn: Turn,
    moment: Moment,
    /// The hints that have been given.
    hinted: HashSet<ErrorKind>,
}

/// Counts statements in the order in which they first appeared, and so names them.
type Turn = u64;

/// What is remembered of a statement from one version of the file to the next.
struct Entry {
    turn: Turn,
    fingerprint: u64,
    words: Vec<ArcStr>,
    subjects: Subjects,
    /// Whether it was typed after the file was loaded.
    edited: bool,
    /// If it has not worked yet, its [meaning](Notebook::meaning) when it last failed.
    failed_as: Option<u64>,
}

struct Owner {
    statement: Turn,
    /// The statement's [meaning](Notebook::meaning) when it ran; none if it has to run again.
    meaning: Option<u64>,
    hushed_by: Option<Turn>,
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
    fn add_hints(&mut self, notebook: &Notebook, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.extend(
            notebook
                .hints()
                .into_iter()
                .filter(|hint| self.hinted.insert(hint.kind().clone())),
        );
        diagnostics.sort_by_key(Diagnostic::line);
    }

    fn new_entry(&mut self, notebook: &Notebook, position: usize, edited: bool) -> Entry {
        let statement = &notebook.statements[position];
        self.last_turn += 1;
        Entry {
            turn: self.last_turn,
            fingerprint: statement.fingerprint,
            words: statement.words.clone(),
            subjects: notebook.subjects(position),
            edited,
            failed_as: None,
        }
    }

    /// Notes what an action of the statement at `position` does to what is playing.
    fn record(&mut self, action: &Action, notebook: &Notebook, position: usize) {
        let statement = self.entries[position].turn;
        match Change::of(action) {
            Change::Takes(slot) => {
                let owner = Owner {
                    statement,
                    meaning: Some(notebook.meaning(position)),
                    hushed_by: None,
                    is_bare: plays(action) && notebook.outcome(position) != Outcome::Plays,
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
    fn has_streams(&self, notebook: &Notebook) -> bool {
        let held: BTreeSet<Turn> = (self.owners.iter())
            .filter(|(slot, owner)| matches!(slot, Slot::Stream(_)) && !owner.is_bare)
            .map(|(_, owner)| owner.statement)
            .collect();
        self.entries.iter().enumerate().any(|(position, entry)| {
            self.options.includes(notebook, position)
                && match notebook.outcome(position) {
                    Outcome::Plays => true,
                    Outcome::Fails => held.contains(&entry.turn),
                    Outcome::Other => false,
                }
        })
    }
}

impl Options {
    fn includes(&self, notebook: &Notebook, position: usize) -> bool {
        let (first, last) = notebook.lines(position);
        notebook.is_boot(position)
            || self
                .lines
                .as_ref()
                .is_none_or(|lines| first <= *lines.end() && last >= *lines.start())
    }
}

/// A bare pattern, played as `d1` would play it.
fn play_bare(pattern: &ControlPattern, notebook: &Notebook, position: usize) -> Action {
    Action::play(
        StreamId::new("1"),
        library::on_orbit(pattern, 0),
        None,
        notebook.origin(position),
    )
}

/// The errors of every statement in a file.
pub fn check(source: Source, options: Options) -> Vec<Diagnostic> {
    Piece::load(source, options).1.diagnostics
}
