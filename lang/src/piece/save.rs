//! Each later reading of a file.

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::slot::is_one_off;
use tidal_action::{Action, Diagnostic, Source, StreamId};
use tidal_pattern::ControlPattern;

use super::{Piece, Slot, StatementId, StatementRecord, Update, history, play_bare};
use crate::document::{Document, Effect};

/// What statements do, by position. None is run twice, so no error is reported twice.
pub(super) type Results = BTreeMap<usize, Result<Vec<Action>, Diagnostic>>;

/// How many of the statements that stood in a faulty one's place it is compared with, besides those
/// that play.
const NEIGHBOURS: usize = 32;

impl Piece {
    /// Reads a new version of the file. New and changed statements run, and so do playing ones
    /// whose definitions changed. A deleted stream stops; one whose statement fails plays on.
    pub fn save(&mut self, source: Source) -> Update {
        // A mistake in the name of the dialect changes nothing that is playing.
        let source = match source.named_dialect() {
            Ok(_) => source.or_dialect(self.options.dialect),
            Err(_) => source.or_dialect(self.dialect),
        };
        let before = std::mem::replace(&mut self.dialect, source.dialect());
        let document = Document::read(source, &self.options, &self.memory);
        document.moment.replace(self.moment.clone());
        document.streams.replace(self.streams());
        let unchanged = history::unchanged(&self.records, &document.statements);
        let lost = self.carry_over(&document, &unchanged);
        let kept: BTreeMap<usize, usize> = (unchanged.iter().enumerate())
            .filter_map(|(position, was)| Some((position, (*was)?)))
            .collect();
        let lost_at = lost.iter().map(|(&was, record)| (record.id, was)).collect();

        let (mut results, mut bare) = (Results::new(), Vec::new());
        for (position, was) in unchanged.iter().enumerate() {
            let is_due = match self.records[position].failed_as {
                Some(failed_as) => failed_as != document.meaning(position),
                None => {
                    was.is_none() || document.starts_stream(position) && !self.owns_any(position)
                }
            };
            if is_due && self.options.includes(&document, position) {
                let result = match document.run(position) {
                    Ok(Effect::Pattern(pattern)) => {
                        bare.push((position, pattern));
                        continue;
                    }
                    effect => effect.and_then(|effect| document.printing(effect, position)),
                };
                self.records[position].failed_as =
                    result.is_err().then(|| document.meaning(position));
                if result.is_err() && was.is_none() {
                    self.inherit_slots(position, &kept, &lost, &lost_at);
                }
                results.insert(position, result);
            }
        }
        // These wait until it is known which streams the faulty statements keep.
        let has_streams = !bare.is_empty() && self.has_streams(&document);
        for (position, pattern) in bare {
            let result = bare_actions(pattern, &document, position, has_streams);
            self.records[position].failed_as = result.is_err().then(|| document.meaning(position));
            results.insert(position, result);
        }

        let positions: BTreeMap<StatementId, usize> = self
            .records
            .iter()
            .enumerate()
            .map(|(at, record)| (record.id, at))
            .collect();
        for owner in self.owners.values_mut() {
            if owner
                .hushed_by
                .take_if(|hush| !positions.contains_key(hush))
                .is_some()
            {
                owner.meaning = None;
            }
        }
        let mut actions = Vec::new();
        for (&position, result) in &results {
            for action in result.iter().flatten() {
                if self.takes_effect(action, position, unchanged[position].is_none()) {
                    self.note_action(action, &document, position);
                    actions.push(action.clone());
                }
            }
        }
        let slots: Vec<Slot> = self.owners.keys().cloned().collect();
        actions.extend(slots.into_iter().flat_map(|slot| {
            self.refresh(slot, &document, &positions, &mut results)
                .unwrap_or_default()
        }));
        self.uncover_graphs(&mut actions, &document, &mut results);
        actions.extend(self.order_effects(&actions));
        actions.splice(..0, self.first_tempo(before));
        let mut diagnostics = results.into_values().filter_map(Result::err).collect();
        self.add_hints(&document, &actions, &mut diagnostics);
        Update {
            actions,
            diagnostics,
            passed_over: None,
        }
    }

    fn owns_any(&self, position: usize) -> bool {
        (self.owners.values()).any(|owner| owner.statement == self.records[position].id)
    }

    /// The streams that are playing, soloed or muted.
    fn streams(&self) -> BTreeSet<StreamId> {
        let stream = |slot: &Slot| match slot {
            Slot::Stream(stream) | Slot::Solo(stream) | Slot::Mute(stream) => Some(stream.clone()),
            _ => None,
        };
        self.owners.keys().filter_map(stream).collect()
    }

    /// Makes the records those of the new version, and returns the old ones that are gone.
    fn carry_over(
        &mut self,
        document: &Document,
        unchanged: &[Option<usize>],
    ) -> BTreeMap<usize, StatementRecord> {
        let mut old: BTreeMap<usize, StatementRecord> = std::mem::take(&mut self.records)
            .into_iter()
            .enumerate()
            .collect();
        for (position, was) in unchanged.iter().enumerate() {
            let record = was
                .and_then(|was| old.remove(&was))
                .unwrap_or_else(|| self.new_record(document, position, true));
            self.records.push(record);
        }
        old
    }

    /// Lets a faulty statement keep what the statements that it replaced were playing or hushing.
    fn inherit_slots(
        &mut self,
        position: usize,
        kept: &BTreeMap<usize, usize>,
        lost: &BTreeMap<usize, StatementRecord>,
        lost_at: &BTreeMap<StatementId, usize>,
    ) {
        let above = kept
            .range(..position)
            .next_back()
            .map_or(0, |(_, was)| was + 1);
        let below = kept
            .range(position..)
            .next()
            .map_or(usize::MAX, |(_, &was)| was);
        let nearby = above.min(below)..below;
        let playing = (self.owners.values())
            .flat_map(|owner| [Some(owner.statement), owner.hushed_by])
            .filter_map(|id| lost_at.get(&id?));
        let neighbours = lost
            .range(nearby.clone())
            .take(NEIGHBOURS)
            .map(|(was, _)| was);
        let compared: BTreeSet<&usize> = playing.chain(neighbours).collect();
        let lost: Vec<&StatementRecord> = compared.into_iter().map(|was| &lost[was]).collect();
        let id = self.records[position].id;
        for replaced in history::replaced_by(&self.records[position], &lost, |record| {
            nearby.contains(&lost_at[&record.id])
        }) {
            self.records[position]
                .graphs
                .extend(replaced.graphs.clone());
            for owner in self.owners.values_mut() {
                if owner.statement == replaced.id {
                    owner.statement = id;
                }
                if owner.hushed_by == Some(replaced.id) {
                    owner.hushed_by = Some(id);
                }
            }
        }
    }

    /// An old statement that has only now come to work does not take a stream from a later one,
    /// and if it was there at the start, runs no one-off command.
    fn takes_effect(&self, action: &Action, position: usize, is_new: bool) -> bool {
        let record = &self.records[position];
        let is_free = |slot| {
            self.owners
                .get(&slot)
                .is_none_or(|owner| owner.statement <= record.id)
        };
        is_new
            || ((record.edited || !is_one_off(action)) && Slot::set_by(action).is_none_or(is_free))
    }

    /// Undoes a slot whose statement is gone, and plays it anew if its statement means something new.
    fn refresh(
        &mut self,
        slot: Slot,
        document: &Document,
        positions: &BTreeMap<StatementId, usize>,
        results: &mut Results,
    ) -> Option<Vec<Action>> {
        let owner = self.owners.get(&slot)?;
        let mut moved = None;
        let action = match positions.get(&owner.statement) {
            Some(&position) => {
                let now = document.meaning(position);
                let is_routed = matches!(&slot, Slot::Stream(stream) if stream.route().is_some());
                // A mistake in a definition must not hand its name to an older one, or to the library;
                // nor one in a target hand its streams to the engine.
                let is_mistake = |&definer: &usize| {
                    (self.records[definer].edited || is_routed && document.starts_stream(definer))
                        && document.is_faulty_definition(definer)
                };
                let is_held =
                    self.records[position].failed_as.is_some() || owner.hushed_by.is_some();
                if is_held
                    || owner.meaning == Some(now)
                    || document.dependencies(position).iter().any(is_mistake)
                {
                    return None;
                }
                let result =
                    results
                        .entry(position)
                        .or_insert_with(|| match document.run(position)? {
                            Effect::Pattern(pattern) => bare_actions(
                                pattern,
                                document,
                                position,
                                self.has_streams(document),
                            ),
                            effect => document.printing(effect, position),
                        });
                self.owners.get_mut(&slot)?.meaning = Some(now);
                // A definition may be sound by itself and still fail the statement that uses it.
                let actions = result.as_ref().ok()?;
                let is_own = |action: &&Action| Slot::set_by(action).as_ref() == Some(&slot);
                // An edit to a target's address gives its setup and its streams another route.
                let is_moved = |action: &&Action| {
                    Slot::set_by(action)
                        .is_some_and(|new| new.is_like(&slot) && !self.owners.contains_key(&new))
                };
                let own = actions.iter().rfind(is_own).cloned();
                if own.is_none() {
                    moved = actions.iter().rfind(is_moved).cloned();
                }
                moved
                    .iter()
                    .for_each(|action| self.note_action(action, document, position));
                own
            }
            None => None,
        };
        let action = action.or_else(|| {
            let is_hushed = self.owners.remove(&slot)?.hushed_by.is_some();
            slot.undo().filter(|_| !is_hushed)
        });
        Some(action.into_iter().chain(moved).collect())
    }
}

/// A bare pattern plays in a file that has no streams, and is printed in any other.
fn bare_actions(
    pattern: ControlPattern,
    document: &Document,
    position: usize,
    has_streams: bool,
) -> Result<Vec<Action>, Diagnostic> {
    match has_streams {
        true => document.printing(Effect::Pattern(pattern), position),
        false => Ok(vec![play_bare(&pattern, document, position)]),
    }
}
