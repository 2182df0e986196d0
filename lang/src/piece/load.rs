//! The first reading of a file.

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::slot::{Change, is_once, is_one_off, plays};
use tidal_action::{Action, Dialect, Moment, Source};
use tidal_lang_core::types::wording::count;
use tidal_pattern::memory::Account;

use super::{Options, Piece, Slot, Update, play_bare};
use crate::adviser::Adviser;
use crate::document::{Document, Effect};

/// How many line numbers the note on what was passed over lists for each kind.
const LINES_LISTED: usize = 5;

/// A statement's position, and what it does.
type Run = (usize, Vec<Action>);

/// The lines of the statements that did not run, by what they are.
#[derive(Default)]
struct PassedOver(BTreeMap<&'static str, BTreeSet<usize>>);

impl Piece {
    /// Reads a file. Each stream plays its last definition that works, and the last tempo holds.
    pub fn load(source: Source, options: Options) -> (Self, Update) {
        let source = source.or_dialect(options.dialect);
        let dialect = source.dialect();
        let memory = Account::default();
        let document = Document::read(source, &options, &memory);
        let mut piece = Self {
            options,
            memory,
            dialect,
            records: Vec::new(),
            owners: BTreeMap::new(),
            effects: Vec::new(),
            last_id: 0,
            moment: Moment::default(),
            adviser: Adviser::default(),
        };
        let mut update = Update::default();
        let mut passed_over = PassedOver::default();
        let runs = piece.run_all(&document, &mut update, &mut passed_over);

        let mut last_defined = BTreeMap::new();
        for (position, actions) in &runs {
            last_defined.extend(
                actions
                    .iter()
                    .filter(|action| plays(action))
                    .filter_map(Slot::set_by)
                    .map(|slot| (slot, *position)),
            );
        }
        // In a file with no stream, the last `once` is the piece.
        let last_once = (runs.iter().filter(|_| last_defined.is_empty()))
            .rfind(|(_, actions)| actions.iter().any(is_once))
            .map(|(position, _)| *position);
        let mut counted = Vec::new();
        for (position, actions) in runs {
            let all_count =
                piece.options.literal || last_once == Some(position) || actions.iter().any(plays);
            for action in actions {
                let defined_below =
                    |slot| last_defined.get(slot).is_some_and(|&last| last > position);
                let counts = match action {
                    Action::Hush if !all_count => piece
                        .owners
                        .iter()
                        .any(|(slot, owner)| owner.hushed_by.is_none() && defined_below(slot)),
                    _ => all_count || !is_one_off(&action),
                };
                if counts {
                    piece.note_action(&action, &document, position);
                    counted.push((position, action));
                } else {
                    passed_over.add("one-off command", &document, position);
                }
            }
        }
        update.actions = match piece.options.literal {
            true => counted.into_iter().map(|(_, action)| action).collect(),
            false => piece.still_in_force(counted, &document, &mut passed_over),
        };
        (update.actions).splice(..0, piece.first_tempo(Dialect::Today));
        piece.effects = piece.effects_in_order();
        update.passed_over = passed_over.line();
        piece.add_hints(&document, &update.actions, &mut update.diagnostics);
        (piece, update)
    }

    fn run_all(
        &mut self,
        document: &Document,
        update: &mut Update,
        passed_over: &mut PassedOver,
    ) -> Vec<Run> {
        let (mut runs, mut bare) = (Vec::new(), Vec::new());
        for position in 0..document.statements.len() {
            let mut record = self.new_record(document, position, false);
            match self
                .options
                .includes(document, position)
                .then(|| document.run(position))
            {
                Some(Ok(Effect::Actions(actions))) => runs.push((position, actions)),
                Some(Ok(Effect::Pattern(pattern))) => bare.push((position, pattern)),
                Some(Ok(Effect::Value(..))) => {
                    passed_over.add("bare expression", document, position)
                }
                Some(Ok(Effect::GhciCommand)) => {
                    passed_over.add("GHCi command", document, position)
                }
                Some(Ok(Effect::Nothing)) | None => {}
                Some(Err(diagnostic)) => {
                    update.diagnostics.push(diagnostic);
                    record.failed_as = Some(document.meaning(position));
                }
            }
            self.records.push(record);
        }
        let is_last = |position: usize| {
            !(runs.iter()).any(|(later, actions)| *later > position && actions.iter().any(is_once))
        };
        if !bare.is_empty()
            && !self.has_streams(document)
            && let Some((position, pattern)) = bare.pop_if(|(at, _)| is_last(*at))
        {
            runs.push((position, vec![play_bare(&pattern, document, position)]));
        }
        bare.iter()
            .for_each(|(position, _)| passed_over.add("bare expression", document, *position));
        runs
    }

    /// Of actions that have been recorded, those that no later one undid. Nothing has played
    /// yet, so there is nothing to make a transition from.
    fn still_in_force(
        &self,
        counted: Vec<(usize, Action)>,
        document: &Document,
        passed_over: &mut PassedOver,
    ) -> Vec<Action> {
        let mut settled = BTreeSet::new();
        let mut kept = Vec::new();
        let mut hushed = false;
        for (position, mut action) in counted.into_iter().rev() {
            let slot = match Change::of(&action) {
                Change::Takes(slot) | Change::Releases(slot) => slot,
                Change::Hushes => {
                    hushed = true;
                    continue;
                }
                Change::SoundsOnce if hushed => continue,
                Change::SoundsOnce | Change::EndsSolos | Change::EndsMutes | Change::Nothing => {
                    kept.push(action);
                    continue;
                }
            };
            let sounds = self
                .owners
                .get(&slot)
                .is_some_and(|owner| owner.hushed_by.is_none());
            if settled.insert(slot) && sounds {
                if let Action::Play { transition, .. } = &mut action {
                    *transition = None;
                }
                kept.push(action);
            } else if plays(&action) {
                passed_over.add("earlier take", document, position);
            }
        }
        kept.reverse();
        kept
    }
}

impl PassedOver {
    fn add(&mut self, kind: &'static str, document: &Document, position: usize) {
        self.0
            .entry(kind)
            .or_default()
            .insert(document.lines(position).0);
    }

    fn line(&self) -> Option<String> {
        let kinds = self.0.iter().map(|(kind, lines)| {
            let mut listed: Vec<String> = lines
                .iter()
                .take(LINES_LISTED)
                .map(usize::to_string)
                .collect();
            listed.extend((lines.len() > LINES_LISTED).then(|| "…".to_owned()));
            let plural = if lines.len() == 1 { "" } else { "s" };
            format!(
                "{} (line{plural} {})",
                count(lines.len(), kind),
                listed.join(", ")
            )
        });
        (!self.0.is_empty())
            .then(|| format!("passed over {}", kinds.collect::<Vec<_>>().join(", ")))
    }
}
