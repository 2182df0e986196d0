//! What a save does for instruments and effects, besides what it does for any other statement.

use std::collections::BTreeMap;

use tidal_action::slot::Slot;
use tidal_action::{Action, Purpose};
use tidal_pattern::ArcStr;

use super::save::Results;
use super::{Piece, StatementRecord};
use crate::document::Document;

impl StatementRecord {
    pub(super) fn note_graph(&mut self, slot: &Slot) {
        if matches!(slot, Slot::Graph(..)) && !self.graphs.contains(slot) {
            self.graphs.push(slot.clone());
        }
    }
}

impl Piece {
    /// If `action` removes a definition that hid another, as a piece's does a boot file's, it becomes
    /// that other one. So the save sounds as a load of the same text would.
    pub(super) fn uncover_graph(
        &mut self,
        action: &mut Action,
        document: &Document,
        results: &mut Results,
    ) {
        let Action::Undefine(purpose, name) = action else {
            return;
        };
        let slot = Slot::Graph(*purpose, name.clone());
        let Some(position) =
            (self.records.iter()).rposition(|record| record.graphs.contains(&slot))
        else {
            return;
        };
        let run = || document.printing(document.run(position)?, position);
        let mut actions = results.entry(position).or_insert_with(run).iter().flatten();
        if let Some(hidden) = actions.rfind(|action| Slot::set_by(action).as_ref() == Some(&slot)) {
            *action = hidden.clone();
            self.note_action(action, document, position);
        }
    }

    /// What it takes, after `actions`, for the effects to act in the order of the file.
    pub(super) fn order_effects(&mut self, actions: &[Action]) -> Option<Action> {
        // The player leaves an effect in its place, and puts a new one last.
        for action in actions {
            match (action, Slot::set_by(action)) {
                (Action::Undefine(Purpose::Effect, name), _) => {
                    self.effects.retain(|it| it != name)
                }
                (_, Some(Slot::Graph(Purpose::Effect, name))) if !self.effects.contains(&name) => {
                    self.effects.push(name);
                }
                _ => {}
            }
        }
        let wanted = self.effects_in_order();
        (wanted != self.effects).then(|| {
            self.effects.clone_from(&wanted);
            Action::OrderEffects(wanted)
        })
    }

    pub(super) fn effects_in_order(&self) -> Vec<ArcStr> {
        let mut placed = BTreeMap::new();
        for (slot, owner) in &self.owners {
            if let Slot::Graph(Purpose::Effect, name) = slot {
                let position = self.records.iter().position(|it| it.id == owner.statement);
                let within = position
                    .and_then(|at| self.records[at].graphs.iter().position(|it| it == slot));
                placed.insert((position, within, name), name.clone());
            }
        }
        placed.into_values().collect()
    }
}
