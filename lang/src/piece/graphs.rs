//! What a save does for instruments and effects, besides what it does for any other statement.

use std::collections::{BTreeMap, BTreeSet};

use tidal_action::slot::Slot;
use tidal_action::{Action, Purpose};
use tidal_pattern::ArcStr;

use super::save::Results;
use super::{Piece, StatementRecord};
use crate::document::Document;

impl StatementRecord {
    pub(super) fn note_graph(&mut self, slot: &Slot) {
        if let Slot::Graph(..) = slot {
            let place = self.graphs.len();
            self.graphs.entry(slot.clone()).or_insert(place);
        }
    }
}

impl Piece {
    /// Where a definition is removed that hid another, as a piece's does a boot file's, that other one
    /// takes over. So the save sounds as a load of the same text would.
    pub(super) fn uncover_graphs(
        &mut self,
        actions: &mut [Action],
        document: &Document,
        results: &mut Results,
    ) {
        let mut removed = BTreeMap::new();
        for action in actions
            .iter_mut()
            .filter(|action| matches!(action, Action::Undefine(..)))
        {
            removed.extend(Slot::set_by(action).zip(Some(action)));
        }
        for position in (0..self.records.len()).rev() {
            if !(self.records[position].graphs.keys()).any(|slot| removed.contains_key(slot)) {
                continue;
            }
            let run = || document.printing(document.run(position)?, position);
            for hidden in results
                .entry(position)
                .or_insert_with(run)
                .iter()
                .flatten()
                .rev()
            {
                if let Some(removal) = Slot::set_by(hidden).and_then(|slot| removed.remove(&slot)) {
                    *removal = hidden.clone();
                    self.note_action(hidden, document, position);
                }
            }
        }
    }

    /// What it takes, after `actions`, for the effects to act in the order of the file.
    pub(super) fn order_effects(&mut self, actions: &[Action]) -> Option<Action> {
        let wanted = self.effects_in_order();
        // The player leaves an effect in its place, and puts a new one last.
        let defined = actions
            .iter()
            .filter_map(|action| match Slot::set_by(action) {
                Some(Slot::Graph(Purpose::Effect, name)) => Some(name),
                _ => None,
            });
        let mut unplaced = BTreeSet::from_iter(&wanted);
        let before = std::mem::replace(&mut self.effects, wanted.clone());
        let played = before
            .into_iter()
            .chain(defined)
            .filter(|name| unplaced.remove(name));
        (!played.eq(wanted.iter().cloned())).then_some(Action::OrderEffects(wanted))
    }

    pub(super) fn effects_in_order(&self) -> Vec<ArcStr> {
        let mut effects = Vec::new();
        for (position, record) in self.records.iter().enumerate() {
            for (slot, place) in &record.graphs {
                if let Slot::Graph(Purpose::Effect, name) = slot
                    && self
                        .owners
                        .get(slot)
                        .is_some_and(|owner| owner.statement == record.id)
                {
                    effects.push((position, place, name));
                }
            }
        }
        effects.sort_unstable();
        effects.into_iter().map(|(.., name)| name.clone()).collect()
    }
}
